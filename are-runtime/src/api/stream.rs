//! Membership for input that arrives in pieces.

use core::fmt;

use super::matcher::Matcher;
use crate::engine::traits::BaseEngine;
use crate::program::machine::{Machine, State};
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
            machine.whole().feed(machine.params(), self.state.as_mut(), symbols);
        });
    }

    /// The distance of all that has been fed, as if the input ended here.
    #[must_use]
    pub fn distance(&self) -> Option<u32> {
        let machine = self.matcher.__machine();
        machine.whole().distance_after(
            machine.params(),
            self.state.as_ref(),
            self.unfinished.bytes(),
        )
    }

    /// Whether no continuation can match. An unfinished character counts once it is finished, and
    /// an assertion that can never hold may count only once it is reached.
    #[must_use]
    pub fn is_dead(&self) -> bool {
        let machine = self.matcher.__machine();
        machine.whole().engine.is_dead(machine.params(), self.state.as_ref())
    }

    /// Forgets all that has been fed.
    pub fn reset(&mut self) {
        let machine = self.matcher.__machine();
        self.unfinished = Fragment::default();
        machine.whole().begin(machine.params(), self.state.as_mut());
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
