//! Assertions: where they may stand, which symbols they tell apart, and what they say of a match.

use alloc::string::String;
use alloc::vec::Vec;

use are_runtime::parts::{Anchors, Assertion, Neighbour, Neighbours};

use super::alphabet::Alphabet;
use super::tree::{Expr, Kind};
use super::unicode::{ascii_word_characters, word_characters};
use crate::base::error::{Error, Result};
use crate::base::gather::Gather;
use crate::base::symbol_set::SymbolSet;

/// `holds` is given the kinds of symbol before a place and after it.
pub(crate) fn holding_where(holds: impl Fn(Neighbour, Neighbour) -> bool) -> Assertion {
    let mut rows = [0; Neighbour::COUNT];
    for before in Neighbour::ALL {
        for after in Neighbour::ALL {
            if holds(before, after) {
                rows[before.index()] |= after.only().0;
            }
        }
    }
    Assertion(rows)
}

/// Whether the symbol after the place can make a difference.
pub(crate) fn depends_on_next(assertion: Assertion) -> bool {
    assertion.0.iter().any(|&afters| afters != 0 && afters != Neighbours::ANY.0)
}

pub(crate) fn start_of_text() -> Assertion {
    holding_where(|before, _| before == Neighbour::EDGE)
}

pub(crate) fn end_of_text() -> Assertion {
    holding_where(|_, after| after == Neighbour::EDGE)
}

/// One end of a line or of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    First,
    Last,
}

/// What ends a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineBreaks {
    LineFeed,
    /// A carriage return does too, but no line ends between that and a line feed.
    Crlf,
}

pub(crate) fn line_edge(end: End, breaks: LineBreaks) -> Assertion {
    holding_where(|before, after| match if end == End::First { before } else { after } {
        Neighbour::LINE_FEED | Neighbour::RETURN if breaks == LineBreaks::Crlf => {
            (before, after) != (Neighbour::RETURN, Neighbour::LINE_FEED)
        }
        outside => outside == Neighbour::LINE_FEED || outside == Neighbour::EDGE,
    })
}

