//! Where matches end.
//!
//! The searcher walks only the windows that the filters leave. Every match lies inside one
//! window, and windows come in order, so a searcher that restarts after a gap misses nothing.

use core::fmt;
use core::iter::FusedIterator;

use crate::filter::Sieve;
use crate::machine::{Machine, searching};
use crate::matcher::Matcher;

/// A place in the search of one text.
#[derive(Clone)]
pub(crate) struct Cursor {
    at: usize,
    /// The end of the current window.
    horizon: usize,
    sieve: Sieve,
}

impl Cursor {
    /// `open` says that matches may run over either end of the text, as in a piece of a stream.
    #[inline]
    pub fn new(open: bool) -> Self {
        Self { at: 0, horizon: 0, sieve: Sieve::new(open) }
    }

    pub fn next(
        &mut self,
        machine: &impl Machine,
        state: &mut [u64],
        text: &[u8],
    ) -> Option<(usize, u32)> {
        let walk = searching(machine);
        loop {
            if let Some(distance) = walk.scan(state, text, &mut self.at, self.horizon) {
                self.sieve.found_match();
                return Some((self.at, distance));
            }
            if self.at >= text.len() {
                return None;
            }
            let window = self.sieve.next_window(machine, text, self.at);
            if window.start > self.at {
                walk.begin_search(state);
                self.at = window.start;
            }
            self.horizon = window.end;
        }
    }
}

/// The ends of the matches in a text with their distances, from [`Matcher::find_ends`].
#[must_use = "iterators are lazy"]
pub struct FindEnds<'m, M: Matcher + ?Sized, T> {
    pub(super) machine: &'m M::Machine,
    pub(super) text: T,
    state: <M::Machine as Machine>::SearchState,
    cursor: Cursor,
}

impl<'m, M: Matcher + ?Sized, T> FindEnds<'m, M, T> {
    #[inline]
    pub(crate) fn new(machine: &'m M::Machine, text: T) -> Self {
        let mut state = machine.search_state();
        searching(machine).begin_search(state.as_mut());
        Self { machine, text, state, cursor: Cursor::new(false) }
    }
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> Iterator for FindEnds<'_, M, T> {
    type Item = (usize, u32);

    #[inline]
    fn next(&mut self) -> Option<(usize, u32)> {
        self.cursor.next(self.machine, self.state.as_mut(), self.text.as_ref())
    }
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> FusedIterator for FindEnds<'_, M, T> {}

impl<M: Matcher + ?Sized, T> fmt::Debug for FindEnds<'_, M, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("FindEnds").field("at", &self.cursor.at).finish_non_exhaustive()
    }
}
