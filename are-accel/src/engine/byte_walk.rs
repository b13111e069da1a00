//! Another walk of a [`ShortDfa`], for a pattern that was compiled at run time.
//!
//! The usual walk relies on its tables being constants, so that its loops are unrolled. Without
//! that, avoiding branches costs more than it saves. This walk is one loop with two loads for each
//! byte, and no check.

use core::hint::select_unpredictable;

use super::short_dfa::{ShortDfa, Stepping};

pub struct ByteWalk<'a> {
    /// For each byte and each state, the next.
    columns: [&'a [u8; 256]; 256],
    distances: &'a [u8; 256],
    start: u8,
    /// The least bytes in a match, and how many more there may be.
    least: usize,
    spread: usize,
}

impl<'a> ByteWalk<'a> {
    /// It gives nothing unless each byte is a step. Matches have from `least` to `most` bytes.
    #[inline]
    pub(crate) fn new(dfa: &ShortDfa<'a>, least: usize, most: usize) -> Option<Self> {
        if !matches!(dfa.stepping, Stepping::Symbols | Stepping::Bytes) {
            return None;
        }
        let mut columns = [dfa.transitions.first_chunk()?; 256];
        for (column, &start) in columns.iter_mut().zip(dfa.columns.as_chunks().0) {
            *column = dfa.transitions.get(u16::from_le_bytes(start).into()..)?.first_chunk()?;
        }
        Some(Self {
            columns,
            distances: dfa.distances,
            start: dfa.start,
            least,
            spread: most.checked_sub(least)?,
        })
    }

    /// The distance of `input`. It calls `general` if the input has a character that the table does
    /// not cover.
    #[inline(always)]
    pub fn distance(&self, input: &[u8], general: impl FnOnce() -> Option<u32>) -> Option<u32> {
        if input.len().wrapping_sub(self.least) > self.spread {
            return None;
        }
        let step = |state: u8, &byte: &u8| self.columns[usize::from(byte)][usize::from(state)];
        match self.distances[usize::from(input.iter().fold(self.start, step))] {
            ShortDfa::UNKNOWN => general(),
            entry => select_unpredictable(entry > 0, Some(u32::from(entry).wrapping_sub(1)), None),
        }
    }
}
