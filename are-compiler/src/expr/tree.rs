//! An approximate regular expression.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;

use are_runtime::parts::{Assertion, Form};

use super::alphabet::Alphabet;
use super::extent::{Combine, Extent, Part};
use super::operator::Operator;
use super::signs::Signs;
use crate::base::error::Span;
use crate::base::limits::UNLIMITED;
use crate::base::symbol_set::SymbolSet;

pub(crate) struct Expr {
    pub kind: Kind,
    pub span: Span,
    pub extent: Extent,
    /// Whether it holds a similarity operator that is outside every `&` and `~`.
    pub has_outer_operator: bool,
    /// The alternatives that a union merged into this class, which `word!` still tells apart.
    pub merged: Box<[Expr]>,
    pub unfolded: Option<Unfolded>,
    /// How the usage of an item spells it, where case, folding or the order of a class hide that.
    pub shown: Option<Rc<str>>,
}

/// The symbol that the pattern wrote where it has a folded one.
#[derive(Clone, Copy)]
pub(crate) struct Unfolded {
    pub symbol: u32,
    /// Whether the symbol folds to this one alone, and not to several.
    pub is_whole: bool,
}

#[derive(Clone)]
pub(crate) enum Kind {
    /// One symbol of a set. Where case has widened it, the second is what the pattern wrote.
    Symbols(SymbolSet, Option<SymbolSet>),
    /// The word of a set's member, of which only the length and the signs are known.
    MemberWord {
        form: Form,
        symbols: u32,
        signs: Signs,
    },
    Assertion(Assertion),
    /// With no factors, the empty word.
    Concat(Vec<Expr>),
    Union(Vec<Expr>),
    Both(Vec<Expr>),
    /// A word of each, merged in any way that keeps each one's own order.
    Interleave(Vec<Expr>),
    Not(Box<Expr>),
    Repeat {
        body: Box<Expr>,
        min: u32,
        max: u32,
        is_lazy: bool,
    },
    Similar(Box<Operator>, Box<Expr>),
    /// Where the distance is at most this.
    Within(u32, Box<Expr>),
    /// These parts of its words, if they have at least so many symbols.
    AtLeast {
        symbols: u32,
        part: Part,
        body: Box<Expr>,
    },
    /// The group with the name of this number.
    Group(usize, Box<Expr>),
}

/// A derived `clone` would take twice the stack for each level of nesting.
impl Clone for Expr {
    fn clone(&self) -> Self {
        let mut copy = self.without_children();
        self.copy_children(&mut copy);
        copy
    }
}

impl Expr {
    /// A copy that has an empty stand-in for each child.
    #[inline(never)]
    fn without_children(&self) -> Self {
        let blank = || Self {
            kind: Kind::Concat(Vec::new()),
            span: 0..0,
            merged: Box::default(),
            shown: None,
            ..*self
        };
        let blanks = |children: &[Self]| children.iter().map(|_| blank()).collect();
        let kind = match self.kind {
            Kind::Symbols(..) | Kind::MemberWord { .. } | Kind::Assertion(_) => self.kind.clone(),
            Kind::Concat(ref factors) => Kind::Concat(blanks(factors)),
            Kind::Union(ref alternatives) => Kind::Union(blanks(alternatives)),
            Kind::Both(ref sides) => Kind::Both(blanks(sides)),
            Kind::Interleave(ref operands) => Kind::Interleave(blanks(operands)),
            Kind::Not(_) => Kind::Not(blank().into()),
            Kind::Repeat { min, max, is_lazy, .. } => {
                Kind::Repeat { body: blank().into(), min, max, is_lazy }
            }
            Kind::Similar(ref operator, _) => Kind::Similar(operator.clone(), blank().into()),
            Kind::Within(most, _) => Kind::Within(most, blank().into()),
            Kind::AtLeast { symbols, part, .. } => {
                Kind::AtLeast { symbols, part, body: blank().into() }
            }
            Kind::Group(name, _) => Kind::Group(name, blank().into()),
        };
        Self {
            kind,
            span: self.span.clone(),
            merged: self.merged.clone(),
            shown: self.shown.clone(),
            ..*self
        }
    }

    fn copy_children(&self, copy: &mut Self) {
        for (child, stand_in) in self.kind.children().iter().zip(copy.kind.children_mut()) {
            *stand_in = child.without_children();
            child.copy_children(stand_in);
        }
    }

