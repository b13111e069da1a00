//! How far a pattern can follow some input.

use super::ranking::Rank;
use crate::engine::traits::{Context, WholeEngine};
use crate::table::encoding::Cells;
use crate::table::position::{Neighbour, Neighbours};

/// The longest start of some input that could still become a match.
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    /// Its length in bytes.
    pub end: usize,
    /// Its length in symbols, before any folding.
    pub symbols: usize,
    /// The least distance that it has, followed by anything.
    pub least: u32,
    /// The distance of the whole input, if that matches.
    pub distance: Option<u32>,
}

impl Progress {
    /// Whether it reads more of the input, or as much at a lesser distance.
    pub fn is_further_than(self, other: Self) -> bool {
        self.end > other.end || self.end == other.end && self.least < other.least
    }

    /// The rank of the member as a completion of `input`, if it is one.
    pub fn completion(self, member: usize, input: &[u8]) -> Option<Rank> {
        let is_partial = self.distance != Some(self.least);
        (self.end == input.len()).then(|| Rank::new(self.least, is_partial, member))
    }
}

/// It gives nothing if the pattern matches nothing. `ahead` is as for [`WholeEngine::least_distance`].
#[inline(never)]
pub(crate) fn progress(
    engine: &impl WholeEngine,
    context: Context<'_>,
    ahead: Cells<'_>,
    input: &[u8],
) -> Option<Progress> {
    context.scratch.borrow(|state| {
        let run = &mut context.run(state);
        engine.begin(run, Neighbour::EDGE);
        let mut furthest = None;
        let mut symbols = 0;
        let mut end = 0;
        while let Some(least) = engine.least_distance(context, run.state, ahead) {
            let Some(symbol) = context.symbols.symbol_at(input, end) else {
                let distance = engine.distance(run, Neighbours::EDGE);
                return Some(Progress { end, symbols, least, distance });
            };
            furthest = Some(Progress { end, symbols, least, distance: None });
            symbols += 1;
            engine.feed(run, input.get(end..symbol.end)?);
            end = symbol.end;
        }
        furthest
    })
}
