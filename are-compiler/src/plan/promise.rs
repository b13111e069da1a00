//! What a template's matches have to do with its word.

use are_runtime::format::{Assertion, LONGEST_KEY, Metric, Promise};

use crate::expr::operator::Operator;
use crate::expr::tree::{Expr, Kind};

/// What every match of `expr` holds, if that is anything.
pub(crate) fn of(expr: &Expr) -> Option<Promise> {
    let parts = || expr.kind.children().iter().filter_map(of);
    match expr.kind {
        Kind::Word { form, symbols, .. } => {
            let fits = symbols as usize <= LONGEST_KEY;
            let symbols = symbols.min(LONGEST_KEY as u32) as u8;
            Some(Promise {
                forms: 1 << form as u8,
                symbols,
                is_entire: fits,
                is_exact: fits,
                searches_alone: false,
                ..Promise::NONE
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
            Promise { edits: u32::from(inner.edits).min(most) as u8, ..inner }
        }),
        Kind::Both(_) | Kind::AtLeast { prefixes: false, .. } => {
            parts().max_by_key(strength).map(inexact)
        }
        Kind::Repeat { min: 1.., .. } => parts().next().map(partial),
        Kind::AtLeast { symbols, .. } => {
            let inner = parts().next().filter(|inner| inner.is_entire)?;
            Some(Promise { symbols: symbols.min(inner.symbols.into()) as u8, ..partial(inner) })
        }
        _ => None,
    }
}

fn strength(promise: &Promise) -> u32 {
    u32::from(promise.symbols) * 64 / (u32::from(promise.edits) + 1)
}

/// Without the claim that the key decides. Symbols may then be ignored, so lengths say nothing.
pub(crate) fn inexact(promise: Promise) -> Promise {
    let metric =
        if promise.metric == Metric::Hamming { Metric::Levenshtein } else { promise.metric };
    Promise {
        is_exact: false,
        metric,
        opening: Assertion::ALWAYS,
        closing: Assertion::ALWAYS,
        ..promise
    }
}

fn partial(promise: Promise) -> Promise {
    Promise { is_entire: false, ..inexact(promise) }
}

fn concatenated(factors: &[Expr]) -> Option<Promise> {
    let (core, promise) = factors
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
    Some(
        match all(&factors[..core], promise.opening).zip(all(&factors[core + 1..], promise.closing))
        {
            Some((opening, closing)) if promise.is_exact => Promise { opening, closing, ..promise },
            Some(_) => promise,
            None => partial(promise),
        },
    )
}

fn either(one: Promise, other: Promise) -> Promise {
    let forms = one.forms | other.forms;
    if (Promise { forms, ..one }) == (Promise { forms, ..other }) {
        return Promise { forms, ..one };
    }
    let metric = if [one.metric, other.metric].contains(&Metric::Swaps) {
        Metric::Swaps
    } else {
        Metric::Levenshtein
    };
    let is_entire = one.is_entire && other.is_entire;
    Promise {
        forms,
        metric,
        is_entire,
        symbols: one.symbols.min(other.symbols),
        edits: one.edits.max(other.edits),
        ..inexact(one)
    }
}

/// The edits that are free are left to the codes.
fn edited(inner: Promise, operator: &Operator) -> Option<Promise> {
    let (costs, bound) = operator.known().filter(|known| !known.0.has_free_rewrite())?;
    let (paid, is_first) = (costs.paid_edits(bound), inner.edits == 0);
    let singles = costs.single_edits(bound, |_| true);
    let (metric, edits) = match inner.metric {
        _ if is_first && costs.swaps => (Metric::Swaps, paid),
        Metric::Swaps => (Metric::Levenshtein, 2 * u32::from(inner.edits) + singles),
        _ => (Metric::Levenshtein, u32::from(inner.edits) + singles),
    };
    let promise = Promise {
        edits: u8::try_from(edits).ok().filter(|&edits| usize::from(edits) < LONGEST_KEY)?,
        metric,
        ..inner
    };
    Some(
        match costs
            .unit_edits()
            .filter(|_| is_first && inner.is_exact)
            .map(|edits| (edits.substitute, edits.extra, edits.missing))
        {
            Some((true, true, true)) => promise,
            Some((true, false, false)) => Promise { metric: Metric::Hamming, ..promise },
            _ => inexact(promise),
        },
    )
}
