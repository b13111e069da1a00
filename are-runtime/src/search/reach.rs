//! How far a match can stretch from any one of its bytes.
//!
//! Most patterns have a greatest length. In the others, a match still holds only so many symbols
//! that no loop of the pattern reads: counting those bounds `[a-z]+ of [a-z]+` by its spaces.

use crate::table::{Format, Reader, Writer};
use crate::utf8::is_continuation;

/// The bound on the stretch of one pattern's matches.
#[derive(Clone, Copy, Debug)]
pub struct Reach<'a> {
    /// The most counted symbols in a match, or `u32::MAX` if there is no limit.
    pub symbols: u32,
    /// Whether every byte is a symbol.
    pub bytes: bool,
    /// A bit for each first byte of a symbol that is not counted. Empty if all are counted.
    pub looping: &'a [u8],
}

impl Format for Reach<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        Writer(out).word(self.symbols).byte(self.bytes.into()).bytes(self.looping);
    }
}

impl<'a> Reach<'a> {
    /// Reads the table that [`Format::write`] wrote.
    #[inline(always)]
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self { symbols: table.word(), bytes: table.byte() != 0, looping: table.bytes() }
    }

    #[inline(always)]
    pub(crate) fn is_limited(&self) -> bool {
        self.symbols != u32::MAX
    }

    #[inline(always)]
    fn limit(&self) -> usize {
        usize::try_from(self.symbols).unwrap_or(usize::MAX)
    }

    #[inline(always)]
    fn counts(&self, byte: u8) -> bool {
        let looping = self.looping.get(usize::from(byte / 8)).map_or(0, |bits| bits >> (byte % 8));
        (looping & 1 == 0) & (self.bytes | !is_continuation(byte))
    }

    #[inline(always)]
    fn all_count(&self, stretch: &[u8]) -> bool {
        self.looping.is_empty() && (self.bytes || stretch.is_ascii())
    }

    /// How many of `bytes` come before the first counted symbol that is one too many.
    #[inline(always)]
    fn within_limit<'t>(&self, mut bytes: impl Iterator<Item = &'t u8>) -> Option<usize> {
        let mut counted = 0;
        bytes.position(|&byte| {
            counted += usize::from(self.counts(byte));
            counted > self.limit()
        })
    }

    /// A symbol boundary, no less than the boundary `floor`, such that no match that reaches
    /// `at` starts between the two.
    #[inline]
    pub(crate) fn back(&self, text: &[u8], floor: usize, at: usize) -> usize {
        let before = text.get(floor..at).unwrap_or_default();
        if !self.is_limited() || before.len() <= self.limit() {
            return floor;
        }
        if self.all_count(&before[before.len() - self.limit()..]) {
            return at - self.limit();
        }
        self.within_limit(before.iter().rev()).map_or(floor, |passed| at - passed - 1)
    }

    /// An offset by which every match that starts before `at` has ended.
    #[inline]
    pub(crate) fn forward(&self, text: &[u8], at: usize) -> usize {
        let after = text.get(at..).unwrap_or_default();
        if !self.is_limited() || after.len() <= self.limit() {
            return text.len();
        }
        if self.all_count(&after[..self.limit()]) {
            return at + self.limit();
        }
        self.within_limit(after.iter()).map_or(text.len(), |passed| at + passed)
    }
}
