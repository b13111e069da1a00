//! Works out what every match of a template must hold of the member's word.
//!
//! An index of a set does not know the template. It knows only a *key* for each member, which is
//! the word spelled in codes, and a [`KeyConstraint`]. For `word!(L<1>(_))`, that says: "the key,
//! with one edit, between word boundaries".

use alloc::vec::Vec;

use are_accel::format::{EditRate, KeyConstraint, LONGEST_KEY, LONGEST_PATH, Metric};
use are_runtime::parts::{Assertion, Form};

use crate::expr::cost::CostFunction;
use crate::expr::extent::Part;
use crate::expr::operator::Operator;
use crate::expr::rewrite::Rewrite;
use crate::expr::tree::{Expr, Kind};

/// What is known of a key besides its template.
#[derive(Clone, Copy)]
pub(crate) struct KeyFacts<'a> {
    /// Under folding, two assertions beside each other may hold at different places.
    pub folds: bool,
    /// Whether some symbols have no code.
    pub ignores_symbols: bool,
    /// An edit of one symbol that costs less does not show in the codes.
    pub least_shown: u32,
    /// Some keys are variants of their word, made by applying rules over text. For such a key, this
    /// has those rules, and what it has paid for them.
    pub variant: Option<(&'a [&'a Rewrite], u32)>,
}

