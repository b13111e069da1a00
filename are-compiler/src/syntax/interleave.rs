//! `interleave!(E, F, …)`.

use alloc::vec::Vec;

use super::parser::Parser;
use crate::base::error::{Error, Result, Span};
use crate::expr::tree::{Expr, Kind};

/// The automaton has a state for each way in which the operands can stand. No more than these fit
/// the limit on work, so it is quicker to say so at once.
const MOST_STATES: u64 = 1 << 14;

impl Parser<'_, '_> {
    /// Reads the parentheses after the name, which is at `name`.
    pub fn interleave(&mut self, name: Span) -> Result<Expr> {
        let opening = self.tokens.span();
        let mut operands = Vec::new();
        self.tokens
            .expect('(', "write the operands in parentheses, as in `interleave!(a b, c)`")?;
        while operands.is_empty() || self.tokens.eat(',') && !self.tokens.is(')') {
            operands.push(self.nested(&opening, Self::union)?);
        }
        self.close(opening)?;
        let is_misplaced = |part: &&Expr| {
            matches!(
                part.kind,
                Kind::Similar(..)
                    | Kind::Assertion(_)
                    | Kind::Group(..)
                    | Kind::Both(_)
                    | Kind::Not(_)
            )
        };
        if let Some(part) = operands.iter().flat_map(Expr::walk).find(is_misplaced) {
            let message = "`interleave!` takes no operator, assertion, group, `&` or `~`";
            let help = "put it around `interleave!`, as in `L<1>(interleave!(a b, c))`";
            return Err(Error::new(part.span.clone(), message, help));
        }
        let stands = |operand: &Expr| u64::from(operand.extent.min_symbols.max(1)) + 1;
        if operands.iter().map(stands).fold(1, u64::saturating_mul) > MOST_STATES {
            let message = format!(
                "these operands can stand in more than {MOST_STATES} ways, which is too many to build"
            );
            let help = "interleave fewer or shorter operands, put some in sequence, or check each group of steps with a pattern of its own";
            return Err(Error::new(self.tokens.since(name.start), message, help));
        }
        Ok(self.joined(Kind::Interleave, operands, name.start))
    }
}
