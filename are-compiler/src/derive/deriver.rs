//! The state of the constructions for one pattern, or for the members of one set.

use alloc::rc::Rc;
use alloc::vec::Vec;

use are_runtime::parts::{Assertion, Neighbour};

use super::label::{Label, Labels, NamedFunction};
use super::pruner::Pruner;
use super::term::{Edge, Term, Terms};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled};
use crate::base::map::Map;
use crate::base::symbol_set::SymbolSet;
use crate::expr::alphabet::Alphabet;
use crate::expr::operator::Function;
use crate::expr::partition::Partition;
use crate::expr::positions;
use crate::expr::tree::Expr;

/// The terms, with every derivative that has been worked out.
pub(crate) struct Deriver {
    pub partition: Partition,
    /// The kind of each class, and the classes of each kind. Both are empty without assertions.
    pub neighbours: Vec<Neighbour>,
    pub kinds: Vec<(Neighbour, Label)>,
    /// Under folding, how many signatures there are. One then takes the place of the kind before a place.
    pub signatures: u8,
    pub labels: Labels,
    pub terms: Terms,
    /// The derivatives of the terms that have assertions, by the kind of symbol before them.
    pub(super) edges_after: Map<(Term, Neighbour), Rc<[Edge]>>,
    pub fuel: Fuel,
    /// All the fuel that it has been given and has not had taken back.
    issued: u64,
    /// Whether to drop terms that others subsume. The paper's definitions keep them.
    pub prunes: bool,
    pub(super) pruner: Pruner,
    /// Terms that are not `∅` and yet have no word, so that `prefix!` must not stop at them.
    pub(super) dead_ends: Map<Term>,
}

/// The kind of each class of `partition`, which tells the sets of `kinds` apart.
pub(crate) fn neighbours_of(
    partition: &Partition,
    kinds: &[(Neighbour, SymbolSet)],
) -> Vec<Neighbour> {
    let kind_of = |class: &SymbolSet| {
        kinds.iter().find(|kind| class.first().is_some_and(|first| kind.1.contains(first)))
    };
    partition
        .classes
        .iter()
        .map(|class| kind_of(class).map_or(Neighbour::OTHER, |kind| kind.0))
        .gather()
}

impl Deriver {
    /// Prepares for `exprs`, whose sets, cost rules and assertions decide the classes.
    pub fn new(alphabet: &Alphabet, exprs: &[&Expr], mut fuel: Fuel) -> Fueled<Self> {
        let issued = fuel.0;
        let mut functions: Vec<NamedFunction> = Vec::new();
        let mut sets: Vec<&SymbolSet> = Vec::new();
        let mut assertions: Vec<Assertion> = Vec::new();

        for expr in exprs {
            for part in expr.walk() {
                sets.extend(part.symbols());
                if let Some(assertion) = part.assertion()
                    && !assertions.contains(&assertion)
                {
                    assertions.push(assertion);
                }
                let Some(operator) = part.operator() else { continue };
                fuel.spend(functions.len())?;
                if let Function::Known(function) = &operator.function
                    && !functions.iter().any(|known| Rc::ptr_eq(&known.function, function))
                {
                    functions.push(NamedFunction::new(&operator.name, function));
                    let is_inside = |block: &&SymbolSet| {
                        block.first().is_some_and(|first| alphabet.symbols.contains(first))
                    };
                    sets.extend(function.blocks.classes.iter().filter(is_inside));
                    for rewrite in &function.rewrites {
                        sets.extend(&rewrite.seen);
                        sets.extend(&rewrite.wanted);
                    }
                }
            }
        }
        let distinguished = positions::distinguished(&assertions, alphabet);
        for kind in &distinguished {
            sets.push(&kind.1);
        }
        let partition = Partition::new(alphabet, sets, &mut fuel)?;
        let mut labels = Labels::new(&partition, functions, &mut fuel)?;
        let mut neighbours = Vec::new();
        let mut kinds = Vec::new();
        if !assertions.is_empty() {
            neighbours = neighbours_of(&partition, &distinguished);
            for kind in
                [Neighbour::OTHER].into_iter().chain(distinguished.iter().map(|kind| kind.0))
            {
                let classes: Vec<u32> = (0..partition.len() as u32)
                    .filter(|&class| neighbours[class as usize] == kind)
                    .gather();
                kinds.push((kind, labels.intern(&classes)));
            }
        }
        let terms = Terms::new();
        let edges_after = Map::default();
        let pruner = Pruner::default();
        Ok(Self {
            partition,
            neighbours,
            kinds,
            signatures: 0,
            labels,
            terms,
            edges_after,
            fuel,
            issued,
            prunes: true,
            dead_ends: Map::default(),
            pruner,
        })
    }

    /// Gives the next step so much fuel, whatever the last has left.
    pub fn refuel(&mut self, units: u64) {
        self.issued = self.work_done() + units;
        self.fuel = Fuel(units);
    }

    /// The fuel that all its steps have spent.
    pub fn work_done(&self) -> u64 {
        self.issued - self.fuel.0
    }

    /// From now on, assertions are sets of so many signatures, and the next symbol has no say in them.
    pub fn use_signatures(&mut self, count: usize) {
        self.signatures = count as u8;
        self.kinds = vec![(Neighbour::OTHER, self.labels.all)];
    }

    /// The kinds of symbol that the assertions tell apart, and the edge of the input.
    pub fn possible_neighbours(&self) -> Vec<Neighbour> {
        [Neighbour::EDGE].into_iter().chain(self.kinds.iter().map(|kind| kind.0)).gather()
    }

    /// The label of the classes that hold the symbols of `set`.
    pub fn label_of(&mut self, set: &SymbolSet) -> Fueled<Label> {
        let classes = self.partition.classes_of(set, &mut self.fuel)?;
        Ok(self.labels.intern(&classes))
    }
}
