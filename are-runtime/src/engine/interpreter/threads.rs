//! The threads of a run over a [`Graph`], and their step.
//!
//! The core is `const` and not generic: `dyn` functions are asked before each step, and their
//! answers left in the state. So one body serves every pattern, and `matches_const` too. It has no
//! panic, which would bring formatting code into firmware.

use crate::engine::supplies::Supplies;
use crate::table::encoding::{Reader, past_the_end};
use crate::table::graph::{FORBIDDEN, Graph, LEAVE, Place, SUPPLIED_BOUND, WITHIN};
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::{Symbol, SymbolMap};

#[derive(Clone, Copy, Debug)]
pub struct Interpreter<'a> {
    pub(crate) graph: Graph<'a>,
    /// Where each part of the state starts. Word 0 is the kind of the last symbol, and the
    /// `{ … }` bounds follow it. Then come the answers for a missing symbol and for the last one;
    /// the set of live places; the set of those whose silent links are yet to be followed; and
    /// the slots.
    answers: usize,
    pub(super) live: usize,
    pending: usize,
    pub(super) slots: usize,
}

/// The places in one word of a set. A microcontroller has no wider shifts.
const SET_BITS: usize = 32;

#[cfg_attr(target_pointer_width = "64", inline(always))]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
pub(crate) const fn load(words: &[u64], at: usize) -> u64 {
    if at < words.len() {
        return words[at];
    }
    past_the_end();
    0
}

#[cfg_attr(target_pointer_width = "64", inline(always))]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
const fn store(words: &mut [u64], at: usize, word: u64) {
    if at < words.len() {
        words[at] = word;
    }
}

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
}

/// The threads of one run. With `SPANS`, a slot has a second word, for where its match started.
pub(crate) struct Threads<'t, const SPANS: bool> {
    engine: &'t Interpreter<'t>,
    state: &'t mut [u64],
    /// Holds the threads from before a step, laid out as in the state.
    spare: &'t mut [u64],
    after: Neighbours,
    /// The last total and start that are still of interest.
    worst: Thread,
}

impl<'a> Interpreter<'a> {
    pub const fn read(table: &'a [u8]) -> Self {
        let graph = Graph::read(&mut Reader(table));
        let (answers, set_words) =
            (1 + graph.supplied_bounds as usize, graph.places.len().div_ceil(SET_BITS));
        let live = answers + 2 * graph.questions.len();
        Self { graph, answers, live, pending: live + set_words, slots: live + 2 * set_words }
    }

    /// The words of state for a run that finds spans.
    pub const fn span_words(&self) -> usize {
        self.slots + 2 * self.graph.slots as usize
    }

    #[inline(always)]
    pub(crate) const fn threads<'t, const SPANS: bool>(
        &'t self,
        state: &'t mut [u64],
        spare: &'t mut [u64],
    ) -> Threads<'t, SPANS> {
        let worst = Thread { total: u32::MAX, spent: 0, start: usize::MAX };
        Threads { engine: self, state, spare, after: Neighbours::ANY, worst }
    }

    pub(super) const fn is_empty(&self, state: &[u64], mut set: usize) -> bool {
        let end = set + self.pending - self.live;
        while set < end && load(state, set) as u32 == 0 {
            set += 1;
        }
        set == end
    }
}

