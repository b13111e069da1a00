//! The searches that give whole matches: from an end to the best span near it.

use core::ops::Range;

use super::ends::{Cursor, Ends};
use super::found::{Match, SpanQuery};
use super::reach::Reach;
use super::selection::first_selected;
use super::spans::Spans;
use crate::engine::supplies::Supplies;
use crate::engine::walk::DirectScan;
use crate::engine::walker::Walker;

/// In so few bytes, one pass finds a short word's best start as soon as a filter finds its ends.
const SHORT_READ: usize = 512;
/// A walk from one start takes about as long as so many steps, as it ends in a missed branch.
const REACH_PER_START: usize = 4;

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

    pub(crate) fn for_each_end(&self, text: &[u8], visit: &mut dyn FnMut(usize, u32)) {
        if self.ends.filter.rules_out(text) {
            return;
        }
        let mut cursor = self.cursor(text);
        self.ends.room.with(|state| {
            while let Some((end, distance)) =
                self.ends.next(self.supplies, &mut cursor, state, text)
            {
                visit(end, distance);
            }
        });
    }

    /// The best span of those that `query` asks for.
    #[inline]
    pub(crate) fn best_span(&self, reach: &Reach, mut query: SpanQuery<'_>) -> Option<Match> {
        if self.ends.anchors.start {
            query.starts.end = query.starts.end.min(1);
        }
        (self.spans.find)(self.spans, &self.ends.filters(self.supplies, reach), &query).found()
    }

    /// Whether to look for a rival of a match. There is seldom one, and one walk of the DFA for
    /// search shows that sooner than a walk from each start.
    #[inline(always)]
    fn may_have(&self, reach: &Reach, query: &SpanQuery<'_>) -> bool {
        let (Ends { walker, symbols, anchors, .. }, starts) = (self.ends, &query.starts);
        let is_worth_it =
            !reach.has_loops && reach.symbols as usize / REACH_PER_START <= starts.len();
        let Walker::Dfa(dfa) = walker else { return true };
        if !is_worth_it || anchors.start {
            return true;
        }
        let text = &query.text[..reach.forward(query.text, starts.end).min(query.end)];
        let (at, most) = (starts.start, query.most);
        let mut scan = DirectScan { symbols, text, at, most, is_fresh: true };
        dfa.scan_if_plain(&mut [0], &mut scan).is_some() || scan.at < text.len()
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
        let ends = self.ends;
        let ((end, most), floor, reach) = ends.walker.lend_state(ends.room, |state| {
            let mut cursor = self.cursor(text);
            let (mut best, mut floor) =
                (ends.next(self.supplies, &mut cursor, state, text)?, cursor.floor);
            while best.1 > 0 {
                cursor.most = best.1 - 1;
                let Some(later) = ends.next(self.supplies, &mut cursor, state, text) else { break };
                if later.1 < best.1 {
                    (best, floor) = (later, cursor.floor);
                }
            }
            Some((best, floor, cursor.reach))
        })?;
        // The leftmost match at this distance may end later, but it starts no later than this one.
        let query = SpanQuery::starting_in(text, self.starts_of(&reach, text, floor, end));
        self.best_span(&reach, SpanQuery { most, ..query })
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
        let best = self.best_span(&cursor.reach, SpanQuery::starting_in(text, starts.clone()))?;
        let (_, found) = first_selected(
            text,
            ((), best),
            starts,
            first_end,
            #[cfg_attr(target_pointer_width = "64", inline(always))]
            |query| {
                let query = Some(query).filter(|query| self.may_have(&cursor.reach, query))?;
                Some(((), self.best_span(&cursor.reach, query)?))
            },
        );
        cursor.at = found.end;
        // The marks in the rest of the match are still to be charged, and are no fault of the filter.
        cursor.sieve.found_match();
        Some(found)
    }
}
