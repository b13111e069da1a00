//! The iterators over one text.

use core::fmt;
use core::iter::FusedIterator;

use super::matcher::Matcher;
use crate::program::machine::{self, Machine, State};
use crate::search::ends::Cursor;
use crate::search::found::Match;

/// The ends of the matches in a text with their distances, from [`Matcher::find_ends`].
#[must_use = "iterators are lazy"]
pub struct FindEnds<'m, M: Matcher + ?Sized, T> {
    matcher: &'m M,
    text: T,
    /// Set up by the first call that needs it, in place, as it is too large to move cheaply.
    search: Option<(Cursor, <M::Machine as Machine>::SearchState)>,
}

impl<'m, M: Matcher + ?Sized, T: AsRef<[u8]>> FindEnds<'m, M, T> {
    #[inline]
    pub(super) fn new(matcher: &'m M, text: T) -> Self {
        Self { matcher, text, search: None }
    }
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> Iterator for FindEnds<'_, M, T> {
    type Item = (usize, u32);

    #[inline]
    fn next(&mut self) -> Option<(usize, u32)> {
        let ends = self.matcher.__machine().ends();
        let text = self.text.as_ref();
        if self.search.is_none() && ends.rules_out(text) {
            return None;
        }
        let start = || (ends.cursor(text, 0), State::zeroed(ends.tables.scratch.len));
        let (cursor, state) = self.search.get_or_insert_with(start);
        ends.next(cursor, state.as_mut(), text)
    }
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> FusedIterator for FindEnds<'_, M, T> {}

impl<M: Matcher + ?Sized, T> fmt::Debug for FindEnds<'_, M, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("FindEnds")
            .field("at", &self.search.as_ref().map_or(0, |search| search.0.at))
            .finish_non_exhaustive()
    }
}

/// The non-overlapping matches in a text, from [`Matcher::find_iter`].
#[must_use = "iterators are lazy"]
pub struct FindIter<'m, M: Matcher + ?Sized, T> {
    matcher: &'m M,
    text: T,
    cursor: Cursor,
}

impl<'m, M: Matcher + ?Sized, T: AsRef<[u8]>> FindIter<'m, M, T> {
    #[inline]
    pub(super) fn new(matcher: &'m M, text: T) -> Self {
        let machine = matcher.__machine();
        Self { matcher, cursor: machine.ends().cursor(text.as_ref(), 0), text }
    }
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> Iterator for FindIter<'_, M, T> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        machine::search(self.matcher.__machine()).find_next(&mut self.cursor, self.text.as_ref())
    }
}

impl<M: Matcher + ?Sized, T: AsRef<[u8]>> FusedIterator for FindIter<'_, M, T> {}

impl<M: Matcher + ?Sized, T> fmt::Debug for FindIter<'_, M, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("FindIter").field("from", &self.cursor.at).finish_non_exhaustive()
    }
}
