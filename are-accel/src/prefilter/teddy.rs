//! Looks for exact pieces of the pattern. `k` edits leave one of `k + 1` pieces whole, so every match
//! holds one: the pigeonhole filter.
//!
//! The search is Teddy, from Hyperscan. The pieces share eight buckets, a bit each. For each offset in a
//! piece, one table gives the buckets that refuse a byte's low nibble there, and another its high nibble.
//! One shuffle instruction looks up a whole vector of nibbles. A start that no table refuses is marked.

use crate::vector::ops::{Kernel, Vector};
use crate::vector::processor::Processor;

/// The longest piece.
pub const PIECE_BYTES: usize = 8;
/// The starts that are tested at once.
pub(super) const BLOCK: usize = 64;

/// The quick test of the vector loop. The other tables are read only where it passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuickTest {
    Ascii3,
    Ascii4,
    Ascii6,
    Ascii8,
    Low6,
    Low5High4,
}

impl QuickTest {
    pub const ALL: [Self; 6] =
        [Self::Ascii3, Self::Ascii4, Self::Ascii6, Self::Ascii8, Self::Low6, Self::Low5High4];

    pub const fn nibbles(self) -> TestedNibbles {
        let (low, high, passes_non_ascii) = match self {
            Self::Ascii3 => (3, 0, true),
            Self::Ascii4 => (4, 0, true),
            Self::Ascii6 => (6, 0, true),
            Self::Ascii8 => (8, 0, true),
            Self::Low6 => (6, 0, false),
            Self::Low5High4 => (5, 4, false),
        };
        TestedNibbles { low, high, passes_non_ascii }
    }
}

/// What a [`QuickTest`] looks at.
#[derive(Clone, Copy)]
pub struct TestedNibbles {
    /// How many of the first offsets are tested by their low nibble, and how many by their high one.
    pub low: usize,
    pub high: usize,
    /// Whether bytes past ASCII pass untested.
    pub passes_non_ascii: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Teddy<'a> {
    pub test: QuickTest,
    /// Every offset in a piece, the most telling first.
    pub offsets: &'a [u8; PIECE_BYTES],
    /// For each of those, 16 sets of buckets by low nibble and 16 by high nibble.
    pub nibbles: &'a [u8; 32 * PIECE_BYTES],
}

impl Teddy<'_> {
    /// The first block from `from` on in which a piece starts, and a bit for each start in it.
    /// Bytes past the end of the text read as zero.
    pub(super) fn find(&self, text: &[u8], from: usize) -> Option<(usize, u64)> {
        match Processor::detect() {
            Some(processor) => self.find_with(processor, text, from),
            None => self.find_portable(text, from),
        }
    }

    #[inline]
    fn find_with(&self, processor: Processor, text: &[u8], from: usize) -> Option<(usize, u64)> {
        let pieces = self;
        let rest = text.get(from..)?;
        let (skipped, starts) = match self.test {
            // A debug build would compile each of these loops, and run none of them faster.
            _ if cfg!(all(debug_assertions, not(test))) => {
                processor.run(TeddyKernel::<6, 0, false> { pieces, rest })
            }
            QuickTest::Ascii3 => processor.run(TeddyKernel::<3, 0, true> { pieces, rest }),
            QuickTest::Ascii4 => processor.run(TeddyKernel::<4, 0, true> { pieces, rest }),
            QuickTest::Ascii6 => processor.run(TeddyKernel::<6, 0, true> { pieces, rest }),
            QuickTest::Ascii8 => processor.run(TeddyKernel::<8, 0, true> { pieces, rest }),

            QuickTest::Low6 => processor.run(TeddyKernel::<6, 0, false> { pieces, rest }),
            QuickTest::Low5High4 => processor.run(TeddyKernel::<5, 4, false> { pieces, rest }),
        };
        (starts != 0).then_some((from + skipped, starts))
    }

    /// The buckets that fail at each start in a vector, going by the low nibbles of the first `LOW`
    /// offsets and the high nibbles of the first `HIGH`. `ASCII` saves masking the bytes, but then
    /// those past ASCII fail nothing.
    #[inline(always)]
    fn failures<V: Vector, const LOW: usize, const HIGH: usize, const ASCII: bool>(
        &self,
        zero: V,
        text: &[u8],
    ) -> V {
        let nibble = zero.splat_byte(0x0F);
        let tables = self.nibbles.as_chunks().0;
        let mut failed = zero;
        for number in 0..LOW {
            let offset = usize::from(self.offsets[number]) % PIECE_BYTES;
            let bytes = zero.load_padded(&text[offset.min(text.len())..]);
            failed = failed
                | zero.table(&tables[2 * number]).look_up(if ASCII {
                    bytes
                } else {
                    bytes & nibble
                });
            if number < HIGH {
                failed = failed
                    | zero.table(&tables[2 * number + 1]).look_up(bytes.shift_nibbles() & nibble);
            }
        }
        failed
    }

    /// Whether any start in a block passes [`failures`](Self::failures).
    #[inline(always)]
    fn any_passes<V: Vector, const LOW: usize, const HIGH: usize, const ASCII: bool>(
        &self,
        zero: V,
        block: &[u8],
    ) -> bool {
        let all = zero.splat_byte(u8::MAX);
        let mut failed = zero.splat_byte(u8::MAX);
        for vector in 0..BLOCK / V::BYTES {
            failed = failed
                & self.failures::<V, LOW, HIGH, ASCII>(
                    zero,
                    &block[(vector * V::BYTES).min(block.len())..],
                );
        }
        failed.equal_bytes(all) != V::all_bits()
    }

    /// A bit for each start in the first block of `text` that passes every test.
    #[inline(always)]
    fn starts_in<V: Vector>(&self, zero: V, text: &[u8]) -> u64 {
        let mut starts = 0;
        for vector in 0..BLOCK / V::BYTES {
            let bytes = &text[(vector * V::BYTES).min(text.len())..];
            let failed = self.failures::<V, PIECE_BYTES, PIECE_BYTES, false>(zero, bytes);
            starts |= (failed.equal_bytes(zero.splat_byte(u8::MAX)) ^ V::all_bits())
                << (vector * V::BYTES);
        }
        starts & u64::MAX.unbounded_shr(BLOCK.saturating_sub(text.len()) as u32)
    }

    /// Shift-and, with a byte of buckets for each offset.
    fn find_portable(&self, text: &[u8], from: usize) -> Option<(usize, u64)> {
        let mut tables = [0u64; 32];
        for (offset, sets) in self.offsets.iter().zip(self.nibbles.as_chunks::<32>().0) {
            for (table, &buckets) in tables.iter_mut().zip(sets) {
                *table |= u64::from(buckets) << (8 * (offset % 8));
            }
        }
        // A set bit is a bucket that has failed.
        let mut failed = u64::MAX;
        let mut passes = |byte: u8| {
            failed =
                failed << 8 | tables[usize::from(byte % 16)] | tables[16 + usize::from(byte / 16)];
            failed >> 56 != 0xFF
        };
        let lead = PIECE_BYTES - 1;
        let byte_at = |at: usize| text.get(at).copied().unwrap_or(0);
        (from..from + lead).for_each(|at| _ = passes(byte_at(at)));
        let first = (from..text.len()).find(|&start| passes(byte_at(start + lead)))?;
        let block = first - (first - from) % BLOCK;
        let later = (first + 1..text.len().min(block + BLOCK))
            .filter(|&start| passes(byte_at(start + lead)));
        Some((block, later.fold(1 << (first - block), |bits, start| bits | 1 << (start - block))))
    }
}

