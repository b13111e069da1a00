//! One step of Myers's method, with Hyyrö's addition for swaps. It is written once, for a `u64`
//! and for a vector of lanes alike.
//!
//! A column of the edit-distance table is kept as the cells that rise or fall from the cell
//! above, a bit each.

use core::ops::{BitAnd, BitOr, BitXor};

/// One unsigned number, or several side by side.
pub(crate) trait Lanes:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self>
{
    /// Whether so few columns are stepped at a time that the wait for each result is what counts,
    /// and not the number of instructions.
    const IS_LATENCY_BOUND: bool = false;

    /// The bits of `self` that are not in `other`.
    fn without(self, other: Self) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    /// The highest bit, moved down to be the lowest.
    fn top_bit(self) -> Self;
}

macro_rules! one_lane {
    ($($number:ty),*) => {$(
        impl Lanes for $number {
            const IS_LATENCY_BOUND: bool = <$number>::BITS == 64;

            #[inline(always)]
            fn without(self, other: Self) -> Self {
                self & !other
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            #[inline(always)]
            fn top_bit(self) -> Self {
                self >> (Self::BITS - 1)
            }
        }
    )*};
}

one_lane!(u64, u128);

#[derive(Clone, Copy)]
pub(crate) struct Column<L> {
    /// The cells that do *not* rise, which saves two instructions a step.
    pub level: L,
    pub falls: L,
    /// The cells at which a swap may end, if the row before matches the next symbol.
    pub matched: L,
    /// The cells that are no dearer than the one diagonally before.
    pub diagonal: L,
}

/// How the cells of a column differ from those of the column before.
#[derive(Clone, Copy)]
pub(crate) struct Change<L> {
    pub grown: L,
    pub shrunk: L,
    /// The cells below which a swap may end.
    pub swappable: L,
    /// The cells that are no dearer than the one diagonally before.
    pub diagonal: L,
}

impl<L: Lanes> Change<L> {
    /// The change of the last cell, for the block below.
    #[inline(always)]
    pub fn carried(self) -> Self {
        Self {
            grown: self.grown.top_bit(),
            shrunk: self.shrunk.top_bit(),
            swappable: self.swappable.top_bit(),
            ..self
        }
    }

    /// The change of the cell above the first, which grows by `grown`: 1 in a match, 0 in a search.
    #[inline(always)]
    pub fn of_top_row(grown: L) -> Self {
        let zero = grown.without(grown);
        Self { grown, shrunk: zero, swappable: zero, diagonal: zero }
    }
}

impl<L: Lanes> Column<L> {
    /// The column before any input, in which every cell rises but those of `level`.
    #[inline(always)]
    pub fn new(level: L) -> Self {
        let zero = level.without(level);
        Self { level, falls: zero, matched: zero, diagonal: zero }
    }

    /// Reads a symbol that the rows of `matching` want. `above` is the change of the cell above.
    #[inline(always)]
    pub fn step<const SWAPS: bool>(&mut self, matching: L, above: Change<L>) -> Change<L> {
        let change @ Change { grown, shrunk, diagonal, .. } = self.change::<SWAPS>(matching, above);
        if SWAPS {
            self.matched = matching;
            self.diagonal = diagonal;
        }
        self.settle(diagonal, grown.plus(grown) | above.grown, shrunk.plus(shrunk) | above.shrunk);
        change
    }

    #[inline(always)]
    fn change<const SWAPS: bool>(&self, matching: L, above: Change<L>) -> Change<L> {
        let Self { level, falls, .. } = *self;
        let seeds = matching | above.shrunk;
        let swappable = matching.without(self.diagonal);
        let sum = level.minus(seeds.without(level));
        let mut free = seeds | falls;
        if SWAPS {
            free = free | (swappable.plus(swappable) | above.swappable) & self.matched;
        }
        let diagonal = (sum ^ level) | free;
        let (grown, shrunk) = match L::IS_LATENCY_BOUND {
            true => (falls | sum & level.without(free), (sum | free).without(level)),
            false => (falls | level.without(diagonal), diagonal.without(level)),
        };
        Change { grown, shrunk, swappable, diagonal }
    }

    /// Works out the new column, given for each cell the change of the one above it.
    #[inline(always)]
    fn settle(&mut self, diagonal: L, grown_above: L, shrunk_above: L) {
        self.level = match L::IS_LATENCY_BOUND {
            true => diagonal.without(shrunk_above) | grown_above,
            false => (diagonal | grown_above).without(shrunk_above),
        };
        self.falls = grown_above & diagonal;
    }
}

impl Column<u64> {
    /// A [`step`](Self::step) of a match, after which the column starts one row further down.
    #[inline(always)]
    pub fn step_down<const SWAPS: bool>(&mut self, matching: u64) -> Change<u64> {
        let change = self.change::<SWAPS>(matching, Change::of_top_row(1));
        self.matched = matching >> 1;
        self.diagonal = change.diagonal >> 1;
        self.settle(self.diagonal, change.grown, change.shrunk);
        change
    }
}
