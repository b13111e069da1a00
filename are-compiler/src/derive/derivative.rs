//! Nullability and partial derivatives.
//!
//! A term's derivatives by all classes are found at once, as labelled edges: Antimirov's linear
//! form. Recursion follows the nesting of a term, never the length of a concatenation. Each kind of
//! term has a function that is never inlined, so that a level of nesting takes little stack.

use alloc::rc::Rc;
use alloc::vec::Vec;

use are_runtime::parts::{Neighbour, Signature, lesser};

use super::deriver::Deriver;
use super::label::Label;
use super::sum::Spending;
use super::term::{Edge, Node, Term};
use crate::base::limits::{Fueled, UNLIMITED};
use crate::expr::extent::Part;

/// The kinds of symbol before and after a place.
pub(crate) type Between = (Neighbour, Neighbour);

/// In place of the kind of symbol before a place: every assertion is taken to hold there.
pub(super) const ANY_PLACE: Neighbour = Neighbour(u8::MAX);

/// The classes that may come next, each set with the cost of having skipped so far.
type Skipped = Vec<(Label, u32)>;

impl Deriver {
    /// The distance of the empty word.
    pub fn nullable(&mut self, term: Term, sides: Between) -> Fueled<Option<u32>> {
        if let Some(known) = self.terms.entry(term).nullable {
            return Ok(known);
        }
        let nullable = match self.terms.node(term) {
            Node::Empty | Node::Symbols(_) | Node::AtLeast { symbols: 1.., .. } => None,
            Node::Epsilon
            | Node::Member(_)
            | Node::Repeat { min: 0, .. }
            | Node::AtLeast { .. } => Some(0),
            Node::Assertion(_) if sides.0 == ANY_PLACE => Some(0),
            Node::Assertion(assertion) if self.signatures > 0 => {
                let (before, after) = Signature(sides.0.0).sides();
                assertion.holds(before, after).then_some(0)
            }
            Node::Assertion(assertion) => assertion.holds(sides.0, sides.1.only()).then_some(0),
            Node::Concat(..) => self.nullable_concat(term, sides)?,
            Node::Interleave(one, other) => {
                added(self.nullable(one, sides)?, self.nullable(other, sides)?)
            }
            Node::Not(operand) => self.nullable(operand, sides)?.map_or(Some(0), |_| None),
            Node::Repeat { body, min, .. } => {
                self.nullable(body, sides)?.map(|each| each.saturating_mul(min))
            }
            Node::Within { bound, body } => {
                self.nullable(body, sides)?.filter(|&distance| distance <= bound)
            }
            Node::Sum => self.fold_nullable(term, sides, None, lesser)?,
            Node::Both => self.fold_nullable(term, sides, Some(0), added)?,
            Node::Similar { function, bound, operand } => {
                let mut least = None;
                for omission in self.omissions(function, bound, operand)? {
                    let rest = self.nullable(omission.rest, sides)?;
                    least = lesser(least, added(rest, Some(omission.weight)));
                }
                least
            }
        };
        if self.terms.has_assertion(term) {
            self.fuel.spend(4)?;
        } else {
            self.terms.entry_mut(term).nullable = Some(nullable);
        }
        Ok(nullable)
    }

    fn fold_nullable(
        &mut self,
        term: Term,
        sides: Between,
        mut result: Option<u32>,
        combine: fn(Option<u32>, Option<u32>) -> Option<u32>,
    ) -> Fueled<Option<u32>> {
        for member in self.terms.members(term) {
            result = combine(result, self.nullable(member, sides)?);
        }
        Ok(result)
    }

    fn nullable_concat(&mut self, mut term: Term, sides: Between) -> Fueled<Option<u32>> {
        let mut total = Some(0);
        while let Node::Concat(head, tail) = self.terms.node(term) {
            self.fuel.spend(2)?;
            total = added(total, self.nullable(head, sides)?);
            term = tail;
            if total.is_none() {
                return Ok(None);
            }
        }
        Ok(added(total, self.nullable(term, sides)?))
    }

