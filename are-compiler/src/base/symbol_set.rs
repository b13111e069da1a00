//! Sets of symbols, as sorted ranges.
//!
//! No input holds a surrogate. A set has them all exactly if it has U+D7FF, so that they never
//! form a class of their own and equal sets have equal ranges.

use alloc::string::String;
use alloc::vec::Vec;

const BEFORE_SURROGATES: u32 = 0xD7FF;
const LAST_SURROGATE: u32 = 0xDFFF;
pub(crate) const LAST_CHAR: u32 = char::MAX as u32;
pub(crate) const REPLACEMENT: u32 = char::REPLACEMENT_CHARACTER as u32;

/// Inclusive ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SymbolSet(Vec<(u32, u32)>);

impl SymbolSet {
    pub fn new(mut ranges: Vec<(u32, u32)>) -> Self {
        ranges.retain(|(first, last)| first <= last);
        for range in ranges.iter_mut().filter(|range| range.1 == BEFORE_SURROGATES) {
            range.1 = LAST_SURROGATE;
        }
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub fn range(first: u32, last: u32) -> Self {
        Self::new([(first, last)].into())
    }

    pub fn single(symbol: u32) -> Self {
        Self::range(symbol, symbol)
    }

    pub fn union_of<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut ranges = Vec::new();
        for set in sets {
            ranges.extend_from_slice(&set.0);
        }
        Self::new(ranges)
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> u32 {
        let surrogates =
            if self.contains(LAST_SURROGATE) { LAST_SURROGATE - BEFORE_SURROGATES } else { 0 };
        self.0.iter().map(|(first, last)| last - first + 1).sum::<u32>() - surrogates
    }

    /// Its member, if it has just one.
    pub fn only(&self) -> Option<u32> {
        self.first().filter(|_| self.len() == 1)
    }

    pub fn first(&self) -> Option<u32> {
        self.0.first().map(|range| range.0)
    }

    pub fn last(&self) -> Option<u32> {
        self.0.last().map(|range| range.1)
    }

    pub fn contains(&self, symbol: u32) -> bool {
        self.from(symbol).first().is_some_and(|range| range.0 <= symbol)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        let is_inside = |&(first, last): &(u32, u32)| {
            other.from(first).first().is_some_and(|range| range.0 <= first && last <= range.1)
        };
        self.0.iter().all(is_inside)
    }

    /// The ranges that end at `symbol` or later.
    fn from(&self, symbol: u32) -> &[(u32, u32)] {
        &self.0[self.0.partition_point(|range| range.1 < symbol)..]
    }

    pub fn symbols(&self) -> impl Iterator<Item = u32> {
        // Many callers compile this anew, and `flat_map` would be several times the code.
        let mut ranges = self.0.iter();
        let mut symbols = 0..0;
        core::iter::from_fn(move || {
            loop {
                match symbols.next() {
                    Some(symbol) if char::from_u32(symbol).is_some() => return Some(symbol),
                    Some(_) => {}
                    None => symbols = ranges.next().map(|&(first, last)| first..last + 1)?,
                }
            }
        })
    }

    /// The ranges as characters. Bytes pass for the characters of the same number.
    pub fn char_ranges(&self) -> impl Iterator<Item = (char, char)> {
        let character = |symbol| char::from_u32(symbol).unwrap_or('\u{D7FF}');
        self.0.iter().map(move |&(first, last)| (character(first), character(last)))
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::union_of([self, other])
    }

    /// Takes time by the size of `self` and of the result, so put the smaller set first.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut ranges = Vec::new();
        for &(first, last) in &self.0 {
            let overlapping = other.from(first).iter().take_while(|range| range.0 <= last);
            for range in overlapping {
                ranges.push((range.0.max(first), range.1.min(last)));
            }
        }
        Self(ranges)
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut gaps = Vec::with_capacity(other.0.len() + 1);
        let mut next = 0;
        for &(first, last) in other.0.iter().chain(&[(LAST_CHAR + 1, LAST_CHAR + 1)]) {
            if next < first {
                gaps.push((next, first - 1));
            }
            next = last + 1;
        }
        Self(gaps).intersection(self)
    }
}

/// A symbol as a pattern would quote it.
pub(crate) fn quoted_symbol(symbol: u32, is_byte: bool) -> String {
    match char::from_u32(symbol) {
        Some(character) if character.is_ascii() || !is_byte => format!("{character:?}"),
        _ => format!("b'\\x{symbol:02X}'"),
    }
}