impl KeyFacts<'_> {
    /// What every match of `expr` holds, if that is anything.
    pub fn constraint(self, expr: &Expr) -> Option<KeyConstraint> {
        let parts = || expr.kind.children().iter().filter_map(|part| self.constraint(part));
        match expr.kind {
            Kind::MemberWord { form, symbols, .. } => {
                let whole = KeyConstraint {
                    forms: 1 << form as u8,
                    symbols: symbols.min(LONGEST_KEY as u32) as u8,
                    is_cut: symbols as usize > LONGEST_KEY,
                    is_leading: true,
                    is_entire: true,
                    is_exact: true,
                    is_unindexed: false,
                    ..KeyConstraint::NONE
                };
                Some(if symbols as usize > LONGEST_PATH { partial(whole) } else { whole })
            }
            Kind::Concat(ref factors) => self.concatenated(factors),
            Kind::Union(ref alternatives) => {
                let each: Vec<KeyConstraint> =
                    alternatives.iter().map(|one| self.constraint(one)).collect::<Option<_>>()?;
                let has_one_end =
                    each.windows(2).all(|pair| pair[0].is_trailing == pair[1].is_trailing);
                if !has_one_end {
                    return None;
                }
                in_percent(&each).or_else(|| each.into_iter().reduce(either))
            }
            Kind::Similar(ref operator, ref operand) => {
                let variant =
                    self.variant.filter(|_| matches!(operand.kind, Kind::MemberWord { .. }));
                Self { variant, ..self }.edited(self.constraint(operand)?, operator)
            }
            // Where there is a rule over text or a nested swap, one edit may count as several.
            Kind::Within(most, ref body) => self.constraint(body).map(|inner| {
                let breadth = functions(body).map(CostFunction::breadth).max();
                let most =
                    most.saturating_mul(if inner.is_exact { 1 } else { breadth.unwrap_or(1) });
                KeyConstraint { edits: u32::from(inner.edits).min(most) as u8, ..inner }
            }),
            Kind::Both(_) | Kind::AtLeast { part: Part::Whole, .. } => {
                parts().max_by_key(strength).map(inexact)
            }
            Kind::Repeat { min: 1.., .. } => parts().next().map(partial),
            Kind::AtLeast { symbols, part: Part::Prefix, ref body } => {
                let inner = parts().next().filter(|inner| inner.is_entire && !inner.is_trailing)?;
                let kept = symbols.min(inner.symbols.into()) as u8;
                let prefixes =
                    KeyConstraint { symbols: kept, is_cut: true, takes_prefixes: true, ..inner };
                let is_word = matches!(body.kind, Kind::MemberWord { .. });
                Some(match is_word {
                    true if symbols == kept.into() => prefixes,
                    // The word is too short to match at all.
                    true if !inner.is_cut => KeyConstraint {
                        opening: Assertion([0; _]),
                        symbols: LONGEST_KEY as u8,
                        ..prefixes
                    },
                    _ => partial(prefixes),
                })
            }
            Kind::AtLeast { symbols: symbols @ 1.., part: Part::Suffix, ref body } => {
                let is_word = matches!(body.kind, Kind::MemberWord { form: Form::Text, .. });
                let whole = parts().next().filter(|_| is_word && !self.ignores_symbols)?;
                let suffixes = KeyConstraint {
                    symbols: symbols.min(whole.symbols.into()) as u8,
                    is_cut: true,
                    is_trailing: true,
                    is_leading: !whole.is_cut,
                    ..whole
                };
                let has_all_of_a_match = !whole.is_cut && symbols <= whole.symbols.into();
                Some(if has_all_of_a_match { suffixes } else { partial(suffixes) })
            }
            _ => None,
        }
    }

    fn concatenated(self, factors: &[Expr]) -> Option<KeyConstraint> {
        let (core, mut constraint) = factors
            .iter()
            .enumerate()
            .filter_map(|(at, factor)| Some((at, self.constraint(factor)?)))
            .max_by_key(|entry| strength(&entry.1))?;
        // Joins the assertions on one side of the core. The flag is set if folding keeps them apart.
        let all = |factors: &[Expr], own: Assertion| {
            let mut joined = own;
            let mut is_kept_apart = false;
            for factor in factors {
                for part in factor.factors() {
                    is_kept_apart = self.folds && !joined.is_always();
                    joined = joined.and(part.assertion()?);
                }
            }
            Some((joined, is_kept_apart))
        };
        match all(&factors[core + 1..], constraint.closing).filter(|_| constraint.is_entire) {
            Some((closing, false)) => constraint.closing = closing,
            Some(_) => constraint = inexact(constraint),
            None => constraint = partial(constraint),
        }
        // Inside a match, an assertion may hold among dropped characters.
        if self.folds && !constraint.is_entire {
            constraint.closing = Assertion::ALWAYS;
        }
        Some(match all(&factors[..core], constraint.opening).filter(|_| constraint.is_leading) {
            Some((opening, false)) => KeyConstraint { opening, ..constraint },
            Some(_) => inexact(constraint),
            None => KeyConstraint {
                is_leading: false,
                opening: Assertion::ALWAYS,
                ..partial(constraint)
            },
        })
    }

    /// The least cost of an edit that shows in the codes and is no rule over text.
    fn least_edit(self, costs: &CostFunction) -> Option<u32> {
        costs.least_paid_edit.map(|least| least.max(self.least_shown))
    }

    /// The edits that are free or hidden are left to the codes.
    fn edited(self, inner: KeyConstraint, operator: &Operator) -> Option<KeyConstraint> {
        let (costs, bound) = operator.known()?;
        let (applied, spent) = self.variant.unwrap_or_default();
        let bound = bound - spent;
        let is_left = |rule: &Rewrite| !applied.contains(&rule);
        let rules = || costs.rewrites.iter().filter(|rule| is_left(rule));
        if costs.swap == Some(0) || rules().any(|rule| rule.cost == 0) {
            return None;
        }
        let paid = self.least_edit(costs).map_or(0, |least| bound / least);
        let singles = match rules().next() {
            Some(_) => costs.single_edits(bound, is_left),
            None => paid * (1 + u32::from(costs.swaps())),
        };
        let is_first = inner.edits == 0;
        let (metric, edits) = match inner.metric {
            _ if is_first && costs.swaps() && rules().next().is_none() => (Metric::Swaps, paid),
            Metric::Swaps => (Metric::Levenshtein, 2 * u32::from(inner.edits) + singles),
            _ => (Metric::Levenshtein, u32::from(inner.edits) + singles),
        };
        let constraint = KeyConstraint {
            edits: u8::try_from(edits).ok().filter(|&edits| usize::from(edits) < LONGEST_KEY)?,
            metric,
            percent: KeyConstraint::ANY_PERCENT,
            ..inner
        };
        let edits = costs.unit_edits().filter(|_| is_first && inner.is_exact);
        Some(match edits.map(|edits| (edits.substitute, edits.extra, edits.missing)) {
            Some((true, true, true)) => constraint,
            Some((true, false, false)) => KeyConstraint { metric: Metric::Hamming, ..constraint },
            _ => inexact(constraint),
        })
    }

    /// The most edits of the key that one unit of distance can pay for. It is `None` if no edit has
    /// a cost.
    pub fn edit_rate(self, expr: &Expr, constraint: &KeyConstraint) -> Option<EditRate> {
        // The rules that the key has had applied may stand in other operators too.
        let applied = self
            .variant
            .filter(|_| functions(expr).count() == 1)
            .map_or(&[][..], |variant| variant.0);
        let mut highest = None;
        let mut consider = |edits: u32, cost: Option<u32>| {
            if let Some(cost @ 1..) = cost {
                let rate = EditRate { edits, cost };
                highest = Some(highest.map_or(rate, |known| higher_rate(known, rate)));
            }
        };
        for costs in functions(expr) {
            consider(1, self.least_edit(costs));
            if constraint.metric != Metric::Swaps {
                consider(2, costs.swap);
            }
            for rule in &costs.rewrites {
                if !applied.contains(&rule) {
                    consider(rule.single_edits(), Some(rule.cost));
                }
            }
        }
        highest
    }
}

