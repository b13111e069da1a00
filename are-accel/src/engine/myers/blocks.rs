//! The blocks of a column of Myers's method that hold a cell within the bound: Ukkonen's band.
//! The others are only known to be too dear.

use core::ops::Range;

use are_runtime::parts::is_outside;

use super::column::{Change, Column};

/// The four fields of a [`Column`], and the cost of its last cell.
pub(crate) type Block = [u64; 5];
/// Where a block has that cost.
const SCORE: usize = 4;

/// A block before any input, in which each cell costs 1 more than the one above.
#[inline(always)]
fn fresh_block(score: u64) -> Block {
    [0, 0, 0, 0, score]
}

/// A run that has been taken out of its state.
pub(crate) struct MyersBlocks<'b> {
    pub(super) length: u32,
    pub(super) swaps: bool,
    pub(super) outside: &'b [u8],
    pub(super) matching: &'b [[u8; 8]],
    pub(super) bound: u64,
    /// 1 in a match, where every symbol read is an extra one for the empty prefix; 0 in a search.
    pub(super) growth: u64,
    /// The cost of the cell above the first block.
    pub(super) top: u64,
    /// Empty once a match has failed.
    pub(super) active: Range<usize>,
    pub(super) blocks: &'b mut [Block],
}

impl<'b> MyersBlocks<'b> {
    /// A search in which every class is in the alphabet, yet to be [started](Self::restart).
    #[inline(always)]
    pub fn plain(
        length: u32,
        swaps: bool,
        matching: &'b [[u8; 8]],
        bound: u32,
        blocks: &'b mut [Block],
    ) -> Self {
        let bound = bound.into();
        Self {
            length,
            swaps,
            outside: &[],
            matching,
            bound,
            growth: 0,
            top: 0,
            active: 0..0,
            blocks,
        }
    }

    #[inline(always)]
    fn rows_in(&self, block: usize) -> u64 {
        (u64::from(self.length) - 64 * block as u64).min(64)
    }

    #[inline(always)]
    pub fn restart(&mut self) {
        self.top = 0;
        self.active = 0..1;
        self.blocks[0] = fresh_block(self.rows_in(0));
        self.extend();
    }

    /// Takes in the blocks that the next symbol could bring within the bound.
    #[inline(always)]
    fn extend(&mut self) {
        while self.active.end < self.blocks.len()
            && self.blocks[self.active.end - 1][SCORE] <= self.bound
        {
            let above = self.blocks[self.active.end - 1][SCORE];
            self.blocks[self.active.end] = fresh_block(above + self.rows_in(self.active.end));
            self.active.end += 1;
        }
    }

    #[inline(always)]
    fn step_block<const SWAPS: bool>(
        block: &mut Block,
        matching: u64,
        last: u64,
        above: Change<u64>,
    ) -> Change<u64> {
        let [level, falls, matched, diagonal, score] = *block;
        let mut column = Column { level, falls, matched, diagonal };
        let change = column.step::<SWAPS>(matching, above);
        let score = score + (change.grown >> last & 1) - (change.shrunk >> last & 1);
        *block = [column.level, column.falls, column.matched, column.diagonal, score];
        change.carried()
    }

    /// Reads the classes that `next` gives, each with a place, until `visit` has a result for a
    /// place and its distance, or the match fails.
    #[inline(always)]
    pub fn read<R>(
        &mut self,
        next: impl FnMut() -> Option<(usize, usize)>,
        visit: impl FnMut(usize, u32) -> Option<R>,
    ) -> Option<R> {
        match (self.blocks.len(), self.swaps) {
            _ if self.active.is_empty() => None,
            (1, false)
                if cfg!(target_pointer_width = "64")
                    && self.growth == 0
                    && self.outside.is_empty() =>
            {
                self.read_one_block::<false, true, R>(next, visit)
            }
            (1, false) => self.read_one_block::<false, false, R>(next, visit),
            (1, true) => self.read_one_block::<true, false, R>(next, visit),
            (_, false) => self.read_blocks::<false, R>(next, visit),
            (_, true) => self.read_blocks::<true, R>(next, visit),
        }
    }

    /// With one block there is no band to keep, and the column stays in registers. `IS_PLAIN`
    /// compiles a copy for the commonest case: a search with no symbol outside the alphabet.
    #[inline(always)]
    fn read_one_block<const SWAPS: bool, const IS_PLAIN: bool, R>(
        &mut self,
        mut next: impl FnMut() -> Option<(usize, usize)>,
        mut visit: impl FnMut(usize, u32) -> Option<R>,
    ) -> Option<R> {
        let mut block = self.blocks[0];
        let rows = self.rows_in(0);
        let mut top = self.top;
        let mut result = None;
        let growth = if IS_PLAIN { 0 } else { self.growth };
        let bound = self.bound;
        let masks = self.matching;
        while result.is_none()
            && let Some((class, place)) = next()
        {
            top += growth;
            if !IS_PLAIN && (is_outside(self.outside, class) || top > rows + bound) {
                if growth > 0 {
                    self.active = 0..0;
                    break;
                }
                block = fresh_block(rows);
                continue;
            }
            let matching = masks.get(class).map_or(0, |&bits| u64::from_le_bytes(bits));
            Self::step_block::<SWAPS>(&mut block, matching, rows - 1, Change::of_top_row(growth));
            if block[SCORE] <= bound {
                result = visit(place, block[SCORE] as u32);
            }
        }
        self.blocks[0] = block;
        self.top = top;
        result
    }

    #[inline(always)]
    fn read_blocks<const SWAPS: bool, R>(
        &mut self,
        mut next: impl FnMut() -> Option<(usize, usize)>,
        mut visit: impl FnMut(usize, u32) -> Option<R>,
    ) -> Option<R> {
        let count = self.blocks.len();
        let length = u64::from(self.length);
        while let Some((class, place)) = next() {
            if is_outside(self.outside, class) {
                self.restart();
                if self.growth > 0 {
                    self.active = 0..0;
                    break;
                }
                continue;
            }
            self.top += self.growth;
            let mut above = Change::of_top_row(self.growth);
            let mut rows_left = length - 64 * self.active.start as u64;
            let matching = &self.matching[class * count..][self.active.clone()];
            for (block, &matching) in self.blocks[self.active.clone()].iter_mut().zip(matching) {
                above = Self::step_block::<SWAPS>(
                    block,
                    u64::from_le_bytes(matching),
                    rows_left.min(64) - 1,
                    above,
                );
                rows_left = rows_left.wrapping_sub(64);
            }
            let is_too_dear = |block: &Block| block[SCORE] > self.bound + 64;
            while self.active.len() > 1 && is_too_dear(&self.blocks[self.active.end - 1]) {
                self.active.end -= 1;
            }
            self.extend();
            // A cell costs at least as much as the input is longer than its prefix of the word.
            if self.top > self.bound + 64 * (self.active.start as u64 + 1) {
                self.active.start += 1;
                if self.active.is_empty() {
                    break;
                }
            }
            if let Some(result) = self.distance().and_then(|distance| visit(place, distance)) {
                return Some(result);
            }
        }
        None
    }

    #[inline(always)]
    pub(super) fn distance(&self) -> Option<u32> {
        let score = self.blocks.last()?[SCORE];
        (self.active.contains(&(self.blocks.len() - 1)) && score <= self.bound)
            .then_some(score as u32)
    }
}
