//! The best match near some ends: the least distance, then the first start, then the last end.

use super::ends::Ends;
use super::found::{Best, SpanQuery};
use super::max_length::MaxMatchLength;
use super::prefilter::{CandidateQuery, PrefilterMemory};
use crate::engine::dfa::{DEAD, Dfa};
use crate::engine::interpreter::Interpreter;
use crate::engine::scratch::Scratch;
use crate::table::position::Neighbours;
use crate::table::symbols::SymbolMap;

/// The search that a span is for.
#[derive(Clone, Copy)]
pub struct SpanSearch<'a> {
    pub ends: &'a Ends<'a>,
    pub max_length: &'a MaxMatchLength,
}

/// Finds the best of the matches that a query asks for.
pub trait SpanEngine {
    fn best_span(&self, search: SpanSearch<'_>, query: &SpanQuery<'_>) -> Best;

    /// Whether it reads all of this text sooner than the ends can be found first. Unless the text
    /// is read once, it may be read again after each match.
    fn needs_no_ends(&self, _text: &[u8], _is_read_once: bool) -> bool {
        false
    }
}

/// One walk from each start. That is quadratic in the length of a match, so it is for short ones.
impl SpanEngine for Dfa<'_> {
    fn best_span(&self, search: SpanSearch<'_>, query: &SpanQuery<'_>) -> Best {
        self.specialised(
            #[inline(always)]
            |dfa| from_each_start(&dfa, &search.ends.tables.symbols, query),
        )
    }
}

#[inline(always)]
fn from_each_start(dfa: &Dfa<'_>, symbols: &SymbolMap<'_>, query: &SpanQuery<'_>) -> Best {
    let text = query.text;
    let mut start = query.starts.start;
    let mut best = Best::within(query.most);
    while start < query.starts.end.min(query.end)
        && (0, start) <= best.worst
        && let Some(first) = symbols.symbol_at(text, start)
    {
        let mut state = dfa.next(dfa.start_in(symbols, text, start), first.class);
        let mut at = first.end;
        while state != DEAD {
            if dfa.may_accept(state)
                && let Some(distance) =
                    dfa.distance_at(state, dfa.sees_after(symbols, text, at, Neighbours::EDGE))
            {
                best.offer(start, at, distance);
            }
            let Some(symbol) = symbols.symbol_at(text, at).filter(|_| at < query.end) else {
                break;
            };
            state = dfa.next(state, symbol.class);
            at = symbol.end;
        }
        start = first.end;
    }
    best
}

/// One pass of the interpreter, in which each thread knows where its match started.
#[derive(Clone, Copy, Debug)]
pub struct InterpreterSpans<'a> {
    pub interpreter: Interpreter<'a>,
    /// For two states with spans.
    pub scratch: Scratch,
}

impl SpanEngine for InterpreterSpans<'_> {
    fn best_span(&self, search: SpanSearch<'_>, query: &SpanQuery<'_>) -> Best {
        self.scratch.borrow(|scratch| self.interpreter.best_span(scratch, search, query))
    }
}

impl Interpreter<'_> {
    /// `scratch` is zeroed, and has room for two states with spans.
    pub fn best_span(
        &self,
        scratch: &mut [u64],
        SpanSearch { ends, max_length }: SpanSearch<'_>,
        query: &SpanQuery<'_>,
    ) -> Best {
        let symbols = &ends.tables.symbols;
        let text = query.text;
        let (state, spare) = scratch.split_at_mut(scratch.len() / 2);
        let mut threads = self.threads::<true>(state, spare);
        let mut best = Best::within(query.most);
        // Only across `.*` is a span long enough for the prefilter to pay.
        let prefilter = ends.prefilter.filter(|_| ends.tables.has_gaps);
        let mut prefilter = prefilter.map(|prefilter| (prefilter, PrefilterMemory::default()));
        let mut at = query.starts.start;
        let mut candidate_end = 0;
        threads.begin(ends.params, symbols.before(text, at));
        while let Some(symbol) = symbols.symbol_at(text, at).filter(|_| at < query.end) {
            let start = Some(at).filter(|&at| at < query.starts.end && (0, at) <= best.worst);
            if start.is_none() && threads.is_dead() || threads.has_overflowed() {
                break;
            }
            if let Some((prefilter, memory)) = prefilter.as_mut().filter(|_| at >= candidate_end) {
                let rest = CandidateQuery {
                    ends,
                    max_length,
                    text: &text[..query.end],
                    at,
                    is_piece: false,
                };
                let candidate = prefilter.next_candidate(&rest, memory);
                candidate_end = candidate.end;
                if candidate.start > at {
                    at = candidate.start;
                    threads.skip(symbols.before(text, at));
                    continue;
                }
            }
            threads.ignore_after(best.worst);
            threads.read(symbols, ends.params, symbol, start);
            at = symbol.end;
            threads.look_ahead(symbols.after(text, at, Neighbours::EDGE));
            if let Some((distance, start)) = threads.accepted() {
                best.offer(start, at, distance);
            }
        }
        best
    }
}
