//! Brzozowski's automaton, whose states are the dissimilar derivatives.
//!
//! Each summand of a state carries the cost spent so far, so an accepting state knows its distance.

use alloc::vec::Vec;

use super::sum::Branch;
use super::{Deriver, Edge, Summand, Term};
use crate::interner::Interner;
use crate::limits::{Fueled, OutOfFuel};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Whole input, with no distances.
    Membership,
    /// Whole input. The distance must have a bound.
    Distance,
    /// The least distance of the non-empty suffixes of the input.
    Search,
}

/// The least distance, and the first two variants that have it. They are equal if one does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Verdict {
    pub distance: u32,
    pub first: u32,
    pub second: u32,
}

/// State 0 is the empty sum, which is dead unless the goal is search.
pub(crate) struct Deterministic {
    pub classes: usize,
    pub start: u32,
    /// Indexed by `state * classes + class`.
    pub transitions: Vec<u32>,
    pub verdicts: Vec<Option<Verdict>>,
}

/// Sums, numbered in order of discovery from the empty one.
pub(crate) struct Sums {
    numbers: Interner,
    key: Vec<u32>,
}

impl Sums {
    pub(super) fn new() -> Self {
        let mut sums = Self { numbers: Interner::new(), key: Vec::new() };
        sums.intern(&[]);
        sums
    }

    pub(super) fn intern(&mut self, mut sum: &[Summand]) -> u32 {
        self.key.clear();
        while let [summand, rest @ ..] = sum {
            self.key.push(summand.term.0);
            self.key.push(summand.weight);
            sum = rest;
        }
        self.numbers.intern(&self.key)
    }

    pub fn get(&self, number: usize) -> Vec<Summand> {
        let pairs = self.numbers.get(number as u32).as_chunks().0;
        pairs.iter().map(|&[term, weight]| Summand { term: Term(term), weight }).collect()
    }

    pub(super) fn len(&self) -> usize {
        self.numbers.len()
    }
}

impl Deriver {
    /// The Brzozowski derivatives of `sum` by every class.
    pub fn derivatives(&mut self, sum: &[Summand], weighted: bool) -> Fueled<Vec<Branch>> {
        let mut edges = Vec::new();
        for summand in sum {
            let mut own = &*self.partial_derivatives(summand.term)?;
            self.fuel.spend(6 + 3 * own.len())?;
            while let [edge, rest @ ..] = own {
                edges.push(Edge { weight: edge.weight.saturating_add(summand.weight), ..*edge });
                own = rest;
            }
        }
        self.branches(&edges, weighted)
    }

    pub(super) fn verdict(&mut self, sum: &[Summand], weighted: bool) -> Fueled<Option<Verdict>> {
        let mut accepted = Vec::new();
        for summand in sum {
            if let Some(rest) = self.nullable(summand.term)? {
                let distance = if weighted { summand.weight.saturating_add(rest) } else { 0 };
                accepted.push((distance, self.terms.entry(summand.term).variant));
            }
        }
        accepted.sort_unstable();
        accepted.dedup();
        Ok(accepted.first().map(|&(distance, first)| {
            let tied = accepted.get(1).filter(|next| next.0 == distance);
            Verdict { distance, first, second: tied.map_or(first, |next| next.1) }
        }))
    }

    /// The automaton for the sum of `start`, and each state's derivative. More than `most_states`
    /// states count as running out of fuel.
    pub fn brzozowski(
        &mut self,
        start: &[Term],
        goal: Goal,
        most_states: usize,
    ) -> Fueled<(Deterministic, Sums)> {
        let fresh: Vec<Summand> = start.iter().map(|&term| Summand { term, weight: 0 }).collect();
        let (mut sums, classes, weighted) =
            (Sums::new(), self.partition.len(), goal != Goal::Membership);
        let start = if goal == Goal::Search { 0 } else { sums.intern(&fresh) };
        let mut automaton =
            Deterministic { classes, start, transitions: Vec::new(), verdicts: Vec::new() };
        while automaton.verdicts.len() < sums.len() {
            if sums.len() > most_states {
                return Err(OutOfFuel);
            }
            let (mut sum, row) = (sums.get(automaton.verdicts.len()), automaton.transitions.len());
            automaton.verdicts.push(self.verdict(&sum, weighted)?);
            if goal == Goal::Search {
                // The fresh start joins after the verdict, so that an empty match never counts.
                sum.extend_from_slice(&fresh);
            }
            self.fuel.spend(20 + 2 * classes)?;
            automaton.transitions.resize(row + classes, 0);
            let row = &mut automaton.transitions[row..];
            for branch in self.derivatives(&sum, weighted)? {
                self.fuel.spend(10 + 2 * branch.sum.len())?;
                let target = sums.intern(&branch.sum);
                branch.classes.iter().for_each(|&class| row[class as usize] = target);
            }
        }
        Ok((automaton, sums))
    }
}
