//! From the occurrences of keys in a text to the matches of their members.

use core::ops::Range;

use are_runtime::Match;
use are_runtime::parts::{
    Assertion, Best, Cells, Neighbours, SearchIndex, SetSearch, SpanQuery, VisitMatch,
};

use super::occurrences::Occurrence;
use super::views::SetIndex;

impl SearchIndex for SetIndex<'_> {
    fn unindexed(&self) -> Cells<'_> {
        self.unindexed
    }

    fn each_indexed(
        &self,
        search: &SetSearch<'_>,
        query: &mut SpanQuery<'_>,
        visit: VisitMatch<'_>,
    ) {
        let horizon = |query: &SpanQuery<'_>| {
            self.max_length.forward(query.text, query.starts.end).min(query.end)
        };
        let mut last = horizon(query);
        self.occurrences(query.text, query.starts.start..last, &mut |found| {
            if let Some((best, earliest)) = self.best_around(search, &found, query) {
                let starts_end = query.starts.end;
                visit(query, found.member, best, earliest);
                if query.starts.end < starts_end {
                    last = horizon(query);
                }
            }
            last
        });
    }
}

impl SetIndex<'_> {
    /// The best match that holds the occurrence, and an offset before which none such starts.
    #[inline]
    fn best_around(
        &self,
        search: &SetSearch<'_>,
        found: &Occurrence<'_>,
        query: &SpanQuery<'_>,
    ) -> Option<(Match, usize)> {
        let (Occurrence { constraint, key, passage, .. }, text) = (found, query.text);
        let (codes, edits, mut starts) =
            (passage.codes(), u32::from(constraint.edits), None::<Range<usize>>);
        if !constraint.is_exact {
            key.starts(codes, found.region.clone(), edits, |start, _| {
                starts = Some(
                    passage.offset(start)
                        ..starts.as_ref().map_or(passage.offset(start) + 1, |later| later.end),
                );
            });
            let starts = starts?;
            return search.with_member(found.member, |search, max_length| {
                let starts = max_length.back(text, query.starts.start, starts.start)
                    ..starts.end.min(query.starts.end);
                Some((
                    search.best_span(max_length, SpanQuery { starts: starts.clone(), ..*query })?,
                    starts.start,
                ))
            });
        }
        let neighbours = &self.keys.neighbours;
        let holds = |assertion: &Assertion, at: usize| {
            assertion
                .holds(neighbours.before(text, at), neighbours.after(text, at, Neighbours::EDGE))
        };
        let match_from = |start: usize, best: &mut Best| {
            key.ends(
                &codes[start..found.region.end.min(start + key.length + edits as usize)],
                |length, distance| {
                    let end = passage.offset(start + length);
                    if distance <= best.worst.0
                        && end <= query.end
                        && holds(&constraint.closing, end)
                    {
                        best.offer(passage.offset(start), end, distance);
                    }
                },
            );
        };
        // The backward pass takes no heed of where a match may end, so each start's distance is only
        // a lower bound, and the most promising are tried first.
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
                && holds(&constraint.opening, passage.offset(start))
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
}
