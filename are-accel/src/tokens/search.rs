//! The matches in a slice of tokens: passes of the interpreter, whose threads know where they started.

use are_runtime::parts::{Best, Interpreter, Machine, SpanQuery, Text, first_selected};
use are_runtime::{Match, Matcher};

use super::input::Tokens;
use super::matcher::TokenMatcher;
use crate::program::plan::{Job, Table};

impl<M: TokenMatcher + ?Sized, T: AsRef<str>> Tokens<'_, M, T> {
    pub(super) fn find_best(&self) -> Option<Match> {
        self.best_span(&mut self.query_from(0), false)
    }

    /// The first match of best-first selection from the token `from` on.
    pub(super) fn find_next(&self, from: usize) -> Option<Match> {
        let mut query = self.query_from(from);
        let best = self.best_span(&mut query, true)?;
        let best_of = |mut query: SpanQuery<'_>| Some(((), self.best_span(&mut query, false)?));
        let first_end = query.starts.end;
        Some(
            first_selected((&[], self.tokens.len()), ((), best), query.starts, first_end, best_of)
                .1,
        )
    }

    fn query_from(&self, from: usize) -> SpanQuery<'static> {
        SpanQuery {
            text: &[],
            starts: from..self.tokens.len(),
            end: self.tokens.len(),
            most: u32::MAX,
        }
    }

    /// With `stops_starting`, the query's starts are cut off where the first match ends.
    fn best_span(&self, query: &mut SpanQuery<'_>, stops_starting: bool) -> Option<Match> {
        let machine = self.matcher.__matcher().__machine();
        let encoded = self.matcher.__encoded();
        let symbols = &machine.whole().symbols;
        let interpreter = Interpreter::read(encoded.table(Table::Graph));
        let mut best = Best::within(query.most);
        encoded.scratch(&encoded.plan(), Job::Spans).borrow(|scratch| {
            let (state, spare) = scratch.split_at_mut(scratch.len() / 2);
            let mut threads = interpreter.threads::<true>(state, spare);
            threads.begin(machine.params(), self.sides_at(query.starts.start).0);
            for at in query.starts.start..query.end {
                let start = Some(at).filter(|&at| at < query.starts.end && (0, at) <= best.worst);
                let Some(symbol) =
                    self.symbol_at(symbols, at).filter(|_| start.is_some() || !threads.is_dead())
                else {
                    break;
                };
                threads.ignore_after(best.worst);
                threads.read(symbols, machine.params(), symbol, start);
                threads.look_ahead(self.sides_at(symbol.end).1);
                if let Some((distance, start)) = threads.accepted() {
                    best.offer(start, symbol.end, distance);
                    if stops_starting {
                        query.starts.end = query.starts.end.min(symbol.end);
                    }
                }
            }
        });
        best.found()
    }
}
