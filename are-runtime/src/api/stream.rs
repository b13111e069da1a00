//! Membership for input that arrives in pieces.

use core::fmt;

use super::matcher::Matcher;
use crate::program::machine::{self, Machine, State};
use crate::table::utf8::Fragment;

/// Matches input that arrives in pieces, from [`Matcher::stream`].
///
/// A piece may end in the middle of a character. Clone a stream to try several continuations.
///
/// ```
/// use are::{Matcher, are};
///
/// let mut stream = are!(L<1>("status")).stream();
/// stream.feed("sta");
/// stream.feed("tu");
/// assert_eq!(stream.distance(), Some(1));
/// stream.feed("xx");
/// assert!(stream.is_dead());
/// ```
#[must_use]
pub struct Stream<'m, M: Matcher + ?Sized> {
    matcher: &'m M,
    // It may be large, and a debug build would copy it for each wrapper.
    state: <M::Machine as Machine>::WholeState,
    unfinished: Fragment,
}

impl<'m, M: Matcher + ?Sized> Stream<'m, M> {
    pub(super) fn new(matcher: &'m M) -> Self {
        let mut stream = Self {
            matcher,
            state: State::zeroed(matcher.__machine().whole().scratch.len),
            unfinished: Fragment::default(),
        };
        stream.reset();
        stream
    }

    /// Reads the next piece.
    pub fn feed(&mut self, piece: impl AsRef<[u8]>) {
        let machine = self.matcher.__machine();
        self.unfinished.feed(piece.as_ref(), machine.whole().symbols.is_bytes(), |symbols| {
            machine::feed(machine, self.state.as_mut(), symbols);
        });
    }

    /// The distance of all that has been fed, as if the input ended here.
    #[must_use]
    pub fn distance(&self) -> Option<u32> {
        machine::distance_after(
            self.matcher.__machine(),
            self.state.as_ref(),
            self.unfinished.bytes(),
        )
    }

    /// The least distance of what has been fed, followed by anything. It never falls. As for
    /// [`is_dead`](Self::is_dead), an assertion that is still ahead may count only once it is reached.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let mut stream = are!(L<1>("status")).stream();
    /// stream.feed("stt");
    /// assert_eq!((stream.distance(), stream.least_distance()), (None, Some(1)));
    /// ```
    #[must_use]
    pub fn least_distance(&self) -> Option<u32> {
        machine::least_distance(self.matcher.__machine(), self.state.as_ref())
    }

    /// Whether no continuation can match. An unfinished character counts once it is finished, and
    /// an assertion that can never hold may count only once it is reached.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let mut stream = are!(L<1>("status")).stream();
    /// stream.feed("x");
    /// assert!(!stream.is_dead());
    /// stream.feed("y");
    /// assert!(stream.is_dead());
    /// ```
    #[must_use]
    pub fn is_dead(&self) -> bool {
        machine::is_dead(self.matcher.__machine(), self.state.as_ref())
    }

    /// Forgets all that has been fed.
    pub fn reset(&mut self) {
        self.unfinished = Fragment::default();
        machine::begin(self.matcher.__machine(), self.state.as_mut());
    }
}

impl<M: Matcher + ?Sized> Clone for Stream<'_, M> {
    fn clone(&self) -> Self {
        Self { matcher: self.matcher, state: self.state.clone(), unfinished: self.unfinished }
    }
}

impl<M: Matcher + ?Sized> fmt::Debug for Stream<'_, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Stream").field("distance", &self.distance()).finish_non_exhaustive()
    }
}
