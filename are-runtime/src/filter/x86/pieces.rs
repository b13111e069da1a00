//! Tests 64 starts at a time, with one byte shuffle for each nibble table.
//!
//! A quick test of the most telling offsets skips most blocks, and the full test decides the rest.

use core::arch::x86_64::*;

use super::{Vectors, load, load_halves};
use crate::filter::pieces::{BLOCK, PIECE_BYTES, PieceKernel, Pieces};

/// A block of starts, with the bytes that a piece at the last one would cover.
type Block = [u8; BLOCK + PIECE_BYTES];

impl Vectors {
    #[inline]
    pub fn find_pieces(
        self,
        pieces: &Pieces<'_>,
        text: &[u8],
        from: usize,
    ) -> Option<(usize, u64)> {
        let mut rest = text.get(from..)?;
        loop {
            rest = match pieces.kernel {
                PieceKernel::Ascii3 => self.skip::<3, 0, true>(pieces, rest),
                PieceKernel::Ascii4 => self.skip::<4, 0, true>(pieces, rest),
                PieceKernel::Ascii6 => self.skip::<6, 0, true>(pieces, rest),
                PieceKernel::Ascii8 => self.skip::<8, 0, true>(pieces, rest),
                PieceKernel::Low6 => self.skip::<6, 0, false>(pieces, rest),
                PieceKernel::Low3High3 => self.skip::<3, 3, false>(pieces, rest),
                PieceKernel::Low5High4 => self.skip::<5, 4, false>(pieces, rest),
            };
            if rest.is_empty() {
                return None;
            }
            let (at, starts) = (text.len() - rest.len(), self.starts_in(pieces, rest));
            if starts != 0 {
                return Some((at, starts));
            }
            rest = rest.get(BLOCK..)?;
        }
    }

    #[inline]
    fn skip<'t, const LOW: usize, const HIGH: usize, const ASCII: bool>(
        self,
        pieces: &Pieces<'_>,
        text: &'t [u8],
    ) -> &'t [u8] {
        let skip = if self.has_avx512 {
            skip_avx512::<LOW, HIGH, ASCII>
        } else {
            skip_avx2::<LOW, HIGH, ASCII>
        };
        // SAFETY: `Vectors` is made only by detecting these features.
        unsafe { skip(pieces, text) }
    }

    /// A bit for each of the first 64 starts in `text` that passes the full test.
    #[inline]
    fn starts_in(self, pieces: &Pieces<'_>, text: &[u8]) -> u64 {
        let passing = if self.has_avx512 {
            passing_avx512::<PIECE_BYTES, PIECE_BYTES, false>
        } else {
            passing_avx2
        };
        // SAFETY: `Vectors` is made only by detecting these features.
        (unsafe { passing(pieces, text) }) & first_bits(text.len())
    }
}

#[inline(always)]
fn first_bits(count: usize) -> u64 {
    u64::MAX.unbounded_shr(BLOCK.saturating_sub(count) as u32)
}

/// The offset and the two tables of one of the tests, with each table in both halves.
#[inline]
#[target_feature(enable = "avx2")]
fn test(pieces: &Pieces<'_>, number: usize) -> (usize, __m256i, __m256i) {
    let (low, high) = (&pieces.nibbles[32 * number..], &pieces.nibbles[32 * number + 16..]);
    (
        usize::from(pieces.offsets[number]) % PIECE_BYTES,
        load_halves(low, low),
        load_halves(high, high),
    )
}

/// The buckets that fail at each of 32 starts, going by the low nibbles of the first `LOW` tests
/// and the high nibbles of the first `HIGH`. `ASCII` saves masking the bytes, but then those past
/// ASCII fail nothing.
#[inline]
#[target_feature(enable = "avx2")]
fn failures<const LOW: usize, const HIGH: usize, const ASCII: bool>(
    pieces: &Pieces<'_>,
    bytes: &[u8],
) -> __m256i {
    let (nibble, mut failed) = (_mm256_set1_epi8(0x0F), _mm256_setzero_si256());
    for number in 0..LOW {
        let (offset, low, high) = test(pieces, number);
        let bytes = load(&bytes[offset..]);
        let keys = if ASCII { bytes } else { _mm256_and_si256(bytes, nibble) };
        failed = _mm256_or_si256(failed, _mm256_shuffle_epi8(low, keys));
        if number < HIGH {
            let keys = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), nibble);
            failed = _mm256_or_si256(failed, _mm256_shuffle_epi8(high, keys));
        }
    }
    failed
}

