//! The matches of a set's members in a text.
//!
//! An index, if there is one, finds the matches of most members at once. Each of the others is searched
//! for alone, with its own program. `find_iter` then selects among all of them as for one pattern.

use core::ops::Range;

use super::ranking::Rank;
use super::roster::Roster;
use crate::search::ends::Ends;
use crate::search::found::{Hit, Match, SpanQuery};
use crate::search::matches::Search;
use crate::search::max_length::MaxMatchLength;
#[cfg(feature = "alloc")]
use crate::search::overlaps::StartWindow;
use crate::search::selection::first_selected;
use crate::table::encoding::Cells;
use crate::table::utf8;

/// Finds the matches of many members at once.
pub trait SearchIndex {
    /// The members that it leaves to be searched for alone, in order.
    fn unindexed(&self) -> Cells<'_>;

    /// Whether a search is done sooner if only near matches are wanted.
    fn finds_nearest_first(&self) -> bool;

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
    /// The best match of all, and enough others to show where the earliest match starts.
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

/// Without a heap, only so many of the members that are searched for alone have their next end remembered.
const REMEMBERED: usize = if cfg!(target_pointer_width = "64") { 128 } else { 16 };

/// The bytes that are read first for a member's next end, with no prefilter. The benchmark `sets` has
/// texts with matches that are nearer than this and further.
const FIRST_WINDOW: usize = 64;

/// A place in the selection of a set's matches.
#[derive(Clone)]
pub(crate) struct SetCursor {
    pub from: usize,
    /// For a member that is searched for alone, an offset before which none of its matches ends.
    quiet_until: [usize; REMEMBERED],
    /// Those offsets, if they are more and the set may allocate. It is empty until the search starts.
    #[cfg(feature = "alloc")]
    on_heap: Option<alloc::vec::Vec<usize>>,
}

impl SetCursor {
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables, reason = "there is no heap"))]
    #[inline]
    pub fn new(may_allocate: bool) -> Self {
        Self {
            from: 0,
            quiet_until: [0; REMEMBERED],
            #[cfg(feature = "alloc")]
            on_heap: may_allocate.then(alloc::vec::Vec::new),
        }
    }

    /// The offsets of as many of so many `members` as it can remember.
    #[inline(always)]
    fn quiet_until(&mut self, members: usize) -> &mut [usize] {
        #[cfg(feature = "alloc")]
        if let Some(on_heap) = self.on_heap.as_mut().filter(|_| members > REMEMBERED) {
            on_heap.resize(members, 0);
            return on_heap;
        }
        &mut self.quiet_until[..members.min(REMEMBERED)]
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

    /// How many members are searched for alone.
    fn unindexed_count(&self) -> usize {
        self.index.map_or(self.roster.programs, SearchIndex::unindexed).len()
    }

    /// The one of those that has this number.
    fn unindexed(&self, number: usize) -> usize {
        self.index.map_or(number, |index| index.unindexed().get(number) as usize)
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

    /// Shows `visit` the best match of each member, and perhaps others. It may skip a member that
    /// ranks after what `visit` last gave.
    pub(crate) fn each_best(&self, visit: &mut dyn FnMut(usize, Match) -> Rank) {
        let mut query = SpanQuery::starting_in(self.text, 0..self.text.len());
        let mut last_wanted = Rank::LAST;
        self.each_indexed(&mut query, Wanted::BestOfEach, |query, member, found, _| {
            last_wanted = visit(member, found);
            query.most = last_wanted.distance();
        });
        for member in (0..self.unindexed_count()).map(|number| self.unindexed(number)) {
            if Rank::of_match(0, member) > last_wanted {
                return;
            }
            if let Some(found) = self.with_member(member, |search, _| search.find_best(self.text)) {
                last_wanted = visit(member, found);
            }
        }
    }

    /// The first end of any match of one member from `starts.start` on. It reads only as far as a
    /// match that starts in `starts` can reach, and gives `usize::MAX` if there is none by then.
    fn first_end(&self, search: &Search<'_>, starts: Range<usize>) -> usize {
        let max_length = &search.ends.tables.max_length.fixed;
        let last = max_length.forward(self.text, starts.end);
        // A prefilter reads far ahead, and that work is lost when this returns. So every search but
        // the first is given a short window of the text, and then ever larger ones. Its time then
        // grows with the distance to the end that it finds.
        let mut from = starts.start;
        let mut width = FIRST_WINDOW;
        loop {
            let is_last =
                starts.start == 0 || !max_length.is_limited() || search.ends.tables.anchors.end;
            let limit = if is_last { last } else { last.min(starts.start.saturating_add(width)) };
            let prefilter = search.ends.prefilter.filter(|_| width > FIRST_WINDOW || is_last);
            let ends = Ends { prefilter, ..search.ends };
            // A few more bytes, as the symbol after a match may decide it.
            let text = &self.text[..self.text.len().min(limit + 8)];
            match ends.first(&mut ends.cursor(text, from), text) {
                Some((end, _)) if end <= limit || limit == last => return end,
                _ if limit == last => return usize::MAX,
                _ => {
                    from = max_length.back(self.text, from, limit);
                    width = width.saturating_mul(4);
                }
            }
        }
    }

    /// A match that starts at or before `at` ends before this offset.
    #[inline(always)]
    fn out_of_reach(&self, at: usize) -> usize {
        at.saturating_add(self.roster.lengths.most()).saturating_add(1)
    }

    /// Offers the best match of each member that is searched for alone.
    fn each_unindexed(
        &self,
        quiet_until: &[usize],
        query: &SpanQuery<'_>,
        mut offer: impl FnMut(usize, Match, usize),
    ) {
        let out_of_reach = self.out_of_reach(query.starts.end);
        for number in 0..self.unindexed_count() {
            let known_end = quiet_until.get(number).copied();
            if known_end.is_some_and(|end| end >= out_of_reach || end > query.end) {
                continue;
            }
            let member = self.unindexed(number);
            self.with_member(member, |search, max_length| {
                let end = known_end.unwrap_or_else(|| self.first_end(search, query.starts.clone()));
                if end > query.end {
                    return;
                }
                let first_start = max_length.back(self.text, query.starts.start, end);
                let own = SpanQuery { starts: first_start..query.starts.end, ..*query };
                if !own.starts.is_empty()
                    && let Some(found) = search.best_span(max_length, own)
                {
                    offer(member, found, first_start);
                }
            });
        }
    }

    fn best(&self, quiet_until: &[usize], mut query: SpanQuery<'_>) -> Option<Hit> {
        let mut best = None;
        self.each_indexed(&mut query, Wanted::Best, |query, member, found, _| {
            query.most = keep_better(&mut best, member, found)
        });
        self.each_unindexed(quiet_until, &query, |member, found, _| {
            keep_better(&mut best, member, found);
        });
        best
    }

    /// The next window of `find_overlapping_iter`.
    ///
    /// Every span that starts before the next selected match ends overlaps that match, as it would
    /// otherwise be selected first. So none starts more than its greatest length before it.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn next_window(
        &self,
        cursor: &mut SetCursor,
        window: &mut StartWindow,
    ) -> Option<()> {
        let from = cursor.from;
        let (_, selected) = self.next(cursor)?;
        let mut start = from.max(selected.start.saturating_sub(self.roster.lengths.most()));
        if !self.roster.is_bytes {
            start = utf8::symbol_start(self.text, start);
        }
        let mut query = SpanQuery::starting_in(self.text, start..selected.end);
        window.starts = query.starts.clone();
        window.members.clear();
        let quiet_until = cursor.quiet_until(self.unindexed_count());
        self.each_unindexed(quiet_until, &query, |member, _, _| window.members.push(member));
        self.each_indexed(&mut query, Wanted::BestOfEach, |_, member, _, _| {
            window.members.push(member)
        });
        window.members.sort_unstable();
        window.members.dedup();
        Some(())
    }

    /// The first end of a match that starts in `starts`, of any member that is searched for alone, or else the
    /// end of `starts`. It brings `quiet_until` up to date.
    fn first_unindexed_end(&self, quiet_until: &mut [usize], starts: Range<usize>) -> usize {
        let out_of_reach = self.out_of_reach(starts.start);
        let before = starts.start.saturating_sub(1);
        let mut first = starts.end;
        for number in 0..self.unindexed_count() {
            let end = match quiet_until.get_mut(number) {
                Some(&mut end) if end >= out_of_reach => end,
                Some(end) => self.with_member(self.unindexed(number), |search, max_length| {
                    // The match that ends there may have started in the one that was just selected.
                    if max_length.back(self.text, before, *end) <= before {
                        *end = self.first_end(search, starts.start..self.text.len());
                    }
                    *end
                }),
                None => self.with_member(self.unindexed(number), |search, _| {
                    self.first_end(search, starts.start..first)
                }),
            };
            first = first.min(end);
        }
        first
    }

    /// The next match of best-first selection.
    pub(crate) fn next(&self, cursor: &mut SetCursor) -> Option<Hit> {
        let mut from = core::mem::replace(&mut cursor.from, self.text.len());
        let quiet_until = cursor.quiet_until(self.unindexed_count());
        // Members whose next end is not remembered must not be searched for far ahead.
        let mut stride = if quiet_until.len() < self.unindexed_count() { 256 } else { usize::MAX };
        while from < self.text.len() {
            let mut starts_end = self.text.len().min(from.saturating_add(stride));
            while !self.roster.is_bytes && utf8::symbol_start(self.text, starts_end) != starts_end {
                starts_end += 1;
            }
            starts_end = self.first_unindexed_end(quiet_until, from..starts_end);
            if let Some(selected) = self.first_selected_from(quiet_until, from..starts_end) {
                cursor.from = selected.1.end;
                return Some(selected);
            }
            from = starts_end;
            stride = stride.saturating_mul(2);
        }
        None
    }

    /// The first match that selection takes, if any match starts in `starts`.
    fn first_selected_from(&self, quiet_until: &[usize], starts: Range<usize>) -> Option<Hit> {
        let mut query = SpanQuery::starting_in(self.text, starts);
        let mut best = None;
        let mut first_start = usize::MAX;
        self.each_indexed(&mut query, Wanted::Best, |query, member, found, earliest| {
            if best.is_none() {
                query.starts.end = query.starts.end.min(found.end);
            }
            keep_better(&mut best, member, found);
            first_start = first_start.min(earliest);
        });
        self.each_unindexed(quiet_until, &query, |member, found, earliest| {
            keep_better(&mut best, member, found);
            first_start = first_start.min(earliest);
        });
        let shortest = (self.roster.lengths.least_bytes as usize).max(1);
        Some(first_selected(
            SpanQuery::starting_in(self.text, first_start..query.starts.end),
            best?,
            first_start.saturating_add(shortest),
            |query| self.best(quiet_until, query),
        ))
    }
}

/// Keeps the better match, or of equal ones the earlier member's, and gives its distance.
fn keep_better(best: &mut Option<(usize, Match)>, member: usize, found: Match) -> u32 {
    let kept = best
        .filter(|kept| (kept.1.rank(), kept.0) <= (found.rank(), member))
        .unwrap_or((member, found));
    best.insert(kept).1.distance
}
