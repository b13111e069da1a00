//! Where an operator with a run-time cost or bound may stand.
//!
//! The interpreter keeps one budget for each thread, so such an operator must be outermost.

use crate::base::error::{Error, Result};
use crate::base::limits::ASKED_SYMBOLS;
use crate::expr::tree::{Expr, Kind};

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
