//! Safe bounds on the length and the distance of an expression's matches.

use are_runtime::parts::Lengths;

use super::alphabet::Alphabet;
use super::cost::LeastCosts;
use super::operator::{Function, Operator};
use crate::base::limits::UNLIMITED;
use crate::base::symbol_set::{REPLACEMENT, SymbolSet};

pub(super) type Combine = fn(u32, u32) -> u32;

/// What is taken of a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Whole,
    Prefix,
    Suffix,
}

/// What is known of all the matches of an expression. Sums saturate at [`UNLIMITED`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    pub min_symbols: u32,
    pub max_symbols: u32,
    pub min_bytes: u32,
    pub max_bytes: u32,
    /// The bytes of the widest symbol.
    widest: u32,
    pub max_distance: u32,
}

impl Extent {
    pub fn of_union(extents: impl Iterator<Item = Self>) -> Self {
        extents
            .reduce(|one, other| one.combine(other, u32::min, u32::max, u32::max))
            .unwrap_or_default()
    }

    pub(super) fn within(self, most: u32) -> Self {
        Self { max_distance: self.max_distance.min(most), ..self }
    }

    pub(super) fn at_least(self, symbols: u32, part: Part) -> Self {
        let (min_symbols, min_bytes) =
            if part != Part::Whole { (0, 0) } else { (self.min_symbols, self.min_bytes) };
        Self { min_symbols: min_symbols.max(symbols), min_bytes: min_bytes.max(symbols), ..self }
    }

    pub fn lengths(self) -> Lengths {
        Lengths { least_bytes: self.min_bytes.min(self.max_bytes), most_bytes: self.max_bytes }
    }

    pub(super) fn symbol(set: &SymbolSet, alphabet: &Alphabet) -> Self {
        let width = |symbol: Option<u32>| match symbol.unwrap_or(0) {
            symbol if alphabet.bytes || symbol < 0x80 => 1,
            symbol => 2 + u32::from(symbol >= 0x800) + u32::from(symbol >= 0x1_0000),
        };
        // One stray byte reads as U+FFFD.
        let min_bytes = if set.contains(REPLACEMENT) { 1 } else { width(set.first()) };
        let widest = width(set.last());
        Self {
            min_symbols: 1,
            max_symbols: 1,
            min_bytes,
            max_bytes: widest,
            widest,
            max_distance: 0,
        }
    }

    pub(super) fn combine(
        self,
        other: Self,
        lower: Combine,
        upper: Combine,
        distance: Combine,
    ) -> Self {
        Self {
            min_symbols: lower(self.min_symbols, other.min_symbols),
            max_symbols: upper(self.max_symbols, other.max_symbols),
            min_bytes: lower(self.min_bytes, other.min_bytes),
            max_bytes: upper(self.max_bytes, other.max_bytes),
            widest: self.widest.max(other.widest),
            max_distance: distance(self.max_distance, other.max_distance),
        }
    }

    pub(super) fn repeat(self, min: u32, max: u32) -> Self {
        Self {
            min_symbols: self.min_symbols.saturating_mul(min),
            max_symbols: self.max_symbols.saturating_mul(max),
            min_bytes: self.min_bytes.saturating_mul(min),
            max_bytes: self.max_bytes.saturating_mul(max),
            widest: self.widest,
            max_distance: self.max_distance.saturating_mul(max),
        }
    }

    pub(super) fn edited(self, operator: &Operator, alphabet: &Alphabet) -> Self {
        let bound = operator.greatest_bound();
        let (least, spent) = match &operator.function {
            Function::Known(function) => (function.least, function.least_paid.map_or(0, |_| bound)),
            Function::Supplied { .. } => {
                (LeastCosts { substitute: Some(0), extra: Some(0), missing: Some(0) }, bound)
            }
        };
        let count = |cost: Option<u32>| match cost {
            Some(cost) if cost == 0 || bound == UNLIMITED => UNLIMITED,
            Some(cost) => bound / cost,
            None => 0,
        };
        let [mut substituted, mut extra, mut missing] =
            [least.substitute, least.extra, least.missing].map(count);
        let rewrites = if let Function::Known(function) = &operator.function {
            &function.rewrites[..]
        } else {
            &[]
        };
        for rewrite in rewrites {
            // Each use takes a part of the operand, unless it wants nothing.
            let uses = if rewrite.wanted.is_empty() { UNLIMITED } else { self.max_symbols }
                .min(count(Some(rewrite.cost)));
            let change = |more: &[SymbolSet], fewer: &[SymbolSet]| {
                uses.saturating_mul(more.len().saturating_sub(fewer.len()) as u32)
            };
            extra = extra.saturating_add(change(&rewrite.seen, &rewrite.wanted));
            missing = missing.saturating_add(change(&rewrite.wanted, &rewrite.seen));
            substituted = UNLIMITED;
        }
        let widest = Self::symbol(&alphabet.symbols, alphabet).widest;
        let min_symbols = self.min_symbols.saturating_sub(missing);
        let max_symbols = self.max_symbols.saturating_add(extra);
        let shrunk =
            self.min_bytes.saturating_sub(substituted.max(missing).saturating_mul(self.widest));
        let grown = self.max_bytes.saturating_add(substituted.max(extra).saturating_mul(widest));
        Self {
            min_symbols,
            max_symbols,
            min_bytes: shrunk.max(min_symbols),
            max_bytes: grown.min(max_symbols.saturating_mul(widest)),
            widest,
            max_distance: self.max_distance.saturating_add(spent),
        }
    }
}
