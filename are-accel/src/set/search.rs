//! From the occurrences of keys in a text to the matches of their members.

use core::ops::Range;

use are_runtime::Match;
use are_runtime::parts::{Best, Cells, SearchIndex, SetSearch, SpanQuery, VisitMatch, Wanted};

use super::occurrences::Occurrence;
use super::symspell::SymSpell;
use super::trie::Trie;
use super::tried::Tried;
use super::views::{Candidates, SetIndex};

/// Where a match can stretch further than this, members are not tried at each occurrence for ever.
/// Any value gives the same answers.
const LONG_STRETCH: usize = 512;
/// The starts that two indexes look at before they compare what they have found. It doubles.
const FIRST_STRIDE: usize = 256;

/// Answers one query.
pub(crate) struct Finder<'a, 'q> {
    pub index: &'a SetIndex<'a>,
    search: &'a SetSearch<'a>,
    pub query: &'a mut SpanQuery<'q>,
    visit: VisitMatch<'a>,
    pub wanted: Wanted,
    /// The distance and start of the best match so far.
    best: Option<(u32, usize)>,
    /// The starts around the last that was confirmed, from which a match could reach that one, and the
    /// members that have been tried on them all.
    stretch: Range<usize>,
    tried: Tried,
}

impl SearchIndex for SetIndex<'_> {
    #[inline]
    fn unindexed(&self) -> Cells<'_> {
        self.unindexed
    }

    #[inline]
    fn finds_nearest_first(&self) -> bool {
        matches!(
            self.candidates,
            Candidates::SymSpell(_) | Candidates::Trie(_) | Candidates::CostTrie(..)
        )
    }

    #[inline]
    fn each_indexed(
        &self,
        search: &SetSearch<'_>,
        query: &mut SpanQuery<'_>,
        wanted: Wanted,
        visit: VisitMatch<'_>,
    ) {
        let mut from = query.starts.start;
        let tried = Tried::default();
        let mut finder =
            Finder { index: self, search, query, visit, wanted, best: None, stretch: 0..0, tried };
        if let Candidates::CostTrie(table, search) = self.candidates {
            return search(&mut finder, table, from..usize::MAX);
        }
        let (Candidates::Trie(Trie { constraint, .. })
        | Candidates::SymSpell(SymSpell { constraint, .. })) = &self.candidates
        else {
            return finder.at_occurrences(from, usize::MAX);
        };
        // Neither must read far past a match that the other finds.
        let mut stride = if self.others.is_empty() { usize::MAX } else { FIRST_STRIDE };
        while from < finder.query.starts.end.min(finder.query.end) {
            let until = finder.boundary_from(from.saturating_add(stride));
            finder.at_each_start(constraint, from, until);
            if !self.others.is_empty() {
                finder.at_occurrences(from, until);
            }
            from = until;
            stride = stride.saturating_mul(2);
        }
    }
}

impl Finder<'_, '_> {
    /// The first offset from `at` on that is between two symbols, or else the end of the text.
    #[inline(always)]
    pub fn boundary_from(&self, at: usize) -> usize {
        let text = self.query.text;
        let mut at = at.min(text.len());
        while !self.index.keys.codes.is_boundary(text, at) {
            at += 1;
        }
        at
    }

    /// The greatest distance that is of interest for a match from `start`, if any is.
    #[inline(always)]
    pub fn most_at(&self, start: usize) -> Option<u32> {
        match self.best.filter(|best| self.wanted == Wanted::Best && start >= best.1) {
            Some((distance, first)) => {
                Some(distance.checked_sub((start > first).into())?.min(self.query.most))
            }
            None => Some(self.query.most),
        }
    }

    /// No match of the member that was found with this one starts before `earliest`.
    #[inline(always)]
    pub fn report(&mut self, member: usize, found: Match, earliest: usize) {
        let own = (found.distance(), found.start());
        self.best = Some(self.best.map_or(own, |best| best.min(own)));
        (self.visit)(self.query, member, found, earliest);
    }

