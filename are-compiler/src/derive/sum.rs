//! Sums of weighted terms, kept free of terms that others subsume.
//!
//! One summand subsumes another if it weighs no more and has the same shape with no less budget,
//! or reaches such a term by missing symbols. The inner loops index slices by hand, because they
//! run unoptimised in the macro.

use alloc::vec::Vec;

use super::deriver::Deriver;
use super::label::Label;
use super::pruner::{Candidate, NONE, Pruner, drop_subsumed};
use super::term::{BudgetShape, Edge, Summand};
use crate::base::limits::Fueled;
use crate::expr::partition::Refiner;

/// Whether summands carry the cost that was spent on the way to them.
#[derive(Clone, Copy)]
pub(crate) enum Spending {
    Tracked,
    /// Every weight is 0, so only languages are compared.
    Ignored,
}

/// The Brzozowski derivative by each of some classes.
pub(crate) struct Branch {
    pub classes: Vec<u32>,
    /// Sorted, and not empty.
    pub sum: Vec<Summand>,
}

impl Deriver {
    /// Sorts `sum`, and drops what is subsumed.
    fn prune(&mut self, sum: &mut Vec<Summand>, spending: Spending) -> Fueled<()> {
        if sum.len() < 2 {
            return Ok(());
        }
        let summands = sum.as_slice();
        let mut at = 0;
        while self.prunes && at < summands.len() {
            if self.terms.entry(summands[at].term).after_omissions.is_none() {
                self.reached_by_omission(summands[at].term)?;
            }
            at += 1;
        }
        self.pruner.last_of_shape.resize(self.terms.shape_count(), NONE);
        // Each step pays for itself, and the scratch is left clean even if fuel runs out.
        let kept =
            self.list_candidates(summands).and_then(|()| self.drop_reached_by_omission(spending));
        sum.clear();
        let Pruner { last_of_shape, candidates, .. } = &mut self.pruner;
        let last_of_shape = last_of_shape.as_mut_slice();
        let mut listed = candidates.as_slice();
        while let [candidate, rest @ ..] = listed {
            last_of_shape[candidate.budget_shape.shape as usize] = NONE;
            if candidate.is_kept {
                sum.push(candidate.summand);
            }
            listed = rest;
        }
        candidates.clear();
        sum.sort_unstable_by(Summand::order);
        kept
    }

    fn list_candidates(&mut self, mut summands: &[Summand]) -> Fueled<()> {
        let Pruner { last_of_shape, candidates, .. } = &mut self.pruner;
        let last_of_shape = last_of_shape.as_mut_slice();
        while let [summand, rest @ ..] = summands {
            summands = rest;
            let budget_shape = if self.prunes {
                self.terms.entry(summand.term).budget_shape
            } else {
                BudgetShape::opaque(summand.term)
            };
            let listed = candidates.as_mut_slice();
            let last = last_of_shape[budget_shape.shape as usize];
            let mut next = last;
            let mut work = 2;
            while next != NONE {
                let rival = &listed[next as usize];
                if rival.summand.weight <= summand.weight
                    && rival.budget_shape.covers(&budget_shape)
                {
                    break;
                }
                next = rival.previous_of_shape;
                work += 1;
            }
            if next == NONE {
                drop_subsumed(listed, last, NONE, &budget_shape, summand.weight);
                last_of_shape[budget_shape.shape as usize] = listed.len() as u32;
                candidates.push(Candidate {
                    summand: *summand,
                    budget_shape,
                    previous_of_shape: last,
                    is_kept: true,
                });
                work += 3;
            }
            self.fuel.spend(work)?;
        }
        Ok(())
    }

    /// Drops each candidate that another one reaches by missing symbols. Two candidates can reach
    /// each other for free. Only one that is still kept may drop others, so one of the two
    /// survives.
    fn drop_reached_by_omission(&mut self, spending: Spending) -> Fueled<()> {
        let last_of_shape = self.pruner.last_of_shape.as_slice();
        let candidates = self.pruner.candidates.as_mut_slice();
        let mut at = 0;
        while self.prunes && at < candidates.len() {
            let Candidate { summand, is_kept, .. } = candidates[at];
            if is_kept
                && let Some(after_omissions) = &self.terms.entry(summand.term).after_omissions
            {
                let mut after_omissions = &**after_omissions;
                let mut work = 0;
                while let [later, rest @ ..] = after_omissions {
                    after_omissions = rest;
                    let budget_shape = &self.terms.entry(later.term).budget_shape;
                    let weight = match spending {
                        Spending::Tracked => summand.weight.saturating_add(later.weight),
                        Spending::Ignored => 0,
                    };
                    let last = last_of_shape[budget_shape.shape as usize];
                    work += 1 + drop_subsumed(candidates, last, at as u32, budget_shape, weight);
                }
                self.fuel.spend(work / 2)?;
            }
            at += 1;
        }
        Ok(())
    }

