//! The stretch of a pattern that the lane filter looks for.

use alloc::vec::Vec;

use are_runtime::format::Window;

use super::frequency::{Frequencies, Nibbles};
use super::paths::{Paths, Tracer};
use super::{NARROW_LANE_COST, WIDE_LANE_COST};
use crate::expr::{Expr, Kind};
use crate::limits::Fueled;
use crate::symbol_set::SymbolSet;

/// The fields of a [`Window`], and the time that searching with it should take for each byte.
pub(super) struct Choice {
    pub length: u32,
    pub edits: u32,
    pub matching: [u8; 64],
    pub cost: f64,
}

/// `mark_cost` is the time to check one mark.
pub(super) fn choose(
    tracer: &mut Tracer<'_>,
    frequencies: &Frequencies,
    expr: &Expr,
    mark_cost: f64,
) -> Fueled<Option<Choice>> {
    let paths = tracer.trace(expr, false)?;
    let mut choices = Vec::from_iter(best_of(tracer, frequencies, &paths, mark_cost)?);
    if let Kind::Concat(factors) = &expr.kind {
        for factor in factors.iter().filter(|factor| factor.has_outer_operator) {
            choices.extend(choose(tracer, frequencies, factor, mark_cost)?);
        }
    }
    Ok(choices.into_iter().min_by(|one, other| one.cost.total_cmp(&other.cost)))
}

fn best_of(
    tracer: &mut Tracer<'_>,
    frequencies: &Frequencies,
    paths: &Paths,
    mark_cost: f64,
) -> Fueled<Option<Choice>> {
    let [path] = &paths.paths[..] else { return Ok(None) };
    let edits = paths.edits.saturating_mul(1 + u32::from(paths.swaps)) as usize;
    tracer.fuel.spend(path.len() * (200 + 50 * edits.min(Window::WIDE)))?;
    let one_byte = SymbolSet::range(0, if tracer.alphabet.bytes { 0xFF } else { 0x7F });
    let low_nibbles = |set: usize| {
        one_byte
            .intersection(&tracer.sets[set])
            .symbols()
            .fold(0, |low, byte| low | 1 << (byte % 16))
    };
    let nibbles = path.iter().map(|step| step.map_or(0, low_nibbles));
    let steps: Vec<(u16, f64)> =
        nibbles.map(|low| (low, frequencies.share(Nibbles { low, high: u16::MAX }))).collect();

    let mut costed: Vec<(f64, &[(u16, f64)])> = Vec::new();
    for run in steps.split(|step| step.0 == 0) {
        for length in [Window::NARROW, Window::WIDE]
            .map(|bits| run.len().min(bits))
            .into_iter()
            .filter(|&length| length > edits)
        {
            let lanes = if length <= Window::NARROW { NARROW_LANE_COST } else { WIDE_LANE_COST };
            costed.extend(
                run.windows(length).map(|window| (lanes + mark_cost * rate(window, edits), window)),
            );
        }
    }
    Ok(costed.into_iter().min_by(|one, other| one.0.total_cmp(&other.0)).map(|(cost, window)| {
        Choice {
            length: window.len() as u32,
            edits: edits as u32,
            matching: Window::matching(&window.iter().map(|step| step.0).collect::<Vec<u16>>()),
            cost,
        }
    }))
}

/// Roughly how often random text is within `edits` of the window: the chance of that many
/// mismatches, each counted more than once for the extra and missing symbols that could stand in.
fn rate(window: &[(u16, f64)], edits: usize) -> f64 {
    const ALIGNMENTS: f64 = 2.2;
    let mut by_edits = [0.0; Window::WIDE];
    by_edits[0] = 1.0;
    for &(_, share) in window {
        for spent in (1..=edits).rev() {
            by_edits[spent] =
                by_edits[spent] * share + by_edits[spent - 1] * (1.0 - share) * ALIGNMENTS;
        }
        by_edits[0] *= share;
    }
    by_edits.iter().sum()
}
