//! Finds the keys that are near some codes, where they are too alike or too short for an index.
//!
//! It runs Myers's method for every key, one in each lane of a vector, as Hyyrö, Fredriksson and Navarro
//! pack several patterns into one machine word. It names every key within its edits, and no other unless
//! the key is longer than a lane.

use are_runtime::parts::{Cells, Form, Format, Reader, Writer, ones};

use crate::engine::myers::column::{Change, Column, Lanes};
use crate::vector::ops::{Kernel, Packed, Vector, WIDEST};
use crate::vector::processor::Processor;

/// The bytes of lanes that run together, which is enough to hide each vector's latency.
pub const GROUP_BYTES: usize = 3 * WIDEST;

/// Which of some codes a key must be near.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Within {
    All,
    AnyPart,
}

/// A key ends at the top bit of its lane. Of a longer one, only the start is there.
#[derive(Clone, Copy, Debug)]
pub struct PackedMyers<'a> {
    /// The bytes in a lane: 2 or 4.
    pub width: u8,
    pub swaps: bool,
    /// The rows for each group of lanes: the bits below each key; each key's length less its edits and 1;
    /// and the positions that each code matches, with the bits below the key.
    pub rows: &'a [[u8; GROUP_BYTES]],
    pub codes: u8,
    /// For each lane, its key times 4 plus its form.
    pub keys: Cells<'a>,
}

impl Format for PackedMyers<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.byte(self.width).flag(self.swaps).records(self.rows).byte(self.codes).cells(self.keys);
    }
}

impl<'a> PackedMyers<'a> {
    #[inline]
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            width: table.byte(),
            swaps: table.flag(),
            rows: table.records(),
            codes: table.byte(),
            keys: table.cells(),
        }
    }

    /// Shows `visit` each key that may be within its edits of `codes`, or of a part of them. There
    /// are fewer than 16,384 codes. `visit` tells how many of them are still of interest for later keys.
    #[inline]
    pub(crate) fn candidates(
        &self,
        codes: &[u8],
        within: Within,
        visit: &mut dyn FnMut(usize, Form) -> usize,
    ) {
        let searching = within == Within::AnyPart;
        let mut visit = |lane: usize| match self.keys.try_get(lane) {
            Some(key) => visit(key as usize / 4, Form::ALL[key as usize % 4]),
            None => codes.len(),
        };
        match Processor::detect() {
            Some(processor) => self.run_with(processor, codes, searching, &mut visit),
            None => (0..self.keys.len()).for_each(|lane| _ = visit(lane)),
        }
    }

    #[inline]
    fn run_with(
        &self,
        processor: Processor,
        codes: &[u8],
        searching: bool,
        visit: &mut dyn FnMut(usize) -> usize,
    ) {
        match (self.width, self.swaps) {
            (2, false) => {
                processor.run(PackedKernel::<2, false> { packed: self, codes, searching, visit })
            }
            (2, true) => {
                processor.run(PackedKernel::<2, true> { packed: self, codes, searching, visit })
            }
            (_, false) => {
                processor.run(PackedKernel::<4, false> { packed: self, codes, searching, visit })
            }
            (_, true) => {
                processor.run(PackedKernel::<4, true> { packed: self, codes, searching, visit })
            }
        }
    }
}

struct PackedKernel<'a, const WIDTH: usize, const SWAPS: bool> {
    packed: &'a PackedMyers<'a>,
    codes: &'a [u8],
    searching: bool,
    visit: &'a mut dyn FnMut(usize) -> usize,
}

impl<const WIDTH: usize, const SWAPS: bool> PackedKernel<'_, WIDTH, SWAPS> {
    /// Runs three vectors from `offset` in a group's rows. Their lanes end negative where a key is near.
    #[inline(always)]
    fn scores<V: Vector, const SEARCHING: bool>(
        &self,
        zero: V,
        rows: &[[u8; GROUP_BYTES]],
        offset: usize,
    ) -> [Packed<V, WIDTH>; 3] {
        let none = Packed(zero);
        let [mut unused, mut scores, mut signs] = [[none; 3]; 3];
        let mut columns = [Column::new(none); 3];
        for vector in 0..3 {
            unused[vector] = Packed(zero.load(&rows[0][offset + vector * V::BYTES..]));
            scores[vector] = Packed(zero.load(&rows[1][offset + vector * V::BYTES..]));
            columns[vector] = Column::new(unused[vector]);
        }
        // The rows below a key repeat the top one: by matching everything in a search, and
        // nothing in a match.
        let above = Change::of_top_row(if SEARCHING { none } else { none.splat(1) });
        for &code in self.codes {
            let row =
                &rows.get(2 + usize::from(code)).unwrap_or(&rows[2])[offset..][..3 * V::BYTES];
            for vector in 0..3 {
                let matching = Packed(zero.load(&row[vector * V::BYTES..]));
                let matching = if SEARCHING { matching } else { matching.without(unused[vector]) };
                let change = columns[vector].step::<SWAPS>(matching, above).carried();
                scores[vector] = scores[vector].plus(change.grown.minus(change.shrunk));
                signs[vector] = signs[vector] | scores[vector];
            }
        }
        if SEARCHING { signs } else { scores }
    }
}