/// An assertion about words: how a regex writes it, and whether it holds, given whether there is a
/// word symbol before it and after it.
#[derive(Clone, Copy)]
pub(crate) struct WordEdge(&'static str, fn(bool, bool) -> bool);

impl WordEdge {
    pub const ANY: Self = Self(r"\b", |before, after| before != after);
    pub const NONE: Self = Self(r"\B", |before, after| before == after);
    pub const START: Self = Self(r"\<", |before, after| !before && after);
    pub const END: Self = Self(r"\>", |before, after| before && !after);
    pub const START_HALF: Self = Self(r"\b{start-half}", |before, _| !before);
    pub const END_HALF: Self = Self(r"\b{end-half}", |_, after| !after);

    pub fn assertion(self, is_unicode: bool) -> Assertion {
        let is_word = |kind: Neighbour| {
            kind == Neighbour::ASCII_WORD || is_unicode && kind == Neighbour::WIDE_WORD
        };
        holding_where(|before, after| self.1(is_word(before), is_word(after)))
    }
}

/// Every assertion that a regex can write.
pub(crate) fn named() -> impl Iterator<Item = (String, Assertion)> {
    let lines = [
        ("(?m:^)", line_edge(End::First, LineBreaks::LineFeed)),
        ("(?m:$)", line_edge(End::Last, LineBreaks::LineFeed)),
        ("(?mR:^)", line_edge(End::First, LineBreaks::Crlf)),
        ("(?mR:$)", line_edge(End::Last, LineBreaks::Crlf)),
    ];
    let words = [
        WordEdge::ANY,
        WordEdge::NONE,
        WordEdge::START,
        WordEdge::END,
        WordEdge::START_HALF,
        WordEdge::END_HALF,
    ];
    let words = words.into_iter().flat_map(|edge| {
        [
            (format!("(?u:{})", edge.0), edge.assertion(true)),
            (format!("(?-u:{})", edge.0), edge.assertion(false)),
        ]
    });

    [("^", start_of_text()), ("$", end_of_text())]
        .into_iter()
        .chain(lines)
        .map(|(regex, assertion)| (regex.into(), assertion))
        .chain(words)
}

/// The sets of symbols that some of `assertions` tell from the rest, each with its kind.
pub(crate) fn distinguished(
    assertions: &[Assertion],
    alphabet: &Alphabet,
) -> Vec<(Neighbour, SymbolSet)> {
    let differ = |one: Neighbour, other: Neighbour| {
        assertions.iter().any(|assertion| {
            let as_after = |before| {
                assertion.holds(before, one.only()) != assertion.holds(before, other.only())
            };
            assertion.0[one.index()] != assertion.0[other.index()]
                || Neighbour::ALL.into_iter().any(as_after)
        })
    };
    let are_words_alike = !differ(Neighbour::ASCII_WORD, Neighbour::WIDE_WORD);
    let kinds = Neighbour::ALL
        .into_iter()
        .filter(|&kind| kind != Neighbour::EDGE && differ(kind, Neighbour::OTHER));
    let sets = kinds.filter_map(|kind| {
        let set = match kind {
            Neighbour::LINE_FEED => SymbolSet::single(0x0A),
            Neighbour::RETURN => SymbolSet::single(0x0D),
            // The pattern's own word symbols are all of one kind, which every word boundary sees.
            Neighbour::ASCII_WORD if alphabet.word_symbols.is_some() => alphabet.all_word_symbols(),
            _ if alphabet.word_symbols.is_some() => return None,
            Neighbour::ASCII_WORD if are_words_alike => word_characters(),
            Neighbour::ASCII_WORD => ascii_word_characters(),
            _ if are_words_alike => return None,
            _ => word_characters().without(&ascii_word_characters()),
        };
        Some((kind, set))
    });
    sets.gather()
}

/// Takes the assertions that open and close an operator's operand out of it.
pub(crate) fn hoist(
    mut operand: Expr,
    alphabet: &Alphabet,
) -> Result<(Vec<Expr>, Expr, Vec<Expr>)> {
    let mut opening = Vec::new();
    let mut closing = Vec::new();
    if !operand.walk().any(|part| part.assertion().is_some()) {
        return Ok((opening, operand, closing));
    }
    // If the operand has no symbols, every assertion is at both edges. One that cannot hold before
    // a word is then taken to be a closing one.
    let is_blank = operand.extent.max_symbols == 0;
    let opens = |assertion: Assertion| {
        !is_blank
            || Neighbour::ALL
                .into_iter()
                .any(|before| assertion.holds(before, Neighbour::ASCII_WORD.only()))
    };
    take_edge(&mut operand, End::First, &opens, &mut opening, alphabet);
    take_edge(&mut operand, End::Last, &|_| true, &mut closing, alphabet);
    let misplaced =
        operand.walk().find(|part| part.assertion().is_some()).map(|part| part.span.clone());
    match misplaced {
        Some(span) => Err(Error::new(
            span,
            "inside an operator, an assertion may only open or close the operand",
            "move it out of the operator, as in `L<1>(\"a\") $ | L<1>(\"b\")`; an edit may move any other place",
        )),
        None => Ok((opening, operand, closing)),
    }
}

/// Replaces the assertions at one edge of `expr` by the empty word. Tells whether all of it is empty.
fn take_edge(
    expr: &mut Expr,
    end: End,
    wanted: &dyn Fn(Assertion) -> bool,
    taken: &mut Vec<Expr>,
    alphabet: &Alphabet,
) -> bool {
    match &mut expr.kind {
        &mut Kind::Assertion(assertion) if wanted(assertion) => {
            let empty = Expr::new(Kind::Concat(Vec::new()), expr.span.clone(), alphabet);
            taken.push(core::mem::replace(expr, empty));
            true
        }
        Kind::Concat(factors) if end == End::Last => {
            factors.iter_mut().rev().all(|factor| take_edge(factor, end, wanted, taken, alphabet))
        }
        Kind::Concat(factors) => {
            factors.iter_mut().all(|factor| take_edge(factor, end, wanted, taken, alphabet))
        }
        Kind::Group(_, body) | Kind::Within(_, body) => {
            take_edge(body, end, wanted, taken, alphabet)
        }
        _ => false,
    }
}

pub(crate) fn anchors(expr: &Expr) -> Anchors {
    if !expr.walk().any(|part| part.assertion().is_some()) {
        return Anchors::default();
    }
    let only_at_start = |assertion: Assertion| assertion.0[1..].iter().all(|&afters| afters == 0);
    let only_at_end =
        |assertion: Assertion| assertion.0.iter().all(|&afters| afters & !Neighbours::EDGE.0 == 0);
    Anchors {
        start: passes(expr, &only_at_start),
        end: passes(expr, &only_at_end),
        looks_ahead: may_end_looking(expr),
    }
}

/// Whether every match passes an assertion that is `wanted`.
fn passes(expr: &Expr, wanted: &dyn Fn(Assertion) -> bool) -> bool {
    let mut children = expr.kind.children().iter().map(|child| passes(child, wanted));
    match expr.kind {
        Kind::Assertion(assertion) => wanted(assertion),
        Kind::Not(_) | Kind::Repeat { min: 0, .. } => false,
        Kind::Union(_) => children.all(|passes| passes),
        _ => children.any(|passes| passes),
    }
}

/// Whether an assertion that looks ahead may stand at the end of a match.
fn may_end_looking(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Assertion(assertion) => depends_on_next(*assertion),
        Kind::Concat(factors) => {
            let last_solid = factors.iter().rposition(|factor| factor.extent.min_symbols > 0);
            factors[last_solid.unwrap_or(0)..].iter().any(may_end_looking)
        }
        other => other.children().iter().any(may_end_looking),
    }
}

/// The one factor of `expr` that is no assertion, with all that must hold before it and after it.
pub(crate) fn between_assertions(expr: &Expr) -> Option<(Assertion, &Expr, Assertion)> {
    let factors = expr.factors();
    let core = factors.iter().position(|factor| factor.assertion().is_none())?;
    let all = |factors: &[&Expr]| {
        factors.iter().try_fold(Assertion::ALWAYS, |all, factor| Some(all.and(factor.assertion()?)))
    };
    Some((all(&factors[..core])?, factors[core], all(&factors[core + 1..])?))
}
