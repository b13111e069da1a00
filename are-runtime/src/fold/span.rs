//! A span of input as folded symbols, for the tracer.
//!
//! One character may fold to several symbols, so a byte offset cannot name every place between two
//! symbols. A *position* can: it is 8 times the character's offset in the span, plus the number of
//! its symbols that have been read. A position comes before any dropped characters that follow it.

use core::ops::Range;

use super::gap::{Folding, Gap};
use super::table::Character;
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::{Symbol, SymbolMap};
use crate::table::text::Text;

/// The most symbols that a character reads as.
pub const MOST_FOLDED: usize = 8;

pub(crate) struct FoldedSpan<'a> {
    pub folding: Folding<'a>,
    pub text: &'a [u8],
    pub span: Range<usize>,
}

impl FoldedSpan<'_> {
    /// The first kept character of the span from a position on, and its offset.
    fn kept(&self, position: usize) -> Option<(usize, Character<'_>)> {
        let text = self.text.get(..self.span.end)?;
        let mut at = self.offset(position);
        loop {
            match self.folding.fold.character_at(text, at)? {
                Character { folded: [], end, .. } => at = end,
                kept => return Some((at, kept)),
            }
        }
    }

    fn offset(&self, position: usize) -> usize {
        self.span.start + position / MOST_FOLDED
    }

    /// The whole characters, with their marks, that hold the symbols between two positions.
    pub fn cover(&self, positions: Range<usize>) -> Range<usize> {
        let split = self.kept(positions.end).filter(|_| !positions.end.is_multiple_of(MOST_FOLDED));
        let end = split.map_or(self.offset(positions.end), |(_, character)| character.end);
        let end =
            self.folding.fold.after_marks(self.text.get(..self.span.end).unwrap_or_default(), end);
        self.kept(positions.start).filter(|_| !positions.is_empty()).map_or(end, |(at, _)| at)..end
    }
}

impl Text for FoldedSpan<'_> {
    fn symbol_at(&self, symbols: &SymbolMap<'_>, position: usize) -> Option<Symbol> {
        let (at, character) = self.kept(position)?;
        let read = position % MOST_FOLDED;
        let first = symbols.symbol_at(character.folded, 0);
        let symbol =
            (0..read).fold(first, |symbol, _| symbols.symbol_at(character.folded, symbol?.end))?;
        let (at, read) =
            if symbol.end < character.folded.len() { (at, read + 1) } else { (character.end, 0) };
        Some(Symbol { end: (at - self.span.start).checked_mul(MOST_FOLDED)? + read, ..symbol })
    }

    fn sides(&self, symbols: &SymbolMap<'_>, position: usize) -> (Neighbour, Neighbours) {
        let mut at = self.offset(position);
        let mut gap = Gap::after(match position % MOST_FOLDED {
            0 => symbols.before(self.text, at),
            _ => symbols.after(self.text, at, Neighbours::EDGE).first(),
        });
        loop {
            match self.folding.character_at(symbols, self.text, at) {
                Some((dropped @ Character { folded: [], .. }, kind)) if at < self.span.end => {
                    gap = self.folding.gap_after(gap, &dropped, kind);
                    at = dropped.end;
                }
                next => {
                    let kind = next.map_or(Neighbour::EDGE, |(_, kind)| kind);
                    return self.folding.signature(gap, kind).sides();
                }
            }
        }
    }

    /// It counts from the first position to the end of the span.
    fn count(&self, symbols: &SymbolMap<'_>, positions: Range<usize>) -> Option<usize> {
        let first = self.symbol_at(symbols, positions.start);
        Some(core::iter::successors(first, |symbol| self.symbol_at(symbols, symbol.end)).count())
    }
}
