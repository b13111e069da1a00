//! The compact machine as an engine for search. A thread's tag is the offset at which it started.

use super::program::Compact;
use super::threads::{CompactRun, Sides};
use crate::engine::params::RuntimeParams;
use crate::engine::scratch::Scratch;
use crate::engine::traits::{BaseEngine, Run, Scan, SearchEngine};
use crate::fold::gap::{Folding, Gap, Signatures};
use crate::fold::table::Fold;
use crate::search::found::{Best, SpanQuery};
use crate::search::spans::{SpanEngine, SpanSearch};
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::{Symbol, SymbolMap};

/// The compact machine as a search. Its state is the gap before the next character, the length of
/// the kernel, and the threads.
#[derive(Clone, Copy, Debug)]
pub struct CompactSearch<'a, D> {
    pub program: Compact<'a>,
    pub decoder: D,
    /// Whether the character after a match can decide it.
    pub looks_ahead: bool,
    pub span_scratch: Scratch,
}

/// The machine at a place in a text.
pub struct CompactWalk<'w> {
    threads: CompactRun<'w>,
    symbols: &'w SymbolMap<'w>,
    gap: Gap,
}

/// Turns the characters of a text into the symbols of the pattern.
pub trait Decoder {
    /// Reads the character at `at`, and gives its end. With `start`, a match may start on it.
    fn read(
        &self,
        walk: &mut CompactWalk<'_>,
        text: &[u8],
        at: usize,
        start: Option<usize>,
    ) -> Option<usize>;

    /// What the assertions see at the end of a match, unless none may end at `at`.
    fn sides_of_end(
        &self,
        walk: &CompactWalk<'_>,
        text: &[u8],
        at: usize,
        beyond: Neighbours,
    ) -> Option<(Neighbour, Neighbours)>;
}

/// The decoder of a pattern that does not fold.
#[derive(Clone, Copy, Debug)]
pub struct AsWritten;

/// The decoder of a pattern that folds.
#[derive(Clone, Copy, Debug)]
pub struct AsFolded<'a> {
    pub fold: Fold<'a>,
    pub signatures: Signatures<'a>,
}

impl CompactWalk<'_> {
    /// `fresh` is the start of a new match, with what its assertions see.
    fn step(&mut self, symbol: &Symbol, sides: Sides, fresh: Option<(usize, Sides)>) {
        self.threads.close(Some(sides));
        if let Some((start, sides)) = fresh {
            self.threads.spawn(sides, start as u64);
        }
        self.threads.read(symbol);
    }
}

impl Decoder for AsWritten {
    #[inline]
    fn read(
        &self,
        walk: &mut CompactWalk<'_>,
        text: &[u8],
        at: usize,
        start: Option<usize>,
    ) -> Option<usize> {
        let symbol = walk.symbols.symbol_at(text, at)?;
        let kind = walk.symbols.neighbour(symbol.class);
        let sides = Sides { before: walk.gap.last_kind(), after: kind.only() };
        walk.step(&symbol, sides, start.map(|start| (start, sides)));
        walk.gap = Gap::after(kind);
        Some(symbol.end)
    }

    #[inline]
    fn sides_of_end(
        &self,
        walk: &CompactWalk<'_>,
        text: &[u8],
        at: usize,
        beyond: Neighbours,
    ) -> Option<(Neighbour, Neighbours)> {
        Some((walk.gap.last_kind(), walk.symbols.after(text, at, beyond)))
    }
}

impl AsFolded<'_> {
    fn folding(&self) -> Folding<'_> {
        Folding { fold: &self.fold, signatures: self.signatures }
    }
}

impl Decoder for AsFolded<'_> {
    #[inline]
    fn read(
        &self,
        walk: &mut CompactWalk<'_>,
        text: &[u8],
        at: usize,
        mut start: Option<usize>,
    ) -> Option<usize> {
        let folding = self.folding();
        let (character, kind) = folding.character_at(walk.symbols, text, at)?;
        let sides = |gap: Gap| Sides::from(folding.signature(gap, kind).sides());
        let mut before = walk.gap;
        walk.gap = folding.gap_after(before, &character, kind);
        let mut offset = 0;
        while let Some(symbol) = walk.symbols.symbol_at(character.folded, offset) {
            let fresh = start.take().map(|start| (start, sides(before.last_place())));
            walk.step(&symbol, sides(before), fresh);
            before = walk.gap;
            offset = symbol.end;
        }
        Some(character.end)
    }

    #[inline]
    fn sides_of_end(
        &self,
        walk: &CompactWalk<'_>,
        text: &[u8],
        at: usize,
        beyond: Neighbours,
    ) -> Option<(Neighbour, Neighbours)> {
        if !walk.gap.may_end || self.fold.is_mark_at(text, at) {
            return None;
        }
        let next = walk.symbols.after(text, at, beyond).first();
        Some(self.folding().signature(walk.gap, next).sides())
    }
}