impl<const SPANS: bool> Threads<'_, SPANS> {
    const STRIDE: usize = 1 + SPANS as usize;

    /// Drops every thread, and takes what the supplies say whatever the input.
    pub fn begin(&mut self, supplies: &dyn Supplies, before: Neighbour) {
        let Interpreter { answers, live, slots, .. } = self.engine;
        store(self.state, 0, before.0.into());
        for (at, &bound) in (1..*answers).zip(supplies.bounds()) {
            store(self.state, at, bound.into());
        }
        (*live..*slots).for_each(|at| store(self.state, at, 0));
        self.ask(supplies, None, *answers);
    }

    /// Keeps the answers to all questions about `seen` from the word `first` on.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn ask(&mut self, supplies: &dyn Supplies, seen: Option<Symbol>, first: usize) {
        for question in 0..self.engine.graph.questions.len() {
            let answer = self.engine.graph.ask(supplies, question, seen);
            store(self.state, first + question, answer.map_or(FORBIDDEN, u64::from));
        }
    }

    /// Passes over text in which nothing can happen, but that the threads in the gaps wait.
    pub fn skip(&mut self, before: Neighbour) {
        let Interpreter { graph, live, pending, .. } = *self.engine;
        for place in graph.gaps.iter().map(|place| place as usize) {
            let (word, bit) = (place / SET_BITS, 1 << (place % SET_BITS));
            store(
                self.state,
                pending + word,
                load(self.state, pending + word) | load(self.state, live + word) & bit,
            );
        }
        (live..pending)
            .for_each(|word| store(self.state, word, load(self.state, word + pending - live)));
        store(self.state, 0, before.0.into());
        self.after = Neighbours::ANY;
        self.close();
    }

    /// Reads a symbol. With `start`, a match may also start before it, at that offset.
    #[inline]
    pub fn read(
        &mut self,
        symbols: &SymbolMap<'_>,
        supplies: &dyn Supplies,
        symbol: Symbol,
        start: Option<usize>,
    ) {
        self.ask(supplies, Some(symbol), self.engine.answers + self.engine.graph.questions.len());
        let kind = symbols.neighbour(symbol.class);
        self.look_ahead(kind.only());
        if let Some(start) = start {
            self.spawn(start);
        }
        self.step(symbol.class, kind);
    }

    /// Adds a thread that starts at the offset `start`.
    pub const fn spawn(&mut self, start: usize) {
        if !self.engine.graph.places.is_empty() {
            self.offer(0, Thread { total: 0, spent: 0, start });
            self.close();
        }
    }

    /// Says what comes next, and lets threads through the assertions that waited for it.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub const fn look_ahead(&mut self, after: Neighbours) {
        let (mut word, pending) = (self.engine.live, self.engine.pending);
        if self.engine.graph.guards.is_empty() || self.after.0 == after.0 {
            return;
        }
        self.after = after;
        while word < pending {
            store(self.state, word + pending - self.engine.live, load(self.state, word));
            word += 1;
        }
        self.close();
    }

    pub const fn step(&mut self, class: usize, kind: Neighbour) {
        let (live, pending) = (self.engine.live, self.engine.pending);
        // The first pass moves the threads aside, and the second sends them back along their links.
        let mut pass = 0;
        while pass < 2 {
            let mut word = live;
            while word < pending {
                if pass == 0 {
                    store(self.spare, word, load(self.state, word));
                    store(self.state, word, 0);
                }
                let mut bits = load(self.spare, word) as u32;
                while bits != 0 {
                    let place = self
                        .engine
                        .graph
                        .place((word - live) * SET_BITS + bits.trailing_zeros() as usize);
                    bits &= bits - 1;
                    if pass == 0 {
                        self.move_aside(&place)
                    } else {
                        self.follow(&place, Some(class))
                    }
                }
                word += 1;
            }
            pass += 1;
        }
        store(self.state, 0, kind.0 as u64);
        self.after = Neighbours::ANY;
        self.close();
    }

    #[inline(always)]
    const fn first_word(&self, place: &Place) -> usize {
        self.engine.slots + Self::STRIDE * place.slot as usize
    }

    /// Whether a place has a thread after the one at `at`. No two threads have the same costs, so
    /// a copy of the last one ends a list that has room left.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    const fn goes_on(&self, words: &[u64], place: &Place, at: usize) -> bool {
        at + Self::STRIDE < self.first_word(place) + Self::STRIDE * place.width as usize
            && load(words, at + Self::STRIDE) != load(words, at)
    }

    #[inline(always)]
    const fn move_aside(&mut self, place: &Place) {
        let mut at = self.first_word(place);
        loop {
            store(self.spare, at, load(self.state, at));
            if SPANS {
                store(self.spare, at + 1, load(self.state, at + 1));
            }
            if !self.goes_on(self.state, place, at) {
                // This is the end of the list, or else the next place's own first word.
                return store(self.spare, at + Self::STRIDE, load(self.state, at + Self::STRIDE));
            }
            at += Self::STRIDE;
        }
    }

    /// Follows silent links until nothing improves. Most lead to later places, so one sweep
    /// usually does; sweeping in rounds keeps cycles, free ones too, polynomial.
    const fn close(&mut self) {
        let (pending, slots) = (self.engine.pending, self.engine.slots);
        while !self.engine.is_empty(self.state, pending) {
            let mut word = pending;
            while word < slots {
                let mut ahead = u32::MAX;
                while load(self.state, word) as u32 & ahead != 0 {
                    let bits = load(self.state, word) as u32;
                    let bit = (bits & ahead).trailing_zeros();
                    store(self.state, word, (bits & !(1 << bit)) as u64);
                    ahead = u32::MAX << bit << 1;
                    self.follow(
                        &self.engine.graph.place((word - pending) * SET_BITS + bit as usize),
                        None,
                    );
                }
                word += 1;
            }
        }
    }

    /// Sends a place's threads along the links that read `class`, or along the silent ones.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    const fn follow(&mut self, place: &Place, class: Option<usize>) {
        let Interpreter { graph: Graph { prices, questions, .. }, answers, .. } = *self.engine;
        let (first, last, row, answers) = match class {
            None => (place.silent, place.end, 0, answers),
            Some(class) => (place.reading, place.silent, class + 1, answers + questions.len()),
        };
        let bound = match place.bound.checked_sub(SUPPLIED_BOUND) {
            Some(number) => load(self.state, 1 + number as usize) as u32,
            None => place.bound,
        };
        let mut at = self.first_word(place);
        loop {
            let words: &[u64] = if class.is_none() { self.state } else { self.spare };
            let (thread, goes_on) = (Self::thread(words, at), self.goes_on(words, place, at));
            let mut next = if !SPANS || thread.is_no_worse(self.worst) { first } else { last };
            while next < last {
                let link = self.engine.graph.link(next);
                next += 1;
                let cost = match link.price.checked_sub(prices) {
                    Some(question) => match load(self.state, answers + question as usize) {
                        FORBIDDEN => continue,
                        answer => answer as u32,
                    },
                    None => match self.engine.graph.cost(row, link.price) {
                        Some(cost) => cost,
                        None => continue,
                    },
                };
                let is_capped = class.is_none() && link.price == WITHIN;
                if cost > bound - thread.spent
                    || is_capped && thread.total > link.weight
                    || link.guard != 0
                        && !self.engine.graph.permits(
                            &link,
                            Neighbour(load(self.state, 0) as u8),
                            self.after,
                        )
                {
                    continue;
                }
                let total = thread.total.saturating_add(cost).saturating_add(if is_capped {
                    0
                } else {
                    link.weight
                });
                let spent =
                    if class.is_none() && link.price == LEAVE { 0 } else { thread.spent + cost };
                self.offer(link.target as usize, Thread { total, spent, start: thread.start });
            }
            if !goes_on {
                return;
            }
            at += Self::STRIDE;
        }
    }

    /// Keeps the threads of a place that no other there subsumes.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    const fn offer(&mut self, number: usize, thread: Thread) {
        let (place, live, pending) =
            (self.engine.graph.place(number), self.engine.live, self.engine.pending);
        let (word, bit, first) =
            (number / SET_BITS, (1u32 << (number % SET_BITS)) as u64, self.first_word(&place));
        let set = load(self.state, live + word);
        if set & bit != 0 {
            let rival = Self::thread(self.state, first);
            if rival.is_no_worse(thread) && (place.width == 1 || rival.spent <= thread.spent) {
                return;
            }
        }
        let end = match place.width > 1 && set & bit != 0 {
            true => match self.make_room(number, thread) {
                Some(end) => end,
                None => return,
            },
            false => first,
        };
        self.put(end, thread);
        if end + Self::STRIDE < first + Self::STRIDE * place.width as usize {
            self.put(end + Self::STRIDE, thread);
        }
        store(self.state, live + word, set | bit);
        if place.silent < place.end {
            store(self.state, pending + word, load(self.state, pending + word) | bit);
        }
    }

    /// Drops the threads of a live place that `thread` subsumes, and gives its slot, if it needs one.
    const fn make_room(&mut self, number: usize, thread: Thread) -> Option<usize> {
        let place = self.engine.graph.place(number);
        let mut at = self.first_word(&place);
        let (mut last, full) = (at, at + Self::STRIDE * place.width as usize);
        while self.goes_on(self.state, &place, last) {
            last += Self::STRIDE;
        }
        let mut end = last + Self::STRIDE;
        while at < end {
            let rival = Self::thread(self.state, at);
            if rival.is_no_worse(thread) && rival.spent <= thread.spent {
                return None;
            }
            // Only saturated totals can overfill a place, and then the budget alone decides.
            if thread.spent <= rival.spent
                && (thread.is_no_worse(rival) || end == full && rival.total == u32::MAX)
            {
                end -= Self::STRIDE;
                self.put(at, Self::thread(self.state, end));
            } else {
                at += Self::STRIDE;
            }
        }
        if end < full { Some(end) } else { None }
    }

    /// The least distance that is accepted, and the first start with that distance.
    #[inline]
    pub const fn accepted(&self) -> Option<(u32, usize)> {
        let (engine, last) = (self.engine, self.engine.graph.places.len().saturating_sub(1));
        if load(self.state, engine.live + last / SET_BITS) as u32 >> (last % SET_BITS) & 1 == 0 {
            return None;
        }
        let thread = Self::thread(self.state, self.first_word(&engine.graph.place(last)));
        Some((thread.total, thread.start))
    }

    #[inline]
    pub const fn is_dead(&self) -> bool {
        self.engine.is_empty(self.state, self.engine.live)
    }

    /// From now on, drops the threads whose total and start come after these.
    pub fn ignore_after(&mut self, (total, start): (u32, usize)) {
        self.worst = Thread { total, spent: 0, start };
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    const fn thread(words: &[u64], at: usize) -> Thread {
        let start = if SPANS { load(words, at + 1) as usize } else { 0 };
        Thread { total: (load(words, at) >> 32) as u32, spent: load(words, at) as u32, start }
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    const fn put(&mut self, at: usize, thread: Thread) {
        store(self.state, at, (thread.total as u64) << 32 | thread.spent as u64);
        if SPANS {
            store(self.state, at + 1, thread.start as u64);
        }
    }
}
