//! The threads of a run over a [`Graph`].
//!
//! The core is `const` and not generic: `dyn` functions are asked before each step, and their
//! answers left in the state. So one body serves every pattern, and `matches_const` too. It has no
//! panic, which would bring formatting code into firmware.

use super::sweep::{LIVE, SET_BITS, SHORT_OF_SLOTS, Sweep, Thread, load, store};
use crate::engine::params::{RuntimeParams, lesser};
use crate::table::bits::ones;
use crate::table::encoding::Reader;
use crate::table::graph::{FORBIDDEN, Graph, Question};
use crate::table::position::{Neighbour, Neighbours, Signature};
use crate::table::symbols::{Symbol, SymbolMap};

/// The engine that can run any pattern. Its state is the notes of a `Sweep`, and then the threads
/// after the last symbol.
#[derive(Clone, Copy, Debug)]
pub struct Interpreter<'a> {
    pub graph: Graph<'a>,
    pub note_len: usize,
    pub set_len: usize,
}

/// With `SPANS`, each thread knows where its match started.
pub struct Threads<'t, const SPANS: bool> {
    sweep: Sweep<'t, SPANS>,
    /// Whether the current side is in the spare scratch, as it is after every second symbol.
    is_swapped: bool,
}

impl<'a> Interpreter<'a> {
    pub const fn read(table: &'a [u8]) -> Self {
        let graph = Graph::read(&mut Reader(table));
        Self {
            graph,
            note_len: 1 + graph.supplied_bounds as usize + 2 * graph.questions.len(),
            set_len: graph.places.len().div_ceil(SET_BITS),
        }
    }

    /// The length of the state of a run that only measures.
    pub const fn plain_state_len(&self) -> usize {
        self.note_len + self.set_len + self.graph.slots as usize
    }

    /// The length of the scratch that finds a span: two states, whose threads also know their starts.
    pub const fn span_scratch_len(&self) -> usize {
        2 * (self.plain_state_len() + self.graph.slots as usize)
    }

    /// `spare` is as long as `state`, or may be empty if no symbol is read.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub const fn threads<'t, const SPANS: bool>(
        &'t self,
        state: &'t mut [u64],
        spare: &'t mut [u64],
    ) -> Threads<'t, SPANS> {
        let (notes, now) = match state.split_at_mut_checked(self.note_len) {
            Some(parts) => parts,
            None => (&mut [] as &mut [u64], &mut [] as &mut [u64]),
        };
        let sweep = Sweep {
            graph: &self.graph,
            set_len: self.set_len,
            notes,
            now,
            earlier: spare,
            after: Neighbours::ANY,
            worst: Thread { total: u32::MAX, spent: 0, start: usize::MAX },
        };
        Threads { sweep, is_swapped: false }
    }

    /// Threads that know their starts, in zeroed scratch that has room for two such states.
    #[inline(always)]
    pub fn span_threads<'t>(&'t self, scratch: &'t mut [u64]) -> Threads<'t, true> {
        let (state, spare) = scratch.split_at_mut(scratch.len() / 2);
        self.threads(state, spare)
    }

    /// Whether a run may have dropped a thread because a place had no slot left for it. The compiler gives each
    /// place so many slots that this never changes an answer.
    #[inline(always)]
    pub fn was_short_of_slots(state: &[u64]) -> bool {
        state.first().is_some_and(|&note| note & SHORT_OF_SLOTS != 0)
    }

    pub fn is_empty(&self, state: &[u64]) -> bool {
        has_no_thread(state.get(self.note_len..).unwrap_or_default(), self.set_len)
    }
}

#[inline(always)]
const fn has_no_thread(side: &[u64], set_len: usize) -> bool {
    let mut block = 0;
    while block < set_len && load(side, block) as u32 == 0 {
        block += 1;
    }
    block == set_len
}

