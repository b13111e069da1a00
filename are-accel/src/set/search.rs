//! From the occurrences of keys in a text to the matches of their members.

use core::ops::Range;

use are_runtime::Match;
use are_runtime::parts::{Best, SetSearch, SpanQuery, VisitMatch, Wanted};

use super::index::SetIndex;
use super::occurrences::Occurrence;
use super::tried::Tried;

/// A member's program reads the whole stretch around each occurrence of its key. In a stretch that
/// is longer than this, that could take quadratic time, so after a few runs each member is tried
/// once on all of it. Any value gives the same answers.
const LONG_STRETCH: usize = 512;

/// Answers one query.
pub(crate) struct Finder<'a, 'q> {
    pub index: &'a SetIndex<'a>,
    search: &'a SetSearch<'a>,
    pub query: &'a mut SpanQuery<'q>,
    visit: VisitMatch<'a>,
    pub wanted: Wanted,
    /// The distance and start of the best match so far.
    best: Option<(u32, usize)>,
    /// The starts from which a match could reach the last occurrence that was confirmed. `tried`
    /// has the members that have been tried on all of them.
    stretch: Range<usize>,
    tried: Tried,
}

impl<'a, 'q> Finder<'a, 'q> {
    #[inline]
    pub fn new(
        index: &'a SetIndex<'a>,
        search: &'a SetSearch<'a>,
        query: &'a mut SpanQuery<'q>,
        wanted: Wanted,
        visit: VisitMatch<'a>,
    ) -> Self {
        Self {
            index,
            search,
            query,
            visit,
            wanted,
            best: None,
            stretch: 0..0,
            tried: Tried::default(),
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
        if let Some(found) = found {
            self.report(member, found, starts.start);
        }
    }

    /// Finds the matches that start from `from` on, and before `until`, of the keys that are not looked up at each start.
    #[inline]
    pub fn at_occurrences(&mut self, from: usize, until: usize) {
        let index = self.index;
        let text = self.query.text;
        let horizon = |query: &SpanQuery<'_>| {
            index.max_length.forward(text, query.starts.end.min(until)).min(query.end)
        };
        let mut last = horizon(self.query);
        index.occurrences(text, from..last, &mut |mut found| {
            let starts_end = self.query.starts.end;
            if found.constraint.is_leading {
                found.keep_starts_before(starts_end.min(until));
            }
            if found.constraint.is_exact {
                self.report_around(&found);
            } else {
                self.confirm_around(&found);
            }
            if self.query.starts.end < starts_end {
                last = horizon(self.query);
            }
            last
        });
    }

    /// Has the member's program check the starts from which a match could hold the occurrence.
    #[inline]
    fn confirm_around(&mut self, found: &Occurrence<'_>) {
        let Occurrence { constraint, passage, .. } = found;
        if constraint.starts_with_suffix() {
            return self.confirm_from_suffix(found);
        }
        // The starts come from the last to the first.
        let mut starts = None::<Range<usize>>;
        found.starts(constraint.edits.into(), |start, _| {
            let start = passage.offset(start);
            starts.get_or_insert(start..start + 1).start = start;
        });
        let Some(starts) = starts else { return };
        // Inside a long stretch, to look back for its start each time would be quadratic.
        let first = match self.stretch.contains(&starts.start) && self.stretch.len() > LONG_STRETCH
        {
            true => self.stretch.start,
            false => {
                self.index.max_length.back(self.query.text, self.query.starts.start, starts.start)
            }
        };
        self.confirm(found.member, first..starts.end, self.query.most);
    }

    /// The same where a match starts with the occurrence, which rules out most starts. That counts, as
    /// many words end alike.
    #[inline]
    fn confirm_from_suffix(&mut self, found: &Occurrence<'_>) {
        let keys = &self.index.keys;
        let mut starts = None::<Range<usize>>;
        found.starts(found.constraint.edits.into(), |start, edits| {
            let start = found.passage.offset(start);
            let least = keys.edit_rate.least_distance(edits as u8);
            if self.most_at(start).is_some_and(|most| least <= most)
                && keys.holds(&found.constraint.opening, self.query.text, start)
            {
                starts.get_or_insert(start..start + 1).start = start;
            }
        });
        if let Some(starts) = starts
            && let Some(most) = self.most_at(starts.start)
        {
            self.confirm(found.member, starts, most);
        }
    }

    /// Reports the best match that holds the occurrence, where the key alone decides what matches.
    #[inline]
    fn report_around(&mut self, found: &Occurrence<'_>) {
        let Occurrence { constraint, passage, .. } = found;
        let keys = &self.index.keys;

        let edits = u32::from(constraint.edits);
        let text = self.query.text;
        let query = &*self.query;
        let match_from = |start: usize, best: &mut Best| {
            found.ends(start, |length, distance| {
                if distance <= best.worst.0
                    && let Some(at) = passage.end_of(keys, text, start + length)
                    && let Some(end) =
                        keys.span_end(&constraint.closing, text, at).filter(|&end| end <= query.end)
                {
                    best.offer(passage.offset(start), end, distance);
                }
            });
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
        found.starts(best.worst.0, |start, distance| {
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
        if let Some(best) = best.found() {
            self.report(found.member, best, earliest);
        }
    }
}