    /// The partial derivatives of `term` by every class, where `before` precedes it.
    pub fn partial_derivatives(&mut self, term: Term, before: Neighbour) -> Fueled<Rc<[Edge]>> {
        let entry = self.terms.entry(term);
        let known = if entry.has_assertion {
            self.edges_after.get(&(term, before))
        } else {
            entry.edges.as_ref()
        };
        if let Some(known) = known {
            return Ok(known.clone());
        }
        let mut edges = Vec::new();
        match self.terms.node(term) {
            Node::Empty | Node::Epsilon | Node::Member(_) | Node::Assertion(_) => {}
            Node::Symbols(label) => edges.push(Edge { label, target: Term::EPSILON, weight: 0 }),
            Node::Concat(..) => self.derive_concat(term, before, &mut edges)?,
            Node::Sum => self.derive_sum(term, before, &mut edges)?,
            Node::Both => self.derive_both(term, before, &mut edges)?,
            Node::Interleave(one, other) => {
                self.derive_interleave(one, other, before, &mut edges)?
            }
            Node::Not(operand) => self.derive_not(operand, before, &mut edges)?,
            Node::Repeat { body, min, max } => {
                self.derive_repeat(body, min, max, before, &mut edges)?
            }
            Node::Similar { function, bound, operand } => {
                self.derive_similar(function, bound, operand, &mut edges)?
            }
            Node::Within { bound, body } => self.derive_within(bound, body, before, &mut edges)?,
            Node::AtLeast { symbols, part, body } => {
                self.derive_at_least(symbols, part, body, before, &mut edges)?
            }
        }
        self.remember(term, before, edges)
    }

    #[inline(never)]
    fn remember(&mut self, term: Term, before: Neighbour, edges: Vec<Edge>) -> Fueled<Rc<[Edge]>> {
        self.fuel.spend(10 + 4 * edges.len())?;
        let edges: Rc<[Edge]> = edges.into();
        if self.terms.has_assertion(term) {
            self.fuel.spend(20)?;
            self.edges_after.number((term, before), edges.clone());
        } else {
            self.terms.entry_mut(term).edges = Some(edges.clone());
        }
        Ok(edges)
    }

    #[inline(never)]
    fn derive_within(
        &mut self,
        bound: u32,
        body: Term,
        before: Neighbour,
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        let inner = self.partial_derivatives(body, before)?;
        for edge in inner.iter().filter(|edge| edge.weight <= bound) {
            edges.push(Edge { target: self.within(bound - edge.weight, edge.target)?, ..*edge });
        }
        Ok(())
    }

    #[inline(never)]
    fn derive_at_least(
        &mut self,
        symbols: u32,
        part: Part,
        body: Term,
        before: Neighbour,
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        for edge in self.partial_derivatives(body, before)?.iter() {
            let target = self.at_least(symbols.saturating_sub(1), part, edge.target)?;
            edges.push(Edge { target, ..*edge });
        }
        Ok(())
    }

    /// One of the two reads the symbol, and the other waits.
    #[inline(never)]
    fn derive_interleave(
        &mut self,
        one: Term,
        other: Term,
        before: Neighbour,
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        for edge in self.partial_derivatives(one, before)?.iter() {
            edges.push(Edge { target: self.interleave(edge.target, other)?, ..*edge });
        }
        for edge in self.partial_derivatives(other, before)?.iter() {
            edges.push(Edge { target: self.interleave(one, edge.target)?, ..*edge });
        }
        edges.dedup_by_key(|edge| (edge.label, edge.target));
        Ok(())
    }

    /// Adds the edges of `head` that `skipped` allows, followed by `tail`.
    fn derive_before(
        &mut self,
        head: Term,
        tail: Term,
        before: Neighbour,
        skipped: &[(Label, u32)],
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        let inner = self.partial_derivatives(head, before)?;
        for &(allowed, weight) in skipped {
            self.fuel.spend(2 + 6 * inner.len())?;
            for edge in inner.iter() {
                let label = self.shared_classes(edge.label, allowed)?;
                if label != Label::NONE {
                    let target = self.concat(edge.target, tail)?;
                    edges.push(Edge { label, target, weight: edge.weight.saturating_add(weight) });
                }
            }
        }
        Ok(())
    }

