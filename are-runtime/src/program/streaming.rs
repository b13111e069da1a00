//! Whole input that arrives in pieces.

use super::whole::Whole;
use crate::engine::supplies::Supplies;
use crate::engine::walk::Run;
use crate::engine::walker::Walker;
use crate::table::position::{Neighbour, Neighbours};

impl Whole<'_> {
    #[inline(always)]
    fn run<'r>(&'r self, supplies: &'r dyn Supplies, state: &'r mut [u64]) -> Run<'r> {
        Run { symbols: &self.symbols, supplies, state, room: self.room }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn begin(&self, supplies: &dyn Supplies, state: &mut [u64]) {
        self.walker.begin(&mut self.run(supplies, state), Neighbour::EDGE);
    }

    /// Reads `symbols`, which are whole.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn feed(&self, supplies: &dyn Supplies, state: &mut [u64], symbols: &[u8]) {
        self.walker.feed(&mut self.run(supplies, state), symbols);
    }

    /// The distance if the input ended with `rest`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn distance_after(
        &self,
        supplies: &dyn Supplies,
        state: &[u64],
        rest: &[u8],
    ) -> Option<u32> {
        let walker = &self.walker;
        if let Walker::Dfa(dfa) = walker {
            return dfa.distance_at(
                dfa.after(&self.symbols, *state.first()? as u32, rest),
                Neighbours::EDGE,
            );
        }
        walker.lend_state(self.room, |copy| {
            walker.copy(state, copy);
            let run = &mut self.run(supplies, copy);
            walker.feed(run, rest);
            walker.distance(run, Neighbours::EDGE)
        })
    }
}
