//! Patterns such as `A .* B` and `A*`, whose matches have no greatest length, though their parts have.
//!
//! In text where no part occurs, the threads in the gaps only wait. So a filter that looks for all
//! of the parts can skip that text.

use alloc::vec::Vec;

use are_runtime::parts::Assertion;

use crate::base::gather::Gather;
use crate::base::limits::UNLIMITED;
use crate::derive::deriver::Deriver;
use crate::expr::alphabet::Alphabet;
use crate::expr::tree::{Expr, Kind};
use crate::graph::network::{Network, Test};

/// The union of the parts, if `expr` is such a pattern, and whether there are gaps between them.
pub(super) fn parts(expr: &Expr, alphabet: &Alphabet) -> Option<(Expr, bool)> {
    let is_gap = |factor: &&Expr| match &factor.kind {
        Kind::Repeat { body, min: 0, max: UNLIMITED, .. } => {
            body.symbols() == Some(&alphabet.symbols)
        }
        _ => false,
    };
    let factors = expr.factors();
    let has_gaps = factors.iter().any(is_gap);
    let mut parts = Vec::new();
    for between in factors.split(is_gap) {
        let may_be_empty = between.iter().all(|factor| factor.extent.min_symbols == 0);
        if between.is_empty() || has_gaps && may_be_empty {
            return None;
        }
        collect(between, alphabet, &mut parts)?;
    }
    Some((Expr::new(Kind::Union(parts), expr.span.clone(), alphabet), has_gaps))
}

/// Whether `expr` has a gap of some width between two parts with edits, and the second may start inside
/// it. A DFA then has states for each offset in the gap, times all that it takes to search for that part.
pub(super) fn hides_next_part(expr: &Expr) -> bool {
    const WIDE: u32 = 8;
    let factors = expr.factors();
    let has_edits = |factor: &&Expr| factor.extent.max_distance > 0;
    factors.iter().enumerate().any(|(at, factor)| {
        let Kind::Repeat { body, max: WIDE.., .. } = &factor.kind else { return false };
        let (Some(gap), Some(next)) =
            (body.symbols(), factors[at + 1..].iter().copied().find(has_edits))
        else {
            return false;
        };
        factors[..at].iter().any(has_edits)
            && next
                .walk()
                .filter_map(Expr::symbols)
                .all(|set| gap.contains(set.first().unwrap_or(0)))
    })
}

/// Adds parts that between them hold every symbol of a match of `factors`.
fn collect(factors: &[&Expr], alphabet: &Alphabet, parts: &mut Vec<Expr>) -> Option<()> {
    let is_limited = |factor: &Expr| factor.extent.max_symbols < UNLIMITED / 2;
    for run in factors.chunk_by(|one, next| is_limited(one) && is_limited(next)) {
        if is_limited(run[0]) {
            let part = Expr::new(
                Kind::Concat(run.iter().copied().cloned().gather()),
                run[0].span.clone(),
                alphabet,
            );
            // An empty part has no symbol to hold, but one that only may be empty cannot be filtered.
            if part.extent.max_symbols > 0 {
                if part.extent.min_symbols == 0 || !is_limited(&part) {
                    return None;
                }
                parts.push(part);
            }
        } else if let Kind::Repeat { .. } | Kind::Union(_) = run[0].kind {
            run[0]
                .kind
                .children()
                .iter()
                .try_for_each(|child| collect(&child.factors(), alphabet, parts))?;
        } else {
            return None;
        }
    }
    Some(())
}

/// Marks the vertices in which a thread outlasts any symbol. Tells whether those are all the loops
/// that a thread can take for ever.
pub(super) fn mark(network: &mut Network, deriver: &Deriver) -> bool {
    let mut gaps = Vec::new();
    for (number, vertex) in network.vertices.iter().enumerate() {
        let mut is_read = alloc::vec![false; deriver.partition.len()];
        for step in vertex.moves.iter().filter(|step| step.target <= number && step.cost == 0) {
            match (step.test, step.target == number, step.weight, step.guard) {
                (Test::Symbols(label), true, 0, Assertion::ALWAYS) => {
                    for &class in deriver.labels.classes(label) {
                        is_read[class as usize] = true;
                    }
                }
                _ => return false,
            }
        }
        if is_read.contains(&true) {
            if is_read.contains(&false) {
                return false;
            }
            gaps.push(number as u32);
        }
    }
    network.gaps = gaps;
    !network.gaps.is_empty()
}
