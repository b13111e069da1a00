//! The ways in which the start of a key can match the start of a text, and what each has cost.
//!
//! They are the cells of one row of Wagner and Fischer's table that are within the budget. A swap or a
//! rule over text is paid for when it starts. Its thread then waits for the key to spell the rest.

use core::ops::Range;

use super::table::{CodeCosts, CodeRule, NO_SYMBOL, OneWay, code_bit};
use crate::set::keys::OUTSIDE;
use crate::set::lookahead::{LONGEST_PATH, Lookahead};
use crate::set::trie::LookingFor;

/// The most threads of all the rows that a walk holds at once, and the most cells from the first thread
/// of a row to its last.
const MOST_THREADS: usize = if cfg!(target_pointer_width = "64") { 384 } else { 64 };
const WIDEST_ROW: usize = if cfg!(target_pointer_width = "64") { 128 } else { 32 };
/// The most codes of the text that one edit takes, and one more for the place past its end.
const LONGEST_EDIT: usize = 9;

const UNREACHED: u32 = u32::MAX;
/// In the codes that a thread waits for, any code at all.
const ANY_CODE: u8 = u8::MAX;

/// There was no room for all the threads, so the walk says nothing about any key.
pub(crate) struct Overflow;

#[derive(Clone, Copy, Default)]
struct CostThread {
    /// The codes that the key must go on with, from the lowest byte up. It is 0 between two edits.
    awaited: u64,
    cost: u32,
    /// How many codes of the text it has taken. One more than there are means that it needs more input.
    position: u16,
    /// The code at that position, or [`NO_SYMBOL`] at the end.
    seen: u8,
    /// Whether a key may end here.
    may_end: bool,
}

/// The memory for one walk after another.
pub(crate) struct Rows {
    /// A stack, with a row for each branch that the walk will come back to.
    threads: [CostThread; MOST_THREADS],
    /// The costs of the row that is being made, in a ring. All others are [`UNREACHED`].
    cells: [u32; WIDEST_ROW],
}

impl Rows {
    #[inline(always)]
    pub fn new() -> Self {
        Self { threads: [CostThread::default(); _], cells: [UNREACHED; _] }
    }
}

/// The threads after some codes of a key.
#[derive(Clone)]
pub(super) struct Row {
    threads: Range<usize>,
    /// The codes with which some thread may go on.
    next_codes: u64,
}

impl Row {
    #[inline(always)]
    pub fn may_take(&self, code: u8) -> bool {
        self.next_codes & code_bit(code) != 0
    }
}

/// What a thread may have spent.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub budget: u32,
    /// A lower limit holds until a thread has taken `early_codes` codes of the text.
    pub early_budget: u32,
    pub early_codes: usize,
}

impl Limits {
    #[inline(always)]
    pub fn even(budget: u32) -> Self {
        Self { budget, early_budget: budget, early_codes: 0 }
    }

    #[inline(always)]
    fn at(self, position: usize) -> u32 {
        if position < self.early_codes { self.early_budget.min(self.budget) } else { self.budget }
    }
}

/// Makes each row from the one before.
pub(super) struct Stepper<'s, 't> {
    costs: &'s CodeCosts<'s>,
    way: &'s OneWay<'s>,
    text: &'s mut Lookahead<'t>,
    rows: &'s mut Rows,
    /// Whether more text may follow, so that a swap or a rule may have been typed only in part.
    is_unfinished: bool,
}

/// A row that is being made.
struct NewRow {
    limits: Limits,
    row: Row,
    /// The first position whose cell has been reached, and the one after the last.
    first: usize,
    end: usize,
}

impl NewRow {
    #[inline(always)]
    fn new(start: usize, limits: Limits) -> Self {
        Self {
            limits,
            row: Row { threads: start..start, next_codes: 0 },
            first: usize::MAX,
            end: 0,
        }
    }
}

impl<'s, 't> Stepper<'s, 't> {
    #[inline(always)]
    pub fn new(
        costs: &'s CodeCosts<'s>,
        way: &'s OneWay<'s>,
        text: &'s mut Lookahead<'t>,
        rows: &'s mut Rows,
        looking_for: LookingFor,
    ) -> Self {
        Self { costs, way, text, rows, is_unfinished: looking_for == LookingFor::Completions }
    }

    /// The row before any code of a key.
    #[inline]
    pub fn first_row(&mut self, limits: Limits) -> Result<Row, Overflow> {
        let mut new_row = NewRow::new(0, limits);
        self.reach(&mut new_row, 0, 0);
        self.finish(new_row)
    }

    /// The row after one more code of the key. It goes on top of `row`, which must be the last.
    #[inline]
    pub fn step(&mut self, row: &Row, code: u8, limits: Limits) -> Result<Row, Overflow> {
        let mut new_row = NewRow::new(row.threads.end, limits);
        let missing = self.costs.single(NO_SYMBOL, code);
        for number in row.threads.clone() {
            let CostThread { awaited, cost, position, seen, .. } = self.rows.threads[number];
            let position = usize::from(position);
            if awaited == 0 {
                self.reach(&mut new_row, position, cost + missing);
                if seen != NO_SYMBOL {
                    self.reach(&mut new_row, position + 1, cost + self.costs.single(seen, code));
                }
            } else if awaited as u8 == code || awaited as u8 == ANY_CODE {
                self.await_codes(&mut new_row, awaited >> 8, position, cost)?;
            }
        }
        self.finish(new_row)
    }

