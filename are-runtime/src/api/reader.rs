//! Scanning an `io::Read`.

use core::fmt;
use std::io::{ErrorKind, Read, Result};
use std::vec::Vec;

use super::matcher::Matcher;
use super::scanner::Scanner;

/// Large enough for the search filters to pay. It is on the stack, and only during a read.
const BUFFER_BYTES: usize = 32 * 1024;
const INLINE_ENDS: usize = 16;

/// The ends of the matches in a reader, from [`Matcher::scan_reader`].
///
/// Each item is an offset from where reading began, and a distance. A failed read is yielded as
/// an error and loses nothing: the next call reads again.
///
/// It reads up to 32 KiB at a time, and allocates only if one read holds more than 16 ends.
#[must_use = "iterators are lazy"]
pub struct ReaderEnds<'m, M: Matcher + ?Sized, R> {
    scanner: Scanner<'m, M>,
    reader: R,
    ready: Ready,
    finished: bool,
}

/// The ends of the last read.
#[derive(Default)]
struct Ready {
    first: [(u64, u32); INLINE_ENDS],
    rest: Vec<(u64, u32)>,
    count: usize,
    taken: usize,
}

impl Ready {
    fn fill(&mut self, ends: impl Iterator<Item = (u64, u32)>) {
        self.count = 0;
        self.taken = 0;
        self.rest.clear();
        for end in ends {
            match self.first.get_mut(self.count) {
                Some(room) => *room = end,
                None => self.rest.push(end),
            }
            self.count += 1;
        }
    }

    fn take(&mut self) -> Option<(u64, u32)> {
        let number = Some(self.taken).filter(|&taken| taken < self.count)?;
        self.taken += 1;
        self.first.get(number).or_else(|| self.rest.get(number - INLINE_ENDS)).copied()
    }
}

impl<'m, M: Matcher + ?Sized, R> ReaderEnds<'m, M, R> {
    pub(super) fn new(matcher: &'m M, reader: R) -> Self {
        Self { scanner: Scanner::new(matcher), reader, ready: Ready::default(), finished: false }
    }

    /// The reader.
    pub fn get_ref(&self) -> &R {
        &self.reader
    }

    /// The reader. What is read through this is not searched.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    /// Gives the reader back. It may have been read past the last end that was yielded.
    pub fn into_inner(self) -> R {
        self.reader
    }
}

impl<M: Matcher + ?Sized, R: Read> ReaderEnds<'_, M, R> {
    /// Reads until there is an end, or nothing is left.
    #[inline(never)]
    fn refill(&mut self) -> Result<()> {
        let mut buffer = [0; BUFFER_BYTES];
        while self.ready.taken == self.ready.count && !self.finished {
            match self.reader.read(&mut buffer) {
                Ok(0) => {
                    self.finished = true;
                    self.ready.fill(self.scanner.close().into_iter().flatten());
                }
                Ok(filled) => self.ready.fill(self.scanner.feed(&buffer[..filled])),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

impl<M: Matcher + ?Sized, R: Read> Iterator for ReaderEnds<'_, M, R> {
    type Item = Result<(u64, u32)>;

    fn next(&mut self) -> Option<Self::Item> {
        self.ready.take().map(Ok).or_else(|| self.refill().map(|()| self.ready.take()).transpose())
    }
}

impl<M: Matcher + ?Sized, R> fmt::Debug for ReaderEnds<'_, M, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ReaderEnds").finish_non_exhaustive()
    }
}
