//! Where pattern text comes from.

use alloc::string::String;

use crate::base::error::{Error, Result, Span};
use crate::expr::cost_table::CostTable;

/// Where the text comes from, which decides whether it may hold Rust expressions.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    MacroExpression,
    MacroItem,
    MacroSet,
    Text(&'a [(String, CostTable)]),
}

impl<'a> Origin<'a> {
    /// The last table that the builder was given under `name`.
    pub(super) fn table(self, name: &str) -> Option<&'a CostTable> {
        let Self::Text(tables) = self else { return None };
        tables.iter().rfind(|table| table.0 == name).map(|table| &table.1)
    }

    /// Checks that `what`, which is a Rust expression, may be used. `in_text` is what run-time
    /// text can do instead.
    pub(super) fn allow_rust(self, what: &str, span: Span, in_text: &str) -> Result<()> {
        match self {
            Self::MacroExpression => Ok(()),
            Self::MacroItem => Err(Error::new(
                span,
                format!("a `struct` or `enum` has no room for {what}"),
                "use the expression form, `let matcher = are!(…);`, or `Pattern`",
            )),
            Self::MacroSet => Err(Error::new(
                span,
                format!("a set of words has no room for {what}"),
                "declare the costs as rules and write a literal bound, or use `PatternSet`",
            )),
            Self::Text(_) => {
                Err(Error::new(span, format!("{what} works only in the `are!` macro"), in_text))
            }
        }
    }
}
