//! Tokens that arrive one at a time.

use core::fmt;

use super::input::{StateOf, character, run};
use super::matcher::TokenMatcher;
use crate::api::matcher::Matcher;
use crate::engine::traits::WholeEngine;
use crate::program::machine::{Machine, State, least_distance};
use crate::table::position::Neighbour;

/// Matches tokens that arrive one at a time, from [`TokenMatcher::stream`]. It needs no heap.
///
/// ```
/// use are::{TokenMatcher, are};
///
/// let mut case = are!(tokens; L<1>(create pay ship)).stream();
/// case.feed("create");
/// assert_eq!((case.distance(), case.least_distance()), (None, Some(0)));
/// case.feed("ship");
/// assert_eq!((case.distance(), case.least_distance()), (Some(1), Some(1)));
/// ```
#[must_use]
pub struct TokenStream<'m, M: TokenMatcher + ?Sized> {
    matcher: &'m M,
    state: StateOf<M>,
}

impl<'m, M: TokenMatcher + ?Sized> TokenStream<'m, M> {
    pub(super) fn new(matcher: &'m M) -> Self {
        let mut stream = Self {
            matcher,
            state: State::zeroed(matcher.__matcher().__machine().whole().scratch.len),
        };
        stream.reset();
        stream
    }

    /// Reads the next token.
    pub fn feed(&mut self, token: impl AsRef<str>) {
        let machine = self.matcher.__matcher().__machine();
        let letter = character(self.matcher, token.as_ref());
        machine.whole().engine.feed(
            &mut run(machine, self.state.as_mut()),
            letter.encode_utf8(&mut [0; 4]).as_bytes(),
        );
    }

    /// The distance of all that has been fed, as if the input ended here.
    #[must_use]
    pub fn distance(&self) -> Option<u32> {
        let machine = self.matcher.__matcher().__machine();
        let whole = machine.whole();
        whole.engine.distance_after(whole.context(machine.params()), self.state.as_ref(), &[])
    }

    /// The least distance of what has been fed, followed by anything. It never falls.
    #[must_use]
    pub fn least_distance(&self) -> Option<u32> {
        least_distance(self.matcher.__matcher().__machine(), self.state.as_ref())
    }

    /// Whether no more tokens can make it match.
    #[must_use]
    pub fn is_dead(&self) -> bool {
        self.least_distance().is_none()
    }

    /// Forgets all that has been fed.
    pub fn reset(&mut self) {
        let machine = self.matcher.__matcher().__machine();
        machine.whole().engine.begin(&mut run(machine, self.state.as_mut()), Neighbour::EDGE);
    }
}

impl<M: TokenMatcher + ?Sized> Clone for TokenStream<'_, M> {
    fn clone(&self) -> Self {
        Self { matcher: self.matcher, state: self.state.clone() }
    }
}

impl<M: TokenMatcher + ?Sized> fmt::Debug for TokenStream<'_, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("TokenStream")
            .field("distance", &self.distance())
            .finish_non_exhaustive()
    }
}
