//! Nullability and partial derivatives.
//!
//! A term's derivatives by all classes are found at once, as labelled edges: Antimirov's linear
//! form. Recursion follows the nesting of a term, never the length of a concatenation.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{Deriver, Label, Node, Summand, Term};
use crate::cost::lesser;
use crate::expr::UNLIMITED;
use crate::limits::Fueled;

/// `target` is in the partial derivative by each class of `label`.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub label: Label,
    pub target: Term,
    pub weight: u32,
}

/// Where an operator's operand stands after some symbols went missing from the input.
pub(super) struct Omission {
    pub rest: Term,
    pub budget: u32,
    pub weight: u32,
}

impl Deriver {
    /// The distance of the empty word.
    pub fn nullable(&mut self, term: Term) -> Fueled<Option<u32>> {
        if let Some(known) = self.terms.entry(term).nullable {
            return Ok(known);
        }
        let nullable = match self.terms.node(term) {
            Node::Empty | Node::Symbols(_) => None,
            Node::Epsilon | Node::Variant(_) | Node::Repeat { min: 0, .. } => Some(0),
            Node::Concat(..) => self.nullable_concat(term)?,
            Node::Not(operand) => self.nullable(operand)?.map_or(Some(0), |_| None),
            Node::Repeat { body, min, .. } => {
                self.nullable(body)?.map(|each| each.saturating_mul(min))
            }
            Node::Sum => self.fold_nullable(self.terms.members(term), None, lesser)?,
            Node::Both => self.fold_nullable(self.terms.members(term), Some(0), added)?,
            Node::Similar { function, bound, operand } => {
                let mut least = None;
                for omission in self.omissions(function, bound, operand)? {
                    least =
                        lesser(least, added(self.nullable(omission.rest)?, Some(omission.weight)));
                }
                least
            }
        };
        self.terms.entry_mut(term).nullable = Some(nullable);
        Ok(nullable)
    }

    fn fold_nullable(
        &mut self,
        members: Vec<Term>,
        mut result: Option<u32>,
        combine: fn(Option<u32>, Option<u32>) -> Option<u32>,
    ) -> Fueled<Option<u32>> {
        for member in members {
            result = combine(result, self.nullable(member)?);
        }
        Ok(result)
    }

    fn nullable_concat(&mut self, mut term: Term) -> Fueled<Option<u32>> {
        let mut total = Some(0);
        while let Node::Concat(head, tail) = self.terms.node(term) {
            self.fuel.spend(2)?;
            (total, term) = (added(total, self.nullable(head)?), tail);
            if total.is_none() {
                return Ok(None);
            }
        }
        Ok(added(total, self.nullable(term)?))
    }

    /// The partial derivatives of `term` by every class.
    pub fn partial_derivatives(&mut self, term: Term) -> Fueled<Rc<[Edge]>> {
        if let Some(known) = &self.terms.entry(term).edges {
            return Ok(known.clone());
        }
        let mut edges = Vec::new();
        match self.terms.node(term) {
            Node::Empty | Node::Epsilon | Node::Variant(_) => {}
            Node::Symbols(label) => edges.push(Edge { label, target: Term::EPSILON, weight: 0 }),
            Node::Concat(..) => self.derive_concat(term, &mut edges)?,
            Node::Sum => self.derive_sum(term, &mut edges)?,
            Node::Both => self.derive_both(term, &mut edges)?,
            Node::Not(operand) => self.derive_not(operand, &mut edges)?,
            Node::Repeat { body, min, max } => self.derive_repeat(body, min, max, &mut edges)?,
            Node::Similar { function, bound, operand } => {
                self.derive_similar(function, bound, operand, &mut edges)?
            }
        }
        self.fuel.spend(10 + 4 * edges.len())?;
        let edges: Rc<[Edge]> = edges.into();
        self.terms.entry_mut(term).edges = Some(edges.clone());
        Ok(edges)
    }

