//! Brzozowski's automaton, whose states are the dissimilar derivatives.
//!
//! Each summand of a state carries the cost spent so far, so an accepting state knows its distance.

use alloc::vec::Vec;

use are_runtime::parts::Neighbour;

use super::derivative::Between;
use super::deriver::Deriver;
use super::sum::{Branch, Spending};
use super::term::{Edge, Summand, Term};
use crate::base::gather::Gather;
use crate::base::interner::Interner;
use crate::base::limits::{Fueled, OutOfFuel};
use crate::base::sizes::{CELLS_HEADER, cell_width};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Whole input, with no distances.
    Membership,
    /// Whole input. The distance must have a bound.
    Distance,
    /// The nearest members of a set, for whole input. The distance must have a bound.
    Choice,
    /// The least distance of the non-empty suffixes of the input.
    Search,
}

impl Goal {
    pub(super) fn spending(self) -> Spending {
        if self == Self::Membership { Spending::Ignored } else { Spending::Tracked }
    }
}

/// What a state that may accept says.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Verdict {
    /// The least distance before each kind of symbol, if the automaton has `starts`; or else one.
    pub distances: [Option<u32>; Neighbour::COUNT],
    /// The first two members that have it. They are equal if one does.
    pub members: [u32; 2],
}

/// State 0 is the empty sum, which is dead unless the goal is search.
pub(crate) struct Deterministic {
    pub classes: usize,
    pub start: u32,
    /// The start after each kind of symbol. Empty if that does not matter.
    pub starts: Vec<u32>,
    /// Indexed by `state * classes + class`.
    pub transitions: Vec<u32>,
    pub verdicts: Vec<Option<Verdict>>,
    /// With assertions, the least distance that each state leads to if all that are ahead hold.
    pub least_remaining: Vec<Option<u32>>,
}

/// What the accepting states say, as a table stores it. A list of zeros is left empty.
pub(crate) struct VerdictCells {
    pub distances: Vec<u32>,
    pub members: Vec<u32>,
}

impl Deterministic {
    pub fn verdict_cells(&self) -> VerdictCells {
        let mut distances = Vec::new();
        let mut members = Vec::new();
        for verdict in self.verdicts.iter().flatten() {
            if self.starts.is_empty() {
                distances.push(verdict.distances[0].unwrap_or(0));
            } else {
                for distance in verdict.distances {
                    distances.push(distance.map_or(0, |distance| distance + 1));
                }
            }
            members.extend_from_slice(&verdict.members);
        }
        let unless_zeros = |numbers: Vec<u32>| {
            if numbers.iter().any(|&number| number > 0) { numbers } else { Vec::new() }
        };
        VerdictCells { distances: unless_zeros(distances), members: unless_zeros(members) }
    }

    /// The size of its table, once it is minimal.
    pub fn table_bytes(&self) -> usize {
        let cells = |numbers: &[u32]| {
            CELLS_HEADER + numbers.len() * cell_width(numbers.iter().copied().max().unwrap_or(0))
        };
        let VerdictCells { distances, members } = self.verdict_cells();
        12 + cells(&self.transitions)
            + cells(&distances)
            + cells(&members)
            + if self.starts.is_empty() { 0 } else { cells(&self.starts) }
    }
}

/// Sums with the kind of symbol before them, numbered in order of discovery from the empty one.
pub(crate) struct Sums {
    numbers: Interner,
    key: Vec<u32>,
}

impl Sums {
    pub(super) fn new() -> Self {
        let mut sums = Self { numbers: Interner::new(), key: Vec::new() };
        sums.intern(&[], Neighbour::OTHER);
        sums
    }

    pub(super) fn intern(&mut self, mut sum: &[Summand], before: Neighbour) -> u32 {
        self.key.clear();
        while let [summand, rest @ ..] = sum {
            self.key.push(summand.term.0);
            self.key.push(summand.weight);
            sum = rest;
        }
        self.key.push(before.0.into());
        self.numbers.intern(&self.key)
    }

    pub fn get(&self, number: usize) -> Vec<Summand> {
        let pairs = self.numbers.get(number as u32).as_chunks().0;
        pairs.iter().map(|&[term, weight]| Summand { term: Term(term), weight }).gather()
    }

    pub(super) fn before(&self, number: usize) -> Neighbour {
        Neighbour(self.numbers.get(number as u32).last().map_or(0, |&kind| kind as u8))
    }

    pub(super) fn len(&self) -> usize {
        self.numbers.len()
    }
}

impl Deriver {
    /// The Brzozowski derivatives of `sum` by every class.
    pub fn derivatives(
        &mut self,
        sum: &[Summand],
        before: Neighbour,
        spending: Spending,
    ) -> Fueled<Vec<Branch>> {
        let mut edges = Vec::new();
        for summand in sum {
            let mut own = &*self.partial_derivatives(summand.term, before)?;
            self.fuel.spend(6 + 3 * own.len())?;
            while let [edge, rest @ ..] = own {
                edges.push(Edge { weight: edge.weight.saturating_add(summand.weight), ..*edge });
                own = rest;
            }
        }
        self.branches(&edges, spending)
    }

