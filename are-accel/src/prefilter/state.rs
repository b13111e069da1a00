//! Turns the stages' marks into candidates for the engine, and drops a stage that keeps firing.
//!
//! A stage pays only while the engine reads little. So this counts the *wasted* work: the bytes
//! that the engine has read because of a stage, less what the next stage would have taken over the
//! same text. When that grows large, the next stage takes over for a while. The crate `memchr` rests
//! its prefilter in the same way.
//!
//! Wherever one stage hands over to another, a match may lie across the seam, so the seam is treated
//! as marked. So are the ends of a piece of a stream.

use core::ops::Range;

use are_runtime::parts::{CandidateQuery, Ends, Prefilter, PrefilterCursor};

use super::marks::{Marks, PendingMarks};
use super::stages::{Cascade, Filters, Stage};
use super::table::Savings;
use super::teddy::BLOCK;

/// The engine reads a shorter text before a stage has started up. The benchmark `thresholds`
/// measures both sides.
const SHORTEST_TEXT: usize = 16;
/// Below so many bytes, pieces are looked for before the search is set up, which takes longer than
/// that look. A text with a piece is then scanned up to it twice. The benchmark `thresholds`
/// measures both sides.
pub(crate) const SHORT_TEXT: usize = 1024;
/// How many bytes a stage that was dropped rests before it is tried again. Each trial may waste
/// [`PATIENCE`], which is then under 1% of the text. With a slower engine it rests longer.
const REST: u32 = 1 << 18;
/// The time to find and enter a candidate, in steps of a DFA. The compiler chooses stages by it too.
pub const ENTRY_COST: usize = 16;
/// How much work a stage may waste, in bytes read, before it is dropped. The seams, which are read
/// whatever it finds, come on top.
const PATIENCE: usize = 1024;
/// Marks this far behind the engine are skipped, since each could cost a scan to its place.
const LONGEST_OVERLAP: usize = 256;

impl Prefilter for Cascade<'_> {
    fn rules_out(&self, text: &[u8]) -> bool {
        let pieces = self.table.pieces.as_ref();
        text.len() < SHORT_TEXT && pieces.is_some_and(|pieces| pieces.find(text, 0).is_none())
    }

    fn ignores_surroundings(&self, ends: &Ends<'_>) -> bool {
        // Of all the stages, only the DFA heeds assertions.
        let heeds_assertions = self.dfa.is_some() && !ends.tables.symbols.neighbours.is_empty();
        self.table.part_length.is_none() && !heeds_assertions
    }

    fn next_candidate(
        &self,
        query: &CandidateQuery<'_>,
        cursor: &mut PrefilterCursor,
    ) -> Range<usize> {
        let filters = &Filters::new(self, query);
        if !filters.max_length.is_limited() || query.text.len() < SHORTEST_TEXT {
            return query.at..query.text.len();
        }
        let matches = core::mem::take(&mut cursor.matches);
        CascadeState::change(cursor, |state| {
            if state.retry_at == 0 {
                state.filtered = query.at;
                state.counted = query.at;
            }
            state.wasted = state.wasted.saturating_sub(state.refund.saturating_mul(matches));
            state.next_candidate(filters, query)
        })
    }
}

/// What a [`Cascade`] remembers from one candidate to the next. A search starts with all of it at 0.
pub(crate) struct CascadeState<'m> {
    stage: Stage,
    pub marks: PendingMarks<'m>,
    /// The text before this has been filtered.
    filtered: usize,
    /// Where to go back to the first stage. It is 0 until the first stage has been chosen.
    retry_at: usize,
    /// The work that this stage has wasted, and the offset up to which that was counted.
    wasted: usize,
    counted: usize,
    /// The cost of reading the last candidate. It is refunded if that held a match, which the next
    /// stage could not have skipped either.
    refund: usize,
    /// [`Filters::speedup_after`] this stage, once that has been needed.
    next_speedup: Option<usize>,
}

