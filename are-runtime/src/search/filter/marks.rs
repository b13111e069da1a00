//! The places that a filter has marked.

use core::ops::Range;

/// The bytes that a lane reads between two looks at its score.
pub(super) const CELL: usize = 16;
/// The most marks that one pass makes.
pub(super) const MARKS: usize = 2048;

/// A set of stretches of text, taken out in order.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Marks {
    pub start: usize,
    /// The bytes that one mark stands for.
    pub bytes: usize,
    /// Whether some are only for bytes past ASCII, which may lie anywhere in a match.
    pub is_rough: bool,
    /// The words of `bits` that may have marks left.
    words: Range<usize>,
    bits: [u64; MARKS / 64],
}

impl Marks {
    pub const NONE: Self =
        Self { start: 0, bytes: 1, is_rough: false, words: 0..0, bits: [0; MARKS / 64] };

    pub fn empty(start: usize, bytes: usize) -> Self {
        Self { start, bytes, words: 0..MARKS / 64, ..Self::NONE }
    }

    /// With a mark for each of `count` bytes, which are at most [`MARKS`].
    pub fn for_bytes(start: usize, count: usize) -> Self {
        Self { start, words: 0..count.div_ceil(64), ..Self::NONE }
    }

    #[inline(always)]
    pub fn mark(&mut self, number: usize) {
        self.bits[number / 64] |= 1 << (number % 64);
    }

    pub fn count(&self) -> usize {
        self.bits.iter().map(|bits| bits.count_ones() as usize).sum()
    }

    /// Takes out the marks that end by `at`.
    pub fn drop_before(&mut self, at: usize) {
        let first = at.saturating_sub(self.start) / self.bytes;
        self.words.start = self.words.start.max(first / 64);
        if self.words.contains(&(first / 64)) {
            self.bits[first / 64] &= u64::MAX << (first % 64);
        }
    }

    /// Replaces the set with one bit for each of the 64 bytes from `start`.
    #[inline(always)]
    pub fn set_bytes(&mut self, start: usize, bits: u64) {
        (self.start, self.bytes, self.words, self.bits[0]) = (start, 1, 0..1, bits);
    }

    /// Takes out the first run of marks.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Range<usize>> {
        while !self.words.is_empty() {
            let bits = &mut self.bits[self.words.start];
            if *bits != 0 {
                let skipped = bits.trailing_zeros();
                let run = (*bits >> skipped).trailing_ones() as usize;
                *bits &= bits.wrapping_add(1 << skipped);
                let first = self.start + (self.words.start * 64 + skipped as usize) * self.bytes;
                return Some(first..first + run * self.bytes);
            }
            self.words.start += 1;
        }
        None
    }

    /// Some filters read one symbol a byte, so they leave other characters to the engine.
    pub fn mark_non_ascii(&mut self, chunk: &[u8]) {
        if !chunk.is_ascii() {
            self.is_rough = true;
            let stretches = chunk.chunks(self.bytes).enumerate();
            stretches
                .filter(|(_, bytes)| !bytes.is_ascii())
                .for_each(|(number, _)| self.mark(number));
        }
    }

    /// The same for the warm-up, where such a character may hide a match that lies across the start.
    pub fn mark_non_ascii_before(&mut self, warm_up: &[u8]) {
        if !warm_up.is_ascii() {
            self.is_rough = true;
            self.mark(0);
        }
    }
}
