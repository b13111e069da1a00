//! What a search finds.

use core::cmp::Reverse;
use core::ops::Range;

/// A non-empty span of text that matches, with its distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) distance: u32,
}

impl Match {
    /// The offset of its first byte.
    #[must_use]
    #[inline]
    pub const fn start(&self) -> usize {
        self.start
    }

    /// The offset just after its last byte.
    #[must_use]
    #[inline]
    pub const fn end(&self) -> usize {
        self.end
    }

    /// `start()..end()`, which slices the text. Under `bytes` it may cut a character of a `&str`.
    #[must_use]
    #[inline]
    pub const fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The least total cost at which the span matches.
    #[must_use]
    #[inline]
    pub const fn distance(&self) -> u32 {
        self.distance
    }

    /// Sorts the best first: by distance, then the leftmost, then the longest.
    pub(crate) fn rank(&self) -> (u32, usize, Reverse<usize>) {
        (self.distance, self.start, Reverse(self.end))
    }
}

/// A member of a set, and a span that it matches.
pub(crate) type Hit = (usize, Match);

/// Asks for the best of some matches.
#[derive(Clone, Debug)]
pub struct SpanQuery<'t> {
    /// All of it, as assertions see what lies around a match.
    pub text: &'t [u8],
    /// It begins at a boundary.
    pub starts: Range<usize>,
    /// The boundary by which a match must end.
    pub end: usize,
    /// The greatest distance.
    pub most: u32,
}

impl<'t> SpanQuery<'t> {
    pub(crate) fn starting_in(text: &'t [u8], starts: Range<usize>) -> Self {
        Self { text, starts, end: text.len(), most: u32::MAX }
    }
}

/// The best match so far. Matches with the same start must be offered from short to long.
///
/// Engines return this, and callers take it apart: to copy a `Match` that was just stored takes
/// wide loads, which stall the processor.
#[derive(Clone, Copy, Default)]
pub struct Best {
    /// The distance and start of the match. No offer that comes after this pair is of interest.
    pub worst: (u32, usize),
    /// 0 until there is a match, as none is empty.
    end: usize,
}

impl Best {
    #[inline(always)]
    pub fn within(most: u32) -> Self {
        Self { worst: (most, usize::MAX), end: 0 }
    }

    /// Whether a match that starts at `start` could still be the best.
    #[inline(always)]
    pub fn is_open_to(&self, start: usize) -> bool {
        (0, start) <= self.worst
    }

    #[inline(always)]
    pub fn offer(&mut self, start: usize, end: usize, distance: u32) {
        if (distance, start) <= self.worst {
            *self = Self { worst: (distance, start), end };
        }
    }

    #[inline(always)]
    pub fn found(&self) -> Option<Match> {
        let Self { worst: (distance, start), end } = *self;
        (end > 0).then_some(Match { start, end, distance })
    }
}
