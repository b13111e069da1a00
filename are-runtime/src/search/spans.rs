//! The best match near some ends: the least distance, then the first start, then the last end.

use super::ends::Ends;
use super::found::{Best, SpanQuery};
use super::max_length::MaxMatchLength;
use super::prefilter::{CandidateQuery, PrefilterCursor};
use crate::engine::dfa::{DEAD, Dfa};
use crate::engine::interpreter::{Interpreter, Threads};
use crate::engine::scratch::Scratch;
use crate::table::position::Neighbours;
use crate::table::symbols::SymbolMap;
use crate::table::target::SPEED_BEFORE_SIZE;

/// The search that a span is for.
#[derive(Clone, Copy)]
pub struct SpanSearch<'a> {
    pub ends: &'a Ends<'a>,
    pub max_length: &'a MaxMatchLength,
}

/// Finds the best of the matches that a query asks for.
pub trait SpanEngine {
    fn best_span(&self, search: SpanSearch<'_>, query: &SpanQuery<'_>) -> Best;

    /// Whether it is quicker to give it all of this text than to find the ends first. `find_best`
    /// reads a text once, but `find_iter` may ask again after each match.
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
        && best.is_open_to(start)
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
        self.scratch.borrow(|scratch| self.interpreter.best_span(scratch, search, query, |_| false))
    }
}

/// Where the interpreter has got to in a text.
pub(crate) struct Reached {
    pub at: usize,
    /// The distance and the start of the best match that ends there.
    pub accepted: Option<(u32, usize)>,
}

/// Finds the best span in one pass of the interpreter, whatever kind of text that reads.
///
/// `read` takes the threads on from an offset. It is also given that offset as a start if a match may start
/// there. It ends the pass by giving nothing.
#[inline(always)]
pub(crate) fn best_in_one_pass(
    threads: &mut Threads<'_, true>,
    query: &SpanQuery<'_>,
    mut read: impl FnMut(&mut Threads<'_, true>, usize, Option<usize>) -> Option<Reached>,
) -> Best {
    let mut best = Best::within(query.most);
    let mut at = query.starts.start;
    while at < query.end {
        let may_start = at < query.starts.end && best.is_open_to(at);
        if !may_start && threads.is_dead() {
            break;
        }
        threads.ignore_after(best.worst);
        let Some(reached) = read(threads, at, may_start.then_some(at)) else { break };
        at = reached.at;
        if let Some((distance, start)) = reached.accepted {
            best.offer(start, at, distance);
        }
    }
    best
}

impl Interpreter<'_> {
    /// `scratch` is zeroed, and has room for two states with spans. The pass ends early once `gives_up`
    /// says so.
    #[inline]
    pub fn best_span(
        &self,
        scratch: &mut [u64],
        SpanSearch { ends, max_length }: SpanSearch<'_>,
        query: &SpanQuery<'_>,
        gives_up: impl Fn(&Threads<'_, true>) -> bool,
    ) -> Best {
        let symbols = &ends.tables.symbols;
        let text = query.text;
        let threads = &mut self.span_threads(scratch);
        // Only across `.*` is a span long enough for the prefilter to pay.
        let prefilter = ends.prefilter.filter(|_| SPEED_BEFORE_SIZE && ends.tables.has_gaps);
        let mut prefilter = prefilter.map(|prefilter| (prefilter, PrefilterCursor::NEW));
        let mut candidate_end = 0;
        threads.begin(ends.params, symbols.before(text, query.starts.start));
        best_in_one_pass(threads, query, |threads, at, start| {
            let symbol = symbols.symbol_at(text, at).filter(|_| !gives_up(threads))?;
            if at >= candidate_end
                && let Some((prefilter, cursor)) = &mut prefilter
            {
                let rest = CandidateQuery {
                    ends,
                    max_length,
                    text: &text[..query.end],
                    at,
                    is_piece: false,
                };
                let candidate = prefilter.next_candidate(&rest, cursor);
                candidate_end = candidate.end;
                if candidate.start > at {
                    threads.skip(symbols.before(text, candidate.start));
                    return Some(Reached { at: candidate.start, accepted: None });
                }
            }
            threads.read(symbols, ends.params, symbol, start);
            threads.look_ahead(symbols.after(text, symbol.end, Neighbours::EDGE));
            Some(Reached { at: symbol.end, accepted: threads.accepted() })
        })
    }
}
