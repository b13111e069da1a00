//! Where matches end, in text that arrives in pieces.

use core::fmt;

use super::matcher::Matcher;

use crate::program::machine::{Machine, State};
use crate::search::feed::{Feed, Feeder, Piece};
use crate::table::position::Neighbour;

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
    matcher: &'m M,
    state: <M::Machine as Machine>::SearchState,
    feed: Feed,
}

impl<'m, M: Matcher + ?Sized> Scanner<'m, M> {
    pub(super) fn new(matcher: &'m M) -> Self {
        let ends = matcher.__machine().ends();
        let mut scanner =
            Self { matcher, state: State::zeroed(ends.tables.scratch.len), feed: Feed::default() };
        ends.engine.begin_search(&mut ends.run(scanner.state.as_mut()), Neighbour::EDGE);
        scanner
    }

    #[inline]
    fn parts(&mut self) -> (Feeder<'_>, &mut Feed) {
        let machine = self.matcher.__machine();
        (Feeder { ends: machine.ends(), state: self.state.as_mut() }, &mut self.feed)
    }

    /// Reads the next piece, and gives the offset and distance of each match that is now known.
    ///
    /// A match that ends in an assertion such as `$` or `\b` is known only once the next symbol has
    /// come, so it may be given with a later piece, or by [`finish_all`](Self::finish_all).
    ///
    /// The whole piece is read even if the iterator is dropped early.
    pub fn feed<T: AsRef<[u8]>>(&mut self, piece: T) -> ScannerEnds<'_, 'm, M, T> {
        ScannerEnds { rest: self.open(piece.as_ref()), scanner: self, piece, is_reading: false }
    }

    /// Ends the stream, and gives the last of the ends that [`finish_all`](Self::finish_all) would.
    /// There are two only if the stream stops inside a character, just after a match that waits.
    #[must_use]
    pub fn finish(mut self) -> Option<(u64, u32)> {
        self.close().into_iter().flatten().last()
    }

    /// Ends the stream, and gives every end that is left. If it stopped in the middle of a
    /// character, those bytes read as U+FFFD.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let mut scanner = are!(word!("cat")).scanner();
    /// assert_eq!(scanner.feed("a cat").next(), None); // it might yet be `cats`
    /// assert_eq!(scanner.finish_all().collect::<Vec<_>>(), [(5, 0)]);
    /// ```
    pub fn finish_all(mut self) -> impl Iterator<Item = (u64, u32)> + use<M> {
        self.close().into_iter().flatten()
    }

    pub(super) fn open(&mut self, piece: &[u8]) -> Piece {
        let (mut feeder, feed) = self.parts();
        feeder.open(feed, piece)
    }

    pub(super) fn advance(&mut self, rest: &mut Piece, piece: &[u8]) -> Option<(u64, u32)> {
        self.parts().0.advance(rest, piece)
    }

    pub(super) fn close(&mut self) -> [Option<(u64, u32)>; 2] {
        let (mut feeder, feed) = self.parts();
        feeder.close(feed)
    }
}

impl<M: Matcher + ?Sized> Clone for Scanner<'_, M> {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), ..*self }
    }
}

impl<M: Matcher + ?Sized> fmt::Debug for Scanner<'_, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Scanner").field("length", &self.feed.length).finish_non_exhaustive()
    }
}

/// The ends of the matches in one piece with their distances, from [`Scanner::feed`].
pub struct ScannerEnds<'s, 'm, M: Matcher + ?Sized, T: AsRef<[u8]>> {
    scanner: &'s mut Scanner<'m, M>,
    piece: T,
    rest: Piece,
    /// Still set if a cost function panicked, which must then not be called again.
    is_reading: bool,
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> Iterator for ScannerEnds<'_, '_, M, T> {
    type Item = (u64, u32);

    fn next(&mut self) -> Option<(u64, u32)> {
        self.is_reading = true;
        let end = self.scanner.advance(&mut self.rest, self.piece.as_ref());
        self.is_reading = false;
        end
    }
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> Drop for ScannerEnds<'_, '_, M, T> {
    fn drop(&mut self) {
        // A second panic during the first would abort the process.
        #[cfg(feature = "std")]
        if std::thread::panicking() && !self.scanner.matcher.__machine().params().is_infallible() {
            return;
        }
        // The next piece goes on from the state at the end of this one.
        while !self.is_reading && self.next().is_some() {}
    }
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> fmt::Debug for ScannerEnds<'_, '_, M, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ScannerEnds").finish_non_exhaustive()
    }
}
