//! Brzozowski's automaton for assertions under folding.
//!
//! Before each symbol, and at the end, the automaton reads a signature, which says what assertions
//! hold there. Each signature is a class of its own. A state whose future depends on the signature
//! moves to a state that remembers it. Any other state ignores it.

use alloc::vec::Vec;

use are_runtime::parts::{Neighbour, Signature};

use super::brzozowski::{Deterministic, Goal, Sums, Verdict};
use super::deriver::Deriver;
use super::term::Summand;
use crate::base::limits::{Fueled, OutOfFuel};

/// In place of a signature that has not been read.
const UNKNOWN: Neighbour = Neighbour(Signature::COUNT as u8);

/// What a sum says, and where each class of symbols leads from it.
#[derive(PartialEq)]
struct StateRow {
    verdict: Option<Verdict>,
    targets: Vec<u32>,
}

impl Deriver {
    pub(super) fn with_signatures(
        &mut self,
        fresh: &[Summand],
        goal: Goal,
        most_states: usize,
    ) -> Fueled<(Deterministic, Sums)> {
        let mut sums = Sums::new();
        let symbols = self.partition.len();
        let signatures = (0..self.signatures).map(Neighbour);
        let start = sums.intern(fresh, UNKNOWN);
        let classes = symbols + usize::from(self.signatures);
        let mut automaton = Deterministic {
            classes,
            start,
            starts: Vec::new(),
            transitions: Vec::new(),
            verdicts: Vec::new(),
            least_remaining: Vec::new(),
        };
        while automaton.verdicts.len() < sums.len() {
            if sums.len() > most_states {
                return Err(OutOfFuel);
            }
            let state = automaton.verdicts.len();
            let sum = sums.get(state);
            let known = sums.before(state);
            let signature = if known == UNKNOWN { Neighbour(0) } else { known };
            let mut row = self.row(&sum, signature, goal, &mut sums)?;
            let mut waits = false;
            if known == UNKNOWN && sum.iter().any(|summand| self.terms.has_assertion(summand.term))
            {
                for signature in signatures.clone().skip(1) {
                    waits = waits || self.row(&sum, signature, goal, &mut sums)? != row;
                }
            }
            if waits {
                row = StateRow { verdict: None, targets: vec![0; symbols] };
                for signature in signatures.clone() {
                    row.targets.push(sums.intern(&sum, signature));
                }
            }
            row.targets.resize(classes, state as u32);
            automaton.verdicts.push(row.verdict);
            automaton.transitions.append(&mut row.targets);
        }
        if goal == Goal::Distance {
            automaton.least_remaining = self
                .least_remaining(fresh, &sums, &|state| sums.before(state as usize) == UNKNOWN)?;
        }
        Ok((automaton, sums))
    }

    fn row(
        &mut self,
        sum: &[Summand],
        signature: Neighbour,
        goal: Goal,
        sums: &mut Sums,
    ) -> Fueled<StateRow> {
        let spending = goal.spending();
        let mut targets = vec![0; self.partition.len()];
        self.fuel.spend(20 + 2 * targets.len())?;
        for branch in self.derivatives(sum, signature, spending)? {
            self.fuel.spend(10 + 2 * branch.sum.len())?;
            let target = sums.intern(&branch.sum, UNKNOWN);
            for &class in &branch.classes {
                targets[class as usize] = target;
            }
        }
        let verdict = self.nearest(sum, (signature, Neighbour::OTHER), spending)?.map(
            |(distance, members)| Verdict {
                distances: core::array::from_fn(|after| (after == 0).then_some(distance)),
                members,
            },
        );
        Ok(StateRow { verdict, targets })
    }
}
