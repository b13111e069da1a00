//! Which spans are taken: best first, computed locally and without a heap.
//!
//! Call a match *settled* if it is the best of those that start before it ends. Nothing that
//! overlaps it can come first, so best-first selection takes it. What lies to its left is
//! then a problem of its own, and so is what lies to its right.

use core::ops::Range;

use super::found::{Match, SpanQuery};

/// The first match that selection takes, with its member if the matches are a set's.
///
/// `best` is the best match that starts in `searched`. None starts before that range, and none
/// ends before `first_end`. `text` is for the queries, and its offsets stop at `end`.
#[inline]
pub fn first_selected<'t, Member>(
    (text, end): (&'t [u8], usize),
    mut best: (Member, Match),
    mut searched: Range<usize>,
    first_end: usize,
    mut best_of: impl FnMut(SpanQuery<'t>) -> Option<(Member, Match)>,
) -> (Member, Match) {
    while searched.end < best.1.end && best.1.distance > 0 {
        let later = SpanQuery { end, ..SpanQuery::starting_in(text, searched.end..best.1.end) };
        searched.end = best.1.end;
        best = best_of(SpanQuery { most: best.1.distance - 1, ..later }).unwrap_or(best);
    }
    while best.1.start >= first_end {
        let earlier = SpanQuery::starting_in(text, searched.start..best.1.start);
        let Some(left) = best_of(SpanQuery { end: best.1.start, ..earlier }) else { break };
        best = left;
    }
    best
}
