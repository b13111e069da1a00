//! Assertions under folding.
//!
//! Between two folded symbols there may be many places of the input, and an assertion holds if it does
//! at any. So the engines are not told the kinds of symbol around a place, but its *signature*: the
//! number of the set of assertions that hold there.

use alloc::boxed::Box;
use alloc::vec::Vec;

use are_runtime::parts::{Assertion, Neighbour, Signature};

use super::alphabet::Alphabet;
use super::positions::{depends_on_next, holding_where};
use super::tree::{Expr, Kind};
use crate::base::error::{Error, Result};
use crate::base::limits::UNLIMITED;
use crate::base::map::Map;

pub(crate) struct SignatureList {
    assertions: Map<Assertion>,
    /// For each signature, a bit for each of those that holds.
    sets: Map<u64>,
    /// As in the table.
    pub next: Vec<[u8; Neighbour::COUNT * Neighbour::COUNT]>,
}

impl SignatureList {
    /// It gives nothing unless the patterns fold and have assertions.
    pub fn of(exprs: &[&Expr], alphabet: &Alphabet) -> Result<Option<Self>> {
        let mut list = Self { assertions: Map::default(), sets: Map::default(), next: Vec::new() };
        let parts =
            exprs.iter().filter(|_| !alphabet.folds.is_empty()).flat_map(|expr| expr.walk());
        let mut last = None;
        for part in parts {
            if let Some(assertion) = part.assertion() {
                list.assertions.number(assertion, ());
                last = Some(part);
            }
        }
        let Some(last) = last else { return Ok(None) };
        list.sets.number(0, ());
        while let Some(&(set, ())) = list.sets.entries().get(list.next.len()) {
            if list.sets.entries().len() > Signature::COUNT || list.assertions.entries().len() > 64
            {
                let message = format!(
                    "under folding, assertions may hold together in at most {} ways",
                    Signature::COUNT
                );
                return Err(Error::new(
                    last.span.clone(),
                    message,
                    "use fewer kinds of assertion, or split the pattern",
                ));
            }
            list.next.push(core::array::from_fn(|place| {
                let before = Neighbour::ALL[place / Neighbour::COUNT];
                let after = Neighbour::ALL[place % Neighbour::COUNT];
                let holding = list
                    .assertions
                    .entries()
                    .iter()
                    .map(|(assertion, ())| assertion.holds(before, after.only()));
                list.sets
                    .number(set | holding.rfold(0, |set, holds| set << 1 | u64::from(holds)), ())
                    as u8
            }));
        }
        Ok(Some(list))
    }

    pub fn looks_ahead(&self) -> bool {
        self.assertions.entries().iter().any(|&(assertion, ())| depends_on_next(assertion))
    }

    /// `expr`, with each assertion as the set of the signatures that have it.
    pub fn rewritten(&self, expr: &Expr, alphabet: &Alphabet) -> Expr {
        expr.changed(alphabet, &mut |part| {
            if let Kind::Assertion(assertion) = &mut part.kind {
                let bit = self
                    .assertions
                    .entries()
                    .iter()
                    .take_while(|known| known.0 != *assertion)
                    .count();
                let having =
                    (0..).zip(self.sets.entries()).filter(|(_, (set, ()))| set >> bit & 1 == 1);
                *assertion = having
                    .fold(Assertion([0; _]), |all, (number, _)| all.or(only(Signature(number))));
            }
            true
        })
    }
}

/// The rewritten assertion that holds for one signature.
pub(crate) fn only(signature: Signature) -> Assertion {
    holding_where(|before, after| (before, after.only()) == signature.sides())
}

/// An expression with no assertion, which matches at least the folded text that `expr` does.
pub(crate) fn relaxed(expr: &Expr, alphabet: &Alphabet) -> Expr {
    expr.changed(alphabet, &mut |part| {
        part.kind = match part.kind {
            Kind::Assertion(_) => Kind::Concat(Vec::new()),
            Kind::Not(_) if part.walk().any(|inner| inner.assertion().is_some()) => {
                let any = Expr::new(
                    Kind::Symbols(alphabet.symbols.clone(), None),
                    part.span.clone(),
                    alphabet,
                );
                Kind::Repeat { body: Box::new(any), min: 0, max: UNLIMITED, is_lazy: false }
            }
            _ => return true,
        };
        false
    })
}
