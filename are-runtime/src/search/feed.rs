//! Where matches end, in text that arrives in pieces.

use core::ops::Range;

use super::ends::{Cursor, Ends};
use crate::table::utf8::Fragment;

/// What a scanner remembers besides its engine's state.
#[derive(Clone, Copy, Default)]
pub struct Feed {
    unfinished: Fragment,
    /// The bytes fed so far.
    pub length: u64,
}

/// What is left to search of one piece.
pub struct Piece {
    /// The ends to report before its whole symbols are read. If the piece finishes a character, they
    /// are the end just before that character and the end just after it. The third is an end that
    /// had to see the first whole symbol, as for `\b`.
    first: [Option<(u64, u32)>; 3],
    /// The piece's whole symbols, and the offset in the stream at which they start.
    symbols: Range<usize>,
    offset: u64,
    cursor: Cursor,
}

/// A scanner's tables and state.
pub struct Feeder<'a> {
    pub ends: Ends<'a>,
    pub state: &'a mut [u64],
}

impl Feeder<'_> {
    /// The match that ends at `offset`, if it has an assertion that could not be decided until
    /// `next` came.
    fn settle(&mut self, offset: u64, next: &[u8]) -> Option<(u64, u32)> {
        let ends = Some(self.ends).filter(|ends| ends.tables.anchors.looks_ahead && offset > 0)?;
        Some((offset, ends.engine.distance_before(&mut ends.run(self.state), next)?))
    }

    fn next_in(&mut self, cursor: &mut Cursor, symbols: &[u8], offset: u64) -> Option<(u64, u32)> {
        let (end, distance) = self.ends.next(cursor, self.state, symbols)?;
        (end < symbols.len() || !self.ends.tables.anchors.looks_ahead)
            .then_some((offset + end as u64, distance))
    }

    /// Reads a character that ends at `end`, or none, and gives the ends before it and with it.
    fn read_fragment(&mut self, fragment: Fragment, end: u64) -> [Option<(u64, u32)>; 2] {
        let bytes @ [_, ..] = fragment.bytes() else { return [None; 2] };
        let start = end - bytes.len() as u64;
        [
            self.settle(start, bytes),
            self.next_in(&mut self.ends.cursor_in_piece(bytes), bytes, start),
        ]
    }

    pub fn open(&mut self, feed: &mut Feed, piece: &[u8]) -> Piece {
        let (finished, symbols) = if self.ends.tables.symbols.is_bytes() {
            (Fragment::default(), piece)
        } else {
            feed.unfinished.join(piece)
        };
        let end = piece.len().saturating_sub(feed.unfinished.bytes().len());
        let offset = feed.length + (end - symbols.len()) as u64;
        feed.length += piece.len() as u64;
        let [before, with] = self.read_fragment(finished, offset);
        let first =
            [before, with, if symbols.is_empty() { None } else { self.settle(offset, symbols) }];
        Piece {
            first,
            symbols: end - symbols.len()..end,
            offset,
            cursor: self.ends.cursor_in_piece(symbols),
        }
    }

    pub fn advance(&mut self, rest: &mut Piece, piece: &[u8]) -> Option<(u64, u32)> {
        let first = rest.first.iter_mut().find_map(Option::take);
        first.or_else(|| {
            self.next_in(&mut rest.cursor, piece.get(rest.symbols.clone())?, rest.offset)
        })
    }

    /// Ends the stream, and gives the ends that are left.
    pub fn close(&mut self, feed: &mut Feed) -> [Option<(u64, u32)>; 2] {
        let [before, with] = self.read_fragment(core::mem::take(&mut feed.unfinished), feed.length);
        [before, with.or_else(|| self.settle(feed.length, &[]))]
    }
}
