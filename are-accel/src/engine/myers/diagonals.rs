//! The distance of a long word with few edits, by Ukkonen's furthest-reaching diagonals.
//!
//! For each number of edits, it keeps how far down each diagonal of the table of distances those
//! reach, and slides on from there eight bytes at a time. So the time is mostly the square of the
//! distance, however long the word.

use are_runtime::parts::{Format, Reader, Writer};

use super::banded::MOST_EDITS;

/// A word that can be compared with the input eight bytes at a time. For that, each of its symbols
/// must be a mask and a value: `a` in either case is any byte that equals `A` outside bit 5.
#[derive(Clone, Copy, Debug)]
pub struct Diagonals<'a> {
    /// Whether a byte past ASCII is a symbol.
    pub is_bytes: bool,
    /// For each symbol, the masks of the eight symbols from it on, and then their values. Past the
    /// end of the word they match no byte. It is empty if the word cannot be compared in this way.
    pub windows: &'a [[u8; 16]],
}

impl Format for Diagonals<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        if !self.windows.is_empty() {
            Writer(out).flag(self.is_bytes).records(self.windows);
        }
    }
}

impl<'a> Diagonals<'a> {
    /// Myers's method reads a shorter word sooner. The benchmark `thresholds` measures both sides.
    pub const SHORTEST: usize = 32;

    /// On a microcontroller it gives nothing, as it would only cost flash.
    #[inline]
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(if cfg!(target_pointer_width = "64") { table } else { &[] });
        Self { is_bytes: table.flag(), windows: table.records() }
    }

    /// The distance of `input`, unless Myers's method should find it.
    #[inline(always)]
    pub(crate) fn distance(&self, bound: u32, swaps: bool, input: &[u8]) -> Option<Option<u32>> {
        let is_quicker = u64::from(bound).pow(2)
            < self.windows.len() as u64 * if bound > MOST_EDITS { 12 } else { 1 };
        if !(is_quicker && (self.is_bytes || input.is_ascii())) {
            return None;
        }
        match (bound, swaps) {
            (..=30, false) => Some(self.furthest::<64, false>(bound as isize, input)),
            (..=30, true) => Some(self.furthest::<64, true>(bound as isize, input)),
            (..=126, false) => Some(self.furthest::<256, false>(bound as isize, input)),
            (..=126, true) => Some(self.furthest::<256, true>(bound as isize, input)),
            _ => None,
        }
    }

    /// The window for the symbols that `bits` start with, each as its mask and value.
    #[inline]
    pub fn window(bits: &[(u8, u8)]) -> [u8; 16] {
        core::array::from_fn(|at| {
            let (mask, value) = bits.get(at % 8).copied().unwrap_or((0, 1));
            if at < 8 { mask } else { value }
        })
    }

    #[inline(always)]
    fn wants(&self, row: isize, input: &[u8], at: isize) -> bool {
        self.windows
            .get(row as usize)
            .zip(input.get(at as usize))
            .is_some_and(|(window, seen)| seen & window[0] == window[8])
    }

    /// The first row from `row` on that differs from the input on this diagonal.
    #[inline(always)]
    fn slide(&self, mut row: isize, input: &[u8], diagonal: isize) -> isize {
        let eights = input.len().saturating_sub(7);
        while let Some(window) =
            self.windows.get(row as usize).filter(|_| ((row + diagonal) as usize) < eights)
        {
            let seen = input[(row + diagonal) as usize..]
                .first_chunk()
                .map_or(0, |&seen| u64::from_le_bytes(seen));
            let window = u128::from_le_bytes(*window);
            match seen & window as u64 ^ (window >> 64) as u64 {
                0 => row += 8,
                differences => return row + (differences.trailing_zeros() / 8) as isize,
            }
        }
        while self.wants(row, input, row + diagonal) {
            row += 1;
        }
        row
    }

    /// Diagonal `d` has the cells where the input is `d` symbols ahead of the word.
    fn furthest<const WIDTH: usize, const SWAPS: bool>(
        &self,
        bound: isize,
        input: &[u8],
    ) -> Option<u32> {
        let length = self.windows.len() as isize;
        let input_length = input.len() as isize;
        let last = input_length - length;
        let slot = |diagonal: isize| diagonal as usize % WIDTH;
        let mut rows = [isize::MIN / 2; WIDTH];
        rows[0] = -1;
        for edits in (0..=bound).take_while(|_| last.abs() <= bound) {
            // Only diagonals from which the edits that are left can reach the last one.
            let lowest = (-edits).max(last - (bound - edits)).max(-length);
            let highest = edits.min(last + (bound - edits)).min(input_length);
            let mut before = rows[slot(lowest - 1)];
            for diagonal in lowest..highest + 1 {
                let own = rows[slot(diagonal)];
                let is_swap = SWAPS
                    && self.wants(own, input, own + diagonal + 1)
                    && self.wants(own + 1, input, own + diagonal);
                let row =
                    (own + 1 + isize::from(is_swap)).max(before).max(rows[slot(diagonal + 1)] + 1);
                rows[slot(diagonal)] =
                    self.slide(row.min(length).min(input_length - diagonal), input, diagonal);
                before = own;
            }
            if rows[slot(last)] == length {
                return Some(edits as u32);
            }
        }
        None
    }
}
