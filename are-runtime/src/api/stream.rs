//! Membership for input that arrives in pieces.

use core::fmt;

use super::matcher::Matcher;
use crate::program::machine::{Machine, State};
use crate::program::progress::Progress;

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
    progress: Progress<<M::Machine as Machine>::WholeState>,
}

impl<'m, M: Matcher + ?Sized> Stream<'m, M> {
    pub(super) fn new(matcher: &'m M) -> Self {
        let mut stream = Self {
            matcher,
            progress: Progress::new(State::zeroed(matcher.__machine().whole().room.words)),
        };
        stream.reset();
        stream
    }

    /// Reads the next piece.
    pub fn feed(&mut self, piece: impl AsRef<[u8]>) {
        self.progress.feed_to(self.matcher.__machine(), piece.as_ref());
    }

    /// The distance of all that has been fed, as if the input ended here.
    #[must_use]
    pub fn distance(&self) -> Option<u32> {
        self.progress.distance(self.matcher.__machine())
    }

    /// Whether no continuation can match. An unfinished character counts once it is finished, and
    /// an assertion that can never hold may count only once it is reached.
    #[must_use]
    pub fn is_dead(&self) -> bool {
        self.progress.is_dead(self.matcher.__machine())
    }

    /// Forgets all that has been fed.
    pub fn reset(&mut self) {
        self.progress.reset(self.matcher.__machine());
    }
}

impl<M: Matcher + ?Sized> Clone for Stream<'_, M> {
    fn clone(&self) -> Self {
        Self { matcher: self.matcher, progress: self.progress.clone() }
    }
}

impl<M: Matcher + ?Sized> fmt::Debug for Stream<'_, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Stream").field("distance", &self.distance()).finish_non_exhaustive()
    }
}
