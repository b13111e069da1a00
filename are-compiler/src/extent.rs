//! Safe bounds on the length and the distance of an expression's matches.

use are_runtime::support::Lengths;

use crate::alphabet::Alphabet;
use crate::cost::LeastCosts;
use crate::expr::{Expr, Function, Kind, Operator, UNLIMITED};
use crate::symbol_set::{REPLACEMENT, SymbolSet};

type Combine = fn(u32, u32) -> u32;

/// Sums saturate at [`UNLIMITED`].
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
    pub fn of(kind: &Kind, alphabet: &Alphabet) -> Self {
        let parts = kind.children().iter().map(|child| child.extent);
        let (add, min, max) = (u32::saturating_add, u32::min, u32::max);
        let fold = |lower: Combine, upper: Combine, distance: Combine| {
            parts
                .clone()
                .reduce(|one, other| one.combine(other, lower, upper, distance))
                .unwrap_or_default()
        };
        match kind {
            Kind::Symbols(set) => Self::symbol(set, alphabet),
            Kind::Concat(_) => fold(add, add, add),
            Kind::Union(alternatives) => Self::of_union(alternatives),
            Kind::Both(_) => fold(max, min, add),
            Kind::Not(_) => Self::symbol(&alphabet.symbols, alphabet).repeat(0, UNLIMITED),
            Kind::Repeat { body, min, max } => body.extent.repeat(*min, *max),
            Kind::Similar(operator, operand) => operand.extent.edited(operator, alphabet),
        }
    }

    /// The extent of the union of `patterns`.
    pub fn of_union(patterns: &[Expr]) -> Self {
        let extents = patterns.iter().map(|pattern| pattern.extent);
        extents
            .reduce(|one, other| one.combine(other, u32::min, u32::max, u32::max))
            .unwrap_or_default()
    }

    pub fn lengths(self) -> Lengths {
        Lengths { least_bytes: self.min_bytes.min(self.max_bytes), most_bytes: self.max_bytes }
    }

    fn symbol(set: &SymbolSet, alphabet: &Alphabet) -> Self {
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

    fn combine(self, other: Self, lower: Combine, upper: Combine, distance: Combine) -> Self {
        Self {
            min_symbols: lower(self.min_symbols, other.min_symbols),
            max_symbols: upper(self.max_symbols, other.max_symbols),
            min_bytes: lower(self.min_bytes, other.min_bytes),
            max_bytes: upper(self.max_bytes, other.max_bytes),
            widest: self.widest.max(other.widest),
            max_distance: distance(self.max_distance, other.max_distance),
        }
    }

    fn repeat(self, min: u32, max: u32) -> Self {
        Self {
            min_symbols: self.min_symbols.saturating_mul(min),
            max_symbols: self.max_symbols.saturating_mul(max),
            min_bytes: self.min_bytes.saturating_mul(min),
            max_bytes: self.max_bytes.saturating_mul(max),
            widest: self.widest,
            max_distance: self.max_distance.saturating_mul(max),
        }
    }

    fn edited(self, operator: &Operator, alphabet: &Alphabet) -> Self {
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
        let [substituted, extra, missing] =
            [least.substitute, least.extra, least.missing].map(count);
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
