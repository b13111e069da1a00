//! Which spans are taken: best first, computed locally and without a heap.
//!
//! Call a match *settled* if it is the best of those that start before it ends. Nothing that
//! overlaps it can come first, so best-first selection takes it. What lies to its left is
//! then a problem of its own, and so is what lies to its right.

use super::found::{Match, SpanQuery};

/// The first match that selection takes, with its member if the matches are a set's.
///
/// `best` is the answer to `asked`. No match starts before those that were asked for, and none ends
/// before `first_end`. `best_of` answers further queries.
#[inline]
pub fn first_selected<'t, Member>(
    asked: SpanQuery<'t>,
    mut best: (Member, Match),
    first_end: usize,
    mut best_of: impl FnMut(SpanQuery<'t>) -> Option<(Member, Match)>,
) -> (Member, Match) {
    let SpanQuery { text, starts: mut searched, end, .. } = asked;
    // Settle the match: a nearer one may start later and still overlap it.
    while searched.end < best.1.end && best.1.distance > 0 {
        let later =
            SpanQuery { text, starts: searched.end..best.1.end, end, most: best.1.distance - 1 };
        searched.end = best.1.end;
        best = best_of(later).unwrap_or(best);
    }
    // That may have left room for a match to its left, which then comes first.
    while best.1.start >= first_end {
        let Match { start, .. } = best.1;
        let earlier = SpanQuery { text, starts: searched.start..start, end: start, most: u32::MAX };
        let Some(left) = best_of(earlier) else { break };
        best = left;
    }
    best
}
