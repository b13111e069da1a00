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
    characters: Vec<Piece>,
    /// Where an empty group lies that comes before every symbol.
    origin: usize,
}

/// Some whole characters of the input with their marks, and their part of the folded text.
#[derive(Clone)]
struct Piece {
    written: Range<usize>,
    folded: Range<usize>,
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
                text.characters.push(Piece { written, folded: start..start });
            }
            text.characters
                .iter_mut()
                .rev()
                .take(1)
                .for_each(|last| last.folded.end = text.bytes.len());
            position = symbol.end;
        }
        text.sides.push(span.sides(symbols, position));
        text.origin = span.cover(0..0).end;
        text
    }

    /// The whole characters that hold a part of the folded text. An empty part that lies between
    /// two characters stays empty, and comes after the marks of the first.
    #[inline]
    fn cover(&self, folded: Range<usize>, span: &Range<usize>) -> Piece {
        let first = self.characters.partition_point(|piece| piece.folded.end <= folded.start);
        let end = self.characters.partition_point(|piece| piece.folded.start < folded.end);
        match self.characters.get(first..end).unwrap_or_default() {
            pieces @ [first, ..] => {
                let last = &pieces[pieces.len() - 1];
                Piece {
                    written: first.written.start..last.written.end,
                    folded: first.folded.start..last.folded.end,
                }
            }
            [] => {
                let before = self.characters[..first].last().map(|piece| piece.written.end);
                let at = before.or(self.characters.first().map(|piece| piece.written.start));
                Piece { written: at.unwrap_or(span.end)..at.unwrap_or(span.end), folded }
            }
        }
    }

    /// The script of `text[span]`, given that of the folded text. Edits of one character become one.
    #[inline]
    pub fn unfolded(&self, script: &Script, text: &[u8], span: Range<usize>) -> Script {
        // Each edit, with its piece and with its part of the folded word.
        let mut edits = Vec::<(Edit, Piece, Range<usize>)>::new();
        let mut growth = 0;
        for edit in &script.edits {
            let piece = self.cover(edit.range(), &span);
            let start = piece.folded.start.wrapping_add(growth);
            growth = growth.wrapping_add(edit.wanted_bytes().len()).wrapping_sub(edit.range.len());
            let end = piece.folded.end.wrapping_add(growth);
            match edits.last_mut() {
                Some((earlier, joined, part)) if piece.folded.start < joined.folded.end => {
                    (earlier.kind, earlier.cost) =
                        (EditKind::Rewrite, earlier.cost.saturating_add(edit.cost));
                    joined.written.end = piece.written.end;
                    joined.folded.end = piece.folded.end;
                    part.end = end;
                }
                _ => edits.push((edit.clone(), piece, start..end)),
            }
        }
        let mut word = Vec::new();
        let mut at = span.start;
        // For each edit and each character that none touches, its part of both words.
        let mut parts = Vec::new();
        let mut characters = self.characters.iter().peekable();
        let mut next = 0;
        for edit in edits.iter_mut().map(Some).chain([None]) {
            let until = edit.as_ref().map_or(span.end, |(_, piece, _)| piece.written.start);
            while let Some(kept) = characters.next_if(|kept| kept.written.end <= until) {
                if kept.written.start >= at {
                    let start = word.len() + kept.written.start - at;
                    parts.push((next..next + kept.folded.len(), start..start + kept.written.len()));
                    next += kept.folded.len();
                }
            }
            word.extend_from_slice(&text[at..until]);
            let Some((edit, piece, part)) = edit else { break };
            let wanted = &script.word[part.clone()];
            parts.push((part.clone(), word.len()..word.len() + wanted.len()));
            word.extend_from_slice(wanted);
            edit.range = piece.written.clone();
            edit.wanted = Corrected::new(wanted.into());
            at = piece.written.end;
            next = part.end;
        }
        let unfolded_pass =
            |&GroupPass { name, in_text: ref folded, in_word: ref part }: &GroupPass| {
                let first = parts.partition_point(|own| own.0.end <= part.start);
                let end = parts.partition_point(|own| own.0.start < part.end);
                let in_word =
                    if part.is_empty() { 0..0 } else { parts[first].1.start..parts[end - 1].1.end };
                let written = match folded.end {
                    0 => self.origin..self.origin,
                    _ => self.cover(folded.clone(), &span).written,
                };
                let in_text = if folded.is_empty() { written.end..written.end } else { written };
                GroupPass { name, in_text, in_word }
            };
        Script {
            passes: script.passes.iter().map(unfolded_pass).collect(),
            edits: edits.into_iter().map(|(edit, ..)| edit).collect(),
            word,
        }
    }
}
