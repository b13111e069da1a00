//! Runs an [`Nfa`] in scratch that the caller sizes.
//!
//! The core is `const` and not generic: `dyn` functions are asked before each step, and their
//! answers left in the scratch. So one body serves every pattern, and `matches_const` too.

use super::{FORBIDDEN, LEAVE, Nfa, SUPPLIED_BOUND, field};
use crate::supplies::Supplies;
use crate::symbols::Symbol;

/// Where each part of the scratch starts. Word 0 tells which of the two sides is current.
#[derive(Clone, Copy)]
struct Layout {
    bounds: usize,
    /// The answers to the questions: for a missing symbol, then for the symbol just seen.
    answers: usize,
    /// The length of a set of slots. There is a live set for each side, then the pending set.
    set_words: usize,
    sets: usize,
    threads: usize,
    end: usize,
}

impl Nfa<'_> {
    const fn layout(&self) -> Layout {
        let answers = 1 + self.supplied_bounds as usize;
        let sets = answers + 2 * self.questions.len();
        let set_words = self.slots.len().div_ceil(64);
        let threads = sets + 3 * set_words;
        Layout { bounds: 1, answers, set_words, sets, threads, end: threads + 2 * self.slots.len() }
    }

    /// The words of scratch that a run needs.
    pub const fn state_words(&self) -> usize {
        self.layout().end
    }

    /// The start offsets that a search for spans needs besides.
    pub const fn start_words(&self) -> usize {
        2 * self.slots.len()
    }

    /// The least distance at which `variant` accepts, in the run that `state` holds.
    pub(crate) const fn distance(&self, state: &[u64], variant: usize) -> Option<u32> {
        let (layout, side, index) =
            (self.layout(), state[0] as usize, self.accepting_slot(variant));
        if state[layout.set_word(side, index / 64)] >> (index % 64) & 1 == 0 {
            return None;
        }
        Some((state[layout.threads + 2 * index + side] >> 32) as u32)
    }

    pub(crate) const fn is_dead(&self, state: &[u64]) -> bool {
        self.layout().is_empty(state, state[0] as usize)
    }

    const fn accepting_slot(&self, variant: usize) -> usize {
        self.slots.len() - self.accepting as usize + variant
    }
}

impl Layout {
    #[inline(always)]
    const fn set_word(&self, set: usize, word: usize) -> usize {
        self.sets + set * self.set_words + word
    }

    #[inline(always)]
    const fn is_empty(&self, state: &[u64], set: usize) -> bool {
        let mut word = 0;
        while word < self.set_words && state[self.set_word(set, word)] == 0 {
            word += 1;
        }
        word == self.set_words
    }
}

/// The set of slots whose silent edges are yet to be followed.
const PENDING: usize = 2;

#[derive(Clone, Copy)]
struct Thread {
    total: u32,
    spent: u32,
    start: usize,
}

impl Thread {
    #[inline(always)]
    const fn is_no_worse(self, other: Self) -> bool {
        self.total < other.total || (self.total == other.total && self.start <= other.start)
    }

    const fn subsumes(self, other: Self) -> bool {
        self.spent <= other.spent && self.is_no_worse(other)
    }
}

pub(crate) struct Interpreter<'a> {
    nfa: &'a Nfa<'a>,
    layout: Layout,
    state: &'a mut [u64],
    /// Empty unless spans are wanted.
    starts: &'a mut [usize],
}

impl<'a> Interpreter<'a> {
    #[inline]
    pub const fn new(nfa: &'a Nfa<'a>, state: &'a mut [u64], starts: &'a mut [usize]) -> Self {
        Self { nfa, layout: nfa.layout(), state, starts }
    }

    /// Drops every thread, and takes what the supplies say whatever the input.
    pub fn begin(&mut self, supplies: &impl Supplies) {
        let Layout { bounds, answers, threads, .. } = self.layout;
        self.state[..threads].fill(0);
        for (word, &bound) in self.state[bounds..answers].iter_mut().zip(supplies.bounds()) {
            *word = bound.into();
        }
        for question in 0..self.nfa.questions.len() {
            self.state[answers + question] = self.nfa.ask(supplies, question, None);
        }
    }

    pub fn read(&mut self, supplies: &impl Supplies, symbol: Symbol) {
        let questions = self.nfa.questions.len();
        for question in 0..questions {
            self.state[self.layout.answers + questions + question] =
                self.nfa.ask(supplies, question, Some(symbol));
        }
        self.step(symbol.class);
    }

    /// Adds a thread that starts at the offset `start`.
    pub const fn spawn(&mut self, start: usize) {
        if (self.nfa.start as usize) < self.nfa.slots.len() {
            self.offer(self.side(), self.nfa.start as usize, Thread { total: 0, spent: 0, start });
            self.close();
        }
    }

    pub const fn step(&mut self, class: usize) {
        let from = self.side();
        let mut word = 0;
        while word < self.layout.set_words {
            let mut live = core::mem::replace(&mut self.state[self.layout.set_word(from, word)], 0);
            while live != 0 {
                let index = word * 64 + live.trailing_zeros() as usize;
                live &= live - 1;
                self.follow(from, index, Some(class));
            }
            word += 1;
        }
        self.state[0] ^= 1;
        self.close();
    }

