//! For one word, the exact cost that is left from each point of a span.
//!
//! One pass of Myers's method backwards keeps each of its columns. With these, a search for the
//! alignment never leaves the cheapest ways, and so is a traceback through the bit vectors.

use are_runtime::parts::{SymbolMap, record_at};

use super::routes::Routes;
use crate::engine::myers::column::{Change, Column};

/// A word has at most 64 symbols, and few matches are half as long again.
const LONGEST_SPAN: usize = 96;

/// For each number of bytes that are left, the cells that are level and those that fall.
pub(super) struct Guide([[u64; 2]; LONGEST_SPAN + 1]);

impl Guide {
    pub const EMPTY: Self = Self([[0; 2]; _]);

    /// It gives nothing for a span that is too long, or has a symbol of several bytes.
    #[inline]
    pub fn fill(&mut self, table: &Routes<'_>, symbols: &SymbolMap<'_>, span: &[u8]) -> Option<()> {
        let mut column = Column::new(0u64);
        let swaps = u64::from(table.swaps).wrapping_neg();
        for (kept, &byte) in self.0.get_mut(1..=span.len())?.iter_mut().zip(span.iter().rev()) {
            let matching = u64::from_le_bytes(*record_at(table.word, symbols.class_of_byte(byte)?));
            column.step::<true>(matching, Change::of_top_row(1));
            column.matched &= swaps;
            *kept = [column.level, column.falls];
        }
        Some(())
    }

    /// The distance between the last `row` symbols of the word and the last `left` of the span.
    #[inline(always)]
    pub fn cost(&self, row: u8, left: u32) -> u32 {
        let [level, falls] = self.0[left as usize];
        let rows = !u64::MAX.unbounded_shl(row.into());
        left + (rows & !level).count_ones() - (rows & falls).count_ones()
    }
}
