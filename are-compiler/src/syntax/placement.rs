//! Where an operator with a run-time cost or bound may stand.
//!
//! The interpreter keeps one budget for each thread, so such an operator must be outermost.

use alloc::format;

use crate::error::{Error, Result, Span};
use crate::expr::{Bound, Expr, Function, Kind, Operator};
use crate::limits::ASKED_SYMBOLS;

pub(super) fn check(expr: &Expr) -> Result<()> {
    let place = match &expr.kind {
        Kind::Similar(..) => "inside another similarity operator",
        Kind::Both(_) => "under `&`",
        Kind::Not(_) => "under `~`",
        other => return other.children().iter().try_for_each(check),
    };
    let supplied = expr.operator().filter(|operator| operator.known().is_none());
    for inner in expr.walk().skip(1) {
        if let Some(operator) = inner.operator().filter(|operator| operator.known().is_none()) {
            let message = format!("{} cannot stand {place}", operator.supplied_part());
            let help = "move it outermost, or use `Pattern`, which takes a `CostTable` and any bound in any position";
            return Err(Error::new(operator.span.clone(), message, help));
        }
        if let (Some(operator), Some(class)) = (supplied, inner.symbols())
            && class.len() > ASKED_SYMBOLS
        {
            return Err(operator.too_many_symbols(inner.span.clone()));
        }
    }
    Ok(())
}

impl Operator {
    pub fn supplied_part(&self) -> &'static str {
        match (&self.function, self.bound) {
            (Function::Known(_), Bound::Supplied(_)) => "a `{ … }` bound",
            _ => "a `dyn` cost function",
        }
    }

    pub fn too_many_symbols(&self, span: Span) -> Error {
        Error::new(
            span,
            format!(
                "this stands for more than {ASKED_SYMBOLS} symbols at once, too many under {}",
                self.supplied_part()
            ),
            "narrow the symbols with `alphabet […];` or `bytes;`, or use `Pattern`",
        )
    }
}
