//! The candidates in text that is folded.
//!
//! The text is taken a block at a time, and each block accounts for the matches that end in it. A plain
//! block goes to the pattern's own prefilter. Any other is folded, from as far back as a match can reach.

use core::ops::Range;

use are_runtime::parts::{CandidateQuery, Prefilter, PrefilterMemory};

use super::block::{BLOCK, FoldedBlock};
use super::views::Shortcuts;
use crate::prefilter::marks::{MARKS, Marks};
use crate::prefilter::state::{SHORT_TEXT, pending_marks, restart_at, resume_at};

/// The most bytes in a plain block, which must still be in the cache when it is filtered.
const PLAIN_BLOCK: usize = 24 * 1024;
/// A plain stretch that is shorter than this is folded with what follows, as each change of method
/// takes as long as copying that. The benchmark `thresholds` measures both sides.
const SHORTEST_PLAIN: usize = 2048;
/// The most bytes that are folded again before a block.
const LONGEST_OVERLAP: usize = BLOCK / 4;

/// The kinds of block, as `PrefilterMemory::outer` has them before the block's end. 0 is none yet.
const PLAIN: usize = 1;
const FOLDED: usize = 2;

impl Prefilter for Shortcuts<'_> {
    #[inline]
    fn rules_out(&self, text: &[u8]) -> bool {
        text.len() < SHORT_TEXT
            && self.plain.prefilter().is_some_and(|prefilter| prefilter.rules_out(text))
            && self.interpreter.fold.plain_length(text) == text.len()
    }

    #[inline]
    fn next_candidate(
        &self,
        query: &CandidateQuery<'_>,
        memory: &mut PrefilterMemory,
    ) -> Range<usize> {
        let CandidateQuery { max_length, text, at, is_piece, .. } = *query;
        if !max_length.is_limited() {
            return at..text.len();
        }
        loop {
            let [kind, end] = memory.outer;
            let candidate = match kind {
                PLAIN => (at < end).then(|| self.in_plain_block(query, memory, end)),
                FOLDED => self.in_folded_block(query, memory),
                _ => None,
            };
            if let Some(candidate) = candidate.filter(|candidate| !candidate.is_empty()) {
                return candidate;
            }
            let from = end.max(at);
            if from >= text.len() {
                return if is_piece { max_length.back(text, at, text.len()) } else { text.len() }
                    ..text.len();
            }
            // A match that lies across the start of a block may be seen in neither.
            let is_seam_open = self.open_block(query, memory, from) || is_piece && kind == 0;
            if is_seam_open {
                let seam = max_length.back(text, at, from)..max_length.forward(text, from);
                if seam.end > at {
                    return seam;
                }
            }
        }
    }
}

// `inline` keeps this code out of the builds that never search folded text.
impl Shortcuts<'_> {
    #[inline]
    fn in_plain_block(
        &self,
        query: &CandidateQuery<'_>,
        memory: &mut PrefilterMemory,
        end: usize,
    ) -> Range<usize> {
        let Some(prefilter) = self.plain.prefilter() else { return query.at..end };
        let inner = CandidateQuery {
            ends: &self.plain.ends(query.ends.params),
            max_length: &self.plain_bound(query.max_length),
            text: &query.text[..end],
            at: query.at,
            is_piece: query.is_piece || end < query.text.len(),
        };
        prefilter.next_candidate(&inner, memory)
    }

    #[inline]
    fn in_folded_block(
        &self,
        query: &CandidateQuery<'_>,
        memory: &mut PrefilterMemory,
    ) -> Option<Range<usize>> {
        let CandidateQuery { ends, max_length, text, at, .. } = *query;
        let marked = core::iter::from_fn(|| pending_marks(memory).pop())
            .find(|marked| marked.end + 4 > at)?;
        let mut end = marked.end.clamp(at + 1, text.len());
        while !ends.tables.symbols.is_boundary(text, end) {
            end += 1;
        }
        Some(
            max_length.back(text, at, marked.start.max(at))
                ..self.interpreter.fold.after_marks(text, end),
        )
    }

    /// Starts the block at `from`, and tells whether matches that start before it are left unmarked.
    #[cold]
    #[inline]
    fn open_block(
        &self,
        query: &CandidateQuery<'_>,
        memory: &mut PrefilterMemory,
        from: usize,
    ) -> bool {
        let CandidateQuery { ends, max_length, text, .. } = *query;
        let fold = &self.interpreter.fold;
        let is_first = memory.outer[0] == 0;
        let mut floor = if is_first { from } else { from.saturating_sub(LONGEST_OVERLAP) };
        while !ends.tables.symbols.is_boundary(text, floor) {
            floor += 1;
        }
        let start = max_length.back(text, floor, from);
        let plain = start + fold.plain_length(&text[start..text.len().min(from + PLAIN_BLOCK)]);
        // A plain block stops short, so that the next seam is in plain text too.
        let end =
            if plain == text.len() { plain } else { max_length.back(text, from.min(plain), plain) };
        if end == text.len() || end >= from + SHORTEST_PLAIN {
            match memory.outer[0] {
                PLAIN => resume_at(memory, from),
                FOLDED => restart_at(memory, from),
                _ => {}
            }
            memory.outer = [PLAIN, end];
            return !is_first;
        }
        let mut block = FoldedBlock::new(start);
        let mut known = (start, 0);
        block.fill(fold, self.ascii, text);
        let mut marks = Marks::empty(from, (BLOCK + 16).div_ceil(MARKS));
        self.relaxed.ends(ends.params).for_each(block.folded(), &mut |end, _| {
            let last = block.offset_before(fold, text, end, &mut known);
            last.checked_sub(from).into_iter().for_each(|offset| marks.mark(offset / marks.bytes));
        });
        pending_marks(memory).set(&marks);
        // Characters that read as many symbols can fill the buffer before it has reached `from`.
        memory.outer = [FOLDED, block.end.max(from)];
        let is_overlap_too_short = !is_first && floor > 0 && start == floor;
        let falls_short = block.end <= from;
        is_overlap_too_short || falls_short
    }
}
