//! Filters: fast passes that mark where a match might be. They may mark too much, never too
//! little: every match holds a marked byte.

mod lanes;
mod pieces;
mod sieve;
mod slices;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
#[allow(unsafe_code)]
mod x86;

pub use lanes::Window;
pub use pieces::{PIECE_BYTES, PieceKernel, Pieces};
pub(crate) use sieve::Sieve;

use core::ops::Range;

use crate::table::{Format, Reader, Writer};

/// The filters that the compiler found worth running for a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Filter<'a> {
    pub pieces: Option<Pieces<'a>>,
    pub window: Option<Window<'a>>,
}

impl Format for Filter<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.byte(self.pieces.is_some().into());
        if let Some(pieces) = self.pieces {
            out.byte(pieces.kernel as u8).array(pieces.offsets).array(pieces.nibbles);
        }
        out.byte(self.window.is_some().into());
        if let Some(window) = self.window {
            out.word(window.length).word(window.edits).array(window.matching);
        }
    }
}

impl<'a> Filter<'a> {
    #[inline(always)]
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        let pieces = match table.byte() {
            0 => None,
            _ => Some(Pieces {
                kernel: PieceKernel::ALL[table.byte() as usize],
                offsets: table.array(),
                nibbles: table.array(),
            }),
        };
        let window = match table.byte() {
            0 => None,
            _ => {
                Some(Window { length: table.word(), edits: table.word(), matching: table.array() })
            }
        };
        Self { pieces, window }
    }
}

/// The bytes that one mark of the lane filters stands for.
const CELL: usize = 16;
/// The most cells that one pass marks.
const CELLS: usize = 2048;

/// A set of cells of text, taken out in order.
#[derive(Clone, Debug, PartialEq)]
struct Marks {
    start: usize,
    cell_bytes: usize,
    /// The words of `bits` that may have marks left.
    words: Range<usize>,
    bits: [u64; CELLS / 64],
}

impl Marks {
    const NONE: Self = Self { start: 0, cell_bytes: 1, words: 0..0, bits: [0; CELLS / 64] };

    fn cells_from(start: usize) -> Self {
        Self { start, cell_bytes: CELL, words: 0..CELLS / 64, ..Self::NONE }
    }

    #[inline(always)]
    fn mark(&mut self, cell: usize) {
        self.bits[cell / 64] |= 1 << (cell % 64);
    }

    /// Replaces the set with one bit for each of the 64 bytes from `start`.
    #[inline(always)]
    fn set_bytes(&mut self, start: usize, bits: u64) {
        (self.start, self.cell_bytes, self.words, self.bits[0]) = (start, 1, 0..1, bits);
    }

    /// Takes out the first run of marked cells.
    #[inline(always)]
    fn pop(&mut self) -> Option<Range<usize>> {
        while !self.words.is_empty() {
            let bits = &mut self.bits[self.words.start];
            if *bits != 0 {
                let skipped = bits.trailing_zeros();
                let run = (*bits >> skipped).trailing_ones() as usize;
                *bits &= bits.wrapping_add(1 << skipped);
                let first =
                    self.start + (self.words.start * 64 + skipped as usize) * self.cell_bytes;
                return Some(first..first + run * self.cell_bytes);
            }
            self.words.start += 1;
        }
        None
    }

    /// The lane filters read one symbol a byte, so they leave other characters to the searcher.
    fn mark_non_ascii(&mut self, chunk: &[u8]) {
        if !chunk.is_ascii() {
            let cells = chunk.chunks(CELL).enumerate();
            cells.filter(|(_, bytes)| !bytes.is_ascii()).for_each(|(cell, _)| self.mark(cell));
        }
    }
}
