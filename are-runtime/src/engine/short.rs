//! The DFA of a pattern of short words, laid out again for a processor that predicts branches.
//!
//! There, one missed branch costs more than a whole walk, and where a word ends or dies is a coin
//! toss. So this walk has one exit, after enough symbols to rule most input out, and then a fixed
//! number of steps. It reads bytes: those past ASCII lead to a state that gives up, and steps that
//! the input is too short for use a column that changes nothing.

use core::hint::select_unpredictable;

use crate::table::encoding::{Format, Reader, Writer};

#[derive(Clone, Copy, Debug)]
pub struct ShortDfa<'a> {
    /// Three ascending numbers of symbols, from 1 up: before the exit, the least in a match, and
    /// the most.
    pub steps: [u8; 3],
    pub start: u8,
    /// For each byte, where its column starts in `transitions`. Column 0 changes nothing.
    pub columns: &'a [u8; 512],
    /// For each state, its distance plus 1, or 0.
    pub distances: &'a [u8; 256],
    /// Its length is 255 more than a power of two, so that a mask stands in for a bounds check.
    /// The mask is on the column, which keeps it out of the chain from one state to the next.
    pub transitions: &'a [u8],
}

impl Format for ShortDfa<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        Writer(out)
            .array(self.transitions)
            .array(&self.steps)
            .byte(self.start)
            .array(self.columns)
            .array(self.distances);
    }
}

impl<'a> ShortDfa<'a> {
    pub const DEAD: u8 = 0;
    pub const GAVE_UP: u8 = 1;

    /// Gives nothing for an empty table, or on a microcontroller, where it would only cost flash.
    #[inline(always)]
    pub const fn read(table: &'a [u8]) -> Option<Self> {
        // The transitions come first, which saves an addition in every step.
        let Some((transitions, rest)) = table.split_last_chunk::<{ 4 + 512 + 256 }>() else {
            return None;
        };
        let mut rest = Reader(rest);
        let (steps, start) = (*rest.array(), rest.byte());
        let dfa =
            Self { steps, start, columns: rest.array(), distances: rest.array(), transitions };
        if cfg!(target_pointer_width = "64") { Some(dfa) } else { None }
    }

    /// The distance of `input`, unless the general walk must decide. The caller checks the length.
    #[inline(always)]
    pub(crate) fn distance(&self, is_admitted: bool, input: &[u8]) -> Option<Option<u32>> {
        let [probe, least, most] = self.steps.map(usize::from);
        let mask = self.transitions.len().checked_sub(256)?;
        let column = |byte: u8| {
            usize::from(u16::from_le_bytes(self.columns.as_chunks().0[usize::from(byte)]))
        };
        let next = |state: u8, column: usize| {
            self.transitions[column & mask..]
                .first_chunk::<256>()
                .map_or(Self::GAVE_UP, |column| column[usize::from(state)])
        };
        let walk = |state: u8, bytes: &[u8]| {
            bytes.iter().fold(state, |state, &byte| next(state, column(byte)))
        };

        let Some(head) = input.get(..probe) else { return Some(None) };
        let state = walk(select_unpredictable(is_admitted, self.start, Self::DEAD), head);
        if state == Self::DEAD {
            return Some(None);
        }
        let mut state = walk(state, input.get(probe..least)?);
        // The last steps end where the input does, and pass over what has been read already.
        let end = input.len().min(most);
        for (back, &byte) in
            (0..most - least).rev().zip(input.get(end.checked_sub(most - least)?..end)?)
        {
            state = next(state, select_unpredictable(end > least + back, column(byte), 0));
        }
        let distance =
            select_unpredictable(input.len() <= most, self.distances[usize::from(state)], 0);
        (state != Self::GAVE_UP).then_some(u32::from(distance).checked_sub(1))
    }
}
