//! Finds the preferred way through a span: Pike's machine, with costs.
//!
//! Threads are listed in order of preference. One that reaches a slot takes it only if it is
//! strictly cheaper, by its total and then by its gaps, and so the first of the cheapest ways wins.
//! The span's distance is known already, and no thread may pass it.

use core::ops::Range;

use super::table::{GroupTrace, Mark, Trace};
use crate::engine::supplies::{self, Supplies};
use crate::table::graph::{LEAVE, Link, WITHIN};
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::{Symbol, SymbolMap};

/// What a thread remembers of its way, in words of its own.
pub(crate) trait Recorder {
    fn registers(&self) -> usize;
    /// Notes that a thread took `link` at the offset `at`, for `cost`.
    fn record(&mut self, registers: &mut [u64], link: u32, mark: Mark, at: usize, cost: u32);
    /// Called after each symbol, with a way to visit the registers of every thread.
    fn tidy(&mut self, _each: impl FnMut(&mut dyn FnMut(&mut [u64]))) {}
}

/// A slot's words, each of two halves: the total and the gaps plus 1, or 0 if it is empty; the
/// budget spent and the place; the slots before and after it in the list; and, while silent links
/// are being followed, the slot that it was reached from and its next link. Its registers follow.
const KEY: usize = 0;
const PLACE: usize = 1;
const LIST: usize = 2;
const WAY_BACK: usize = 3;
const HEADER: usize = 4;

/// Slot 0 is the head of one list, and each side of a step has slots of its own.
pub const fn scratch_words(slots: usize, registers: usize) -> usize {
    (HEADER + registers).saturating_mul(slots.saturating_add(1)).saturating_mul(2)
}

#[inline(always)]
const fn pair(high: u32, low: u32) -> u64 {
    (high as u64) << 32 | low as u64
}

/// All that it takes to trace one pattern.
#[derive(Clone, Copy)]
pub struct Tracing<'a> {
    pub(crate) groups: &'a GroupTrace<'a>,
    pub(crate) symbols: &'a SymbolMap<'a>,
    pub(crate) supplies: &'a dyn Supplies,
}

pub(crate) struct Tracer<'a, R> {
    pub trace: &'a Trace<'a>,
    pub symbols: &'a SymbolMap<'a>,
    pub supplies: &'a dyn Supplies,
    pub recorder: &'a mut R,
    pub distance: u32,
    /// All zero, and as long as [`scratch_words`] says.
    pub scratch: &'a mut [u64],
}

/// A place in the text, and the head of the list of the threads that are there.
#[derive(Clone, Copy)]
struct Front {
    head: u32,
    at: usize,
    before: Neighbour,
    after: Neighbours,
}

impl<'a, R: Recorder> Tracer<'a, R> {
    #[inline(always)]
    fn index(&self, slot: u32, word: usize) -> usize {
        slot as usize * (HEADER + self.recorder.registers()) + word
    }

    #[inline(always)]
    fn get(&self, slot: u32, word: usize) -> (u32, u32) {
        let word = self.scratch.get(self.index(slot, word)).copied().unwrap_or(0);
        ((word >> 32) as u32, word as u32)
    }

    #[inline(always)]
    fn set(&mut self, slot: u32, word: usize, high: u32, low: u32) {
        if let Some(word) = self.scratch.get_mut(self.index(slot, word)) {
            *word = pair(high, low);
        }
    }

    #[inline(always)]
    fn join(&mut self, earlier: u32, later: u32) {
        self.set(earlier, LIST, self.get(earlier, LIST).0, later);
        self.set(later, LIST, earlier, self.get(later, LIST).1);
    }

    fn front(&mut self, head: u32, text: &[u8], at: usize) -> Front {
        self.set(head, LIST, head, head);
        Front {
            head,
            at,
            before: self.symbols.before(text, at),
            after: self.symbols.after(text, at, Neighbours::EDGE),
        }
    }

