//! The DFA of a pattern of short words, laid out again for a processor that predicts branches.
//!
//! There, one missed branch costs more than a whole walk, and where a word dies is a coin toss. So
//! this walk has one exit, after enough symbols to rule most input out. It reads bytes, with no
//! branch on their kind. A character that its tables do not cover leads to a state that gives up.

use core::hint::select_unpredictable;

use crate::table::encoding::{Format, Reader, Writer, past_the_end};

/// How bytes become steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stepping {
    /// Each is a symbol.
    Symbols,
    /// There are states for the middle of a character.
    Bytes,
    /// There is no room for those, so a byte's column depends on the byte before.
    Pairs,
    /// Each character has three, and is one step.
    Triples,
}

#[derive(Clone, Copy, Debug)]
pub struct ShortDfa<'a> {
    pub stepping: Stepping,
    /// Three ascending numbers of steps, from 1 up: before the exit, the least in a match, and the
    /// most.
    pub steps: [u8; 3],
    pub start: u8,
    /// For each byte, where its column starts in `transitions`; or, for pairs and triples,
    /// where the row for the next byte starts in `rows`.
    pub columns: &'a [u8; 512],
    /// A power of two of rows like `columns`. That of a character's last byte has its column.
    pub rows: &'a [[u8; 2]],
    /// For each state, its distance plus 1, or 0, or [`Self::UNKNOWN`].
    pub distances: &'a [u8; 256],
    /// Its length is 255 more than a power of two.
    pub transitions: &'a [u8],
}

impl Format for ShortDfa<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.bytes(self.transitions).array(&self.steps).byte(self.start).byte(self.stepping as u8);
        out.array(self.columns).array(self.distances).records(self.rows);
    }
}

/// `table[start + index]`, where the last start is a mask. For a constant table, that stands in for
/// a bounds check. It is on `start`, which keeps it out of the chain from one state to the next.
#[inline(always)]
fn entry<T: Copy>(table: &[T], start: usize, index: u8) -> Option<T> {
    let start = start & table.len().wrapping_sub(256);
    let Some(row) = table.get(start..start + 256) else {
        past_the_end();
        return None;
    };
    Some(row[usize::from(index)])
}

impl<'a> ShortDfa<'a> {
    pub const DEAD: u8 = 0;
    pub const GAVE_UP: u8 = 1;
    pub const UNKNOWN: u8 = u8::MAX;

    /// Gives nothing for an empty table, or on a microcontroller, where it would only cost flash.
    #[inline(always)]
    pub const fn read(table: &'a [u8]) -> Option<Self> {
        if table.is_empty() || !cfg!(target_pointer_width = "64") {
            return None;
        }
        let mut table = Reader(table);
        let (transitions, steps, start) = (table.bytes(), *table.array(), table.byte());
        Some(Self {
            steps,
            start,
            stepping: [Stepping::Symbols, Stepping::Bytes, Stepping::Pairs, Stepping::Triples]
                [table.byte() as usize],
            columns: table.array(),
            distances: table.array(),
            rows: table.records(),
            transitions,
        })
    }

    /// The distance of `input`, unless the general walk must decide. The caller checks the length.
    #[inline(always)]
    pub(crate) fn distance(&self, is_admitted: bool, input: &[u8]) -> Option<Option<u32>> {
        let state = select_unpredictable(is_admitted, self.start, Self::DEAD);
        let state = match self.stepping {
            Stepping::Symbols => self.after_symbols(state, input)?,
            Stepping::Bytes => self.after(state, input, |byte| self.first(byte))?,
            Stepping::Pairs => self.after_pairs(state, input)?,
            Stepping::Triples => self.after_triples(state, input)?,
        };
        let distance = self.distances[usize::from(state)];
        (distance != Self::UNKNOWN).then_some(u32::from(distance).checked_sub(1))
    }

    #[inline(always)]
    fn first(&self, byte: u8) -> usize {
        u16::from_le_bytes(self.columns.as_chunks().0[usize::from(byte)]).into()
    }

    #[inline(always)]
    fn later(&self, row: usize, byte: u8) -> usize {
        entry(self.rows, row, byte).map_or(0, |entry| u16::from_le_bytes(entry).into())
    }

    #[inline(always)]
    fn next(&self, state: u8, column: usize) -> u8 {
        entry(self.transitions, column, state).unwrap_or(Self::GAVE_UP)
    }

    /// Takes as many steps as a match has at least, or stops at the exit.
    #[inline(always)]
    fn head<T: Copy>(
        &self,
        mut state: u8,
        input: &[T],
        column: &mut impl FnMut(T) -> usize,
    ) -> Option<u8> {
        let [probe, least, _] = self.steps.map(usize::from);
        let Some(head) = input.get(..probe) else { return Some(Self::DEAD) };
        for &step in head {
            state = self.next(state, column(step));
        }
        if state != Self::DEAD {
            for &step in input.get(probe..least)? {
                state = self.next(state, column(step));
            }
        }
        Some(state)
    }

    /// Where such a word ends is a coin toss too, so it takes a fixed number of steps. Those that
    /// the input is too short for use column 0, which changes nothing.
    #[inline(always)]
    fn after_symbols(&self, state: u8, input: &[u8]) -> Option<u8> {
        let mut state = self.head(state, input, &mut |byte| self.first(byte))?;
        if state == Self::DEAD {
            return Some(state);
        }
        // The last steps end where the input does, and pass over what has been read already.
        let [_, least, most] = self.steps.map(usize::from);
        let end = input.len().min(most);
        for (back, &byte) in
            (0..most - least).rev().zip(input.get(end.checked_sub(most - least)?..end)?)
        {
            state = self.next(state, select_unpredictable(end > least + back, self.first(byte), 0));
        }
        Some(select_unpredictable(input.len() <= most || state == Self::GAVE_UP, state, Self::DEAD))
    }

    #[inline(always)]
    fn after<T: Copy>(
        &self,
        state: u8,
        input: &[T],
        mut column: impl FnMut(T) -> usize,
    ) -> Option<u8> {
        let mut state = self.head(state, input, &mut column)?;
        if state != Self::DEAD {
            for &step in input.get(self.steps[1].into()..)? {
                state = self.next(state, column(step));
            }
        }
        Some(state)
    }

    /// The first of two bytes has column 0.
    #[inline(always)]
    fn after_pairs(&self, state: u8, input: &[u8]) -> Option<u8> {
        let mut row = 0;
        let state = self.after(state, input, |byte| {
            self.later(core::mem::replace(&mut row, self.first(byte)), byte)
        })?;
        (state == Self::DEAD || row == 0).then_some(state)
    }

    /// Row 0 leads to itself and to column 0, which gives up.
    #[inline(always)]
    fn after_triples(&self, state: u8, input: &[u8]) -> Option<u8> {
        let (input, []) = input.as_chunks() else { return None };
        // Fewer bytes than this might still be enough narrower characters.
        input.get(self.steps[1].into()..)?;
        self.after(state, input, |[first, second, third]| {
            self.later(self.later(self.first(first), second), third)
        })
    }
}
