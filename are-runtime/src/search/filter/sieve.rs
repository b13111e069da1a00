//! Turns the filters' marks into stretches for the engine, and drops a filter that keeps firing.
//!
//! Wherever one filter hands over to another, a match may lie across the seam, so the seam is
//! treated as marked. So are the ends of a piece of a stream.

use core::ops::Range;

use super::marks::Marks;
use super::pieces::BLOCK;
use super::stages::{Filters, Stage};
use super::table::{ENABLED, Savings};

/// A shorter text is walked sooner than a filter starts up.
const SHORTEST_TEXT: usize = 16;
/// How long a filter that was dropped rests before it is tried again. A slower engine waits longer,
/// as it walks the seams.
const REST: u32 = 1 << 18;
/// The cost of finding and entering a stretch, in bytes walked.
const ENTRY_COST: usize = 16;
/// How much walking a filter may cause beyond its worth, in bytes, before it is dropped. The
/// seams, which are walked whatever it finds, come on top.
const PATIENCE: usize = 1024;
/// Marks this far behind the engine are skipped, since each could cost a scan to its place.
const LONGEST_OVERLAP: usize = 256;

/// What a stage is charged. It is worth what the next stage would cost over it.
#[derive(Clone, Copy)]
struct Rates {
    entry_cost: usize,
    next_doublings: u32,
    is_last: bool,
}

impl Rates {
    #[inline(never)]
    fn of(filters: &Filters<'_>, stage: Stage) -> Self {
        let next = filters.stage_after(Some(stage));
        Self {
            entry_cost: ENTRY_COST >> filters.slowness(),
            next_doublings: filters.doublings(next),
            is_last: next == Stage::Unfiltered,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Sieve {
    /// Whether matches may run over either end of the text, as in a piece of a stream.
    is_open: bool,
    stage: Stage,
    marks: Marks,
    /// Those of the marks.
    savings: Savings,
    /// The text before this has been filtered.
    filtered: usize,
    /// Where to go back to the first stage.
    retry_at: usize,
    /// Worked out once they are needed.
    rates: Option<Rates>,
    /// The walking that the stage has caused beyond its worth, and where that was last counted.
    debt: usize,
    counted: usize,
    /// The part of the debt that the next stage would incur too, if the stretch holds a match.
    unavoidable: usize,
}

impl Sieve {
    /// Filters from the boundary `from` on.
    #[inline]
    pub fn new(is_open: bool, from: usize) -> Self {
        let (stage, marks) = (Stage::Unfiltered, Marks::NONE);
        Self {
            is_open,
            stage,
            marks,
            savings: Savings::default(),
            filtered: from,
            retry_at: 0,
            rates: None,
            debt: 0,
            counted: from,
            unavoidable: 0,
        }
    }

    /// The next stretch to walk, given that the engine is at the symbol boundary `at`. It starts
    /// at a boundary, and ends after `at`; it is empty only at the end of the text.
    #[inline(always)]
    pub fn next_stretch(&mut self, filters: &Filters<'_>, text: &[u8], at: usize) -> Range<usize> {
        let reach = filters.reach;
        if !ENABLED || !reach.is_limited() || text.len() < SHORTEST_TEXT {
            return at..text.len();
        }
        loop {
            let Some((mut marked, mut savings)) = self.next_marked(filters, text) else {
                let start =
                    if self.is_open { reach.back(text, at, text.len()) } else { text.len() };
                return start..text.len();
            };
            if marked.end + LONGEST_OVERLAP < at {
                // A match that they would have led to lies across this place.
                self.marks.drop_before(at);
                self.filtered = self.filtered.max(at);
                (marked, savings) = (at..at, Savings::default());
            }
            let Savings { before, after } = savings;
            let stretch = reach.back_less(before, text, at, marked.start)
                ..reach.forward_less(after, text, marked.end);
            self.charge(filters, marked.start, stretch.end.saturating_sub(stretch.start.max(at)));
            if stretch.end > at {
                return stretch;
            }
        }
    }

    #[inline(always)]
    fn charge(&mut self, filters: &Filters<'_>, marked: usize, walked: usize) {
        let passed = marked.saturating_sub(core::mem::replace(&mut self.counted, marked));
        let rates = self.rates.get_or_insert_with(|| Rates::of(filters, self.stage));
        let cost = walked + rates.entry_cost;
        self.debt = self.debt.saturating_sub(passed >> rates.next_doublings).saturating_add(cost);
        self.unavoidable = if rates.is_last { 0 } else { cost };
    }

    /// Notes that the last stretch was worth walking.
    #[inline(always)]
    pub fn found_match(&mut self) {
        self.debt = self.debt.saturating_sub(self.unavoidable);
    }

    #[inline(always)]
    fn next_marked(
        &mut self,
        filters: &Filters<'_>,
        text: &[u8],
    ) -> Option<(Range<usize>, Savings)> {
        loop {
            if let Some(marked) = self.marks.pop() {
                return Some((marked, self.savings));
            }
            let (from, is_first) = (self.filtered, self.retry_at == 0);
            if from >= text.len() {
                return None;
            }
            if self.change_stage(filters, text.len() - from) && (!is_first || self.is_open) {
                return Some((from..from, Savings::default()));
            }
            let unfiltered_end = match (self.stage, &filters.filter.pieces) {
                (Stage::Pieces, Some(pieces)) => {
                    let (block, starts) = pieces.find(text, from)?;
                    self.marks.set_bytes(block, starts);
                    self.filtered = text.len().min(block + BLOCK);
                    self.savings = filters.savings(Stage::Pieces, false);
                    continue;
                }
                (Stage::Pieces | Stage::Unfiltered, _) => self.retry_at.min(text.len()),
                _ => match filters.mark(self.stage, text, from, &mut self.marks) {
                    (end, true) => {
                        self.filtered = end;
                        self.savings = filters.savings(self.stage, self.marks.is_rough);
                        continue;
                    }
                    (end, false) => end,
                },
            };
            self.filtered = unfiltered_end;
            return Some((from..unfiltered_end, Savings::default()));
        }
    }

    #[inline(always)]
    fn change_stage(&mut self, filters: &Filters<'_>, left: usize) -> bool {
        if self.filtered >= self.retry_at {
            let passed =
                (filters.filter.has_common_pieces && left < PATIENCE).then_some(Stage::Pieces);
            let first = Some(filters.stage_after(passed)).filter(|&stage| stage <= Stage::Windows);
            (self.stage, self.retry_at) =
                (first.unwrap_or_else(|| filters.stage_after(None)), usize::MAX);
        } else if self.debt > PATIENCE + 6 * filters.reach.symbols as usize
            && self.stage != Stage::Unfiltered
        {
            self.stage = filters.stage_after(Some(self.stage));
            self.retry_at = self.filtered.saturating_add((REST as usize) << filters.slowness());
        } else {
            return false;
        }
        (self.debt, self.rates) = (0, None);
        true
    }
}
