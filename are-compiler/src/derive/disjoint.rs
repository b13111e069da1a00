//! The search for a shortest input that two members of a set accept.

use alloc::vec::Vec;

use are_runtime::parts::Neighbour;

use super::brzozowski::{Goal, Sums};
use super::deriver::Deriver;
use super::sum::Spending;
use super::term::{Summand, Term};
use crate::base::gather::Gather;
use crate::base::limits::{Fueled, WORK};

pub(crate) struct Overlap {
    pub members: (u32, u32),
    /// A class for each symbol of the input.
    pub classes: Vec<u32>,
}

/// The step by which a breadth-first search first came to a state.
#[derive(Clone, Copy)]
struct Arrival {
    from: usize,
    class: u32,
}

/// The classes on the way to `state` from state 1, where searches start.
fn path_to(arrivals: &[Arrival], mut state: usize) -> Vec<u32> {
    let mut classes = Vec::new();
    while state > 1 {
        classes.push(arrivals[state].class);
        state = arrivals[state].from;
    }
    classes.reverse();
    classes
}

/// Which terms a state of the search holds.
#[derive(Clone, Copy, PartialEq)]
enum Following {
    AllMembers,
    /// One term each of two members.
    Pairs,
}

impl Deriver {
    /// `members` are the set's marked terms.
    pub fn overlap(&mut self, members: &[Term]) -> Fueled<Option<Overlap>> {
        // Following all members at once suits many with small bounds. Large bounds make too
        // many sums, but leave few pairs of terms.
        self.refuel(2 * WORK);
        self.search_overlap(members, Following::AllMembers).or_else(|_| {
            self.refuel(WORK);
            self.search_overlap(members, Following::Pairs)
        })
    }

    fn search_overlap(
        &mut self,
        members: &[Term],
        following: Following,
    ) -> Fueled<Option<Overlap>> {
        let mut sums = Sums::new();
        let mut arrivals = vec![Arrival { from: 0, class: 0 }; 2];
        sums.intern(
            &members.iter().map(|&term| Summand { term, weight: 0 }).gather(),
            Neighbour::EDGE,
        );
        let mut state = 1;
        while state < sums.len() {
            let sum = sums.get(state);
            let before = sums.before(state);
            if let Some(members) = self.two_accepting(&sum, before)? {
                return Ok(Some(Overlap { members, classes: path_to(&arrivals, state) }));
            }
            let branches = self.derivatives(&sum, before, Spending::Ignored)?;
            for (branch, kind) in self.by_kind(branches, Goal::Membership)? {
                let member = |summand: &Summand| self.terms.entry(summand.term).member;
                let mut visit = |sum: &[Summand]| {
                    sums.intern(sum, kind);
                    arrivals.resize(sums.len(), Arrival { from: state, class: branch.classes[0] });
                };
                if following == Following::Pairs {
                    for (at, one) in branch.sum.iter().enumerate() {
                        self.fuel.spend(12 * at)?;
                        let others =
                            branch.sum[..at].iter().filter(|other| member(other) != member(one));
                        for other in others {
                            visit(&[*other, *one]);
                        }
                    }
                } else if branch.sum.iter().any(|other| member(other) != member(&branch.sum[0])) {
                    self.fuel.spend(10 + 2 * branch.sum.len())?;
                    visit(&branch.sum);
                }
            }
            state += 1;
        }
        Ok(None)
    }

    fn two_accepting(&mut self, sum: &[Summand], before: Neighbour) -> Fueled<Option<(u32, u32)>> {
        let verdict = self.nearest(sum, (before, Neighbour::EDGE), Spending::Ignored)?;
        Ok(verdict
            .map(|(_, [first, second])| (first, second))
            .filter(|(first, second)| first != second))
    }
}
