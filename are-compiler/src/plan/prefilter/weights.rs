//! The stretch of a pattern that is looked for in vector lanes under its own costs.

use alloc::vec::Vec;

use are_accel::format::{WeightRow, Weights};
use are_runtime::parts::{ByteSet, Question};

use super::paths::{Operators, PathFinder};
use crate::base::gather::Gather;
use crate::base::limits::Fueled;
use crate::base::symbol_set::SymbolSet;
use crate::expr::operator::{Bound, Function};
use crate::expr::tree::{Expr, Kind};

/// The fields of [`Weights`].
#[derive(Default)]
pub(crate) struct WeightPlan {
    pub bound: u32,
    pub rows: Vec<WeightRow>,
    pub questions: Vec<[u8; 12]>,
    pub wanted: Vec<[u8; 4]>,
    pub alphabet: ByteSet,
    symbols: usize,
}

/// The longest stretch under a weighted operator that every match passes.
pub(super) fn choose(finder: &mut PathFinder<'_>, expr: &Expr) -> Fueled<Option<WeightPlan>> {
    let (operator, operand) = match &expr.kind {
        Kind::Similar(operator, operand) => (operator, operand),
        Kind::Concat(_) | Kind::Both(_) | Kind::Within(..) | Kind::Repeat { min: 1.., .. } => {
            let mut longest: Option<WeightPlan> = None;
            for part in expr.kind.children() {
                if let Some(plan) = choose(finder, part)?
                    && longest.as_ref().is_none_or(|known| plan.symbols >= known.symbols)
                {
                    longest = Some(plan);
                }
            }
            return Ok(longest);
        }
        _ => return Ok(None),
    };
    let paths = finder.trace(operand, Operators::AsGaps)?;
    let [path] = &paths.paths[..] else { return Ok(None) };
    let run = path.split(Option::is_none).max_by_key(|run| run.len()).unwrap_or_default();
    let sets: Vec<&SymbolSet> =
        run.iter().flatten().take(Weights::LONGEST).map(|&set| &finder.sets[set]).gather();
    let nothing = SymbolSet::default();
    let alphabet = finder.alphabet.single_bytes();
    let mut plan = WeightPlan {
        bound: operator.bound.encode(),
        symbols: sets.len(),
        alphabet,
        ..WeightPlan::default()
    };
    for set in [&nothing].into_iter().chain(sets) {
        match (&operator.function, operator.bound) {
            (&Function::Supplied { number, directions }, _) => {
                let first = plan.wanted.len() as u32;
                plan.wanted.extend(set.symbols().map(u32::to_le_bytes));
                plan.questions.push(
                    Question { function: number, directions, first, end: plan.wanted.len() as u32 }
                        .encode(),
                );
            }
            (Function::Known(costs), bound) if !costs.swaps() && costs.rewrites.is_empty() => {
                let mut blocks = costs.blocks.classes_of(set, &mut finder.fuel)?;
                if core::ptr::eq(set, &nothing) {
                    blocks.push(costs.empty_word());
                }
                finder.fuel.spend(128 * (20 + blocks.len()))?;
                let cost = |seen: Option<u32>| match seen {
                    Some(seen) if set.contains(seen) => Some(0),
                    _ => {
                        let seen =
                            seen.map_or(costs.empty_word(), |seen| costs.blocks.class_of(seen));
                        blocks.iter().filter_map(|&block| costs.between(seen, block)).min()
                    }
                };
                // The costs are scaled down to suit the bound, so the bound must be known now.
                let Bound::Literal(bound) = bound else { return Ok(None) };
                let scale = Weights::scale(bound);
                plan.rows.push(Weights::row(&alphabet, scale, cost));
            }
            _ => return Ok(None),
        }
    }
    Ok((plan.symbols > 2).then_some(plan))
}
