//! The deterministic automaton and its walks.
//!
//! State 0 is dead and the accepting states come last, so one comparison tells each apart.
//! Transitions are stored class by class: the column depends on the input alone, which keeps
//! the multiplication off the chain of loads that bounds a walk's speed.

use crate::machine::Lengths;
use crate::symbols::SymbolMap;
use crate::table::{Cells, Format, Reader, Writer};

pub(crate) const DEAD: u32 = 0;

#[derive(Clone, Copy, Debug)]
pub struct Dfa<'a> {
    pub states: u32,
    pub start: u32,
    pub first_accepting: u32,
    /// Indexed by `class * states + state`.
    pub transitions: Cells<'a>,
    /// One for each accepting state. Empty if all are 0.
    pub distances: Cells<'a>,
    /// For an enum, two for each accepting state: the first and second of the nearest
    /// variants, which are the same when there is no tie.
    pub variants: Cells<'a>,
}

impl Format for Dfa<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.byte(Self::KIND).word(self.states).word(self.start).word(self.first_accepting);
        out.cells(self.transitions).cells(self.distances).cells(self.variants);
    }
}

impl<'a> Dfa<'a> {
    pub(crate) const KIND: u8 = 0;

    #[inline(always)]
    pub(crate) const fn read(mut table: Reader<'a>) -> Self {
        Self {
            states: table.word(),
            start: table.word(),
            first_accepting: table.word(),
            transitions: table.cells(),
            distances: table.cells(),
            variants: table.cells(),
        }
    }

    #[inline(always)]
    pub const fn next(&self, state: u32, class: usize) -> u32 {
        self.transitions.get(class * self.states as usize + state as usize)
    }

    #[inline(always)]
    pub(crate) const fn accepts(&self, state: u32) -> bool {
        state >= self.first_accepting
    }

    #[inline(always)]
    pub fn distance(&self, state: u32) -> Option<u32> {
        // Reading first and choosing afterwards spares the caller a branch.
        let distance = self.distances.get(state.saturating_sub(self.first_accepting) as usize);
        self.accepts(state).then_some(distance)
    }

    /// The first two of the nearest variants, and their distance.
    #[inline]
    pub(crate) fn nearest(&self, state: u32) -> Option<(usize, usize, u32)> {
        let index = state.checked_sub(self.first_accepting)? as usize;
        let variant = |which| self.variants.get(2 * index + which) as usize;
        Some((variant(0), variant(1), self.distances.get(index)))
    }

    /// The state after all of `input`, from the start.
    #[inline(always)]
    pub(crate) fn run(&self, symbols: &SymbolMap<'_>, lengths: Lengths, input: &[u8]) -> u32 {
        if lengths.admit(input) { self.feed(symbols, self.start, input) } else { DEAD }
    }

    /// The state after all of `input`.
    #[inline(always)]
    pub(crate) fn feed(&self, symbols: &SymbolMap<'_>, mut state: u32, input: &[u8]) -> u32 {
        let mut at = 0;
        while let Some(symbol) = symbols.symbol_at(input, at) {
            state = self.next(state, symbol.class);
            if state == DEAD {
                break;
            }
            at = symbol.end;
        }
        state
    }

    /// Walks from `at` to the next accepting state, or else past `limit`.
    #[inline(always)]
    pub(crate) fn scan(
        &self,
        symbols: &SymbolMap<'_>,
        saved: &mut u64,
        text: &[u8],
        at: &mut usize,
        limit: usize,
    ) -> Option<u32> {
        let (mut state, mut offset, mut distance) = (*saved as u32, *at, None);
        while offset < limit
            && let Some(symbol) = symbols.symbol_at(text, offset)
        {
            state = self.next(state, symbol.class);
            offset = symbol.end;
            if self.accepts(state) {
                distance = self.distance(state);
                break;
            }
        }
        (*saved, *at) = (state.into(), offset);
        distance
    }
}
