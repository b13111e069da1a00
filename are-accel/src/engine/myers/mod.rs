//! `L` or `T` over one word of any length. The bound may come at run time.
//!
//! The method is Myers's ("A fast bit-vector algorithm for approximate string matching based on dynamic
//! programming", 1999). It keeps one column of the table of edit distances, as two bits for each cell
//! that say how it differs from the cell above, and steps 64 cells at once. The last cell of the column
//! is the distance of the input so far, and is exact whenever it is within the bound.

mod banded;
pub(crate) mod blocks;
pub(crate) mod column;
pub(crate) mod diagonals;

use super::UNOPENED;
use are_runtime::parts::{
    Assertion, BaseEngine, Cells, Context, Format, Input, Neighbour, Neighbours, Reader, Run,
    RuntimeParams, Scan, SearchEngine, SymbolMap, WholeEngine, Writer, bound_of, is_outside,
};

use banded::BandedMyers;
use blocks::{Block, MyersBlocks};
use diagonals::Diagonals;

#[derive(Clone, Copy, Debug)]
pub struct Myers<'a> {
    /// At least 1.
    pub length: u32,
    pub bound: u32,
    pub swaps: bool,
    /// The assertions before and after the word. A search cannot check the first, so it is planned
    /// only if there is none.
    pub opening: Assertion,
    pub closing: Assertion,
    /// For each class, whether it is outside the alphabet. Empty if none is.
    pub outside: &'a [u8],
    /// For each class, and in it for each block, the positions that the class matches. One more
    /// block follows, so that eight bytes can be read from any of them.
    pub matching: &'a [[u8; 8]],
    /// The same for the word read backwards.
    pub reversed: &'a [[u8; 8]],
    pub diagonals: Diagonals<'a>,
}

impl Format for Myers<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.u32(self.length).u32(self.bound).flag(self.swaps);
        out.array(&self.opening.0).array(&self.closing.0).bytes(self.outside);
        out.records(self.matching).records(self.reversed);
        self.diagonals.write(out.0);
    }
}

// A state has these fields, and then its blocks.

/// The cost of the cell above the first block.
const TOP: usize = 0;
/// The blocks that hold a cell within the bound.
const FIRST_ACTIVE: usize = 1;
const END_OF_ACTIVE: usize = 2;
/// The kind of the last symbol, perhaps with [`UNOPENED`].
const LAST_KIND: usize = 3;
const HEADER: usize = 4;

/// What a run looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    /// One match, which starts where the input does.
    Match,
    /// Matches that start anywhere.
    Search,
    /// The same, reading from the end of the text to its start.
    SearchBackwards,
}

impl<'a> Myers<'a> {
    #[inline]
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            length: table.u32(),
            bound: table.u32(),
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
    pub(super) fn blocks(&self) -> usize {
        (self.length as usize).div_ceil(64)
    }

