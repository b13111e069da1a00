//! Finds the preferred way through a span: the Pike VM, with costs.
//!
//! Threads are listed in order of preference. One that reaches a slot takes it only if its *key*, the
//! total cost and then the number of gaps, is strictly less. So the first of the cheapest ways wins.
//! The span's distance is known already, and a thread that cannot end within it is dropped.
//!
//! Silent links are followed depth first, which is the order of preference. A slot that is taken
//! again is followed again, and along a chain of free omissions that is quadratic. So a step that
//! enters too many slots first works out each slot's least key, and then takes only the ways to those.

use core::ops::Range;

use super::table::Shortcut;
use super::table::{GroupTrace, Mark, Trace};
use crate::engine::interpreter::load;
use crate::engine::params::{self, RuntimeParams};
use crate::fold::gap::Folding;
use crate::table::encoding::field;
use crate::table::graph::{LEAVE, Place, WITHIN};
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::{Symbol, SymbolMap};
use crate::table::text::Text;

/// What a thread remembers of its way. It keeps that in *registers*: a few `u64`s that are copied
/// with the thread.
pub(crate) trait Recorder {
    fn registers(&self) -> usize;
    /// Notes that a thread took `link` at the offset `at`, for `cost`.
    fn record(&mut self, registers: &mut [u64], link: u32, mark: Mark, at: usize, cost: u32);
    /// Called after each symbol, with a way to visit the registers of every thread.
    fn tidy(&mut self, _each: impl FnMut(&mut dyn FnMut(&mut [u64]))) {}
}

// A slot is some `u64`s of the scratch, and is known by the index of the first. These are its fields.

/// The total, and the number of gaps plus 1. It is 0 in an empty slot.
const KEY: usize = 0;
/// The budget spent, and the place.
const PLACE: usize = 1;
/// The slots before and after it in the list.
const EARLIER: usize = 2;
const LATER: usize = 3;
/// While silent links are being followed: the slot that it was reached from, and its next link.
const WAY_BACK: usize = 4;
/// The registers start here.
const HEADER: usize = 5;

/// Without a heap, graphs are too small for the bound on a step's work to be worth its flash.
const BOUNDS_WORK: bool = cfg!(any(feature = "alloc", target_pointer_width = "64"));
/// Working out the least keys visits every slot twice. So it is done only once a step has entered
/// this many times as many slots as there are.
const ENTRIES_PER_SLOT: usize = 2;

/// There are two lists of threads, for before and after a symbol. Each has all the slots, and one
/// more as its head.
pub const fn scratch_len(slots: usize, registers: usize) -> usize {
    (HEADER + registers).saturating_mul(slots.saturating_add(1)).saturating_mul(2)
}

#[inline(always)]
const fn pair(high: u32, low: u32) -> u64 {
    (high as u64) << 32 | low as u64
}

/// All that it takes to trace one pattern.
#[derive(Clone, Copy)]
pub struct Tracing<'a> {
    pub groups: &'a GroupTrace<'a>,
    pub shortcut: Option<&'a dyn Shortcut>,
    pub symbols: &'a SymbolMap<'a>,
    pub params: &'a dyn RuntimeParams,
    pub folding: Option<Folding<'a>>,
}

#[cfg(any(feature = "std", target_pointer_width = "64"))]
impl Tracing<'_> {
    /// One page of the groups of `text[span]`, which has this distance, if the shortcut finds them.
    #[inline(always)]
    pub(crate) fn groups_by_shortcut(
        &self,
        text: &[u8],
        span: Range<usize>,
        distance: u32,
        page: usize,
    ) -> Option<super::table::FewGroups> {
        let trace = &self.groups.trace;
        let matched = super::table::Matched { trace, symbols: self.symbols, text, span, distance };
        self.shortcut?.groups(&matched, page)
    }
}

pub(crate) struct Tracer<'a, R> {
    pub trace: &'a Trace<'a>,
    pub symbols: &'a SymbolMap<'a>,
    pub params: &'a dyn RuntimeParams,
    pub recorder: &'a mut R,
    pub distance: u32,
    /// All zero, and as long as [`scratch_len`] says.
    pub scratch: &'a mut [u64],
}

