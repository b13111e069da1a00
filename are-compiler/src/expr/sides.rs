//! The sides of a cost function's rules. Under folding one may stand for several, as `[äß]` does.

use alloc::vec::Vec;
use core::ops::Range;

use super::cost::Rule;
use crate::base::limits::{Fuel, Fueled};
use crate::base::symbol_set::SymbolSet;

#[derive(Default)]
pub(crate) struct RuleSides {
    /// Each has a set for each of its symbols.
    pub alternatives: Vec<Vec<SymbolSet>>,
    /// Those of each side as it is written.
    ranges: Vec<Range<u32>>,
}

impl RuleSides {
    /// Adds a side, and gives its number.
    pub fn push(&mut self, alternatives: Vec<Vec<SymbolSet>>) -> u32 {
        let start = self.alternatives.len() as u32;
        self.alternatives.extend(alternatives);
        self.ranges.push(start..self.alternatives.len() as u32);
        self.ranges.len() as u32 - 1
    }

    /// For rules between sides, those between their alternatives.
    pub fn expand(&self, rules: &[Rule], fuel: &mut Fuel) -> Fueled<Vec<Rule>> {
        let mut expanded = Vec::with_capacity(rules.len());
        for rule in rules {
            let seen = &self.ranges[rule.seen as usize];
            let wanted = &self.ranges[rule.wanted as usize];
            fuel.spend(4 * (seen.len() * wanted.len() - 1))?;
            for seen in seen.clone() {
                for wanted in wanted.clone() {
                    expanded.push(Rule { seen, wanted, ..*rule });
                }
            }
        }
        Ok(expanded)
    }
}
