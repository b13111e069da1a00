//! The warning for an operator that can take a symbol of the field after it.
//!
//! In `T<1>("set ") (v: [0-9]{1,})`, the input `set1 200` has one edit and the value 200. A field of
//! fixed length would notice the loss, and one of any symbols has no first symbol to protect.

use alloc::vec::Vec;

use super::notes::Notes;
use crate::base::error::abridged;
use crate::base::gather::Gather;
use crate::base::symbol_set::SymbolSet;
use crate::expr::alphabet::Alphabet;
use crate::expr::operator::{Function, Operator};
use crate::expr::tree::{Expr, Kind};
use crate::expr::whole_word::first_symbols;

pub(super) fn check(expr: &Expr, alphabet: &Alphabet, notes: &mut Notes) {
    let Kind::Concat(_) = expr.kind else {
        return expr.kind.children().iter().for_each(|child| check(child, alphabet, notes));
    };
    let factors = expr.factors();
    for pair in factors.windows(2) {
        let Kind::Group(name, field) = &pair[1].kind else { continue };
        let first = first_symbols(field, alphabet);
        let takes_any = alphabet.symbols.without(&SymbolSet::single('\n'.into())).is_subset(&first);
        if let Some(operator) = taker(pair[0], &first).filter(|_| !takes_any && varies(field)) {
            let name = abridged(&notes.groups[*name].0);
            notes.warn(
                operator.span.clone(),
                format!("this operator can take the first symbol of `{name}` as an edit, which changes the value in silence"),
                "forbid those edits, as in `cost K = { [0-9] -> .: never, [0-9] -> (): never, ..T };`, or put a separator after the operator",
            );
        }
    }
    factors.into_iter().for_each(|factor| check(factor, alphabet, notes));
}

/// An operator at the end of `expr` that can pay for one of `symbols` being extra or substituted.
fn taker<'a>(expr: &'a Expr, symbols: &SymbolSet) -> Option<&'a Operator> {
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
        Kind::Concat(factors) => taker(factors.last()?, symbols),
        Kind::Not(_) => None,
        kind => kind.children().iter().find_map(|child| taker(child, symbols)),
    }
}

/// Whether the words of `expr`, read without its operators, differ in length.
fn varies(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Similar(..) | Kind::Concat(_) | Kind::Group(..) | Kind::Within(..) => {
            expr.kind.children().iter().any(varies)
        }
        _ => expr.extent.min_symbols < expr.extent.max_symbols,
    }
}
