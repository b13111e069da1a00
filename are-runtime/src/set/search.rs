//! The matches of a set's members in a text.

use core::ops::Range;

use super::occurrences::Occurrence;
use super::views::Finder;
use crate::search::found::{Best, Match, SpanQuery};
use crate::search::matches::Search;
use crate::search::reach::Reach;
use crate::search::selection::first_selected;
use crate::table::position::{Assertion, Neighbours};

/// Lends the search of a member.
pub(crate) type MemberSearches<'a> = &'a dyn Fn(usize, &mut dyn FnMut(Search<'_>));

pub(crate) struct SetSearch<'a> {
    pub finder: &'a Finder<'a>,
    pub members: MemberSearches<'a>,
    pub text: &'a [u8],
}

/// How many of the members that are searched for alone have their next end remembered.
const REMEMBERED: usize = if cfg!(target_pointer_width = "64") { 96 } else { 16 };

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
    fn with_member<R: Default>(
        &self,
        member: usize,
        mut act: impl FnMut(Search<'_>, &Reach) -> R,
    ) -> R {
        let mut result = R::default();
        (self.members)(member, &mut |search| result = act(search, &search.ends.reach.fixed));
        result
    }

    /// The best match that holds the occurrence, and an offset before which none such starts.
    #[inline]
    fn best_around(&self, found: &Occurrence<'_>, query: &SpanQuery<'_>) -> Option<(Match, usize)> {
        let (Occurrence { promise, key, passage, .. }, text) = (found, self.text);
        let (codes, edits, mut starts) =
            (passage.codes(), u32::from(promise.edits), None::<Range<usize>>);
        if !promise.is_exact {
            key.starts(codes, found.region.clone(), edits, |start, _| {
                starts = Some(
                    passage.offset(start)
                        ..starts.as_ref().map_or(passage.offset(start) + 1, |later| later.end),
                );
            });
            let starts = starts?;
            return self.with_member(found.member, |search, reach| {
                let starts = reach.back(text, query.starts.start, starts.start)
                    ..starts.end.min(query.starts.end);
                Some((
                    search.best_span(reach, SpanQuery { starts: starts.clone(), ..*query })?,
                    starts.start,
                ))
            });
        }
        let neighbours = &self.finder.keys.neighbours;
        let holds = |assertion: &Assertion, at: usize| {
            assertion
                .holds(neighbours.before(text, at), neighbours.after(text, at, Neighbours::EDGE))
        };
        let match_from = |start: usize, best: &mut Best| {
            key.ends(
                &codes[start..found.region.end.min(start + key.length + edits as usize)],
                |length, distance| {
                    let end = passage.offset(start + length);
                    if distance <= best.worst.0 && end <= query.end && holds(&promise.closing, end)
                    {
                        best.offer(passage.offset(start), end, distance);
                    }
                },
            );
        };
        // Each start's distance is only a floor, so the most promising are tried first.
        let (mut best, mut floors, mut count) =
            (Best::within(edits.min(query.most)), [(0, 0); 16], 0);
        let try_all = |floors: &mut [(u32, usize)], best: &mut Best| {
            floors.sort_unstable();
            for &(distance, start) in floors.iter() {
                if (distance, passage.offset(start)) <= best.worst {
                    match_from(start, best);
                }
            }
        };
        let mut earliest = usize::MAX;
        key.starts(codes, found.region.clone(), best.worst.0, |start, distance| {
            if passage.offset(start) < query.starts.end
                && holds(&promise.opening, passage.offset(start))
            {
                (floors[count], count, earliest) =
                    ((distance, start), count + 1, passage.offset(start));
                if count == floors.len() {
                    try_all(&mut floors[..core::mem::take(&mut count)], &mut best);
                }
            }
        });
        try_all(&mut floors[..count], &mut best);
        Some((best.found()?, earliest))
    }

    /// Shows `visit` matches of the members that have keys, among which is the best of each for
    /// `query`. It may narrow the query, and is also told where such a match could start first.
    fn each_keyed(
        &self,
        query: &mut SpanQuery<'_>,
        mut visit: impl FnMut(&mut SpanQuery<'_>, usize, Match, usize),
    ) {
        let horizon = |query: &SpanQuery<'_>| {
            self.finder.reach.forward(self.text, query.starts.end).min(query.end)
        };
        let mut last = horizon(query);
        self.finder.occurrences(self.text, query.starts.start..last, &mut |found| {
            if let Some((best, earliest)) = self.best_around(&found, query) {
                let starts_end = query.starts.end;
                visit(query, found.member, best, earliest);
                if query.starts.end < starts_end {
                    last = horizon(query);
                }
            }
            last
        });
    }

    /// Shows `visit` matches, among which is each member's `find_best` unless that is further than
    /// `visit` last said.
    pub fn each_best(&self, visit: &mut dyn FnMut(usize, Match) -> u32) {
        let mut query = SpanQuery::starting_in(self.text, 0..self.text.len());
        self.each_keyed(&mut query, |query, member, found, _| query.most = visit(member, found));
        for member in self.finder.loners() {
            self.with_member(member, |search, _| {
                search.find_best(self.text).map(|found| visit(member, found))
            });
        }
    }

    /// The first end of a match of one member that starts in `starts`, or of a later one, or an
    /// offset before which there is none.
    fn first_end(&self, search: Search<'_>, starts: Range<usize>) -> usize {
        // A few more bytes, as the symbol after a match may decide it.
        let text = &self.text
            [..self.text.len().min(search.ends.reach.fixed.forward(self.text, starts.end) + 8)];
        let cursor = &mut search.ends.cursor(search.supplies, text, starts.start);
        search.ends.first(search.supplies, cursor, text).map_or(usize::MAX, |(end, _)| end)
    }

    /// Whether every match that ends at `end`, or later, starts after `at`.
    #[inline(always)]
    fn is_far(&self, end: usize, at: usize) -> bool {
        let longest = self.finder.lengths.most_bytes;
        end == usize::MAX || longest < u32::MAX && end.saturating_sub(at) as u64 > longest.into()
    }

    /// Offers the best match of each member that is searched for alone.
    fn each_alone(
        &self,
        cursor: &SetCursor,
        query: &SpanQuery<'_>,
        mut offer: impl FnMut(usize, Match, usize),
    ) {
        for (number, member) in self.finder.loners().enumerate() {
            if cursor.quiet_until.get(number).is_some_and(|&end| self.is_far(end, query.starts.end))
            {
                continue;
            }
            self.with_member(member, |search, reach| {
                let end = cursor
                    .quiet_until
                    .get(number)
                    .copied()
                    .unwrap_or_else(|| self.first_end(search, query.starts.clone()));
                let starts = reach.back(
                    self.text,
                    query.starts.start,
                    Some(end).filter(|&end| end <= query.end)?,
                )..query.starts.end;
                let found = (!starts.is_empty()).then(|| {
                    search.best_span(reach, SpanQuery { starts: starts.clone(), ..*query })
                })??;
                offer(member, found, starts.start);
                Some(())
            });
        }
    }

    fn best(&self, cursor: &SetCursor, mut query: SpanQuery<'_>) -> Option<(usize, Match)> {
        let mut best = None;
        self.each_keyed(&mut query, |query, member, found, _| {
            query.most = keep_better(&mut best, member, found)
        });
        self.each_alone(cursor, &query, |member, found, _| {
            _ = keep_better(&mut best, member, found)
        });
        best
    }

    /// The next match of best-first selection.
    pub fn next(&self, cursor: &mut SetCursor) -> Option<(usize, Match)> {
        // MemberSearches whose next end is not remembered must not be searched for far ahead.
        let mut stride =
            if self.finder.loners().nth(REMEMBERED).is_some() { 256 } else { usize::MAX };
        while cursor.from < self.text.len() {
            let from = cursor.from;
            let mut starts_end = self.text.len().min(from.saturating_add(stride));
            while !self.finder.keys.codes.is_boundary(self.text, starts_end) {
                starts_end += 1;
            }
            for (number, member) in self.finder.loners().enumerate() {
                if let Some(&end) =
                    cursor.quiet_until.get(number).filter(|&&end| self.is_far(end, from))
                {
                    starts_end = starts_end.min(end);
                    continue;
                }
                self.with_member(member, |search, reach| {
                    let end = match cursor.quiet_until.get_mut(number) {
                        Some(&mut end)
                            if end == usize::MAX || reach.back(self.text, from, end) > from =>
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
            self.each_keyed(&mut query, |query, member, found, earliest| {
                if best.is_none() {
                    query.starts.end = query.starts.end.min(found.end);
                }
                (_, floor) = (keep_better(&mut best, member, found), floor.min(earliest));
            });
            self.each_alone(cursor, &query, |member, found, earliest| {
                (_, floor) = (keep_better(&mut best, member, found), floor.min(earliest));
            });
            if let Some(best) = best {
                let first_end =
                    floor.saturating_add((self.finder.lengths.least_bytes as usize).max(1));
                let selected =
                    first_selected(self.text, best, floor..query.starts.end, first_end, |query| {
                        self.best(cursor, query)
                    });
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
