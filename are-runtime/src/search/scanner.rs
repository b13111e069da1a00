//! Where matches end, in text that arrives in pieces.

use core::fmt;
use core::ops::Range;

use super::Cursor;
use crate::machine::{Machine, searching};
use crate::matcher::Matcher;
use crate::utf8::Fragment;

/// Searches text that arrives in pieces, from [`Matcher::scanner`].
///
/// Offsets count from the start of the stream. A piece may end in the middle of a character.
///
/// ```
/// use are::{Matcher, are};
///
/// let mut scanner = are!(H<1>("GATTACA")).scanner();
/// assert_eq!(scanner.feed("CCGATT").next(), None);
/// assert_eq!(scanner.feed("TCAGG").collect::<Vec<_>>(), [(9, 1)]);
/// assert_eq!(scanner.finish(), None);
/// ```
#[must_use]
pub struct Scanner<'m, M: Matcher + ?Sized> {
    machine: &'m M::Machine,
    state: <M::Machine as Machine>::SearchState,
    unfinished: Fragment,
    /// The bytes fed so far.
    length: u64,
}

/// What is left to search of one piece.
pub(crate) struct Piece {
    /// A match that ends with the character that the piece finished.
    first: Option<(u64, u32)>,
    /// The piece's whole symbols, and the offset in the stream at which they start.
    symbols: Range<usize>,
    offset: u64,
    cursor: Cursor,
}

impl<'m, M: Matcher + ?Sized> Scanner<'m, M> {
    pub(crate) fn new(machine: &'m M::Machine) -> Self {
        let mut state = machine.search_state();
        searching(machine).begin_search(state.as_mut());
        Self { machine, state, unfinished: Fragment::default(), length: 0 }
    }

    /// Reads the next piece, and gives the offset and distance of each match that ends in it.
    ///
    /// The whole piece is read even if the iterator is dropped early.
    pub fn feed<T: AsRef<[u8]>>(&mut self, piece: T) -> ScannerEnds<'_, 'm, M, T> {
        ScannerEnds { rest: self.open(piece.as_ref()), scanner: self, piece }
    }

    /// Ends the stream. If it stopped in the middle of a character, those bytes read as U+FFFD,
    /// and one last match may end with them.
    #[must_use]
    pub fn finish(mut self) -> Option<(u64, u32)> {
        self.flush()
    }

    pub(crate) fn flush(&mut self) -> Option<(u64, u32)> {
        let unfinished = core::mem::take(&mut self.unfinished);
        self.read_one(unfinished, self.length)
    }

    fn read_one(&mut self, symbol: Fragment, end: u64) -> Option<(u64, u32)> {
        let found = Cursor::new(true).next(self.machine, self.state.as_mut(), symbol.bytes());
        found.map(|(_, distance)| (end, distance))
    }

    pub(crate) fn open(&mut self, piece: &[u8]) -> Piece {
        let (first, symbols) = self.unfinished.join(piece, !self.machine.symbols().is_bytes());
        let end = piece.len().saturating_sub(self.unfinished.bytes().len());
        let start = end - symbols.len();
        let offset = self.length + start as u64;
        self.length += piece.len() as u64;
        let first = if first.bytes().is_empty() { None } else { self.read_one(first, offset) };
        Piece { first, symbols: start..end, offset, cursor: Cursor::new(true) }
    }

    pub(crate) fn advance(&mut self, rest: &mut Piece, piece: &[u8]) -> Option<(u64, u32)> {
        rest.first.take().or_else(|| {
            let symbols = piece.get(rest.symbols.clone())?;
            let (end, distance) = rest.cursor.next(self.machine, self.state.as_mut(), symbols)?;
            Some((rest.offset + end as u64, distance))
        })
    }
}

impl<M: Matcher + ?Sized> Clone for Scanner<'_, M> {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), ..*self }
    }
}

impl<M: Matcher + ?Sized> fmt::Debug for Scanner<'_, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Scanner").field("length", &self.length).finish_non_exhaustive()
    }
}

/// The ends of the matches in one piece with their distances, from [`Scanner::feed`].
pub struct ScannerEnds<'s, 'm, M: Matcher + ?Sized, T: AsRef<[u8]>> {
    scanner: &'s mut Scanner<'m, M>,
    piece: T,
    rest: Piece,
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> Iterator for ScannerEnds<'_, '_, M, T> {
    type Item = (u64, u32);

    fn next(&mut self) -> Option<(u64, u32)> {
        self.scanner.advance(&mut self.rest, self.piece.as_ref())
    }
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> Drop for ScannerEnds<'_, '_, M, T> {
    fn drop(&mut self) {
        // The next piece goes on from the state at the end of this one.
        self.for_each(drop);
    }
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> fmt::Debug for ScannerEnds<'_, '_, M, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ScannerEnds").finish_non_exhaustive()
    }
}