    pub fn new(kind: Kind, span: Span, alphabet: &Alphabet) -> Self {
        let has_outer_operator = match &kind {
            Kind::Similar(..) => true,
            Kind::Both(_) | Kind::Not(_) => false,
            _ => kind.children().iter().any(|child| child.has_outer_operator),
        };
        Self {
            extent: kind.extent(alphabet),
            kind,
            span,
            has_outer_operator,
            merged: Box::default(),
            unfolded: None,
            shown: None,
        }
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

    /// A union in which neighbouring alternatives of one symbol share a class, as that keeps tables
    /// narrow, and one of assertions is an assertion.
    pub fn union(alternatives: Vec<Self>, span: Span, alphabet: &Alphabet) -> Self {
        let assertions =
            alternatives.iter().map(Self::assertion).reduce(|one, other| Some(one?.or(other?)));
        if let Some(assertion) = assertions.flatten() {
            return Self::new(Kind::Assertion(assertion), span, alphabet);
        }
        let mut merged = Vec::new();
        let mut run = Vec::new();
        for alternative in alternatives.into_iter().map(Some).chain([None]) {
            match alternative {
                Some(symbol) if symbol.symbols().is_some() => run.push(symbol),
                other => {
                    if run.len() > 1 {
                        let spelled = run.iter().filter_map(Self::spelled);
                        let set = SymbolSet::union_of(run.iter().filter_map(Self::symbols));
                        let spelled = SymbolSet::union_of(spelled);
                        let class = Self::new(Kind::spelled(set, spelled), span.clone(), alphabet);
                        run = [Self { merged: run.into(), ..class }].into();
                    }
                    merged.extend(run.drain(..).chain(other));
                }
            }
        }
        Self::joined(Kind::Union, merged, span, alphabet)
    }

    /// The same distances, with no groups and no heed of which way of matching is preferred.
    pub fn simplified(mut self, alphabet: &Alphabet) -> Self {
        self.simplify(alphabet);
        self
    }

    fn simplify(&mut self, alphabet: &Alphabet) {
        for child in self.kind.children_mut().iter_mut() {
            child.simplify(alphabet);
        }
        self.simplify_top(alphabet);
    }

    /// It is apart from the recursion, so that its values are not on the stack at every level.
    #[inline(never)]
    fn simplify_top(&mut self, alphabet: &Alphabet) {
        match core::mem::replace(&mut self.kind, Kind::Concat(Vec::new())) {
            Kind::Group(_, inner) => *self = *inner,
            Kind::Union(alternatives) => {
                let (mut others, mut symbols): (Vec<Self>, Vec<Self>) = alternatives
                    .into_iter()
                    .partition(|alternative| alternative.symbols().is_none());
                others.append(&mut symbols);
                *self = Self::union(others, self.span.clone(), alphabet);
            }
            kind => self.kind = kind,
        }
    }

    /// A copy in which `change` has been applied to each part, from the outside in. `change` says
    /// whether to go on into that part's children.
    pub fn changed(&self, alphabet: &Alphabet, change: &mut dyn FnMut(&mut Self) -> bool) -> Self {
        fn visit(expr: &mut Expr, alphabet: &Alphabet, change: &mut dyn FnMut(&mut Expr) -> bool) {
            if change(expr) {
                for child in expr.kind.children_mut().iter_mut() {
                    visit(child, alphabet, change);
                }
            }
            expr.extent = expr.kind.extent(alphabet);
        }
        let mut copy = self.clone();
        visit(&mut copy, alphabet, change);
        copy
    }

    pub fn without_groups(&self, alphabet: &Alphabet) -> Self {
        self.changed(alphabet, &mut |part| {
            while let Kind::Group(_, body) = &mut part.kind {
                let empty = Self::new(Kind::Concat(Vec::new()), 0..0, alphabet);
                *part = core::mem::replace(body, empty);
            }
            true
        })
    }

    pub fn symbols(&self) -> Option<&SymbolSet> {
        if let Kind::Symbols(set, _) = &self.kind { Some(set) } else { None }
    }

    /// Its [`symbols`](Self::symbols) in the case that the pattern wrote.
    pub fn spelled(&self) -> Option<&SymbolSet> {
        let Kind::Symbols(set, spelled) = &self.kind else { return None };
        Some(spelled.as_ref().unwrap_or(set))
    }

    pub fn assertion(&self) -> Option<Assertion> {
        if let Kind::Assertion(assertion) = self.kind { Some(assertion) } else { None }
    }

    pub fn operator(&self) -> Option<&Operator> {
        if let Kind::Similar(operator, _) = &self.kind { Some(operator) } else { None }
    }

    pub fn has_operator(&self) -> bool {
        self.walk().any(|part| part.operator().is_some())
    }

    /// Removes the similarity operators, which leaves the words that a correction may give.
    /// Operators under `~` are kept, as they say which words those are not. The extents are left as
    /// they were.
    pub fn remove_operators(&mut self) {
        if let Kind::Not(_) = self.kind {
            return;
        }
        self.kind.children_mut().iter_mut().for_each(Self::remove_operators);
        if let Kind::Similar(_, body) | Kind::Within(_, body) = &mut self.kind {
            self.kind = core::mem::replace(&mut body.kind, Kind::Concat(Vec::new()));
        }
    }

    /// The first operator that has a run-time cost or bound.
    pub fn supplied_operator(&self) -> Option<&Operator> {
        self.walk().filter_map(Self::operator).find(|operator| operator.known().is_none())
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

    /// The factors of a concatenation, however it is nested. Anything else is its own factor.
    pub fn factors(&self) -> Vec<&Self> {
        let mut stack = Vec::from([self]);
        let mut factors = Vec::new();
        while let Some(next) = stack.pop() {
            match &next.kind {
                Kind::Concat(inner) => stack.extend(inner.iter().rev()),
                _ => factors.push(next),
            }
        }
        factors
    }
}

impl Kind {
    pub fn spelled(set: SymbolSet, spelled: SymbolSet) -> Self {
        let spelled = Some(spelled).filter(|spelled| *spelled != set);
        Self::Symbols(set, spelled)
    }

    pub fn children(&self) -> &[Expr] {
        match self {
            Self::Symbols(..) | Self::MemberWord { .. } | Self::Assertion(_) => &[],
            Self::Concat(parts)
            | Self::Union(parts)
            | Self::Both(parts)
            | Self::Interleave(parts) => parts,
            Self::Not(body)
            | Self::Similar(_, body)
            | Self::Within(_, body)
            | Self::Group(_, body) => core::slice::from_ref(body),
            Self::Repeat { body, .. } | Self::AtLeast { body, .. } => core::slice::from_ref(body),
        }
    }

    pub fn children_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Symbols(..) | Self::MemberWord { .. } | Self::Assertion(_) => &mut [],
            Self::Concat(parts)
            | Self::Union(parts)
            | Self::Both(parts)
            | Self::Interleave(parts) => parts,
            Self::Not(body)
            | Self::Similar(_, body)
            | Self::Within(_, body)
            | Self::Group(_, body) => core::slice::from_mut(body),
            Self::Repeat { body, .. } | Self::AtLeast { body, .. } => core::slice::from_mut(body),
        }
    }

