//! Myers's method with the roles of word and text exchanged, for a short text such as a DNA read.
//!
//! The bits stand for bytes of the text, and each step takes a symbol of the word. Each lane of a
//! vector has 64 bytes, so a read of 150 bases takes about as many steps as the word has symbols.
//! A lane needs the carry of the one before, and so runs one step behind it.

use core::hint::select_unpredictable;

use crate::engine::myers::column::{Change, Column, Lanes};
use crate::vector::ops::{Kernel, Packed, Vector};
use crate::vector::processor::Processor;

/// For each low nibble, a bit for each high nibble of the ASCII bytes in the set.
pub type AsciiSet = [u8; 16];

/// The bytes of text in a lane, and the vectors of text that fill the lanes of one.
const LANE: usize = 64;
const VECTORS: usize = 8;
const HIGH_NIBBLE_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

/// Which distances a pass over some text gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pass {
    /// For each start, the least to any end.
    Starts,
    /// For each end, that from the first byte.
    Prefixes,
}

#[derive(Clone, Copy)]
pub struct TransposedMyers<'a> {
    /// What each symbol of the word matches. There are at most [`Self::LONGEST_WORD`].
    pub(crate) word: &'a [AsciiSet],
    /// For each symbol of the word read backwards, its *twin*: the first symbol that matches the
    /// same bytes. Only twins are compared with the text, so DNA takes four comparisons however
    /// long the word is.
    pub(crate) twins: &'a [u8],
    /// The bytes that the text may have, without NUL, which pads it.
    pub(crate) allowed: &'a AsciiSet,
    pub(crate) swaps: bool,
    pub(crate) pass: Pass,
    /// The greatest distance that is of interest.
    pub(crate) most: u32,
    /// If this is set, only one place is reported: the nearest of those before this offset. Of
    /// equally near places, it is the last that is read.
    pub(crate) best_before: Option<usize>,
}

impl TransposedMyers<'_> {
    pub const LONGEST_WORD: usize = 64;

    /// Works out the twin of each symbol of `word`.
    #[inline]
    pub fn twins(word: &[AsciiSet]) -> [u8; TransposedMyers::LONGEST_WORD] {
        let mut twins = [0; _];
        for (twin, set) in twins.iter_mut().zip(word.iter().rev()) {
            *twin = word.iter().rev().take_while(|&other| other != set).count() as u8;
        }
        twins
    }

    /// Tells `visit` of each place with its distance. One may come twice, with a distance that is
    /// too high the other time. Gives `None` if the rest of the text must be read in another way.
    #[inline]
    pub(crate) fn read(
        &self,
        processor: Processor,
        text: &[u8],
        visit: &mut dyn FnMut(usize, u32),
    ) -> Option<()> {
        let width = if self.pass == Pass::Prefixes { LANE } else { VECTORS * processor.bytes() };
        let overlap = self.word.len().saturating_add(self.most as usize);
        if text.len() > width && (overlap > width / 2 || self.pass == Pass::Prefixes) {
            return None;
        }
        let mut offset = 0;
        loop {
            let end = text.len().min(offset + width);
            let strip = Strip { search: self, text: &text[offset..end], offset, visit };
            match (strip.text.len(), self.swaps) {
                (..=LANE, false) => processor.run(OneLane::<false>(strip)),
                (..=LANE, true) => processor.run(OneLane::<true>(strip)),
                (..=128, false) => processor.run(TwoLanes(strip)),
                (..=256, false) => processor.run(SideBySide::<4, false>(strip)),
                (_, false) => processor.run(SideBySide::<VECTORS, false>(strip)),
                (_, true) => processor.run(SideBySide::<VECTORS, true>(strip)),
            }?;
            if end == text.len() {
                return Some(());
            }
            offset = end - overlap;
        }
    }
}

/// The text of one vector.
struct Strip<'a> {
    search: &'a TransposedMyers<'a>,
    text: &'a [u8],
    offset: usize,
    visit: &'a mut dyn FnMut(usize, u32),
}

/// Some bytes in the order that they are read: their low nibbles, and the bits of their high ones.
type SplitBytes<V> = [V; 2];

/// A bit for each byte of a lane that is in `set`.
#[inline(always)]
fn among<V: Vector>(lane: &[SplitBytes<V>], set: &AsciiSet) -> u64 {
    let mut others = 0;
    for (number, &[low, high]) in lane[..LANE / V::BYTES].iter().enumerate() {
        let hits = low.table(set).look_up(low) & high;
        others |= hits.equal_bytes(hits.without(hits)) << (number * V::BYTES);
    }
    !others
}