impl<const WIDTH: usize, const SWAPS: bool> Kernel for PackedKernel<'_, WIDTH, SWAPS> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(mut self, zero: V) {
        for (group, rows) in
            self.packed.rows.chunks_exact(2 + usize::from(self.packed.codes)).enumerate()
        {
            for offset in (0..GROUP_BYTES).step_by(3 * V::BYTES) {
                let first = group * GROUP_BYTES + offset;
                if first / WIDTH >= self.packed.keys.len() {
                    return;
                }
                let scores = match self.searching {
                    true => self.scores::<V, true>(zero, rows, offset),
                    false => self.scores::<V, false>(zero, rows, offset),
                };
                for (vector, scores) in scores.into_iter().enumerate() {
                    for byte in ones(scores.negative()) {
                        let wanted = (self.visit)((first + vector * V::BYTES + byte) / WIDTH);
                        self.codes = self.codes.get(..wanted).unwrap_or(self.codes);
                    }
                }
            }
        }
    }
}

/// Writes one key into the rows of a [`PackedMyers`], given the positions that each code matches.
#[inline]
pub fn fill_lane(
    rows: &mut [[u8; GROUP_BYTES]],
    width: usize,
    lane: usize,
    length: usize,
    edits: u8,
    matching: &[u64],
) {
    let at = lane * width % GROUP_BYTES;
    let unused = 8 * width - length;
    let score = (length as u64).wrapping_sub(u64::from(edits) + 1);
    let below = (1 << unused) - 1;
    let values = [below, score]
        .into_iter()
        .chain(matching.iter().map(|positions| positions << unused | below));
    for (row, value) in
        rows[lane * width / GROUP_BYTES * (2 + matching.len())..].iter_mut().zip(values)
    {
        row[at..at + width].copy_from_slice(&value.to_le_bytes()[..width]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::{string::String, vec, vec::Vec};

    #[test]
    fn vectors_agree_with_strsim() {
        for processor in Processor::each() {
            let mut rng = fastrand::Rng::with_seed(5);
            let mut near = 0;
            for round in 0..40 {
                let width = 2 + round % 2 * 2;
                let swaps = round % 4 < 2;
                let searching = round % 8 < 4;
                let count = rng.usize(1..120);
                let mut word =
                    |lengths| (0..rng.usize(lengths)).map(|_| rng.u8(1..3)).collect::<Vec<u8>>();
                let keys = (0..count).map(|_| word(5..=8 * width)).collect::<Vec<_>>();
                let codes = word(1..=8 * width);
                let mut rows = vec![[0; GROUP_BYTES]; (count * width).div_ceil(GROUP_BYTES) * 5];
                for (lane, key) in keys.iter().enumerate() {
                    let positions =
                        |code| key.iter().rfold(0, |bits, &own| bits << 1 | u64::from(own == code));
                    fill_lane(&mut rows, width, lane, key.len(), 4, &[0, 1, 2].map(positions));
                }
                let numbers = vec![0; count];
                let packed = PackedMyers {
                    width: width as u8,
                    swaps,
                    rows: &rows,
                    codes: 3,
                    keys: Cells { width: 1, bytes: &numbers },
                };
                let mut found = Vec::new();
                packed.run_with(processor, &codes, searching, &mut |lane| {
                    found.extend((lane < count).then_some(lane));
                    codes.len()
                });
                let is_near = |key: &[u8], codes: &[u8]| {
                    let [key, codes] = [key, codes].map(String::from_utf8_lossy);
                    (if swaps { strsim::osa_distance } else { strsim::levenshtein })(&key, &codes)
                        <= 4
                };
                let holds = |key: &[u8]| {
                    (1..=codes.len())
                        .any(|length| codes.windows(length).any(|part| is_near(key, part)))
                };
                let expected = (0..count).filter(|&lane| {
                    if searching { holds(&keys[lane]) } else { is_near(&keys[lane], &codes) }
                });
                assert_eq!(found, expected.collect::<Vec<_>>());
                near += found.len();
            }
            assert!(near > 100);
        }
    }
}
