//! `L` or `T` over one word of any length, by Myers's method in blocks of 64 symbols.
//!
//! Only the blocks in Ukkonen's band are worked on: those that hold a cell within the bound. The
//! others are only known to be too dear. The bound may come at run time.

use core::ops::Range;

use super::diagonals::Diagonals;
use super::myers::{Change, Column};
use super::supplies::{self, Supplies};
use super::walk::{Run, Scan, Walk};
use crate::table::encoding::{Format, Reader, Writer};
use crate::table::graph::is_outside;
use crate::table::position::{Assertion, Neighbour, Neighbours};
use crate::table::symbols::SymbolMap;

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    /// At least 1.
    pub length: u32,
    pub bound: u32,
    pub swaps: bool,
    /// The assertions before and after it. Only a match, never a search, heeds the first.
    pub opening: Assertion,
    pub closing: Assertion,
    /// For each class, whether it is outside the alphabet. Empty if none is.
    pub outside: &'a [u8],
    /// For each class, and in it for each block, the positions that the class matches.
    pub matching: &'a [[u8; 8]],
    /// The same for the word read backwards.
    pub reversed: &'a [[u8; 8]],
    pub diagonals: Diagonals<'a>,
}

impl Format for Word<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.word(self.length).word(self.bound).flag(self.swaps);
        out.array(&self.opening.0).array(&self.closing.0).bytes(self.outside);
        out.records(self.matching).records(self.reversed);
        self.diagonals.write(out.0);
    }
}

/// The four words of a [`Column`], and the cost of its last cell.
type Block = [u64; 5];

/// The words of state before the blocks: the cost of the first cell, the band, and the kind of
/// the last symbol with [`UNOPENED`].
const HEADER: usize = 4;
/// Set until the first symbol has come, which the opening assertion may need.
const UNOPENED: u64 = 1 << 8;

/// A run that has been taken out of its state.
pub(crate) struct Band<'b> {
    word: &'b Word<'b>,
    matching: &'b [[u8; 8]],
    bound: u64,
    /// 1 in a match, where every symbol read is an extra one for the empty prefix; 0 in a search.
    growth: u64,
    top: u64,
    /// Empty once a match has failed.
    active: Range<usize>,
    blocks: &'b mut [Block],
}

impl<'b> Band<'b> {
    #[inline(always)]
    fn rows_in(&self, block: usize) -> u64 {
        (u64::from(self.word.length) - 64 * block as u64).min(64)
    }

    #[inline(always)]
    pub fn restart(&mut self) {
        (self.top, self.active) = (0, 0..1);
        self.blocks[0] = [0, 0, 0, 0, self.rows_in(0)];
        self.extend();
    }