    /// Splits each branch whose future depends on the kind of symbol just read. In a search, a new
    /// match may start after any symbol. So every branch is split there, and so is the empty sum.
    pub(super) fn by_kind(
        &mut self,
        mut branches: Vec<Branch>,
        goal: Goal,
    ) -> Fueled<Vec<(Branch, Neighbour)>> {
        let is_search = goal == Goal::Search;
        let mut split = Vec::with_capacity(branches.len());
        if is_search && !self.kinds.is_empty() {
            // First, so that the other branches overwrite it.
            branches.insert(
                0,
                Branch { classes: (0..self.partition.len() as u32).gather(), sum: Vec::new() },
            );
        }
        for branch in branches {
            let has_assertion = |summand: &Summand| self.terms.has_assertion(summand.term);
            let kind_matters =
                !self.kinds.is_empty() && (is_search || branch.sum.iter().any(has_assertion));
            if !kind_matters {
                split.push((branch, Neighbour::OTHER));
                continue;
            }
            for &(kind, _) in &self.kinds {
                self.fuel.spend(10 + branch.classes.len() + branch.sum.len())?;
                let classes: Vec<u32> = branch
                    .classes
                    .iter()
                    .copied()
                    .filter(|&class| self.neighbours[class as usize] == kind)
                    .gather();
                if !classes.is_empty() {
                    split.push((Branch { classes, sum: branch.sum.clone() }, kind));
                }
            }
        }
        Ok(split)
    }

    /// The least distance at which `sum` accepts, and the first two members that have it.
    pub(super) fn nearest(
        &mut self,
        sum: &[Summand],
        sides: Between,
        spending: Spending,
    ) -> Fueled<Option<(u32, [u32; 2])>> {
        let mut accepted = Vec::new();
        for summand in sum {
            if let Some(rest) = self.nullable(summand.term, sides)? {
                let distance = match spending {
                    Spending::Tracked => summand.weight.saturating_add(rest),
                    Spending::Ignored => 0,
                };
                accepted.push((distance, self.terms.entry(summand.term).member));
            }
        }
        accepted.sort_unstable();
        accepted.dedup();
        Ok(accepted.first().map(|&(distance, first)| {
            let tied = accepted.get(1).filter(|next| next.0 == distance);
            (distance, [first, tied.map_or(first, |next| next.1)])
        }))
    }

    fn verdict(
        &mut self,
        sum: &[Summand],
        before: Neighbour,
        goal: Goal,
    ) -> Fueled<Option<Verdict>> {
        let spending = goal.spending();
        let mut distances = [None; Neighbour::COUNT];
        let at_end = self.nearest(sum, (before, Neighbour::EDGE), spending)?;
        if self.kinds.is_empty() || goal == Goal::Choice {
            return Ok(at_end.map(|(distance, members)| {
                distances[0] = Some(distance);
                Verdict { distances, members }
            }));
        }
        for after in self.possible_neighbours() {
            distances[after.index()] =
                self.nearest(sum, (before, after), spending)?.map(|nearest| nearest.0);
        }
        Ok(distances.iter().any(Option::is_some).then_some(Verdict { distances, members: [0; 2] }))
    }

    /// The automaton for the sum of `start`, and each state's derivative. More than `most_states`
    /// states count as running out of fuel.
    pub fn brzozowski(
        &mut self,
        start: &[Term],
        goal: Goal,
        most_states: usize,
    ) -> Fueled<(Deterministic, Sums)> {
        let fresh: Vec<Summand> = start.iter().map(|&term| Summand { term, weight: 0 }).gather();
        if self.signatures > 0 {
            return self.with_signatures(&fresh, goal, most_states);
        }
        let mut sums = Sums::new();
        let classes = self.partition.len();
        let is_search = goal == Goal::Search;
        let first = if is_search { &[] } else { &fresh[..] };
        let has_kinds = !self.kinds.is_empty();
        let start = sums.intern(first, if has_kinds { Neighbour::EDGE } else { Neighbour::OTHER });
        let mut starts = Vec::new();
        if has_kinds && goal != Goal::Choice {
            starts.resize(Neighbour::COUNT, start);
            for &(kind, _) in &self.kinds {
                starts[kind.index()] = sums.intern(first, kind);
            }
        }
        let mut automaton = Deterministic {
            classes,
            start,
            starts,
            transitions: Vec::new(),
            verdicts: Vec::new(),
            least_remaining: Vec::new(),
        };
        while automaton.verdicts.len() < sums.len() {
            if sums.len() > most_states {
                return Err(OutOfFuel);
            }
            let state = automaton.verdicts.len();
            let row = automaton.transitions.len();
            let mut sum = sums.get(state);
            let before = sums.before(state);
            automaton.verdicts.push(self.verdict(&sum, before, goal)?);
            if is_search {
                // The fresh start joins after the verdict, so that an empty match never counts.
                sum.extend_from_slice(&fresh);
            }
            self.fuel.spend(20 + 2 * classes)?;
            automaton.transitions.resize(row + classes, 0);
            let row = &mut automaton.transitions[row..];
            let branches = self.derivatives(&sum, before, goal.spending())?;
            for (branch, kind) in self.by_kind(branches, goal)? {
                self.fuel.spend(10 + 2 * branch.sum.len())?;
                let target = sums.intern(&branch.sum, kind);
                for &class in &branch.classes {
                    row[class as usize] = target;
                }
            }
        }
        if has_kinds && goal == Goal::Distance {
            // A stream starts at the edge, and a search is quicker if the other starts can be dead.
            let is_streamed = |state: u32| state == start || !automaton.starts.contains(&state);
            automaton.least_remaining = self.least_remaining(&fresh, &sums, &is_streamed)?;
        }
        Ok((automaton, sums))
    }
}
