//! Interned expressions, normalised by their constructors so that derivatives are finite.

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::{Deriver, Edge, Label, Summand};
use crate::expr::{Expr, Kind};
use crate::interner::Interner;
use crate::limits::Fueled;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Term(pub u32);

impl Term {
    /// The paper's ∅ and ε.
    pub const EMPTY: Self = Self(0);
    pub const EPSILON: Self = Self(1);
}

#[derive(Clone, Copy)]
pub(crate) enum Node {
    Empty,
    Epsilon,
    /// The empty word, at the end of the pattern of an enum's variant.
    Variant(u32),
    Symbols(Label),
    /// The head is never a concatenation itself.
    Concat(Term, Term),
    /// Of [`Terms::members`], which are sorted, distinct and no sums.
    Sum,
    /// Of [`Terms::members`].
    Both,
    Not(Term),
    Repeat {
        body: Term,
        min: u32,
        max: u32,
    },
    Similar {
        function: u32,
        bound: u32,
        operand: Term,
    },
}

/// A term with its budgets taken out. Of two terms with one shape, the one with more of every
/// budget matches all that the other does, and at no greater distance.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub shape: u32,
    /// `count` fields, each a budget under a spare bit, so that one subtraction compares them all.
    budgets: u128,
    count: u32,
}

const FIELD_BITS: u32 = 17;
const FIELDS: u32 = 7;
const SPARE_BITS: u128 =
    (((1 << (FIELD_BITS * FIELDS)) - 1) / ((1 << FIELD_BITS) - 1)) << (FIELD_BITS - 1);

impl Outline {
    /// For outlines of one shape.
    #[inline(always)]
    pub fn covers(&self, other: &Self) -> bool {
        ((self.budgets | SPARE_BITS) - other.budgets) & SPARE_BITS == SPARE_BITS
    }

    /// The outline of a term that is compared only with itself.
    pub fn opaque(term: Term) -> Self {
        Self { shape: 2 * term.0, budgets: 0, count: 0 }
    }
}

pub(super) struct Entry {
    pub node: Node,
    pub outline: Outline,
    /// The variant that the term ends in, or 0.
    pub variant: u32,
    pub nullable: Option<Option<u32>>,
    pub edges: Option<Rc<[Edge]>>,
    pub shortcuts: Option<Rc<[Summand]>>,
}

pub(crate) struct Terms {
    keys: Interner,
    shapes: Interner,
    pub(super) entries: Vec<Entry>,
}

impl Terms {
    pub(super) fn new() -> Self {
        let mut terms =
            Self { keys: Interner::new(), shapes: Interner::new(), entries: Vec::new() };
        terms.intern(Node::Empty, &[]);
        terms.intern(Node::Epsilon, &[]);
        terms
    }

    #[inline(always)]
    pub(super) fn entry(&self, term: Term) -> &Entry {
        &self.entries.as_slice()[term.0 as usize]
    }

    #[inline(always)]
    pub(super) fn entry_mut(&mut self, term: Term) -> &mut Entry {
        &mut self.entries.as_mut_slice()[term.0 as usize]
    }

    #[inline(always)]
    pub fn node(&self, term: Term) -> Node {
        self.entry(term).node
    }

    pub fn members(&self, term: Term) -> Vec<Term> {
        self.keys.get(term.0)[1..].iter().map(|&member| Term(member)).collect()
    }

    pub(super) fn shape_count(&self) -> usize {
        2 * self.entries.len().max(self.shapes.len())
    }

    fn intern(&mut self, node: Node, members: &[Term]) -> Term {
        let term = Term(match node {
            Node::Empty => self.keys.intern(&[0]),
            Node::Epsilon => self.keys.intern(&[1]),
            Node::Variant(number) => self.keys.intern(&[2, number]),
            Node::Symbols(label) => self.keys.intern(&[3, label.0]),
            Node::Concat(head, tail) => self.keys.intern(&[4, head.0, tail.0]),
            Node::Not(operand) => self.keys.intern(&[5, operand.0]),
            Node::Repeat { body, min, max } => self.keys.intern(&[6, body.0, min, max]),
            Node::Similar { function, bound, operand } => {
                self.keys.intern(&[7, function, bound, operand.0])
            }
            Node::Sum | Node::Both => {
                let kind = if let Node::Sum = node { 8 } else { 9 };
                let key: Vec<u32> =
                    [kind].into_iter().chain(members.iter().map(|member| member.0)).collect();
                self.keys.intern(&key)
            }
        });
        if term.0 as usize == self.entries.len() {
            let (outline, variant) = match node {
                Node::Variant(number) => (None, number),
                Node::Concat(head, tail) => {
                    (self.outline(&[0], None, &[head, tail]), self.entry(tail).variant)
                }
                Node::Both => (self.outline(&[1], None, members), 0),
                Node::Similar { function, bound, operand } => {
                    (self.outline(&[2, function], Some(bound), &[operand]), 0)
                }
                _ => (None, 0),
            };
            let outline = outline.unwrap_or(Outline::opaque(term));
            self.entries.push(Entry {
                node,
                outline,
                variant,
                nullable: None,
                edges: None,
                shortcuts: None,
            });
        }
        term
    }

    /// Takes out `budget` and those of `parts`, as far as they fit.
    fn outline(&mut self, kind: &[u32], budget: Option<u32>, parts: &[Term]) -> Option<Outline> {
        let (mut budgets, mut count) = budget.map_or((0, 0), |budget| (budget.into(), 1));
        if count == 0 && parts.iter().all(|&part| self.entry(part).outline.count == 0) {
            return None;
        }
        let mut key = kind.to_vec();
        for &part in parts {
            let inner = self.entry(part).outline;
            let inner = if count + inner.count <= FIELDS { inner } else { Outline::opaque(part) };
            budgets = budgets << (FIELD_BITS * inner.count) | inner.budgets;
            count += inner.count;
            key.push(inner.shape);
        }
        Some(Outline { shape: 2 * self.shapes.intern(&key) + 1, budgets, count })
    }
}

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
                Node::Sum => members.extend(self.terms.members(term)),
                _ => members.push(term),
            }
        }
        self.fuel.spend(4 * members.len())?;
        members.sort_unstable();
        members.dedup();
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

    /// An enum's patterns, each marked with its number.
    pub fn lower_variants(&mut self, patterns: &[Expr]) -> Fueled<Vec<Term>> {
        let mut marked = Vec::new();
        for (number, pattern) in patterns.iter().enumerate() {
            let mark = self.make(Node::Variant(number as u32), &[])?;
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
            Kind::Symbols(set) => {
                let classes = self.partition.classes_of(set, &mut self.fuel)?;
                let label = self.labels.intern(&classes);
                self.symbols(label)
            }
            Kind::Concat(_) | Kind::Union(_) => self.sum(parts),
            Kind::Both(_) => self.both(&parts),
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