    fn extent(&self, alphabet: &Alphabet) -> Extent {
        let add = u32::saturating_add;
        let min = u32::min;
        let max = u32::max;
        let fold = |lower: Combine, upper: Combine, distance: Combine| {
            let parts = self.children().iter().map(|child| child.extent);
            parts
                .reduce(|one, other| one.combine(other, lower, upper, distance))
                .unwrap_or_default()
        };
        let any = || Extent::symbol(&alphabet.symbols, alphabet);
        match self {
            Self::Symbols(set, _) => Extent::symbol(set, alphabet),
            &Self::MemberWord { symbols, .. } => any().repeat(symbols, symbols),
            Self::Assertion(_) | Self::Concat(_) | Self::Interleave(_) | Self::Group(..) => {
                fold(add, add, add)
            }
            Self::Union(_) => fold(min, max, max),
            Self::Both(_) => fold(max, min, add),
            Self::Not(_) => any().repeat(0, UNLIMITED),
            Self::Repeat { body, min, max, .. } => body.extent.repeat(*min, *max),
            Self::Similar(operator, operand) => operand.extent.edited(operator, alphabet),
            Self::Within(most, body) => body.extent.within(*most),
            Self::AtLeast { symbols, part, body } => body.extent.at_least(*symbols, *part),
        }
    }
}
