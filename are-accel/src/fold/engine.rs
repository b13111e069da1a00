//! Reads each stretch of a text with the pattern's own engine if it is plain, and else with the
//! interpreter. An engine that takes over first reads again as far back as a match can reach.

use are_runtime::parts::{
    BaseEngine, Best, Neighbour, Neighbours, Run, RuntimeParams, Scan, SearchEngine, SpanEngine,
    SpanQuery, SpanSearch,
};

use super::views::QuickFoldedSearch;

// A state has these fields, and then the states of both engines.

/// Which engine is reading.
const MODE: usize = 0;
/// The offset at which the search began. While the mode is undecided, it is the kind of symbol before that.
const BEGAN: usize = 1;
/// The offset up to which the mode holds.
const UNTIL: usize = 2;
/// The length of those fields.
pub const FOLDED_HEADER: usize = 3;
/// The modes. A search is undecided until it first reads.
const UNDECIDED: u64 = 0;
const PLAIN: u64 = 1;
const FOLDED: u64 = 2;

/// How far it looks ahead for plain text, and how far the interpreter reads before it looks again.
/// Any values give the same answers.
const LOOK: usize = 1024;
const FOLDED_STRIDE: usize = 256;
/// The last character that is read, and the one after it, which may decide a match.
const MARGIN: usize = 8;

// `inline` keeps this code out of the builds that never search folded text.
impl QuickFoldedSearch<'_> {
    #[inline]
    fn engine_of(&self, mode: u64) -> (&dyn SearchEngine, usize) {
        match mode {
            PLAIN => (self.plain.engine(), FOLDED_HEADER),
            _ => (&self.interpreter, FOLDED_HEADER + self.plain.engine().state_len()),
        }
    }

    /// Lends `act` the engine of the run's mode, with its own run.
    #[inline]
    fn with_engine<R>(
        &self,
        run: &mut Run<'_>,
        act: impl FnOnce(&dyn SearchEngine, &mut Run<'_>) -> R,
    ) -> R {
        let (engine, start) = self.engine_of(run.state[MODE]);
        let symbols =
            if run.state[MODE] == PLAIN { &self.plain.tables.symbols } else { run.symbols };
        act(
            engine,
            &mut Run { symbols, state: &mut run.state[start..start + engine.state_len()], ..*run },
        )
    }

    /// Chooses the mode for the text from `scan.at` on.
    #[inline]
    fn decide(&self, run: &mut Run<'_>, scan: &Scan<'_>) {
        let Scan { text, at, limit, .. } = *scan;
        let last_mode = run.state[MODE];
        let began = if last_mode == UNDECIDED { at } else { run.state[BEGAN] as usize };
        let back =
            |floor: usize| self.max_length.resolve(run.params, text.len()).back(text, floor, at);
        let floor = began.max(at.saturating_sub(FOLDED_STRIDE));
        let first = if last_mode == FOLDED { back(floor) } else { at };
        let wanted = limit.min(at + LOOK);
        let look = text.len().min(wanted + MARGIN);
        let plain = first + self.interpreter.fold.plain_length(&text[first..look]);
        let (mode, until) = match last_mode {
            FOLDED if first == floor && floor > began => (FOLDED, at + FOLDED_STRIDE),
            _ if plain == look => (PLAIN, wanted),
            _ if plain > at + FOLDED_STRIDE => (PLAIN, plain - MARGIN),
            _ => (FOLDED, at + FOLDED_STRIDE),
        };
        let start = if (last_mode, mode) == (PLAIN, FOLDED) { back(began) } else { first };
        run.state[..FOLDED_HEADER].copy_from_slice(&[mode, began as u64, until as u64]);
        if mode != last_mode {
            self.with_engine(run, |engine, run| {
                engine.begin_search(run, run.symbols.before(text, start));
                let mut again = Scan { at: start, limit: at, ..*scan };
                while again.at < at {
                    engine.scan(run, &mut again);
                }
            });
        }
    }
}

impl BaseEngine for QuickFoldedSearch<'_> {
    #[inline]
    fn state_len(&self) -> usize {
        FOLDED_HEADER + self.interpreter.state_len() + self.plain.engine().state_len()
    }

    #[inline]
    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        self.with_engine(run, |engine, run| engine.distance(run, after))
    }

    #[inline]
    fn is_dead(&self, params: &dyn RuntimeParams, state: &[u64]) -> bool {
        let (engine, start) = self.engine_of(state[MODE]);
        state[MODE] != UNDECIDED
            && engine.is_dead(params, &state[start..start + engine.state_len()])
    }
}

impl SearchEngine for QuickFoldedSearch<'_> {
    #[inline]
    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        run.state[..FOLDED_HEADER].copy_from_slice(&[UNDECIDED, before.0.into(), 0]);
    }

    #[inline]
    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        // The earlier pieces of a stream cannot be read again, so the interpreter reads them all.
        if scan.beyond != Neighbours::EDGE {
            let mode = core::mem::replace(&mut run.state[MODE], FOLDED);
            let before = Neighbour(run.state[BEGAN] as u8);
            return self.with_engine(run, |engine, run| {
                if mode == UNDECIDED {
                    engine.begin_search(run, before);
                }
                engine.scan(run, scan)
            });
        }
        let limit = scan.limit.min(scan.text.len());
        let mut found = None;
        while found.is_none() && scan.at < limit {
            if scan.at as u64 >= run.state[UNTIL] {
                self.decide(run, scan);
            }
            let mut part = Scan { limit: limit.min(run.state[UNTIL] as usize), ..*scan };
            found = self.with_engine(run, |engine, run| engine.scan(run, &mut part));
            scan.at = part.at;
        }
        found
    }

    #[inline]
    fn distance_before(&self, run: &mut Run<'_>, next: &[u8]) -> Option<u32> {
        (run.state[MODE] == FOLDED)
            .then(|| self.with_engine(run, |engine, run| engine.distance_before(run, next)))?
    }
}

impl SpanEngine for QuickFoldedSearch<'_> {
    #[inline]
    fn best_span(&self, search: SpanSearch<'_>, query: &SpanQuery<'_>) -> Best {
        let max_length = &self.plain_bound(search.max_length);
        let last = max_length.forward(query.text, query.starts.end).min(query.end);
        let around =
            query.text.get(query.starts.start..query.text.len().min(last + 1)).unwrap_or_default();
        if self.interpreter.fold.plain_length(around) < around.len() {
            return self.interpreter.best_span(search, query);
        }
        // No match is longer, but an engine need not know that, and could read on into other text.
        let query = &SpanQuery { end: last, ..query.clone() };
        self.spans
            .as_dyn()
            .best_span(SpanSearch { ends: &self.plain.ends(search.ends.params), max_length }, query)
    }
}
