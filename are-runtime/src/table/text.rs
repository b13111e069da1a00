//! Input that can be read at any offset.

use core::ops::Range;

use super::position::{Neighbour, Neighbours};
use super::symbols::{Symbol, SymbolMap};

/// What the tracer reads: bytes, folded text, or a slice of tokens.
pub trait Text {
    fn symbol_at(&self, symbols: &SymbolMap<'_>, at: usize) -> Option<Symbol>;
    /// The kinds of symbol before and after the offset `at`.
    fn sides(&self, symbols: &SymbolMap<'_>, at: usize) -> (Neighbour, Neighbours);
    /// The number of symbols in `span`, if it lies in the text.
    fn count(&self, symbols: &SymbolMap<'_>, span: Range<usize>) -> Option<usize>;
}

impl Text for [u8] {
    #[inline(always)]
    fn symbol_at(&self, symbols: &SymbolMap<'_>, at: usize) -> Option<Symbol> {
        symbols.symbol_at(self, at)
    }

    #[inline(always)]
    fn sides(&self, symbols: &SymbolMap<'_>, at: usize) -> (Neighbour, Neighbours) {
        (symbols.before(self, at), symbols.after(self, at, Neighbours::EDGE))
    }

    #[inline(always)]
    fn count(&self, symbols: &SymbolMap<'_>, span: Range<usize>) -> Option<usize> {
        Some(symbols.count(self.get(span)?))
    }
}
