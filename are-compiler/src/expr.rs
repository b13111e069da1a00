//! An approximate regular expression, with its names and classes resolved.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use crate::alphabet::Alphabet;
use crate::cost::CostFunction;
use crate::error::Span;
use crate::extent::Extent;
use crate::symbol_set::SymbolSet;

/// A repetition count, length or distance with no limit.
pub(crate) const UNLIMITED: u32 = u32::MAX;

pub(crate) struct Expr {
    pub kind: Kind,
    pub span: Span,
    pub extent: Extent,
    /// Whether it holds a similarity operator that is outside every `&` and `~`.
    pub has_outer_operator: bool,
}

pub(crate) enum Kind {
    Symbols(SymbolSet),
    /// With no factors, the empty word.
    Concat(Vec<Expr>),
    Union(Vec<Expr>),
    Both(Vec<Expr>),
    Not(Box<Expr>),
    Repeat {
        body: Box<Expr>,
        min: u32,
        max: u32,
    },
    Similar(Operator, Box<Expr>),
}

/// The paper's similarity operator.
pub(crate) struct Operator {
    pub name: String,
    pub function: Function,
    pub bound: Bound,
    /// Of the name and the bound.
    pub span: Span,
}

#[derive(Clone)]
pub(crate) enum Function {
    Known(Rc<CostFunction>),
    /// The `dyn` function of this number, asked in the directions of a `Question`.
    Supplied {
        number: u32,
        directions: u32,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum Bound {
    Literal(u32),
    /// The `{ … }` bound of this number.
    Supplied(u32),
}

impl Operator {
    /// The function and the bound, unless either comes at run time.
    pub fn known(&self) -> Option<(&Rc<CostFunction>, u32)> {
        match (&self.function, self.bound) {
            (Function::Known(function), Bound::Literal(bound)) => Some((function, bound)),
            _ => None,
        }
    }

    pub fn greatest_bound(&self) -> u32 {
        match self.bound {
            Bound::Literal(bound) => bound,
            Bound::Supplied(_) => UNLIMITED,
        }
    }
}

impl Expr {
    pub fn new(kind: Kind, span: Span, alphabet: &Alphabet) -> Self {
        let has_outer_operator = match &kind {
            Kind::Similar(..) => true,
            Kind::Both(_) | Kind::Not(_) => false,
            _ => kind.children().iter().any(|child| child.has_outer_operator),
        };
        Self { extent: Extent::of(&kind, alphabet), kind, span, has_outer_operator }
    }

    /// Joins `parts` with `join`, unless there is only one.
    pub fn joined(
        join: fn(Vec<Self>) -> Kind,
        parts: Vec<Self>,
        span: Span,
        alphabet: &Alphabet,
    ) -> Self {
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Self::new(join(parts), span, alphabet),
        }
    }

    /// A union in which the alternatives of one symbol share a class, as that keeps tables narrow.
    pub fn union(mut alternatives: Vec<Self>, span: Span, alphabet: &Alphabet) -> Self {
        if alternatives.iter().filter_map(Self::symbols).count() > 1 {
            let merged = SymbolSet::union_of(alternatives.iter().filter_map(Self::symbols));
            alternatives.retain(|alternative| alternative.symbols().is_none());
            alternatives.push(Self::new(Kind::Symbols(merged), span.clone(), alphabet));
        }
        Self::joined(Kind::Union, alternatives, span, alphabet)
    }

    pub fn symbols(&self) -> Option<&SymbolSet> {
        if let Kind::Symbols(set) = &self.kind { Some(set) } else { None }
    }

    pub fn operator(&self) -> Option<&Operator> {
        if let Kind::Similar(operator, _) = &self.kind { Some(operator) } else { None }
    }

    /// The expression and all that it holds, in text order.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut stack = Vec::from([self]);
        core::iter::from_fn(move || {
            let next = stack.pop()?;
            stack.extend(next.kind.children().iter().rev());
            Some(next)
        })
    }
}

impl Kind {
    pub fn children(&self) -> &[Expr] {
        match self {
            Self::Symbols(_) => &[],
            Self::Concat(parts) | Self::Union(parts) | Self::Both(parts) => parts,
            Self::Not(child) | Self::Repeat { body: child, .. } | Self::Similar(_, child) => {
                core::slice::from_ref(child)
            }
        }
    }
}
