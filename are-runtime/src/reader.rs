//! Scanning an `io::Read`.

use core::fmt;
use std::io::{ErrorKind, Read, Result};

use crate::matcher::Matcher;
use crate::search::{Piece, Scanner};

/// Large enough for the search filters to pay, and small enough for any thread's stack.
const BUFFER_BYTES: usize = 32 * 1024;

/// The ends of the matches in a reader, from [`Matcher::scan_reader`].
///
/// Each item is an offset from where reading began, and a distance. A failed read is yielded as
/// an error and loses nothing: the next call reads again.
#[must_use = "iterators are lazy"]
pub struct ReaderEnds<'m, M: Matcher + ?Sized, R> {
    scanner: Scanner<'m, M>,
    reader: R,
    buffer: [u8; BUFFER_BYTES],
    filled: usize,
    piece: Piece,
    finished: bool,
}

impl<'m, M: Matcher + ?Sized, R: Read> ReaderEnds<'m, M, R> {
    pub(crate) fn new(mut scanner: Scanner<'m, M>, reader: R) -> Self {
        let piece = scanner.open(&[]);
        Self { scanner, reader, buffer: [0; BUFFER_BYTES], filled: 0, piece, finished: false }
    }
}

impl<M: Matcher + ?Sized, R: Read> Iterator for ReaderEnds<'_, M, R> {
    type Item = Result<(u64, u32)>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.finished {
            if let Some(end) = self.scanner.advance(&mut self.piece, &self.buffer[..self.filled]) {
                return Some(Ok(end));
            }
            match self.reader.read(&mut self.buffer) {
                Ok(0) => {
                    self.finished = true;
                    return self.scanner.flush().map(Ok);
                }
                Ok(filled) => {
                    self.filled = filled;
                    self.piece = self.scanner.open(&self.buffer[..filled]);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Some(Err(error)),
            }
        }
        None
    }
}

impl<M: Matcher + ?Sized, R> fmt::Debug for ReaderEnds<'_, M, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ReaderEnds").finish_non_exhaustive()
    }
}