impl<D: Decoder> CompactSearch<'_, D> {
    /// The distance and start of the best match that ends at `at`. `beyond` follows the text.
    fn accepted(
        &self,
        walk: &mut CompactWalk<'_>,
        text: &[u8],
        at: usize,
        beyond: Neighbours,
    ) -> Option<(u32, usize)> {
        let sides = self.decoder.sides_of_end(walk, text, at, beyond)?;
        walk.threads.close(Some(sides.into()));
        walk.threads.accepted().map(|thread| (thread.total, thread.tag as usize))
    }

    /// Lends `act` the walk that a run has saved, and saves it again.
    fn resume(
        &self,
        run: &mut Run<'_>,
        act: impl FnOnce(&mut CompactWalk<'_>) -> Option<u32>,
    ) -> Option<u32> {
        let [gap, kernel_len, scratch @ ..] = run.state else { return None };
        let room = &self.program.search_room;
        let threads =
            CompactRun::new(&self.program, run.params, room, scratch, *kernel_len as usize);
        let mut walk = CompactWalk { threads, symbols: run.symbols, gap: Gap::from_bits(*gap) };
        let distance = act(&mut walk);
        *gap = walk.gap.to_bits();
        *kernel_len = walk.threads.kernel.len as u64;
        distance
    }
}

impl Compact<'_> {
    /// The length of the state of a search, which is also enough to find spans.
    pub const fn search_state_len(&self) -> usize {
        2 + self.search_room.scratch_len()
    }
}

impl<D: Decoder> BaseEngine for CompactSearch<'_, D> {
    fn state_len(&self) -> usize {
        self.program.search_state_len()
    }

    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        self.resume(run, |walk| Some(self.accepted(walk, &[], 0, after)?.0))
    }

    fn is_dead(&self, _: &dyn RuntimeParams, state: &[u64]) -> bool {
        matches!(state, [_, 0, ..])
    }
}

impl<D: Decoder> SearchEngine for CompactSearch<'_, D> {
    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        if let [gap, kernel_len, ..] = run.state {
            *gap = Gap::after(before).to_bits();
            *kernel_len = 0;
        }
    }

    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        let Scan { text, beyond, limit, .. } = *scan;
        let waits_at_end = self.looks_ahead && beyond != Neighbours::EDGE;
        self.resume(run, |walk| {
            while scan.at < limit {
                scan.at = self.decoder.read(walk, text, scan.at, Some(0))?;
                if (scan.at < text.len() || !waits_at_end)
                    && let Some((distance, _)) = self.accepted(walk, text, scan.at, beyond)
                {
                    return Some(distance);
                }
            }
            None
        })
    }

    fn distance_before(&self, run: &mut Run<'_>, next: &[u8]) -> Option<u32> {
        self.resume(run, |walk| Some(self.accepted(walk, next, 0, Neighbours::EDGE)?.0))
    }

    fn lend_state(&self, scratch: Scratch, act: &mut dyn FnMut(&mut [u64])) {
        (scratch.lend)(scratch.len, act);
    }
}

impl<D: Decoder> SpanEngine for CompactSearch<'_, D> {
    fn best_span(&self, SpanSearch { ends, .. }: SpanSearch<'_>, query: &SpanQuery<'_>) -> Best {
        let symbols = &ends.tables.symbols;
        self.span_scratch.borrow(|scratch| {
            let room = &self.program.search_room;
            let threads = CompactRun::new(&self.program, ends.params, room, scratch, 0);
            let mut at = query.starts.start;
            let mut walk =
                CompactWalk { threads, symbols, gap: Gap::after(symbols.before(query.text, at)) };
            let mut best = Best::within(query.most);
            while at < query.end {
                let start = Some(at).filter(|&at| at < query.starts.end && best.is_open_to(at));
                if start.is_none() && !walk.threads.has_thread_within(best.worst) {
                    break;
                }
                at = self.decoder.read(&mut walk, query.text, at, start).unwrap_or(query.end);
                if let Some((distance, start)) =
                    self.accepted(&mut walk, query.text, at, Neighbours::EDGE)
                {
                    best.offer(start, at, distance);
                }
            }
            best
        })
    }
}