impl CascadeState<'_> {
    /// Reads it from the start of a cursor's state, lends it to `act`, and writes it back.
    #[inline(always)]
    pub fn change<R: Default>(
        cursor: &mut PrefilterCursor,
        act: impl FnOnce(&mut CascadeState<'_>) -> R,
    ) -> R {
        let parts = cursor.state.split_first_chunk_mut().and_then(|(own, rest)| {
            let (marks, rest) = rest.split_first_chunk_mut()?;
            Some((own, marks, rest.first_chunk_mut()?))
        });
        // A microcontroller's cursor has no state, and is never given to a prefilter.
        let Some((own, marks, bits)) = parts else { return R::default() };
        let [stage, filtered, retry_at, wasted, counted, refund, speedup] =
            own.map(|number| number as usize);
        let mut state = CascadeState {
            stage: Stage::ALL[stage],
            marks: PendingMarks::load(*marks, bits),
            filtered,
            retry_at,
            wasted,
            counted,
            refund,
            next_speedup: speedup.checked_sub(1),
        };
        let result = act(&mut state);
        let CascadeState { stage, filtered, retry_at, wasted, counted, refund, .. } = state;
        let speedup = state.next_speedup.map_or(0, |speedup| speedup + 1);
        *own = [stage as usize, filtered, retry_at, wasted, counted, refund, speedup]
            .map(|number| number as u64);
        *marks = state.marks.saved();
        result
    }

    /// Goes on at `from`, with the stage that it had.
    #[inline]
    pub fn resume_at(&mut self, from: usize) {
        self.filtered = from;
        self.marks.clear();
        if self.retry_at == 0 {
            self.retry_at = 1;
            self.counted = from;
        }
    }

    /// Goes on at `from`, with the first stage.
    #[inline]
    pub fn restart_at(&mut self, from: usize) {
        self.retry_at = 0;
        self.resume_at(from);
    }

    #[inline(always)]
    fn next_candidate(
        &mut self,
        filters: &Filters<'_>,
        query: &CandidateQuery<'_>,
    ) -> Range<usize> {
        let CandidateQuery { text, at, is_piece, .. } = *query;
        let max_length = filters.max_length;
        loop {
            let Some((mut marked, mut savings)) = self.next_marked(filters, text, is_piece) else {
                let start =
                    if is_piece { max_length.back(text, at, text.len()) } else { text.len() };
                return start..text.len();
            };
            if marked.end + LONGEST_OVERLAP < at {
                // A match that the skipped marks would have led to lies across this place.
                self.marks.drop_before(at);
                self.filtered = at.max(self.filtered);
                marked = at..at;
                savings = Savings::default();
            }
            let start = max_length.back_less(savings.before, text, at, marked.start);
            let end = max_length.forward_less(savings.after, text, marked.end);
            self.charge(filters, marked.start, end.saturating_sub(start.max(at)));
            if end > at {
                return start..end;
            }
        }
    }

    /// Counts a candidate for the mark at `marked`, of which the engine must read `bytes`.
    #[inline(always)]
    fn charge(&mut self, filters: &Filters<'_>, marked: usize, bytes: usize) {
        let passed = marked.saturating_sub(core::mem::replace(&mut self.counted, marked));
        let speedup =
            *self.next_speedup.get_or_insert_with(|| filters.speedup_after(self.stage) as usize);
        let cost = bytes + (ENTRY_COST >> filters.slowness);
        self.wasted = self.wasted.saturating_sub(passed >> speedup).saturating_add(cost);
        // If the engine alone comes next, even true matches cost less without this stage.
        self.refund = if speedup == 0 { 0 } else { cost };
    }

    #[inline(always)]
    fn next_marked(
        &mut self,
        filters: &Filters<'_>,
        text: &[u8],
        is_piece: bool,
    ) -> Option<(Range<usize>, Savings)> {
        loop {
            if let Some(marked) = self.marks.pop() {
                return Some((marked, filters.savings(self.stage, self.marks.is_rough())));
            }
            let from = self.filtered;
            let is_first = self.retry_at == 0;
            if from >= text.len() {
                return None;
            }
            if self.change_stage(filters) && (!is_first || is_piece) {
                return Some((from..from, Savings::default()));
            }
            match (self.stage, &filters.table.pieces) {
                (Stage::Teddy, Some(pieces)) => {
                    let (block, starts) = pieces.find(text, from)?;
                    self.marks.set_bytes(block, starts);
                    self.filtered = text.len().min(block + BLOCK);
                    continue;
                }
                (Stage::Teddy | Stage::Unfiltered, _) => {
                    self.filtered = text.len().min(self.retry_at)
                }
                (stage, _) => {
                    let mut marks = Marks::empty(from, 1);
                    let is_marked;
                    (self.filtered, is_marked) = filters.mark(stage, text, from, &mut marks);
                    if is_marked {
                        self.marks.set(&marks);
                        continue;
                    }
                }
            }
            return Some((from..self.filtered, Savings::default()));
        }
    }

    /// Goes back to the first stage or on to the next, if it is time to.
    #[inline(always)]
    fn change_stage(&mut self, filters: &Filters<'_>) -> bool {
        let patience = match self.stage {
            // A slow engine takes as long over a few false alarms as lanes do over a whole text.
            Stage::Teddy if filters.has_windows() => PATIENCE >> filters.slowness,
            _ => PATIENCE,
        };
        let is_wasteful = self.wasted > patience + 6 * filters.max_length.symbols as usize;
        if self.filtered >= self.retry_at {
            self.stage = filters.stage_after(None);
            self.retry_at = usize::MAX;
        } else if is_wasteful && self.stage != Stage::Unfiltered {
            self.stage = filters.stage_after(Some(self.stage));
            self.retry_at = self.filtered.saturating_add((REST as usize) << filters.slowness);
        } else {
            return false;
        }
        self.wasted = 0;
        self.next_speedup = None;
        true
    }
}
