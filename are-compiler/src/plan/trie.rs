//! The keys that a trie can have, in its order, and what they say about the time of each index.

use alloc::vec::Vec;
use core::ops::Range;

use are_accel::format::{KeyConstraint, KeyPart, Keys, LONGEST_PATH, MOST_BAND_EDITS, Metric};
use are_runtime::parts::Form;

use crate::base::gather::Gather;
use crate::base::map::sorted;

/// The depth down to which keys are counted. No walk with a few edits has many branches below it.
const COUNTED: usize = 24;

#[derive(Clone)]
struct TrieKey {
    key: u32,
    edits: u8,
    /// In [`TrieKeys::codes`].
    codes: Range<u32>,
}

pub(crate) struct TrieKeys {
    /// What holds for all of them.
    pub constraint: KeyConstraint,
    /// In the order of their codes.
    entries: Vec<TrieKey>,
    codes: Vec<u8>,
    /// For each number of edits and each depth, the prefixes of the keys that allow so many.
    prefixes: Vec<[f64; COUNTED + 1]>,
    /// For each depth, the pairs of keys that share a prefix.
    pairs: [f64; COUNTED + 1],
}

pub(crate) fn fits_trie(constraint: &KeyConstraint) -> bool {
    constraint.forms == 1 << Form::Text as u8
        && constraint.is_leading
        && !constraint.is_trailing
        && constraint.edits <= MOST_BAND_EDITS
}

impl TrieKeys {
    /// `numbers` has the number of each key's constraint.
    pub fn new(keys: &Keys<'_>, constraints: &[KeyConstraint], numbers: &[u32]) -> Option<Self> {
        let constraint = common(constraints.iter().copied().filter(fits_trie))?;
        let mut entries = Vec::new();
        let mut codes = Vec::new();
        for (key, own) in numbers
            .iter()
            .map(|&number| &constraints[number as usize])
            .enumerate()
            .filter(|entry| fits_trie(entry.1))
        {
            let start = codes.len() as u32;
            let symbols = if own.is_entire { LONGEST_PATH } else { own.symbols.into() };
            keys.spell(key, Form::Text, KeyPart { symbols, is_trailing: false }, |_, code| {
                codes.push(code)
            });
            entries.push(TrieKey {
                key: key as u32,
                edits: own.edits,
                codes: start..codes.len() as u32,
            });
        }
        Some(Self::sort(constraint, &entries, codes))
    }

    /// The same keys, each spelled from its end.
    pub fn reversed(&self) -> Self {
        let mut codes = self.codes.clone();
        for entry in &self.entries {
            codes[entry.codes.start as usize..entry.codes.end as usize].reverse();
        }
        Self::sort(self.constraint, &self.entries, codes)
    }

    fn sort(constraint: KeyConstraint, entries: &[TrieKey], codes: Vec<u8>) -> Self {
        let of = |entry: &TrieKey| &codes[entry.codes.start as usize..entry.codes.end as usize];
        let entries = sorted(entries, |one, other| of(one).cmp(of(other))).cloned().gather();
        let prefixes = vec![[0.0; _]; usize::from(constraint.edits) + 1];
        let mut keys = Self { constraint, entries, codes, prefixes, pairs: [0.0; _] };
        keys.count();
        keys
    }

    fn count(&mut self) {
        // For the last prefix of each depth, its keys so far and the numbers of edits that it is counted for.
        let mut last = [(0.0, 0); COUNTED];
        for number in 0..self.len() {
            let shared = number.checked_sub(1).map_or(0, |before| self.shared(before, number));
            for (depth, (sharing, counted)) in (1..=self.codes(number).len()).zip(&mut last) {
                if depth > shared {
                    *sharing = 0.0;
                    *counted = 0;
                }
                while *counted <= self.edits(number) {
                    self.prefixes[usize::from(*counted)][depth] += 1.0;
                    *counted += 1;
                }
                self.pairs[depth] += 2.0 * *sharing;
                *sharing += 1.0;
            }
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn key(&self, number: usize) -> u32 {
        self.entries[number].key
    }

    pub fn edits(&self, number: usize) -> u8 {
        self.entries[number].edits
    }

    pub fn codes(&self, number: usize) -> &[u8] {
        let range = &self.entries[number].codes;
        &self.codes[range.start as usize..range.end as usize]
    }

    /// How many codes two of them start with alike.
    pub fn shared(&self, one: usize, other: usize) -> usize {
        self.codes(one)
            .iter()
            .zip(self.codes(other))
            .take_while(|(one, other)| one == other)
            .count()
    }

    /// How many other keys start with the same `depth` codes as one of them, on average.
    pub fn crowd(&self, depth: u8) -> f64 {
        self.pairs[usize::from(depth).min(COUNTED)] / self.len() as f64
    }

    /// About how many steps the walks with up to `most` edits take, given the chance that two codes are the same.
    pub fn steps(&self, most: u8, likeness: f64) -> f64 {
        (0..self.prefixes.len().min(usize::from(most) + 1))
            .map(|edits| self.steps_of_walk(edits, likeness))
            .sum()
    }

    fn steps_of_walk(&self, edits: usize, likeness: f64) -> f64 {
        let kinds = if self.constraint.metric == Metric::Hamming { 1.0 } else { 2.0 };
        // The chance that a prefix is still within the edits.
        let is_near = |depth: usize| {
            let ways: f64 = (0..edits)
                .map(|edit| kinds * depth.saturating_sub(edit) as f64 / (edit + 1) as f64)
                .product();
            if depth <= edits {
                1.0
            } else {
                (edits..depth).fold(ways, |chance, _| chance * likeness).min(1.0)
            }
        };
        (1..=COUNTED).map(|depth| self.prefixes[edits][depth] * is_near(depth - 1)).sum()
    }
}

/// What holds for all of `constraints`.
pub(crate) fn common(
    constraints: impl Iterator<Item = KeyConstraint> + Clone,
) -> Option<KeyConstraint> {
    let metrics = constraints.clone().filter(|own| own.edits > 0).map(|own| own.metric);
    let is_used = |metric: &Metric| metrics.clone().any(|own| own == *metric);
    let metric =
        [Metric::Swaps, Metric::Levenshtein].into_iter().find(is_used).unwrap_or(Metric::Hamming);
    let each = constraints.map(|own| KeyConstraint {
        metric,
        is_exact: own.is_exact && (own.metric == metric || own.edits == 0),
        symbols: if own.takes_prefixes { own.symbols } else { u8::MAX },
        percent: if own.takes_prefixes && own.edits > 0 { own.percent } else { 0 },
        ..own
    });
    each.reduce(|all, own| KeyConstraint {
        symbols: all.symbols.min(own.symbols),
        is_cut: all.is_cut || own.is_cut,
        takes_prefixes: all.takes_prefixes || own.takes_prefixes,
        percent: all.percent.max(own.percent),
        edits: all.edits.max(own.edits),
        is_entire: all.is_entire && own.is_entire,
        is_exact: all.is_exact && own.is_exact,
        opening: all.opening.or(own.opening),
        closing: all.closing.or(own.closing),
        ..all
    })
}
