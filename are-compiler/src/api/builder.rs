//! Patterns and sets that use cost tables.

use alloc::string::String;
use alloc::vec::Vec;

use super::pattern::Pattern;
use super::pattern_set::PatternSet;
use crate::base::error::Error;
use crate::expr::cost_table::CostTable;

/// Compiles a [`Pattern`] or a [`PatternSet`] with cost tables, from [`Pattern::builder`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct PatternBuilder {
    costs: Vec<(String, CostTable)>,
}

impl Pattern {
    /// Starts a pattern, or a set, that uses [`CostTable`]s.
    pub fn builder() -> PatternBuilder {
        PatternBuilder::default()
    }
}

impl PatternBuilder {
    /// Lets the text use `table` as the cost function `name`, in any position. A later table of
    /// the same name replaces an earlier one.
    pub fn cost(mut self, name: impl Into<String>, table: CostTable) -> Self {
        self.costs.push((name.into(), table));
        self
    }

    /// Compiles `text`.
    ///
    /// # Errors
    ///
    /// As for [`Pattern::new`], and if a table that the text names has a rule that decides no pair.
    pub fn build(&self, text: &str) -> Result<Pattern, Error> {
        Pattern::with_costs(text, &self.costs)
    }

    /// Compiles each of `patterns`.
    ///
    /// # Errors
    ///
    /// As for [`PatternSet::new`] and [`build`](Self::build).
    pub fn build_set(
        &self,
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<PatternSet, Error> {
        PatternSet::of_patterns(patterns, &self.costs)
    }

    /// Compiles `template` for each of `words`.
    ///
    /// # Errors
    ///
    /// As for [`PatternSet::from_words`] and [`build`](Self::build).
    pub fn build_words(
        &self,
        template: &str,
        words: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<PatternSet, Error> {
        PatternSet::of_words(template, words, &self.costs)
    }
}
