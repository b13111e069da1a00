//! Patterns compiled at run time.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use are_runtime::Matcher;

use super::machine::PatternMachine;
use crate::base::error::{Error, Warning};
use crate::base::limits::{Fuel, WORK};
use crate::compile::pattern;
use crate::expr::cost_table::CostTable;
use crate::plan::engines::{Effort, Purpose};
use crate::syntax::entry::{Body, Subject};
use crate::syntax::origin::Origin;
use crate::syntax::parser::Slot;
use crate::syntax::settings::Settings;

/// A pattern compiled at run time, from the same syntax and into the same tables as `are!`.
///
/// `matches` on a DFA never allocates. Any other call may allocate its scratch if that is large, as
/// it can be on the interpreter, even where a DFA decides `matches`: `plan()` prints the sizes.
/// A stream, a scanner and `find_ends` keep up to 512 bytes inline, and other calls have up to
/// 8 KiB on the stack.
///
/// ```
/// use are::{Matcher, Pattern};
///
/// let limit = 2;
/// let pattern = Pattern::new(&format!("ignore_case; L<{limit}>(necessary)"))?;
/// assert_eq!(pattern.distance("Neccesary"), Some(2));
/// # Ok::<(), are::Error>(())
/// ```
#[derive(Clone)]
pub struct Pattern {
    pub(super) text: String,
    /// The builder's tables, if the text names any.
    pub(super) costs: Vec<(String, CostTable)>,
    pub(super) machine: PatternMachine,
}

/// What a pattern takes as its symbols.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reads {
    Text,
    Tokens,
}

impl Pattern {
    /// Compiles `text`: any directives, and then one expression.
    ///
    /// It leaves out a DFA that would take long to build and save little. For a pattern that will read
    /// a lot, see [`PatternBuilder::optimize`](crate::PatternBuilder::optimize).
    ///
    /// # Errors
    ///
    /// If the text is not a pattern, or passes a limit.
    pub fn new(text: &str) -> Result<Self, Error> {
        Self::compile(text, &[], Reads::Text, Effort::Quick)
    }

    /// The text must have the directive `tokens` exactly if the pattern `reads` them.
    pub(super) fn compile(
        text: &str,
        costs: &[(String, CostTable)],
        reads: Reads,
        effort: Effort,
    ) -> Result<Self, Error> {
        let origin = Origin::Text(costs);
        let compile = || {
            let (settings, span) = Settings::read(text, origin, Subject::OnePattern)?;
            if settings.has_tokens() != (reads == Reads::Tokens) {
                let (message, help) = match reads {
                    Reads::Tokens => (
                        "a `TokenPattern` needs the directive `tokens`",
                        "start the text with `tokens;`, or use `Pattern`",
                    ),
                    Reads::Text => (
                        "a `Pattern` reads text, and this one has `tokens`",
                        "use `TokenPattern::new`",
                    ),
                };
                return Err(Error::new(0..span.start, message, help));
            }
            let parsed = Body { text, span, settings: &settings, origin, item: "", fields: &[] }
                .parse(Slot::None, &mut Fuel(WORK))?;
            let build =
                |effort: Effort| pattern::compile(&parsed, &settings, Purpose::new(false, effort));
            let program = match build(effort) {
                // What is too large for the interpreter may still have a DFA.
                Err(_) if effort == Effort::Quick => build(Effort::Full),
                built => built,
            };
            Ok((program?, settings.costs.uses_table(origin)))
        };
        let (mut program, uses_table) = compile().map_err(|error: Error| error.within(text))?;
        program.warnings =
            program.warnings.into_iter().map(|warning| Warning(warning.0.within(text))).collect();
        Ok(Self {
            text: text.into(),
            costs: if uses_table { costs.into() } else { Vec::new() },
            machine: PatternMachine::read(program),
        })
    }

    /// The text that it was compiled from.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// What in its text probably does not mean what its author thinks.
    #[must_use]
    pub fn warnings(&self) -> &[Warning] {
        &self.machine.program().warnings
    }
}

impl FromStr for Pattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::new(text)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Pattern").field(&self.text).finish()
    }
}

impl Matcher for Pattern {
    type Machine = PatternMachine;

    #[inline(always)]
    fn __machine(&self) -> &PatternMachine {
        &self.machine
    }
}

are_runtime::__impl_fst!([] Pattern);
