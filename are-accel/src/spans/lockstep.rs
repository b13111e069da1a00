//! The best span of a pattern whose matches may be long, in one pass of its DFA.
//!
//! A walk from each start would read the same text again and again. Here all the walks take each
//! symbol together. Two that reach one state have the same distance at every later end, so only the
//! one that started first goes on. That leaves a few walks for nearly every pattern.

use are_runtime::parts::{
    Best, DEAD, Dfa, InterpreterSpans, Neighbours, SpanEngine, SpanQuery, SpanSearch, SymbolMap,
};

/// The walks are on the stack, and past so many the interpreter takes over. The benchmark
/// `thresholds` measures both sides.
const MOST_WALKS: usize = 32;
/// The symbols between two looks for walks that have met. A look compares every pair, so it is made
/// as seldom as there can be walks.
const MERGE_EVERY: usize = 32;

/// So many walks keep their states in registers, and then take about as long as one.
const ABREAST: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Lockstep<'a> {
    pub dfa: Dfa<'a>,
    /// For a text that leads to too many walks. Its graph is empty if it would be too large.
    pub fallback: InterpreterSpans<'a>,
}

/// Each walk's state and start, by start.
struct Walks {
    walks: [(u32, usize); MOST_WALKS],
    count: usize,
}

impl Walks {
    /// Drops each walk that is in the state of an earlier one, or can no longer beat `best`.
    #[inline]
    fn merge(&mut self, best: &Best) {
        for number in 0..core::mem::take(&mut self.count) {
            let (state, start) = self.walks[number];
            if best.is_open_to(start)
                && self.walks[..self.count].iter().all(|earlier| earlier.0 != state)
            {
                self.walks[self.count] = (state, start);
                self.count += 1;
            }
        }
    }

    /// Takes up to [`ABREAST`] walks on from `at`, and stops before one may accept or all are dead.
    #[inline(always)]
    fn skip_ahead(
        &mut self,
        dfa: &Dfa<'_>,
        symbols: &SymbolMap<'_>,
        text: &[u8],
        mut at: usize,
    ) -> usize {
        let state_of =
            |number: usize| if number < self.count { self.walks[number].0 } else { DEAD };
        let mut states: [u32; ABREAST] = core::array::from_fn(state_of);
        while let Some(symbol) = symbols.symbol_at(text, at) {
            let next = states.map(|state| dfa.next(state, symbol.class));
            let greatest = next.into_iter().fold(DEAD, u32::max);
            if greatest == DEAD || dfa.may_accept(greatest) {
                break;
            }
            states = next;
            at = symbol.end;
        }
        self.walks.iter_mut().zip(states).for_each(|(walk, state)| walk.0 = state);
        at
    }

    /// Takes each walk on by a symbol, drops those that die, and tells whether any may accept.
    #[inline(always)]
    fn step(&mut self, dfa: &Dfa<'_>, class: usize) -> bool {
        let mut kept = 0;
        let mut greatest = DEAD;
        for number in 0..self.count.min(MOST_WALKS) {
            let (state, start) = self.walks[number];
            let state = dfa.next(state, class);
            self.walks[kept % MOST_WALKS] = (state, start);
            kept += usize::from(state != DEAD);
            greatest = greatest.max(state);
        }
        self.count = kept;
        dfa.may_accept(greatest)
    }
}

impl SpanEngine for Lockstep<'_> {
    #[inline]
    fn best_span(&self, search: SpanSearch<'_>, query: &SpanQuery<'_>) -> Best {
        let best = self.dfa.specialised(
            #[inline(always)]
            |dfa| walk_together(&dfa, &search.ends.tables.symbols, query),
        );
        best.unwrap_or_else(|| match self.fallback.interpreter.graph.places {
            [] => self.dfa.best_span(search, query),
            _ => self.fallback.best_span(search, query),
        })
    }
}

/// Gives nothing if there are too many walks.
#[inline(always)]
fn walk_together(dfa: &Dfa<'_>, symbols: &SymbolMap<'_>, query: &SpanQuery<'_>) -> Option<Best> {
    let text = query.text;
    let mut at = query.starts.start;
    let mut best = Best::within(query.most);
    let mut walks = Walks { walks: [(DEAD, 0); MOST_WALKS], count: 0 };
    let mut steps = 0;
    while let Some(symbol) = symbols.symbol_at(text, at).filter(|_| at < query.end) {
        steps += 1;
        if walks.count == MOST_WALKS || walks.count > 1 && steps % MERGE_EVERY == 0 {
            walks.merge(&best);
        }
        if at < query.starts.end && best.is_open_to(at) {
            *walks.walks.get_mut(walks.count)? = (dfa.start_in(symbols, text, at), at);
            walks.count += 1;
        } else if walks.count == 0 || walks.walks[0].1 > best.worst.1 && best.worst.0 == 0 {
            break;
        }
        at = symbol.end;
        if walks.step(dfa, symbol.class) {
            let after = dfa.sees_after(symbols, text, at, Neighbours::EDGE);
            for &(state, start) in &walks.walks[..walks.count] {
                if let Some(distance) = dfa.distance_at(state, after) {
                    best.offer(start, at, distance);
                }
            }
        } else if walks.count <= ABREAST && (at >= query.starts.end || !best.is_open_to(at)) {
            at = walks.skip_ahead(dfa, symbols, &text[..query.end], at);
        }
    }
    Some(best)
}
