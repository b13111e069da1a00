//! A few straight paths that stand for an expression.
//!
//! Every match is within some number of edits of a word that spells one of the paths. A gap in
//! a path stands for any text, so whatever is too hard to follow can safely become a gap.

use alloc::vec;
use alloc::vec::Vec;

use crate::alphabet::Alphabet;
use crate::cost::CostFunction;
use crate::expr::{Expr, Kind};
use crate::limits::{Fuel, Fueled};
use crate::symbol_set::SymbolSet;

const MOST_PATHS: usize = 64;
const LONGEST_PATH: usize = 192;

/// One symbol, from the set of this number; or a gap.
pub(super) type Step = Option<usize>;

#[derive(Clone)]
pub(super) struct Paths {
    pub paths: Vec<Vec<Step>>,
    pub edits: u32,
    /// Whether an edit may be a swap.
    pub swaps: bool,
}

impl Paths {
    fn exact(path: Vec<Step>) -> Self {
        Self { paths: vec![path], edits: 0, swaps: false }
    }

    fn gap() -> Self {
        Self::exact(vec![None])
    }
}

pub(super) struct Tracer<'a> {
    pub alphabet: &'a Alphabet,
    pub sets: Vec<SymbolSet>,
    pub fuel: Fuel,
}

impl<'a> Tracer<'a> {
    pub fn new(alphabet: &'a Alphabet, fuel: Fuel) -> Self {
        Self { alphabet, sets: Vec::new(), fuel }
    }

    fn step(&mut self, set: SymbolSet) -> Fueled<Step> {
        self.fuel.spend(10 + set.ranges().len() + self.sets.len() / 2)?;
        Ok(Some(self.sets.iter().position(|known| *known == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        })))
    }

    /// With `exact`, operators become gaps, so that no edits are left.
    pub fn trace(&mut self, expr: &Expr, exact: bool) -> Fueled<Paths> {
        match &expr.kind {
            Kind::Symbols(set) => Ok(Paths::exact(vec![self.step(set.clone())?])),
            Kind::Concat(factors) => {
                let mut whole = Paths::exact(Vec::new());
                for factor in factors {
                    if whole.paths.iter().all(|path| path.len() > LONGEST_PATH) {
                        break;
                    }
                    let next = self.trace(factor, exact)?;
                    self.append(&mut whole, &next)?;
                }
                Ok(whole)
            }
            Kind::Union(alternatives) => self.trace_union(alternatives, exact),
            Kind::Both(sides) => match sides.iter().find(|side| !matches!(side.kind, Kind::Not(_)))
            {
                Some(side) => self.trace(side, exact),
                None => Ok(Paths::gap()),
            },
            Kind::Repeat { body, min, max } => {
                let body = self.trace(body, exact)?;
                self.repeat(body, *min, *max)
            }
            Kind::Similar(operator, operand) => match operator.known() {
                // Free extra symbols can stand between any two others.
                Some((function, bound)) if !exact && function.least.extra != Some(0) => {
                    let inner = self.trace(operand, false)?;
                    self.edit(inner, function, bound)
                }
                _ => Ok(Paths::gap()),
            },
            Kind::Not(_) => Ok(Paths::gap()),
        }
    }

    fn trace_union(&mut self, alternatives: &[Expr], exact: bool) -> Fueled<Paths> {
        let mut all = Paths { paths: Vec::new(), edits: 0, swaps: false };
        for alternative in alternatives {
            let Paths { paths, edits, swaps } = self.trace(alternative, exact)?;
            all.paths.extend(paths);
            (all.edits, all.swaps) = (all.edits.max(edits), all.swaps || swaps);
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
        (whole.edits, whole.swaps) =
            (whole.edits.saturating_add(next.edits), whole.swaps || next.swaps);
        Ok(())
    }

    /// Counts the edits that have a cost, and works the free ones into the paths.
    fn edit(&mut self, mut inner: Paths, function: &CostFunction, bound: u32) -> Fueled<Paths> {
        if function.least.substitute == Some(0) || function.least.missing == Some(0) {
            for step in inner.paths.iter_mut().flatten() {
                let Some(set) = *step else { continue };
                let blocks = function.blocks.classes_of(&self.sets[set], &mut self.fuel)?;
                self.fuel.spend(blocks.len() * (20 + 4 * function.blocks.starts.len()))?;
                let may_go = blocks
                    .iter()
                    .any(|&block| function.between(function.empty_word(), block) == Some(0));
                let free: Vec<SymbolSet> =
                    blocks.iter().map(|&block| function.free_for(block)).collect();
                *step = if may_go {
                    None
                } else {
                    self.step(SymbolSet::union_of(free.iter().chain([&self.sets[set]])))?
                };
            }
        }
        let edits = inner.edits.saturating_add(function.paid_edits(bound));
        Ok(Paths { paths: inner.paths, edits, swaps: inner.swaps || function.swaps })
    }
}