    /// Groups the classes that `edges` treat alike, each group with the sum of its targets.
    pub fn branches(&mut self, edges: &[Edge], spending: Spending) -> Fueled<Vec<Branch>> {
        let (labels, numbers) = self.distinct_labels(edges);
        let class_count = self.partition.len();
        let listed: usize = labels.iter().map(|&label| self.labels.classes(label).len()).sum();
        self.fuel.spend(30 + class_count / 2 + listed + 4 * labels.len())?;

        let mut refiner = Refiner::new();
        let mut groups = vec![0; class_count];
        let groups = groups.as_mut_slice();
        for &label in &labels {
            refiner.begin_set();
            let mut classes = self.labels.classes(label);
            while let [class, rest @ ..] = classes {
                refiner.split_off(&mut groups[*class as usize]);
                classes = rest;
            }
        }
        let mut branches = Vec::<Branch>::new();
        let mut branch_of_group = vec![NONE; refiner.count()];
        // The first class of each branch is its leader, and holds its number. All other classes
        // hold `NONE`. A walk through the classes of a label then meets each of its branches just
        // once.
        let leaders = groups;
        for (class, leader) in leaders.iter_mut().enumerate() {
            let group = core::mem::replace(leader, NONE);
            if group != 0 {
                let branch = &mut branch_of_group.as_mut_slice()[group as usize];
                if *branch == NONE {
                    *branch = branches.len() as u32;
                    *leader = branches.len() as u32;
                    branches.push(Branch { classes: Vec::new(), sum: Vec::new() });
                }
                branches.as_mut_slice()[*branch as usize].classes.push(class as u32);
            }
        }
        // The branches that label `n` reaches are `reached[bounds[n]..bounds[n + 1]]`.
        let mut reached = Vec::new();
        let mut bounds = vec![0];
        for &label in &labels {
            let mut classes = self.labels.classes(label);
            while let [class, rest @ ..] = classes {
                if leaders[*class as usize] != NONE {
                    reached.push(leaders[*class as usize]);
                }
                classes = rest;
            }
            bounds.push(reached.len());
        }
        let reached = reached.as_slice();
        let bounds = bounds.as_slice();
        let open = branches.as_mut_slice();
        for (edge, &number) in edges.iter().zip(&numbers) {
            let weight = match spending {
                Spending::Tracked => edge.weight,
                Spending::Ignored => 0,
            };
            let summand = Summand { term: edge.target, weight };
            let mut at = bounds[number as usize];
            let end = bounds[number as usize + 1];
            self.fuel.spend(2 + 2 * (end - at))?;
            while at < end {
                open[reached[at] as usize].sum.push(summand);
                at += 1;
            }
        }
        for branch in open {
            self.fuel.spend(15)?;
            self.prune(&mut branch.sum, spending)?;
        }
        Ok(branches)
    }

    /// The labels of `edges`, and for each edge the place of its label among them.
    fn distinct_labels(&mut self, mut edges: &[Edge]) -> (Vec<Label>, Vec<u32>) {
        self.pruner.label_numbers.resize(self.labels.len(), NONE);
        let known = self.pruner.label_numbers.as_mut_slice();
        let mut labels = Vec::new();
        let mut numbers = Vec::with_capacity(edges.len());
        while let [edge, rest @ ..] = edges {
            let number = &mut known[edge.label.0 as usize];
            if *number == NONE {
                *number = labels.len() as u32;
                labels.push(edge.label);
            }
            numbers.push(*number);
            edges = rest;
        }
        for label in &labels {
            known[label.0 as usize] = NONE;
        }
        (labels, numbers)
    }

    /// Leaves one edge for each summand, labelled with the classes for which it is not subsumed.
    pub(super) fn simplify(&mut self, edges: &mut Vec<Edge>) -> Fueled<()> {
        if edges.len() < 2 {
            return Ok(());
        }
        let branches = self.branches(edges, Spending::Tracked)?;
        let mut kept: Vec<(Summand, usize)> = Vec::new();
        for (number, branch) in branches.iter().enumerate() {
            self.fuel.spend(branch.sum.len() * (12 + branch.classes.len()))?;
            kept.extend(branch.sum.iter().map(|&summand| (summand, number)));
        }
        kept.sort_unstable_by(|one, other| one.0.order(&other.0));
        edges.clear();
        let mut classes = Vec::new();
        for same in kept.chunk_by(|one, other| one.0 == other.0) {
            classes.clear();
            for &(_, number) in same {
                classes.extend_from_slice(&branches[number].classes);
            }
            classes.sort_unstable();
            let Summand { term, weight } = same[0].0;
            edges.push(Edge { label: self.labels.intern(&classes), target: term, weight });
        }
        Ok(())
    }
}
