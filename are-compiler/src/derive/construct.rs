//! The constructors of terms, which normalise them so that derivatives are finite.

use alloc::vec::Vec;

use are_runtime::parts::Neighbour;

use super::deriver::Deriver;
use super::label::Label;
use super::term::{Node, Term};
use crate::base::gather::Gather;
use crate::base::limits::Fueled;
use crate::base::map::Map;
use crate::expr::extent::Part;
use crate::expr::tree::{Expr, Kind};

impl Deriver {
    fn make(&mut self, node: Node, members: &[Term]) -> Fueled<Term> {
        let known = self.terms.entries.len();
        let term = self.terms.intern(node, members);
        let is_new = self.terms.entries.len() > known;
        self.fuel.spend(if is_new { 60 } else { 4 } + 4 * members.len())?;
        Ok(term)
    }

    pub fn symbols(&mut self, label: Label) -> Fueled<Term> {
        if label == Label::NONE { Ok(Term::EMPTY) } else { self.make(Node::Symbols(label), &[]) }
    }

    pub fn concat(&mut self, mut head: Term, tail: Term) -> Fueled<Term> {
        match (head, tail) {
            (Term::EMPTY, _) | (_, Term::EMPTY) => return Ok(Term::EMPTY),
            (Term::EPSILON, other) | (other, Term::EPSILON) => return Ok(other),
            _ => {}
        }
        let mut factors = Vec::new();
        while let Node::Concat(first, rest) = self.terms.node(head) {
            factors.push(first);
            head = rest;
        }
        let mut whole = self.make(Node::Concat(head, tail), &[])?;
        while let Some(factor) = factors.pop() {
            whole = self.make(Node::Concat(factor, whole), &[])?;
        }
        Ok(whole)
    }

    /// Union, modulo associativity, commutativity and idempotence.
    pub fn sum(&mut self, terms: impl IntoIterator<Item = Term>) -> Fueled<Term> {
        let mut members = Vec::new();
        for term in terms {
            match self.terms.node(term) {
                Node::Empty => {}
                Node::Sum => {
                    for member in &self.terms.members(term) {
                        members.push(member.0);
                    }
                }
                _ => members.push(term.0),
            }
        }
        self.fuel.spend(4 * members.len())?;
        members.sort_unstable();
        members.dedup();
        let members: Vec<Term> = members.into_iter().map(Term).gather();
        match members[..] {
            [] => Ok(Term::EMPTY),
            [only] => Ok(only),
            _ => self.make(Node::Sum, &members),
        }
    }

    /// Intersection. It adds distances, so it is not idempotent.
    pub fn both(&mut self, members: &[Term]) -> Fueled<Term> {
        if members.contains(&Term::EMPTY) {
            Ok(Term::EMPTY)
        } else {
            self.make(Node::Both, members)
        }
    }

    pub fn interleave(&mut self, one: Term, other: Term) -> Fueled<Term> {
        match (one, other) {
            (Term::EMPTY, _) | (_, Term::EMPTY) => Ok(Term::EMPTY),
            (Term::EPSILON, only) | (only, Term::EPSILON) => Ok(only),
            _ => self.make(Node::Interleave(one, other), &[]),
        }
    }

    pub fn not(&mut self, operand: Term) -> Fueled<Term> {
        self.make(Node::Not(operand), &[])
    }

    pub fn repeat(&mut self, body: Term, min: u32, max: u32) -> Fueled<Term> {
        match (body, min, max) {
            (_, _, 0) | (Term::EPSILON, ..) | (Term::EMPTY, 0, _) => Ok(Term::EPSILON),
            (_, 1, 1) | (Term::EMPTY, ..) => Ok(body),
            _ => self.make(Node::Repeat { body, min, max }, &[]),
        }
    }

    pub fn similar(&mut self, function: u32, bound: u32, operand: Term) -> Fueled<Term> {
        if let Term::EMPTY = operand {
            Ok(operand)
        } else {
            self.make(Node::Similar { function, bound, operand }, &[])
        }
    }

    pub fn within(&mut self, bound: u32, body: Term) -> Fueled<Term> {
        if matches!(body, Term::EMPTY | Term::EPSILON) {
            Ok(body)
        } else {
            self.make(Node::Within { bound, body }, &[])
        }
    }

