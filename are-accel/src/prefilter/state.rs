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

use are_runtime::parts::{CandidateQuery, Prefilter, PrefilterMemory};

use super::marks::{MARKS, Marks, PendingMarks};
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

    fn next_candidate(
        &self,
        query: &CandidateQuery<'_>,
        memory: &mut PrefilterMemory,
    ) -> Range<usize> {
        let filters = &Filters::new(self, query);
        if !filters.max_length.is_limited() || query.text.len() < SHORTEST_TEXT {
            return query.at..query.text.len();
        }
        let PrefilterMemory { matches, numbers, bits, .. } = memory;
        let mut state = PrefilterState::load(numbers, bits, query.at);
        state.wasted =
            state.wasted.saturating_sub(state.refund.saturating_mul(core::mem::take(matches)));
        let candidate = state.next_candidate(filters, query);
        *numbers = state.numbers();
        candidate
    }
}

/// Lends `act` what is in `memory`, and keeps what it makes of that.
#[inline]
fn edit<R>(memory: &mut PrefilterMemory, act: impl FnOnce(&mut PrefilterState<'_>) -> R) -> R {
    let mut state = PrefilterState::load(&memory.numbers, &mut memory.bits, 0);
    let result = act(&mut state);
    memory.numbers = state.numbers();
    result
}

/// Makes a [`Cascade`] go on at `from`: with the stage that it had, or else with its first.
#[inline]
pub(crate) fn resume_at(memory: &mut PrefilterMemory, from: usize, keeps_stage: bool) {
    edit(memory, |state| {
        (state.filtered, state.marks.blocks) = (from, 0..0);
        if !keeps_stage || state.retry_at == 0 {
            (state.retry_at, state.counted) = (1, from);
        }
    });
}

/// Leaves marks in `memory` that no [`Cascade`] has made, for [`pop_marked`].
#[inline]
pub(crate) fn set_marks(memory: &mut PrefilterMemory, marks: &Marks) {
    edit(memory, |state| state.marks.set(marks));
}

#[inline]
pub(crate) fn pop_marked(memory: &mut PrefilterMemory) -> Option<Range<usize>> {
    edit(memory, |state| state.marks.pop())
}

struct PrefilterState<'m> {
    stage: Stage,
    marks: PendingMarks<'m>,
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
    /// [`Filters::doublings_after`] this stage, once it has been needed.
    next_doublings: Option<usize>,
}

impl<'m> PrefilterState<'m> {
    /// Undoes [`numbers`](Self::numbers). All zeros are a search that starts at `at`.
    #[inline(always)]
    fn load(numbers: &[usize; 12], bits: &'m mut [u64; MARKS / 64], at: usize) -> Self {
        let [stage, filtered, retry_at, wasted, counted, refund, next_doublings, marks @ ..] =
            *numbers;
        let [start, bytes, is_rough, first_block, end_block] = marks;
        let (filtered, counted) = if retry_at == 0 { (at, at) } else { (filtered, counted) };
        let blocks = first_block..end_block;
        Self {
            stage: Stage::ALL[stage],
            marks: PendingMarks {
                start,
                bytes: bytes.max(1),
                is_rough: is_rough != 0,
                blocks,
                bits,
            },
            filtered,
            retry_at,
            wasted,
            counted,
            refund,
            next_doublings: next_doublings.checked_sub(1),
        }
    }

    #[inline(always)]
    fn numbers(&self) -> [usize; 12] {
        [
            self.stage as usize,
            self.filtered,
            self.retry_at,
            self.wasted,
            self.counted,
            self.refund,
            self.next_doublings.map_or(0, |doublings| doublings + 1),
            self.marks.start,
            self.marks.bytes,
            self.marks.is_rough.into(),
            self.marks.blocks.start,
            self.marks.blocks.end,
        ]
    }

    #[inline(always)]
    fn next_candidate(
        &mut self,
        filters: &Filters<'_>,
        query: &CandidateQuery<'_>,
    ) -> Range<usize> {
        let (CandidateQuery { text, at, is_piece, .. }, max_length) = (*query, filters.max_length);
        loop {
            let Some((mut marked, mut savings)) = self.next_marked(filters, text, is_piece) else {
                let start =
                    if is_piece { max_length.back(text, at, text.len()) } else { text.len() };
                return start..text.len();
            };
            if marked.end + LONGEST_OVERLAP < at {
                // A match that the skipped marks would have led to lies across this place.
                self.marks.drop_before(at);
                self.filtered = self.filtered.max(at);
                (marked, savings) = (at..at, Savings::default());
            }
            let candidate = max_length.back_less(savings.before, text, at, marked.start)
                ..max_length.forward_less(savings.after, text, marked.end);
            self.charge(
                filters,
                marked.start,
                candidate.end.saturating_sub(candidate.start.max(at)),
            );
            if candidate.end > at {
                return candidate;
            }
        }
    }

    /// Counts a candidate for the mark at `marked`, of which the engine must read `bytes`.
    #[inline(always)]
    fn charge(&mut self, filters: &Filters<'_>, marked: usize, bytes: usize) {
        let passed = marked.saturating_sub(core::mem::replace(&mut self.counted, marked));
        let stage = self.stage;
        let doublings =
            *self.next_doublings.get_or_insert_with(|| filters.doublings_after(stage) as usize);
        let cost = bytes + (ENTRY_COST >> filters.slowness);
        self.wasted = self.wasted.saturating_sub(passed >> doublings).saturating_add(cost);
        // If the engine alone comes next, even true matches cost less without this stage.
        self.refund = if doublings == 0 { 0 } else { cost };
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
                return Some((marked, filters.savings(self.stage, self.marks.is_rough)));
            }
            let (from, is_first) = (self.filtered, self.retry_at == 0);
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
                    self.filtered = self.retry_at.min(text.len())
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
        if self.filtered >= self.retry_at {
            (self.stage, self.retry_at) = (filters.stage_after(None), usize::MAX);
        } else if self.wasted > PATIENCE + 6 * filters.max_length.symbols as usize
            && self.stage != Stage::Unfiltered
        {
            self.stage = filters.stage_after(Some(self.stage));
            self.retry_at = self.filtered.saturating_add((REST as usize) << filters.slowness);
        } else {
            return false;
        }
        (self.wasted, self.next_doublings) = (0, None);
        true
    }
}
