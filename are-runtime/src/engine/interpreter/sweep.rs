//! Sends threads along the links of a [`Graph`]: one step of the interpreter.
//!
//! A *side* holds the threads at one position of the input: first a `u64` for each 32 places, and then
//! the slots. The low half of such a `u64` is the set of places that have a thread, and the high half
//! is the set of those whose silent links are yet to be followed. A step reads one side and fills the
//! other, and ends when no silent link improves any place.

use crate::table::encoding::past_the_end;
use crate::table::graph::{FORBIDDEN, Graph, LEAVE, Link, Place, SUPPLIED_BOUND, WITHIN};
use crate::table::position::{Neighbour, Neighbours};

pub const SET_BITS: usize = 32;
pub const LIVE: u64 = u32::MAX as u64;

/// Set for good in the first note once a thread may have been dropped, as its place had no slot left.
pub(super) const SHORT_OF_SLOTS: u64 = 1 << 63;
/// Nothing asks about that on a microcontroller, which so has no code for it.
const NOTES_SHORTAGE: bool = cfg!(target_pointer_width = "64");

#[cfg_attr(target_pointer_width = "64", inline(always))]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
pub const fn load(memory: &[u64], at: usize) -> u64 {
    if at < memory.len() {
        return memory[at];
    }
    past_the_end();
    0
}

#[cfg_attr(target_pointer_width = "64", inline(always))]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
pub const fn store(memory: &mut [u64], at: usize, block: u64) {
    if at < memory.len() { memory[at] = block } else { past_the_end() }
}

#[derive(Clone, Copy)]
pub struct Thread {
    pub total: u32,
    pub spent: u32,
    pub start: usize,
}

impl Thread {
    #[inline(always)]
    const fn is_no_worse(self, other: Self) -> bool {
        self.total < other.total || (self.total == other.total && self.start <= other.start)
    }
}

/// One step in progress. With `SPANS`, a slot has a second `u64`, for where its match started.
/// `PLAIN` leaves out the work that a graph does not need if it [is plain](Graph::is_plain).
pub struct Sweep<'t, const SPANS: bool, const PLAIN: bool = false> {
    pub graph: &'t Graph<'t>,
    pub set_len: usize,
    /// What the step must know besides its threads, in this order: the kind of the last symbol, the
    /// `{ … }` bounds, the run-time costs of a missing symbol, and the run-time costs of the symbol
    /// that is being read.
    pub notes: &'t mut [u64],
    /// The sides after the last symbol and before it.
    pub now: &'t mut [u64],
    pub earlier: &'t mut [u64],
    pub after: Neighbours,
    /// The last total and start that are still of interest.
    pub worst: Thread,
}