#[target_feature(enable = "avx2")]
fn passing_avx2(pieces: &Pieces<'_>, text: &[u8]) -> u64 {
    let mut padded: Block = [0; _];
    let block = text.first_chunk().unwrap_or_else(|| {
        padded[..text.len()].copy_from_slice(text);
        &padded
    });
    let mut starts = 0;
    for half in [0, 32] {
        let failed =
            failures::<PIECE_BYTES, PIECE_BYTES, false>(pieces, &block[half..][..32 + PIECE_BYTES]);
        starts |= u64::from(
            !_mm256_movemask_epi8(_mm256_cmpeq_epi8(failed, _mm256_set1_epi8(-1))) as u32
        ) << half;
    }
    starts
}

/// The text from the first block that passes the quick test, or is not whole.
#[target_feature(enable = "avx2")]
fn skip_avx2<'t, const LOW: usize, const HIGH: usize, const ASCII: bool>(
    pieces: &Pieces<'_>,
    mut text: &'t [u8],
) -> &'t [u8] {
    while let Some::<&Block>(block) = text.first_chunk() {
        let (first, second) = (
            failures::<LOW, HIGH, ASCII>(pieces, block),
            failures::<LOW, HIGH, ASCII>(pieces, &block[32..]),
        );
        if _mm256_testc_si256(_mm256_and_si256(first, second), _mm256_set1_epi8(-1)) == 0 {
            break;
        }
        text = &text[BLOCK..];
    }
    text
}

/// A bit for each start that passes [`failures`], with a whole block in one vector, as shuffles
/// are what bound the speed.
#[inline]
#[target_feature(enable = "avx2,avx512vl,avx512bw")]
fn passing_avx512<const LOW: usize, const HIGH: usize, const ASCII: bool>(
    pieces: &Pieces<'_>,
    text: &[u8],
) -> u64 {
    let (nibble, mut failed) = (_mm512_set1_epi8(0x0F), _mm512_setzero_si512());
    for number in 0..LOW {
        let (offset, low, high) = test(pieces, number);
        let bytes = &text[offset.min(text.len())..];
        // SAFETY: the mask keeps the load within the slice, and it needs no alignment.
        let bytes =
            unsafe { _mm512_maskz_loadu_epi8(first_bits(bytes.len()), bytes.as_ptr().cast()) };
        let keys = if ASCII { bytes } else { _mm512_and_si512(bytes, nibble) };
        failed = _mm512_or_si512(failed, _mm512_shuffle_epi8(_mm512_broadcast_i64x4(low), keys));
        if number < HIGH {
            let keys = _mm512_and_si512(_mm512_srli_epi16::<4>(bytes), nibble);
            failed =
                _mm512_or_si512(failed, _mm512_shuffle_epi8(_mm512_broadcast_i64x4(high), keys));
        }
    }
    _mm512_cmpneq_epi8_mask(failed, _mm512_set1_epi8(-1))
}

#[target_feature(enable = "avx2,avx512vl,avx512bw")]
fn skip_avx512<'t, const LOW: usize, const HIGH: usize, const ASCII: bool>(
    pieces: &Pieces<'_>,
    mut text: &'t [u8],
) -> &'t [u8] {
    while let Some::<&Block>(block) = text.first_chunk()
        && passing_avx512::<LOW, HIGH, ASCII>(pieces, block) == 0
    {
        text = &text[BLOCK..];
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    #[test]
    fn agrees_with_its_portable_twin() {
        for vectors in Vectors::each() {
            let (mut rng, mut found) = (fastrand::Rng::with_seed(2), 0);
            for kernel in PieceKernel::ALL.into_iter().cycle().take(1200) {
                let nibbles = core::array::from_fn(|_| rng.u8(..) & (rng.u8(..) | rng.u8(..)));
                let mut offsets = [0, 1, 2, 3, 4, 5, 6, 7];
                rng.shuffle(&mut offsets);
                let (pieces, last) = (
                    Pieces { kernel, offsets: &offsets, nibbles: &nibbles },
                    u8::MAX >> rng.u8(..2),
                );
                let text: Vec<u8> = (0..rng.usize(1..400)).map(|_| rng.u8(..=last)).collect();
                let from = rng.usize(..text.len());
                let expected = pieces.find_portable(&text, from);
                assert_eq!(vectors.find_pieces(&pieces, &text, from), expected);
                found += usize::from(expected.is_some());
            }
            assert!((100..1100).contains(&found), "{found}");
        }
    }
}
