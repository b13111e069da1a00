//! Plans a search: how far a match can reach, and which filters are worth running.
//!
//! The estimates here choose among filters that are all exact, so a bad one costs only time.

mod buckets;
mod frequency;
mod paths;
mod pieces;
mod reach;
mod window;

use alloc::vec::Vec;

use are_runtime::format::{Filter, Pieces, Reach, Window};

use crate::alphabet::Alphabet;
use crate::expr::{Expr, UNLIMITED};
use crate::limits::{FILTER_WORK, Fuel};
use crate::tables::encode;
use frequency::Frequencies;
use paths::Tracer;

pub(crate) struct Plan {
    pub reach: Vec<u8>,
    pub filter: Vec<u8>,
}

/// The time that each filter takes for a byte, and the time to enter a marked stretch. The unit
/// is a step of the searcher.
const PIECE_COST: f64 = 0.03;
const NARROW_LANE_COST: f64 = 0.08;
const WIDE_LANE_COST: f64 = 0.16;
const SLICE_COST: f64 = 0.3;
const ENTRY_COST: f64 = 16.0;

pub(crate) fn search(expr: &Expr, alphabet: &Alphabet, has_search_dfa: bool) -> Plan {
    let (symbols, looping) =
        reach::of(expr, alphabet, &mut Fuel(FILTER_WORK)).unwrap_or((UNLIMITED, Vec::new()));
    let reach = encode(&Reach { symbols, bytes: alphabet.bytes, looping: &looping });

    let mut tracer = Tracer::new(alphabet, Fuel(FILTER_WORK));
    let frequencies = Frequencies::guess(expr);
    let mark_cost = 2.0 * f64::from(symbols) + ENTRY_COST;
    let unfiltered = if has_search_dfa && !frequencies.is_foreign { SLICE_COST } else { 1.0 };
    let window = window::choose(&mut tracer, &frequencies, expr, mark_cost).ok().flatten();
    let window = window.filter(|window| window.cost < unfiltered);
    let pieces = pieces::choose(&mut tracer, &frequencies, expr).ok().flatten();
    let buckets =
        pieces.and_then(|pieces| buckets::fill(pieces, &frequencies, &mut tracer.fuel).ok());
    // Pieces are kept even where lanes should beat them: short texts and some processors have no
    // lanes, and the search moves on to lanes once the pieces prove common.
    let buckets = buckets.filter(|buckets| PIECE_COST + buckets.rate * mark_cost < 1.0);
    let filter = encode(&Filter {
        pieces: buckets.as_ref().map(|buckets| Pieces {
            kernel: buckets.kernel,
            offsets: &buckets.offsets,
            nibbles: &buckets.nibbles,
        }),
        window: window.as_ref().map(|window| Window {
            length: window.length,
            edits: window.edits,
            matching: &window.matching,
        }),
    });
    Plan { reach, filter }
}
