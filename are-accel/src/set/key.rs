//! One key, and its distance to some codes by Myers's method.

use are_runtime::parts::Form;

use super::constraint::{KeyConstraint, Metric};
use super::keys::{Keys, LONGEST_KEY};
use crate::engine::myers::column::{Change, Column};

/// The column after all of `codes`, given the positions of a key that each matches.
#[cfg_attr(target_pointer_width = "64", inline(always))]
fn last_column(matching: &[u64], mut codes: &[u8], swaps: bool) -> Column<u64> {
    let mut column = Column::new(0u64);
    let swaps = u64::from(swaps).wrapping_neg();
    while let [code, rest @ ..] = codes {
        column.step::<true>(matching[*code as usize % 128], Change::of_top_row(1));
        column.matched &= swaps;
        codes = rest;
    }
    column
}

/// The distance of all of `codes` to a key of `length` codes, given the positions that each matches.
#[inline(always)]
pub fn key_distance(matching: &[u64], length: usize, codes: &[u8], swaps: bool) -> u32 {
    let column = last_column(matching, codes, swaps);
    let rows = u64::MAX.unbounded_shr((LONGEST_KEY - length) as u32);
    codes.len() as u32 + (!column.level & rows).count_ones() - (column.falls & rows).count_ones()
}

/// One key, ready for Myers's method.
pub(crate) struct Key {
    /// The positions that each code matches.
    matching: [u64; 128],
    pub length: usize,
    metric: Metric,
}

impl Key {
    #[inline(always)]
    pub fn new() -> Self {
        Self { matching: [0; 128], length: 0, metric: Metric::Levenshtein }
    }

    #[inline(always)]
    pub fn load(&mut self, keys: &Keys<'_>, key: usize, form: Form, constraint: &KeyConstraint) {
        self.matching.iter_mut().take(keys.code_count.into()).for_each(|positions| *positions = 0);
        let add = |position: usize, code: u8| {
            self.matching[usize::from(code % 128)] |= 1 << (position % LONGEST_KEY)
        };
        self.length = keys.spell(key, form, constraint.stretch(), add);
        self.metric = constraint.metric;
    }

    #[inline(always)]
    fn positions(&self, code: u8) -> u64 {
        self.matching[usize::from(code % 128)]
    }

    /// The distance of all of `codes`, none of which is outside the alphabet.
    #[inline(always)]
    pub fn distance(&self, codes: &[u8]) -> Option<u32> {
        if self.metric == Metric::Hamming {
            return (codes.len() == self.length).then(|| self.mismatches(codes));
        }
        Some(key_distance(&self.matching, self.length, codes, self.metric == Metric::Swaps))
    }

    #[inline(always)]
    fn mismatches(&self, codes: &[u8]) -> u32 {
        let differs = |&(position, &code): &(usize, &u8)| {
            self.positions(code) >> (position % LONGEST_KEY) & 1 == 0
        };
        codes.iter().enumerate().filter(differs).count() as u32
    }

    /// The least distance of such codes to a prefix of the key, and whether all of it is that near.
    #[inline(always)]
    pub fn prefix_distance(&self, codes: &[u8]) -> Option<(u32, bool)> {
        if self.metric == Metric::Hamming {
            return (codes.len() <= self.length)
                .then(|| (self.mismatches(codes), codes.len() == self.length));
        }
        let Column { mut level, mut falls, .. } =
            last_column(&self.matching, codes, self.metric == Metric::Swaps);
        let mut cell = codes.len() as u32;
        let mut least = codes.len() as u32;
        for _ in 0..self.length {
            cell = cell + (!level as u32 & 1) - (falls as u32 & 1);
            least = least.min(cell);
            level >>= 1;
            falls >>= 1;
        }
        Some((least, cell == least))
    }
}
