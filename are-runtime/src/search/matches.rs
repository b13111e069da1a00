//! The searches that give whole matches: from an end to the best span near it.

use core::ops::Range;

use super::ends::{Cursor, Ends};
use super::found::{Match, SpanQuery};
use super::max_length::MaxMatchLength;
use super::selection::first_selected;
use super::spans::{SpanEngine, SpanSearch};

/// Finds a pattern's matches.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub ends: Ends<'a>,
    pub spans: &'a dyn SpanEngine,
}

impl Search<'_> {
    /// The best span of those that `query` asks for.
    #[inline]
    pub fn best_span(
        &self,
        max_length: &MaxMatchLength,
        mut query: SpanQuery<'_>,
    ) -> Option<Match> {
        if self.ends.tables.anchors.start {
            query.starts.end = query.starts.end.min(1);
        }
        self.spans.best_span(SpanSearch { ends: &self.ends, max_length }, &query).found()
    }

    /// Where a match from `floor` on that ends at `end` may start.
    #[inline(always)]
    fn starts_of(
        &self,
        max_length: &MaxMatchLength,
        text: &[u8],
        floor: usize,
        end: usize,
    ) -> Range<usize> {
        let mut last = end + 1 - self.ends.tables.shortest.clamp(1, end);
        while !self.ends.tables.symbols.is_boundary(text, last) {
            last += 1;
        }
        max_length.back(text, floor, end)..last
    }

    pub(crate) fn find_best(&self, text: &[u8]) -> Option<Match> {
        let ends = &self.ends;
        if ends.rules_out(text) {
            return None;
        }
        if self.spans.needs_no_ends(text, true) {
            let max_length = ends.tables.max_length.resolve(ends.params, text.len());
            return self.best_span(&max_length, SpanQuery::starting_in(text, 0..text.len()));
        }
        let mut nearest = None;
        ends.engine.lend_state(ends.tables.scratch, &mut |state| {
            let mut cursor = ends.cursor(text, 0);
            nearest = None;
            while let Some((end, distance)) = ends.next(&mut cursor, state, text) {
                if distance <= cursor.most {
                    nearest = Some((end, distance, cursor.floor, cursor.max_length));
                    let Some(nearer) = distance.checked_sub(1) else { break };
                    cursor.most = nearer;
                }
            }
        });
        let (end, most, floor, max_length) = nearest?;
        // The leftmost match at this distance may end later, but it starts no later than this one.
        let query = SpanQuery::starting_in(text, self.starts_of(&max_length, text, floor, end));
        self.best_span(&max_length, SpanQuery { most, ..query })
    }

    /// The same for a text whose matches all lie in `stretch`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(super) fn find_best_within(
        &self,
        max_length: &MaxMatchLength,
        text: &[u8],
        stretch: Range<usize>,
    ) -> Option<Match> {
        if !self.spans.needs_no_ends(&text[stretch.clone()], true) {
            return self.find_best(text);
        }
        let query = SpanQuery { end: stretch.end, ..SpanQuery::starting_in(text, stretch) };
        self.best_span(max_length, query)
    }

    /// The next match of best-first selection. The cursor is left at its end.
    pub(crate) fn find_next(&self, cursor: &mut Cursor, text: &[u8]) -> Option<Match> {
        let from = cursor.at;
        if from == 0 && self.ends.rules_out(text) {
            return None;
        }
        let near = match self.spans.needs_no_ends(text, false) {
            true => Some((from + self.ends.tables.shortest.max(1), from..text.len())),
            false => self.ends.first(cursor, text).map(|(end, _)| {
                (end, self.starts_of(&cursor.max_length, text, from.max(cursor.floor), end))
            }),
        };
        cursor.at = text.len();
        let (first_end, starts) = near?;
        let query = SpanQuery::starting_in(text, starts);
        let best = self.best_span(&cursor.max_length, query.clone())?;
        let best_of = |query| Some(((), self.best_span(&cursor.max_length, query)?));
        let (_, found) = first_selected(query, ((), best), first_end, best_of);
        cursor.at = found.end;
        // The prefilter will name the rest of this match as a candidate too, which is no false alarm.
        cursor.prefilter.matches += 1;
        Some(found)
    }
}
