//! The matches in a slice of tokens: passes of the interpreter, whose threads know where they started.

use super::input::Tokens;
use super::matcher::TokenMatcher;
use crate::api::matcher::Matcher;
use crate::program::machine::Machine;
use crate::program::tables::Job;
use crate::search::found::{Match, SpanQuery};
use crate::search::selection::first_selected;
use crate::search::spans::{Reached, best_in_one_pass};
use crate::table::text::Text;

/// Where the matches that a pass compares may start.
#[derive(Clone, Copy, PartialEq, Eq)]
enum MayStart {
    AsAsked,
    /// Only before the first end that is found. The query's starts are cut off there.
    BeforeFirstEnd,
}

impl<M: TokenMatcher + ?Sized, T: AsRef<str>> Tokens<'_, M, T> {
    pub(super) fn find_best(&self) -> Option<Match> {
        self.best_span(&mut self.query_from(0), MayStart::AsAsked)
    }

    /// The first match of best-first selection from the token `from` on.
    pub(super) fn find_next(&self, from: usize) -> Option<Match> {
        let mut query = self.query_from(from);
        let best = self.best_span(&mut query, MayStart::BeforeFirstEnd)?;
        let best_of =
            |mut query: SpanQuery<'_>| Some(((), self.best_span(&mut query, MayStart::AsAsked)?));
        let first_end = query.starts.end;
        let ((), found) = first_selected(query, ((), best), first_end, best_of);
        Some(found)
    }

    fn query_from(&self, from: usize) -> SpanQuery<'static> {
        let end = self.tokens.len();
        SpanQuery { text: &[], starts: from..end, end, most: u32::MAX }
    }

    fn best_span(&self, query: &mut SpanQuery<'_>, starts: MayStart) -> Option<Match> {
        let machine = self.matcher.__matcher().__machine();
        let encoded = self.matcher.__encoded();
        let symbols = &machine.whole().symbols;
        let interpreter = encoded.interpreter();
        let mut starts_end = query.starts.end;
        let best = encoded.scratch(&encoded.plan(), Job::Spans).borrow(|scratch| {
            let threads = &mut interpreter.span_threads(scratch);
            threads.begin(machine.params(), self.sides_at(query.starts.start).0);
            best_in_one_pass(threads, query, |threads, at, start| {
                let start = start.filter(|&start| start < starts_end);
                if start.is_none() && threads.is_dead() {
                    return None;
                }
                let symbol = self.symbol_at(symbols, at)?;
                threads.read(symbols, machine.params(), symbol, start);
                threads.look_ahead(self.sides_at(symbol.end).1);
                let accepted = threads.accepted();
                if accepted.is_some() && starts == MayStart::BeforeFirstEnd {
                    starts_end = starts_end.min(symbol.end);
                }
                Some(Reached { at: symbol.end, accepted })
            })
        });
        query.starts.end = starts_end;
        best.found()
    }
}
