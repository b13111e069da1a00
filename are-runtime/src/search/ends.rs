//! Where matches end.
//!
//! The engine reads only the candidates that the prefilter names, or else all of the text. Every
//! match lies inside a candidate, and they come in order, so an engine that starts afresh at each
//! misses nothing.

use super::max_length::{MaxLengthTable, MaxMatchLength};
use super::prefilter::{CandidateQuery, Prefilter, PrefilterCursor};
use crate::engine::params::RuntimeParams;
use crate::engine::scratch::Scratch;
use crate::engine::traits::{Run, Scan, SearchEngine};
use crate::table::position::Neighbours;
use crate::table::symbols::SymbolMap;

/// How far an anchored search reads between two checks that a match is still possible. Any value
/// gives the same answers.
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

/// What a search knows of a pattern, whatever its engine.
#[derive(Clone, Copy, Debug)]
pub struct SearchTables<'a> {
    pub symbols: SymbolMap<'a>,
    /// For the state of the engine that finds ends.
    pub scratch: Scratch,
    pub anchors: Anchors,
    pub max_length: MaxLengthTable<'a>,
    /// The fewest bytes in a match.
    pub shortest: usize,
    /// Whether a match may go on from one candidate to the next, as it does through `.*`.
    pub has_gaps: bool,
}

/// Finds where a pattern's matches end.
#[derive(Clone, Copy)]
pub struct Ends<'a> {
    pub tables: &'a SearchTables<'a>,
    pub engine: &'a dyn SearchEngine,
    pub prefilter: Option<&'a dyn Prefilter>,
    pub params: &'a dyn RuntimeParams,
}

/// What the engine must do before it reads on from a cursor.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Resume {
    Begin,
    /// Text was ruled out since it last read.
    Skip,
    Continue,
}

/// A place in the search of one text.
#[derive(Clone)]
pub(crate) struct Cursor {
    pub at: usize,
    /// The end of the current candidate.
    limit: usize,
    resume: Resume,
    /// No match that is still to be reported starts before this.
    pub floor: usize,
    /// The greatest distance that is of interest. Further ends may still be reported.
    pub most: u32,
    /// What follows the text.
    beyond: Neighbours,
    pub max_length: MaxMatchLength,
    pub prefilter: PrefilterCursor,
}

impl Cursor {
    #[inline(always)]
    fn new(max_length: MaxMatchLength, floor: usize, at: usize) -> Self {
        Self {
            at,
            limit: at,
            resume: Resume::Begin,
            floor,
            most: u32::MAX,
            beyond: Neighbours::EDGE,
            max_length,
            prefilter: PrefilterCursor::NEW,
        }
    }
}

