//! The best span near some ends, by each engine that can find it.

use super::each_start;
use super::filter::sieve::Sieve;
use super::filter::stages::Filters;
use super::filter::table::ENABLED;
use super::found::{Best, SpanQuery};
use super::strip::AsciiSet;
use super::word_spans::WordSpans;
use crate::engine::dfa::Dfa;
use crate::engine::interpreter::Interpreter;
use crate::engine::room::Room;
use crate::engine::walker::Method;
use crate::engine::word::Word;
use crate::table::position::Neighbours;
use crate::table::symbols::SymbolMap;

type Find = fn(&Spans<'_>, &Filters<'_>, &SpanQuery<'_>) -> Best;

/// The tables that find spans. Those that the plan does not use are empty.
#[derive(Clone, Copy, Debug)]
pub struct Spans<'a> {
    pub(crate) symbols: SymbolMap<'a>,
    pub(crate) dfa: Dfa<'a>,
    pub(crate) word: Word<'a>,
    /// The bytes that are symbols of the alphabet, and then those of each of the word's, if it is short.
    pub(crate) word_sets: &'a [AsciiSet],
    pub(crate) interpreter: Interpreter<'a>,
    pub(crate) room: Room,
    /// Behind a pointer, so that a program links only the engines of its own patterns.
    pub(crate) find: Find,
}

pub(crate) const fn finder(method: Method, dfa: &Dfa<'_>, has_graph: bool) -> Find {
    match method {
        Method::Dfa if has_graph => by_dfa_or_interpreter,
        Method::Dfa => match dfa.plain_width() {
            Some(1) => by_plain_dfa::<1>,
            Some(2) => by_plain_dfa::<2>,
            _ => by_dfa,
        },
        Method::Word => by_word,
        _ => by_interpreter,
    }
}

#[inline(never)]
fn by_dfa(spans: &Spans<'_>, _: &Filters<'_>, query: &SpanQuery<'_>) -> Best {
    each_start::best(&spans.dfa, &spans.symbols, query)
}

fn by_plain_dfa<const WIDTH: u8>(
    spans: &Spans<'_>,
    filters: &Filters<'_>,
    query: &SpanQuery<'_>,
) -> Best {
    match each_start::best_direct(spans.dfa.as_plain::<WIDTH>(), &spans.symbols, query) {
        Some(best) => best,
        None => by_dfa(spans, filters, query),
    }
}

/// A walk from each start is the fastest way, but quadratic if the walks are long.
fn by_dfa_or_interpreter(spans: &Spans<'_>, filters: &Filters<'_>, query: &SpanQuery<'_>) -> Best {
    match each_start::best_unless_slow(&spans.dfa, &spans.symbols, query) {
        Some(best) => best,
        None => by_interpreter(spans, filters, query),
    }
}

/// One pass, in which each place keeps its least cost and then its first start.
fn by_interpreter(spans: &Spans<'_>, filters: &Filters<'_>, query: &SpanQuery<'_>) -> Best {
    let (Spans { symbols, interpreter, .. }, text) = (spans, query.text);
    interpreter.with_state(spans.room, true, |scratch| {
        let (state, spare) = scratch.split_at_mut(scratch.len() / 2);
        let (mut threads, mut best) =
            (interpreter.threads::<true>(state, spare), Best::within(query.most));
        let mut at = query.starts.start;
        threads.begin(filters.supplies, symbols.before(text, at));
        // Only across `.*` is a span long enough for the filters to pay.
        let mut sieve = (ENABLED && filters.filter.has_gaps).then(|| (Sieve::new(false, at), at));
        while let Some(symbol) = symbols.symbol_at(text, at).filter(|_| at < query.end) {
            let start = Some(at).filter(|&at| at < query.starts.end && (0, at) <= best.worst);
            if start.is_none() && threads.is_dead() || threads.is_crowded() {
                break;
            }
            if let Some((sieve, horizon)) = sieve.as_mut().filter(|sieve| at >= sieve.1) {
                let stretch = sieve.next_stretch(filters, &text[..query.end], at);
                *horizon = stretch.end;
                if stretch.start > at {
                    at = stretch.start;
                    threads.skip(symbols.before(text, at));
                    continue;
                }
            }
            threads.ignore_after(best.worst);
            threads.read(symbols, filters.supplies, symbol, start);
            at = symbol.end;
            threads.look_ahead(symbols.after(text, at, Neighbours::EDGE));
            if let Some((distance, start)) = threads.accepted() {
                best.offer(start, at, distance);
            }
        }
        best
    })
}

fn by_word(spans: &Spans<'_>, filters: &Filters<'_>, query: &SpanQuery<'_>) -> Best {
    let Spans { symbols, word, word_sets: sets, room, .. } = spans;
    WordSpans { symbols, word, sets, room: *room, text: query.text }.best(filters, query)
}
