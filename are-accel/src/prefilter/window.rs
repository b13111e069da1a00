//! Looks for a stretch of the pattern by Myers's method, in every lane of a vector.

use are_runtime::parts::ones;

use super::lanes::{Chunk, LaneSearch};
use super::marks::CELL;
use crate::engine::myers::column::{Change, Column, Lanes};
use crate::vector::ops::{Kernel, Packed, Vector};
use crate::vector::processor::Processor;

/// Part of the pattern that a match holds, give or take `edits`.
#[derive(Clone, Copy, Debug)]
pub struct Window<'a> {
    /// At most [`Self::LONGEST`], and more than `edits`.
    pub length: u32,
    pub edits: u32,
    pub swaps: bool,
    /// From [`Self::block`], in order.
    pub blocks: &'a [[u8; 64]],
}

impl Window<'_> {
    /// The bits in a lane. A vector has twice as many narrow lanes as wide ones. The benchmark
    /// `thresholds` measures both sides.
    pub const NARROW: usize = 16;
    pub const WIDE: usize = 32;
    pub const LONGEST: usize = MOST_BLOCKS * Self::WIDE;

    /// The positions that each nibble matches, given the nibbles that each position takes. The
    /// last is bit 31, and the bits below the first match everything. The masks are stored a byte
    /// of each at a time, lowest first.
    pub fn block(nibbles: &[u16]) -> [u8; 64] {
        let mut masks = [u32::MAX.unbounded_shr(nibbles.len() as u32); 16];
        for (position, &taken) in (Self::WIDE - nibbles.len()..).zip(nibbles) {
            ones(taken.into()).for_each(|nibble| masks[nibble] |= 1 << position);
        }
        core::array::from_fn(|at| masks[at % 16].to_le_bytes()[at / 16])
    }

    /// Of the 64 positions from `first` on, those that a nibble matches.
    pub(super) fn positions(&self, nibble: usize, first: usize) -> u64 {
        let unused = Self::WIDE * self.blocks.len() - self.length as usize;
        let masks = self.blocks[first / Self::WIDE..].iter().take(3).map(|block| {
            u32::from_le_bytes(core::array::from_fn(|plane| block[16 * plane + nibble]))
        });
        (masks.rfold(0, |later, mask| later << Self::WIDE | u128::from(mask)) >> unused) as u64
    }

    /// Each lane starts this many cells before its slice, which is as much as the window can match.
    pub(super) fn warm_up(&self) -> usize {
        ((self.length + self.edits) as usize).div_ceil(CELL)
    }

    /// Marks the cells in which the window ends.
    pub(super) fn mark(self, processor: Processor, chunk: Chunk<'_>) {
        match (self.length as usize, self.swaps) {
            (..=Self::NARROW, false) => processor.run(WindowKernel::<2, 1, false>(self, chunk)),
            (..=Self::NARROW, true) => processor.run(WindowKernel::<2, 1, true>(self, chunk)),
            (..=Self::WIDE, false) => processor.run(WindowKernel::<4, 1, false>(self, chunk)),
            (..=Self::WIDE, true) => processor.run(WindowKernel::<4, 1, true>(self, chunk)),
            (_, false) => processor.run(WindowKernel::<4, MOST_BLOCKS, false>(self, chunk)),
            (_, true) => processor.run(WindowKernel::<4, MOST_BLOCKS, true>(self, chunk)),
        }
    }
}

const MOST_BLOCKS: usize = 8;

/// With lanes of `WIDTH` bytes, and room for `BLOCKS` blocks.
struct WindowKernel<'a, const WIDTH: usize, const BLOCKS: usize, const SWAPS: bool>(
    Window<'a>,
    Chunk<'a>,
);

/// It takes `WIDTH` vectors of lanes to serve the slices of one vector of bytes.
struct Columns<'a, V, const WIDTH: usize, const BLOCKS: usize, const SWAPS: bool> {
    zero: Packed<V, WIDTH>,
    blocks: &'a [[u8; 64]],
    columns: [[Column<Packed<V, WIDTH>>; WIDTH]; BLOCKS],
    /// The cost of the last cell less `edits + 1`, which is negative where the window ends.
    scores: [Packed<V, WIDTH>; WIDTH],
}

