//! Myers's method on many slices of the text at once, one to a vector lane.
//!
//! It looks for a window of the pattern that fits a lane, and tells bytes apart by their low
//! nibble, which one instruction can look up. Both can only lower a distance.

use super::{CELL, Marks};

/// Part of the pattern that every match holds, give or take `edits`.
#[derive(Clone, Copy, Debug)]
pub struct Window<'a> {
    /// At most [`Self::WIDE`], and more than `edits`.
    pub length: u32,
    pub edits: u32,
    /// From [`Self::matching`].
    pub matching: &'a [u8; 64],
}

impl Window<'_> {
    /// The bits in a lane. A window that fits a narrow one is found twice as fast.
    pub const NARROW: usize = 16;
    pub const WIDE: usize = 32;

    /// The positions that each nibble matches, given the nibbles that each position takes. The
    /// window ends at bit 31, and the bits below its start match everything. The masks are
    /// stored a byte of each at a time, lowest first.
    pub fn matching(nibbles: &[u16]) -> [u8; 64] {
        let unused = Self::WIDE - nibbles.len();
        core::array::from_fn(|at| {
            let (plane, nibble) = (at / 16, at % 16);
            let matches = |position: usize| {
                position < unused || nibbles[position - unused] >> nibble & 1 == 1
            };
            (0..8).fold(0, |byte, bit| byte | u8::from(matches(8 * plane + bit)) << bit)
        })
    }

    #[inline(always)]
    pub(super) fn is_narrow(&self) -> bool {
        self.length as usize <= Self::NARROW
    }

    #[inline(always)]
    pub(super) fn lanes(&self) -> usize {
        if self.is_narrow() { 64 } else { 32 }
    }

    /// Each lane starts this far before its slice, which is as much as the window can match.
    #[inline(always)]
    pub(super) fn warm_up(&self) -> usize {
        ((self.length + self.edits) as usize).next_multiple_of(CELL)
    }

    /// Without vectors, the method is no faster than the searcher.
    #[inline]
    pub(super) fn is_supported() -> bool {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        return super::x86::Vectors::detect().is_some();
        #[cfg(not(all(feature = "std", target_arch = "x86_64")))]
        false
    }

    /// Marks the cells in which the window ends, in a slice of `cells` cells for each lane.
    /// `chunk` starts with the first slice's warm-up.
    pub(super) fn mark(&self, chunk: &[u8], cells: usize, marks: &mut Marks) {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        if let Some(vectors) = super::x86::Vectors::detect() {
            return vectors.mark_windows(self, chunk, cells, marks);
        }
        self.mark_portable(chunk, cells, marks);
    }

    pub(super) fn mark_portable(&self, chunk: &[u8], cells: usize, marks: &mut Marks) {
        let (mut rises, mut falls, mut score) = (u32::MAX << (32 - self.length), 0u32, self.length);
        for (at, &byte) in chunk[..self.warm_up() + self.lanes() * cells * CELL].iter().enumerate()
        {
            let matching = u32::from_le_bytes(core::array::from_fn(|plane| {
                self.matching[16 * plane + usize::from(byte % 16)]
            }));
            let vertical = matching | falls;
            let horizontal = ((matching & rises).wrapping_add(rises) ^ rises) | matching;
            let (grown, shrunk) = (falls | !(horizontal | rises), rises & horizontal);
            score = score + (grown >> 31) - (shrunk >> 31);
            (rises, falls) = (shrunk << 1 | !(vertical | grown << 1), grown << 1 & vertical);
            if score <= self.edits && at >= self.warm_up() {
                marks.mark((at - self.warm_up()) / CELL);
            }
        }
    }
}
