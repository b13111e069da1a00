//! A few straight paths that stand for an expression.
//!
//! Every match is within some number of edits of a word that spells one of the paths. A gap in
//! a path stands for any text, so whatever is too hard to follow can safely become a gap.

use alloc::vec::Vec;

use are_accel::format::Savings;

use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled, UNLIMITED};
use crate::base::symbol_set::SymbolSet;
use crate::expr::alphabet::Alphabet;
use crate::expr::cost::CostFunction;
use crate::expr::extent::Part;
use crate::expr::operator::{Bound, Function};
use crate::expr::tree::{Expr, Kind};

const MOST_PATHS: usize = 64;
const LONGEST_PATH: usize = 256;

/// One symbol, from the set of this number; or a gap.
pub(super) type PathStep = Option<usize>;

#[derive(Clone, Default)]
pub(super) struct Paths {
    pub paths: Vec<Vec<PathStep>>,
    pub edits: u32,
    /// The most symbols of a path that one edit touches, less 1.
    pub spacing: u32,
    /// The same edits, counted as edits of one symbol. With `swaps`, a swap counts as one of them.
    pub distance: u32,
    pub swaps: bool,
    /// How much of a `{ … }` bound one more such edit takes, or 0.
    pub slack_per_edit: u32,
}

impl Paths {
    fn exact(path: Vec<PathStep>) -> Self {
        Self { paths: vec![path], ..Self::default() }
    }

    fn gap() -> Self {
        Self::exact(vec![None])
    }

    /// Takes in the edits of `other`, whose counts `combine` joins to these.
    fn allow(&mut self, other: &Self, combine: fn(u32, u32) -> u32) {
        self.edits = combine(self.edits, other.edits);
        self.distance = combine(self.distance, other.distance);
        self.spacing = self.spacing.max(other.spacing);
        self.swaps |= other.swaps;
        self.slack_per_edit = [self.slack_per_edit, other.slack_per_edit]
            .into_iter()
            .filter(|&slack| slack > 0)
            .min()
            .unwrap_or(0);
    }
}

/// What becomes of the similarity operators on a path.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operators {
    /// Each becomes a gap, so the paths have no edits.
    AsGaps,
    Followed,
    /// Even those with a `{ … }` bound are followed.
    FollowedWithSlack,
}

impl Operators {
    fn can_follow(self, function: &CostFunction, bound: Bound) -> bool {
        let is_counted = match (self, bound) {
            (Self::AsGaps, _) => false,
            (_, Bound::Literal(_)) => true,
            (_, Bound::Supplied(_)) => {
                self == Self::FollowedWithSlack && function.rewrites.is_empty()
            }
        };
        // Free extra symbols can stand between any two others, and a free rule over text anywhere.
        is_counted && function.least.extra != Some(0) && !function.has_free_rewrite()
    }
}

pub(super) struct PathFinder<'a> {
    pub alphabet: &'a Alphabet,
    pub sets: Vec<SymbolSet>,
    pub fuel: Fuel,
    /// Whether a window may be looked for a symbol at a time, and so hold characters past ASCII.
    pub reads_symbols: bool,
}

impl<'a> PathFinder<'a> {
    pub fn new(alphabet: &'a Alphabet, fuel: Fuel) -> Self {
        Self { alphabet, sets: Vec::new(), fuel, reads_symbols: false }
    }