    /// Takes in the blocks that the next symbol could bring within the bound.
    #[inline(always)]
    fn extend(&mut self) {
        while self.active.end < self.blocks.len()
            && self.blocks[self.active.end - 1][4] <= self.bound
        {
            let above = self.blocks[self.active.end - 1][4];
            self.blocks[self.active.end] = [0, 0, 0, 0, above + self.rows_in(self.active.end)];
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
        match (self.blocks.len(), self.word.swaps) {
            _ if self.active.is_empty() => None,
            (1, false)
                if cfg!(target_pointer_width = "64")
                    && self.growth == 0
                    && self.word.outside.is_empty() =>
            {
                self.search_one_block(next, visit)
            }
            (1, false) => self.read_one_block::<false, R>(next, visit),
            (1, true) => self.read_one_block::<true, R>(next, visit),
            (_, false) => self.read_blocks::<false, R>(next, visit),
            (_, true) => self.read_blocks::<true, R>(next, visit),
        }
    }

    /// The commonest case, with nothing in its loop that it does not need.
    #[inline(always)]
    fn search_one_block<R>(
        &mut self,
        mut next: impl FnMut() -> Option<(usize, usize)>,
        mut visit: impl FnMut(usize, u32) -> Option<R>,
    ) -> Option<R> {
        let (mut block, last, bound, matching, mut result) =
            (self.blocks[0], self.rows_in(0) - 1, self.bound, self.matching, None);
        while let Some((class, place)) = next() {
            Self::step_block::<false>(
                &mut block,
                u64::from_le_bytes(matching[class]),
                last,
                Change::of_top_row(0),
            );
            if block[4] <= bound {
                result = visit(place, block[4] as u32);
                if result.is_some() {
                    break;
                }
            }
        }
        self.blocks[0] = block;
        result
    }

    /// With one block there is no band to keep, and the column stays in registers.
    #[inline(always)]
    fn read_one_block<const SWAPS: bool, R>(
        &mut self,
        mut next: impl FnMut() -> Option<(usize, usize)>,
        mut visit: impl FnMut(usize, u32) -> Option<R>,
    ) -> Option<R> {
        let (mut block, rows, mut top, mut result) =
            (self.blocks[0], self.rows_in(0), self.top, None);
        while result.is_none()
            && let Some((class, place)) = next()
        {
            top += self.growth;
            let is_foreign = is_outside(self.word.outside, class);
            if is_foreign || top > rows + self.bound {
                if self.growth > 0 {
                    self.active = 0..0;
                    break;
                }
                block = [0, 0, 0, 0, rows];
                continue;
            }
            let matching = self.matching.get(class).map_or(0, |&bits| u64::from_le_bytes(bits));
            Self::step_block::<SWAPS>(
                &mut block,
                matching,
                rows - 1,
                Change::of_top_row(self.growth),
            );
            if block[4] <= self.bound {
                result = visit(place, block[4] as u32);
            }
        }
        (self.blocks[0], self.top) = (block, top);
        result
    }

    #[inline(always)]
    fn read_blocks<const SWAPS: bool, R>(
        &mut self,
        mut next: impl FnMut() -> Option<(usize, usize)>,
        mut visit: impl FnMut(usize, u32) -> Option<R>,
    ) -> Option<R> {
        let (count, length) = (self.blocks.len(), u64::from(self.word.length));
        while let Some((class, place)) = next() {
            if is_outside(self.word.outside, class) {
                self.restart();
                if self.growth > 0 {
                    self.active = 0..0;
                    break;
                }
                continue;
            }
            self.top += self.growth;
            let (mut above, mut rows_left) =
                (Change::of_top_row(self.growth), length - 64 * self.active.start as u64);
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
            let is_too_dear = |block: &Block| block[4] > self.bound + 64;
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
    fn distance(&self) -> Option<u32> {
        let score = self.blocks.last()?[4];
        (self.active.contains(&(self.blocks.len() - 1)) && score <= self.bound)
            .then_some(score as u32)
    }
}

impl<'a> Word<'a> {
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            length: table.word(),
            bound: table.word(),
            swaps: table.flag(),
            opening: Assertion(*table.array()),
            closing: Assertion(*table.array()),
            outside: table.bytes(),
            matching: table.records(),
            reversed: table.records(),
            diagonals: Diagonals::read(table.0),
        }
    }

    #[inline(always)]
    fn blocks(&self) -> usize {
        (self.length as usize).div_ceil(64)
    }

    /// A fresh run in `state`, over the word or its reverse, that gives distances up to `bound`.
    #[inline(always)]
    pub(crate) fn band<'b>(
        &'b self,
        state: &'b mut [u64],
        bound: u32,
        is_backward: bool,
        searching: bool,
    ) -> Band<'b> {
        let mut band = self.resumed(state, bound, searching);
        band.matching = if is_backward { self.reversed } else { self.matching };
        band.restart();
        band
    }

    #[inline(always)]
    fn resumed<'b>(&'b self, state: &'b mut [u64], bound: u32, searching: bool) -> Band<'b> {
        let (header, blocks) = state.split_at_mut(HEADER);
        Band {
            word: self,
            matching: self.matching,
            bound: bound.into(),
            growth: (!searching).into(),
            top: header[0],
            active: header[1] as usize..header[2] as usize,
            blocks: &mut blocks.as_chunks_mut().0[..self.blocks()],
        }
    }

    /// Lends the run to `act`, and puts it back in its state.
    #[inline(always)]
    fn with_band<R>(
        &self,
        run: &mut Run<'_>,
        searching: bool,
        act: impl FnOnce(&mut Band<'_>) -> R,
    ) -> R {
        let mut band =
            self.resumed(run.state, supplies::bound(run.supplies, self.bound), searching);
        let result = act(&mut band);
        let header = [band.top, band.active.start as u64, band.active.end as u64];
        run.state[..3].copy_from_slice(&header);
        result
    }

    /// Reads on to the limit, or to the first place for which `visit` has a result.
    #[inline(always)]
    pub(crate) fn read_forward<R>(
        band: &mut Band<'_>,
        symbols: &SymbolMap<'_>,
        scan: &mut Scan<'_>,
        visit: impl FnMut(usize, u32) -> Option<R>,
    ) -> Option<R> {
        let (Scan { text, limit, .. }, mut at) = (*scan, scan.at);
        let result = band.read(
            #[inline(always)]
            || {
                let symbol = symbols.symbol_at(text, at).filter(|_| at < limit)?;
                at = symbol.end;
                Some((symbol.class, at))
            },
            visit,
        );
        scan.at = at;
        result
    }
}