    /// The same, but the new row takes the place of `row`.
    #[inline(always)]
    pub fn step_in_place(
        &mut self,
        row: &mut Row,
        code: u8,
        limits: Limits,
    ) -> Result<(), Overflow> {
        let next = self.step(row, code, limits)?;
        let start = row.threads.start;
        // Most rows have one thread or two, which a call of `memmove` would take longer over.
        for (to, from) in (start..).zip(next.threads.clone()) {
            self.rows.threads[to] = self.rows.threads[from];
        }
        *row = Row { threads: start..start + next.threads.len(), ..next };
        Ok(())
    }

    /// The least cost at which a key may end after `row`.
    #[inline(always)]
    pub fn cost_of_ending(&self, row: &Row) -> Option<u32> {
        let threads = self.rows.threads[row.threads.clone()].iter();
        threads.filter(|thread| thread.may_end).map(|thread| thread.cost).min()
    }

    /// The least cost at which all of the text has been taken.
    #[inline(always)]
    pub fn cost_of_all_text(&self, row: &Row) -> Option<u32> {
        let threads = self.rows.threads[row.threads.clone()].iter();
        let finished = threads.filter(|thread| thread.awaited == 0 && thread.seen == NO_SYMBOL);
        finished.map(|thread| thread.cost).min()
    }

    #[inline(always)]
    fn reach(&mut self, new_row: &mut NewRow, position: usize, cost: u32) {
        if cost <= new_row.limits.at(position) {
            let cell = &mut self.rows.cells[position % WIDEST_ROW];
            *cell = cost.min(*cell);
            new_row.first = new_row.first.min(position);
            new_row.end = new_row.end.max(position + 1);
        }
    }

    /// Goes to `position` once the key has spelled `awaited`.
    #[inline(always)]
    fn await_codes(
        &mut self,
        new_row: &mut NewRow,
        awaited: u64,
        position: usize,
        cost: u32,
    ) -> Result<(), Overflow> {
        if awaited == 0 {
            self.reach(new_row, position, cost);
        } else if cost <= new_row.limits.at(position) {
            let next = awaited as u8;
            new_row.row.next_codes |= if next == ANY_CODE { u64::MAX } else { code_bit(next) };
            self.push(
                new_row,
                CostThread { awaited, cost, position: position as u16, ..CostThread::default() },
            )?;
        }
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, new_row: &mut NewRow, thread: CostThread) -> Result<(), Overflow> {
        *self.rows.threads.get_mut(new_row.row.threads.end).ok_or(Overflow)? = thread;
        new_row.row.threads.end += 1;
        Ok(())
    }

    /// Turns the cells into threads, in order, as an extra symbol leads from each to the next.
    #[inline(always)]
    fn finish(&mut self, mut new_row: NewRow) -> Result<Row, Overflow> {
        let mut position = new_row.first;
        while position < new_row.end {
            if new_row.end - position + LONGEST_EDIT > WIDEST_ROW || position > LONGEST_PATH {
                return Err(Overflow);
            }
            let cost = core::mem::replace(&mut self.rows.cells[position % WIDEST_ROW], UNREACHED);
            if cost != UNREACHED {
                self.start_thread(&mut new_row, position, cost)?;
            }
            position += 1;
        }
        Ok(new_row.row)
    }

    #[inline(always)]
    fn start_thread(
        &mut self,
        new_row: &mut NewRow,
        position: usize,
        cost: u32,
    ) -> Result<(), Overflow> {
        let block = self.text.block(position, 0);
        let ahead = block.codes();
        let seen = if ahead[0] == OUTSIDE { NO_SYMBOL } else { ahead[0] };
        let may_end = block.end_bytes() & 1 == 1;
        self.push(
            new_row,
            CostThread { awaited: 0, cost, position: position as u16, seen, may_end },
        )?;
        let slack = new_row.limits.at(position + 1) - cost;
        new_row.row.next_codes |= self.costs.affordable_codes(seen, slack);
        let detour_slack = new_row.limits.at(position + LONGEST_EDIT) - cost;
        if detour_slack < self.costs.cheapest_detour {
            return Ok(());
        }
        let is_affordable = |rule: &CodeRule| rule.cost <= detour_slack;
        for rule in self.way.rules_of(NO_SYMBOL).take_while(is_affordable) {
            self.await_codes(new_row, rule.wanted, position, cost + rule.cost)?;
        }
        if seen == NO_SYMBOL {
            return Ok(());
        }
        self.reach(new_row, position + 1, cost + self.costs.single(seen, NO_SYMBOL));
        if ahead[1] != OUTSIDE || self.is_unfinished {
            let second = if ahead[1] == OUTSIDE { ANY_CODE } else { ahead[1] };
            let swapped = u64::from(second) | u64::from(seen) << 8;
            self.await_codes(new_row, swapped, position + 2, cost + self.costs.swap)?;
        }
        for rule in self.way.rules_of(seen).take_while(is_affordable) {
            if let Some(taken) = self.codes_taken(rule, ahead) {
                self.await_codes(new_row, rule.wanted, position + taken, cost + rule.cost)?;
            }
        }
        Ok(())
    }

    /// How far a rule moves on in the text, if it sees what is `ahead`.
    #[inline(always)]
    fn codes_taken(&self, rule: CodeRule, ahead: [u8; 8]) -> Option<usize> {
        let length = 8 - rule.seen.leading_zeros() as usize / 8;
        let alike = (rule.seen ^ u64::from_le_bytes(ahead)).trailing_zeros() as usize / 8;
        if alike >= length {
            return Some(length);
        }
        (self.is_unfinished && ahead[alike % 8] == OUTSIDE).then_some(alike + 1)
    }
}