    fn step(&mut self, set: SymbolSet) -> Fueled<PathStep> {
        self.fuel.spend(10 + set.ranges().len() + self.sets.len() / 2)?;
        Ok(Some(self.sets.iter().position(|known| *known == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        })))
    }

    pub fn trace(&mut self, expr: &Expr, operators: Operators) -> Fueled<Paths> {
        match &expr.kind {
            Kind::Symbols(set, _) => Ok(Paths::exact(vec![self.step(set.clone())?])),
            Kind::Concat(factors) => {
                let mut whole = Paths::exact(Vec::new());
                for factor in factors {
                    if whole.paths.iter().all(|path| path.len() > LONGEST_PATH) {
                        break;
                    }
                    let next = self.trace(factor, operators)?;
                    self.append(&mut whole, &next)?;
                }
                Ok(whole)
            }
            Kind::Union(alternatives) => self.trace_union(alternatives, operators),
            Kind::Both(sides) => match sides.iter().find(|side| !matches!(side.kind, Kind::Not(_)))
            {
                Some(side) => self.trace(side, operators),
                None => Ok(Paths::gap()),
            },
            Kind::Repeat { body, min, max, .. } => {
                let body = self.trace(body, operators)?;
                self.repeat(body, *min, *max)
            }
            Kind::Similar(operator, operand) => match &operator.function {
                Function::Known(function) if operators.can_follow(function, operator.bound) => {
                    let inner = self.trace(operand, operators)?;
                    self.edit(inner, function, operator.bound)
                }
                _ => Ok(Paths::gap()),
            },
            Kind::Within(most, body) => self.trace(body, operators).map(|paths| {
                // Each edit that is counted costs at least 1.
                let widest = body
                    .walk()
                    .filter_map(|part| part.operator()?.known())
                    .map(|(costs, _)| costs.breadth());
                Paths {
                    edits: paths.edits.min(*most),
                    distance: paths.distance.min(most * widest.max().unwrap_or(1)),
                    ..paths
                }
            }),
            &Kind::AtLeast { symbols, part: Part::Prefix, ref body } => {
                self.trace(body, operators).map(|mut paths| {
                    for path in &mut paths.paths {
                        path.truncate(
                            path.iter()
                                .take(symbols as usize)
                                .take_while(|step| step.is_some())
                                .count(),
                        );
                        path.push(None);
                    }
                    paths
                })
            }
            &Kind::AtLeast { symbols, part: Part::Suffix, ref body } => {
                self.trace(body, operators).map(|mut paths| {
                    for path in &mut paths.paths {
                        let sure = path
                            .iter()
                            .rev()
                            .take(symbols as usize)
                            .take_while(|step| step.is_some());
                        path.drain(..path.len() - sure.count());
                        path.insert(0, None);
                    }
                    paths
                })
            }
            Kind::AtLeast { body, .. } | Kind::Group(_, body) => self.trace(body, operators),
            Kind::Assertion(_) => Ok(Paths::exact(Vec::new())),
            Kind::Not(_) | Kind::Interleave(_) | Kind::MemberWord { .. } => Ok(Paths::gap()),
        }
    }

    fn trace_union(&mut self, alternatives: &[Expr], operators: Operators) -> Fueled<Paths> {
        let mut all = Paths::default();
        for alternative in alternatives {
            let mut one = self.trace(alternative, operators)?;
            all.paths.append(&mut one.paths);
            all.allow(&one, u32::max);
            if all.paths.len() > MOST_PATHS {
                return Ok(Paths::gap());
            }
        }
        Ok(if all.paths.is_empty() { Paths::gap() } else { all })
    }

    fn repeat(&mut self, mut body: Paths, min: u32, max: u32) -> Fueled<Paths> {
        let mut whole = Paths::exact(Vec::new());
        let copies = min.min(LONGEST_PATH as u32);
        for _ in 0..copies {
            self.append(&mut whole, &body)?;
        }
        if max == copies + 1 {
            body.paths.push(Vec::new());
            self.append(&mut whole, &body)?;
        } else if max > copies {
            self.append(&mut whole, &Paths::gap())?;
        }
        Ok(whole)
    }

    fn append(&mut self, whole: &mut Paths, next: &Paths) -> Fueled<()> {
        if whole.paths.len() * next.paths.len() > MOST_PATHS {
            return self.append(whole, &Paths::gap());
        }
        let firsts = core::mem::take(&mut whole.paths);
        for first in firsts {
            for (mut path, rest) in core::iter::repeat_n(first, next.paths.len()).zip(&next.paths) {
                self.fuel
                    .spend(10 + rest.len() + if next.paths.len() > 1 { path.len() } else { 0 })?;
                path.extend_from_slice(rest);
                if path.len() > LONGEST_PATH {
                    path.truncate(LONGEST_PATH);
                    path.push(None);
                }
                whole.paths.push(path);
            }
        }
        whole.allow(next, u32::saturating_add);
        Ok(())
    }

    /// A rule over text counts only if exact `paths` have a symbol that it wants, or it wants none.
    fn single_edits(&self, function: &CostFunction, bound: u32, paths: &Paths) -> u32 {
        let mut used = vec![None; self.sets.len()];
        for path in &paths.paths {
            for &set in path.iter().flatten() {
                used[set] = Some(&self.sets[set]);
            }
        }
        let is_used = |wanted: &SymbolSet| {
            used.iter().flatten().any(|set| !set.intersection(wanted).is_empty())
        };
        function
            .single_edits(bound, |rule| rule.wanted.is_empty() || rule.wanted.iter().any(is_used))
    }

    /// Counts the edits that have a cost, and works the free ones into the paths.
    fn edit(&mut self, mut inner: Paths, function: &CostFunction, bound: Bound) -> Fueled<Paths> {
        if function.least.substitute == Some(0) || function.least.missing == Some(0) {
            for step in inner.paths.iter_mut().flatten() {
                let Some(set) = *step else { continue };
                let blocks = function.blocks.classes_of(&self.sets[set], &mut self.fuel)?;
                self.fuel.spend(blocks.len() * (20 + 4 * function.blocks.starts.len()))?;
                let may_go = blocks
                    .iter()
                    .any(|&block| function.between(function.empty_word(), block) == Some(0));
                let free: Vec<SymbolSet> =
                    blocks.iter().map(|&block| function.seen_for(block, 0)).gather();
                *step = if may_go {
                    None
                } else {
                    self.step(SymbolSet::union_of(free.iter().chain([&self.sets[set]])))?
                };
            }
        }
        let (paid, slack_per_edit) = match bound {
            Bound::Literal(bound) => (function.paid_edits(bound), 0),
            Bound::Supplied(_) => (0, function.least_paid.unwrap_or(0)),
        };
        // Swaps count as one edit only where no other operator's edits can overlap them.
        let swaps = function.swaps() && inner.distance == 0;
        let breadth = function.breadth();
        let single_edits = match bound {
            _ if swaps && function.rewrites.is_empty() => paid,
            Bound::Literal(bound) if inner.distance == 0 => {
                self.single_edits(function, bound, &inner)
            }
            _ => paid * breadth,
        };
        let inner_distance = inner.distance.saturating_mul(1 + u32::from(inner.swaps));
        Ok(Paths {
            edits: inner.edits.saturating_add(paid),
            spacing: inner.spacing.max(breadth - 1),
            distance: inner_distance.saturating_add(single_edits),
            swaps,
            slack_per_edit,
            paths: inner.paths,
        })
    }
}

/// A filter for `part` has the savings `own`. This gives its savings as a filter for `whole`.
pub(super) fn savings(whole: &Expr, part: &Expr, own: Savings) -> Savings {
    let Kind::Concat(factors) = &whole.kind else { return Savings::default() };
    let symbols =
        |factors: &[Expr]| factors.iter().map(|factor| factor.extent.max_symbols).sum::<u32>();
    match factors.iter().position(|factor| core::ptr::eq(factor, part)) {
        Some(at) if whole.extent.max_symbols != UNLIMITED => Savings {
            before: own.before + symbols(&factors[at + 1..]),
            after: own.after + symbols(&factors[..at]),
        },
        _ => Savings::default(),
    }
}
