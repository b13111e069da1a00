//! The distance of a word of any length in one `u64`: Hyyrö's diagonal band ("A bit-vector algorithm
//! for computing Levenshtein and Damerau edit distances", 2003).
//!
//! A way through the table of distances with at most `k` edits keeps to `k + 1` diagonals. So the
//! column of Myers's method need only hold those, and moves down a row with each symbol. Above the
//! table it has rows that match nothing.

use are_runtime::parts::{SymbolMap, is_outside};

use super::column::Column;

/// Eight bytes hold 57 rows from any bit on, and a swap looks at a diagonal on each side.
pub(super) const MOST_EDITS: u32 = 54;

/// Its fields are those of a [`Myers`](super::Myers).
pub(super) struct BandedMyers<'a> {
    pub length: usize,
    pub outside: &'a [u8],
    pub matching: &'a [[u8; 8]],
}

impl BandedMyers<'_> {
    /// The distance of `input`, unless the bound is too high for this.
    #[inline(always)]
    pub fn distance(
        &self,
        symbols: &SymbolMap<'_>,
        bound: u32,
        swaps: bool,
        input: &[u8],
    ) -> Option<Option<u32>> {
        if bound > MOST_EDITS {
            return None;
        }
        if self.outside.is_empty() && (symbols.is_bytes() || input.is_ascii()) {
            let classes = input.iter().map(|&byte| symbols.direct[usize::from(byte)].into());
            return Some(match swaps {
                true => self.follow::<true>(bound, input.len(), classes),
                false => self.follow::<false>(bound, input.len(), classes),
            });
        }
        let mut at = 0;
        let classes = core::iter::from_fn(|| {
            let symbol = symbols.symbol_at(input, at)?;
            at = symbol.end;
            (!is_outside(self.outside, symbol.class)).then_some(symbol.class)
        });
        Some(match swaps {
            true => self.follow::<true>(bound, symbols.count(input), classes),
            false => self.follow::<false>(bound, symbols.count(input), classes),
        })
    }

    /// Gives nothing if there are fewer than `count` classes.
    #[inline(never)]
    fn follow<const SWAPS: bool>(
        &self,
        bound: u32,
        count: usize,
        mut classes: impl Iterator<Item = usize>,
    ) -> Option<u32> {
        // Along the diagonal on which the table ends, cells only grow.
        let mut left = (bound as usize).checked_sub(count.abs_diff(self.length))?;
        let above = left / 2 + 1 + count.saturating_sub(self.length);
        let last_diagonal: u64 = 1 << (above + self.length - count);
        let mut column = Column { falls: (1 << above) - 1, ..Column::new((1 << above) - 1) };
        let mut step = |matching: u64| {
            let change = column.step_down::<SWAPS>(matching);
            left = left.checked_sub(usize::from(change.diagonal & last_diagonal == 0))?;
            Some(())
        };
        let rows = self.matching.as_flattened();
        let class_bytes = 8 * self.length.div_ceil(64);
        let mut next_from = |row: usize| {
            let at = classes.next()? * class_bytes + row / 8;
            Some(u64::from_le_bytes(*rows.get(at..at + 8)?.first_chunk()?) >> (row % 8))
        };
        for read in 0..above.min(count) {
            step(next_from(0)? << (above - read))?;
        }
        for row in 0..count.saturating_sub(above) {
            step(next_from(row)?)?;
        }
        Some(bound - left as u32)
    }
}