    pub fn at_least(&mut self, symbols: u32, part: Part, body: Term) -> Fueled<Term> {
        let takes_prefixes = part == Part::Prefix;
        match (body, symbols) {
            (Term::EMPTY, _) | (Term::EPSILON, 0) => Ok(body),
            _ if takes_prefixes && self.dead_ends.get(&body).is_some() => Ok(Term::EMPTY),
            (_, 0) if !takes_prefixes => Ok(body),
            _ => self.make(Node::AtLeast { symbols, part, body }, &[]),
        }
    }

    /// The suffixes of a term's words are the words of its derivated terms.
    fn suffixes(&mut self, body: Term) -> Fueled<Term> {
        let terms = self.antimirov(body)?.states.iter().map(|state| state.term).gather();
        self.sum(terms)
    }

    /// Notes the first terms with no word that deriving `start` can lead to. A least length makes such
    /// terms: `suffix!(2, "aus")` can read an `s` first, but then has too few symbols left.
    fn note_dead_ends(&mut self, start: Term) -> Fueled<()> {
        let mut live: Map<Term> = Map::default();
        for state in self.antimirov(start)?.states {
            live.number(state.term, ());
        }
        let mut reached = vec![start];
        for &(term, ()) in live.entries() {
            for edge in self.partial_derivatives(term, Neighbour::EDGE)?.iter() {
                reached.push(edge.target);
            }
        }
        for term in reached.into_iter().filter(|term| live.get(term).is_none()) {
            self.dead_ends.number(term, ());
        }
        Ok(())
    }

    /// A set's patterns, each marked with its number.
    pub fn lower_members(&mut self, patterns: &[&Expr]) -> Fueled<Vec<Term>> {
        let mut marked = Vec::new();
        for (number, pattern) in patterns.iter().copied().enumerate() {
            let mark = self.make(Node::Member(number as u32), &[])?;
            marked.push(self.lower_onto(core::slice::from_ref(pattern), mark)?);
        }
        Ok(marked)
    }

    /// The concatenation of `factors` and then `tail`.
    pub fn lower_onto(&mut self, factors: &[Expr], mut tail: Term) -> Fueled<Term> {
        for factor in factors.iter().rev() {
            tail = if let Kind::Concat(inner) = &factor.kind {
                self.lower_onto(inner, tail)?
            } else {
                let head = self.lower(factor)?;
                self.concat(head, tail)?
            };
        }
        Ok(tail)
    }

    /// The term for `expr`, which has no run-time cost or bound.
    pub fn lower(&mut self, expr: &Expr) -> Fueled<Term> {
        if let Kind::Concat(factors) = &expr.kind {
            return self.lower_onto(factors, Term::EPSILON);
        }
        let mut parts = Vec::new();
        for child in expr.kind.children() {
            parts.push(self.lower(child)?);
        }
        match &expr.kind {
            Kind::Symbols(set, _) => self.label_of(set).and_then(|label| self.symbols(label)),
            Kind::MemberWord { .. } => {
                unreachable!("a template is laid out as a graph, and not derived")
            }
            Kind::Assertion(assertion) => self.make(Node::Assertion(*assertion), &[]),
            Kind::Within(bound, _) => self.within(*bound, parts[0]),
            Kind::AtLeast { symbols, part: Part::Suffix, .. } => {
                let suffixes = self.suffixes(parts[0])?;
                self.at_least(*symbols, Part::Whole, suffixes)
            }
            Kind::AtLeast { symbols, part, body } => {
                let has_least_length = |inner: &Expr| matches!(inner.kind, Kind::AtLeast { .. });
                if *part == Part::Prefix && body.walk().any(has_least_length) {
                    self.note_dead_ends(parts[0])?;
                }
                self.at_least(*symbols, *part, parts[0])
            }
            Kind::Concat(_) | Kind::Union(_) | Kind::Group(..) => self.sum(parts),
            Kind::Both(_) => self.both(&parts),
            Kind::Interleave(_) => {
                parts.iter().try_fold(Term::EPSILON, |all, &part| self.interleave(all, part))
            }
            Kind::Not(_) => self.not(parts[0]),
            Kind::Repeat { min, max, .. } => self.repeat(parts[0], *min, *max),
            Kind::Similar(operator, _) => {
                let (function, bound) =
                    operator.known().expect("run-time operators are outermost, and interpreted");
                self.similar(self.labels.number_of(function), bound, parts[0])
            }
        }
    }
}
