//! Myers's method: `L` over one word, at a cost that does not depend on the bound.

use super::Bits;
use crate::supplies::Supplies;

/// One column of the edit-distance table, as the cells that rise or fall from the cell above.
pub(crate) struct Column<'a> {
    bits: &'a Bits<'a>,
    bound: u64,
    rises: u64,
    falls: u64,
    /// The first cell and the last.
    top: u64,
    score: u64,
}

impl<'a> Column<'a> {
    pub const WORDS: usize = 4;

    #[inline(always)]
    pub fn load(bits: &'a Bits<'a>, supplies: &impl Supplies, state: &[u64]) -> Self {
        let [rises, falls, top, score] = state.as_chunks().0[0];
        Self { bits, bound: supplies.bound(bits.bound).into(), rises, falls, top, score }
    }

    #[inline(always)]
    pub fn save(&self, state: &mut [u64]) {
        state.as_chunks_mut().0[0] = [self.rises, self.falls, self.top, self.score];
    }

    #[inline(always)]
    pub fn begin(bits: &Bits<'_>, state: &mut [u64]) {
        state.as_chunks_mut().0[0] = [u64::MAX, 0, 0, bits.word_length.into()];
    }

    /// Reads a symbol, and gives the distance. A search may start a match at every symbol.
    #[inline(always)]
    pub fn step(&mut self, class: usize, searching: bool) -> Option<u32> {
        if class as u32 == self.bits.outside {
            self.top = if searching { 0 } else { self.bound + 1 };
            self.score = self.top + u64::from(self.bits.word_length);
            (self.rises, self.falls) = (u64::MAX, 0);
            return None;
        }
        let (matching, carry) = (self.bits.positions_of(class), u64::from(!searching));
        let vertical = matching | self.falls;
        let horizontal = ((matching & self.rises).wrapping_add(self.rises) ^ self.rises) | matching;
        let grown = self.falls | !(horizontal | self.rises);
        let shrunk = self.rises & horizontal;
        let last = self.bits.word_length - 1;
        self.score = self.score + (grown >> last & 1) - (shrunk >> last & 1);
        self.top += carry;
        let grown = grown << 1 | carry;
        self.rises = shrunk << 1 | !(vertical | grown);
        self.falls = grown & vertical;
        self.distance()
    }

    #[inline(always)]
    pub fn distance(&self) -> Option<u32> {
        (self.score <= self.bound).then_some(self.score as u32)
    }

    pub fn is_dead(&self) -> bool {
        let mut cell = self.top;
        cell > self.bound
            && (0..self.bits.word_length).all(|row| {
                cell = cell + (self.rises >> row & 1) - (self.falls >> row & 1);
                cell > self.bound
            })
    }
}