impl Strip<'_> {
    #[inline(always)]
    fn lanes(&self) -> usize {
        self.text.len().div_ceil(LANE)
    }

    /// The number that the `read`th of `count` things has in the text or the word.
    #[inline(always)]
    fn in_order(&self, read: usize, count: usize) -> usize {
        if self.search.pass == Pass::Starts { count - 1 - read } else { read }
    }

    /// Fills the vectors of a lane. Gives nothing if a byte is not allowed.
    #[inline(always)]
    fn load<V: Vector>(&self, zero: V, lane: usize, vectors: &mut [SplitBytes<V>]) -> Option<()> {
        let TransposedMyers { allowed, pass, .. } = *self.search;
        let text = &self.text[LANE * self.in_order(lane, self.lanes())..];
        let count = LANE / V::BYTES;
        let kept = zero.splat_byte(0x8F);
        for (read, vector) in vectors[..count].iter_mut().enumerate() {
            let at = V::BYTES * self.in_order(read, count);
            let bytes = if at < text.len() { zero.load_padded(&text[at..]) } else { zero };
            let bytes = if pass == Pass::Starts { bytes.reversed() } else { bytes };
            let high = bytes.shift_nibbles() & zero.splat_byte(0x0F);
            *vector = [bytes & kept, zero.table(&HIGH_NIBBLE_BITS).look_up(high)];
        }
        (among(vectors, allowed).count_ones() as usize >= text.len().min(LANE)).then_some(())
    }

    /// Visits the cheap enough cells of the last row, given for each lane as those that are level
    /// and those that fall.
    #[inline(always)]
    fn report(&mut self, lanes: &[[u64; 2]]) {
        let TransposedMyers { word, pass, most, best_before, .. } = *self.search;
        let bits = LANE * lanes.len();
        let first_place = self.offset + usize::from(pass != Pass::Starts);
        let count =
            self.text.len().min(best_before.unwrap_or(usize::MAX).saturating_sub(first_place));
        // The bits that stand for those places. A backward pass reads the padding first.
        let wanted = if pass == Pass::Starts { bits - count..bits } else { 0..count };
        let mut after = word.len() as u32;
        let mut best = u32::MAX;
        for (lane, &[level, falls]) in lanes.iter().enumerate() {
            for first in [0, 16, 32, 48] {
                let rises = (!level >> first) as u16;
                let falls = (falls >> first) as u16;
                let before = after;
                let first = LANE * lane + first;
                after = after + rises.count_ones() - falls.count_ones();
                if before.saturating_sub(falls.count_ones()) > most.min(best >> 16) {
                    continue;
                }
                let mut cell = before;
                for (bit, read) in (first..first + 16).enumerate() {
                    cell = cell + u32::from(rises >> bit & 1) - u32::from(falls >> bit & 1);
                    let is_wanted = read.wrapping_sub(wanted.start) < wanted.len();
                    if best_before.is_some() {
                        best = best.min(select_unpredictable(
                            is_wanted,
                            cell << 16 | (bits - read) as u32,
                            u32::MAX,
                        ));
                    } else if cell <= most && is_wanted {
                        let place = first_place + self.in_order(read, bits);
                        (self.visit)(place, cell);
                    }
                }
            }
        }
        if best < u32::MAX && best >> 16 <= most {
            let place = first_place + self.in_order(bits - usize::from(best as u16), bits);
            (self.visit)(place, best >> 16);
        }
    }
}

/// A pass over up to 64 bytes. It runs in a `u64`, which steps sooner than a vector.
struct OneLane<'a, const SWAPS: bool>(Strip<'a>);

impl<const SWAPS: bool> Kernel for OneLane<'_, SWAPS> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<V: Vector>(self, zero: V) -> Option<()> {
        let TransposedMyers { word, pass, .. } = *self.0.search;
        let mut strip = self.0;
        if strip.text.is_empty() {
            return Some(());
        }
        let mut nibbles = [[zero; 2]; LANE / 16];
        strip.load(zero, 0, &mut nibbles)?;
        let mut row = Column::new(if pass == Pass::Prefixes { 0 } else { u64::MAX });
        for step in 0..word.len() {
            let matching = among(&nibbles, &word[strip.in_order(step, word.len())]);
            row.step::<SWAPS>(matching, Change::of_top_row(1));
        }
        strip.report(&[[row.level, row.falls]]);
        Some(())
    }
}

