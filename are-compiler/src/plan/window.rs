//! The stretch of a pattern that the lane filter looks for.

use alloc::vec::Vec;

use super::paths::{Paths, Tracer};
use crate::expr::{Expr, Kind};
use crate::limits::Fueled;
use crate::symbol_set::SymbolSet;

const LANE_BITS: usize = 32;

/// The fields of the run time's `Window`.
pub(super) struct Choice {
    pub length: u32,
    pub edits: u32,
    pub matching: [u8; 32],
    /// How many of its positions tell bytes apart, beyond those that edits can make up for.
    margin: i64,
}

pub(super) fn choose(tracer: &mut Tracer<'_>, expr: &Expr) -> Fueled<Option<Choice>> {
    let paths = tracer.trace(expr, false)?;
    let mut best = best_of(tracer, &paths)?;
    if let Kind::Concat(factors) = &expr.kind {
        for factor in factors.iter().filter(|factor| factor.has_outer_operator) {
            best =
                best.into_iter().chain(choose(tracer, factor)?).max_by_key(|choice| choice.margin);
        }
    }
    Ok(best)
}

fn best_of(tracer: &mut Tracer<'_>, paths: &Paths) -> Fueled<Option<Choice>> {
    let [path] = &paths.paths[..] else { return Ok(None) };
    tracer.fuel.spend(100 * path.len())?;
    let edits = paths.edits.saturating_mul(1 + u32::from(paths.swaps));
    let one_byte = SymbolSet::range(0, if tracer.alphabet.bytes { 0xFF } else { 0x7F });
    // For each step, the low three bits that its one-byte symbols can have.
    let keys = |set: usize| {
        one_byte
            .intersection(&tracer.sets[set])
            .symbols()
            .fold(0, |keys, byte| keys | 1 << (byte % 8))
    };
    let keys: Vec<u8> = path.iter().map(|step| step.map_or(0, keys)).collect();
    let windows =
        keys.split(|&keys| keys == 0).flat_map(|run| run.windows(run.len().clamp(1, LANE_BITS)));
    let margin = |window: &[u8]| {
        window.iter().filter(|keys| keys.count_ones() <= 2).count() as i64
            - 5 * i64::from(edits) / 2
    };
    // With less to spare, chance alone would mark most cells.
    let best = windows.filter(|window| margin(window) >= 5).max_by_key(|window| margin(window));
    Ok(best.map(|window| {
        let unused = LANE_BITS - window.len();
        let mut matching = [0; 32];
        for (key, bytes) in matching.as_chunks_mut().0.iter_mut().enumerate() {
            let matches =
                |position: usize| position < unused || window[position - unused] >> key & 1 == 1;
            *bytes = (0..LANE_BITS)
                .fold(0u32, |bits, position| bits | u32::from(matches(position)) << position)
                .to_le_bytes();
        }
        Choice { length: window.len() as u32, edits, matching, margin: margin(window) }
    }))
}
