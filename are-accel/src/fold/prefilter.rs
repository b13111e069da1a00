//! The candidates in text that is folded.
//!
//! The text is taken a block at a time, and each block accounts for the matches that end in it. A plain
//! block goes to the pattern's own prefilter. Any other is folded, from as far back as a match can reach.

use core::ops::Range;

use are_runtime::parts::{CandidateQuery, Prefilter, PrefilterCursor};

use super::block::{BLOCK, FoldedBlock, Offsets};
use super::views::QuickFoldedSearch;
use crate::prefilter::marks::{MARKS, Marks};
use crate::prefilter::state::{CascadeState, SHORT_TEXT};

/// The most bytes in a plain block, which must still be in the cache when it is filtered.
const PLAIN_BLOCK: usize = 24 * 1024;
/// A plain stretch that is shorter than this is folded with what follows, as each change of method
/// takes as long as copying that. The benchmark `thresholds` measures both sides.
const SHORTEST_PLAIN: usize = 2048;
/// The most bytes that are folded again before a block.
const LONGEST_OVERLAP: usize = BLOCK / 4;

/// The block of text that a search is in, and its end.
#[derive(Clone, Copy)]
enum CurrentBlock {
    NoneYet,
    /// It reads as itself.
    Plain {
        end: usize,
    },
    Folded {
        end: usize,
    },
}

// It is kept at the end of the cursor's state. The pattern's own prefilter uses the start.
impl CurrentBlock {
    #[inline(always)]
    fn load(cursor: &PrefilterCursor) -> Self {
        match cursor.state[..] {
            [.., 1, end] => Self::Plain { end: end as usize },
            [.., 2, end] => Self::Folded { end: end as usize },
            _ => Self::NoneYet,
        }
    }

    #[inline(always)]
    fn save(self, cursor: &mut PrefilterCursor) {
        if let Some(saved) = cursor.state.last_chunk_mut() {
            *saved = match self {
                Self::NoneYet => [0, 0],
                Self::Plain { end } => [1, end as u64],
                Self::Folded { end } => [2, end as u64],
            };
        }
    }
}

impl Prefilter for QuickFoldedSearch<'_> {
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
        cursor: &mut PrefilterCursor,
    ) -> Range<usize> {
        let CandidateQuery { max_length, text, at, is_piece, .. } = *query;
        if !max_length.is_limited() {
            return at..text.len();
        }
        loop {
            let block = CurrentBlock::load(cursor);
            let (candidate, end) = match block {
                CurrentBlock::Plain { end } => {
                    ((at < end).then(|| self.in_plain_block(query, cursor, end)), end)
                }
                CurrentBlock::Folded { end } => (self.in_folded_block(query, cursor), end),
                CurrentBlock::NoneYet => (None, 0),
            };
            if let Some(candidate) = candidate.filter(|candidate| !candidate.is_empty()) {
                return candidate;
            }
            let from = end.max(at);
            if from >= text.len() {
                let start =
                    if is_piece { max_length.back(text, at, text.len()) } else { text.len() };
                return start..text.len();
            }
            // A match that lies across the start of a block may be seen in neither.
            let starts_a_piece = is_piece && matches!(block, CurrentBlock::NoneYet);
            let is_seam_open = self.open_block(query, cursor, from) || starts_a_piece;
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
impl QuickFoldedSearch<'_> {
    #[inline]
    fn in_plain_block(
        &self,
        query: &CandidateQuery<'_>,
        cursor: &mut PrefilterCursor,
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
        prefilter.next_candidate(&inner, cursor)
    }

    #[inline]
    fn in_folded_block(
        &self,
        query: &CandidateQuery<'_>,
        cursor: &mut PrefilterCursor,
    ) -> Option<Range<usize>> {
        let CandidateQuery { ends, max_length, text, at, .. } = *query;
        let marked = CascadeState::change(cursor, |state| {
            core::iter::from_fn(|| state.marks.pop())
                .find(|marked| marked.end + char::MAX.len_utf8() > at)
        })?;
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
        cursor: &mut PrefilterCursor,
        from: usize,
    ) -> bool {
        let CandidateQuery { ends, max_length, text, .. } = *query;
        let fold = &self.interpreter.fold;
        let last_block = CurrentBlock::load(cursor);
        let is_first = matches!(last_block, CurrentBlock::NoneYet);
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
            CascadeState::change(cursor, |state| match last_block {
                CurrentBlock::Plain { .. } => state.resume_at(from),
                CurrentBlock::Folded { .. } => state.restart_at(from),
                CurrentBlock::NoneYet => {}
            });
            CurrentBlock::Plain { end }.save(cursor);
            return !is_first;
        }
        let mut block = FoldedBlock::new(start);
        let mut known = Offsets { in_text: start, in_buffer: 0 };
        block.fill(fold, self.ascii, text);
        let mut marks = Marks::empty(from, (BLOCK + 16).div_ceil(MARKS));
        self.relaxed.ends(ends.params).for_each(block.folded(), &mut |end, _| {
            let last = block.offset_before(fold, text, end, &mut known);
            if let Some(offset) = last.checked_sub(from) {
                marks.mark(offset / marks.bytes);
            }
        });
        CascadeState::change(cursor, |state| state.marks.set(&marks));
        // Characters that read as many symbols can fill the buffer before it has reached `from`.
        CurrentBlock::Folded { end: block.end.max(from) }.save(cursor);
        let is_overlap_too_short = !is_first && floor > 0 && start == floor;
        let falls_short = block.end <= from;
        is_overlap_too_short || falls_short
    }
}
