//! Whole input that arrives in pieces.

use super::machine::{Machine, State};
use super::whole::Whole;
use crate::engine::supplies::Supplies;
use crate::engine::walk::Run;
use crate::engine::walker::Walker;
use crate::table::position::{Neighbour, Neighbours};
use crate::table::utf8::Fragment;

/// A run over whole input, apart from the tables that it belongs to.
#[derive(Clone)]
pub(crate) struct Progress<W> {
    state: W,
    unfinished: Fragment,
}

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

impl<W: State> Progress<W> {
    pub fn new(state: W) -> Self {
        Self { state, unfinished: Fragment::default() }
    }

    pub fn reset(&mut self, machine: &impl Machine) {
        self.unfinished = Fragment::default();
        machine.whole().begin(machine.supplies(), self.state.as_mut());
    }

    #[inline]
    pub fn feed_to(&mut self, machine: &impl Machine, piece: &[u8]) {
        let whole = machine.whole();
        self.unfinished.feed(piece, whole.symbols.is_bytes(), |symbols| {
            whole.feed(machine.supplies(), self.state.as_mut(), symbols)
        });
    }

    #[inline]
    pub fn distance(&self, machine: &impl Machine) -> Option<u32> {
        machine.whole().distance_after(
            machine.supplies(),
            self.state.as_ref(),
            self.unfinished.bytes(),
        )
    }

    #[inline]
    pub fn is_dead(&self, machine: &impl Machine) -> bool {
        machine.whole().walker.is_dead(machine.supplies(), self.state.as_ref())
    }
}
