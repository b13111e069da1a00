//! The DFA of a pattern of short words, laid out again for a processor that predicts branches.
//!
//! There, one missed branch costs more than a whole walk, and where a word ends or dies is a coin
//! toss. So this walk has one exit, after enough symbols to rule most input out, and then a fixed
//! number of steps. It reads bytes, and steps that the input is too short for use a column that
//! changes nothing. Characters of more bytes than the pattern's own lead to a state that gives up.

use core::hint::select_unpredictable;

use crate::table::encoding::{Format, Reader, Writer};

#[derive(Clone, Copy, Debug)]
pub struct ShortDfa<'a> {
    /// Three ascending numbers of bytes, from 1 up: before the exit, the least in a match, and
    /// the most.
    pub steps: [u8; 3],
    pub start: u8,
    /// For each byte, where its column starts in `transitions`. Column 0 changes nothing.
    pub columns: &'a [u8; 512],
    /// For characters of two bytes: rows like `columns`, a power of two of them. If there are any,
    /// `columns` says instead where the row for the next byte starts.
    pub pairs: &'a [[u8; 2]],
    /// For each state, its distance plus 1, or 0.
    pub distances: &'a [u8; 256],
    /// Its length is 255 more than a power of two, so that a mask stands in for a bounds check.
    /// The mask is on the column, which keeps it out of the chain from one state to the next.
    pub transitions: &'a [u8],
}

impl Format for ShortDfa<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.bytes(self.transitions).array(&self.steps).byte(self.start);
        out.array(self.columns).array(self.distances).records(self.pairs);
    }
}

impl<'a> ShortDfa<'a> {
    pub const DEAD: u8 = 0;
    pub const GAVE_UP: u8 = 1;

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
            columns: table.array(),
            distances: table.array(),
            pairs: table.records(),
            transitions,
        })
    }

    /// The distance of `input`, unless the general walk must decide. The caller checks the length.
    #[inline(always)]
    pub(crate) fn distance(&self, is_admitted: bool, input: &[u8]) -> Option<Option<u32>> {
        let column = |byte: u8| {
            usize::from(u16::from_le_bytes(self.columns.as_chunks().0[usize::from(byte)]))
        };
        let (is_covered, distance) =
            (input.len() <= self.steps[2].into(), |state: u8| self.distances[usize::from(state)]);
        let Some(mask) = self.pairs.len().checked_sub(256) else {
            return self.walk(is_admitted, input, column, |state| {
                Some(select_unpredictable(is_covered, distance(state), 0))
            });
        };
        let (mut row, ends_in_lead) = (0, || input.last().is_some_and(|&last| column(last) != 0));
        self.walk(
            is_admitted,
            input,
            #[inline(always)]
            |byte| {
                let pairs = self.pairs[core::mem::replace(&mut row, column(byte)) & mask..]
                    .first_chunk::<256>();
                pairs.map_or(0, |pairs| u16::from_le_bytes(pairs[usize::from(byte)]).into())
            },
            |state| {
                (is_covered & !ends_in_lead() | (state == Self::DEAD)).then_some(distance(state))
            },
        )
    }

    /// Reads as much of `input` as a match can have. `verdict` gives the distance plus 1, or 0, of
    /// the last state, unless it gives up.
    #[inline(always)]
    fn walk(
        &self,
        is_admitted: bool,
        input: &[u8],
        mut column: impl FnMut(u8) -> usize,
        verdict: impl FnOnce(u8) -> Option<u8>,
    ) -> Option<Option<u32>> {
        let [probe, least, most] = self.steps.map(usize::from);
        let mask = self.transitions.len().checked_sub(256)?;
        let next = |state: u8, column: usize| {
            self.transitions[column & mask..]
                .first_chunk::<256>()
                .map_or(Self::GAVE_UP, |column| column[usize::from(state)])
        };
        let Some(head) = input.get(..probe) else { return Some(None) };
        let mut state = select_unpredictable(is_admitted, self.start, Self::DEAD);
        for &byte in head {
            state = next(state, column(byte));
        }
        if state == Self::DEAD {
            return Some(None);
        }
        for &byte in input.get(probe..least)? {
            state = next(state, column(byte));
        }
        // The last steps end where the input does, and pass over what has been read already.
        let end = input.len().min(most);
        for (back, &byte) in
            (0..most - least).rev().zip(input.get(end.checked_sub(most - least)?..end)?)
        {
            state = next(state, select_unpredictable(end > least + back, column(byte), 0));
        }
        let distance = verdict(state)?;
        (state != Self::GAVE_UP).then_some(u32::from(distance).checked_sub(1))
    }
}
