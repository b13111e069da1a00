//! The constructions of Champarnaud, Jeanne and Mignot, with costs.
//!
//! A *term* is an interned expression over classes of symbols. Its partial derivative is a set of
//! terms, each with the cost that reaching it adds to the distance; its Brzozowski derivative is
//! the sum of that set. Symbols of one class have the same derivatives.

mod antimirov;
mod brzozowski;
mod derivative;
mod disjoint;
mod label;
mod minimize;
mod sum;
mod term;

pub(crate) use antimirov::{Arc, State, TermAutomaton, number_useful};
pub(crate) use brzozowski::{Deterministic, Goal};
pub(crate) use derivative::Edge;
pub(crate) use label::Label;
pub(crate) use sum::Summand;
pub(crate) use term::{Node, Term};

use alloc::rc::Rc;
use alloc::vec::Vec;

use crate::alphabet::Alphabet;
use crate::expr::{Expr, Function};
use crate::limits::{Fuel, Fueled};
use crate::partition::Partition;

/// The terms of one pattern, with every derivative that has been worked out.
pub(crate) struct Deriver {
    pub partition: Partition,
    pub labels: label::Labels,
    pub terms: term::Terms,
    pub fuel: Fuel,
    /// Whether to drop terms that others subsume. The paper's definitions keep them.
    pub prunes: bool,
    pruner: sum::Pruner,
}

impl Deriver {
    /// Prepares for `exprs`, whose sets and cost rules decide the classes.
    pub fn new(alphabet: &Alphabet, exprs: &[Expr], mut fuel: Fuel) -> Fueled<Self> {
        let parts = || exprs.iter().flat_map(Expr::walk);
        let mut functions: Vec<label::NamedFunction> = Vec::new();
        for operator in parts().filter_map(Expr::operator) {
            fuel.spend(functions.len())?;
            if let Function::Known(function) = &operator.function
                && !functions.iter().any(|known| Rc::ptr_eq(&known.function, function))
            {
                functions.push(label::NamedFunction::new(&operator.name, function));
            }
        }
        let blocks = functions.iter().flat_map(|known| &known.function.blocks.classes);
        let blocks = blocks
            .filter(|block| block.first().is_some_and(|first| alphabet.symbols.contains(first)));
        let partition =
            Partition::new(alphabet, parts().filter_map(Expr::symbols).chain(blocks), &mut fuel)?;
        let labels = label::Labels::new(&partition, functions, &mut fuel)?;
        Ok(Self {
            partition,
            labels,
            terms: term::Terms::new(),
            fuel,
            prunes: true,
            pruner: sum::Pruner::default(),
        })
    }
}
