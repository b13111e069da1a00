//! Myers's method in four vectors at once, which is enough to hide each one's latency.

use core::arch::x86_64::*;

use super::{Vectors, load_halves};
use crate::filter::lanes::Window;
use crate::filter::{CELL, Marks};

impl Vectors {
    pub fn mark_windows(self, window: &Window<'_>, chunk: &[u8], cells: usize, marks: &mut Marks) {
        let mark = match (self.has_avx512, window.is_narrow()) {
            (false, true) => mark_avx2::<2>,
            (false, false) => mark_avx2::<4>,
            (true, true) => mark_avx512::<2>,
            (true, false) => mark_avx512::<4>,
        };
        // SAFETY: `Vectors` is made only by detecting these features.
        unsafe { mark(window, chunk, cells, marks) }
    }
}

#[target_feature(enable = "avx2")]
fn mark_avx2<const WIDTH: usize>(
    window: &Window<'_>,
    chunk: &[u8],
    cells: usize,
    marks: &mut Marks,
) {
    // SAFETY: this function has AVX2.
    unsafe { mark::<WIDTH>(window, chunk, cells, marks) }
}

/// The same code, with twice the registers and three-input logic.
#[target_feature(enable = "avx2,avx512vl,avx512bw")]
fn mark_avx512<const WIDTH: usize>(
    window: &Window<'_>,
    chunk: &[u8],
    cells: usize,
    marks: &mut Marks,
) {
    // SAFETY: this function has AVX2.
    unsafe { mark::<WIDTH>(window, chunk, cells, marks) }
}

/// Picks the instruction for lanes of `WIDTH` bytes.
macro_rules! by_width {
    ($narrow:expr, $wide:expr $(, $operand:expr)*) => {
        if WIDTH == 2 { $narrow($($operand),*) } else { $wide($($operand),*) }
    };
}

/// A vector of columns. Keeping the cells that do *not* rise saves two instructions a step.
#[derive(Clone, Copy)]
struct Columns<const WIDTH: usize> {
    flat_or_falling: __m256i,
    falls: __m256i,
    score: __m256i,
    least: __m256i,
}