    /// Adds the edges of `head`, followed by `tail` and dearer by `weight`.
    fn derive_before(
        &mut self,
        head: Term,
        tail: Term,
        weight: u32,
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        let inner = self.partial_derivatives(head)?;
        self.fuel.spend(2 + 6 * inner.len())?;
        for edge in inner.iter() {
            let target = self.concat(edge.target, tail)?;
            edges.push(Edge {
                label: edge.label,
                target,
                weight: edge.weight.saturating_add(weight),
            });
        }
        Ok(())
    }

    fn derive_concat(&mut self, mut term: Term, edges: &mut Vec<Edge>) -> Fueled<()> {
        let (mut skipped, mut first_edges) = (Some(0), None);
        while let Some(weight) = skipped {
            let (head, tail) = match self.terms.node(term) {
                Node::Concat(head, tail) => (head, tail),
                _ => (term, Term::EPSILON),
            };
            self.derive_before(head, tail, weight, edges)?;
            first_edges.get_or_insert(edges.len());
            skipped =
                if tail == Term::EPSILON { None } else { added(skipped, self.nullable(head)?) };
            term = tail;
        }
        if first_edges == Some(edges.len()) { Ok(()) } else { self.simplify(edges) }
    }

    fn derive_sum(&mut self, term: Term, edges: &mut Vec<Edge>) -> Fueled<()> {
        for member in self.terms.members(term) {
            self.derive_before(member, Term::EPSILON, 0, edges)?;
        }
        self.simplify(edges)
    }

    /// Empty copies of the body cost the same wherever they stand, so they can all come last.
    fn derive_repeat(
        &mut self,
        body: Term,
        min: u32,
        max: u32,
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        let rest =
            self.repeat(body, min.saturating_sub(1), if max == UNLIMITED { max } else { max - 1 })?;
        self.derive_before(body, rest, 0, edges)
    }

    fn derive_both(&mut self, term: Term, edges: &mut Vec<Edge>) -> Fueled<()> {
        let mut choices: Vec<(Label, Vec<Term>, u32)> = vec![(self.labels.all, Vec::new(), 0)];
        for member in self.terms.members(term) {
            let (inner, mut longer) = (self.partial_derivatives(member)?, Vec::new());
            for (label, targets, weight) in &choices {
                for edge in inner.iter() {
                    let shared = self.restrict(edge.label, *label, true)?;
                    if shared != Label::NONE {
                        self.fuel.spend(20 + targets.len())?;
                        let targets = [targets, &[edge.target][..]].concat();
                        longer.push((shared, targets, weight.saturating_add(edge.weight)));
                    }
                }
            }
            choices = longer;
        }
        for (label, targets, weight) in choices {
            edges.push(Edge { label, target: self.both(&targets)?, weight });
        }
        self.simplify(edges)
    }

    /// A complement does not distribute over a sum, so it takes the Brzozowski derivative.
    fn derive_not(&mut self, operand: Term, edges: &mut Vec<Edge>) -> Fueled<()> {
        let (inner, mut unread) = (self.partial_derivatives(operand)?, self.labels.all);
        for branch in self.branches(&inner, false)? {
            let label = self.labels.intern(&branch.classes);
            let derivative = self.sum(branch.sum.iter().map(|summand| summand.term))?;
            edges.push(Edge { label, target: self.not(derivative)?, weight: 0 });
            unread = self.restrict(unread, label, false)?;
        }
        if unread != Label::NONE {
            edges.push(Edge { label: unread, target: self.not(Term::EMPTY)?, weight: 0 });
        }
        Ok(())
    }