impl<const WIDTH: usize, const BLOCKS: usize, const SWAPS: bool> Kernel
    for WindowKernel<'_, WIDTH, BLOCKS, SWAPS>
{
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, zero: V) {
        let Self(window, chunk) = self;
        let zero = Packed::<V, WIDTH>(zero);
        let unused = (8 * WIDTH * window.blocks.len()) as u32 - window.length;
        let mut columns = [[Column::new(zero); WIDTH]; BLOCKS];
        columns[0] = [Column::new(zero.splat((1 << unused) - 1)); WIDTH];
        let scores = [zero.splat(window.length - window.edits - 1); WIDTH];
        chunk.mark(
            zero.0,
            &mut Columns::<V, WIDTH, BLOCKS, SWAPS> {
                zero,
                blocks: window.blocks,
                columns,
                scores,
            },
        );
    }
}

/// The positions of a block that each slice's nibble matches, spread over `WIDTH` vectors.
#[inline(always)]
fn matching<V: Vector, const WIDTH: usize>(block: &[u8; 64], keys: V) -> [V; 4] {
    let planes = block.as_chunks().0;
    let high = keys.table(&planes[2]).look_up(keys).zip_bytes(keys.table(&planes[3]).look_up(keys));
    if WIDTH == 2 {
        return [high[0], high[1], keys, keys];
    }
    let low = keys.table(&planes[0]).look_up(keys).zip_bytes(keys.table(&planes[1]).look_up(keys));
    let [first, second] = low[0].zip_pairs(high[0]);
    let [third, fourth] = low[1].zip_pairs(high[1]);
    [first, second, third, fourth]
}

impl<V: Vector, const WIDTH: usize, const BLOCKS: usize, const SWAPS: bool> LaneSearch<V>
    for Columns<'_, V, WIDTH, BLOCKS, SWAPS>
{
    #[inline(always)]
    fn read(&mut self, steps: &[V; CELL]) -> u64 {
        let blocks = if BLOCKS == 1 { &self.blocks[..1] } else { self.blocks };
        let mut signs = [self.zero; WIDTH];
        for &keys in steps {
            let mut above = [Change::of_top_row(self.zero); WIDTH];
            for (block, columns) in blocks.iter().zip(&mut self.columns) {
                let matching = matching::<V, WIDTH>(block, keys);
                for vector in 0..WIDTH {
                    above[vector] = columns[vector]
                        .step::<SWAPS>(Packed(matching[vector]), above[vector])
                        .carried();
                }
            }
            for vector in 0..WIDTH {
                self.scores[vector] =
                    self.scores[vector].plus(above[vector].grown.minus(above[vector].shrunk));
                signs[vector] = signs[vector] | self.scores[vector];
            }
        }
        let mut slices = 0;
        for (vector, signs) in signs.into_iter().enumerate() {
            for byte in ones(signs.negative()) {
                slices |= 1 << (byte / 16 * 16 + vector * (16 / WIDTH) + byte % 16 / WIDTH);
            }
        }
        slices
    }
}

#[cfg(test)]
mod tests {
    use super::super::lanes::twin;
    use super::*;
    use std::vec::Vec;

    #[test]
    fn vectors_agree_with_the_table_of_distances() {
        for processor in Processor::each() {
            let mut rng = fastrand::Rng::with_seed(3);
            let mut marked = 0;
            for length in [1, 2, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 100, 256].repeat(2) {
                let word: Vec<u8> = (0..length).map(|_| rng.u8(..4)).collect();
                let nibbles: Vec<u16> = word.iter().map(|key| 1 << key).collect();
                let blocks: Vec<[u8; 64]> =
                    nibbles.rchunks(Window::WIDE).rev().map(Window::block).collect();
                let window = Window {
                    length: length as u32,
                    edits: length as u32 / 3,
                    swaps: rng.bool(),
                    blocks: &blocks,
                };
                let ends_in = |text: &[u8]| {
                    let mut columns: Vec<Vec<u32>> = std::vec![(0..=length as u32).collect()];
                    for (at, seen) in text.iter().map(|byte| byte % 16).enumerate() {
                        let mut column = std::vec![0];
                        for row in 0..length {
                            let substituted = columns[at][row] + u32::from(seen != word[row]);
                            let mut cell =
                                substituted.min(columns[at][row + 1] + 1).min(column[row] + 1);
                            if window.swaps
                                && at > 0
                                && row > 0
                                && [text[at - 1] % 16, seen] == [word[row], word[row - 1]]
                            {
                                cell = cell.min(columns[at - 1][row - 1] + 1);
                            }
                            column.push(cell);
                        }
                        columns.push(column);
                    }
                    columns[1..].iter().map(|column| column[length] <= window.edits).collect()
                };
                let mark = |chunk: Chunk<'_>| window.mark(processor, chunk);
                marked += usize::from(twin::check(
                    &mut rng,
                    processor,
                    window.warm_up().min(3),
                    &word,
                    ends_in,
                    mark,
                ));
            }
            assert!(marked > 15, "{marked}");
        }
    }
}
