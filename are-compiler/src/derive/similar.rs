//! The derivatives of a similarity operator. Its operand has no assertion.

use alloc::collections::BinaryHeap;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cmp::Reverse;

use are_runtime::parts::Neighbour;

use super::deriver::Deriver;
use super::label::Label;
use super::term::{Edge, Node, Summand, Term};
use crate::base::limits::Fueled;
use crate::base::map::Map;
use crate::base::symbol_set::SymbolSet;

/// Where an operator's operand stands after some symbols went missing from the input.
pub(super) struct Omission {
    pub rest: Term,
    pub budget: u32,
    pub weight: u32,
}

impl Deriver {
    fn operand_derivatives(&mut self, operand: Term) -> Fueled<Rc<[Edge]>> {
        self.partial_derivatives(operand, Neighbour::EDGE)
    }

    /// The paper's derivative of `C<k>(E)`: after any missing symbols, the symbol that is read
    /// stands for a wanted one, or is extra.
    #[inline(never)]
    pub(super) fn derive_similar(
        &mut self,
        function: u32,
        bound: u32,
        operand: Term,
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        let costs = self.labels.functions[function as usize].function.clone();
        for omission in self.omissions(function, bound, operand)? {
            let wanted = self.operand_derivatives(omission.rest)?;
            let extra = Edge { label: Label::NONE, target: omission.rest, weight: 0 };
            for edge in wanted.iter().chain([&extra]) {
                let edit_costs = self.edit_costs(function, edge.label)?;
                let weight = omission.weight.saturating_add(edge.weight);
                for &(cost, label) in
                    edit_costs.seen.iter().take_while(|entry| entry.0 <= omission.budget)
                {
                    let target = self.similar(function, omission.budget - cost, edge.target)?;
                    edges.push(Edge { label, target, weight: weight.saturating_add(cost) });
                }
                self.fuel.spend(4)?;
            }
            if let Some(cost) = costs.swap.filter(|&cost| cost <= omission.budget) {
                self.derive_swaps(function, cost, &omission, &wanted, edges)?;
            }
            if !costs.rewrites.is_empty() {
                self.derive_rewrites(function, &omission, edges)?;
            }
        }
        self.simplify(edges)
    }

    /// The symbol that is read starts the text of a rule, and the rest of that must come next.
    fn derive_rewrites(
        &mut self,
        function: u32,
        omission: &Omission,
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        let costs = self.labels.functions[function as usize].function.clone();
        for rewrite in costs.rewrites.iter().filter(|rewrite| rewrite.cost <= omission.budget) {
            let Some((first, later)) = rewrite.seen.split_first() else { continue };
            for Summand { term, weight } in self.places_after(omission.rest, &rewrite.wanted)? {
                let mut target = self.similar(function, omission.budget - rewrite.cost, term)?;
                for set in later.iter().rev() {
                    let next = self.label_of(set).and_then(|label| self.symbols(label))?;
                    target = self.concat(next, target)?;
                }
                let weight = weight.saturating_add(omission.weight).saturating_add(rewrite.cost);
                edges.push(Edge { label: self.label_of(first)?, target, weight });
            }
        }
        Ok(())
    }

    /// Where `operand` stands after a symbol of each of `wanted`.
    fn places_after(&mut self, operand: Term, wanted: &[SymbolSet]) -> Fueled<Vec<Summand>> {
        let mut places = vec![Summand { term: operand, weight: 0 }];
        for set in wanted {
            let label = self.label_of(set)?;
            for place in core::mem::take(&mut places) {
                for edge in self.operand_derivatives(place.term)?.iter() {
                    if self.shared_classes(label, edge.label)? != Label::NONE {
                        let weight = place.weight.saturating_add(edge.weight);
                        places.push(Summand { term: edge.target, weight });
                    }
                }
            }
            places.sort_unstable_by(Summand::order);
            places.dedup_by_key(|place| place.term);
            if places.is_empty() {
                break;
            }
        }
        Ok(places)
    }