/// Gives the bytes before the first block in which a piece starts, and the starts in that block.
struct TeddyKernel<'a, const LOW: usize, const HIGH: usize, const ASCII: bool> {
    pieces: &'a Teddy<'a>,
    rest: &'a [u8],
}

impl<const LOW: usize, const HIGH: usize, const ASCII: bool> TeddyKernel<'_, LOW, HIGH, ASCII> {
    /// The starts in a block that has not had the quick test.
    #[inline(always)]
    fn last_starts<V: Vector>(pieces: &Teddy<'_>, zero: V, block: &[u8]) -> u64 {
        if pieces.any_passes::<V, LOW, HIGH, ASCII>(zero, block) {
            pieces.starts_in(zero, block)
        } else {
            0
        }
    }
}

impl<const LOW: usize, const HIGH: usize, const ASCII: bool> Kernel
    for TeddyKernel<'_, LOW, HIGH, ASCII>
{
    type Output = (usize, u64);

    #[inline(always)]
    fn run<V: Vector>(self, zero: V) -> (usize, u64) {
        let pieces = self.pieces;
        let mut rest = self.rest;
        while !rest.is_empty() {
            while let Some(block) = rest.first_chunk::<{ BLOCK + PIECE_BYTES }>()
                && !pieces.any_passes::<V, LOW, HIGH, ASCII>(zero, block)
            {
                rest = &rest[BLOCK..];
            }

            let starts = match rest.first_chunk::<{ BLOCK + PIECE_BYTES }>() {
                // Without `black_box`, the optimiser keeps the tables of this rare test in
                // registers too, and the loop above runs out of them.
                Some(block) => core::hint::black_box(pieces).starts_in(zero, block),
                None if V::BYTES == BLOCK => Self::last_starts(pieces, zero, rest),
                None => {
                    // The last bytes are copied once, so that no load has to be.
                    let mut padded = [0; BLOCK + PIECE_BYTES];
                    padded[..rest.len()].copy_from_slice(rest);
                    Self::last_starts(pieces, zero, &padded)
                        & u64::MAX.unbounded_shr(BLOCK.saturating_sub(rest.len()) as u32)
                }
            };
            if starts != 0 {
                return (self.rest.len() - rest.len(), starts);
            }
            rest = &rest[BLOCK.min(rest.len())..];
        }
        (0, 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    #[test]
    fn vectors_agree_with_the_portable_twin() {
        for processor in Processor::each() {
            let mut rng = fastrand::Rng::with_seed(2);
            let mut found = 0;
            for test in QuickTest::ALL.into_iter().cycle().take(1200) {
                let nibbles = core::array::from_fn(|_| rng.u8(..) & (rng.u8(..) | rng.u8(..)));
                let mut offsets = [0, 1, 2, 3, 4, 5, 6, 7];
                rng.shuffle(&mut offsets);
                let pieces = Teddy { test, offsets: &offsets, nibbles: &nibbles };
                let last = u8::MAX >> rng.u8(..2);
                let text: Vec<u8> = (0..rng.usize(1..400)).map(|_| rng.u8(..=last)).collect();
                let from = rng.usize(..text.len());
                let expected = pieces.find_portable(&text, from);
                assert_eq!(pieces.find_with(processor, &text, from), expected);
                found += usize::from(expected.is_some());
            }
            assert!((100..1100).contains(&found), "{found}");
        }
    }
}