    /// A fresh run in `state` that gives distances up to `bound`.
    #[inline(always)]
    pub(crate) fn band<'b>(
        &'b self,
        state: &'b mut [u64],
        bound: u32,
        mode: Mode,
    ) -> MyersBlocks<'b> {
        let mut band = self.resumed(state, bound, mode);

        band.restart();
        band
    }

    #[inline(always)]
    fn resumed<'b>(&'b self, state: &'b mut [u64], bound: u32, mode: Mode) -> MyersBlocks<'b> {
        let (header, blocks) = state.split_at_mut(HEADER);
        MyersBlocks {
            length: self.length,
            swaps: self.swaps,
            outside: self.outside,
            matching: if mode == Mode::SearchBackwards { self.reversed } else { self.matching },
            bound: bound.into(),
            growth: (mode == Mode::Match).into(),
            top: header[TOP],
            active: header[FIRST_ACTIVE] as usize..header[END_OF_ACTIVE] as usize,
            blocks: &mut blocks.as_chunks_mut().0[..self.blocks()],
        }
    }

    /// Lends the run to `act`, and puts it back in its state.
    #[inline(always)]
    fn with_band<R>(
        &self,
        run: &mut Run<'_>,
        mode: Mode,
        act: impl FnOnce(&mut MyersBlocks<'_>) -> R,
    ) -> R {
        let mut band = self.resumed(run.state, bound_of(run.params, self.bound), mode);
        let result = act(&mut band);
        let header = [band.top, band.active.start as u64, band.active.end as u64];
        run.state[TOP..=END_OF_ACTIVE].copy_from_slice(&header);
        result
    }

    /// The distance of all of `input`, if a method that keeps no state can find it.
    #[inline(always)]
    fn shortcut(
        &self,
        symbols: &SymbolMap<'_>,
        params: &dyn RuntimeParams,
        input: &[u8],
    ) -> Option<Option<u32>> {
        // On a microcontroller these would only cost flash.
        if !cfg!(target_pointer_width = "64") {
            return None;
        }
        if !self.opening.is_always() || !self.closing.is_always() {
            return None;
        }
        let bound = bound_of(params, self.bound);
        let banded = BandedMyers {
            length: self.length as usize,
            outside: self.outside,
            matching: self.matching,
        };
        self.diagonals
            .distance(bound, self.swaps, input)
            .or_else(|| banded.distance(symbols, bound, self.swaps, input))
    }

    /// The cells of a match's column that are within the bound.
    #[inline]
    fn cells_within(&self, params: &dyn RuntimeParams, state: &[u64]) -> impl Iterator<Item = u64> {
        let bound = bound_of(params, self.bound).into();
        let active = state[FIRST_ACTIVE] as usize..state[END_OF_ACTIVE] as usize;
        let blocks: &[Block] = state[HEADER..].as_chunks().0;
        let top = (!active.is_empty()).then_some(state[TOP]);
        let below = active.flat_map(|number| {
            let [level, falls, _, _, mut cell] = blocks[number];
            (0..(self.length as usize - 64 * number).min(64)).rev().map(move |row| {
                let above = cell + (falls >> row & 1) - (!level >> row & 1);
                core::mem::replace(&mut cell, above)
            })
        });
        top.into_iter().chain(below).filter(move |&cell| cell <= bound)
    }

    /// Reads on to the limit, or to the first place for which `visit` has a result.
    #[inline(always)]
    fn read_forward<R>(
        band: &mut MyersBlocks<'_>,
        symbols: &SymbolMap<'_>,
        scan: &mut Scan<'_>,
        visit: impl FnMut(usize, u32) -> Option<R>,
    ) -> Option<R> {
        let Scan { text, limit, .. } = *scan;
        let mut at = scan.at;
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

impl BaseEngine for Myers<'_> {
    #[inline]
    fn state_len(&self) -> usize {
        HEADER + 5 * self.blocks()
    }

    #[inline]
    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        let before = Neighbour(run.state[LAST_KIND] as u8);
        let is_open = run.state[LAST_KIND] < UNOPENED || self.opening.holds(before, after);
        self.with_band(run, Mode::Match, |band| band.distance())
            .filter(|_| is_open && self.closing.holds(before, after))
    }

    #[inline]
    fn is_dead(&self, params: &dyn RuntimeParams, state: &[u64]) -> bool {
        self.cells_within(params, state).next().is_none()
    }
}

impl WholeEngine for Myers<'_> {
    #[cfg_attr(not(target_pointer_width = "64"), inline(always))]
    fn measure(&self, context: Context<'_>, input: Input<'_>) -> Option<u32> {
        self.shortcut(context.symbols, context.params, input.bytes).unwrap_or_else(|| {
            context.scratch.with(|state| self.measure_in(&mut context.run(state), input))
        })
    }

    #[inline]
    fn least_distance(&self, context: Context<'_>, state: &[u64], _: Cells<'_>) -> Option<u32> {
        self.cells_within(context.params, state).min().map(|cell| cell as u32)
    }

    #[inline]
    fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
        self.begin_search(run, before);
        run.state[LAST_KIND] |= UNOPENED;
    }

    #[inline]
    fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
        let symbols = run.symbols;
        let last = run.state[LAST_KIND];
        if input.is_empty() {
            return;
        }
        if last >= UNOPENED
            && !self.opening.holds(Neighbour(last as u8), symbols.after(input, 0, Neighbours::ANY))
        {
            run.state[END_OF_ACTIVE] = 0;
        }
        run.state[LAST_KIND] = symbols.before(input, input.len()).0.into();
        self.with_band(run, Mode::Match, |band| {
            Self::read_forward(band, symbols, &mut Scan::all_of(input), |_, _| None::<()>)
        });
    }
}

impl SearchEngine for Myers<'_> {
    #[inline]
    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        self.with_band(run, Mode::Search, |band| band.restart());
        run.state[LAST_KIND] = before.0.into();
    }

    #[inline]
    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        let symbols = run.symbols;
        let Scan { text, beyond, at: from, most, .. } = *scan;
        let closes =
            |end| self.closing.holds(symbols.before(text, end), symbols.after(text, end, beyond));
        let found = self.with_band(run, Mode::Search, |band| {
            Self::read_forward(
                band,
                symbols,
                scan,
                #[inline(always)]
                |end, distance| (distance <= most && closes(end)).then_some(distance),
            )
        });
        if scan.at > from {
            run.state[LAST_KIND] = symbols.before(text, scan.at).0.into();
            // What ends with a symbol outside the alphabet is no match, though the column is fresh.
            if symbols
                .symbol_before(text, scan.at)
                .is_some_and(|(class, _)| is_outside(self.outside, class))
            {
                run.state[LAST_KIND] = Neighbour::COUNT as u64;
            }
        }
        found
    }
}
