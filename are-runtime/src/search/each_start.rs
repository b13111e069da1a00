//! The best span, by a walk of the DFA from each start.

use super::found::{Best, SpanQuery};
use crate::engine::dfa::{DEAD, Dfa};
use crate::table::position::Neighbours;
use crate::table::symbols::SymbolMap;

/// The bytes after which a walk is long. Long walks wait for others, and go on side by side, which
/// takes about as long as one alone.
const LONG: usize = 256;
const ABREAST: usize = if cfg!(target_pointer_width = "64") { 4 } else { 1 };
/// So many long walks are still quicker than a pass of the interpreter.
const MOST_LONG_WALKS: usize = 32;

#[derive(Clone, Copy, Default)]
struct Trail {
    start: usize,
    at: usize,
    state: u32,
}

#[derive(Clone, Copy)]
struct Walks<'a> {
    dfa: Dfa<'a>,
    symbols: &'a SymbolMap<'a>,
    query: &'a SpanQuery<'a>,
    best: Best,
}

/// For a pattern whose matches are short, or have no other engine.
pub(super) fn best(dfa: &Dfa<'_>, symbols: &SymbolMap<'_>, query: &SpanQuery<'_>) -> Best {
    dfa.specialised(
        #[inline(always)]
        |dfa| {
            let (mut walks, mut start) =
                (Walks { dfa, symbols, query, best: Best::within(query.most) }, query.starts.start);
            while walks.is_worth_trying(start) {
                walks.walk_from(start, usize::MAX);
                start = walks.start_after(start);
            }
            walks.best
        },
    )
}

/// The same for a plain DFA, unless it meets a byte that is not a symbol by itself.
#[inline(always)]
pub(super) fn best_direct(
    dfa: Dfa<'_>,
    symbols: &SymbolMap<'_>,
    query: &SpanQuery<'_>,
) -> Option<Best> {
    let (text, mut best) = (query.text.get(..query.end)?, Best::within(query.most));
    for start in query.starts.clone() {
        if (0, start) > best.worst {
            break;
        }
        let (mut at, mut state) = (start, dfa.start);
        while state != DEAD
            && let Some(&byte) = text.get(at)
        {
            (at, state) = (at + 1, dfa.next(state, symbols.class_of_byte(byte)?));
            if dfa.may_accept(state) {
                best.offer(start, at, dfa.distance_at(state, Neighbours::ANY)?);
            }
        }
    }
    Some(best)
}

/// Gives nothing once many long walks have gone over the same text.
pub(super) fn best_unless_slow(
    dfa: &Dfa<'_>,
    symbols: &SymbolMap<'_>,
    query: &SpanQuery<'_>,
) -> Option<Best> {
    dfa.specialised(
        #[inline(always)]
        |dfa| Walks { dfa, symbols, query, best: Best::within(query.most) }.run(),
    )
}

impl Walks<'_> {
    #[inline(always)]
    fn is_worth_trying(&self, start: usize) -> bool {
        start < self.query.starts.end && (0, start) <= self.best.worst
    }

    #[inline(always)]
    fn start_after(&self, start: usize) -> usize {
        self.symbols.symbol_at(self.query.text, start).map_or(usize::MAX, |symbol| symbol.end)
    }

    #[inline(always)]
    fn walk_from(&mut self, start: usize, limit: usize) -> Trail {
        let mut walk = [Trail {
            start,
            at: start,
            state: self.dfa.start_in(self.symbols, self.query.text, start),
        }];
        self.advance(&mut walk, limit);
        walk[0]
    }

    #[inline(always)]
    fn run(mut self) -> Option<Best> {
        let starts = &self.query.starts;
        let (mut start, mut steps) =
            (starts.start, starts.len().saturating_add(16).saturating_mul(32));
        let (mut waiting, mut long_walks) = ([Trail::default(); ABREAST], 0);
        while self.is_worth_trying(start) {
            let mut walk = self.walk_from(start, start.saturating_add(LONG));
            let is_long = walk.state != DEAD && walk.at < self.query.end;
            if is_long {
                waiting[long_walks % ABREAST] = walk;
                long_walks += 1;
                if long_walks % ABREAST == 0 {
                    (walk.at, self.best) = self.finish(&mut waiting);
                }
            }
            steps = steps.saturating_sub((walk.at - start) * if is_long { ABREAST } else { 1 });
            if steps == 0 && long_walks > MOST_LONG_WALKS {
                return None;
            }
            start = self.start_after(start);
        }
        if long_walks % ABREAST > 0 {
            self.best = self.finish(&mut waiting).1;
        }
        Some(self.best)
    }

    /// Ends the walks, and gives how far the longest went. It takes a copy, so that the caller's
    /// fields can stay in registers.
    #[inline(never)]
    fn finish(self, walks: &mut [Trail; ABREAST]) -> (usize, Best) {
        self.dfa.specialised(
            #[inline(always)]
            |dfa| Self { dfa, ..self }.finish_inline(walks),
        )
    }

    #[inline(always)]
    fn finish_inline(mut self, walks: &mut [Trail; ABREAST]) -> (usize, Best) {
        let furthest = walks.iter().map(|walk| walk.at).max().unwrap_or(0);
        for walk in walks.iter_mut() {
            self.advance(core::array::from_mut(walk), furthest);
            walk.at = furthest;
        }
        self.advance(walks, usize::MAX);
        (core::mem::replace(walks, [Trail::default(); ABREAST])[0].at, self.best)
    }

    /// Takes walks that are in one place on to `limit`, or until all are dead.
    #[inline(always)]
    fn advance<const N: usize>(&mut self, walks: &mut [Trail; N], limit: usize) {
        let (dfa, symbols, text, limit) =
            (self.dfa, self.symbols, self.query.text, limit.min(self.query.end));
        let (mut at, mut states) = (walks[0].at, walks.map(|walk| walk.state));
        let mut greatest = states.iter().fold(DEAD, |greatest, &state| greatest.max(state));
        while at < limit
            && greatest != DEAD
            && let Some(symbol) = symbols.symbol_at(text, at)
        {
            (at, greatest) = (symbol.end, DEAD);
            for state in &mut states {
                *state = dfa.next(*state, symbol.class);
                greatest = greatest.max(*state);
            }
            if dfa.may_accept(greatest) {
                let after = dfa.sees_after(symbols, text, at, Neighbours::EDGE);
                for (walk, &state) in walks.iter().zip(&states) {
                    if let Some(distance) = dfa.distance_at(state, after) {
                        self.best.offer(walk.start, at, distance);
                    }
                }
            }
        }
        walks.iter_mut().zip(states).for_each(|(walk, state)| (walk.at, walk.state) = (at, state));
    }
}
