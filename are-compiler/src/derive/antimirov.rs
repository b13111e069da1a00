//! Antimirov's derivated-term automaton.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::{Deriver, Label, Term};
use crate::limits::Fueled;

/// State 0 is the start. Every state can reach a final one, so ∅ has no states.
pub(crate) struct TermAutomaton {
    pub states: Vec<State>,
}

pub(crate) struct State {
    pub term: Term,
    pub nullable: Option<u32>,
    pub arcs: Vec<Arc>,
}

#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub label: Label,
    pub target: usize,
    pub weight: u32,
}

impl Deriver {
    pub fn antimirov(&mut self, start: Term) -> Fueled<TermAutomaton> {
        let (mut terms, mut numbers) = (vec![start], BTreeMap::from([(start, 0)]));
        let mut states = Vec::new();
        while let Some(&term) = terms.get(states.len()) {
            let edges = self.partial_derivatives(term)?;
            self.fuel.spend(50 + 20 * edges.len())?;
            let arcs = edges.iter().map(|edge| {
                let target = *numbers.entry(edge.target).or_insert_with(|| {
                    terms.push(edge.target);
                    terms.len() - 1
                });
                Arc { label: edge.label, target, weight: edge.weight }
            });
            states.push(State { term, arcs: arcs.collect(), nullable: self.nullable(term)? });
        }
        Ok(TermAutomaton::trimmed(states))
    }
}

/// For each state its new number, if it can reach one of `finals` along `arcs`.
pub(crate) fn number_useful(
    count: usize,
    arcs: impl Iterator<Item = (usize, usize)>,
    finals: impl Iterator<Item = usize>,
) -> Vec<Option<usize>> {
    let mut sources = vec![Vec::new(); count];
    arcs.for_each(|(source, target)| sources[target].push(source));
    let (mut numbers, mut stack) = (vec![None; count], Vec::from_iter(finals));
    while let Some(state) = stack.pop() {
        if numbers[state].replace(0).is_none() {
            stack.append(&mut sources[state]);
        }
    }
    numbers.iter_mut().flatten().enumerate().for_each(|(new, number)| *number = new);
    numbers
}

impl TermAutomaton {
    pub fn trimmed(mut states: Vec<State>) -> Self {
        let arcs = states
            .iter()
            .enumerate()
            .flat_map(|(source, state)| state.arcs.iter().map(move |arc| (source, arc.target)));
        let finals = (0..states.len()).filter(|&state| states[state].nullable.is_some());
        let numbers = number_useful(states.len(), arcs, finals);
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
    pub fn words(&self, most: usize) -> Option<Vec<Vec<Label>>> {
        let (mut words, mut word) = (Vec::new(), Vec::new());
        let mut stack = Vec::from_iter(self.states.first().map(|start| (start, 0, None)));
        while let Some((state, depth, label)) = stack.pop() {
            word.truncate(depth);
            word.extend(label);
            words.extend(state.nullable.map(|_| word.clone()));
            let has_costs = state.nullable > Some(0) || state.arcs.iter().any(|arc| arc.weight > 0);
            stack.extend(
                state
                    .arcs
                    .iter()
                    .map(|arc| (&self.states[arc.target], word.len(), Some(arc.label))),
            );
            // Every state leads to a final one, so a cycle soon makes too many paths.
            if has_costs || words.len() + stack.len() > most {
                return None;
            }
        }
        Some(words)
    }
}
