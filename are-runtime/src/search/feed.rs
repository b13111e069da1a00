//! Where matches end, in text that arrives in pieces.

use core::ops::Range;

use super::ends::{Cursor, Ends};
use crate::engine::supplies::Supplies;
use crate::table::position::Neighbours;
use crate::table::utf8::Fragment;

/// What a scanner remembers besides its engine's state.
#[derive(Clone, Copy, Default)]
pub(crate) struct Feed {
    unfinished: Fragment,
    /// The bytes fed so far.
    pub length: u64,
}

/// What is left to search of one piece.
pub(crate) struct Piece {
    /// The ends before its whole symbols: one that waited for the next symbol, one with the
    /// character that the piece finished, and that one's if it waited too.
    first: [Option<(u64, u32)>; 3],
    /// The piece's whole symbols, and the offset in the stream at which they start.
    symbols: Range<usize>,
    offset: u64,
    cursor: Cursor,
}

/// A scanner's tables and state.
pub(crate) struct Feeder<'a> {
    pub ends: &'a Ends<'a>,
    pub supplies: &'a dyn Supplies,
    pub state: &'a mut [u64],
}

impl Feeder<'_> {
    /// The match that ends at `offset`, if it waited to learn that `next` follows.
    fn settle(&mut self, offset: u64, next: &[u8]) -> Option<(u64, u32)> {
        let ends = Some(self.ends).filter(|ends| ends.anchors.looks_ahead && offset > 0)?;
        let after = ends.symbols.after(next, 0, Neighbours::EDGE);
        let run = &mut ends.run(self.supplies, self.state);
        Some((offset, (ends.searcher.distance)(&ends.walker, run, after)?))
    }

    fn next_in(&mut self, cursor: &mut Cursor, symbols: &[u8], offset: u64) -> Option<(u64, u32)> {
        let (end, distance) = self.ends.next(self.supplies, cursor, self.state, symbols)?;
        (end < symbols.len() || !self.ends.anchors.looks_ahead)
            .then_some((offset + end as u64, distance))
    }

    /// Reads a character that ends at `end`, or none, and gives the ends before it and with it.
    fn read_fragment(&mut self, fragment: Fragment, end: u64) -> [Option<(u64, u32)>; 2] {
        let (bytes @ [_, ..], start) = (fragment.bytes(), end - fragment.bytes().len() as u64)
        else {
            return [None; 2];
        };
        [
            self.settle(start, bytes),
            self.next_in(&mut self.ends.cursor_in_piece(self.supplies, bytes), bytes, start),
        ]
    }

    pub fn open(&mut self, feed: &mut Feed, piece: &[u8]) -> Piece {
        let (finished, symbols) = if self.ends.symbols.is_bytes() {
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
            cursor: self.ends.cursor_in_piece(self.supplies, symbols),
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
