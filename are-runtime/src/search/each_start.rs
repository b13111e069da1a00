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

struct Walks<'a> {
    dfa: Dfa<'a>,
    symbols: &'a SymbolMap<'a>,
    query: &'a SpanQuery<'a>,
    best: Best,
}

/// With `may_give_up`, gives nothing once many long walks have gone over the same text.
pub(super) fn best(
    dfa: &Dfa<'_>,
    symbols: &SymbolMap<'_>,
    query: &SpanQuery<'_>,
    may_give_up: bool,
) -> Option<Best> {
    let with = |dfa| Walks { dfa, symbols, query, best: Best::within(query.most) };
    match dfa.transitions.width {
        1 if cfg!(target_pointer_width = "64") => with(dfa.with_width(1)).run(may_give_up),
        2 if cfg!(target_pointer_width = "64") => with(dfa.with_width(2)).run(may_give_up),
        _ => with(*dfa).run(may_give_up),
    }
}

impl Walks<'_> {
    #[inline(always)]
    fn run(mut self, may_give_up: bool) -> Option<Best> {
        let (text, starts) = (self.query.text, &self.query.starts);
        let (mut start, mut steps) =
            (starts.start, starts.len().saturating_add(16).saturating_mul(32));
        let (mut waiting, mut long_walks) = ([Trail::default(); ABREAST], 0);
        while start < starts.end && (0, start) <= self.best.worst {
            let mut walk = [Trail {
                start,
                at: start,
                state: self.dfa.start_after(self.symbols.before(text, start)),
            }];
            self.advance(&mut walk, start.saturating_add(LONG));
            let is_long = walk[0].state != DEAD && walk[0].at < self.query.end;
            if is_long {
                waiting[long_walks % ABREAST] = walk[0];
                long_walks += 1;
                if long_walks % ABREAST == 0 {
                    walk[0].at = self.finish(&mut waiting);
                }
            }
            steps = steps.saturating_sub((walk[0].at - start) * if is_long { ABREAST } else { 1 });
            if may_give_up && steps == 0 && long_walks > MOST_LONG_WALKS {
                return None;
            }
            start = self.symbols.symbol_at(text, start).map_or(usize::MAX, |symbol| symbol.end);
        }
        if long_walks % ABREAST > 0 {
            self.finish(&mut waiting);
        }
        Some(self.best)
    }

    /// Ends the walks, and gives how far the longest went.
    #[inline(never)]
    fn finish(&mut self, walks: &mut [Trail; ABREAST]) -> usize {
        let furthest = walks.iter().map(|walk| walk.at).max().unwrap_or(0);
        for walk in walks.iter_mut() {
            self.advance(core::array::from_mut(walk), furthest);
            walk.at = furthest;
        }
        self.advance(walks, usize::MAX);
        core::mem::replace(walks, [Trail::default(); ABREAST])[0].at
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
                let after = symbols.after(text, at, Neighbours::EDGE);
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
