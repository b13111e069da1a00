//! One key, and where its occurrences in some codes start and end, by Myers's method.

use core::ops::Range;

use are_runtime::parts::Form;

use super::constraint::{KeyConstraint, KeyPart, Metric};
use super::keys::{Keys, LONGEST_KEY, OUTSIDE};
use crate::engine::myers::column::{Change, Column};

pub(crate) struct SoughtKey {
    /// The positions that each code matches, with the first at the top bit. Most keys get no further
    /// than the backward pass, so it is spared the reversal.
    matching: [u64; 128],
    pub length: usize,
    /// How many of its first codes a match may leave out, as under `suffix!`. It has more than that.
    pub optional: usize,
    metric: Metric,
}

impl SoughtKey {
    #[inline(always)]
    pub fn new() -> Self {
        Self { matching: [0; 128], length: 0, optional: 0, metric: Metric::Levenshtein }
    }

    #[inline(always)]
    pub fn load(&mut self, keys: &Keys<'_>, key: usize, form: Form, constraint: &KeyConstraint) {
        self.matching.iter_mut().take(keys.code_count.into()).for_each(|positions| *positions = 0);
        let add = |position: usize, code: u8| {
            self.matching[usize::from(code % 128)] |= 1 << 63 >> (position % LONGEST_KEY)
        };
        let part = match constraint.starts_with_suffix() {
            true => KeyPart { symbols: LONGEST_KEY, is_trailing: false },
            false => constraint.stretch(),
        };
        self.length = keys.spell(key, form, part, add);
        self.optional = self.length.saturating_sub(constraint.symbols.into());
        self.metric = constraint.metric;
    }

    #[inline(always)]
    fn backward(&self, code: u8) -> u64 {
        self.matching[usize::from(code % 128)]
    }

    #[inline(always)]
    fn forward(&self, code: u8) -> u64 {
        self.backward(code).reverse_bits()
    }

    /// How many of `codes` differ from as many of the key's last.
    #[inline(always)]
    fn mismatches(&self, codes: &[u8]) -> u32 {
        let differs = |&(position, &code): &(usize, &u8)| {
            self.backward(code) << (position % LONGEST_KEY) >> 63 == 0
        };
        (self.length - codes.len()..).zip(codes).filter(differs).count() as u32
    }

    /// Shows `visit` each end of a match that starts with `codes`, as a length, with its distance.
    #[inline(always)]
    pub fn ends(&self, codes: &[u8], mut visit: impl FnMut(usize, u32)) {
        let inside = codes.iter().take_while(|&&code| code != OUTSIDE);
        if self.metric == Metric::Hamming {
            for length in self.length - self.optional..=inside.take(self.length).count() {
                visit(length, self.mismatches(&codes[..length]));
            }
            return;
        }
        let mut column = Column::new(!(u64::MAX << self.optional));
        let mut score = (self.length - self.optional) as u64;
        let last = self.length - 1;
        for (length, &code) in (1..).zip(inside) {
            let change = match self.metric {
                Metric::Swaps => column.step::<true>(self.forward(code), Change::of_top_row(1)),
                _ => column.step::<false>(self.forward(code), Change::of_top_row(1)),
            };
            score = score + (change.grown >> last & 1) - (change.shrunk >> last & 1);
            visit(length, score as u32);
        }
    }

    /// Shows `visit` each start in `region`, from the last, with a distance of at most `most`
    /// that no match from there beats.
    #[inline(always)]
    pub fn starts(
        &self,

        codes: &[u8],
        region: Range<usize>,
        most: u32,
        mut visit: impl FnMut(usize, u32),
    ) {
        // Reversed, the key ends at the top bit, and the rows before it match everything.
        let unused = u64::MAX.unbounded_shr(self.length as u32);
        let last_needed = LONGEST_KEY - 1 - self.optional;
        let mut column = Column::new(unused);
        let mut score = (self.length - self.optional) as u64;
        // Ukkonen's cut-off: only so many of the optional rows can be within `most` in the next column.
        let mut reach = self.optional.min(most as usize);
        for (start, &code) in region.clone().zip(&codes[region]).rev() {
            let matching = self.backward(code) | unused;
            let change = match self.metric {
                Metric::Swaps => column.step::<true>(matching, Change::of_top_row(0)),
                _ => column.step::<false>(matching, Change::of_top_row(0)),
            };
            score = score + (change.grown >> last_needed & 1) - (change.shrunk >> last_needed & 1);
            if score > most.into() && reach == 0 {
                continue;
            }
            let mut cell = score;
            let mut least = score;
            let rows = core::mem::replace(&mut reach, usize::from(score <= most.into()));
            for depth in 1..self.optional.min(rows) + 1 {
                let row = last_needed + depth;
                cell = cell + (!column.level >> row & 1) - (column.falls >> row & 1);
                least = least.min(cell);
                if cell <= most.into() {
                    reach = depth + 1;
                }
            }
            if least <= most.into() {
                visit(start, least as u32);
            }
        }
    }
}
