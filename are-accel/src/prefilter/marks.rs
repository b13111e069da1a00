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

/// The [`Marks`] that the search has not yet reached, taken out in order.
pub(crate) struct PendingMarks<'m> {
    start: &'m mut usize,
    bytes: &'m mut usize,
    /// 1 if they are rough.
    roughness: &'m mut usize,
    /// The part of `bits` that may have marks left.
    first_block: &'m mut usize,
    end_block: &'m mut usize,
    bits: &'m mut [u64; MARKS / 64],
}

impl<'m> PendingMarks<'m> {
    #[inline(always)]
    pub fn of(numbers: &'m mut [usize; 5], bits: &'m mut [u64; MARKS / 64]) -> Self {
        let [start, bytes, roughness, first_block, end_block] = numbers;
        Self { start, bytes, roughness, first_block, end_block, bits }
    }

    #[inline(always)]
    pub fn is_rough(&self) -> bool {
        *self.roughness != 0
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        *self.first_block = *self.end_block;
    }

    #[inline]
    pub fn set(&mut self, marks: &Marks) {
        *self.start = marks.start;
        *self.bytes = marks.bytes;
        *self.roughness = marks.is_rough.into();
        *self.first_block = 0;
        *self.end_block = MARKS / 64;
        *self.bits = marks.bits;
    }

    /// Takes out the marks that end by `at`.
    #[inline]
    pub fn drop_before(&mut self, at: usize) {
        let first = at.saturating_sub(*self.start) / (*self.bytes).max(1);
        *self.first_block = (first / 64).max(*self.first_block);
        if (*self.first_block..*self.end_block).contains(&(first / 64)) {
            self.bits[first / 64] &= u64::MAX << (first % 64);
        }
    }

    /// Replaces the set with one bit for each of the 64 bytes from `start`.
    #[inline(always)]
    pub fn set_bytes(&mut self, start: usize, bits: u64) {
        *self.start = start;
        *self.bytes = 1;
        *self.first_block = 0;
        *self.end_block = 1;
        self.bits[0] = bits;
    }

    /// Takes out the first run of marks.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Range<usize>> {
        while *self.first_block < *self.end_block {
            let bits = &mut self.bits[*self.first_block];
            if *bits != 0 {
                let skipped = bits.trailing_zeros();
                let run = (*bits >> skipped).trailing_ones() as usize;
                *bits &= bits.wrapping_add(1 << skipped);
                let first = *self.start + (*self.first_block * 64 + skipped as usize) * *self.bytes;
                return Some(first..first + run * *self.bytes);
            }
            *self.first_block += 1;
        }
        None
    }
}
