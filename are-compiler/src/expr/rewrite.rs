//! Rules over text, such as `"rn" -> m`.

use alloc::vec::Vec;

use crate::base::limits::{Fuel, Fueled};
use crate::base::symbol_set::SymbolSet;

/// A rule of which a side has two or more symbols. Such a side is text, so each of its sets is one
/// symbol in all its cases. A side of one symbol may be any class.
#[derive(Clone, PartialEq)]
pub(crate) struct Rewrite {
    pub seen: Vec<SymbolSet>,
    pub wanted: Vec<SymbolSet>,
    pub cost: u32,
}

impl Rewrite {
    pub fn reversed(&self) -> Self {
        Self { seen: self.wanted.clone(), wanted: self.seen.clone(), cost: self.cost }
    }

    /// The most symbols on one side.
    pub fn breadth(&self) -> u32 {
        self.seen.len().max(self.wanted.len()) as u32
    }

    /// It amounts to at most so many edits of one symbol: what both sides start or end with takes none.
    pub fn single_edits(&self) -> u32 {
        let is_kept =
            |(seen, wanted): &(&SymbolSet, &SymbolSet)| seen == wanted && seen.only().is_some();
        let first = self.seen.iter().zip(&self.wanted).take_while(is_kept).count();
        let last = self.seen[first..]
            .iter()
            .rev()
            .zip(self.wanted[first..].iter().rev())
            .take_while(is_kept)
            .count();
        self.breadth() - (first + last) as u32
    }

    /// Adds this rule to `earlier`, without the pairs that those rules decide already. Tells
    /// whether it has any pair left.
    pub fn add_to(mut self, earlier: &mut Vec<Self>, fuel: &mut Fuel) -> Fueled<bool> {
        fuel.spend(20 + 20 * earlier.len())?;
        for rule in earlier.iter() {
            if self.seen == rule.seen && self.wanted == rule.wanted {
                return Ok(false);
            }
            match (&mut self.seen[..], &mut self.wanted[..], &rule.seen[..], &rule.wanted[..]) {
                ([class], text, [decided], same) | (text, [class], same, [decided])
                    if text == same =>
                {
                    fuel.spend(4 * (class.ranges().len() + decided.ranges().len()))?;
                    *class = class.without(decided);
                }
                _ => {}
            }
        }
        let decides = self.seen != self.wanted
            && !self.seen.iter().chain(&self.wanted).any(SymbolSet::is_empty);
        if decides {
            earlier.push(self);
        }
        Ok(decides)
    }
}
