//! The matches of a set's members in a text.
//!
//! An index, if there is one, finds the matches of most members at once. Each of the others is searched
//! for alone, with its own program. `find_iter` then selects among all of them as for one pattern.

use core::ops::Range;

use super::machine::Roster;
use crate::search::ends::Ends;
use crate::search::found::{Match, SpanQuery};
use crate::search::matches::Search;
use crate::search::max_length::MaxMatchLength;
use crate::search::selection::first_selected;
use crate::table::encoding::Cells;

#[cfg(feature = "alloc")]
use crate::search::overlaps::Window;
use crate::table::utf8;

/// Finds the matches of many members at once.
pub trait SearchIndex {
    /// The members that it leaves to be searched for alone, in order.
    fn unindexed(&self) -> Cells<'_>;

    /// Shows `visit` matches of the other members, among which are those that are `wanted`.
    fn each_indexed(
        &self,
        search: &SetSearch<'_>,
        query: &mut SpanQuery<'_>,
        wanted: Wanted,
        visit: VisitMatch<'_>,
    );
}

/// Which of the matches for a query a search needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    BestOfEach,
    /// The best of all, and one whose offset shows that no other match starts earlier.
    Best,
}

/// Is told of a member, its match, and an offset before which no match that the index found there
/// starts. It may narrow the query.
pub type VisitMatch<'v> = &'v mut dyn FnMut(&mut SpanQuery<'_>, usize, Match, usize);

/// Lends the search of a member.
pub type MemberSearches<'a> = &'a dyn Fn(usize, &mut dyn FnMut(&Search<'_>));

/// The search of one text.
pub struct SetSearch<'a> {
    pub(crate) index: Option<&'a dyn SearchIndex>,
    pub(crate) roster: &'a Roster<'a>,
    pub(crate) members: MemberSearches<'a>,
    pub(crate) text: &'a [u8],
}

/// How many of the members that are searched for alone have their next end remembered. The
/// iterator holds these, so they must be few.
const REMEMBERED: usize = if cfg!(target_pointer_width = "64") { 96 } else { 16 };

/// The bytes that are read first for a member's next end, with no prefilter. The benchmark `sets` has
/// texts with matches that are nearer than this and further.
const FIRST_WINDOW: usize = 64;

/// A place in the selection of a set's matches.
#[derive(Clone)]
pub(crate) struct SetCursor {
    pub from: usize,
    /// For a member that is searched for alone, an offset before which none of its matches ends.
    quiet_until: [usize; REMEMBERED],
}

impl Default for SetCursor {
    fn default() -> Self {
        Self { from: 0, quiet_until: [0; REMEMBERED] }
    }
}

impl SetSearch<'_> {
    /// Lends `act` the search of a member.
    pub fn with_member<R: Default>(
        &self,
        member: usize,
        mut act: impl FnMut(&Search<'_>, &MaxMatchLength) -> R,
    ) -> R {
        let mut result = R::default();
        (self.members)(member, &mut |search| {
            result = act(search, &search.ends.tables.max_length.fixed)
        });
        result
    }

    /// The members that are searched for alone.
    fn unindexed(&self) -> impl Iterator<Item = usize> {
        let listed = self.index.map(SearchIndex::unindexed);
        let count = listed.unwrap_or(self.roster.programs).len();
        (0..count).map(move |number| listed.map_or(number, |listed| listed.get(number) as usize))
    }

    fn each_indexed(
        &self,
        query: &mut SpanQuery<'_>,
        wanted: Wanted,
        mut visit: impl FnMut(&mut SpanQuery<'_>, usize, Match, usize),
    ) {
        if let Some(index) = self.index {
            index.each_indexed(self, query, wanted, &mut visit);
        }
    }

    /// Shows `visit` matches, among which is each member's `find_best` unless that is further than
    /// `visit` last said.
    pub(crate) fn each_best(&self, visit: &mut dyn FnMut(usize, Match) -> u32) {
        let mut query = SpanQuery::starting_in(self.text, 0..self.text.len());
        self.each_indexed(&mut query, Wanted::BestOfEach, |query, member, found, _| {
            query.most = visit(member, found)
        });
        for member in self.unindexed() {
            self.with_member(member, |search, _| {
                search.find_best(self.text).map(|found| visit(member, found))
            });
        }
    }

    /// The first end of any match of one member from `starts.start` on. It reads only as far as a
    /// match that starts in `starts` can reach, and gives `usize::MAX` if there is none by then.
    fn first_end(&self, search: &Search<'_>, starts: Range<usize>) -> usize {
        let max_length = &search.ends.tables.max_length.fixed;
        let last = max_length.forward(self.text, starts.end);
        // A prefilter works far ahead, and nothing here keeps that work. So after its first search, it
        // looks at windows that grow, and its time is by the distance to the end that it finds.
        let (mut from, mut width) = (starts.start, FIRST_WINDOW);
        loop {
            let is_last =
                starts.start == 0 || !max_length.is_limited() || search.ends.tables.anchors.end;
            let limit = if is_last { last } else { last.min(starts.start.saturating_add(width)) };
            let prefilter = search.ends.prefilter.filter(|_| width > FIRST_WINDOW || is_last);
            // A few more bytes, as the symbol after a match may decide it.
            let (ends, text) =
                (Ends { prefilter, ..search.ends }, &self.text[..self.text.len().min(limit + 8)]);
            match ends.first(&mut ends.cursor(text, from), text) {
                Some((end, _)) if end <= limit || limit == last => return end,
                _ if limit == last => return usize::MAX,
                _ => {
                    (from, width) =
                        (max_length.back(self.text, from, limit), width.saturating_mul(4))
                }
            }
        }
    }

    /// Whether every match that ends at `end`, or later, starts after `at`.
    #[inline(always)]
    fn is_far(&self, end: usize, at: usize) -> bool {
        end == usize::MAX || end.saturating_sub(at) > self.roster.lengths.most()
    }

    /// Offers the best match of each member that is searched for alone.
    fn each_unindexed(
        &self,
        cursor: &SetCursor,
        query: &SpanQuery<'_>,
        mut offer: impl FnMut(usize, Match, usize),
    ) {
        for (number, member) in self.unindexed().enumerate() {
            if cursor.quiet_until.get(number).is_some_and(|&end| self.is_far(end, query.starts.end))
            {
                continue;
            }
            self.with_member(member, |search, max_length| {
                let end = cursor
                    .quiet_until
                    .get(number)
                    .copied()
                    .unwrap_or_else(|| self.first_end(search, query.starts.clone()));
                let starts = max_length.back(
                    self.text,
                    query.starts.start,
                    Some(end).filter(|&end| end <= query.end)?,
                )..query.starts.end;
                let found = (!starts.is_empty()).then(|| {
                    search.best_span(max_length, SpanQuery { starts: starts.clone(), ..*query })
                })??;
                offer(member, found, starts.start);
                Some(())
            });
        }
    }

    fn best(&self, cursor: &SetCursor, mut query: SpanQuery<'_>) -> Option<(usize, Match)> {
        let mut best = None;
        self.each_indexed(&mut query, Wanted::Best, |query, member, found, _| {
            query.most = keep_better(&mut best, member, found)
        });
        self.each_unindexed(cursor, &query, |member, found, _| {
            _ = keep_better(&mut best, member, found)
        });
        best
    }

    /// The next window of `find_overlapping_iter`.
    ///
    /// Every span that starts before the next selected match ends overlaps that match, as it would
    /// otherwise be selected first. So none starts more than its greatest length before it.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn next_window(&self, cursor: &mut SetCursor, window: &mut Window) -> Option<()> {
        let (from, (_, selected)) = (cursor.from, self.next(cursor)?);
        let mut start = from.max(selected.start.saturating_sub(self.roster.lengths.most()));
        if !self.roster.is_bytes {
            start = utf8::symbol_start(self.text, start);
        }
        let mut query = SpanQuery::starting_in(self.text, start..selected.end);
        window.starts = query.starts.clone();
        window.members.clear();
        self.each_unindexed(cursor, &query, |member, _, _| window.members.push(member));
        self.each_indexed(&mut query, Wanted::BestOfEach, |_, member, _, _| {
            window.members.push(member)
        });
        window.members.sort_unstable();
        window.members.dedup();
        Some(())
    }

    /// The next match of best-first selection.
    pub(crate) fn next(&self, cursor: &mut SetCursor) -> Option<(usize, Match)> {
        // Members whose next end is not remembered must not be searched for far ahead.
        let mut stride = if self.unindexed().nth(REMEMBERED).is_some() { 256 } else { usize::MAX };
        while cursor.from < self.text.len() {
            let (from, before) = (cursor.from, cursor.from.saturating_sub(1));
            let mut starts_end = self.text.len().min(from.saturating_add(stride));
            while !self.roster.is_bytes && utf8::symbol_start(self.text, starts_end) != starts_end {
                starts_end += 1;
            }
            for (number, member) in self.unindexed().enumerate() {
                if let Some(&end) =
                    cursor.quiet_until.get(number).filter(|&&end| self.is_far(end, from))
                {
                    starts_end = starts_end.min(end);
                    continue;
                }
                self.with_member(member, |search, max_length| {
                    let end = match cursor.quiet_until.get_mut(number) {
                        // It still holds if no match that ends there can have started too soon.
                        Some(&mut end)
                            if end == usize::MAX
                                || max_length.back(self.text, before, end) > before =>
                        {
                            end
                        }
                        Some(end) => {
                            *end = self.first_end(search, from..self.text.len());
                            *end
                        }
                        None => self.first_end(search, from..starts_end),
                    };
                    starts_end = starts_end.min(end);
                });
            }
            let (mut query, mut best, mut floor) =
                (SpanQuery::starting_in(self.text, from..starts_end), None, usize::MAX);
            self.each_indexed(&mut query, Wanted::Best, |query, member, found, earliest| {
                if best.is_none() {
                    query.starts.end = query.starts.end.min(found.end);
                }
                (_, floor) = (keep_better(&mut best, member, found), floor.min(earliest));
            });
            self.each_unindexed(cursor, &query, |member, found, earliest| {
                (_, floor) = (keep_better(&mut best, member, found), floor.min(earliest));
            });
            if let Some(best) = best {
                let first_end =
                    floor.saturating_add((self.roster.lengths.least_bytes as usize).max(1));
                let selected = first_selected(
                    (self.text, self.text.len()),
                    best,
                    floor..query.starts.end,
                    first_end,
                    |query| self.best(cursor, query),
                );
                cursor.from = selected.1.end;
                return Some(selected);
            }
            (cursor.from, stride) = (starts_end, stride.saturating_mul(2));
        }
        None
    }
}

/// Keeps the better match, or of equal ones the earlier member's, and gives its distance.
fn keep_better(best: &mut Option<(usize, Match)>, member: usize, found: Match) -> u32 {
    let kept = best
        .filter(|kept| (kept.1.rank(), kept.0) <= (found.rank(), member))
        .unwrap_or((member, found));
    best.insert(kept).1.distance
}
