//! The filters in AVX2. Each has a portable twin, and the tests hold them against each other.
//!
//! There are two kinds of `unsafe` here: entering AVX2 code, and loading a vector from an array.

use core::arch::x86_64::*;

use super::lanes::{LANES, WARM_UP, Window};
use super::pieces::{BLOCK, PIECE_BYTES, PieceKernel, Pieces};
use super::{CELL, Marks};

/// Proof that the processor has AVX2.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    #[inline]
    pub fn detect() -> Option<Self> {
        std::is_x86_feature_detected!("avx2").then_some(Self(()))
    }

    #[inline]
    pub fn find_pieces(
        self,
        pieces: &Pieces<'_>,
        text: &[u8],
        from: usize,
    ) -> Option<(usize, u64)> {
        let find = match pieces.kernel {
            PieceKernel::Low4 => find_pieces::<4, 0>,
            PieceKernel::Low6 => find_pieces::<6, 0>,
            PieceKernel::Low8 => find_pieces::<8, 0>,
            PieceKernel::Low4High4 => find_pieces::<4, 4>,
            PieceKernel::Low6High4 => find_pieces::<6, 4>,
        };
        // SAFETY: `self` exists only where AVX2 was detected.
        unsafe { find(pieces.nibbles, text, from) }
    }

    pub fn mark_windows(self, window: &Window<'_>, chunk: &[u8], cells: usize, marks: &mut Marks) {
        // SAFETY: `self` exists only where AVX2 was detected.
        unsafe { mark_windows(window, chunk, cells, marks) }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(bytes: &[u8]) -> __m256i {
    // SAFETY: the slice has the 32 bytes that are read, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
}

/// Sixteen bytes, in both halves of a vector.
#[inline]
#[target_feature(enable = "avx2")]
fn load_twice(bytes: &[u8]) -> __m256i {
    // SAFETY: the slice has the 16 bytes that are read, and the load needs no alignment.
    _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(bytes[..16].as_ptr().cast()) })
}

/// A block of starts, with the bytes that a piece at the last one would cover.
type Block = [u8; BLOCK + PIECE_BYTES];

/// The buckets that pass the low nibbles at `low` and the high nibbles at `high`.
#[inline]
#[target_feature(enable = "avx2")]
fn test_nibbles(
    nibbles: &[u8; 32 * PIECE_BYTES],
    block: &Block,
    mut buckets: [__m256i; 2],
    low: core::ops::Range<usize>,
    high: core::ops::Range<usize>,
) -> [__m256i; 2] {
    let nibble = _mm256_set1_epi8(0x0F);
    for offset in 0..PIECE_BYTES {
        for (half, buckets) in buckets.iter_mut().enumerate() {
            let bytes = load(&block[32 * half + offset..]);
            let mut test = |table: usize, bytes| {
                let table = load_twice(&nibbles[32 * offset + table..]);
                let allowed = _mm256_shuffle_epi8(table, _mm256_and_si256(bytes, nibble));
                *buckets = _mm256_and_si256(*buckets, allowed);
            };
            if low.contains(&offset) {
                test(0, bytes);
            }
            if high.contains(&offset) {
                test(16, _mm256_srli_epi16::<4>(bytes));
            }
        }
    }
    buckets
}

#[target_feature(enable = "avx2")]
fn find_pieces<const LOW: usize, const HIGH: usize>(
    nibbles: &[u8; 32 * PIECE_BYTES],
    text: &[u8],
    mut at: usize,
) -> Option<(usize, u64)> {
    let mut padded: Block;
    while at < text.len() {
        let rest = &text[at..];
        let (block, inside) = match rest.first_chunk() {
            Some(block) => (block, u64::MAX),
            None => {
                padded = [0; BLOCK + PIECE_BYTES];
                padded[..rest.len()].copy_from_slice(rest);
                (&padded, u64::MAX >> BLOCK.saturating_sub(rest.len()))
            }
        };
        let buckets = test_nibbles(nibbles, block, [_mm256_set1_epi8(-1); 2], 0..LOW, 0..HIGH);
        let either = _mm256_or_si256(buckets[0], buckets[1]);
        if _mm256_testz_si256(either, either) == 0 {
            let [first, second] =
                test_nibbles(nibbles, block, buckets, LOW..PIECE_BYTES, HIGH..PIECE_BYTES);
            let failed = |buckets| {
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(buckets, _mm256_setzero_si256())) as u32
            };
            let starts = !(u64::from(failed(first)) | u64::from(failed(second)) << 32) & inside;
            if starts != 0 {
                return Some((at, starts));
            }
        }
        at += BLOCK;
    }
    None
}

