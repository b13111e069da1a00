//! `word!(E)`: which assertion stands on each side of `E`.
//!
//! A side normally asks for the edge of a word, `\<` or `\>`. That can never hold beside a *sign*,
//! a symbol that is no word symbol, such as the `+` that ends `c++`. So where every word of an
//! alternative has a sign at one side, that side asks only that no word symbol is next to it.

use alloc::vec::Vec;

use super::alphabet::Alphabet;
use super::extent::Part;
use super::positions::WordEdge;
use super::signs::{WordSide, is_word_symbol};
use super::tree::{Expr, Kind};
use crate::base::error::Span;
use crate::base::gather::Gather;
use crate::base::symbol_set::SymbolSet;

/// The sides at which every word of an alternative has a sign.
#[derive(Clone, Copy, PartialEq, Eq)]
struct SignedSides {
    start: bool,
    end: bool,
}

/// `word!(body)`.
pub(crate) fn whole_word(body: Expr, alphabet: &Alphabet, span: Span) -> Expr {
    let enclosed = |(body, sides): (Expr, SignedSides)| {
        let [start, end] = [
            if sides.start { WordEdge::START_HALF } else { WordEdge::START },
            if sides.end { WordEdge::END_HALF } else { WordEdge::END },
        ]
        .map(|edge| {
            Expr::new(Kind::Assertion(edge.assertion(!alphabet.bytes)), span.clone(), alphabet)
        });
        Expr::new(Kind::Concat([start, body, end].into()), span.clone(), alphabet)
    };
    let parts = split(body, alphabet).into_iter().map(enclosed).gather();
    Expr::joined(Kind::Union, parts, span, alphabet)
}

/// Cuts `expr` into runs of alternatives that have signs at the same sides, and gives those sides.
/// The order of the alternatives is kept, as groups and alignments prefer the first.
fn split(expr: Expr, alphabet: &Alphabet) -> Vec<(Expr, SignedSides)> {
    let is_blank = |factor: &Expr| factor.assertion().is_some();
    let solid = match &expr.kind {
        Kind::Union(alternatives) => return split_union(&expr, alternatives, alphabet),
        Kind::Symbols(..) if !expr.merged.is_empty() => {
            return split_union(&expr, &expr.merged, alphabet);
        }
        Kind::Similar(..) | Kind::Within(..) | Kind::Group(..) => Some(0),
        Kind::AtLeast { part: Part::Whole, .. } => Some(0),
        Kind::Concat(factors) if factors.iter().filter(|factor| !is_blank(factor)).count() == 1 => {
            factors.iter().position(|factor| !is_blank(factor))
        }
        _ => None,
    };
    let Some(solid) = solid else {
        let has_only_signs = |side: WordSide| {
            let edge = EdgeSymbols::of(&expr, side, alphabet);
            !edge.may_be_empty && !has_word_symbol(&edge.symbols, alphabet)
        };
        let sides = SignedSides {
            start: has_only_signs(WordSide::Start),
            end: has_only_signs(WordSide::End),
        };
        return [(expr, sides)].into();
    };
    let Expr { mut kind, span, .. } = expr;
    let mut wrapped = Vec::new();
    let blank = Expr::new(Kind::Concat(Vec::new()), span.clone(), alphabet);
    for (part, sides) in split(core::mem::replace(&mut kind.children_mut()[solid], blank), alphabet)
    {
        let mut wrapper = kind.clone();
        wrapper.children_mut()[solid] = part;
        wrapped.push((Expr::new(wrapper, span.clone(), alphabet), sides));
    }
    wrapped
}

fn split_union(
    union: &Expr,
    alternatives: &[Expr],
    alphabet: &Alphabet,
) -> Vec<(Expr, SignedSides)> {
    let mut runs: Vec<(Vec<Expr>, SignedSides)> = Vec::new();
    for (part, sides) in alternatives.iter().flat_map(|one| split(one.clone(), alphabet)) {
        match runs.last_mut() {
            Some((run, same)) if *same == sides => run.push(part),
            _ => runs.push(([part].into(), sides)),
        }
    }
    let joined = |(run, sides)| (Expr::union(run, union.span.clone(), alphabet), sides);
    runs.into_iter().map(joined).gather()
}

fn has_word_symbol(set: &SymbolSet, alphabet: &Alphabet) -> bool {
    // A few symbols are looked up sooner than the class of all word characters is built.
    if set.len() <= 64 {
        return set.symbols().any(|symbol| is_word_symbol(symbol, alphabet));
    }
    !set.intersection(&alphabet.all_word_symbols()).is_empty()
}

/// The symbols of a class. A sign stays one when it is folded, so that a pattern matches its own text.
fn as_edge(class: &Expr, alphabet: &Alphabet) -> SymbolSet {
    match class.unfolded.filter(|written| !is_word_symbol(written.symbol, alphabet)) {
        Some(sign) => SymbolSet::single(sign.symbol),
        None => class.spelled().cloned().unwrap_or_default(),
    }
}

