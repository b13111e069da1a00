//! Carries an alignment of folded symbols back to the input as it is written.

use alloc::vec::Vec;
use core::ops::Range;

use super::aligner::{GroupPass, Script};
use super::edit::{Corrected, Edit, EditKind};
use crate::fold::span::FoldedSpan;
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::SymbolMap;
use crate::table::text::Text;

/// The folded symbols of a span, as a text of their own.
#[derive(Default)]
pub(crate) struct FoldedText {
    pub bytes: Vec<u8>,
    /// For each offset of those, and for their end, what the assertions see.
    pub sides: Vec<(Neighbour, Neighbours)>,
    characters: Vec<Characters>,
    /// Where an empty group lies that comes before every symbol.
    origin: usize,
}

/// Some whole characters of the input with their marks, and their part of the folded text.
#[derive(Clone)]
struct Characters {
    written: Range<usize>,
    folded: Range<usize>,
}

/// An edit of whole characters.
struct WideEdit {
    edit: Edit,
    characters: Characters,
    /// What it puts in the folded word.
    in_word: Range<usize>,
}

// `inline` keeps this code out of the builds that never align folded input.
impl FoldedText {
    #[inline]
    pub fn new(span: &FoldedSpan<'_>, symbols: &SymbolMap<'_>) -> Self {
        let mut text = Self::default();
        let mut position = 0;
        let mut covered = 0;
        while let Some(symbol) = span.symbol_at(symbols, position) {
            let start = text.bytes.len();
            symbols.push(symbol.value, &mut text.bytes);
            text.sides.resize(text.bytes.len(), span.sides(symbols, position));
            let written = span.cover(position..symbol.end);
            if core::mem::replace(&mut covered, written.end) != written.end {
                text.characters.push(Characters { written, folded: start..start });
            }
            if let Some(last) = text.characters.last_mut() {
                last.folded.end = text.bytes.len();
            }
            position = symbol.end;
        }
        text.sides.push(span.sides(symbols, position));
        text.origin = span.cover(0..0).end;
        text
    }

    /// The whole characters that hold a part of the folded text. An empty part that lies between
    /// two characters stays empty, and comes after the marks of the first.
    #[inline]
    fn cover(&self, folded: Range<usize>, span: &Range<usize>) -> Characters {
        let first = self.characters.partition_point(|piece| piece.folded.end <= folded.start);
        let end = self.characters.partition_point(|piece| piece.folded.start < folded.end);
        match self.characters.get(first..end).unwrap_or_default() {
            pieces @ [first, ..] => {
                let last = &pieces[pieces.len() - 1];
                Characters {
                    written: first.written.start..last.written.end,
                    folded: first.folded.start..last.folded.end,
                }
            }
            [] => {
                let before = self.characters[..first].last().map(|piece| piece.written.end);
                let at = before.or(self.characters.first().map(|piece| piece.written.start));
                Characters { written: at.unwrap_or(span.end)..at.unwrap_or(span.end), folded }
            }
        }
    }

    /// Widens each edit of the folded text to whole characters. Edits of one character become one.
    #[inline]
    fn widened_edits(&self, script: &Script, span: &Range<usize>) -> Vec<WideEdit> {
        let mut edits = Vec::<WideEdit>::new();
        // How much longer the word is than the text so far. It wraps where the word is shorter.
        let mut growth = 0;
        for edit in &script.edits {
            let characters = self.cover(edit.range(), span);
            let start = characters.folded.start.wrapping_add(growth);
            growth = growth.wrapping_add(edit.wanted_bytes().len()).wrapping_sub(edit.range.len());
            let end = characters.folded.end.wrapping_add(growth);
            match edits.last_mut() {
                Some(earlier) if characters.folded.start < earlier.characters.folded.end => {
                    earlier.edit.kind = EditKind::Rewrite;
                    earlier.edit.cost = earlier.edit.cost.saturating_add(edit.cost);
                    earlier.characters.written.end = characters.written.end;
                    earlier.characters.folded.end = characters.folded.end;
                    earlier.in_word.end = end;
                }
                _ => edits.push(WideEdit { edit: edit.clone(), characters, in_word: start..end }),
            }
        }
        edits
    }

    /// The script of `text[span]`, given that of the folded text.
    #[inline]
    pub fn unfolded(&self, script: &Script, text: &[u8], span: Range<usize>) -> Script {
        let mut edits = self.widened_edits(script, &span);
        let mut word = Vec::new();
        // Where each edit, and each character that none touches, lies in the folded word and in `word`.
        let mut parts = Vec::new();
        let mut characters = self.characters.iter().peekable();
        let mut at = span.start;
        let mut in_folded_word = 0;
        for wide in edits.iter_mut().map(Some).chain([None]) {
            let until = wide.as_ref().map_or(span.end, |wide| wide.characters.written.start);
            while let Some(kept) = characters.next_if(|kept| kept.written.end <= until) {
                if kept.written.start >= at {
                    let start = word.len() + kept.written.start - at;
                    let folded = in_folded_word..in_folded_word + kept.folded.len();
                    in_folded_word = folded.end;
                    parts.push(Characters { folded, written: start..start + kept.written.len() });
                }
            }
            word.extend_from_slice(&text[at..until]);
            let Some(WideEdit { edit, characters, in_word }) = wide else { break };
            let wanted = &script.word[in_word.clone()];
            parts.push(Characters {
                folded: in_word.clone(),
                written: word.len()..word.len() + wanted.len(),
            });
            word.extend_from_slice(wanted);
            edit.range = characters.written.clone();
            edit.wanted = Corrected::new(wanted.into());
            at = characters.written.end;
            in_folded_word = in_word.end;
        }
        Script {
            passes: script
                .passes
                .iter()
                .map(|pass| self.unfolded_pass(pass, &parts, &span))
                .collect(),
            edits: edits.into_iter().map(|wide| wide.edit).collect(),
            word,
        }
    }

    /// `parts` relate the folded word to the word as it is written.
    #[inline]
    fn unfolded_pass(
        &self,
        pass: &GroupPass,
        parts: &[Characters],
        span: &Range<usize>,
    ) -> GroupPass {
        let first = parts.partition_point(|part| part.folded.end <= pass.in_word.start);
        let end = parts.partition_point(|part| part.folded.start < pass.in_word.end);
        let in_word = if pass.in_word.is_empty() {
            0..0
        } else {
            parts[first].written.start..parts[end - 1].written.end
        };
        let written = match pass.in_text.end {
            0 => self.origin..self.origin,
            _ => self.cover(pass.in_text.clone(), span).written,
        };
        let in_text = if pass.in_text.is_empty() { written.end..written.end } else { written };
        GroupPass { name: pass.name, in_text, in_word }
    }
}
