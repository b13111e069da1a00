//! Where matches end, and the searches that are built on that.
//!
//! The engine walks only the stretches that the filters leave. Every match lies inside one, and
//! they come in order, so an engine that starts afresh after a gap misses nothing.

use core::ops::Range;

use super::filter::sieve::Sieve;
use super::filter::stages::Filters;
use super::filter::table::Filter;
use super::found::{Match, SpanQuery};
use super::reach::{Reach, ReachTable};
use super::selection::first_selected;
use super::spans::Spans;
use crate::engine::room::Room;
use crate::engine::supplies::Supplies;
use crate::engine::walk::{Run, Scan};
use crate::engine::walker::{Method, Searcher, Walker};
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::SymbolMap;

/// How far an anchored search goes between two checks that a match is still possible.
const ANCHORED_STRIDE: usize = 64;
/// In so few bytes, one pass finds a short word's best start as soon as a filter finds its ends.
const SHORT_READ: usize = 512;

/// What the assertions of a pattern say of all its matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Anchors {
    /// Whether each starts at the start of the text, and whether each ends at its end.
    pub start: bool,
    pub end: bool,
    /// Whether the symbol after a match can decide it.
    pub looks_ahead: bool,
}

/// The tables that find where matches end.
#[derive(Clone, Copy, Debug)]
pub struct Ends<'a> {
    pub(crate) symbols: SymbolMap<'a>,
    pub(crate) walker: Walker<'a>,
    pub(crate) searcher: &'static Searcher,
    pub(crate) room: Room,
    pub(crate) anchors: Anchors,
    pub(crate) reach: ReachTable<'a>,
    /// The fewest bytes in a match.
    pub(crate) shortest: usize,
    pub(crate) filter: Filter<'a>,
}

/// A place in the search of one text.
#[derive(Clone)]
pub struct Cursor {
    pub(crate) at: usize,
    /// The end of the current stretch.
    horizon: usize,
    /// Whether the engine's state is that of `at`. If not, it starts afresh when it is needed.
    is_running: bool,
    /// Whether text was ruled out between that state and `at`.
    has_skipped: bool,
    /// No match that is still to be reported starts before this.
    floor: usize,
    /// The greatest distance that is of interest. Further ends may still be reported.
    most: u32,
    /// What follows the text.
    beyond: Neighbours,
    reach: Reach,
    sieve: Sieve,
}

impl Cursor {
    #[inline(always)]
    fn new(reach: Reach, floor: usize, at: usize) -> Self {
        Self {
            at,
            horizon: at,
            floor,
            is_running: false,
            has_skipped: false,
            most: u32::MAX,
            beyond: Neighbours::EDGE,
            reach,
            sieve: Sieve::new(false, at),
        }
    }
}

