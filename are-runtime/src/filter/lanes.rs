//! Myers's method on many slices of the text at once, one to a vector lane.
//!
//! It looks for a window of the pattern that fits a lane, and tells bytes apart by their low
//! three bits, which one instruction can look up. Both can only lower a distance.

use super::Marks;

/// The slices that are walked at once: enough vectors to hide each one's latency.
pub(super) const LANES: usize = 32;
/// Each lane starts this far before its slice, which is more than a window can match.
pub(super) const WARM_UP: usize = 64;

/// Part of the pattern that every match holds, give or take `edits`.
#[derive(Clone, Copy, Debug)]
pub struct Window<'a> {
    /// At most 32, and more than `edits`.
    pub length: u32,
    pub edits: u32,
    /// For each value of a byte's low three bits, the positions that it may match. The window
    /// ends at bit 31, and the bits below its start match everything.
    pub matching: &'a [u8; 32],
}

impl Window<'_> {
    /// Without vectors, the method is no faster than the searcher.
    #[inline]
    pub(super) fn is_supported() -> bool {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        return super::avx2::Avx2::detect().is_some();
        #[cfg(not(all(feature = "std", target_arch = "x86_64")))]
        false
    }

    /// Marks the cells in which the window ends, in [`LANES`] slices of `cells` cells each.
    /// `chunk` starts [`WARM_UP`] bytes before the first.
    pub(super) fn mark(&self, chunk: &[u8], cells: usize, marks: &mut Marks) {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        if let Some(avx2) = super::avx2::Avx2::detect() {
            return avx2.mark_windows(self, chunk, cells, marks);
        }
        self.mark_portable(chunk, cells, marks);
    }

    pub(super) fn mark_portable(&self, chunk: &[u8], cells: usize, marks: &mut Marks) {
        let (mut rises, mut falls, mut score) = (u32::MAX << (32 - self.length), 0u32, self.length);
        for (at, &byte) in chunk[..WARM_UP + LANES * cells * super::CELL].iter().enumerate() {
            let matching = crate::table::field(self.matching, usize::from(byte % 8));
            let vertical = matching | falls;
            let horizontal = ((matching & rises).wrapping_add(rises) ^ rises) | matching;
            let (grown, shrunk) = (falls | !(horizontal | rises), rises & horizontal);
            score = score + (grown >> 31) - (shrunk >> 31);
            (rises, falls) = (shrunk << 1 | !(vertical | grown << 1), grown << 1 & vertical);
            if score <= self.edits && at >= WARM_UP {
                marks.mark((at - WARM_UP) / super::CELL);
            }
        }
    }
}
