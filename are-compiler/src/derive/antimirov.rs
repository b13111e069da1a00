//! Antimirov's derivated-term automaton.

use alloc::vec::Vec;

use are_runtime::parts::{Assertion, Neighbour, Signature};

use super::derivative::ANY_PLACE;
use super::deriver::Deriver;
use super::label::Label;
use super::term::Term;
use crate::base::gather::Gather;
use crate::base::limits::Fueled;
use crate::base::map::Map;
use crate::expr::positions::holding_where;
use crate::expr::signatures;

/// State 0 is the start. Every state can reach a final one, so ∅ has no states.
pub(crate) struct TermAutomaton {
    pub states: Vec<TermState>,
}

pub(crate) struct TermState {
    pub term: Term,
    /// Each distance of the empty word, with where it holds.
    pub exits: Vec<(u32, Assertion)>,
    pub arcs: Vec<Arc>,
}

#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub label: Label,
    pub target: usize,
    pub weight: u32,
    pub guard: Assertion,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Assertions {
    Checked,
    TakenToHold,
}

impl Deriver {
    pub fn antimirov(&mut self, start: Term) -> Fueled<TermAutomaton> {
        self.term_automaton(start, Assertions::Checked)
    }

    pub(super) fn term_automaton(
        &mut self,
        start: Term,
        assertions: Assertions,
    ) -> Fueled<TermAutomaton> {
        let mut terms = Map::default();
        terms.number(start, ());
        let mut states = Vec::new();
        while let Some(&(term, ())) = terms.entries().get(states.len()) {
            let mut state = TermState { term, exits: Vec::new(), arcs: Vec::new() };
            let is_plain = !self.terms.has_assertion(term);
            let (befores, afters) = match self.signatures {
                _ if is_plain => (vec![Neighbour::EDGE], vec![Neighbour::EDGE]),
                _ if assertions == Assertions::TakenToHold => {
                    (vec![ANY_PLACE], vec![Neighbour::OTHER])
                }
                0 => (self.possible_neighbours(), self.possible_neighbours()),
                count => ((0..count).map(Neighbour).gather(), vec![Neighbour::OTHER]),
            };
            for before in befores {
                let signature = (self.signatures > 0).then_some(Signature(before.0));
                let only = |holds: &dyn Fn(Neighbour, Neighbour) -> bool| match signature {
                    _ if is_plain || before == ANY_PLACE => Assertion::ALWAYS,
                    Some(signature) => signatures::only(signature),
                    None => holding_where(holds),
                };
                let edges = self.partial_derivatives(term, before)?;
                let guard = only(&|kind, _| kind == before);
                let known = state.arcs.len();
                self.fuel.spend(50 + (20 + known) * edges.len())?;
                for edge in edges.iter() {
                    let target = terms.number(edge.target, ());
                    let is_same = |arc: &&mut Arc| {
                        (arc.label, arc.target, arc.weight) == (edge.label, target, edge.weight)
                    };
                    match state.arcs[..known].iter_mut().find(is_same) {
                        Some(arc) => arc.guard = arc.guard.or(guard),
                        None => state.arcs.push(Arc {
                            label: edge.label,
                            target,
                            weight: edge.weight,
                            guard,
                        }),
                    }
                }
                for &after in &afters {
                    let Some(distance) = self.nullable(term, (before, after))? else { continue };
                    // A kind that no class has counts as `OTHER`. An exit that holds before every
                    // class then gets the guard that always holds.
                    let is_after = |kind: Neighbour| {
                        kind == after || after == Neighbour::OTHER && !afters.contains(&kind)
                    };
                    let guard = only(&|one, other| one == before && is_after(other));
                    match state.exits.iter_mut().find(|exit| exit.0 == distance) {
                        Some(exit) => exit.1 = exit.1.or(guard),
                        None => state.exits.push((distance, guard)),
                    }
                }
            }
            states.push(state);
        }
        Ok(TermAutomaton::trimmed(states))
    }
}

/// For each state its new number, if it can reach one of `finals`. `sources` has, for each state,
/// the states with an arc to it.
pub(crate) fn number_useful(
    mut sources: Vec<Vec<usize>>,
    finals: Vec<usize>,
) -> Vec<Option<usize>> {
    let mut numbers = vec![None; sources.len()];
    let mut stack = finals;
    while let Some(state) = stack.pop() {
        if numbers[state].replace(0).is_none() {
            stack.append(&mut sources[state]);
        }
    }
    for (new, number) in numbers.iter_mut().flatten().enumerate() {
        *number = new;
    }
    numbers
}

impl TermAutomaton {
    pub fn trimmed(mut states: Vec<TermState>) -> Self {
        let mut sources = vec![Vec::new(); states.len()];
        for (source, state) in states.iter().enumerate() {
            for arc in &state.arcs {
                sources[arc.target].push(source);
            }
        }
        let finals = (0..states.len()).filter(|&state| !states[state].exits.is_empty());
        let numbers = number_useful(sources, finals.gather());
        let mut is_useful = numbers.iter().map(Option::is_some);
        states.retain(|_| is_useful.next() == Some(true));
        for state in &mut states {
            state
                .arcs
                .retain_mut(|arc| numbers[arc.target].map(|number| arc.target = number).is_some());
        }
        Self { states }
    }

    /// The labels along each path to a final state, if there are at most `most` paths and no costs.
    /// There are no assertions.
    pub fn words(&self, most: usize) -> Option<Vec<Vec<Label>>> {
        let mut words = Vec::new();
        let mut word = Vec::new();
        let mut stack = Vec::from_iter(self.states.first().map(|start| (start, 0, None)));
        while let Some((state, depth, label)) = stack.pop() {
            word.truncate(depth);
            word.extend(label);
            if !state.exits.is_empty() {
                words.push(word.clone());
            }
            let has_costs = state.exits.iter().any(|exit| exit.0 > 0)
                || state.arcs.iter().any(|arc| arc.weight > 0);
            for arc in &state.arcs {
                stack.push((&self.states[arc.target], word.len(), Some(arc.label)));
            }
            // Every state leads to a final one, so a cycle soon makes too many paths.
            if has_costs || words.len() + stack.len() > most {
                return None;
            }
        }
        Some(words)
    }
}