impl Walk for Word<'_> {
    fn state_words(&self) -> usize {
        HEADER + 5 * self.blocks()
    }

    #[inline(always)]
    fn shortcut(&self, supplies: &dyn Supplies, input: &[u8]) -> Option<Option<u32>> {
        self.diagonals.distance(supplies::bound(supplies, self.bound), self.swaps, input)
    }

    fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
        self.begin_search(run, before);
        run.state[3] |= UNOPENED;
    }

    fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
        let (symbols, last) = (run.symbols, run.state[3]);
        if input.is_empty() {
            return;
        }
        if last >= UNOPENED
            && !self.opening.holds(Neighbour(last as u8), symbols.after(input, 0, Neighbours::ANY))
        {
            run.state[2] = 0;
        }
        run.state[3] = symbols.before(input, input.len()).0.into();
        self.with_band(run, false, |band| {
            Self::read_forward(band, symbols, &mut Scan::all_of(input), |_, _| None::<()>)
        });
    }

    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        self.with_band(run, true, |band| band.restart());
        run.state[3] = before.0.into();
    }

    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        let (symbols, Scan { text, beyond, at: from, most, .. }) = (run.symbols, *scan);
        let closes =
            |end| self.closing.holds(symbols.before(text, end), symbols.after(text, end, beyond));
        let found = self.with_band(run, true, |band| {
            Self::read_forward(
                band,
                symbols,
                scan,
                #[inline(always)]
                |end, distance| (distance <= most && closes(end)).then_some(distance),
            )
        });
        if scan.at > from {
            run.state[3] = symbols.before(text, scan.at).0.into();
            // What ends with a symbol outside the alphabet is no match, though the column is fresh.
            if symbols
                .symbol_before(text, scan.at)
                .is_some_and(|(class, _)| is_outside(self.outside, class))
            {
                run.state[3] = Neighbour::COUNT as u64;
            }
        }
        found
    }

    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        let before = Neighbour(run.state[3] as u8);
        let is_open = run.state[3] < UNOPENED || self.opening.holds(before, after);
        self.with_band(run, false, |band| band.distance())
            .filter(|_| is_open && self.closing.holds(before, after))
    }

    fn is_dead(&self, supplies: &dyn Supplies, state: &[u64]) -> bool {
        let (bound, active) =
            (supplies::bound(supplies, self.bound).into(), state[1] as usize..state[2] as usize);
        let blocks: &[Block] = state[HEADER..].as_chunks().0;
        let is_too_dear = |number: usize| {
            let [level, falls, _, _, mut cell] = blocks[number];
            (0..(self.length as usize - 64 * number).min(64)).rev().all(|row| {
                let is_too_dear = cell > bound;
                cell = cell + (falls >> row & 1) - (!level >> row & 1);
                is_too_dear
            })
        };
        active.is_empty() || state[0] > bound && active.into_iter().all(is_too_dear)
    }
}
