//! The warnings for an operator that can take a symbol of the field after it.
//!
//! In `T<1>("set ") (v: [0-9]{1,})`, the input `set1 200` has one edit and the value 200. A field of
//! fixed length would notice the loss, and one of any symbols has no first symbol to protect.

use alloc::vec::Vec;

use super::item_text::{FieldShape, FieldText, field_of};
use super::notes::Notes;
use crate::base::error::abridged;
use crate::base::gather::Gather;
use crate::base::symbol_set::SymbolSet;
use crate::expr::alphabet::Alphabet;
use crate::expr::operator::{Function, Operator};
use crate::expr::tree::{Expr, Kind};
use crate::expr::whole_word::first_symbols;

const PROTECT_HELP: &str = "list the symbols of the value in `protect`, as in `protect [0-9 '-'];`; costs that are declared as rules need `[0-9] -> .: never, [0-9] -> (): never`";

pub(super) fn check(expr: &Expr, alphabet: &Alphabet, notes: &mut Notes) {
    let Kind::Concat(_) = expr.kind else {
        return expr.kind.children().iter().for_each(|child| check(child, alphabet, notes));
    };
    let factors = expr.factors();
    for pair in factors.windows(2) {
        let Kind::Group(name, field) = &pair[1].kind else { continue };
        let first = first_symbols(field, alphabet);
        let takes_any = alphabet.symbols.without(&SymbolSet::single('\n'.into())).is_subset(&first);
        if let Some(operator) =
            operator_that_takes(pair[0], &first).filter(|_| !takes_any && varies_in_length(field))
        {
            let name = abridged(&notes.groups[*name].0);
            notes.warn(
                operator.span.clone(),
                format!("this operator can take the first symbol of `{name}` as an edit, which changes the value in silence"),
                PROTECT_HELP,
            );
        }
    }
    for factor in factors {
        check(factor, alphabet, notes);
    }
}

/// An operator at the end of `expr` that can pay for one of `symbols` being extra or substituted.
fn operator_that_takes<'a>(expr: &'a Expr, symbols: &SymbolSet) -> Option<&'a Operator> {
    match &expr.kind {
        Kind::Similar(operator, operand) => {
            let Function::Known(costs) = &operator.function else { return None };
            let bound = operator.greatest_bound();
            let blocks_of = |set: &SymbolSet| -> Vec<u32> {
                let is_touched = |&block: &u32| {
                    !costs.blocks.classes[block as usize].intersection(set).is_empty()
                };
                costs.blocks.inside().filter(is_touched).gather()
            };
            let mut wanted =
                blocks_of(&SymbolSet::union_of(operand.walk().filter_map(Expr::symbols)));
            if operand.walk().any(|part| matches!(part.kind, Kind::MemberWord { .. })) {
                wanted.extend(costs.blocks.inside());
            }
            wanted.push(costs.empty_word());
            let is_affordable = |seen: u32| {
                wanted
                    .iter()
                    .any(|&wanted| costs.between(seen, wanted).is_some_and(|cost| cost <= bound))
            };
            blocks_of(symbols).into_iter().any(is_affordable).then_some(operator)
        }
        Kind::Concat(factors) => operator_that_takes(factors.last()?, symbols),
        Kind::Not(_) => None,
        kind => kind.children().iter().find_map(|child| operator_that_takes(child, symbols)),
    }
}

/// Whether the words of `expr`, read without its operators, differ in length.
fn varies_in_length(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Similar(..) | Kind::Concat(_) | Kind::Group(..) | Kind::Within(..) => {
            expr.kind.children().iter().any(varies_in_length)
        }
        _ => expr.extent.min_symbols < expr.extent.max_symbols,
    }
}

/// Warns of an operator that can take a digit or a sign of the next field as an extra symbol, with only
/// separators between them. In `T<1>("baud") ' ' rate!`, the input `baud1 200` has the rate 200.
pub(super) fn check_numbers(
    expr: &Expr,
    fields: &[FieldText],
    alphabet: &Alphabet,
    notes: &mut Notes,
) {
    if !fields.is_empty() {
        NumberCheck { fields, alphabet, notes }.visit(expr, None);
    }
}

struct NumberCheck<'c> {
    fields: &'c [FieldText],
    alphabet: &'c Alphabet,
    notes: &'c mut Notes,
}

impl NumberCheck<'_> {
    /// `last` is the last operator before `expr` with no group after it. It gives the same for the end
    /// of `expr`.
    fn visit<'e>(&mut self, expr: &'e Expr, last: Option<&'e Operator>) -> Option<&'e Operator> {
        match &expr.kind {
            Kind::Group(number, body) => {
                if let Some(operator) = last {
                    self.check(operator, *number, body);
                }
                self.visit(body, None)
            }
            Kind::Similar(operator, operand) => {
                self.visit(operand, last);
                Some(operator)
            }
            Kind::Union(alternatives) => alternatives
                .iter()
                .fold(None, |found, alternative| self.visit(alternative, last).or(found)),
            Kind::Not(_) => None,
            kind => kind.children().iter().fold(last, |last, child| self.visit(child, last)),
        }
    }

    fn check(&mut self, operator: &Operator, group: usize, body: &Expr) {
        let name = &self.notes.groups[group].0;
        let shape = field_of(self.fields, name, group).map(|field| &field.shape);
        let (
            Some(FieldShape::Unsigned | FieldShape::Signed | FieldShape::Float),
            Some((costs, bound)),
        ) = (shape, operator.known())
        else {
            return;
        };
        let first = first_symbols(body, self.alphabet);
        let mut at_risk =
            (b'0'..=b'9').chain(b"-+".iter().copied().filter(|&sign| first.contains(sign.into())));
        let can_be_extra = |symbol: u8| {
            let cost = costs.between(costs.blocks.class_of(symbol.into()), costs.empty_word());
            cost.is_some_and(|cost| cost <= bound)
        };
        if at_risk.any(can_be_extra) {
            let message = format!(
                "this operator can take a digit or a sign of `{}` as an extra symbol, which changes the value in silence",
                abridged(name)
            );
            self.notes.warn(operator.span.clone(), message, PROTECT_HELP);
        }
    }
}