/// A place in the text, and the head of the list of the threads that are there.
#[derive(Clone, Copy)]
struct Front {
    head: usize,
    at: usize,
    /// The symbols from here to the end of the span.
    left: u32,
    /// The next symbol of the span.
    ahead: Option<Symbol>,
    before: Neighbour,
    after: Neighbours,
}

/// What the links from a slot need to know of its thread.
#[derive(Clone, Copy)]
struct ThreadFacts {
    slot: usize,
    total: u32,
    gaps: u32,
    spent: u32,
    place: Place,
}

impl<'a, R: Recorder> Tracer<'a, R> {
    #[inline(always)]
    fn slot_len(&self) -> usize {
        HEADER + self.recorder.registers()
    }

    #[inline(always)]
    fn get(&self, at: usize) -> u64 {
        load(self.scratch, at)
    }

    #[inline(always)]
    fn set(&mut self, at: usize, value: u64) {
        if let Some(stored) = self.scratch.get_mut(at) {
            *stored = value;
        }
    }

    #[inline(always)]
    fn join(&mut self, earlier: usize, later: usize) {
        self.set(earlier + LATER, later as u64);
        self.set(later + EARLIER, earlier as u64);
    }

    #[inline(always)]
    fn facts(&self, slot: usize) -> ThreadFacts {
        let key = self.get(slot + KEY);
        let place = self.get(slot + PLACE);
        let total = (key >> 32) as u32;
        let gaps = key as u32;
        let spent = (place >> 32) as u32;
        ThreadFacts {
            slot,
            total,
            gaps,
            spent,
            place: self.trace.graph.place(place as u32 as usize),
        }
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    fn front(&mut self, head: usize, text: &(impl Text + ?Sized), at: usize, left: usize) -> Front {
        self.join(head, head);
        let (before, after) = text.sides(self.symbols, at);
        let ahead = text.symbol_at(self.symbols, at).filter(|_| left > 0);
        Front { head, at, ahead, left: u32::try_from(left).unwrap_or(u32::MAX), before, after }
    }

    /// The registers of the preferred way through `text[span]`.
    pub fn run(mut self, text: &(impl Text + ?Sized), span: Range<usize>) -> Option<&'a [u64]> {
        let last = self.trace.graph.places.len().checked_sub(1)?;
        let side = (self.trace.graph.slots as usize + 1) * self.slot_len();
        let mut left = text.count(self.symbols, span.clone())?;
        let mut front = self.front(0, text, span.start, left);
        self.step(front, |tracer, entries| {
            // The head is all zeros, so it serves as the thread that the first one is copied from.
            let start = ThreadFacts { gaps: 1, ..tracer.facts(0) };
            if let Some(first) = tracer.enter(&start, 0, 0, 0, false, front) {
                tracer.follow_silent(first, front, entries);
            }
        });
        while let Some(symbol) = front.ahead {
            left -= 1;
            let next = self.front(side - front.head, text, symbol.end, left);
            self.step(next, |tracer, entries| tracer.read(front, symbol, next, entries));
            let mut slot = self.later(front.head);
            while BOUNDS_WORK && slot != front.head {
                self.set(slot + KEY, 0);
                slot = self.later(slot);
            }
            front = next;
            self.tidy(front.head);
        }
        let accepting =
            front.head + (1 + self.trace.graph.place(last).slot as usize) * self.slot_len();
        let registers = accepting + HEADER..accepting + self.slot_len();
        (self.get(accepting + KEY) != 0).then(|| self.scratch.get(registers))?
    }

    /// Lets `fill` put threads in `front`. It is told how many slots it may enter by silent links. If
    /// those run out, it is called again with no limit, once only the cheapest ways are open.
    #[inline(always)]
    fn step(&mut self, front: Front, fill: impl Fn(&mut Self, &mut Option<usize>)) {
        let mut entries = BOUNDS_WORK.then(|| ENTRIES_PER_SLOT * self.trace.graph.slots as usize);
        loop {
            fill(self, &mut entries);
            if entries.take() != Some(0) || !BOUNDS_WORK {
                return;
            }
            self.bar_dearer_ways(front);
        }
    }

