//! Which spans match: best first, computed locally and without a heap.
//!
//! Call a match *settled* if it is the best of those that start before it ends. Nothing that
//! overlaps it can come first, so best-first selection takes it. What lies to its left is
//! then a problem of its own, and so is what lies to its right.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::{Cursor, FindEnds};
use crate::dfa::{DEAD, Dfa};
use crate::machine::{Machine, searching};
use crate::matcher::Matcher;
use crate::nfa::{Interpreter, Nfa};
use crate::walk::Automaton;

/// A non-empty span of text that matches, with its distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    start: usize,
    end: usize,
    distance: u32,
}

impl Match {
    /// The offset of its first byte.
    #[must_use]
    pub const fn start(&self) -> usize {
        self.start
    }

    /// The offset just after its last byte.
    #[must_use]
    pub const fn end(&self) -> usize {
        self.end
    }

    /// `start()..end()`, which slices the text.
    #[must_use]
    pub const fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The distance of the span, as [`Matcher::distance`] would give it.
    #[must_use]
    pub const fn distance(&self) -> u32 {
        self.distance
    }

    pub(crate) fn shifted(self, by: usize) -> Self {
        Self { start: self.start + by, end: self.end + by, ..self }
    }
}

/// The best match so far. Of those with one start, later offers must be longer.
#[derive(Clone, Copy)]
struct Best {
    found: Option<Match>,
    /// The last distance and start that are still of interest.
    worst: (u32, usize),
}

impl Best {
    #[inline(always)]
    fn offer(&mut self, start: usize, end: usize, distance: u32) {
        if (distance, start) <= self.worst {
            *self = Self { found: Some(Match { start, end, distance }), worst: (distance, start) };
        }
    }
}

/// The best match in `text` that starts in `starts` and is no further than `most`.
fn best_starting_in<M: Machine>(
    machine: &M,
    text: &[u8],
    starts: Range<usize>,
    most: u32,
) -> Option<Match> {
    let best = Best { found: None, worst: (most, usize::MAX) };
    let nfa = machine.span_finder();
    if let Automaton::Dfa(dfa) = machine.measurer() {
        // A walk from each start is the fastest way, but quadratic if the walks are long.
        let steps = nfa.map_or(usize::MAX, |_| starts.len().saturating_add(16).saturating_mul(32));
        if let Some(best) = walk_each_start(machine, &dfa, text, starts.clone(), best, steps) {
            return best.found;
        }
    }
    if M::HAS_ONLY_DFAS { None } else { run_all_starts(machine, &nfa?, text, starts, best).found }
}

/// Gives up after `steps` symbols.
#[inline(always)]
fn walk_each_start(
    machine: &impl Machine,
    dfa: &Dfa<'_>,
    text: &[u8],
    starts: Range<usize>,
    mut best: Best,
    mut steps: usize,
) -> Option<Best> {
    let (symbols, mut start) = (machine.symbols(), starts.start);
    while start < starts.end && (0, start) <= best.worst {
        let (mut state, mut at, mut next_start) = (dfa.start, start, usize::MAX);
        while let Some(symbol) = symbols.symbol_at(text, at) {
            (state, at) = (dfa.next(state, symbol.class), symbol.end);
            next_start = next_start.min(at);
            if state == DEAD {
                break;
            }
            if let Some(distance) = dfa.distance(state) {
                best.offer(start, at, distance);
            }
        }
        steps = steps.checked_sub(at - start)?;
        start = next_start;
    }
    Some(best)
}

/// One pass, in which each state keeps its least cost and then its first start.
fn run_all_starts(
    machine: &impl Machine,
    nfa: &Nfa<'_>,
    text: &[u8],
    starts: Range<usize>,
    mut best: Best,
) -> Best {
    machine.with_span_state(|state, offsets| {
        let (symbols, mut at) = (machine.symbols(), starts.start);
        let mut run = Interpreter::new(nfa, state, offsets);
        run.begin(machine.supplies());
        while let Some(symbol) = symbols.symbol_at(text, at) {
            if at < starts.end && (0, at) <= best.worst {
                run.spawn(at);
            } else if run.is_dead() {
                break;
            }
            run.read(machine.supplies(), symbol);
            at = symbol.end;
            if let Some((distance, start)) = run.accepted() {
                best.offer(start, at, distance);
            }
            if best.worst.0 < u32::MAX {
                run.drop_worse_than(best.worst);
            }
        }
        best
    })
}

/// The first match of best-first selection from `from` on, provided that some match starts in
/// `from..first_end`. None may end before `first_end`.
fn first_selected(
    machine: &impl Machine,
    text: &[u8],
    from: usize,
    first_end: usize,
) -> Option<Match> {
    let mut best = best_starting_in(machine, text, from..first_end, u32::MAX)?;
    let mut searched = first_end;
    while searched < best.end && best.distance > 0 {
        let rival = best_starting_in(machine, text, searched..best.end, best.distance - 1);
        searched = best.end;
        best = rival.unwrap_or(best);
    }
    while best.start >= first_end
        && let Some(left) =
            best_starting_in(machine, &text[..best.start], from..best.start, u32::MAX)
    {
        best = left;
    }
    Some(best)
}

pub(crate) fn find_best(machine: &impl Machine, text: &[u8]) -> Option<Match> {
    let (mut state, mut cursor) = (machine.search_state(), Cursor::new(false));
    searching(machine).begin_search(state.as_mut());
    let (mut end, mut least) = cursor.next(machine, state.as_mut(), text)?;
    while least > 0
        && let Some((later, distance)) = cursor.next(machine, state.as_mut(), text)
    {
        if distance < least {
            (end, least) = (later, distance);
        }
    }
    // The leftmost match at this distance may end later, but it starts before `end`.
    best_starting_in(machine, text, machine.reach().back(text, 0, end)..end, least)
}

/// The non-overlapping matches in a text, from [`Matcher::find_iter`].
#[must_use = "iterators are lazy"]
pub struct FindIter<'m, M: Matcher + ?Sized, T> {
    /// These include the ends of matches that overlap ones already yielded.
    ends: FindEnds<'m, M, T>,
    /// No match that is still to come starts before this.
    from: usize,
}

impl<'m, M: Matcher + ?Sized, T> FindIter<'m, M, T> {
    pub(crate) fn new(machine: &'m M::Machine, text: T) -> Self {
        Self { ends: FindEnds::new(machine, text), from: 0 }
    }
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> Iterator for FindIter<'_, M, T> {
    type Item = Match;

    fn next(&mut self) -> Option<Match> {
        loop {
            let (end, _) = self.ends.find(|&(end, _)| end > self.from)?;
            let (machine, text) = (self.ends.machine, self.ends.text.as_ref());
            let from = machine.reach().back(text, self.from, end);
            let found = first_selected(machine, text, from, end);
            self.from = found.map_or(end, |found| found.end);
            if found.is_some() {
                return found;
            }
        }
    }
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> FusedIterator for FindIter<'_, M, T> {}

impl<M: Matcher + ?Sized, T> fmt::Debug for FindIter<'_, M, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("FindIter").field("from", &self.from).finish_non_exhaustive()
    }
}