    /// Runs a member's program for the matches that start in `starts`, up to the distance `most`.
    #[inline]
    pub fn confirm(&mut self, member: usize, starts: Range<usize>, most: u32) {
        let text = self.query.text;
        let bound = &self.index.max_length;
        if (bound.has_loops || !bound.is_limited()) && starts.end > self.stretch.end {
            let start = bound.back(text, self.query.starts.start, starts.start);
            self.stretch = start..bound.forward(text, starts.end);
            self.tried = Tried::default();
        }
        let is_in_long_stretch =
            self.stretch.len() > LONG_STRETCH && starts.start >= self.stretch.start;
        if is_in_long_stretch && self.tried.has_many_runs() {
            for member in self.tried.take(member, self.index.keys.members as usize) {
                self.run_program(member, self.stretch.clone(), self.query.most);
            }
        } else {
            if is_in_long_stretch {
                self.tried.count_run();
            }
            self.run_program(member, starts, most);
        }
    }

    #[inline]
    fn run_program(&mut self, member: usize, starts: Range<usize>, most: u32) {
        let starts = starts.start..starts.end.min(self.query.starts.end);
        let query = SpanQuery { starts: starts.clone(), most, ..*self.query };
        let found = self
            .search
            .with_member(member, |search, max_length| search.best_span(max_length, query.clone()));
        found.into_iter().for_each(|found| self.report(member, found, starts.start));
    }

    /// Finds the matches that start from `from` on, and before `until`, of the keys that are not looked up at each start.
    #[inline]
    fn at_occurrences(&mut self, from: usize, until: usize) {
        let index = self.index;
        let text = self.query.text;
        let horizon = |query: &SpanQuery<'_>| {
            index.max_length.forward(text, query.starts.end.min(until)).min(query.end)
        };
        let mut last = horizon(self.query);
        index.occurrences(text, from..last, &mut |found| {
            let starts_end = self.query.starts.end;
            self.around(&found);
            if self.query.starts.end < starts_end {
                last = horizon(self.query);
            }
            last
        });
    }

    /// Reports the best match that holds the occurrence.
    #[inline]
    fn around(&mut self, found: &Occurrence<'_>) {
        let Occurrence { constraint, key, passage, .. } = found;
        let keys = &self.index.keys;
        let codes = passage.codes();
        let edits = u32::from(constraint.edits);
        let text = self.query.text;
        if !constraint.is_exact {
            let mut starts = None::<Range<usize>>;
            key.starts(codes, found.region.clone(), edits, |start, _| {
                starts = Some(
                    passage.offset(start)
                        ..starts.as_ref().map_or(passage.offset(start) + 1, |later| later.end),
                );
            });
            let Some(starts) = starts else { return };
            let floor = self.query.starts.start;
            // Inside a long stretch, to look back for its start each time would be quadratic.
            let first =
                match self.stretch.contains(&starts.start) && self.stretch.len() > LONG_STRETCH {
                    true => self.stretch.start,
                    false => self.index.max_length.back(text, floor, starts.start),
                };
            return self.confirm(found.member, first..starts.end, self.query.most);
        }
        let query = &*self.query;
        let match_from = |start: usize, best: &mut Best| {
            key.ends(
                &codes[start..found.region.end.min(start + key.length + edits as usize)],
                |length, distance| {
                    if distance <= best.worst.0
                        && let Some(at) = passage.end_of(keys, text, start + length)
                        && let Some(end) = keys
                            .span_end(&constraint.closing, text, at)
                            .filter(|&end| end <= query.end)
                    {
                        best.offer(passage.offset(start), end, distance);
                    }
                },
            );
        };
        // The backward pass takes no heed of where a match may end, so each start's distance is only
        // a lower bound, and the most promising are tried first.
        let mut best = Best::within(edits.min(query.most));
        let mut floors = [(0, 0); 16];
        let mut count = 0;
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
                && passage.is_boundary(start)
                && keys.holds(&constraint.opening, text, passage.offset(start))
            {
                floors[count] = (distance, start);
                count += 1;
                earliest = passage.offset(start);
                if count == floors.len() {
                    try_all(&mut floors[..core::mem::take(&mut count)], &mut best);
                }
            }
        });
        try_all(&mut floors[..count], &mut best);
        best.found().into_iter().for_each(|best| self.report(found.member, best, earliest));
    }
}
