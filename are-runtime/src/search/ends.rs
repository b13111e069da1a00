//! Where matches end.
//!
//! The engine walks only the stretches that the filters leave. Every match lies inside one, and
//! they come in order, so an engine that starts afresh after a gap misses nothing.

use super::filter::sieve::Sieve;
use super::filter::stages::Filters;
use super::filter::table::Filter;
use super::reach::{Reach, ReachTable};
use crate::engine::room::Room;
use crate::engine::supplies::Supplies;
use crate::engine::walk::{DirectScan, Run};
use crate::engine::walker::{Searcher, Walker};
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::SymbolMap;

/// How far an anchored search goes between two checks that a match is still possible.
const ANCHORED_STRIDE: usize = 64;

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
    pub(crate) advance: Advance,
    pub(crate) room: Room,
    pub(crate) anchors: Anchors,
    pub(crate) reach: ReachTable<'a>,
    /// The fewest bytes in a match.
    pub(crate) shortest: usize,
    pub(crate) filter: Filter<'a>,
}

/// One of the loops in `advance`.
pub(crate) type Advance =
    fn(&Ends<'_>, &dyn Supplies, &mut Cursor, &mut [u64], &[u8]) -> Option<(usize, u32)>;

/// How the engine's state stands to a cursor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    /// It starts afresh when it is needed.
    Stopped,
    /// Text was ruled out since.
    Behind,
    Running,
}

/// A place in the search of one text.
#[derive(Clone)]
pub struct Cursor {
    pub(crate) at: usize,
    /// The end of the current stretch.
    pub(super) horizon: usize,
    pub(super) standing: Standing,
    /// No match that is still to be reported starts before this.
    pub(super) floor: usize,
    /// The greatest distance that is of interest. Further ends may still be reported.
    pub(super) most: u32,
    /// What follows the text.
    pub(super) beyond: Neighbours,
    pub(super) reach: Reach,
    pub(super) sieve: Sieve,
}

impl Cursor {
    #[inline(always)]
    fn new(reach: Reach, floor: usize, at: usize) -> Self {
        Self {
            at,
            horizon: at,
            floor,
            standing: Standing::Stopped,
            most: u32::MAX,
            beyond: Neighbours::EDGE,
            reach,
            sieve: Sieve::new(false, at),
        }
    }

    /// Lets `steps` take a plain engine on in the stretch.
    #[inline(always)]
    pub(super) fn scan_direct(
        &mut self,
        symbols: &SymbolMap<'_>,
        text: &[u8],
        steps: impl FnOnce(&mut DirectScan<'_>) -> Option<u32>,
    ) -> Option<u32> {
        let Self { at, most, horizon, .. } = *self;
        let is_fresh =
            core::mem::replace(&mut self.standing, Standing::Running) != Standing::Running;
        let mut scan = DirectScan { symbols, text: &text[..horizon], at, most, is_fresh };
        let found = steps(&mut scan);
        self.at = scan.at;
        found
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
            standing: Standing::Running,
            beyond: Neighbours::ANY,
            sieve: Sieve::new(true, 0),
            ..Cursor::new(self.reach.resolve(supplies, piece.len()), 0, 0)
        }
    }

    #[inline(always)]
    pub(super) fn run<'r>(&'r self, supplies: &'r dyn Supplies, state: &'r mut [u64]) -> Run<'r> {
        Run { symbols: &self.symbols, supplies, state, room: self.room }
    }

    pub(crate) fn begin(&self, supplies: &dyn Supplies, state: &mut [u64]) {
        (self.searcher.begin)(&self.walker, &mut self.run(supplies, state), Neighbour::EDGE);
    }

    /// The next end and its distance. `state` is that of the last call with this cursor.
    #[inline(always)]
    pub(crate) fn next(
        &self,
        supplies: &dyn Supplies,
        cursor: &mut Cursor,
        state: &mut [u64],
        text: &[u8],
    ) -> Option<(usize, u32)> {
        (self.advance)(self, supplies, cursor, state, text)
    }

    /// The same, with the loop of a plain DFA in the caller for as long as a stretch lasts. For a
    /// matcher from the macro its tables are then constants, and a run of ends takes no call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_inline(
        &self,
        supplies: &dyn Supplies,
        cursor: &mut Cursor,
        state: &mut [u64],
        text: &[u8],
    ) -> Option<(usize, u32)> {
        if let (Walker::Dfa(dfa), Standing::Running) = (&self.walker, cursor.standing)
            && let Some(distance) = cursor.scan_direct(
                &self.symbols,
                text,
                #[inline(always)]
                |scan| dfa.scan_if_plain(state, scan),
            )
        {
            cursor.sieve.found_match();
            return Some((cursor.at, distance));
        }
        self.next(supplies, cursor, state, text)
    }

    /// Out of line, as what it sets up would slow every call of `next`.
    #[inline(never)]
    pub(super) fn enter_stretch(
        &self,
        supplies: &dyn Supplies,
        cursor: &mut Cursor,
        state: &[u64],
        text: &[u8],
    ) -> Option<()> {
        if cursor.at >= text.len() {
            return None;
        }
        let is_running = cursor.standing != Standing::Stopped;
        if self.anchors.start {
            let is_over = cursor.at > 0
                && (!is_running || (self.searcher.is_dead)(&self.walker, supplies, state));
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
            cursor.at = stretch.start;
            if is_running {
                cursor.standing = Standing::Behind;
            }
            if !(self.filter.has_gaps && is_running) {
                cursor.floor = stretch.start;
            }
        }
        cursor.horizon = stretch.end;
        // In a stream, the next piece needs the state at the end of this one.
        (!stretch.is_empty() || cursor.beyond != Neighbours::EDGE).then_some(())
    }

    #[inline(always)]
    pub(super) fn filters<'f>(
        &'f self,
        supplies: &'f dyn Supplies,
        reach: &'f Reach,
    ) -> Filters<'f> {
        let Self { filter, walker, symbols, .. } = self;
        let reach = filter.part_reach.as_ref().unwrap_or(reach);
        Filters { filter, walker, symbols, reach, supplies }
    }

    /// The first end from the cursor on, for a caller that keeps no state.
    #[inline(always)]
    pub(crate) fn first(
        &self,
        supplies: &dyn Supplies,
        cursor: &mut Cursor,
        text: &[u8],
    ) -> Option<(usize, u32)> {
        cursor.standing = Standing::Stopped;
        match self.room.words {
            1 if cfg!(target_pointer_width = "64") => self.next(supplies, cursor, &mut [0], text),
            _ => self.first_in_lent_state(supplies, cursor, text),
        }
    }

    fn first_in_lent_state(
        &self,
        supplies: &dyn Supplies,
        cursor: &mut Cursor,
        text: &[u8],
    ) -> Option<(usize, u32)> {
        let (mut is_repeat, at, floor) = (false, cursor.at, cursor.floor);
        self.walker.lend_state(self.room, |state| {
            if core::mem::replace(&mut is_repeat, true) {
                *cursor = Cursor::new(cursor.reach, floor, at);
            }
            self.next(supplies, cursor, state, text)
        })
    }

    pub(crate) fn occurs_in(&self, supplies: &dyn Supplies, text: &[u8]) -> bool {
        !self.filter.rules_out(text)
            && self.first(supplies, &mut self.cursor(supplies, text, 0), text).is_some()
    }
}