impl<const WIDTH: usize> Columns<WIDTH> {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn splat(value: u32) -> __m256i {
        if WIDTH == 2 { _mm256_set1_epi16(value as i16) } else { _mm256_set1_epi32(value as i32) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn step(&mut self, matching: __m256i) {
        let Self { flat_or_falling: level, falls, .. } = *self;
        let add = |one, other| by_width!(_mm256_add_epi16, _mm256_add_epi32, one, other);
        let subtract = |one, other| by_width!(_mm256_sub_epi16, _mm256_sub_epi32, one, other);
        let top_bit = |bits| by_width!(_mm256_srli_epi16::<15>, _mm256_srli_epi32::<31>, bits);
        let vertical = _mm256_or_si256(matching, falls);
        let borrowed = subtract(level, _mm256_andnot_si256(level, matching));
        let horizontal = _mm256_or_si256(_mm256_xor_si256(borrowed, level), matching);
        let grown = _mm256_or_si256(falls, _mm256_andnot_si256(horizontal, level));
        let shrunk = _mm256_andnot_si256(level, horizontal);
        self.score = add(self.score, subtract(top_bit(grown), top_bit(shrunk)));
        self.least = by_width!(_mm256_min_epi16, _mm256_min_epi32, self.least, self.score);
        let (grown, shrunk) = (add(grown, grown), add(shrunk, shrunk));
        self.flat_or_falling = _mm256_andnot_si256(shrunk, _mm256_or_si256(vertical, grown));
        self.falls = _mm256_and_si256(grown, vertical);
    }
}

/// Transposes the 16 by 16 bytes in each half of the vectors.
#[inline]
#[target_feature(enable = "avx2")]
fn transpose(mut rows: [__m256i; 16]) -> [__m256i; 16] {
    for _ in 0..4 {
        let before = rows;
        for row in 0..8 {
            rows[2 * row] = _mm256_unpacklo_epi8(before[row], before[row + 8]);
            rows[2 * row + 1] = _mm256_unpackhi_epi8(before[row], before[row + 8]);
        }
    }
    rows
}

/// For each of 16 steps, the key of each of 32 lanes that are `stride` bytes apart.
#[inline]
#[target_feature(enable = "avx2")]
fn keys(text: &[u8], stride: usize, keys: &mut [__m256i; 16]) {
    for (lane, row) in keys.iter_mut().enumerate() {
        let bytes = load_halves(&text[lane * stride..], &text[(lane + 16) * stride..]);
        *row = _mm256_and_si256(bytes, _mm256_set1_epi8(0x0F));
    }
    *keys = transpose(*keys);
}

/// # Safety
///
/// The processor must have AVX2.
#[inline(always)]
unsafe fn mark<const WIDTH: usize>(
    window: &Window<'_>,
    chunk: &[u8],
    cells: usize,
    marks: &mut Marks,
) {
    // SAFETY: the caller has AVX2, which is all that these calls need.
    unsafe {
        let (zero, length) = (_mm256_setzero_si256(), Columns::<WIDTH>::splat(window.length));
        let unused = Columns::<WIDTH>::splat(!(u32::MAX << (8 * WIDTH as u32 - window.length)));
        let too_many = Columns::<WIDTH>::splat(window.edits + 1);
        let mut planes = [zero; 4];
        for (plane, bytes) in planes.iter_mut().zip(window.matching.as_chunks::<16>().0) {
            *plane = load_halves(bytes, bytes);
        }
        let mut vectors = [Columns::<WIDTH> {
            flat_or_falling: unused,
            falls: zero,
            score: length,
            least: length,
        }; 4];
        let (stride, warm_up, mut steps) = (cells * CELL, window.warm_up() / CELL, [[zero; 16]; 2]);
        let mut ahead = chunk.as_ptr().wrapping_add(window.lanes() * stride);
        for cell in 0..warm_up + cells {
            for (group, steps) in steps.iter_mut().enumerate().take(4 / WIDTH) {
                keys(&chunk[32 * group * stride + cell * CELL..], stride, steps);
            }
            for (&first, &second) in steps[0].iter().zip(&steps[1]) {
                // The hardware cannot follow this many streams, so fetch the next chunk in order.
                _mm_prefetch::<_MM_HINT_T1>(ahead.cast());
                ahead = ahead.wrapping_add(window.lanes());
                let keys = if WIDTH == 2 { second } else { first };
                let (a, b) = (
                    _mm256_shuffle_epi8(planes[4 - WIDTH], first),
                    _mm256_shuffle_epi8(planes[5 - WIDTH], first),
                );
                let (c, d) =
                    (_mm256_shuffle_epi8(planes[2], keys), _mm256_shuffle_epi8(planes[3], keys));
                let [a, b, c, d] = [
                    _mm256_unpacklo_epi8(a, b),
                    _mm256_unpackhi_epi8(a, b),
                    _mm256_unpacklo_epi8(c, d),
                    _mm256_unpackhi_epi8(c, d),
                ];
                let matching = match WIDTH {
                    2 => [a, b, c, d],
                    _ => [
                        _mm256_unpacklo_epi16(a, c),
                        _mm256_unpackhi_epi16(a, c),
                        _mm256_unpacklo_epi16(b, d),
                        _mm256_unpackhi_epi16(b, d),
                    ],
                };
                for (columns, matching) in vectors.iter_mut().zip(matching) {
                    columns.step(matching);
                }
            }
            let mut near = [zero; 4];
            for (near, columns) in near.iter_mut().zip(&mut vectors) {
                let least = core::mem::replace(&mut columns.least, length);
                *near = by_width!(_mm256_cmpgt_epi16, _mm256_cmpgt_epi32, too_many, least);
            }
            // Packing undoes the unpacking above, and so puts the lanes back in order.
            let [a, b, c, d] = near;
            let [a, b, c, d] = if WIDTH == 2 {
                near
            } else {
                [_mm256_packs_epi32(a, b), _mm256_packs_epi32(c, d), zero, zero]
            };
            let (first, second) = (
                _mm256_movemask_epi8(_mm256_packs_epi16(a, b)),
                _mm256_movemask_epi8(_mm256_packs_epi16(c, d)),
            );
            let mut lanes = u64::from(first as u32) | u64::from(second as u32) << 32;
            while lanes != 0 && cell >= warm_up {
                marks.mark(lanes.trailing_zeros() as usize * cells + cell - warm_up);
                lanes &= lanes - 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    #[test]
    fn agrees_with_its_portable_twin() {
        for vectors in Vectors::each() {
            let (mut rng, mut marked) = (fastrand::Rng::with_seed(3), 0);
            for _ in 0..60 {
                let keys: Vec<u16> = (0..rng.usize(1..=32)).map(|_| 1 << rng.u8(..4)).collect();
                let (matching, length) = (Window::matching(&keys), keys.len() as u32);
                let (window, cells) =
                    (Window { length, edits: length / 3, matching: &matching }, rng.usize(1..5));
                let bytes = window.warm_up() + window.lanes() * cells * CELL;
                let chunk: Vec<u8> = (0..bytes).map(|_| rng.u8(..) & 0xF3).collect();
                let (mut vector, mut portable) = (Marks::cells_from(0), Marks::cells_from(0));
                vectors.mark_windows(&window, &chunk, cells, &mut vector);
                window.mark_portable(&chunk, cells, &mut portable);
                assert_eq!(vector, portable);
                marked += usize::from(portable.pop().is_some());
            }
            assert!((10..60).contains(&marked), "{marked}");
        }
    }
}
