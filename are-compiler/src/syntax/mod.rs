//! The one grammar, for the macro's tokens and for run-time text.
//!
//! The macro writes its tokens out as text, with `dyn` and `{}` standing in for Rust expressions.

mod class;
mod cursor;
mod directive;
mod expression;
mod lexer;
mod placement;
mod regex;

pub use directive::Settings;

use alloc::format;
use alloc::string::String;

use crate::cost_table::CostTable;
use crate::error::{Error, Result, Span};
use crate::expr::Expr;
use crate::limits::{Fuel, WORK};
use cursor::Cursor;

/// Where the text comes from, which decides whether it may hold Rust expressions.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    MacroExpression,
    MacroItem,
    Text(&'a [(String, CostTable)]),
}

impl<'a> Origin<'a> {
    /// The last table that the builder was given under `name`.
    fn table(self, name: &str) -> Option<&'a CostTable> {
        let Self::Text(tables) = self else { return None };
        tables.iter().rfind(|table| table.0 == name).map(|table| &table.1)
    }

    /// Checks that `what`, which is a Rust expression, may be used. `in_text` is what run-time
    /// text can do instead.
    fn allow_rust(self, what: &str, span: Span, in_text: &str) -> Result<()> {
        match self {
            Self::MacroExpression => Ok(()),
            Self::MacroItem => Err(Error::new(
                span,
                format!("a `struct` or `enum` has no room for {what}"),
                "use the expression form, `let matcher = are!(…);`, or `Pattern`",
            )),
            Self::Text(_) => {
                Err(Error::new(span, format!("{what} works only in the `are!` macro"), in_text))
            }
        }
    }
}

/// Reads directives and one expression.
pub(crate) fn parse(text: &str, origin: Origin<'_>) -> Result<(Settings, Expr)> {
    let (mut cursor, mut fuel) = (Cursor::new(text, 0..text.len())?, Fuel(WORK));
    let settings = directive::parse(&mut cursor, origin, &mut fuel)?;
    settings.refuse_disjoint()?;
    let expr = expression::parse(&mut cursor, &settings, origin, &mut fuel)?;
    Ok((settings, expr))
}

/// Reads the pattern of a struct or of a variant.
pub(crate) fn parse_body(
    text: &str,
    span: Span,
    settings: &Settings,
    fuel: &mut Fuel,
) -> Result<Expr> {
    expression::parse(&mut Cursor::new(text, span)?, settings, Origin::MacroItem, fuel)
}

impl Settings {
    /// Reads the directives before the macro's items, which are all of `text`.
    pub fn parse(text: &str, has_enum: bool) -> Result<Self> {
        let settings = directive::parse(
            &mut Cursor::new(text, 0..text.len())?,
            Origin::MacroItem,
            &mut Fuel(WORK),
        )?;
        if !has_enum {
            settings.refuse_disjoint()?;
        }
        Ok(settings)
    }

    fn refuse_disjoint(&self) -> Result<()> {
        self.disjoint.clone().map_or(Ok(()), |span| {
            Err(Error::new(
                span,
                "`disjoint` is about the variants of an `enum`, and there is none",
                "remove it",
            ))
        })
    }
}