    /// The registers of the preferred way through `text[span]`.
    pub fn run(mut self, text: &[u8], span: Range<usize>) -> Option<&'a [u64]> {
        let graph = &self.trace.graph;
        let last = graph.places.len().checked_sub(1)?;
        let mut front = self.front(0, text, span.start);
        // A thread with nothing spent stands in the head, to be copied from.
        self.set(0, KEY, 0, 1);
        let first = self.enter(
            0,
            &Link { target: 0, price: LEAVE, guard: 0, weight: 0 },
            0,
            Mark::default(),
            front,
        )?;
        self.follow_silent(first, front);
        while let Some(symbol) =
            self.symbols.symbol_at(text, front.at).filter(|_| front.at < span.end)
        {
            let next = self.front(graph.slots + 1 - front.head, text, symbol.end);
            let mut slot = self.get(front.head, LIST).1;
            while slot != front.head {
                let place = graph.place(self.get(slot, PLACE).1 as usize);
                for link in place.reading..place.silent {
                    if let Some(reached) = self.take(slot, link, Some(symbol), front, next) {
                        self.follow_silent(reached, next);
                    }
                }
                self.set(slot, KEY, 0, 0);
                slot = self.get(slot, LIST).1;
            }
            front = next;
            self.tidy(front.head);
        }
        let accepting = front.head + 1 + graph.place(last).slot;
        let registers = self.index(accepting, HEADER)..self.index(accepting + 1, 0);
        (self.get(accepting, KEY).1 != 0).then(|| self.scratch.get(registers))?
    }

    #[inline(always)]
    fn tidy(&mut self, head: u32) {
        let (words, scratch) = (HEADER + self.recorder.registers(), &mut *self.scratch);
        self.recorder.tidy(|visit| {
            let mut slot = scratch[head as usize * words + LIST] as u32;
            while slot != head {
                let record = &mut scratch[slot as usize * words..][..words];
                visit(&mut record[HEADER..]);
                slot = record[LIST] as u32;
            }
        });
    }

    /// Goes depth first from a slot that was just filled. The way back is kept in the slots, as no
    /// way can improve on one of its own.
    #[inline(always)]
    fn follow_silent(&mut self, first: u32, front: Front) {
        let mut slot = first;
        loop {
            let (from, link) = self.get(slot, WAY_BACK);
            if link < self.trace.graph.place(self.get(slot, PLACE).1 as usize).end {
                self.set(slot, WAY_BACK, from, link + 1);
                slot = self.take(slot, link, None, front, front).unwrap_or(slot);
            } else if slot == first {
                return;
            } else {
                slot = from;
            }
        }
    }

    /// Sends the thread in `slot` along a link, and gives its new slot if it won one.
    #[inline]
    fn take(
        &mut self,
        slot: u32,
        number: u32,
        seen: Option<Symbol>,
        from: Front,
        to: Front,
    ) -> Option<u32> {
        let graph = &self.trace.graph;
        let (mut link, (total, _), (spent, place)) =
            (graph.link(number), self.get(slot, KEY), self.get(slot, PLACE));
        let cost = match link.price.checked_sub(graph.prices) {
            Some(question) => graph.ask(self.supplies, question as usize, seen)?,
            None => graph.cost(seen.map_or(0, |seen| seen.class + 1), link.price)?,
        };
        if link.price == WITHIN && core::mem::take(&mut link.weight) < total {
            return None;
        }
        let paid = cost.saturating_add(link.weight);
        if total.saturating_add(paid) > self.distance
            || cost > 0
                && cost > supplies::bound(self.supplies, graph.place(place as usize).bound) - spent
            || !graph.permits(&link, from.before, from.after)
        {
            return None;
        }
        let mark = Mark::decode(self.trace.marks.get(number as usize));
        let reached = self.enter(slot, &link, cost, mark, to)?;
        if paid > 0 || mark.is_notable || mark.boundary.is_some() {
            let registers = self.index(reached, HEADER)..self.index(reached + 1, 0);
            self.recorder.record(self.scratch.get_mut(registers)?, number, mark, from.at, paid);
        }
        Some(reached)
    }

    #[inline(always)]
    fn enter(
        &mut self,
        from: u32,
        link: &Link,
        cost: u32,
        mark: Mark,
        front: Front,
    ) -> Option<u32> {
        let ((total, gaps), place) =
            (self.get(from, KEY), self.trace.graph.place(link.target as usize));
        let total = total.saturating_add(cost).saturating_add(link.weight);
        let gaps = gaps.saturating_add(mark.is_gap.into());
        let spent = if link.price == LEAVE { 0 } else { self.get(from, PLACE).0 + cost };
        // Of threads that agree on the budget spent, or on the rest of their total, the cheapest
        // is best. So a place has a slot for each value of whichever of the two has fewer.
        let rank = if place.width > place.bound { spent } else { total.saturating_sub(spent) };
        let slot = front.head + 1 + place.slot + rank.min(place.width.saturating_sub(1));
        let rival = self.get(slot, KEY);
        if rival.1 != 0 {
            if rival <= (total, gaps) {
                return None;
            }
            let (earlier, later) = self.get(slot, LIST);
            self.join(earlier, later);
        }
        self.join(self.get(front.head, LIST).0, slot);
        self.join(slot, front.head);
        self.set(slot, KEY, total, gaps);
        self.set(slot, PLACE, spent, link.target);
        self.set(slot, WAY_BACK, from, place.silent);
        for register in HEADER..HEADER + self.recorder.registers() {
            let (high, low) = self.get(from, register);
            self.set(slot, register, high, low);
        }
        Some(slot)
    }
}

/// Records groups: where each open one started, by depth; then the start plus 1 and the end of
/// each name.
pub(crate) struct GroupRecorder {
    pub depth: usize,
    pub groups: usize,
}

impl Trace<'_> {
    pub(crate) const fn group_recorder(&self) -> GroupRecorder {
        GroupRecorder { depth: self.depth as usize, groups: self.groups as usize }
    }

    /// The words of scratch that finding groups takes.
    pub fn group_words(&self) -> usize {
        let registers = self.group_recorder().registers();
        if self.groups == 0 { 0 } else { scratch_words(self.graph.slots as usize, registers) }
    }
}

impl Recorder for GroupRecorder {
    #[inline(always)]
    fn registers(&self) -> usize {
        self.depth + 2 * self.groups
    }

    #[inline]
    fn record(&mut self, registers: &mut [u64], _: u32, mark: Mark, at: usize, _: u32) {
        let Some(boundary) = mark.boundary else { return };
        let Some((open, closed)) = registers.split_at_mut_checked(self.depth) else { return };
        match (
            open.get_mut(usize::from(boundary.depth)),
            closed.as_chunks_mut().0.get_mut(usize::from(boundary.name)),
        ) {
            (Some(start), _) if boundary.opens => *start = at as u64,
            (Some(start), Some(range)) => *range = [*start + 1, at as u64],
            _ => {}
        }
    }
}