/// What the words of an expression, read without its operators, may have at one side.
struct EdgeSymbols {
    symbols: SymbolSet,
    may_be_empty: bool,
}

impl EdgeSymbols {
    fn of(expr: &Expr, side: WordSide, alphabet: &Alphabet) -> Self {
        let of = |part: &Expr| Self::of(part, side, alphabet);
        let mut parts = expr.kind.children().iter().map(of);
        let empty = Self { symbols: SymbolSet::default(), may_be_empty: true };
        match expr.kind {
            Kind::Symbols(..) => Self { symbols: as_edge(expr, alphabet), may_be_empty: false },
            Kind::MemberWord { symbols, signs, .. } => {
                Self::of_member(symbols, signs.at(side) > 0, alphabet)
            }
            Kind::Assertion(_) | Kind::Repeat { max: 0, .. } => empty,
            Kind::Concat(_) if side == WordSide::End => empty.followed_by(parts.rev()),
            Kind::Concat(_) => empty.followed_by(parts),
            Kind::Union(_) => parts.reduce(Self::or).unwrap_or(empty),
            Kind::Interleave(_) => {
                Self { may_be_empty: expr.extent.min_symbols == 0, ..parts.fold(empty, Self::or) }
            }
            Kind::Both(_) => parts.reduce(Self::and).unwrap_or(empty),
            Kind::Not(_) => Self { symbols: alphabet.symbols.clone(), may_be_empty: true },
            Kind::Repeat { ref body, min: 0, .. } => of(body).or(empty),
            Kind::AtLeast { symbols, part, ref body } => Self {
                symbols: match (part, side) {
                    (Part::Prefix, WordSide::End) | (Part::Suffix, WordSide::Start) => {
                        cut_edge(body, symbols, side, alphabet)
                    }
                    _ => of(body).symbols,
                },
                may_be_empty: symbols == 0 && (part != Part::Whole || of(body).may_be_empty),
            },
            _ => parts.next().unwrap_or(empty),
        }
    }

    /// Only whether the symbol is a sign is known.
    fn of_member(symbols: u32, is_sign: bool, alphabet: &Alphabet) -> Self {
        let possible = match symbols {
            0 => SymbolSet::default(),
            _ if is_sign => alphabet.symbols.without(&alphabet.all_word_symbols()),
            _ => alphabet.symbols.clone(),
        };
        Self { symbols: possible, may_be_empty: symbols == 0 }
    }

    fn followed_by(mut self, mut factors: impl Iterator<Item = Self>) -> Self {
        while self.may_be_empty
            && let Some(next) = factors.next()
        {
            self = Self { symbols: self.symbols.union(&next.symbols), ..next };
        }
        self
    }

    fn or(self, other: Self) -> Self {
        let may_be_empty = self.may_be_empty || other.may_be_empty;
        Self { symbols: self.symbols.union(&other.symbols), may_be_empty }
    }

    fn and(self, other: Self) -> Self {
        let may_be_empty = self.may_be_empty && other.may_be_empty;
        let shared = self.symbols.intersection(&other.symbols);
        // Sides that disagree here can still match together, as operators edit one into the other.
        let symbols = if shared.is_empty() { self.symbols.union(&other.symbols) } else { shared };
        Self { symbols, may_be_empty }
    }
}

/// The symbols that a word of `expr` may have at `side`, once it is cut there to `least` symbols or more.
fn cut_edge(expr: &Expr, least: u32, side: WordSide, alphabet: &Alphabet) -> SymbolSet {
    let mut ends = SymbolSet::default();
    let mut least = least;
    if expr.extent.max_symbols < least {
        return ends;
    }
    match expr.kind {
        Kind::Symbols(..) => return as_edge(expr, alphabet),
        Kind::MemberWord { symbols, signs, .. } => {
            let are_signs = least.max(1) + signs.at(side) > symbols;
            return EdgeSymbols::of_member(symbols, are_signs, alphabet).symbols;
        }
        Kind::Repeat { .. } | Kind::AtLeast { .. } | Kind::Interleave(_) => least = 0,
        _ => {}
    }
    let parts = expr.kind.children();
    for number in 0..parts.len() {
        let part = &parts[if side == WordSide::End { number } else { parts.len() - 1 - number }];
        ends = ends.union(&cut_edge(part, least, side, alphabet));
        if let Kind::Concat(_) = expr.kind {
            least = least.saturating_sub(part.extent.max_symbols);
        }
    }
    ends
}

/// The symbols that the words of `expr`, read without its operators, may start with.
pub(crate) fn first_symbols(expr: &Expr, alphabet: &Alphabet) -> SymbolSet {
    EdgeSymbols::of(expr, WordSide::Start, alphabet).symbols
}