    /// Takes the links that read `symbol`, each followed by silent ones.
    #[inline(always)]
    fn read(&mut self, from: Front, symbol: Symbol, to: Front, entries: &mut Option<usize>) {
        let mut slot = self.later(from.head);
        while slot != from.head {
            let facts = self.facts(slot);
            let Place { reading, silent, .. } = facts.place;
            for link in reading..if self.has_committed(slot) { reading + 1 } else { silent } {
                if let Some(reached) = self.take(&facts, link, Some(symbol), from, to) {
                    self.follow_silent(reached, to, entries);
                }
            }
            // A second call needs the keys. Without one, they are cleared here, which takes less code.
            if !BOUNDS_WORK {
                self.set(slot + KEY, 0);
            }
            slot = self.later(slot);
        }
    }

    /// Lowers each key of `front` to its least, by the Bellman-Ford method, and then leaves a key
    /// that is 1 more in each slot, which is in no list. Only a cheapest way can then enter it.
    #[cold]
    fn bar_dearer_ways(&mut self, front: Front) {
        let first = front.head + self.slot_len();
        let slots = (first..).step_by(self.slot_len()).take(self.trace.graph.slots as usize);
        // Silent links lead to later slots except round a loop, so few rounds are needed.
        let mut is_settled = false;
        while !core::mem::replace(&mut is_settled, true) {
            for slot in slots.clone() {
                if self.get(slot + KEY) != 0 && !self.has_committed(slot) {
                    let facts = self.facts(slot);
                    for link in facts.place.silent..facts.place.end {
                        let reached = self.take(&facts, link, None, front, front);
                        is_settled &= reached.is_none_or(|reached| reached > slot);
                    }
                }
            }
        }
        for slot in slots {
            if let key @ 1.. = self.get(slot + KEY) {
                self.set(slot + KEY, key.saturating_add(1));
                self.join(slot, slot);
            }
        }
        self.join(front.head, front.head);
    }

    #[inline(always)]
    fn later(&self, slot: usize) -> usize {
        self.get(slot + LATER) as usize
    }

    /// Whether the thread takes its first link alone: see [`commits`](Self::commits).
    #[inline(always)]
    fn has_committed(&self, slot: usize) -> bool {
        self.get(slot + WAY_BACK) as u32 == u32::MAX
    }

    #[inline(always)]
    fn tidy(&mut self, head: usize) {
        let slot_len = self.slot_len();
        let scratch = &mut *self.scratch;
        self.recorder.tidy(|visit| {
            let mut slot = scratch[head + LATER] as usize;
            while slot != head {
                visit(&mut scratch[slot + HEADER..slot + slot_len]);
                slot = scratch[slot + LATER] as usize;
            }
        });
    }

    /// Goes depth first from a slot that was just filled. The way back is kept in the slots, as no
    /// way can improve on one of its own.
    #[cfg_attr(all(target_pointer_width = "64", not(debug_assertions)), inline(always))]
    fn follow_silent(&mut self, first: usize, front: Front, entries: &mut Option<usize>) {
        let mut slot = first;
        while !BOUNDS_WORK || *entries != Some(0) {
            let way_back = self.get(slot + WAY_BACK);
            if way_back as u32 != u32::MAX && (way_back as u32) < self.facts(slot).place.end {
                self.set(slot + WAY_BACK, way_back + 1);
                if let Some(reached) =
                    self.take(&self.facts(slot), way_back as u32, None, front, front)
                {
                    slot = reached;
                    if BOUNDS_WORK {
                        *entries = entries.map(|left| left.saturating_sub(1));
                    }
                }
            } else if slot == first {
                return;
            } else {
                slot = (way_back >> 32) as usize;
            }
        }
    }

    /// Whether the next symbol is free on the first link of `place`, and no other link can do better.
    #[inline(always)]
    fn commits(&self, place: &Place, front: Front) -> bool {
        let Trace { graph, marks, .. } = self.trace;
        cfg!(target_pointer_width = "64")
            && place.reading < place.silent
            && Mark::decode(marks.get(place.reading as usize)).commits
            && front.ahead.is_some_and(|ahead| {
                graph.cost(ahead.class + 1, graph.link(place.reading).cost_id) == Some(0)
            })
    }

