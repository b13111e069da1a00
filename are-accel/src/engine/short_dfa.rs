//! The DFA of a pattern of short words, laid out again for a processor that predicts branches.
//!
//! There, one mispredicted branch costs more than a whole walk, and no processor can predict at
//! which symbol a word will fail. So this walk checks only once whether it is dead, after enough
//! symbols to rule most input out. It reads bytes, with no branch on their kind. A character that
//! its tables do not cover leads to a state that gives up.

use core::hint::select_unpredictable;

use are_runtime::parts::{Format, Reader, Writer, past_the_end};

/// The distance plus 1, or 0; or else nothing, if the general walk must decide.
type Outcome = Option<u32>;

/// How bytes become steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stepping {
    /// Each byte is a symbol.
    Symbols,
    /// Each byte is a step, and there are states for the middle of a character.
    Bytes,
    /// There is no room for such states, so a byte's column depends on the byte before.
    Pairs,
    /// Each character has three bytes, and is one step.
    Triples,
}

/// Numbers of steps. Each is at least 1, and no less than the one before.
#[derive(Clone, Copy, Debug)]
pub struct StepCounts {
    /// After so many, the walk stops if it is dead.
    pub before_exit: u8,
    /// The least and the most in a match.
    pub least: u8,
    pub most: u8,
}

#[derive(Clone, Copy, Debug)]
pub struct ShortDfa<'a> {
    pub stepping: Stepping,
    pub steps: StepCounts,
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
        out.array(self.transitions)
            .array(&[self.steps.before_exit, self.steps.least, self.steps.most])
            .byte(self.start)
            .byte(self.stepping as u8);
        out.array(self.columns).array(self.distances).records(self.rows);
        out.u32(self.transitions.len() as u32);
    }
}

/// `table[start + index]`. The table is 255 longer than a power of two, so masking `start` keeps it
/// in bounds, and for a constant table the check disappears. The mask is on `start` and not on the
/// sum, so that one state need not wait for it before the next.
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
        if !cfg!(target_pointer_width = "64") {
            return None;
        }
        let Some(&length) = table.last_chunk() else { return None };
        let (transitions, rest) = table.split_at(u32::from_le_bytes(length) as usize);
        let mut table = Reader(rest);
        let steps =
            StepCounts { before_exit: table.byte(), least: table.byte(), most: table.byte() };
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

    /// The distance of `input`. `is_admitted` says whether its length could be that of a match. It
    /// calls `general` if the input has a character that the table does not cover.
    #[inline(always)]
    pub(crate) fn distance(
        &self,
        is_admitted: bool,
        input: &[u8],
        general: impl FnOnce() -> Option<u32>,
    ) -> Option<u32> {
        // The processor cannot predict whether a word matches, so the result must reach the caller
        // with no branch.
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

    /// The outcome for no match. It is read from the table, because with a constant the optimiser
    /// would bring the branch back.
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
        let probe = usize::from(self.steps.before_exit);
        let least = usize::from(self.steps.least);
        match input.get(..probe).map(|head| self.walk(state, head, &mut column)) {
            None | Some(Self::DEAD) => self.no_match(),
            Some(state) => finish(self.walk(state, input.get(probe..least)?, &mut column), column),
        }
    }

    /// The length of a word cannot be predicted either, so this always takes as many steps as the
    /// longest match has. The steps that the input is too short for use column 0, which changes
    /// nothing.
    #[inline(always)]
    fn by_symbols(&self, state: u8, input: &[u8]) -> Outcome {
        let least = usize::from(self.steps.least);
        let most = usize::from(self.steps.most);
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
                let state = self.walk(state, input.get(self.steps.least.into()..)?, &mut column);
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
        input.get(self.steps.least.into()..)?;
        self.by_steps(state, input, |[first, second, third]| {
            self.later(self.later(self.first(first), second), third)
        })
    }
}
