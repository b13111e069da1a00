//! The filters that can run for a pattern, and one pass of those that work on a chunk of text.

use core::ops::Range;

use are_runtime::parts::{CandidateQuery, Dfa, MaxMatchLength, RuntimeParams, SymbolMap, slack};

use super::lanes::Chunk;
use super::marks::{CELL, MARKS, Marks};
use super::slices::SLICES;
use super::table::{PrefilterTable, Savings};
use super::window::Window;
use super::{by_symbols, slices};
use crate::engine::any::EngineKind;
use crate::vector::processor::Processor;

/// Lanes leave up to a few thousand bytes at the end of a text to the engine.
const SHORTEST_FOR_LANES: usize = 16 * 1024;

/// From the fastest to the least likely to be fooled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Stage {
    Teddy,
    Windows,
    Weights,
    Slices,
    Unfiltered,
}

impl Stage {
    pub(super) const ALL: [Self; 5] =
        [Self::Teddy, Self::Windows, Self::Weights, Self::Slices, Self::Unfiltered];
}

/// The prefilter of one pattern: all its stages.
#[derive(Clone, Copy, Debug)]
pub struct Cascade<'a> {
    pub table: PrefilterTable<'a>,
    /// The DFA for search, for the stage of slices.
    pub dfa: Option<Dfa<'a>>,
    /// The engine that reads the candidates.
    pub engine: EngineKind,
}

/// A [`Cascade`] at work on one text.
pub(super) struct Filters<'a> {
    pub table: &'a PrefilterTable<'a>,
    dfa: Option<&'a Dfa<'a>>,
    symbols: &'a SymbolMap<'a>,
    /// Of a match, or of a part of one if the filters are for parts.
    pub max_length: &'a MaxMatchLength,
    params: &'a dyn RuntimeParams,
    /// That of the engine, as in [`EngineKind::slowness`].
    pub slowness: u32,
    /// Whether lanes are the quicker first stage for this text, if they can run.
    skips_pieces: bool,
}

impl<'a> Filters<'a> {
    #[inline(always)]
    pub(super) fn new(
        Cascade { table, dfa, engine }: &'a Cascade<'a>,
        query: &CandidateQuery<'a>,
    ) -> Self {
        let max_length = table.part_length.as_ref().unwrap_or(query.max_length);
        let symbols = &query.ends.tables.symbols;
        let params = query.ends.params;
        let slowness = engine.slowness(max_length.symbols);
        let skips_pieces =
            table.has_common_pieces && query.text.len() >= query.at + SHORTEST_FOR_LANES;
        Self { table, dfa: dfa.as_ref(), symbols, max_length, params, slowness, skips_pieces }
    }

    /// How much less than its greatest length a match can stretch around one of a stage's marks.
    #[inline(always)]
    pub(super) fn savings(&self, stage: Stage, is_rough: bool) -> Savings {
        let PrefilterTable { piece_savings, window_savings, window_lead, .. } = *self.table;
        match (stage, is_rough) {
            (Stage::Teddy, _) => piece_savings,
            (Stage::Windows, true) => window_savings,
            (Stage::Windows, false) => {
                Savings { after: window_savings.after + window_lead, ..window_savings }
            }
            (Stage::Slices, false) => Savings { before: 0, after: self.max_length.symbols },
            _ => Savings::default(),
        }
    }

    #[inline(always)]
    pub(super) fn has_windows(&self) -> bool {
        !self.table.windows.entries.is_empty()
    }

    fn windows(&self) -> impl Iterator<Item = Window<'_>> {
        self.table.windows.tier(slack(self.params))
    }

    /// The first stage after `last` that can run.
    #[inline]
    pub(super) fn stage_after(&self, last: Option<Stage>) -> Stage {
        let filter = self.table;
        let has_vectors = || Processor::detect().is_some();
        let can_run_windows = || has_vectors() && self.windows().next().is_some();
        match last {
            None if filter.pieces.is_some() && !(self.skips_pieces && can_run_windows()) => {
                Stage::Teddy
            }
            _ if last < Some(Stage::Windows) && can_run_windows() => Stage::Windows,
            _ if last < Some(Stage::Weights) && filter.weights.is_some() && has_vectors() => {
                Stage::Weights
            }
            _ if last < Some(Stage::Slices) && self.dfa.is_some() => Stage::Slices,
            _ => Stage::Unfiltered,
        }
    }

    /// How much faster than the engine the stage after `last` reads text, as a power of two.
    #[inline(never)]
    pub(super) fn speedup_after(&self, last: Stage) -> u32 {
        self.slowness
            + match self.stage_after(Some(last)) {
                Stage::Windows => {
                    let halves: usize = self
                        .windows()
                        .map(|window| (window.length as usize).div_ceil(Window::NARROW))
                        .sum();
                    4 - halves.next_power_of_two().ilog2().min(4)
                }
                Stage::Teddy | Stage::Weights | Stage::Slices => 2,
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
            Stage::Weights => self.table.weights.map(|weights| weights.warm_up()),
            _ => None,
        };
        let warm_up = warm_up.unwrap_or(0);
        let slices = processor.map_or(SLICES, Processor::bytes);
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
            // Lanes cannot read the first bytes, which have no warm-up, nor the last few.
            _ if cells > 0 => (text.len().min(warm_up * CELL), false),
            _ => (text.len(), false),
        };
        if is_marked && !self.symbols.is_bytes() {
            marks.mark_non_ascii_before(&text[from.saturating_sub(warm_up * CELL)..from]);
        }
        let may_read_symbols = stage == Stage::Windows && self.slowness >= EngineKind::SLOW;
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
        match (processor, self.table.weights, self.dfa) {
            (Some(processor), Some(weights), _) if stage == Stage::Weights => {
                weights.mark(processor, self.params, chunk)
            }
            (Some(processor), ..) => self
                .windows()
                .for_each(|window| window.mark(processor, Chunk { marks: chunk.marks, ..chunk })),
            (None, _, Some(dfa)) => {
                slices::mark(dfa, self.symbols, self.max_length, text, chunk.cells, chunk.marks)
            }
            (None, _, None) => {}
        }
    }

    /// Whether to walk around the marks takes longer than to filter `bytes` again by symbols.
    fn is_too_rough(&self, marks: &Marks, bytes: usize) -> bool {
        let around = marks.bytes + 2 * self.max_length.symbols as usize;
        marks.is_rough && marks.count().saturating_mul(around) > (2 * bytes) >> self.slowness
    }

    fn mark_by_symbols(&self, text: &[u8], stretch: Range<usize>, marks: &mut Marks) {
        *marks = Marks::empty(stretch.start, stretch.len().div_ceil(MARKS).max(1));
        for window in self.windows() {
            by_symbols::mark(&window, self.symbols, text, stretch.clone(), marks);
        }
    }
}
