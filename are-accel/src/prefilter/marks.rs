//! The places that a filter has marked.

use core::ops::Range;

/// The bytes that a lane reads between two looks at its score.
pub(super) const CELL: usize = 16;
/// The most marks that one pass makes.
pub(crate) const MARKS: usize = 2048;

/// The stretches of text that one pass has marked.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Marks {
    pub start: usize,
    /// The bytes that one mark stands for.
    pub bytes: usize,
    /// Whether some are only for bytes past ASCII, which may lie anywhere in a match.
    pub is_rough: bool,
    bits: [u64; MARKS / 64],
}

impl Marks {
    pub fn empty(start: usize, bytes: usize) -> Self {
        Self { start, bytes, is_rough: false, bits: [0; MARKS / 64] }
    }

    #[inline(always)]
    pub fn mark(&mut self, number: usize) {
        self.bits[number / 64] |= 1 << (number % 64);
    }

    pub fn count(&self) -> usize {
        self.bits.iter().map(|bits| bits.count_ones() as usize).sum()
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

/// [`PendingMarks`] between two calls, without their bits.
pub(crate) type SavedMarks = [u64; 5];

/// The [`Marks`] that the search has not yet reached, taken out in order.
pub(crate) struct PendingMarks<'m> {
    start: usize,
    bytes: usize,
    is_rough: bool,
    /// The part of `bits` that may have marks left.
    blocks: Range<usize>,
    bits: &'m mut [u64; MARKS / 64],
}

impl<'m> PendingMarks<'m> {
    #[inline(always)]
    pub fn load(saved: SavedMarks, bits: &'m mut [u64; MARKS / 64]) -> Self {
        let [start, bytes, roughness, first_block, end_block] = saved.map(|number| number as usize);
        Self { start, bytes, is_rough: roughness != 0, blocks: first_block..end_block, bits }
    }

    /// All but the bits, which are changed in place.
    #[inline(always)]
    pub fn saved(&self) -> SavedMarks {
        [self.start, self.bytes, self.is_rough.into(), self.blocks.start, self.blocks.end]
            .map(|number| number as u64)
    }

    #[inline(always)]
    pub fn is_rough(&self) -> bool {
        self.is_rough
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.blocks.start = self.blocks.end;
    }

    #[inline]
    pub fn set(&mut self, marks: &Marks) {
        self.start = marks.start;
        self.bytes = marks.bytes;
        self.is_rough = marks.is_rough;
        self.blocks = 0..MARKS / 64;
        *self.bits = marks.bits;
    }

    /// Takes out the marks that end by `at`.
    #[inline]
    pub fn drop_before(&mut self, at: usize) {
        let first = at.saturating_sub(self.start) / self.bytes.max(1);
        self.blocks.start = (first / 64).max(self.blocks.start);
        if self.blocks.contains(&(first / 64)) {
            self.bits[first / 64] &= u64::MAX << (first % 64);
        }
    }

    /// Replaces the set with one bit for each of the 64 bytes from `start`.
    #[inline(always)]
    pub fn set_bytes(&mut self, start: usize, bits: u64) {
        self.start = start;
        self.bytes = 1;
        self.blocks = 0..1;
        self.bits[0] = bits;
    }

    /// Takes out the first run of marks.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Range<usize>> {
        while !self.blocks.is_empty() {
            let bits = &mut self.bits[self.blocks.start];
            if *bits != 0 {
                let skipped = bits.trailing_zeros();
                let run = (*bits >> skipped).trailing_ones() as usize;
                // The carry of this sum clears exactly that run.
                *bits &= bits.wrapping_add(1 << skipped);
                let first = self.start + (self.blocks.start * 64 + skipped as usize) * self.bytes;
                return Some(first..first + run * self.bytes);
            }
            self.blocks.start += 1;
        }
        None
    }
}
