//! The threads of a run over a [`Graph`].
//!
//! The core is `const` and not generic: `dyn` functions are asked before each step, and their
//! answers left in the state. So one body serves every pattern, and `matches_const` too. It has no
//! panic, which would bring formatting code into firmware.

use super::sweep::{CROWDED, HAS_NARROW, LIVE, SET_BITS, Sweep, Thread, load, store};
use crate::engine::supplies::Supplies;
use crate::table::encoding::Reader;
use crate::table::graph::Graph;
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::{Symbol, SymbolMap};

/// Its state is the notes of a `Sweep`, and then one side.
#[derive(Clone, Copy, Debug)]
pub struct Interpreter<'a> {
    pub(crate) graph: Graph<'a>,
    pub(super) note_words: usize,
    pub(super) set_words: usize,
}

/// With `SPANS`, each thread knows where its match started.
pub(crate) struct Threads<'t, const SPANS: bool> {
    sweep: Sweep<'t, SPANS>,
    /// Whether the current side is in the spare words, as it is after every second symbol.
    is_swapped: bool,
}

impl<'a> Interpreter<'a> {
    pub const fn read(table: &'a [u8]) -> Self {
        let graph = Graph::read(&mut Reader(table));
        Self {
            graph,
            note_words: 1 + graph.supplied_bounds as usize + 2 * graph.questions.len(),
            set_words: graph.places.len().div_ceil(SET_BITS),
        }
    }

    /// The words of state for a run that finds spans, or that does not.
    pub const fn words(&self, spans: bool) -> usize {
        self.note_words + self.set_words + (1 + spans as usize) * self.graph.slots as usize
    }

    /// A state that is too short for every slot is narrow.
    #[inline(always)]
    pub(super) const fn is_narrow(&self, state: &[u64], spans: bool) -> bool {
        HAS_NARROW && state.len() < self.words(spans)
    }

    /// `spare` is as long as `state`, or may be empty if no symbol is read.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub(crate) const fn threads<'t, const SPANS: bool>(
        &'t self,
        state: &'t mut [u64],
        spare: &'t mut [u64],
    ) -> Threads<'t, SPANS> {
        let is_narrow = self.is_narrow(state, SPANS);
        let (notes, now) = match state.split_at_mut_checked(self.note_words) {
            Some(parts) => parts,
            None => (&mut [] as &mut [u64], &mut [] as &mut [u64]),
        };
        let sweep = Sweep {
            graph: &self.graph,
            set_words: self.set_words,
            is_narrow,
            notes,
            now,
            earlier: spare,
            after: Neighbours::ANY,
            worst: Thread { total: u32::MAX, spent: 0, start: usize::MAX },
        };
        Threads { sweep, is_swapped: false }
    }

    pub(super) fn is_empty(&self, state: &[u64]) -> bool {
        has_no_thread(state.get(self.note_words..).unwrap_or_default(), self.set_words)
    }
}

#[inline(always)]
const fn has_no_thread(side: &[u64], set_words: usize) -> bool {
    let mut word = 0;
    while word < set_words && load(side, word) as u32 == 0 {
        word += 1;
    }
    word == set_words
}

impl<const SPANS: bool> Threads<'_, SPANS> {
    /// Drops every thread, and takes what the supplies say whatever the input.
    pub fn begin(&mut self, supplies: &dyn Supplies, before: Neighbour) {
        self.sweep.note_kind(before);
        let Sweep { graph, set_words, ref mut notes, ref mut now, .. } = self.sweep;
        for (at, &bound) in (1..1 + graph.supplied_bounds as usize).zip(supplies.bounds()) {
            store(notes, at, bound.into());
        }
        (0..set_words).for_each(|at| store(now, at, 0));
        self.ask(supplies, None);
    }

    /// Notes the answers to all questions about `seen`.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn ask(&mut self, supplies: &dyn Supplies, seen: Option<Symbol>) {
        let first = self.sweep.first_answer(seen.is_some());
        if let Some(answers @ [_, ..]) = self.sweep.notes.get_mut(first..) {
            supplies.answer(self.sweep.graph, seen, answers);
        }
    }

    /// Passes over text in which nothing can happen, but that the threads in the gaps wait.
    pub fn skip(&mut self, before: Neighbour) {
        let Sweep { graph, set_words, ref mut now, .. } = self.sweep;
        for place in graph.gaps.iter().map(|place| place as usize) {
            let (word, set) = (place / SET_BITS, load(now, place / SET_BITS));
            store(now, word, set | (set & 1 << (place % SET_BITS)) << SET_BITS);
        }
        (0..set_words).for_each(|at| store(now, at, load(now, at) >> SET_BITS));
        self.sweep.note_kind(before);
        self.reopen(Neighbours::ANY);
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
        self.ask(supplies, Some(symbol));
        let kind = symbols.neighbour(symbol.class);
        self.look_ahead(kind.only());
        if let Some(start) = start {
            self.spawn(start);
        }
        self.step(symbol.class, kind);
    }

    /// Adds a thread that starts at the offset `start`.
    pub const fn spawn(&mut self, start: usize) {
        if self.sweep.set_words > 0 {
            self.sweep.offer(0, Thread { total: 0, spent: 0, start });
            self.sweep.run(None);
        }
    }

    /// Says what comes next, and lets threads through the assertions that waited for it.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub const fn look_ahead(&mut self, after: Neighbours) {
        if !self.sweep.graph.guards.is_empty() && self.sweep.after.0 != after.0 {
            self.reopen(after);
        }
    }

    /// Follows the silent links of every live place again.
    #[inline(always)]
    const fn reopen(&mut self, after: Neighbours) {
        let mut word = 0;
        while word < self.sweep.set_words {
            let live = load(self.sweep.now, word) & LIVE;
            store(self.sweep.now, word, live << SET_BITS | live);
            word += 1;
        }
        self.sweep.after = after;
        self.sweep.run(None);
    }

    #[inline]
    pub const fn step(&mut self, class: usize, kind: Neighbour) {
        core::mem::swap(&mut self.sweep.now, &mut self.sweep.earlier);
        self.is_swapped = !self.is_swapped;
        self.sweep.run(Some((class, kind)));
        self.sweep.after = Neighbours::ANY;
    }

    /// Leaves the threads in the state, for a later call to go on with.
    #[inline]
    pub fn keep(self) {
        if self.is_swapped {
            let Sweep { now, earlier, .. } = self.sweep;
            earlier.iter_mut().zip(now).for_each(|(kept, word)| *kept = *word);
        }
    }

    /// The least distance that is accepted, and the first start with that distance.
    #[inline]
    pub const fn accepted(&self) -> Option<(u32, usize)> {
        match self.sweep.best_at(self.sweep.graph.places.len().saturating_sub(1)) {
            Some(thread) => Some((thread.total, thread.start)),
            None => None,
        }
    }

    #[inline]
    pub const fn is_dead(&self) -> bool {
        has_no_thread(self.sweep.now, self.sweep.set_words)
    }

    /// If so, the run must stop, and be made again in a full state.
    #[inline(always)]
    pub const fn is_crowded(&self) -> bool {
        HAS_NARROW && self.sweep.is_narrow && load(self.sweep.notes, 0) >= CROWDED
    }

    /// From now on, drops the threads whose total and start come after these.
    pub fn ignore_after(&mut self, (total, start): (u32, usize)) {
        self.sweep.worst = Thread { total, spent: 0, start };
    }
}