    /// Follows silent edges until nothing improves. Most lead to later slots, so one sweep
    /// usually does; sweeping in rounds keeps cycles, free ones too, polynomial.
    const fn close(&mut self) {
        let side = self.side();
        while !self.layout.is_empty(self.state, PENDING) {
            let mut word = 0;
            while word < self.layout.set_words {
                let at = self.layout.set_word(PENDING, word);
                let mut ahead = u64::MAX;
                while self.state[at] & ahead != 0 {
                    let bit = (self.state[at] & ahead).trailing_zeros();
                    self.state[at] &= !(1 << bit);
                    ahead = u64::MAX << bit << 1;
                    self.follow(side, word * 64 + bit as usize, None);
                }
                word += 1;
            }
        }
    }

    /// Sends a thread along the edges that read `class`, or along the silent ones.
    #[inline(always)]
    const fn follow(&mut self, side: usize, index: usize, class: Option<usize>) {
        let (nfa, thread) = (self.nfa, self.thread(side, index));
        let slot = nfa.slot(index);
        let (mut next, end, to, row, answers) = match class {
            Some(class) => (slot.reading, slot.silent, side ^ 1, class + 1, nfa.questions.len()),
            None => (slot.silent, slot.end, side, 0, 0),
        };
        let bound = match slot.bound.checked_sub(SUPPLIED_BOUND) {
            Some(number) => self.state[self.layout.bounds + number as usize],
            None => slot.bound as u64,
        };
        while next < end {
            let edge = nfa.edge(next);
            next += 1;
            let price = match edge.label.checked_sub(nfa.labels) {
                Some(question) => self.state[self.layout.answers + answers + question as usize],
                None => match nfa.prices.get(row * nfa.labels as usize + edge.label as usize) {
                    0 => FORBIDDEN,
                    stored => stored as u64 - 1,
                },
            };
            let spent = thread.spent as u64 + price;
            if spent <= bound {
                let total = thread.total.saturating_add(price as u32).saturating_add(edge.weight);
                let spent = if edge.label == LEAVE { 0 } else { spent as u32 };
                self.offer(to, edge.target as usize, Thread { total, spent, start: thread.start });
            }
        }
    }

    #[inline(always)]
    const fn offer(&mut self, side: usize, index: usize, thread: Thread) {
        let width = field(&self.nfa.slots[index], 4) as usize;
        if width > 1 {
            self.offer_to_front(side, index, index + width, thread);
        } else if !self.is_live(side, index) || !self.thread(side, index).is_no_worse(thread) {
            self.put(side, index, thread);
        }
    }

    /// Keeps the threads in `first..end` that no other subsumes.
    const fn offer_to_front(&mut self, side: usize, first: usize, end: usize, thread: Thread) {
        // Only saturated totals can overfill a state; the thread with the least budget goes.
        let (mut room, mut room_spent) = (None, thread.spent as u64);
        let mut index = first;
        while index < end {
            let mut spent = u64::MAX;
            if self.is_live(side, index) {
                let rival = self.thread(side, index);
                if rival.subsumes(thread) {
                    return;
                } else if thread.subsumes(rival) {
                    self.remove(side, index);
                } else {
                    spent = rival.spent as u64;
                }
            }
            if spent > room_spent {
                (room, room_spent) = (Some(index), spent);
            }
            index += 1;
        }
        if let Some(index) = room {
            self.put(side, index, thread);
        }
    }

    /// The least distance that is accepted, and the first start with that distance.
    pub const fn accepted(&self) -> Option<(u32, usize)> {
        let index = self.nfa.accepting_slot(0);
        if !self.is_live(self.side(), index) {
            return None;
        }
        let thread = self.thread(self.side(), index);
        Some((thread.total, thread.start))
    }

    pub const fn is_dead(&self) -> bool {
        self.layout.is_empty(self.state, self.side())
    }

    /// Drops the threads whose total and start come after `worst`.
    pub fn drop_worse_than(&mut self, worst: (u32, usize)) {
        let side = self.side();
        for word in 0..self.layout.set_words {
            let mut live = self.state[self.layout.set_word(side, word)];
            while live != 0 {
                let index = word * 64 + live.trailing_zeros() as usize;
                live &= live - 1;
                let thread = self.thread(side, index);
                if (thread.total, thread.start) > worst {
                    self.remove(side, index);
                }
            }
        }
    }

    #[inline(always)]
    const fn side(&self) -> usize {
        self.state[0] as usize
    }

    #[inline(always)]
    const fn is_live(&self, side: usize, index: usize) -> bool {
        self.state[self.layout.set_word(side, index / 64)] >> (index % 64) & 1 == 1
    }

    #[inline(always)]
    const fn thread(&self, side: usize, index: usize) -> Thread {
        let at = 2 * index + side;
        let word = self.state[self.layout.threads + at];
        let start = if at < self.starts.len() { self.starts[at] } else { 0 };
        Thread { total: (word >> 32) as u32, spent: word as u32, start }
    }

    #[inline(always)]
    const fn put(&mut self, side: usize, index: usize, thread: Thread) {
        let at = 2 * index + side;
        self.state[self.layout.threads + at] = (thread.total as u64) << 32 | thread.spent as u64;
        if at < self.starts.len() {
            self.starts[at] = thread.start;
        }
        self.state[self.layout.set_word(side, index / 64)] |= 1 << (index % 64);
        self.state[self.layout.set_word(PENDING, index / 64)] |= 1 << (index % 64);
    }

    const fn remove(&mut self, side: usize, index: usize) {
        self.state[self.layout.set_word(side, index / 64)] &= !(1 << (index % 64));
        self.state[self.layout.set_word(PENDING, index / 64)] &= !(1 << (index % 64));
    }
}
