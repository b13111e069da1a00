//! Weighs each filter's time against the walking that it saves. The unit is a step of a DFA.

use are_accel::format::{ENTRY_COST, EngineKind, Savings};

use super::buckets::{self, Buckets};
use super::frequency::Frequencies;
use super::paths::PathFinder;
use super::pieces;
use super::weights::{self, WeightPlan};
use super::window::{self, WindowPlan};
use crate::base::limits::{Fuel, PREFILTER_WORK};
use crate::expr::alphabet::Alphabet;
use crate::expr::tree::Expr;

/// Estimates of the time that each stage takes for a byte. They only rank the stages, and one that
/// proves worse is dropped during the search.
const PIECE_COST: f64 = 0.03;
const SLICE_COST: f64 = 0.3;
const WEIGHT_COST: f64 = 0.3;

#[derive(Default)]
pub(crate) struct PrefilterPlan {
    pub pieces: Option<Buckets>,
    pub windows: WindowPlan,
    pub weights: Option<WeightPlan>,
    /// If they are for the parts of the pattern, the most symbols in one.
    pub part_length: Option<u32>,
    pub has_gaps: bool,
    pub piece_savings: Savings,
}

/// `ends` is the engine that the filters spare, and a match has at most `max_length` counted symbols.
pub(crate) fn choose(
    expr: &Expr,
    alphabet: &Alphabet,
    ends: EngineKind,
    max_length: u32,
) -> PrefilterPlan {
    let (mut finder, frequencies) =
        (PathFinder::new(alphabet, Fuel(PREFILTER_WORK)), Frequencies::guess(expr));
    finder.reads_symbols = ends.slowness(max_length) >= EngineKind::SLOW;
    let step = f64::from(1 << ends.slowness(max_length));
    let mark_cost = 2.0 * f64::from(max_length) * step + ENTRY_COST as f64;
    let unfiltered =
        if ends == EngineKind::Dfa && !frequencies.is_foreign { SLICE_COST } else { step };
    let windows =
        window::choose(&mut finder, &frequencies, expr, mark_cost, unfiltered).unwrap_or_default();
    let weights = (windows.cost.unwrap_or(unfiltered) > WEIGHT_COST
        || expr.supplied_operator().is_some())
    .then(|| weights::choose(&mut finder, expr));
    finder.fuel = Fuel(PREFILTER_WORK);
    let (pieces, piece_savings) =
        pieces::choose(&mut finder, &frequencies, expr).ok().flatten().unzip();
    let buckets =
        pieces.and_then(|pieces| buckets::fill(pieces, &frequencies, &mut finder.fuel).ok());
    // Pieces are kept even where lanes should beat them: short texts and some processors have no
    // lanes, and the search moves on to lanes once the pieces prove common.
    let pieces = buckets.filter(|buckets| PIECE_COST + buckets.rate * mark_cost < step);
    let (weights, piece_savings) =
        (weights.and_then(Result::ok).flatten(), piece_savings.unwrap_or_default());
    PrefilterPlan { pieces, windows, weights, piece_savings, ..PrefilterPlan::default() }
}