/// Turns eight rows of eight 32-bit words into eight columns.
#[inline]
#[target_feature(enable = "avx2")]
fn transpose(rows: [__m256i; 8]) -> [__m256i; 8] {
    let mut quads = rows;
    for half in [0, 4] {
        let [a, b, c, d] = [rows[half], rows[half + 1], rows[half + 2], rows[half + 3]];
        let (low_ab, high_ab) = (_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
        let (low_cd, high_cd) = (_mm256_unpacklo_epi32(c, d), _mm256_unpackhi_epi32(c, d));
        quads[half] = _mm256_unpacklo_epi64(low_ab, low_cd);
        quads[half + 1] = _mm256_unpackhi_epi64(low_ab, low_cd);
        quads[half + 2] = _mm256_unpacklo_epi64(high_ab, high_cd);
        quads[half + 3] = _mm256_unpackhi_epi64(high_ab, high_cd);
    }
    let mut columns = quads;
    for column in 0..4 {
        columns[column] = _mm256_permute2x128_si256::<0x20>(quads[column], quads[column + 4]);
        columns[column + 4] = _mm256_permute2x128_si256::<0x31>(quads[column], quads[column + 4]);
    }
    columns
}

/// Eight columns of Myers's method.
#[derive(Clone, Copy)]
struct Columns {
    rises: __m256i,
    falls: __m256i,
    score: __m256i,
    least: __m256i,
}

impl Columns {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn step(&mut self, matching: __m256i) {
        let Self { rises, falls, .. } = *self;
        let not = |bits| _mm256_xor_si256(bits, _mm256_set1_epi8(-1));
        let vertical = _mm256_or_si256(matching, falls);
        let carried = _mm256_add_epi32(_mm256_and_si256(matching, rises), rises);
        let horizontal = _mm256_or_si256(_mm256_xor_si256(carried, rises), matching);
        let grown = _mm256_or_si256(falls, not(_mm256_or_si256(horizontal, rises)));
        let shrunk = _mm256_and_si256(rises, horizontal);
        let change =
            _mm256_sub_epi32(_mm256_srli_epi32::<31>(grown), _mm256_srli_epi32::<31>(shrunk));
        self.score = _mm256_add_epi32(self.score, change);
        self.least = _mm256_min_epi32(self.least, self.score);
        let (grown, shrunk) = (_mm256_add_epi32(grown, grown), _mm256_add_epi32(shrunk, shrunk));
        self.rises = _mm256_or_si256(shrunk, not(_mm256_or_si256(vertical, grown)));
        self.falls = _mm256_and_si256(grown, vertical);
    }
}

#[target_feature(enable = "avx2")]
fn mark_windows(window: &Window<'_>, chunk: &[u8], cells: usize, marks: &mut Marks) {
    const VECTORS: usize = LANES / 8;
    let (chunk, matching) = (chunk.as_chunks::<CELL>().0, load(window.matching));
    let (zero, length) = (_mm256_setzero_si256(), _mm256_set1_epi32(window.length as i32));
    let rises = _mm256_set1_epi32(-1 << (32 - window.length));
    let too_many = _mm256_set1_epi32(window.edits as i32 + 1);
    let mut vectors = [Columns { rises, falls: zero, score: length, least: length }; VECTORS];
    for cell in 0..WARM_UP / CELL + cells {
        let mut words = [[zero; 8]; VECTORS];
        for (vector, words) in words.iter_mut().enumerate() {
            for (lane, row) in words.iter_mut().enumerate() {
                *row = load(&chunk[(8 * vector + lane) * cells + cell]);
            }
            *words = transpose(*words);
        }
        for word in 0..8 {
            for _ in 0..4 {
                for (columns, words) in vectors.iter_mut().zip(&mut words) {
                    columns.step(_mm256_permutevar8x32_epi32(matching, words[word]));
                    words[word] = _mm256_srli_epi32::<8>(words[word]);
                }
            }
        }
        for (vector, columns) in vectors.iter_mut().enumerate() {
            let near = _mm256_cmpgt_epi32(too_many, core::mem::replace(&mut columns.least, length));
            let mut lanes = _mm256_movemask_ps(_mm256_castsi256_ps(near));
            while lanes != 0 && cell >= WARM_UP / CELL {
                let lane = 8 * vector + lanes.trailing_zeros() as usize;
                marks.mark(lane * cells + cell - WARM_UP / CELL);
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
    fn pieces_agree_with_their_portable_twin() {
        let Some(avx2) = Avx2::detect() else { return };
        let (mut rng, mut found) = (fastrand::Rng::with_seed(2), 0);
        for round in 0..2000 {
            let nibbles = core::array::from_fn(|_| rng.u8(..) | rng.u8(..) & rng.u8(..));
            let pieces = Pieces { kernel: PieceKernel::ALL[round % 5], nibbles: &nibbles };
            let text: Vec<u8> = (0..rng.usize(1..400)).map(|_| rng.u8(..)).collect();
            let from = rng.usize(..text.len());
            let expected = pieces.find_portable(&text, from);
            assert_eq!(avx2.find_pieces(&pieces, &text, from), expected);
            found += usize::from(expected.is_some());
        }
        assert!((200..1800).contains(&found), "{found}");
    }

    #[test]
    fn windows_agree_with_their_portable_twin() {
        let Some(avx2) = Avx2::detect() else { return };
        let (mut rng, mut marked) = (fastrand::Rng::with_seed(3), 0);
        for _ in 0..100 {
            let length = rng.u32(1..=32);
            let mut masks = [!(u32::MAX << (32 - length)); 8];
            (32 - length..32).for_each(|position| masks[rng.usize(..4)] |= 1 << position);
            let matching = crate::table::record(&masks);
            let window = Window { length, edits: length / 3, matching: &matching };
            let cells = rng.usize(1..5);
            let chunk: Vec<u8> =
                (0..WARM_UP + LANES * cells * CELL).map(|_| rng.u8(..) & !4).collect();
            let (mut vector, mut portable) = (Marks::cells_from(0), Marks::cells_from(0));
            avx2.mark_windows(&window, &chunk, cells, &mut vector);
            window.mark_portable(&chunk, cells, &mut portable);
            assert_eq!(vector, portable);
            marked += usize::from(portable.pop().is_some());
        }
        assert!((10..100).contains(&marked), "{marked}");
    }
}