impl<const SPANS: bool> Threads<'_, SPANS> {
    /// Drops every thread, and notes the bounds and costs that do not depend on the input.
    pub fn begin(&mut self, params: &dyn RuntimeParams, before: Neighbour) {
        self.sweep.note_kind(before);
        let Sweep { graph, set_len, ref mut notes, ref mut now, .. } = self.sweep;
        for (at, &bound) in (1..1 + graph.supplied_bounds as usize).zip(params.bounds()) {
            store(notes, at, bound.into());
        }
        (0..set_len).for_each(|at| store(now, at, 0));
        self.ask(params, None);
    }

    /// Notes the answers to all questions about `seen`.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn ask(&mut self, params: &dyn RuntimeParams, seen: Option<Symbol>) {
        let first = self.sweep.first_answer(seen.is_some());
        if let Some(answers @ [_, ..]) = self.sweep.notes.get_mut(first..) {
            params.answer(self.sweep.graph, seen, answers);
        }
    }

    /// Passes over text that a prefilter has ruled out. Only the threads inside `.*` outlast it.
    pub fn skip(&mut self, before: Neighbour) {
        let Sweep { graph, set_len, ref mut now, .. } = self.sweep;
        for place in graph.gaps.iter().map(|place| place as usize) {
            let block = place / SET_BITS;
            let set = load(now, place / SET_BITS);
            store(now, block, set | (set & 1 << (place % SET_BITS)) << SET_BITS);
        }
        (0..set_len).for_each(|at| store(now, at, load(now, at) >> SET_BITS));
        self.sweep.note_kind(before);
        self.reopen(Neighbours::ANY);
    }

    /// Reads a symbol. With `start`, a match may also start before it, at that offset.
    #[inline]
    pub fn read(
        &mut self,
        symbols: &SymbolMap<'_>,
        params: &dyn RuntimeParams,
        symbol: Symbol,
        start: Option<usize>,
    ) {
        self.ask(params, Some(symbol));
        let kind = symbols.neighbour(symbol.class);
        self.look_ahead(kind.only());
        if let Some(start) = start {
            self.spawn(start);
        }
        self.step(symbol.class, kind);
    }

    /// Under folding, lets threads through the assertions that hold at this place. Only silent links
    /// have any.
    pub const fn pass(&mut self, signature: Signature) {
        if !self.sweep.graph.guards.is_empty() {
            self.sweep.note_kind(signature.sides().0);
            self.reopen(signature.sides().1);
            self.sweep.note_kind(Neighbour::EDGE);
        }
    }

    /// Reads a folded symbol. With `fresh`, a match may also start before it: at that offset, where
    /// the assertions of that signature hold.
    #[inline]
    pub fn read_folded(
        &mut self,
        params: &dyn RuntimeParams,
        symbol: Symbol,
        fresh: Option<(usize, Signature)>,
    ) {
        self.ask(params, Some(symbol));
        if let Some((start, signature)) = fresh {
            self.sweep.note_kind(signature.sides().0);
            self.sweep.after = signature.sides().1;
            self.spawn(start);
        }
        self.step(symbol.class, Neighbour::EDGE);
    }

    /// Adds a thread that starts at the offset `start`.
    pub const fn spawn(&mut self, start: usize) {
        if self.sweep.set_len > 0 {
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
        let mut block = 0;
        while block < self.sweep.set_len {
            let live = load(self.sweep.now, block) & LIVE;
            store(self.sweep.now, block, live << SET_BITS | live);
            block += 1;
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
            earlier.iter_mut().zip(now).for_each(|(kept, block)| *kept = *block);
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

    /// The least distance that is accepted after any more symbols, in a graph whose one class stands
    /// for them all. A cheapest way passes no place twice, which bounds the number of steps.
    pub(super) fn least_ahead(mut self) -> Option<u32> {
        let graph = self.sweep.graph;
        let first = self.sweep.first_answer(true);
        for (at, question) in (first..).zip(graph.questions.iter().map(Question::decode)) {
            store(self.sweep.notes, at, if question.first < question.end { 0 } else { FORBIDDEN });
        }
        self.reopen(Neighbours::ANY);
        let mut least = None;
        for _ in graph.places {
            least = lesser(least, self.accepted().map(|(distance, _)| distance));
            let mut could_do_better = false;
            self.each(&mut |_, thread| {
                could_do_better |= least.is_none_or(|least| thread.total < least)
            });
            if !could_do_better {
                break;
            }
            self.step(0, Neighbour::EDGE);
        }
        least
    }

    /// Shows `visit` each thread with the number of its place.
    pub fn each(&self, visit: &mut dyn FnMut(usize, Thread)) {
        for block in 0..self.sweep.set_len {
            for bit in ones(load(self.sweep.now, block) & LIVE) {
                self.sweep.each_at(block * SET_BITS + bit, visit);
            }
        }
    }

    #[inline]
    pub const fn is_dead(&self) -> bool {
        has_no_thread(self.sweep.now, self.sweep.set_len)
    }

    /// As [`Interpreter::was_short_of_slots`].
    #[inline(always)]
    pub fn was_short_of_slots(&self) -> bool {
        Interpreter::was_short_of_slots(self.sweep.notes)
    }

    /// From now on, drops the threads whose total and start come after these.
    pub fn ignore_after(&mut self, (total, start): (u32, usize)) {
        self.sweep.worst = Thread { total, spent: 0, start };
    }
}
