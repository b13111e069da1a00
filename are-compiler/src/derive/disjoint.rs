//! The search for a shortest input that two variants of an enum accept.

use alloc::vec;
use alloc::vec::Vec;

use super::brzozowski::Sums;
use super::{Deriver, Summand, Term};
use crate::limits::{Fuel, Fueled, WORK};

pub(crate) struct Overlap {
    pub variants: (u32, u32),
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

impl Deriver {
    /// `variants` are the enum's marked terms.
    pub fn overlap(&mut self, variants: &[Term]) -> Fueled<Option<Overlap>> {
        // Following all variants at once suits many with small bounds. Large bounds make too
        // many sums, but leave few pairs of terms.
        self.fuel = Fuel(2 * WORK);
        self.search_overlap(variants, false).or_else(|_| {
            self.fuel = Fuel(WORK);
            self.search_overlap(variants, true)
        })
    }

    fn search_overlap(&mut self, variants: &[Term], in_pairs: bool) -> Fueled<Option<Overlap>> {
        let (mut sums, mut arrivals) = (Sums::new(), vec![Arrival { from: 0, class: 0 }; 2]);
        sums.intern(&variants.iter().map(|&term| Summand { term, weight: 0 }).collect::<Vec<_>>());
        let mut state = 1;
        while state < sums.len() {
            let sum = sums.get(state);
            if let Some(variants) = self.two_accepting(&sum)? {
                return Ok(Some(Overlap { variants, classes: path_to(&arrivals, state) }));
            }
            for branch in self.derivatives(&sum, false)? {
                let variant = |summand: &Summand| self.terms.entry(summand.term).variant;
                let mut visit = |sum: &[Summand]| {
                    sums.intern(sum);
                    arrivals.resize(sums.len(), Arrival { from: state, class: branch.classes[0] });
                };
                if in_pairs {
                    for (at, one) in branch.sum.iter().enumerate() {
                        self.fuel.spend(12 * at)?;
                        let others =
                            branch.sum[..at].iter().filter(|other| variant(other) != variant(one));
                        others.for_each(|other| visit(&[*other, *one]));
                    }
                } else if branch.sum.iter().any(|other| variant(other) != variant(&branch.sum[0])) {
                    self.fuel.spend(10 + 2 * branch.sum.len())?;
                    visit(&branch.sum);
                }
            }
            state += 1;
        }
        Ok(None)
    }

    fn two_accepting(&mut self, sum: &[Summand]) -> Fueled<Option<(u32, u32)>> {
        let verdict = self.verdict(sum, false)?;
        Ok(verdict
            .map(|verdict| (verdict.first, verdict.second))
            .filter(|(first, second)| first != second))
    }
}
