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

/// The time to filter a byte in lanes, and to enter a window, in steps of the searcher.
const LANE_COST: f64 = 0.25;
const WINDOW_COST: f64 = 12.0;

pub(crate) fn search(expr: &Expr, alphabet: &Alphabet, has_search_dfa: bool) -> Plan {
    let (symbols, looping) =
        reach::of(expr, alphabet, &mut Fuel(FILTER_WORK)).unwrap_or((UNLIMITED, Vec::new()));
    let reach = encode(&Reach { symbols, bytes: alphabet.bytes, looping: &looping });

    let mut tracer = Tracer::new(alphabet, Fuel(FILTER_WORK));
    let frequencies = Frequencies::guess(expr);
    let window = window::choose(&mut tracer, expr).ok().flatten();
    let pieces = pieces::choose(&mut tracer, &frequencies, expr).ok().flatten();
    let buckets =
        pieces.and_then(|pieces| buckets::fill(pieces, &frequencies, &mut tracer.fuel).ok());
    let otherwise = if window.is_some() || has_search_dfa { LANE_COST } else { 1.0 };
    let walked = 2.0 * f64::from(symbols) + WINDOW_COST;
    let buckets = buckets.filter(|buckets| buckets.rate * walked < otherwise);
    let filter = encode(&Filter {
        pieces: buckets
            .as_ref()
            .map(|buckets| Pieces { kernel: buckets.kernel, nibbles: &buckets.nibbles }),
        window: window.as_ref().map(|window| Window {
            length: window.length,
            edits: window.edits,
            matching: &window.matching,
        }),
    });
    Plan { reach, filter }
}
