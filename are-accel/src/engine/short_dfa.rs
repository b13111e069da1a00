//! The DFA of a pattern of short words, laid out again for a processor that predicts branches.
//!
//! There, one missed branch costs more than a whole walk, and where a word dies is a coin toss. So
//! this walk has one exit, after enough symbols to rule most input out. It reads bytes, with no
//! branch on their kind. A character that its tables do not cover leads to a state that gives up.

use core::hint::select_unpredictable;

use are_runtime::parts::{Format, Reader, Writer, past_the_end};

/// The distance plus 1, or 0; or else nothing, if the general walk must decide.
type Outcome = Option<u32>;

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
        // With the transitions first, a step needs no addition to reach them.
        out.array(self.transitions).array(&self.steps).byte(self.start).byte(self.stepping as u8);
        out.array(self.columns).array(self.distances).records(self.rows);
        out.u32(self.transitions.len() as u32);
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
        let (Some(&length), true) = (table.last_chunk(), cfg!(target_pointer_width = "64")) else {
            return None;
        };
        let (transitions, rest) = table.split_at(u32::from_le_bytes(length) as usize);
        let mut table = Reader(rest);
        let steps = *table.array();
        let start = table.byte();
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

    /// The caller checks the length, and has the `general` walk.
    #[inline(always)]
    pub(crate) fn distance(
        &self,
        is_admitted: bool,
        input: &[u8],
        general: impl FnOnce() -> Option<u32>,
    ) -> Option<u32> {
        // Whether a word matches is a coin toss, so the result must reach the caller with no branch.
        let entry = match self.outcome(is_admitted, input) {
            Some(entry) => entry,
            None => match general() {
                Some(distance) => distance + 1,
                None => 0,
            },
        };
        select_unpredictable(entry > 0, Some(entry.wrapping_sub(1)), None)
    }

    /// Not generic, so that a debug build has one copy for all patterns.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn outcome(&self, is_admitted: bool, input: &[u8]) -> Outcome {
        let state = select_unpredictable(is_admitted, self.start, Self::DEAD);
        match self.stepping {
            Stepping::Symbols => self.by_symbols(state, input),
            Stepping::Bytes => self.by_steps(state, input, |byte| self.first(byte)),
            Stepping::Pairs => self.by_pairs(state, input),
            Stepping::Triples => self.by_triples(state, input),
        }
    }

    /// It is read from the table, as a constant would tempt the optimiser into that branch.
    #[inline(always)]
    fn no_match(&self) -> Outcome {
        Some(self.distances[usize::from(Self::DEAD)].into())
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

    #[inline(always)]
    fn walk<T: Copy>(&self, state: u8, input: &[T], column: &mut impl FnMut(T) -> usize) -> u8 {
        input.iter().fold(state, |state, &step| self.next(state, column(step)))
    }

    /// Takes as many steps as a match has at least, and then `finish`; or stops at the exit.
    #[inline(always)]
    fn head<T: Copy, Column: FnMut(T) -> usize>(
        &self,
        state: u8,
        input: &[T],
        mut column: Column,
        finish: impl FnOnce(u8, Column) -> Outcome,
    ) -> Outcome {
        let [probe, least, _] = self.steps.map(usize::from);
        match input.get(..probe).map(|head| self.walk(state, head, &mut column)) {
            None | Some(Self::DEAD) => self.no_match(),
            Some(state) => finish(self.walk(state, input.get(probe..least)?, &mut column), column),
        }
    }

    /// Where such a word ends is a coin toss too, so it takes a fixed number of steps. Those that
    /// the input is too short for use column 0, which changes nothing.
    #[inline(always)]
    fn by_symbols(&self, state: u8, input: &[u8]) -> Outcome {
        let [_, least, most] = self.steps.map(usize::from);
        let column = |byte| self.first(byte);
        self.head(
            state,
            input,
            column,
            #[inline(always)]
            |mut state, column| {
                // The last steps end where the input does, and pass over what has been read already.
                let end = input.len().min(most);
                let last = input.get(end.checked_sub(most - least)?..end)?;
                for (back, &byte) in (0..most - least).rev().zip(last) {
                    state =
                        self.next(state, select_unpredictable(end > least + back, column(byte), 0));
                }
                let distance = select_unpredictable(
                    input.len() <= most,
                    self.distances[usize::from(state)],
                    0,
                );
                (state != Self::GAVE_UP).then_some(distance.into())
            },
        )
    }

    #[inline(always)]
    fn by_steps<T: Copy>(&self, state: u8, input: &[T], column: impl FnMut(T) -> usize) -> Outcome {
        self.head(
            state,
            input,
            column,
            #[inline(always)]
            |state, mut column| {
                if state == Self::DEAD {
                    return self.no_match();
                }
                let state = self.walk(state, input.get(self.steps[1].into()..)?, &mut column);
                let distance = self.distances[usize::from(state)];
                (distance != Self::UNKNOWN).then_some(distance.into())
            },
        )
    }

    /// The first of two bytes has column 0, so input that ends with one needs the general walk.
    #[inline(always)]
    fn by_pairs(&self, state: u8, input: &[u8]) -> Outcome {
        if input.last().is_some_and(|&last| self.first(last) != 0) {
            return None;
        }
        let mut row = 0;
        self.by_steps(state, input, |byte| {
            self.later(core::mem::replace(&mut row, self.first(byte)), byte)
        })
    }

    /// Row 0 leads to itself and to column 0, which gives up.
    #[inline(always)]
    fn by_triples(&self, state: u8, input: &[u8]) -> Outcome {
        let (input, []) = input.as_chunks() else { return None };
        // Fewer bytes than this might still be enough narrower characters.
        input.get(self.steps[1].into()..)?;
        self.by_steps(state, input, |[first, second, third]| {
            self.later(self.later(self.first(first), second), third)
        })
    }
}