    /// The symbol that is read is the second wanted, and the first must come next.
    fn derive_swaps(
        &mut self,
        function: u32,
        cost: u32,
        omission: &Omission,
        wanted: &[Edge],
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        for first in wanted {
            for second in self.operand_derivatives(first.target)?.iter() {
                let next = self.symbols(first.label)?;
                let rest = self.similar(function, omission.budget - cost, second.target)?;
                let weight = [first.weight, second.weight, cost]
                    .into_iter()
                    .fold(omission.weight, u32::saturating_add);
                edges.push(Edge { label: second.label, target: self.concat(next, rest)?, weight });
            }
        }
        Ok(())
    }

    /// Every place that `operand` reaches by missing symbols, itself first. This covers the
    /// paper's `X(E)`: free omissions can loop, so it is a search for cheapest paths.
    pub(super) fn omissions(
        &mut self,
        function: u32,
        bound: u32,
        operand: Term,
    ) -> Fueled<Vec<Omission>> {
        let costs = self.labels.functions[function as usize].function.clone();
        if costs.least.missing.is_none_or(|least| least > bound) && costs.rewrites.is_empty() {
            return Ok(vec![Omission { rest: operand, budget: bound, weight: 0 }]);
        }
        let mut found = Vec::new();
        let mut lightest = Map::default();
        let mut queue = BinaryHeap::from([Reverse((0, 0, operand))]);
        while let Some(Reverse((spent, weight, rest))) = queue.pop() {
            if lightest.get(&rest).is_some_and(|&lightest| lightest <= weight) {
                continue;
            }
            *lightest.entry(rest, weight) = weight;
            found.push(Omission { rest, budget: bound - spent, weight });
            let wanted = self.operand_derivatives(rest)?;
            self.fuel.spend(20 + 20 * wanted.len())?;
            for edge in wanted.iter() {
                let missing = self.edit_costs(function, edge.label)?.missing;
                if let Some(cost) = missing.filter(|&cost| cost <= bound - spent) {
                    let weight = edge.weight.saturating_add(weight).saturating_add(cost);
                    queue.push(Reverse((spent + cost, weight, edge.target)));
                }
            }
            let omitting = costs.rewrites.iter().filter(|rewrite| rewrite.seen.is_empty());
            for rewrite in omitting.filter(|rewrite| rewrite.cost <= bound - spent) {
                for place in self.places_after(rest, &rewrite.wanted)? {
                    let weight = place.weight.saturating_add(weight).saturating_add(rewrite.cost);
                    queue.push(Reverse((spent + rewrite.cost, weight, place.term)));
                }
            }
        }
        Ok(found)
    }

    /// Works out the terms that `term` reaches by missing symbols alone, and so subsumes.
    pub(super) fn reached_by_omission(&mut self, term: Term) -> Fueled<Rc<[Summand]>> {
        if let Some(known) = &self.terms.entry(term).after_omissions {
            return Ok(known.clone());
        }
        let mut reached = Vec::new();
        match self.terms.node(term) {
            Node::Concat(head, tail) => {
                for &Summand { term, weight } in self.reached_by_omission(head)?.iter() {
                    reached.push(Summand { term: self.concat(term, tail)?, weight });
                }
            }
            Node::Similar { function, bound, operand } => {
                for Omission { rest, budget, weight } in
                    self.omissions(function, bound, operand)?.into_iter().skip(1)
                {
                    reached.push(Summand { term: self.similar(function, budget, rest)?, weight });
                }
                for &Summand { term, weight } in self.reached_by_omission(operand)?.iter() {
                    reached.push(Summand { term: self.similar(function, bound, term)?, weight });
                }
            }
            Node::Within { bound, body } => {
                for &Summand { term, weight } in
                    self.reached_by_omission(body)?.iter().filter(|later| later.weight <= bound)
                {
                    reached.push(Summand { term: self.within(bound - weight, term)?, weight });
                }
            }
            _ => {}
        }
        self.fuel.spend(8)?;
        let reached: Rc<[Summand]> = reached.into();
        self.terms.entry_mut(term).after_omissions = Some(reached.clone());
        Ok(reached)
    }
}
