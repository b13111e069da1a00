//! Weighs each filter's time against the walking that it saves. The unit is a step of a DFA.

use are_accel::format::{ENTRY_COST, EngineKind, Savings};

use super::buckets::{self, Buckets};
use super::frequency::Frequencies;
use super::paths::PathFinder;
use super::pieces;
use super::weights::{self, WeightPlan};
use super::window::{self, WindowPlan};
use crate::base::limits::{Fuel, PREFILTER_WORK};
use crate::expr::tree::Expr;
use crate::syntax::settings::{FastPath, Settings};

/// Estimates of the time that each stage takes for a byte. They only rank the stages, and one that
/// proves worse is dropped during the search.
const PIECE_COST: f64 = 0.03;
const SLICE_COST: f64 = 0.3;
const WEIGHT_COST: f64 = 0.3;
/// A stage is not even tried if the next is estimated to be so many times quicker.
const CLEAR_LEAD: f64 = 2.0;
/// Real text repeats its words, so a piece may be this many times as common as its letters suggest. A quick
/// engine can afford to find that out by trying.
const SLOW_ENGINE_CAUTION: f64 = 16.0;

#[derive(Default)]
pub(crate) struct PrefilterPlan {
    pub pieces: Option<Buckets>,
    /// Whether a long text should go straight to the windows.
    pub has_common_pieces: bool,
    pub may_use_slices: bool,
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
    settings: &Settings,
    ends: EngineKind,
    max_length: u32,
) -> PrefilterPlan {
    let mut finder = PathFinder::new(settings.alphabet(), Fuel(PREFILTER_WORK));
    let frequencies = Frequencies::guess(expr);
    finder.reads_symbols = ends.slowness(max_length) >= EngineKind::SLOW;
    let step = f64::from(1 << ends.slowness(max_length));
    let mark_cost = 2.0 * f64::from(max_length) * step + ENTRY_COST as f64;
    let unfiltered =
        if ends == EngineKind::Dfa && !frequencies.is_foreign { SLICE_COST } else { step };
    let windows = window::choose(&mut finder, &frequencies, expr, mark_cost, unfiltered);
    let windows = windows.ok().filter(|_| settings.may_use(FastPath::Windows)).unwrap_or_default();
    // Weights and slices read a byte a symbol, so in a script past ASCII they would mark everything.
    let reads_bytes = settings.alphabet().bytes || !frequencies.is_mostly_foreign;
    let wants_weights = reads_bytes
        && (windows.cost.unwrap_or(unfiltered) > WEIGHT_COST || expr.supplied_operator().is_some());
    let weights = (wants_weights && settings.may_use(FastPath::Weights))
        .then(|| weights::choose(&mut finder, expr));
    finder.fuel = Fuel(PREFILTER_WORK);
    let (pieces, piece_savings) =
        pieces::choose(&mut finder, &frequencies, expr).ok().flatten().unzip();
    let buckets =
        pieces.and_then(|pieces| buckets::fill(pieces, &frequencies, &mut finder.fuel).ok());
    let piece_cost = |buckets: &Buckets| PIECE_COST + buckets.rate * mark_cost;
    // Pieces are kept even where lanes should beat them, as short texts and some processors have no lanes.
    let pieces =
        buckets.filter(|buckets| settings.may_use(FastPath::Pieces) && piece_cost(buckets) < step);
    let weights = weights.and_then(Result::ok).flatten();
    let piece_savings = piece_savings.unwrap_or_default();
    let has_common_pieces = pieces.as_ref().zip(windows.cost).is_some_and(|(pieces, lanes)| {
        let caution = if finder.reads_symbols { SLOW_ENGINE_CAUTION } else { 1.0 };
        PIECE_COST + caution * pieces.rate * mark_cost > CLEAR_LEAD * lanes
    });
    let may_use_slices = reads_bytes && settings.may_use(FastPath::Slices);
    PrefilterPlan {
        pieces,
        has_common_pieces,
        may_use_slices,
        windows,
        weights,
        piece_savings,
        ..PrefilterPlan::default()
    }
}