/// A pass for [`Pass::Starts`] in a `u128`, which still steps sooner than a vector.
struct TwoLanes<'a>(Strip<'a>);

impl Kernel for TwoLanes<'_> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<V: Vector>(mut self, zero: V) -> Option<()> {
        let TransposedMyers { word, twins, .. } = *self.0.search;
        let mut nibbles = [[[zero; 2]; LANE / 16]; 2];
        self.0.load(zero, 0, &mut nibbles[0])?;
        self.0.load(zero, 1, &mut nibbles[1])?;
        let mut matching = [0; TransposedMyers::LONGEST_WORD];
        let mut row = Column::new(u128::MAX);
        for (step, (set, &twin)) in word.iter().rev().zip(twins).enumerate() {
            let own = &mut matching[usize::from(twin) % TransposedMyers::LONGEST_WORD];
            if usize::from(twin) == step {
                *own = u128::from(among(&nibbles[0], set))
                    | u128::from(among(&nibbles[1], set)) << LANE;
            }
            row.step::<false>(*own, Change::of_top_row(1));
        }
        let Column { level, falls, .. } = row;
        self.0.report(&[
            [level as u64, falls as u64],
            [(level >> LANE) as u64, (falls >> LANE) as u64],
        ]);
        Some(())
    }
}

/// A pass for [`Pass::Starts`], with room for `LANES` lanes.
struct SideBySide<'a, const LANES: usize, const SWAPS: bool>(Strip<'a>);

/// For each step, the bytes that match in each lane. It is long enough for a vector to be loaded
/// from the last step.
type Steps<const LANES: usize> = [[[u8; 8]; LANES]; TransposedMyers::LONGEST_WORD + VECTORS];

impl<const LANES: usize, const SWAPS: bool> SideBySide<'_, LANES, SWAPS> {
    #[inline(always)]
    fn compare<V: Vector>(&self, nibbles: &[SplitBytes<V>], steps: &mut Steps<LANES>) {
        let TransposedMyers { word, twins, .. } = *self.0.search;
        for ((step, set), &twin) in
            (0..TransposedMyers::LONGEST_WORD).zip(word.iter().rev()).zip(twins)
        {
            let twin = usize::from(twin) % TransposedMyers::LONGEST_WORD;
            for lane in 0..LANES.min(V::BYTES / 8) {
                steps[step + lane][lane] = match twin < step {
                    true => steps[twin + lane][lane],
                    false => among(&nibbles[lane * LANE / V::BYTES..], set).to_le_bytes(),
                };
            }
        }
    }

    /// Steps every lane, and leaves in `carry` what each hands to the next.
    #[inline(always)]
    fn step<V: Vector>(
        row: &mut Column<Packed<V, 8>>,
        carry: &mut Change<Packed<V, 8>>,
        matching: V,
    ) {
        let zero = matching.splat(0);
        let one = Packed::<V, 8>(matching.splat(u32::MAX)).top_bit();
        let change = row.step::<SWAPS>(Packed(matching), *carry).carried();
        carry.grown.0 = change.grown.0.one_lane_up(one.0);
        carry.shrunk.0 = change.shrunk.0.one_lane_up(zero);
        carry.swappable.0 = change.swappable.0.one_lane_up(zero);
    }
}

