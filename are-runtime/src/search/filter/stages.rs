//! The filters that can run for a pattern, and one pass of those that work on a chunk of text.

use core::ops::Range;

use super::lanes::Chunk;
use super::marks::{CELL, MARKS, Marks};
use super::slices::{self, SLICES};
use super::table::{Filter, Savings};
use super::window::Window;
use super::{across, by_symbols};
use crate::engine::dfa::Dfa;
use crate::engine::supplies::Supplies;
use crate::engine::walker::{Method, Walker};
use crate::search::reach::{self, Reach};
use crate::table::symbols::SymbolMap;
use crate::vector::processor::Processor;

/// From the fastest to the least likely to be fooled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    Pieces,
    Windows,
    Weights,
    Slices,
    Unfiltered,
}

/// What the sieve works with.
pub(crate) struct Filters<'a> {
    pub filter: &'a Filter<'a>,
    /// The engine that finds ends.
    pub walker: &'a Walker<'a>,
    pub symbols: &'a SymbolMap<'a>,
    pub reach: &'a Reach,
    pub supplies: &'a dyn Supplies,
}

impl Filters<'_> {
    /// The DFA for slices, which find the ends of whole matches, not of parts.
    fn dfa(&self) -> Option<&Dfa<'_>> {
        match self.walker {
            Walker::Dfa(dfa) if self.filter.part_reach.is_none() => Some(dfa),
            _ => None,
        }
    }

    /// Roughly how many times the engine that they spare doubles the time of a DFA's step.
    pub(super) fn slowness(&self) -> u32 {
        let spared = if self.filter.has_gaps { Method::Interpreter } else { self.walker.method() };
        spared.slowness(self.reach.symbols)
    }

    /// What is known of the place of a match around one of a stage's marks.
    #[inline(always)]
    pub(super) fn savings(&self, stage: Stage, is_rough: bool) -> Savings {
        let Filter { piece_savings, window_savings, window_lead, .. } = *self.filter;
        match (stage, is_rough) {
            (Stage::Pieces, _) => piece_savings,
            (Stage::Windows, true) => window_savings,
            (Stage::Windows, false) => {
                Savings { after: window_savings.after + window_lead, ..window_savings }
            }
            (Stage::Slices, false) => Savings { before: 0, after: self.reach.symbols },
            _ => Savings::default(),
        }
    }

    fn windows(&self) -> impl Iterator<Item = Window<'_>> {
        self.filter.windows.tier(reach::slack(self.supplies))
    }

    /// The first stage after `last` that can run.
    #[inline]
    pub(super) fn stage_after(&self, last: Option<Stage>) -> Stage {
        let (filter, has_vectors) = (self.filter, || Processor::detect().is_some());
        match last {
            None if filter.pieces.is_some() => Stage::Pieces,
            _ if last < Some(Stage::Windows)
                && has_vectors()
                && self.windows().next().is_some() =>
            {
                Stage::Windows
            }
            _ if last < Some(Stage::Weights) && filter.weights.is_some() && has_vectors() => {
                Stage::Weights
            }
            _ if last < Some(Stage::Slices) && self.dfa().is_some() => Stage::Slices,
            _ => Stage::Unfiltered,
        }
    }

    /// Roughly how many times a stage doubles the engine's speed.
    pub(super) fn doublings(&self, stage: Stage) -> u32 {
        self.slowness()
            + match stage {
                Stage::Windows => {
                    let halves: usize = self
                        .windows()
                        .map(|window| (window.length as usize).div_ceil(Window::NARROW))
                        .sum();
                    4 - halves.next_power_of_two().ilog2().min(4)
                }
                Stage::Pieces | Stage::Weights | Stage::Slices => 2,
                Stage::Unfiltered => return 0,
            }
    }

    /// Takes `stage` over some of the text from `from` on, and gives how far it got. Unless the
    /// second result is `true`, it has left all that to the engine.
    #[inline(never)]
    pub(super) fn mark(
        &self,
        stage: Stage,
        text: &[u8],
        from: usize,
        marks: &mut Marks,
    ) -> (usize, bool) {
        let processor = Processor::detect().filter(|_| stage != Stage::Slices);
        let warm_up = match stage {
            Stage::Windows => self.windows().map(|window| window.warm_up()).max(),
            Stage::Weights => self.filter.weights.map(|weights| weights.warm_up()),
            _ => None,
        };
        let (warm_up, slices) = (warm_up.unwrap_or(0), processor.map_or(SLICES, Processor::bytes));
        // Wider marks make longer slices, over which a long warm-up is spread.
        let room = (text.len() - from) / CELL / slices;
        let per_mark = warm_up.div_ceil(2).min(room).max(1);
        // One mark short of a power of two, so that the slices do not crowd into a few cache sets.
        let cells = (room / per_mark).min((MARKS - 1) / slices) * per_mark;
        let (end, is_marked) = match from.checked_sub(warm_up * CELL) {
            Some(start) if cells > 0 => {
                *marks = Marks::empty(from, per_mark * CELL);
                let chunk = Chunk {
                    text: &text[start..],
                    warm_up,
                    cells,
                    is_bytes: self.symbols.is_bytes(),
                    marks,
                };
                self.mark_in_slices(stage, processor, text, chunk);
                (from + slices * cells * CELL, true)
            }
            _ => {
                let end = if cells > 0 { text.len().min(warm_up * CELL) } else { text.len() };
                *marks = Marks::for_bytes(from, end - from);
                let processor = processor.filter(|_| stage == Stage::Windows);
                (
                    end,
                    processor
                        .is_some_and(|processor| self.mark_across(processor, &text[..end], marks)),
                )
            }
        };
        if is_marked && !self.symbols.is_bytes() {
            marks.mark_non_ascii_before(&text[from.saturating_sub(warm_up * CELL)..from]);
        }
        let may_read_symbols = stage == Stage::Windows && self.slowness() >= Method::SLOW;
        if may_read_symbols && (!is_marked || self.is_too_rough(marks, end - from)) {
            self.mark_by_symbols(text, from..end, marks);
            return (end, true);
        }
        (end, is_marked)
    }

    fn mark_in_slices(
        &self,
        stage: Stage,
        processor: Option<Processor>,
        text: &[u8],
        chunk: Chunk<'_>,
    ) {
        match (processor, self.filter.weights, self.dfa()) {
            (Some(processor), Some(weights), _) if stage == Stage::Weights => {
                weights.mark(processor, self.supplies, chunk)
            }
            (Some(processor), ..) => self
                .windows()
                .for_each(|window| window.mark(processor, Chunk { marks: chunk.marks, ..chunk })),
            (None, _, dfa) => dfa.into_iter().for_each(|dfa| {
                slices::mark(dfa, self.symbols, self.reach, text, chunk.cells, chunk.marks)
            }),
        }
    }

    /// Gives whether the windows are worth looking for in this way.
    fn mark_across(&self, processor: Processor, text: &[u8], marks: &mut Marks) -> bool {
        let is_telling = self.windows().all(|window| across::is_telling(&window));
        if is_telling {
            self.windows().for_each(|window| across::mark(processor, &window, text, marks));
            if !self.symbols.is_bytes() {
                marks.mark_non_ascii(&text[marks.start..]);
            }
        }
        is_telling
    }

    /// Whether to walk around the marks takes longer than to filter `bytes` again by symbols.
    fn is_too_rough(&self, marks: &Marks, bytes: usize) -> bool {
        let around = marks.bytes + 2 * self.reach.symbols as usize;
        marks.is_rough && marks.count().saturating_mul(around) > (2 * bytes) >> self.slowness()
    }

    fn mark_by_symbols(&self, text: &[u8], stretch: Range<usize>, marks: &mut Marks) {
        *marks = Marks::empty(stretch.start, stretch.len().div_ceil(MARKS).max(1));
        for window in self.windows() {
            by_symbols::mark(&window, self.symbols, text, stretch.clone(), marks);
        }
    }
}