    /// Sends a thread along a link, and gives its new slot if it won one.
    #[cfg_attr(all(target_pointer_width = "64", not(debug_assertions)), inline(always))]
    fn take(
        &mut self,
        thread: &ThreadFacts,
        number: u32,
        seen: Option<Symbol>,
        from: Front,
        to: Front,
    ) -> Option<usize> {
        let graph = &self.trace.graph;
        let mut link = graph.link(number);
        let cost = match link.cost_id.checked_sub(graph.cost_ids) {
            Some(question) => graph.ask(self.params, question as usize, seen)?,
            None => graph.cost(seen.map_or(0, |seen| seen.class + 1), link.cost_id)?,
        };
        // The weight of such a link is its limit, and is not paid.
        if seen.is_none()
            && link.cost_id == WITHIN
            && core::mem::take(&mut link.weight) < thread.total
        {
            return None;
        }
        let paid = cost.saturating_add(link.weight);
        let total = thread.total.saturating_add(paid);
        let to_spare = self.distance.checked_sub(total)?;
        let lengths = self.trace.lengths.get(link.target as usize)?;
        // Each symbol too few or too many for the rest of the pattern takes an edit.
        let is_text_too_short = field(lengths, 0).saturating_sub(to.left) > to_spare;
        if is_text_too_short || to.left.saturating_sub(field(lengths, 1)) > to_spare {
            return None;
        }
        let budget_left = params::bound_of(self.params, thread.place.bound) - thread.spent;
        if cost > budget_left || !graph.permits(&link, from.before, from.after) {
            return None;
        }
        let mark = Mark::decode(self.trace.marks.get(number as usize));
        let spent = if seen.is_none() && link.cost_id == LEAVE { 0 } else { thread.spent + cost };
        let reached = self.enter(thread, link.target, total, spent, mark.is_gap, to)?;
        if paid > 0 || mark.is_notable || mark.boundary.is_some() {
            let registers = reached + HEADER..reached + self.slot_len();
            self.recorder.record(self.scratch.get_mut(registers)?, number, mark, from.at, paid);
        }
        Some(reached)
    }

    #[cfg_attr(all(target_pointer_width = "64", not(debug_assertions)), inline(always))]
    fn enter(
        &mut self,
        thread: &ThreadFacts,
        target: u32,
        total: u32,
        spent: u32,
        is_gap: bool,
        front: Front,
    ) -> Option<usize> {
        let key = pair(total, thread.gaps.saturating_add(is_gap.into()));
        let place = self.trace.graph.place(target as usize);
        // A total is what was spent in this operator plus what was paid before it. If two threads
        // agree on either part, the cheaper is better. So a place has a slot for each value of one
        // part, and it uses the part that has fewer values.
        let rank = if place.width > place.bound { spent } else { total.saturating_sub(spent) };
        let slot = front.head
            + (1 + place.slot + rank.min(place.width.saturating_sub(1))) as usize * self.slot_len();
        let rival = self.get(slot + KEY);
        if rival != 0 {
            if rival <= key {
                return None;
            }
            self.join(self.get(slot + EARLIER) as usize, self.get(slot + LATER) as usize);
        }
        let tail = self.get(front.head + EARLIER);
        let next_link = if self.commits(&place, front) { u32::MAX } else { place.silent };
        *self.scratch.get_mut(slot..)?.first_chunk_mut()? = [
            key,
            pair(spent, target),
            tail,
            front.head as u64,
            pair(thread.slot as u32, next_link),
        ];
        self.set(tail as usize + LATER, slot as u64);
        self.set(front.head + EARLIER, slot as u64);
        (HEADER..self.slot_len())
            .for_each(|register| self.set(slot + register, self.get(thread.slot + register)));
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

    /// The length of the scratch that finding groups takes.
    pub fn group_scratch_len(&self) -> usize {
        let registers = self.group_recorder().registers();
        if self.groups == 0 { 0 } else { scratch_len(self.graph.slots as usize, registers) }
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
