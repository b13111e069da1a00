//! Patterns such as `A .* B`, whose matches have no greatest length, though their parts have.
//!
//! Where no part occurs, all that happens is that the threads in the gaps wait. So a filter for
//! any of the parts can skip that text.

use alloc::vec::Vec;

use are_runtime::format::Assertion;

use crate::base::limits::UNLIMITED;
use crate::derive::deriver::Deriver;
use crate::expr::alphabet::Alphabet;
use crate::expr::tree::{Expr, Kind};
use crate::graph::network::{Network, Test};

/// The union of the parts, if `expr` is such a pattern.
pub(super) fn parts(expr: &Expr, alphabet: &Alphabet) -> Option<Expr> {
    let is_gap = |factor: &&Expr| matches!(&factor.kind, Kind::Repeat { body, min: 0, max: UNLIMITED, .. } if body.symbols() == Some(&alphabet.symbols));
    let factors = expr.factors();
    let join = |part: &[&Expr]| {
        Expr::new(
            Kind::Concat(part.iter().copied().cloned().collect()),
            expr.span.clone(),
            alphabet,
        )
    };
    let parts: Vec<Expr> = factors.split(is_gap).map(join).collect();
    let is_limited =
        |part: &Expr| part.extent.min_symbols > 0 && part.extent.max_symbols < UNLIMITED / 2;
    (parts.len() > 1 && parts.iter().all(is_limited))
        .then(|| Expr::new(Kind::Union(parts), expr.span.clone(), alphabet))
}

/// Marks the vertices in which a thread outlasts any symbol. Tells whether those are all the loops
/// that a thread can take for ever.
pub(super) fn mark(network: &mut Network, deriver: &Deriver) -> bool {
    let mut gaps = Vec::new();
    for (number, vertex) in network.vertices.iter().enumerate() {
        let mut is_read = alloc::vec![false; deriver.partition.len()];
        for step in vertex.moves.iter().filter(|step| step.target <= number && step.cost == 0) {
            match (step.test, step.target == number, step.weight, step.guard) {
                (Test::Symbols(label), true, 0, Assertion::ALWAYS) => deriver
                    .labels
                    .classes(label)
                    .iter()
                    .for_each(|&class| is_read[class as usize] = true),
                _ => return false,
            }
        }
        match (is_read.contains(&true), is_read.contains(&false)) {
            (true, true) => return false,
            (is_gap, _) => gaps.extend(is_gap.then_some(number as u32)),
        }
    }
    network.gaps = gaps;
    !network.gaps.is_empty()
}