pub(crate) fn higher_rate(one: EditRate, other: EditRate) -> EditRate {
    let rate = |own: EditRate, rival: EditRate| u64::from(own.edits) * u64::from(rival.cost);
    if rate(one, other) >= rate(other, one) { one } else { other }
}

pub(crate) fn functions(expr: &Expr) -> impl Iterator<Item = &CostFunction> {
    expr.walk().filter_map(|part| Some(&**part.operator()?.known()?.0))
}

fn strength(constraint: &KeyConstraint) -> u32 {
    u32::from(constraint.symbols) * 64 / (u32::from(constraint.edits) + 1)
}

/// The same constraint, but text that meets it is only a candidate. Symbols may then be ignored, so
/// the key's length says nothing about that of a match.
pub(crate) fn inexact(constraint: KeyConstraint) -> KeyConstraint {
    let metric =
        if constraint.metric == Metric::Hamming { Metric::Levenshtein } else { constraint.metric };
    KeyConstraint { is_exact: false, metric, ..constraint }
}

/// The same constraint, but a match may go on after the key. If the key is cut short, even the trie
/// then holds only its start.
pub(crate) fn partial(constraint: KeyConstraint) -> KeyConstraint {
    let closing = if constraint.is_cut { Assertion::ALWAYS } else { constraint.closing };
    KeyConstraint { is_entire: false, takes_prefixes: false, closing, ..inexact(constraint) }
}

/// One constraint for `steps`, if they are what a bound in percent makes of the prefixes of a word: for each
/// number of edits in turn, the prefixes that are long enough for so many.
fn in_percent(steps: &[KeyConstraint]) -> Option<KeyConstraint> {
    let [first, .., last] = *steps else { return None };
    let is_step = |(edits, step): (u8, &KeyConstraint)| {
        // With no edits, any metric is the same.
        let metric = if edits == 0 { step.metric } else { last.metric };
        *step == KeyConstraint { symbols: step.symbols, edits, metric, ..last }
    };
    let is_plain =
        last.takes_prefixes && last.is_exact && last.percent == KeyConstraint::ANY_PERCENT;
    if !is_plain || steps.len() >= LONGEST_KEY || !(first.edits..).zip(steps).all(is_step) {
        return None;
    }
    (1..=100)
        .map(|percent| KeyConstraint { symbols: first.symbols, percent, ..last })
        .find(|all| steps.iter().all(|step| all.fewest_symbols(step.edits) == step.symbols.into()))
}

fn either(one: KeyConstraint, other: KeyConstraint) -> KeyConstraint {
    let forms = one.forms | other.forms;
    if (KeyConstraint { forms, ..one }) == (KeyConstraint { forms, ..other }) {
        return KeyConstraint { forms, ..one };
    }
    let both = KeyConstraint {
        forms,
        metric: if other.metric == Metric::Swaps { other.metric } else { one.metric },
        symbols: one.symbols.min(other.symbols),
        is_cut: one.is_cut || other.is_cut,
        takes_prefixes: one.takes_prefixes || other.takes_prefixes,
        percent: KeyConstraint::ANY_PERCENT,
        edits: one.edits.max(other.edits),
        is_leading: one.is_leading && other.is_leading,
        opening: one.opening.or(other.opening),
        closing: one.closing.or(other.closing),
        ..one
    };
    if one.is_entire && other.is_entire { inexact(both) } else { partial(both) }
}
