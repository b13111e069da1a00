//! Search in input that is folded.
//!
//! A span starts on a kept character, and ends on one or after all of its dropped marks. Only the
//! interpreter can be told where a match may start, so it does this search.

use super::gap::{Folding, Gap, Signatures};
use super::table::Fold;
use crate::engine::interpreter::{Interpreter, Threads};
use crate::engine::params::RuntimeParams;
use crate::engine::scratch::Scratch;
use crate::engine::traits::{BaseEngine, Run, Scan, SearchEngine};
use crate::search::found::{Best, SpanQuery};
use crate::search::spans::{Reached, SpanEngine, SpanSearch, best_in_one_pass};
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::SymbolMap;

/// The interpreter as a search of folded text. Its state is one `u64` for the [`Gap`], and then the
/// interpreter's own.
#[derive(Clone, Copy, Debug)]
pub struct FoldedInterpreter<'a> {
    pub fold: Fold<'a>,
    pub signatures: Signatures<'a>,
    pub interpreter: Interpreter<'a>,
    /// Whether the character after a match can decide it.
    pub looks_ahead: bool,
    /// For two states with spans.
    pub span_scratch: Scratch,
}

/// The interpreter at a place in a text.
struct FoldedReader<'r, 't, const SPANS: bool> {
    folding: Folding<'r>,
    symbols: &'r SymbolMap<'r>,
    params: &'r dyn RuntimeParams,
    threads: &'r mut Threads<'t, SPANS>,
    gap: Gap,
}

impl<const SPANS: bool> FoldedReader<'_, '_, SPANS> {
    /// Reads the character at `at`, and gives its end. With `start`, a match may start on it.
    fn read(&mut self, text: &[u8], at: usize, mut start: Option<usize>) -> Option<usize> {
        let (character, kind) = self.folding.character_at(self.symbols, text, at)?;
        let mut before = self.gap;
        let mut offset = 0;
        self.gap = self.folding.gap_after(before, &character, kind);
        while let Some(symbol) = self.symbols.symbol_at(character.folded, offset) {
            let fresh =
                start.take().map(|at| (at, self.folding.signature(before.last_place(), kind)));
            self.threads.pass(self.folding.signature(before, kind));
            self.threads.read_folded(self.params, symbol, fresh);
            before = self.gap;
            offset = symbol.end;
        }
        Some(character.end)
    }

    /// The best match that ends at `at`, as its distance and start. `beyond` follows the text.
    fn accepted(&mut self, text: &[u8], at: usize, beyond: Neighbours) -> Option<(u32, usize)> {
        if !self.gap.may_end || self.folding.fold.is_mark_at(text, at) {
            return None;
        }
        let next = self.symbols.after(text, at, beyond).first();
        self.threads.pass(self.folding.signature(self.gap, next));
        self.threads.accepted()
    }
}

impl FoldedInterpreter<'_> {
    fn folding(&self) -> Folding<'_> {
        Folding { fold: &self.fold, signatures: self.signatures }
    }

    /// Lends `act` the reading that a run has saved, and saves it again.
    fn resume<R>(
        &self,
        run: &mut Run<'_>,
        spare: &mut [u64],
        act: impl FnOnce(&mut FoldedReader<'_, '_, false>) -> Option<R>,
    ) -> Option<R> {
        let (saved, state) = run.state.split_first_mut()?;
        let mut threads = self.interpreter.threads(state, spare);
        let mut reading = FoldedReader {
            folding: self.folding(),
            symbols: run.symbols,
            params: run.params,
            threads: &mut threads,
            gap: Gap::from_bits(*saved),
        };
        let result = act(&mut reading);
        *saved = reading.gap.to_bits();
        threads.keep();
        result
    }
}

impl BaseEngine for FoldedInterpreter<'_> {
    fn state_len(&self) -> usize {
        1 + self.interpreter.state_len()
    }

    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        self.resume(run, &mut [], |reading| Some(reading.accepted(&[], 0, after)?.0))
    }

    fn is_dead(&self, params: &dyn RuntimeParams, state: &[u64]) -> bool {
        self.interpreter.is_dead(params, state.get(1..).unwrap_or_default())
    }
}

impl SearchEngine for FoldedInterpreter<'_> {
    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        self.resume(run, &mut [], |reading| {
            reading.gap = Gap::after(before);
            reading.threads.begin(reading.params, Neighbour::EDGE);
            Some(())
        });
    }

    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        let Scan { text, beyond, limit, .. } = *scan;
        let waits_at_end = self.looks_ahead && beyond != Neighbours::EDGE;
        run.scratch.borrow(|spare| {
            self.resume(run, spare, |reading| {
                while scan.at < limit {
                    scan.at = reading.read(text, scan.at, Some(0))?;
                    if (scan.at < text.len() || !waits_at_end)
                        && let Some((distance, _)) = reading.accepted(text, scan.at, beyond)
                    {
                        return Some(distance);
                    }
                }
                None
            })
        })
    }

    fn distance_before(&self, run: &mut Run<'_>, next: &[u8]) -> Option<u32> {
        self.resume(run, &mut [], |reading| Some(reading.accepted(next, 0, Neighbours::EDGE)?.0))
    }
}

impl SpanEngine for FoldedInterpreter<'_> {
    fn best_span(&self, SpanSearch { ends, .. }: SpanSearch<'_>, query: &SpanQuery<'_>) -> Best {
        let symbols = &ends.tables.symbols;
        let params = ends.params;
        let text = query.text;
        self.span_scratch.borrow(|scratch| {
            let threads = &mut self.interpreter.span_threads(scratch);
            let mut gap = Gap::after(symbols.before(text, query.starts.start));
            threads.begin(params, Neighbour::EDGE);
            best_in_one_pass(threads, query, |threads, at, start| {
                let mut reading =
                    FoldedReader { folding: self.folding(), symbols, params, threads, gap };
                let at = reading.read(text, at, start).unwrap_or(query.end);
                gap = reading.gap;
                Some(Reached { at, accepted: reading.accepted(text, at, Neighbours::EDGE) })
            })
        })
    }
}
