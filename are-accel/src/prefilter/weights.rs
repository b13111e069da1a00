//! Looks for a stretch of the pattern under any costs, with a byte for each cell of the table of
//! distances in every lane of a vector.

use are_runtime::parts::{ByteSet, Question, RuntimeParams, bound_of};

use super::lanes::{Chunk, LaneSearch};
use super::marks::CELL;
use crate::vector::ops::{Kernel, Vector};
use crate::vector::processor::Processor;

/// For each low nibble, the least cost of seeing a byte that has it; and the cost of seeing nothing.
pub type WeightRow = [u8; 17];

/// Part of an operator's operand, which a match holds at no more than the operator's bound.
#[derive(Clone, Copy, Debug)]
pub struct Weights<'a> {
    pub bound: u32,
    /// One for an extra symbol, and then one for each position. Empty for a `dyn` function.
    pub rows: &'a [WeightRow],
    /// For a `dyn` function, the questions that give those rows, and what they ask about.
    pub questions: &'a [[u8; 12]],
    pub wanted: &'a [[u8; 4]],
    /// The alphabet's symbols of one byte. Any other is in no match, and is not asked about.
    pub alphabet: ByteSet,
}

impl Weights<'_> {
    /// The most positions. Each has a vector on the stack.
    pub const LONGEST: usize = 48;

    /// The row for the costs that `cost` gives, each divided by `scale`.
    pub fn row(
        alphabet: &ByteSet,
        scale: u32,
        cost: impl Fn(Option<u32>) -> Option<u32>,
    ) -> WeightRow {
        let scaled =
            |seen| cost(seen).map_or(u8::MAX, |cost| (cost / scale).min(u8::MAX.into()) as u8);
        let mut row = [u8::MAX; 17];
        for byte in (0..=u8::MAX).filter(|&byte| alphabet.contains(byte)) {
            let least = &mut row[usize::from(byte % 16)];
            *least = scaled(Some(byte.into())).min(*least);
        }
        row[16] = scaled(None);
        row
    }

    /// What costs are divided by, so that a bound fits a byte and leaves room for "too dear".
    pub fn scale(bound: u32) -> u32 {
        bound / u32::from(u8::MAX) + 1
    }

    /// A lane starts with every cell at 0, which is never too high, and soon forgets that.
    pub(super) fn warm_up(&self) -> usize {
        (2 * (self.rows.len() + self.questions.len())).div_ceil(CELL)
    }

    /// Marks the cells in which the stretch ends.
    pub(super) fn mark(&self, processor: Processor, params: &dyn RuntimeParams, chunk: Chunk<'_>) {
        let bound = bound_of(params, self.bound);
        let scale = Self::scale(bound);
        let mut asked = [[0; 17]; Self::LONGEST + 1];
        for (row, question) in asked.iter_mut().zip(self.questions) {
            *row = Self::row(&self.alphabet, scale, |seen| {
                Question::decode(question).ask(params, self.wanted, seen)
            });
        }
        let rows =
            if self.questions.is_empty() { self.rows } else { &asked[..self.questions.len()] };
        processor.run(WeightKernel { rows, bound: (bound / scale) as u8, chunk });
    }
}

struct WeightKernel<'a> {
    rows: &'a [WeightRow],
    bound: u8,
    chunk: Chunk<'a>,
}

struct CostColumns<'a, V> {
    zero: V,
    rows: &'a [WeightRow],
    bound: u8,
    /// The last column, without its first cell, which is always 0.
    cells: [V; Weights::LONGEST],
}

impl Kernel for WeightKernel<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, zero: V) {
        self.chunk.mark(
            zero,
            &mut CostColumns {
                zero,
                rows: self.rows,
                bound: self.bound,
                cells: [zero; Weights::LONGEST],
            },
        );
    }
}

impl<V: Vector> LaneSearch<V> for CostColumns<'_, V> {
    #[inline(always)]
    fn read(&mut self, steps: &[V; CELL]) -> u64 {
        let zero = self.zero;
        let mut extras = *steps;
        for extra in &mut extras {
            *extra = zero.table(&self.rows[0].as_chunks().0[0]).look_up(*extra);
        }
        // A row at a time, so that its costs stay in registers.
        let mut above = [zero; CELL];
        let mut corner = zero;
        for (row, cell) in self.rows[1..].iter().zip(&mut self.cells) {
            let costs = zero.table(&row.as_chunks().0[0]);
            let missing = zero.splat_byte(row[16]);
            let mut diagonal = core::mem::replace(&mut corner, *cell);
            for step in 0..CELL {
                let substituted = diagonal.saturating_add_bytes(costs.look_up(steps[step]));
                let from_above = substituted.min_bytes(above[step].saturating_add_bytes(missing));
                *cell = from_above.min_bytes(cell.saturating_add_bytes(extras[step]));
                diagonal = core::mem::replace(&mut above[step], *cell);
            }
        }
        let mut least = above[0];
        for last in above {
            least = least.min_bytes(last);
        }
        least.min_bytes(zero.splat_byte(self.bound)).equal_bytes(least)
    }
}

#[cfg(test)]
mod tests {
    use super::super::lanes::twin;
    use super::*;
    use are_runtime::parts::NoParams;
    use std::vec::Vec;

    #[test]
    fn vectors_agree_with_the_table_of_distances() {
        for processor in Processor::each() {
            let mut rng = fastrand::Rng::with_seed(4);
            let mut marked = 0;
            for length in [1, 5, 16, 17, 30, Weights::LONGEST].repeat(3) {
                let rows: Vec<WeightRow> = (0..=length)
                    .map(|_| [(); 17].map(|()| [0, 3, 9, 40, 255][rng.usize(..5)]))
                    .collect();
                let weights = Weights {
                    bound: rng.u32(..4 * length as u32),
                    rows: &rows,
                    questions: &[],
                    wanted: &[],
                    alphabet: ByteSet::default(),
                };
                let ends_in = |text: &[u8]| {
                    let mut column = std::vec![0u32; length + 1];
                    let is_end = |byte: &u8| {
                        let before = column.clone();
                        let cost = |row: usize, at: usize| u32::from(rows[row][at]);
                        for row in 1..=length {
                            let substituted = before[row - 1] + cost(row, usize::from(byte % 16));
                            let extra = before[row] + cost(0, usize::from(byte % 16));
                            column[row] =
                                substituted.min(extra).min(column[row - 1] + cost(row, 16));
                        }
                        column[length] <= weights.bound
                    };
                    text.iter().map(is_end).collect()
                };
                let mark = |chunk: Chunk<'_>| weights.mark(processor, &NoParams, chunk);
                marked += usize::from(twin::check(
                    &mut rng,
                    processor,
                    weights.warm_up(),
                    &[],
                    ends_in,
                    mark,
                ));
            }
            assert!((3..18).contains(&marked), "{marked}");
        }
    }
}