impl<const SPANS: bool, const PLAIN: bool> Sweep<'_, SPANS, PLAIN> {
    const STRIDE: usize = 1 + SPANS as usize;

    /// Fills `now` from `earlier` if a symbol's class and kind are given, and follows silent links.
    #[inline(always)]
    pub const fn run(&mut self, symbol: Option<(usize, Neighbour)>) {
        if !cfg!(target_pointer_width = "64") {
            self.advance(symbol);
        } else if self.graph.is_plain() {
            self.run_as::<true>(symbol);
        } else {
            self.run_as::<false>(symbol);
        }
    }

    /// Runs a copy of the loop that is compiled for plain graphs, or for the others.
    #[inline(always)]
    const fn run_as<const IS_PLAIN: bool>(&mut self, symbol: Option<(usize, Neighbour)>) {
        /// As parameters, the parts are known not to overlap, so a store does not force a reload.
        #[inline(never)]
        const fn apart<const SPANS: bool, const PLAIN: bool>(
            graph: &Graph<'_>,
            notes: &mut [u64],
            now: &mut [u64],
            earlier: &mut [u64],
            &(set_len, after, worst): &(usize, Neighbours, Thread),
            symbol: Option<(usize, Neighbour)>,
        ) {
            Sweep::<SPANS, PLAIN> { graph, set_len, notes, now, earlier, after, worst }
                .advance(symbol);
        }
        let rest = &(self.set_len, self.after, self.worst);
        apart::<SPANS, IS_PLAIN>(self.graph, self.notes, self.now, self.earlier, rest, symbol);
    }

    #[inline(always)]
    const fn place(&self, number: usize) -> Place {
        let place = self.graph.place(number);
        if PLAIN { Place { slot: number as u32, width: 1, ..place } } else { place }
    }

    /// Notes the kind of the last symbol.
    #[inline(always)]
    pub const fn note_kind(&mut self, kind: Neighbour) {
        let kept = if NOTES_SHORTAGE { load(self.notes, 0) & SHORT_OF_SLOTS } else { 0 };
        store(self.notes, 0, kept | kind.0 as u64);
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    const fn advance(&mut self, symbol: Option<(usize, Neighbour)>) {
        if let Some((class, kind)) = symbol {
            self.read(class);
            self.note_kind(kind);
            self.after = Neighbours::ANY;
        }
        self.close();
    }

    #[inline(always)]
    const fn read(&mut self, class: usize) {
        let mut block = 0;
        while block < self.set_len {
            store(self.now, block, 0);
            block += 1;
        }
        while block > 0 {
            block -= 1;
            let mut live = load(self.earlier, block) as u32;
            while live != 0 {
                self.follow(block * SET_BITS + live.trailing_zeros() as usize, Some(class));
                live &= live - 1;
            }
        }
    }

    /// Follows silent links until nothing improves. Most lead to later places, so one round
    /// usually does; going in rounds keeps cycles, free ones too, polynomial.
    #[inline(always)]
    const fn close(&mut self) {
        let mut block = 0;
        // How many blocks in a row have had no waiting place.
        let mut idle = 0;
        while idle < self.set_len {
            let mut ahead = u32::MAX;
            idle += 1;
            loop {
                let set = load(self.now, block);
                let waiting = (set >> SET_BITS) as u32 & ahead;
                if waiting == 0 {
                    break;
                }
                let bit = waiting & waiting.wrapping_neg();
                store(self.now, block, set ^ (bit as u64) << SET_BITS);
                ahead = bit.wrapping_neg() << 1;
                idle = 0;
                self.follow(block * SET_BITS + waiting.trailing_zeros() as usize, None);
            }
            block = if block + 1 < self.set_len { block + 1 } else { 0 };
        }
    }

    /// Where the notes have the answers for a symbol, or for none.
    #[inline(always)]
    pub const fn first_answer(&self, is_seen: bool) -> usize {
        1 + self.graph.supplied_bounds as usize
            + if is_seen { self.graph.questions.len() } else { 0 }
    }

    #[inline(always)]
    const fn first_word(&self, place: &Place) -> usize {
        self.set_len + Self::STRIDE * place.slot as usize
    }

    /// Whether a place has another thread after the one at `at`. A list that does not fill its
    /// slots ends with a copy of its last thread. That is unambiguous, as no two threads of a place
    /// have the same costs.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    const fn goes_on(&self, memory: &[u64], place: &Place, at: usize) -> bool {
        !PLAIN
            && at + Self::STRIDE < self.first_word(place) + Self::STRIDE * place.width as usize
            && load(memory, at + Self::STRIDE) != load(memory, at)
    }

    /// Sends a place's threads along the links that read `class`, or along the silent ones.
    #[cfg_attr(all(target_pointer_width = "64", not(debug_assertions)), inline(always))]
    const fn follow(&mut self, number: usize, class: Option<usize>) {
        let graph = self.graph;
        let place = self.place(number);
        let (first, last, row) = match class {
            None => (place.silent, place.end, 0),
            Some(class) => (place.reading, place.silent, class + 1),
        };
        let bound = match place.bound.checked_sub(SUPPLIED_BOUND) {
            Some(number) => load(self.notes, 1 + number as usize) as u32,
            None => place.bound,
        };
        if first == last {
            return;
        }
        let mut at = self.first_word(&place);
        loop {
            let memory: &[u64] = if class.is_none() { self.now } else { self.earlier };
            let thread = Self::thread(memory, at);
            let goes_on = self.goes_on(memory, &place, at);
            let mut next = if !SPANS || thread.is_no_worse(self.worst) { first } else { last };
            while next < last {
                let link = graph.link(next);
                let link = if PLAIN { Link { guard: 0, weight: 0, ..link } } else { link };
                next += 1;
                let cost = match link.cost_id.checked_sub(graph.cost_ids) {
                    Some(question) => match load(
                        self.notes,
                        self.first_answer(class.is_some()) + question as usize,
                    ) {
                        FORBIDDEN => continue,
                        answer => answer as u32,
                    },
                    None => match graph.cost(row, link.cost_id) {
                        Some(cost) => cost,
                        None => continue,
                    },
                };
                let is_capped = class.is_none() && link.cost_id == WITHIN;
                if cost > bound - thread.spent || (is_capped && thread.total > link.weight) {
                    continue;
                }
                if link.guard != 0
                    && !graph.permits(&link, Neighbour(load(self.notes, 0) as u8), self.after)
                {
                    continue;
                }
                let weight = if is_capped { 0 } else { link.weight };
                let total = thread.total.saturating_add(cost).saturating_add(weight);
                let spent =
                    if class.is_none() && link.cost_id == LEAVE { 0 } else { thread.spent + cost };
                self.offer(link.target as usize, Thread { total, spent, start: thread.start });
            }
            if !goes_on {
                return;
            }
            at += Self::STRIDE;
        }
    }

    /// The thread of a place that has room for just one, if it is live.
    #[inline(always)]
    pub const fn best_at(&self, number: usize) -> Option<Thread> {
        match load(self.now, number / SET_BITS) as u32 >> (number % SET_BITS) & 1 {
            0 => None,
            _ => Some(Self::thread(self.now, self.first_word(&self.place(number)))),
        }
    }

    /// Shows `visit` the threads of a place that is live.
    pub fn each_at(&self, number: usize, visit: &mut dyn FnMut(usize, Thread)) {
        let place = self.place(number);
        let next = |&at: &usize| self.goes_on(self.now, &place, at).then_some(at + Self::STRIDE);
        core::iter::successors(Some(self.first_word(&place)), next)
            .for_each(|at| visit(number, Self::thread(self.now, at)));
    }

    /// Keeps the threads of a place that no other there subsumes.
    #[cfg_attr(all(target_pointer_width = "64", not(debug_assertions)), inline(always))]
    pub const fn offer(&mut self, number: usize, thread: Thread) {
        let place = self.place(number);
        let block = number / SET_BITS;
        let bit = 1u32 << (number % SET_BITS);
        let first = self.first_word(&place);
        let set = load(self.now, block);
        let mut end = first;
        if set as u32 & bit != 0 {
            let rival = Self::thread(self.now, first);
            if rival.is_no_worse(thread) && (place.width == 1 || rival.spent <= thread.spent) {
                return;
            }
            if place.width > 1 {
                let full = first + Self::STRIDE * place.width as usize;
                let Some(slot) = Self::make_room(self.now, first, full, thread) else { return };
                // With saturated totals, `make_room` may drop a thread that more slots would keep.
                if NOTES_SHORTAGE && (slot == full || thread.total == u32::MAX) {
                    store(self.notes, 0, load(self.notes, 0) | SHORT_OF_SLOTS);
                }
                if slot == full {
                    return;
                }
                end = slot;
            }
        }
        Self::put(self.now, end, thread);
        if !PLAIN && end + Self::STRIDE < first + Self::STRIDE * place.width as usize {
            Self::put(self.now, end + Self::STRIDE, thread);
        }
        let waiting = if PLAIN || place.silent < place.end { bit } else { 0 };
        store(self.now, block, set | bit as u64 | (waiting as u64) << SET_BITS);
    }

    /// Drops the threads in `at..full` that `thread` subsumes. Gives its slot, which is `full` if
    /// there is no room, or nothing if it is subsumed itself.
    #[inline]
    const fn make_room(
        memory: &mut [u64],
        mut at: usize,
        full: usize,
        thread: Thread,
    ) -> Option<usize> {
        let mut end = at + Self::STRIDE;
        while end < full && load(memory, end) != load(memory, end - Self::STRIDE) {
            end += Self::STRIDE;
        }
        while at < end {
            let rival = Self::thread(memory, at);
            if rival.is_no_worse(thread) && rival.spent <= thread.spent {
                return None;
            }
            // Only saturated totals can overfill a place, and then the budget alone decides.
            if thread.spent <= rival.spent
                && (thread.is_no_worse(rival) || end == full && rival.total == u32::MAX)
            {
                end -= Self::STRIDE;
                Self::put(memory, at, Self::thread(memory, end));
            } else {
                at += Self::STRIDE;
            }
        }
        Some(end)
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    const fn thread(memory: &[u64], at: usize) -> Thread {
        let start = if SPANS { load(memory, at + 1) as usize } else { 0 };
        Thread { total: (load(memory, at) >> 32) as u32, spent: load(memory, at) as u32, start }
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    const fn put(memory: &mut [u64], at: usize, thread: Thread) {
        store(memory, at, (thread.total as u64) << 32 | thread.spent as u64);
        if SPANS {
            store(memory, at + 1, thread.start as u64);
        }
    }
}
