//! The best span near some ends, by each engine that can find it.

use super::found::{Best, Match, SpanQuery};
use super::reach::Reach;
use crate::engine::dfa::{DEAD, Dfa};
use crate::engine::interpreter::Interpreter;
use crate::engine::room::Room;
use crate::engine::supplies::{self, Supplies};
use crate::engine::walk::Scan;
use crate::engine::walker::Method;
use crate::engine::word::Word;
use crate::table::position::{Assertion, Neighbours};
use crate::table::symbols::SymbolMap;

type Find = fn(&Spans<'_>, &dyn Supplies, &Reach, &SpanQuery<'_>) -> Option<Match>;

/// The tables that find spans. Those that the plan does not use are empty.
#[derive(Clone, Copy, Debug)]
pub struct Spans<'a> {
    pub(crate) symbols: SymbolMap<'a>,
    pub(crate) dfa: Dfa<'a>,
    pub(crate) word: Word<'a>,
    pub(crate) interpreter: Interpreter<'a>,
    pub(crate) room: Room,
    /// Behind a pointer, so that a program links only the engines of its own patterns.
    pub(crate) find: Find,
}

pub(crate) const fn finder(method: Method, has_graph: bool) -> Find {
    match method {
        Method::Dfa if has_graph => by_dfa_or_interpreter,
        Method::Dfa => by_dfa,
        Method::Word => by_word,
        _ => by_interpreter,
    }
}

fn by_dfa(spans: &Spans<'_>, _: &dyn Supplies, _: &Reach, query: &SpanQuery<'_>) -> Option<Match> {
    spans.walk_each_start(query, usize::MAX)?.found
}

/// A walk from each start is the fastest way, but quadratic if the walks are long.
fn by_dfa_or_interpreter(
    spans: &Spans<'_>,
    supplies: &dyn Supplies,
    reach: &Reach,
    query: &SpanQuery<'_>,
) -> Option<Match> {
    match spans.walk_each_start(query, query.starts.len().saturating_add(16).saturating_mul(32)) {
        Some(best) => best.found,
        None => by_interpreter(spans, supplies, reach, query),
    }
}

/// One pass, in which each place keeps its least cost and then its first start.
fn by_interpreter(
    spans: &Spans<'_>,
    supplies: &dyn Supplies,
    _: &Reach,
    query: &SpanQuery<'_>,
) -> Option<Match> {
    let (Spans { symbols, interpreter, .. }, text) = (spans, query.text);
    spans.room.with(|scratch| {
        let (state, spare) = scratch.split_at_mut_checked(interpreter.span_words())?;
        let (mut threads, mut best) =
            (interpreter.threads::<true>(state, spare), Best::within(query.most));
        let mut at = query.starts.start;
        threads.begin(supplies, symbols.before(text, at));
        while let Some(symbol) = symbols.symbol_at(text, at).filter(|_| at < query.end) {
            let start = Some(at).filter(|&at| at < query.starts.end && (0, at) <= best.worst);
            if start.is_none() && threads.is_dead() {
                break;
            }
            threads.ignore_after(best.worst);
            threads.read(symbols, supplies, symbol, start);
            at = symbol.end;
            threads.look_ahead(symbols.after(text, at, Neighbours::EDGE));
            if let Some((distance, start)) = threads.accepted() {
                best.offer(start, at, distance);
            }
        }
        best.found
    })
}

/// A search backwards gives each start's distance, and a match forwards from the best its end.
fn by_word(
    spans: &Spans<'_>,
    supplies: &dyn Supplies,
    reach: &Reach,
    query: &SpanQuery<'_>,
) -> Option<Match> {
    let (Spans { symbols, word, .. }, text) = (spans, query.text);
    let holds = |assertion: &Assertion, at: usize| {
        assertion.holds(symbols.before(text, at), symbols.after(text, at, Neighbours::EDGE))
    };
    let most = query.most.min(supplies::bound(supplies, word.bound));
    let mut last = reach.forward(text, query.starts.end).min(query.end);
    while !symbols.is_boundary(text, last) {
        last += 1;
    }
    spans.room.with(|scratch| {
        let (backward, forward) = scratch.split_at_mut(scratch.len() / 2);
        let mut best = Best::within(most);
        let mut match_from = |start: usize, best: &mut Best| {
            let mut scan = Scan { text, beyond: Neighbours::EDGE, at: start, limit: last };
            let mut band = word.band(forward, best.worst.0, false, false);
            Word::read_forward(&mut band, symbols, &mut scan, |end, distance| {
                if holds(&word.closing, end) {
                    best.offer(start, end, distance);
                }
                None::<()>
            });
        };
        let mut at = last;
        let previous = || {
            let (class, start) =
                symbols.symbol_before(text, at).filter(|_| at > query.starts.start)?;
            at = start;
            Some((class, start))
        };
        // The search takes no heed of a closing assertion, so then each start must be tried.
        let is_exact = word.closing == Assertion::ALWAYS;
        word.band(backward, most, true, true).read(previous, |start, distance| {
            if start < query.starts.end && distance <= best.worst.0 && holds(&word.opening, start) {
                if is_exact { best.worst = (distance, start) } else { match_from(start, &mut best) }
            }
            None::<()>
        });
        if is_exact && best.worst.1 < usize::MAX {
            match_from(best.worst.1, &mut best);
        }
        best.found
    })
}

impl Spans<'_> {
    /// Gives up once the walks from the first starts are longer than `steps` bytes, and those from
    /// later ones would go over the same text again.
    fn walk_each_start(&self, query: &SpanQuery<'_>, steps: usize) -> Option<Best> {
        match self.dfa.transitions.width {
            1 if cfg!(target_pointer_width = "64") => {
                self.walk_with(&self.dfa.with_width(1), query, steps)
            }
            2 if cfg!(target_pointer_width = "64") => {
                self.walk_with(&self.dfa.with_width(2), query, steps)
            }
            _ => self.walk_with(&self.dfa, query, steps),
        }
    }

    #[inline(always)]
    fn walk_with(&self, dfa: &Dfa<'_>, query: &SpanQuery<'_>, mut steps: usize) -> Option<Best> {
        /// Each of so many long walks is still quicker than a step of the interpreter.
        const LONG_WALKS: usize = 16;
        let (symbols, text, mut best) = (&self.symbols, query.text, Best::within(query.most));
        let (within, mut start, mut long_walks) = (text.get(..query.end)?, query.starts.start, 0);
        while start < query.starts.end && (0, start) <= best.worst {
            let (mut state, mut at, mut next_start) =
                (dfa.start_after(symbols.before(text, start)), start, usize::MAX);
            while let Some(symbol) = symbols.symbol_at(within, at) {
                (state, at) = (dfa.next(state, symbol.class), symbol.end);
                next_start = next_start.min(at);
                if state == DEAD {
                    break;
                }
                if dfa.may_accept(state)
                    && let Some(distance) =
                        dfa.distance_at(state, symbols.after(text, at, Neighbours::EDGE))
                {
                    best.offer(start, at, distance);
                }
            }
            match steps.checked_sub(at - start) {
                Some(left) => steps = left,
                None if long_walks < LONG_WALKS => long_walks += 1,
                None => return None,
            }
            start = next_start;
        }
        Some(best)
    }
}