impl Ends<'_> {
    /// A search of all of `text` from the boundary `from` on.
    #[inline]
    pub(crate) fn cursor(&self, text: &[u8], from: usize) -> Cursor {
        let max_length = self.tables.max_length.resolve(self.params, text.len() - from);
        let at =
            if self.tables.anchors.end { max_length.back(text, from, text.len()) } else { from };
        Cursor::new(max_length, from, at)
    }

    /// A search that goes on in a piece of a stream.
    pub(crate) fn cursor_in_piece(&self, piece: &[u8]) -> Cursor {
        let max_length = self.tables.max_length.resolve(self.params, piece.len());
        Cursor {
            resume: Resume::Continue,
            beyond: Neighbours::ANY,
            ..Cursor::new(max_length, 0, 0)
        }
    }

    #[inline(always)]
    pub(crate) fn run<'r>(&'r self, state: &'r mut [u64]) -> Run<'r> {
        let SearchTables { symbols, scratch, .. } = self.tables;
        Run { symbols, params: self.params, scratch: *scratch, state }
    }

    /// Whether a quick look shows that the text has no match.
    #[inline(always)]
    pub(crate) fn rules_out(&self, text: &[u8]) -> bool {
        self.prefilter.is_some_and(|prefilter| prefilter.rules_out(text))
    }

    /// The next end and its distance. `state` is that of the last call with this cursor.
    #[inline]
    pub(crate) fn next(
        &self,
        cursor: &mut Cursor,
        state: &mut [u64],
        text: &[u8],
    ) -> Option<(usize, u32)> {
        let run = &mut self.run(state);
        loop {
            if cursor.at >= cursor.limit {
                self.enter_candidate(cursor, run.state, text)?;
            }
            let Cursor { beyond, at, limit, most, .. } = *cursor;
            match core::mem::replace(&mut cursor.resume, Resume::Continue) {
                Resume::Begin => self.engine.begin_search(run, run.symbols.before(text, at)),
                Resume::Skip => self.engine.skip(run, run.symbols.before(text, at)),
                Resume::Continue => {}
            }
            let mut scan = Scan { text, beyond, at, limit, most };
            let found = self.engine.scan(run, &mut scan);
            cursor.at = scan.at;
            if let Some(distance) = found {
                cursor.prefilter.matches += 1;
                return Some((cursor.at, distance));
            }
        }
    }

    /// Moves the cursor to the next stretch that the engine must read, if there is one.
    #[inline]
    fn enter_candidate(&self, cursor: &mut Cursor, state: &[u64], text: &[u8]) -> Option<()> {
        if cursor.at >= text.len() {
            return None;
        } else if self.tables.anchors.start {
            return self.extend_anchored(cursor, state, text);
        }
        let has_gaps = self.tables.has_gaps;
        let is_piece = cursor.beyond != Neighbours::EDGE;
        let candidate = match self.prefilter.filter(|_| !has_gaps || self.engine.waits_in_gaps()) {
            Some(prefilter) => {
                let max_length = &cursor.max_length;
                let at = cursor.at;
                let query = CandidateQuery { ends: self, max_length, text, at, is_piece };
                prefilter.next_candidate(&query, &mut cursor.prefilter)
            }
            None => cursor.at..text.len(),
        };
        if candidate.start > cursor.at {
            let has_begun = cursor.resume != Resume::Begin;
            cursor.at = candidate.start;
            if has_begun {
                cursor.resume = Resume::Skip;
            }
            if !(has_gaps && has_begun) {
                cursor.floor = candidate.start;
            }
        }
        cursor.limit = candidate.end;
        // In a stream, the next piece needs the state at the end of this one.
        (!candidate.is_empty() || is_piece).then_some(())
    }

    /// The same where every match starts at the start of the text.
    fn extend_anchored(&self, cursor: &mut Cursor, state: &[u64], text: &[u8]) -> Option<()> {
        let is_over = cursor.at > 0
            && (cursor.resume == Resume::Begin || self.engine.is_dead(self.params, state));
        // Some engines never die, but a match that has a greatest length has ended by then.
        let is_limited = cursor.beyond == Neighbours::EDGE && !cursor.max_length.has_loops;
        let last = if is_limited { cursor.max_length.forward(text, 0) } else { text.len() };
        cursor.limit = last.min(cursor.at + ANCHORED_STRIDE);
        (!is_over && cursor.at < last).then_some(())
    }

    /// The first end from the cursor on, for a caller that keeps no state.
    #[inline]
    pub(crate) fn first(&self, cursor: &mut Cursor, text: &[u8]) -> Option<(usize, u32)> {
        let mut found = None;
        let mut is_repeat = false;
        let at = cursor.at;
        let floor = cursor.floor;
        cursor.resume = Resume::Begin;
        self.engine.lend_state(self.tables.scratch, &mut |state| {
            if core::mem::replace(&mut is_repeat, true) {
                *cursor = Cursor::new(cursor.max_length, floor, at);
            }
            found = self.next(cursor, state, text);
        });
        found
    }

    pub(crate) fn occurs_in(&self, text: &[u8]) -> bool {
        !self.rules_out(text) && self.first(&mut self.cursor(text, 0), text).is_some()
    }

    pub fn for_each(&self, text: &[u8], visit: &mut dyn FnMut(usize, u32)) {
        if self.rules_out(text) {
            return;
        }
        let mut cursor = self.cursor(text, 0);
        self.tables.scratch.with(|state| {
            while let Some((end, distance)) = self.next(&mut cursor, state, text) {
                visit(end, distance);
            }
        });
    }
}