impl Ends<'_> {
    /// A search of all of `text` from the boundary `from` on.
    #[inline]
    pub(crate) fn cursor(&self, supplies: &dyn Supplies, text: &[u8], from: usize) -> Cursor {
        let reach = self.reach.resolve(supplies, text.len() - from);
        let at = if self.anchors.end { reach.back(text, from, text.len()) } else { from };
        Cursor::new(reach, from, at)
    }

    /// A search that goes on in a piece of a stream.
    pub(crate) fn cursor_in_piece(&self, supplies: &dyn Supplies, piece: &[u8]) -> Cursor {
        Cursor {
            is_running: true,
            beyond: Neighbours::ANY,
            sieve: Sieve::new(true, 0),
            ..Cursor::new(self.reach.resolve(supplies, piece.len()), 0, 0)
        }
    }

    /// Lends `act` a run in `state`.
    #[inline(always)]
    pub(crate) fn with_run<R: Default>(
        &self,
        supplies: &dyn Supplies,
        state: &mut [u64],
        act: impl FnMut(&mut Run<'_>) -> R,
    ) -> R {
        self.walker.with_run(&self.symbols, supplies, self.room, state, act)
    }

    pub(crate) fn begin(&self, supplies: &dyn Supplies, state: &mut [u64]) {
        self.with_run(supplies, state, |run| {
            (self.searcher.begin)(&self.walker, run, Neighbour::EDGE)
        });
    }

    /// The next end and its distance. `state` is that of the last call with this cursor.
    pub(crate) fn next(
        &self,
        supplies: &dyn Supplies,
        cursor: &mut Cursor,
        state: &mut [u64],
        text: &[u8],
    ) -> Option<(usize, u32)> {
        self.advance(supplies, cursor, state, text)
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    fn advance(
        &self,
        supplies: &dyn Supplies,
        cursor: &mut Cursor,
        state: &mut [u64],
        text: &[u8],
    ) -> Option<(usize, u32)> {
        loop {
            if cursor.at >= cursor.horizon {
                self.enter_stretch(supplies, cursor, state, text)?;
            }
            let mut scan = Scan {
                text,
                beyond: cursor.beyond,
                at: cursor.at,
                limit: cursor.horizon,
                most: cursor.most,
            };
            let is_running = core::mem::replace(&mut cursor.is_running, true);
            let has_skipped = core::mem::take(&mut cursor.has_skipped);
            let found = self.with_run(supplies, state, |run| {
                if !is_running || has_skipped {
                    let resume = if is_running { self.searcher.skip } else { self.searcher.begin };
                    resume(&self.walker, run, self.symbols.before(text, scan.at));
                }
                (self.searcher.scan)(&self.walker, run, &mut scan)
            });
            cursor.at = scan.at;
            if let Some(distance) = found {
                cursor.sieve.found_match();
                return Some((cursor.at, distance));
            }
        }
    }

    /// Out of line, as what it sets up would slow every call of `next`.
    #[inline(never)]
    fn enter_stretch(
        &self,
        supplies: &dyn Supplies,
        cursor: &mut Cursor,
        state: &[u64],
        text: &[u8],
    ) -> Option<()> {
        if cursor.at >= text.len() {
            return None;
        }
        if self.anchors.start {
            let is_over = cursor.at > 0
                && (!cursor.is_running || (self.searcher.is_dead)(&self.walker, supplies, state));
            // Some engines never die, but a match that has a greatest length has ended by then.
            let is_whole = cursor.beyond == Neighbours::EDGE && !cursor.reach.has_loops;
            let last = if is_whole { cursor.reach.forward(text, 0) } else { text.len() };
            cursor.horizon = last.min(cursor.at + ANCHORED_STRIDE);
            return (!is_over && cursor.at < last).then_some(());
        }
        let stretch = match self.walker {
            // It cannot wait in a gap, so those filters are only for spans.
            Walker::Dfa(_) if self.filter.has_gaps => cursor.at..text.len(),
            _ => cursor.sieve.next_stretch(&self.filters(supplies, &cursor.reach), text, cursor.at),
        };
        if stretch.start > cursor.at {
            (cursor.at, cursor.has_skipped) = (stretch.start, true);
            if !(self.filter.has_gaps && cursor.is_running) {
                cursor.floor = stretch.start;
            }
        }
        cursor.horizon = stretch.end;
        // In a stream, the next piece needs the state at the end of this one.
        (!stretch.is_empty() || cursor.beyond != Neighbours::EDGE).then_some(())
    }

    #[inline(always)]
    fn filters<'f>(&'f self, supplies: &'f dyn Supplies, reach: &'f Reach) -> Filters<'f> {
        // Slices find the ends of whole matches, not of parts.
        let dfa = if let (Walker::Dfa(dfa), None) = (&self.walker, &self.filter.part_reach) {
            Some(dfa)
        } else {
            None
        };
        let reach = self.filter.part_reach.as_ref().unwrap_or(reach);
        let spared = if self.filter.has_gaps { Method::Interpreter } else { self.walker.method() };
        let slowness = spared.slowness(reach.symbols);
        Filters { filter: &self.filter, dfa, slowness, symbols: &self.symbols, reach, supplies }
    }

    /// The first end from the cursor on, for a caller that keeps no state.
    pub(crate) fn first(
        &self,
        supplies: &dyn Supplies,
        cursor: &mut Cursor,
        text: &[u8],
    ) -> Option<(usize, u32)> {
        cursor.is_running = false;
        match self.room.words {
            1 if cfg!(target_pointer_width = "64") => {
                self.advance(supplies, cursor, &mut [0], text)
            }
            _ => self.room.with(|state| self.next(supplies, cursor, state, text)),
        }
    }
}