impl<const LANES: usize, const SWAPS: bool> Kernel for SideBySide<'_, LANES, SWAPS> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<V: Vector>(mut self, zero: V) -> Option<()> {
        let word = self.0.search.word;
        let lanes = self.0.lanes();
        let mut nibbles = [[zero; 2]; VECTORS];
        for lane in 0..LANES.min(V::BYTES / 8) {
            if lane < lanes {
                self.0.load(zero, lane, &mut nibbles[lane * LANE / V::BYTES..])?;
            }
        }
        // Until its first step a lane matches everything, which changes nothing.
        let mut steps = [[[u8::MAX; 8]; LANES]; TransposedMyers::LONGEST_WORD + VECTORS];
        self.compare(&nibbles, &mut steps);
        let all = Packed(zero.splat(u32::MAX));
        let steps = steps.as_flattened().as_flattened();
        let mut row = Column { diagonal: all, ..Column::new(all) };
        let mut carry = Change::of_top_row(Packed(zero.one_lane_up(all.top_bit().0)));
        let last = word.len().min(TransposedMyers::LONGEST_WORD) - 1;
        for step in 0..last {
            Self::step(&mut row, &mut carry, zero.load(&steps[8 * LANES * step..]));
        }
        let mut last_rows = [[0; 2]; LANES];
        for (lane, last_row) in last_rows.iter_mut().enumerate().take(lanes) {
            Self::step(&mut row, &mut carry, zero.load(&steps[8 * LANES * (last + lane)..]));
            *last_row = [row.level.0.to_u64s()[lane], row.falls.0.to_u64s()[lane]];
        }
        self.0.report(&last_rows[..lanes]);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::{cmp::Reverse, vec, vec::Vec};

    /// The last row of the table of distances, from the first byte on.
    fn last_row(word: &[u8], text: &[u8], swaps: bool, is_anchored: bool) -> Vec<u32> {
        let mut rows: Vec<Vec<u32>> =
            vec![(0..=text.len() as u32).map(|at| at * u32::from(is_anchored)).collect()];
        for (row, wanted) in word.iter().enumerate() {
            let mut cells = vec![row as u32 + 1];
            for (at, seen) in text.iter().enumerate() {
                let gap = rows[row][at + 1].min(cells[at]) + 1;
                let mut cell = gap.min(rows[row][at] + u32::from(seen != wanted));
                if swaps && at > 0 && row > 0 && (text[at - 1], *seen) == (*wanted, word[row - 1]) {
                    cell = cell.min(rows[row - 1][at - 1] + 1);
                }
                cells.push(cell);
            }
            rows.push(cells);
        }
        rows.pop().unwrap().split_off(1)
    }

    fn set_of(bytes: &[u8]) -> AsciiSet {
        let mut set = [0; 16];
        bytes.iter().for_each(|byte| set[usize::from(byte % 16)] |= 1 << (byte / 16));
        set
    }

    #[test]
    fn vectors_agree_with_the_table_of_distances() {
        const LETTERS: &[u8] = b"aAqb";
        for processor in Processor::each() {
            let mut rng = fastrand::Rng::with_seed(5);
            let mut found = 0;
            for length in [
                1, 15, 16, 17, 63, 64, 65, 127, 128, 129, 192, 193, 255, 256, 257, 320, 321, 511,
                512, 513, 900,
            ]
            .repeat(12)
            {
                let mut text: Vec<u8> = (0..length).map(|_| LETTERS[rng.usize(..4)]).collect();
                let mut word: Vec<u8> = (0..rng.usize(1..=if length > 128 { 42 } else { 64 }))
                    .map(|_| LETTERS[rng.usize(..4)])
                    .collect();
                let sets: Vec<AsciiSet> = word.iter().map(|&letter| set_of(&[letter])).collect();
                let passes = [Pass::Starts, Pass::Prefixes];
                let search = TransposedMyers {
                    word: &sets,
                    twins: &TransposedMyers::twins(&sets),
                    allowed: &set_of(LETTERS),
                    swaps: rng.bool(),
                    pass: passes[rng.usize(..if length > LANE { 1 } else { 2 })],
                    most: word.len() as u32 / 2,
                    best_before: None,
                };
                let mut least = vec![None; length];
                let read = search.read(processor, &text, &mut |at, distance| {
                    let at = if search.pass == Pass::Starts { length - at } else { at } - 1;
                    least[at] = Some(distance.min(least[at].unwrap_or(distance)));
                });
                let before = rng.usize(..length + 2);
                let mut best = Vec::new();
                let rank =
                    |at: usize| if search.pass == Pass::Starts { length - at } else { at } - 1;
                TransposedMyers { best_before: Some(before), ..search }.read(
                    processor,
                    &text,
                    &mut |at, distance| {
                        best.push((distance, Reverse(rank(at))));
                    },
                );
                let places = if search.pass == Pass::Starts { 0..length } else { 1..length + 1 };
                let ranked = places
                    .filter(|&at| at < before)
                    .filter_map(|at| Some((least[rank(at)]?, Reverse(rank(at)))));
                assert_eq!(best.into_iter().min(), ranked.min());

                if search.pass == Pass::Starts {
                    text.reverse();
                    word.reverse();
                }
                let expected = last_row(&word, &text, search.swaps, search.pass == Pass::Prefixes);
                let within = expected.iter().map(|&cell| (cell <= search.most).then_some(cell));
                assert_eq!((read, &least), (Some(()), &within.collect()));
                found += usize::from(least.iter().any(Option::is_some));

                text[rng.usize(..length)] = [0, b'c', 0xE1][rng.usize(..3)];
                assert_eq!(search.read(processor, &text, &mut |_, _| {}), None);
            }
            assert!(found > 50, "{found}");
        }
    }
}
