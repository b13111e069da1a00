//! What a template's matches have to do with its word.

use are_accel::format::{Assertion, KeyConstraint, LONGEST_KEY, Metric};

use crate::expr::operator::Operator;
use crate::expr::tree::{Expr, Kind, Part};

/// What every match of `expr` holds, if that is anything.
pub(crate) fn of(expr: &Expr) -> Option<KeyConstraint> {
    let parts = || expr.kind.children().iter().filter_map(of);
    match expr.kind {
        Kind::MemberWord { form, symbols, .. } => {
            let fits = symbols as usize <= LONGEST_KEY;
            let symbols = symbols.min(LONGEST_KEY as u32) as u8;
            Some(KeyConstraint {
                forms: 1 << form as u8,
                symbols,
                is_entire: fits,
                is_exact: fits,
                is_unindexed: false,
                ..KeyConstraint::NONE
            })
        }
        Kind::Concat(ref factors) => concatenated(factors),
        Kind::Union(ref alternatives) => {
            alternatives.iter().map(of).reduce(|one, other| Some(either(one?, other?)))?
        }
        Kind::Similar(ref operator, ref operand) => edited(of(operand)?, operator),
        // Where there is a rule over text or a nested swap, one edit may count as several.
        Kind::Within(most, ref body) => of(body).map(|inner| {
            let breadth = body
                .walk()
                .filter_map(|part| part.operator()?.known())
                .map(|(costs, _)| costs.breadth())
                .max();
            let most = most.saturating_mul(if inner.is_exact { 1 } else { breadth.unwrap_or(1) });
            KeyConstraint { edits: u32::from(inner.edits).min(most) as u8, ..inner }
        }),
        Kind::Both(_) | Kind::AtLeast { part: Part::Whole, .. } => {
            parts().max_by_key(strength).map(inexact)
        }
        Kind::Repeat { min: 1.., .. } => parts().next().map(partial),
        Kind::AtLeast { symbols, part: Part::Prefix, .. } => {
            let inner = parts().next().filter(|inner| inner.is_entire)?;
            Some(KeyConstraint {
                symbols: symbols.min(inner.symbols.into()) as u8,
                ..partial(inner)
            })
        }
        _ => None,
    }
}

fn strength(constraint: &KeyConstraint) -> u32 {
    u32::from(constraint.symbols) * 64 / (u32::from(constraint.edits) + 1)
}

/// Without the claim that the key decides. Symbols may then be ignored, so lengths say nothing.
pub(crate) fn inexact(constraint: KeyConstraint) -> KeyConstraint {
    let metric =
        if constraint.metric == Metric::Hamming { Metric::Levenshtein } else { constraint.metric };
    KeyConstraint {
        is_exact: false,
        metric,
        opening: Assertion::ALWAYS,
        closing: Assertion::ALWAYS,
        ..constraint
    }
}

fn partial(constraint: KeyConstraint) -> KeyConstraint {
    KeyConstraint { is_entire: false, ..inexact(constraint) }
}

fn concatenated(factors: &[Expr]) -> Option<KeyConstraint> {
    let (core, constraint) = factors
        .iter()
        .enumerate()
        .filter_map(|(at, factor)| Some((at, of(factor)?)))
        .max_by_key(|entry| strength(&entry.1))?;
    let all = |factors: &[Expr], first: Assertion| {
        factors
            .iter()
            .flat_map(Expr::factors)
            .try_fold(first, |all, factor| Some(all.and(factor.assertion()?)))
    };
    let opening = all(&factors[..core], constraint.opening);
    Some(match opening.zip(all(&factors[core + 1..], constraint.closing)) {
        Some((opening, closing)) if constraint.is_exact => {
            KeyConstraint { opening, closing, ..constraint }
        }
        Some(_) => constraint,
        None => partial(constraint),
    })
}

fn either(one: KeyConstraint, other: KeyConstraint) -> KeyConstraint {
    let forms = one.forms | other.forms;
    if (KeyConstraint { forms, ..one }) == (KeyConstraint { forms, ..other }) {
        return KeyConstraint { forms, ..one };
    }
    let metric = if [one.metric, other.metric].contains(&Metric::Swaps) {
        Metric::Swaps
    } else {
        Metric::Levenshtein
    };
    let is_entire = one.is_entire && other.is_entire;
    KeyConstraint {
        forms,
        metric,
        is_entire,
        symbols: one.symbols.min(other.symbols),
        edits: one.edits.max(other.edits),
        ..inexact(one)
    }
}

/// The edits that are free are left to the codes.
fn edited(inner: KeyConstraint, operator: &Operator) -> Option<KeyConstraint> {
    let (costs, bound) = operator.known().filter(|known| !known.0.has_free_rewrite())?;
    let (paid, is_first) = (costs.paid_edits(bound), inner.edits == 0);
    let singles = costs.single_edits(bound, |_| true);
    let (metric, edits) = match inner.metric {
        _ if is_first && costs.swaps() && costs.rewrites.is_empty() => (Metric::Swaps, paid),
        Metric::Swaps => (Metric::Levenshtein, 2 * u32::from(inner.edits) + singles),
        _ => (Metric::Levenshtein, u32::from(inner.edits) + singles),
    };
    let constraint = KeyConstraint {
        edits: u8::try_from(edits).ok().filter(|&edits| usize::from(edits) < LONGEST_KEY)?,
        metric,
        ..inner
    };
    let edits = costs.unit_edits().filter(|_| is_first && inner.is_exact);
    Some(match edits.map(|edits| (edits.substitute, edits.extra, edits.missing)) {
        Some((true, true, true)) => constraint,
        Some((true, false, false)) => KeyConstraint { metric: Metric::Hamming, ..constraint },
        _ => inexact(constraint),
    })
}
