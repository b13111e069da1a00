//! Patterns and sets with options that their text cannot give.

use alloc::string::String;
use alloc::vec::Vec;

use super::pattern::{Pattern, Reads};
use super::pattern_set::PatternSet;
use crate::base::error::Error;
use crate::expr::cost_table::CostTable;
use crate::plan::engines::Effort;

/// Compiles a [`Pattern`] or a [`PatternSet`] with options, from [`Pattern::builder`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct PatternBuilder {
    costs: Vec<(String, CostTable)>,
    optimizes: bool,
}

impl Pattern {
    /// Starts a pattern, or a set, that has options such as [`CostTable`]s.
    pub fn builder() -> PatternBuilder {
        PatternBuilder::default()
    }
}

impl PatternBuilder {
    /// Lets the text use `table` as the cost function `name`, in any position. A later table of
    /// the same name replaces an earlier one.
    ///
    /// ```
    /// use are::{CostTable, Matcher, Pattern};
    ///
    /// let ocr = CostTable::new().rule("rn", 'm', 1);
    /// let word = Pattern::builder().cost("Ocr", ocr).build("Ocr<1>(modem)")?;
    /// assert_eq!(word.distance("rnodem"), Some(1));
    /// # Ok::<(), are::Error>(())
    /// ```
    pub fn cost(mut self, name: impl Into<String>, table: CostTable) -> Self {
        self.costs.push((name.into(), table));
        self
    }

    /// Whether [`build`](Self::build) may take up to about a fifth of a second to make every DFA that
    /// fits, as the macro does. The answers are the same, and may come several times sooner. It is off
    /// by default, and sets take no heed of it.
    ///
    /// ```
    /// use are::{Matcher, Pattern};
    ///
    /// let date = Pattern::builder().optimize(true).build(r#"L<1>(re!(r"[0-9]{4}-[0-9]{2}"))"#)?;
    /// assert_eq!(date.distance("2026/03"), Some(1));
    /// # Ok::<(), are::Error>(())
    /// ```
    pub fn optimize(mut self, yes: bool) -> Self {
        self.optimizes = yes;
        self
    }

    /// Compiles `text`.
    ///
    /// # Errors
    ///
    /// As for [`Pattern::new`], and if a table that the text names has a rule that decides no pair.
    pub fn build(&self, text: &str) -> Result<Pattern, Error> {
        let effort = if self.optimizes { Effort::Full } else { Effort::Quick };
        Pattern::compile(text, &self.costs, Reads::Text, effort)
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
