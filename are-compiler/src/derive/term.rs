//! Interned expressions.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cmp::Ordering;

use are_runtime::parts::Assertion;

use super::label::Label;
use crate::base::gather::Gather;
use crate::base::interner::Interner;
use crate::expr::extent::Part;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(pub u32);

impl Term {
    /// The paper's ∅ and ε.
    pub const EMPTY: Self = Self(0);
    pub const EPSILON: Self = Self(1);
}

/// `target` is in the partial derivative by each class of `label`.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub label: Label,
    pub target: Term,
    pub weight: u32,
}

/// A term, and the cost spent on the way to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Summand {
    pub term: Term,
    pub weight: u32,
}

impl Summand {
    /// By term and then by weight. Unoptimised, a derived order takes several calls.
    #[inline(always)]
    pub fn order(&self, other: &Self) -> Ordering {
        ((self.term.0 as u64) << 32 | self.weight as u64)
            .cmp(&((other.term.0 as u64) << 32 | other.weight as u64))
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Node {
    Empty,
    Epsilon,
    /// The empty word, at the end of the pattern of a set's member.
    Member(u32),
    Assertion(Assertion),
    Symbols(Label),
    /// The head is never a concatenation itself.
    Concat(Term, Term),
    /// Of [`Terms::members`], which are sorted, distinct and no sums.
    Sum,
    /// Of [`Terms::members`].
    Both,
    Interleave(Term, Term),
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
    Within {
        bound: u32,
        body: Term,
    },
    AtLeast {
        symbols: u32,
        /// A suffix is lowered to a union of whole terms, so this is never [`Part::Suffix`].
        part: Part,
        body: Term,
    },
}

/// A term with its budgets taken out. Of two terms with one shape, the one with more of every
/// budget matches all that the other does, and at no greater distance.
#[derive(Clone, Copy)]
pub(super) struct BudgetShape {
    pub shape: u32,
    /// `count` fields, each a budget under a spare bit, so that one subtraction compares them all.
    budgets: u128,
    count: u32,
}

const FIELD_BITS: u32 = 17;
const FIELDS: u32 = 7;
const SPARE_BITS: u128 =
    (((1 << (FIELD_BITS * FIELDS)) - 1) / ((1 << FIELD_BITS) - 1)) << (FIELD_BITS - 1);

impl BudgetShape {
    /// Whether it has at least as much of every budget as `other`, which has the same shape.
    #[inline(always)]
    pub fn covers(&self, other: &Self) -> bool {
        ((self.budgets | SPARE_BITS) - other.budgets) & SPARE_BITS == SPARE_BITS
    }

    /// For a term that is compared only with itself.
    pub fn opaque(term: Term) -> Self {
        Self { shape: 2 * term.0, budgets: 0, count: 0 }
    }
}

pub(super) struct TermEntry {
    pub node: Node,
    pub budget_shape: BudgetShape,
    /// The member that the term ends in, or 0.
    pub member: u32,
    /// With an assertion, `nullable` and `edges` depend on the symbols around, and are not kept
    /// here.
    pub has_assertion: bool,
    pub nullable: Option<Option<u32>>,
    pub edges: Option<Rc<[Edge]>>,
    /// The terms that it reaches by missing symbols alone.
    pub after_omissions: Option<Rc<[Summand]>>,
}

pub(crate) struct Terms {
    keys: Interner,
    shapes: Interner,
    pub(super) entries: Vec<TermEntry>,
    /// Whether some assertion stands under a complement.
    pub(super) has_negated_assertion: bool,
}

impl Terms {
    pub(super) fn new() -> Self {
        let mut terms = Self {
            keys: Interner::new(),
            shapes: Interner::new(),
            entries: Vec::new(),
            has_negated_assertion: false,
        };
        terms.intern(Node::Empty, &[]);
        terms.intern(Node::Epsilon, &[]);
        terms
    }

    #[inline(always)]
    pub(super) fn entry(&self, term: Term) -> &TermEntry {
        &self.entries.as_slice()[term.0 as usize]
    }

    #[inline(always)]
    pub(super) fn entry_mut(&mut self, term: Term) -> &mut TermEntry {
        &mut self.entries.as_mut_slice()[term.0 as usize]
    }

    #[inline(always)]
    pub fn node(&self, term: Term) -> Node {
        self.entry(term).node
    }

    #[inline(always)]
    pub fn has_assertion(&self, term: Term) -> bool {
        self.entry(term).has_assertion
    }

    pub fn members(&self, term: Term) -> Vec<Term> {
        self.keys.get(term.0)[1..].iter().map(|&member| Term(member)).gather()
    }

    pub(super) fn shape_count(&self) -> usize {
        2 * self.entries.len().max(self.shapes.len())
    }

    pub(super) fn intern(&mut self, node: Node, members: &[Term]) -> Term {
        let term = Term(match node {
            Node::Empty => self.keys.intern(&[0]),
            Node::Epsilon => self.keys.intern(&[1]),
            Node::Member(number) => self.keys.intern(&[2, number]),
            Node::Symbols(label) => self.keys.intern(&[3, label.0]),
            Node::Concat(head, tail) => self.keys.intern(&[4, head.0, tail.0]),
            Node::Not(operand) => self.keys.intern(&[5, operand.0]),
            Node::Repeat { body, min, max } => self.keys.intern(&[6, body.0, min, max]),
            Node::Similar { function, bound, operand } => {
                self.keys.intern(&[7, function, bound, operand.0])
            }
            Node::Assertion(Assertion([first @ .., fifth, sixth])) => {
                self.keys.intern(&[10, u32::from_le_bytes(first), fifth.into(), sixth.into()])
            }
            Node::Within { bound, body } => self.keys.intern(&[11, bound, body.0]),
            Node::AtLeast { symbols, part, body } => {
                self.keys.intern(&[12, symbols, part as u32, body.0])
            }
            Node::Interleave(one, other) => self.keys.intern(&[13, one.0, other.0]),
            Node::Sum | Node::Both => {
                let kind = if let Node::Sum = node { 8 } else { 9 };
                let key: Vec<u32> =
                    [kind].into_iter().chain(members.iter().map(|member| member.0)).gather();
                self.keys.intern(&key)
            }
        });
        if term.0 as usize == self.entries.len() {
            let (budget_shape, member) = match node {
                Node::Member(number) => (None, number),
                Node::Concat(head, tail) => {
                    (self.budget_shape(&[0], None, &[head, tail]), self.entry(tail).member)
                }
                Node::Both => (self.budget_shape(&[1], None, members), 0),
                Node::Similar { function, bound, operand } => {
                    (self.budget_shape(&[2, function], Some(bound), &[operand]), 0)
                }
                Node::Within { bound, body } => (self.budget_shape(&[3], Some(bound), &[body]), 0),
                _ => (None, 0),
            };
            let has_assertion = match node {
                Node::Assertion(_) => true,
                Node::Concat(head, tail) => self.has_assertion(head) || self.has_assertion(tail),
                Node::Not(body) | Node::Repeat { body, .. } | Node::Within { body, .. } => {
                    self.has_assertion(body)
                }
                Node::Sum | Node::Both => members.iter().any(|&member| self.has_assertion(member)),
                _ => false,
            };
            self.has_negated_assertion |= has_assertion && matches!(node, Node::Not(_));
            let budget_shape = budget_shape.unwrap_or(BudgetShape::opaque(term));
            self.entries.push(TermEntry {
                node,
                budget_shape,
                member,
                has_assertion,
                nullable: None,
                edges: None,
                after_omissions: None,
            });
        }
        term
    }

    /// Splits a new term into a shape and budgets: its own `budget`, and as many of those of its
    /// `parts` as fit. It gives `None` if there are no budgets.
    fn budget_shape(
        &mut self,
        kind: &[u32],
        budget: Option<u32>,
        parts: &[Term],
    ) -> Option<BudgetShape> {
        let (mut budgets, mut count) = budget.map_or((0, 0), |budget| (budget.into(), 1));
        if count == 0 && parts.iter().all(|&part| self.entry(part).budget_shape.count == 0) {
            return None;
        }
        let mut key = kind.to_vec();
        for &part in parts {
            let inner = self.entry(part).budget_shape;
            let inner =
                if count + inner.count <= FIELDS { inner } else { BudgetShape::opaque(part) };
            budgets = budgets << (FIELD_BITS * inner.count) | inner.budgets;
            count += inner.count;
            key.push(inner.shape);
        }
        Some(BudgetShape { shape: 2 * self.shapes.intern(&key) + 1, budgets, count })
    }
}