/// The tables that find matches.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub(crate) ends: &'a Ends<'a>,
    pub(crate) spans: &'a Spans<'a>,
    pub(crate) supplies: &'a dyn Supplies,
}

impl Search<'_> {
    pub(crate) fn cursor(&self, text: &[u8]) -> Cursor {
        self.ends.cursor(self.supplies, text, 0)
    }

    /// Whether `visit` says `true` of any end.
    pub(crate) fn any_end(&self, text: &[u8], visit: &mut dyn FnMut(usize, u32) -> bool) -> bool {
        if self.ends.filter.rules_out(text) {
            return false;
        }
        let mut cursor = self.cursor(text);
        self.ends.room.with(|state| {
            let next = || self.ends.next(self.supplies, &mut cursor, state, text);
            core::iter::from_fn(next).any(|(end, distance)| visit(end, distance))
        })
    }

    /// The best span of those that `query` asks for.
    pub(crate) fn best_span(&self, reach: &Reach, mut query: SpanQuery<'_>) -> Option<Match> {
        if self.ends.anchors.start {
            query.starts.end = query.starts.end.min(1);
        }
        (self.spans.find)(self.spans, &self.ends.filters(self.supplies, reach), &query)
    }

    /// Where a match from `floor` on that ends at `end` may start.
    #[inline(always)]
    fn starts_of(&self, reach: &Reach, text: &[u8], floor: usize, end: usize) -> Range<usize> {
        let mut last = end + 1 - self.ends.shortest.clamp(1, end);
        while !self.ends.symbols.is_boundary(text, last) {
            last += 1;
        }
        reach.back(text, floor, end)..last
    }

    #[inline(always)]
    fn is_short_read(&self, text: &[u8]) -> bool {
        text.len() <= SHORT_READ && !self.spans.word_sets.is_empty()
    }

    pub(crate) fn find_best(&self, text: &[u8]) -> Option<Match> {
        if self.ends.filter.rules_out(text) {
            return None;
        }
        if self.is_short_read(text) {
            let reach = self.ends.reach.resolve(self.supplies, text.len());
            return self.best_span(&reach, SpanQuery::starting_in(text, 0..text.len()));
        }
        let (ends, mut cursor) = (self.ends, self.cursor(text));
        let ((end, most), floor) = ends.room.with(|state| {
            let (mut best, mut floor) =
                (ends.next(self.supplies, &mut cursor, state, text)?, cursor.floor);
            while best.1 > 0 {
                cursor.most = best.1 - 1;
                let Some(later) = ends.next(self.supplies, &mut cursor, state, text) else { break };
                if later.1 < best.1 {
                    (best, floor) = (later, cursor.floor);
                }
            }
            Some((best, floor))
        })?;
        // The leftmost match at this distance may end later, but it starts no later than this one.
        let query = SpanQuery::starting_in(text, self.starts_of(&cursor.reach, text, floor, end));
        self.best_span(&cursor.reach, SpanQuery { most, ..query })
    }

    /// The next match of best-first selection. The cursor is left at its end.
    pub(crate) fn find_next(&self, cursor: &mut Cursor, text: &[u8]) -> Option<Match> {
        let from = cursor.at;
        if from == 0 && self.ends.filter.rules_out(text) {
            return None;
        }
        let near = match self.is_short_read(text) {
            true => Some((from + self.ends.shortest.max(1), from..text.len())),
            false => self.ends.first(self.supplies, cursor, text).map(|(end, _)| {
                (end, self.starts_of(&cursor.reach, text, from.max(cursor.floor), end))
            }),
        };
        cursor.at = text.len();
        let (first_end, starts) = near?;
        let best_of = |query| Some(((), self.best_span(&cursor.reach, query)?));
        let best = best_of(SpanQuery::starting_in(text, starts.clone()))?;
        let (_, found) = first_selected(text, best, starts, first_end, best_of);
        cursor.at = found.end;
        Some(found)
    }
}