    /// Goes on past `term` as the empty word, which may depend on the kind of symbol that is next.
    fn skip(&mut self, term: Term, before: Neighbour, skipped: &mut Skipped) -> Fueled<()> {
        if !self.terms.has_assertion(term) {
            match self.nullable(term, (before, before))? {
                Some(cost) => {
                    for entry in skipped.iter_mut() {
                        entry.1 = entry.1.saturating_add(cost);
                    }
                }
                None => skipped.clear(),
            }
            return Ok(());
        }
        for (allowed, weight) in core::mem::take(skipped) {
            for (after, classes) in self.kinds.clone() {
                let label = self.shared_classes(allowed, classes)?;
                let cost =
                    if label == Label::NONE { None } else { self.nullable(term, (before, after))? };
                if let Some(cost) = cost {
                    skipped.push((label, weight.saturating_add(cost)));
                }
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn derive_concat(
        &mut self,
        mut term: Term,
        before: Neighbour,
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        let mut skipped = vec![(self.labels.all, 0)];
        let mut first_edges = None;
        while !skipped.is_empty() && term != Term::EPSILON {
            let (head, tail) = match self.terms.node(term) {
                Node::Concat(head, tail) => (head, tail),
                _ => (term, Term::EPSILON),
            };
            self.derive_before(head, tail, before, &skipped, edges)?;
            first_edges.get_or_insert(edges.len());
            if tail != Term::EPSILON {
                self.skip(head, before, &mut skipped)?;
            }
            term = tail;
        }
        if first_edges == Some(edges.len()) { Ok(()) } else { self.simplify(edges) }
    }

    #[inline(never)]
    fn derive_sum(&mut self, term: Term, before: Neighbour, edges: &mut Vec<Edge>) -> Fueled<()> {
        for member in self.terms.members(term) {
            self.derive_before(member, Term::EPSILON, before, &[(self.labels.all, 0)], edges)?;
        }
        self.simplify(edges)
    }

    /// Some copies of the body may match the empty word. They cost the same wherever they stand, so
    /// they can all come last. The exception is a body with an assertion, which may hold here and
    /// nowhere else.
    #[inline(never)]
    fn derive_repeat(
        &mut self,
        body: Term,
        mut min: u32,
        mut max: u32,
        before: Neighbour,
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        let mut skipped = vec![(self.labels.all, 0)];
        while !skipped.is_empty() {
            let is_last = min <= 1 || !self.terms.has_assertion(body);
            min = min.saturating_sub(1);
            max = if max == UNLIMITED { max } else { max - 1 };
            let rest = self.repeat(body, min, max)?;
            self.derive_before(body, rest, before, &skipped, edges)?;
            if is_last {
                break;
            }
            self.skip(body, before, &mut skipped)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn derive_both(&mut self, term: Term, before: Neighbour, edges: &mut Vec<Edge>) -> Fueled<()> {
        let mut each = Vec::new();
        for member in self.terms.members(term) {
            each.push(self.partial_derivatives(member, before)?);
        }
        self.intersect_edges(&each, edges)
    }

    /// Adds an edge for every way to choose one from each of `sides` that read a symbol in common.
    #[inline(never)]
    fn intersect_edges(&mut self, sides: &[Rc<[Edge]>], edges: &mut Vec<Edge>) -> Fueled<()> {
        let mut choices: Vec<(Label, Vec<Term>, u32)> = vec![(self.labels.all, Vec::new(), 0)];
        for inner in sides {
            let mut longer = Vec::new();
            for (label, targets, weight) in &choices {
                for edge in inner.iter() {
                    let shared = self.shared_classes(edge.label, *label)?;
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
    #[inline(never)]
    fn derive_not(
        &mut self,
        operand: Term,
        before: Neighbour,
        edges: &mut Vec<Edge>,
    ) -> Fueled<()> {
        let inner = self.partial_derivatives(operand, before)?;
        let mut unread = self.labels.all;
        for branch in self.branches(&inner, Spending::Ignored)? {
            let label = self.labels.intern(&branch.classes);
            let derivative = self.sum(branch.sum.iter().map(|summand| summand.term))?;
            edges.push(Edge { label, target: self.not(derivative)?, weight: 0 });
            unread = self.without(unread, label)?;
        }
        if unread != Label::NONE {
            edges.push(Edge { label: unread, target: self.not(Term::EMPTY)?, weight: 0 });
        }
        Ok(())
    }
}

fn added(one: Option<u32>, other: Option<u32>) -> Option<u32> {
    Some(one?.saturating_add(other?))
}
