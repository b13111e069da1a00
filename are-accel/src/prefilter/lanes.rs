//! Reads many slices of the text at once, one to each byte of a vector.
//!
//! Bytes are told apart by their low nibble, which one instruction can look up. That can only
//! lower a distance.

use are_runtime::parts::ones;

use super::marks::{CELL, Marks};
use crate::vector::ops::Vector;

/// A stretch of text, cut into a slice for each byte of a vector.
pub(super) struct Chunk<'a> {
    /// It starts with the first slice's warm-up.
    pub text: &'a [u8],
    /// The cells that each lane reads before its slice, and in it.
    pub warm_up: usize,
    pub cells: usize,
    /// If not, a byte past ASCII is only part of a symbol, and is marked for the engine to read.
    pub is_bytes: bool,
    pub marks: &'a mut Marks,
}

/// A search that runs in every lane.
pub(super) trait LaneSearch<V> {
    /// Reads a cell of each slice, given a vector of nibbles for each step. Gives a bit for each
    /// slice in which a match may have ended.
    fn read(&mut self, steps: &[V; CELL]) -> u64;
}

/// Interleaves the first eight vectors with the last. Four times over, that transposes the 16 by 16
/// bytes in each part. It is written out, as a loop would keep the vectors in memory.
#[inline(always)]
fn interleave<V: Vector>(rows: [V; CELL]) -> [V; CELL] {
    let [a, b] = rows[0].zip_bytes(rows[8]);
    let [c, d] = rows[1].zip_bytes(rows[9]);
    let [e, f] = rows[2].zip_bytes(rows[10]);
    let [g, h] = rows[3].zip_bytes(rows[11]);
    let [i, j] = rows[4].zip_bytes(rows[12]);
    let [k, l] = rows[5].zip_bytes(rows[13]);
    let [m, n] = rows[6].zip_bytes(rows[14]);
    let [o, p] = rows[7].zip_bytes(rows[15]);
    [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p]
}

impl Chunk<'_> {
    #[inline(always)]
    pub fn mark<V: Vector>(self, zero: V, search: &mut impl LaneSearch<V>) {
        let stride = self.cells * CELL;
        let per_mark = self.marks.bytes / CELL;
        let slice_marks = self.cells / per_mark;
        let text = &self.text[..(self.warm_up + V::BYTES * self.cells) * CELL];
        for cell in 0..self.warm_up + self.cells {
            let mut rows = [zero; CELL];
            for (slice, row) in rows.iter_mut().enumerate() {
                *row = zero.load_parts(&text[slice * stride + cell * CELL..], CELL * stride);
                // The hardware cannot follow this many streams, so fetch the next chunk in order.
                zero.prefetch(text, V::BYTES * (stride + cell * CELL + slice));
            }
            let mut steps = interleave(interleave(interleave(interleave(rows))));
            let mut any = zero;
            for step in &mut steps {
                any = any | *step;
                *step = *step & zero.splat_byte(0x0F);
            }
            let ended = search.read(&steps);
            let wide = if self.is_bytes { 0 } else { any.high_bits() };
            if let Some(cell) = cell.checked_sub(self.warm_up).filter(|_| ended | wide != 0) {
                let mark = cell / per_mark;
                self.marks.is_rough |= wide != 0;
                for slice in ones(ended | wide) {
                    self.marks.mark(slice * slice_marks + mark);
                }
            }
        }
    }
}

#[cfg(test)]
pub(super) mod twin {
    use super::*;
    use crate::vector::processor::Processor;
    use std::vec::Vec;

    /// Holds `mark` against `ends_in`, which says of each byte of one slice whether a match ends
    /// with it. Gives whether anything was marked.
    pub fn check(
        rng: &mut fastrand::Rng,
        processor: Processor,
        warm_up: usize,
        planted: &[u8],
        mut ends_in: impl FnMut(&[u8]) -> Vec<bool>,
        mark: impl FnOnce(Chunk<'_>),
    ) -> bool {
        let per_mark = rng.usize(1..3);
        let slices = processor.bytes();
        let cells = per_mark * rng.usize(1..4);
        let mut text: Vec<u8> =
            (0..(warm_up + slices * cells) * CELL).map(|_| rng.u8(..) & 0xF3).collect();
        let at = rng.usize(..=text.len() - planted.len());
        text[at..at + planted.len()].copy_from_slice(planted);
        let [mut marks, mut expected] = [(); 2].map(|()| Marks::empty(0, per_mark * CELL));
        mark(Chunk { text: &text, warm_up, cells, is_bytes: true, marks: &mut marks });
        for slice in 0..slices {
            let ends = ends_in(&text[slice * cells * CELL..][..(warm_up + cells) * CELL]);
            for (at, _) in ends[warm_up * CELL..].iter().enumerate().filter(|end| *end.1) {
                expected.mark((slice * cells + at / CELL) / per_mark);
            }
        }
        assert_eq!(marks, expected);
        expected.count() > 0
    }
}