    /// The paper's derivative of `C<k>(E)`: after any missing symbols, the symbol that is read
    /// stands for a wanted one, or is extra.
    fn derive_similar(
        &mut self,
        function: u32,
        bound: u32,
        operand: Term,
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        let swaps = self.labels.functions[function as usize].function.swaps;
        for omission in self.omissions(function, bound, operand)? {
            let wanted = self.partial_derivatives(omission.rest)?;
            let extra = Edge { label: Label::NONE, target: omission.rest, weight: 0 };
            for edge in wanted.iter().chain([&extra]) {
                let (prices, weight) = (
                    self.prices(function, edge.label)?,
                    omission.weight.saturating_add(edge.weight),
                );
                for &(cost, label) in
                    prices.seen.iter().take_while(|price| price.0 <= omission.budget)
                {
                    let target = self.similar(function, omission.budget - cost, edge.target)?;
                    edges.push(Edge { label, target, weight: weight.saturating_add(cost) });
                }
                self.fuel.spend(4)?;
            }
            if swaps && omission.budget > 0 {
                self.derive_swaps(function, &omission, &wanted, edges)?;
            }
        }
        self.simplify(edges)
    }

    /// The symbol that is read is the second wanted, and the first must come next.
    fn derive_swaps(
        &mut self,
        function: u32,
        omission: &Omission,
        wanted: &[Edge],
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        for first in wanted {
            for second in self.partial_derivatives(first.target)?.iter() {
                let (next, rest) = (
                    self.symbols(first.label)?,
                    self.similar(function, omission.budget - 1, second.target)?,
                );
                let weight = [first.weight, second.weight, 1]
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
        let least = self.labels.functions[function as usize].function.least.missing;
        if least.is_none_or(|least| least > bound) {
            return Ok(vec![Omission { rest: operand, budget: bound, weight: 0 }]);
        }
        let (mut found, mut lightest) = (Vec::new(), BTreeMap::new());
        let mut queue = BinaryHeap::from([Reverse((0, 0, operand))]);
        while let Some(Reverse((spent, weight, rest))) = queue.pop() {
            if lightest.get(&rest).is_some_and(|&lightest| lightest <= weight) {
                continue;
            }
            lightest.insert(rest, weight);
            found.push(Omission { rest, budget: bound - spent, weight });
            let wanted = self.partial_derivatives(rest)?;
            self.fuel.spend(20 + 20 * wanted.len())?;
            for edge in wanted.iter() {
                if let Some(cost) =
                    self.prices(function, edge.label)?.missing.filter(|&cost| cost <= bound - spent)
                {
                    let weight = edge.weight.saturating_add(weight).saturating_add(cost);
                    queue.push(Reverse((spent + cost, weight, edge.target)));
                }
            }
        }
        Ok(found)
    }

    /// Works out the terms that `term` reaches by missing symbols alone, and so subsumes.
    pub(super) fn shortcuts(&mut self, term: Term) -> Fueled<Rc<[Summand]>> {
        if let Some(known) = &self.terms.entry(term).shortcuts {
            return Ok(known.clone());
        }
        let mut reached = Vec::new();
        match self.terms.node(term) {
            Node::Concat(head, tail) => {
                for &Summand { term, weight } in self.shortcuts(head)?.iter() {
                    reached.push(Summand { term: self.concat(term, tail)?, weight });
                }
            }
            Node::Similar { function, bound, operand } => {
                for Omission { rest, budget, weight } in
                    self.omissions(function, bound, operand)?.into_iter().skip(1)
                {
                    reached.push(Summand { term: self.similar(function, budget, rest)?, weight });
                }
                for &Summand { term, weight } in self.shortcuts(operand)?.iter() {
                    reached.push(Summand { term: self.similar(function, bound, term)?, weight });
                }
            }
            _ => {}
        }
        self.fuel.spend(8)?;
        let reached: Rc<[Summand]> = reached.into();
        self.terms.entry_mut(term).shortcuts = Some(reached.clone());
        Ok(reached)
    }
}

fn added(one: Option<u32>, other: Option<u32>) -> Option<u32> {
    Some(one?.saturating_add(other?))
}
