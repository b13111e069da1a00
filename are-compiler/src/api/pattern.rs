//! Patterns compiled at run time.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use are_accel::support::{ByteWalk, FastWhole, FoldedSearch, HeapState, Views};
use are_runtime::parts::{
    Cells, CompactGroups, Ends, Fold, Folding, GroupTrace, Input, Lexicon, Machine, NoParams,
    RuntimeParams, SpanEngine, Spelling, Whole, WholeEngine,
};
use are_runtime::{Matcher, Plan};
use yoke::{Yoke, Yokeable};

use super::scratch::{self, InlineState};
use crate::base::error::{Error, Warning};
use crate::base::limits::{Fuel, WORK};
use crate::compile::program::{self, Program};
use crate::expr::cost_table::CostTable;
use crate::plan::engines::{Effort, Purpose};
use crate::syntax::entry::Body;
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

/// A program, with its tables read once and for all.
pub struct PatternMachine(Box<Yoke<ProgramViews<'static>, Box<Program>>>);

#[derive(Yokeable)]
struct ProgramViews<'a> {
    views: Views<'a>,
    walk: Option<Box<ByteWalk<'a>>>,
    folded: Option<Box<(Fold<'a>, FoldedSearch<'a>)>>,
    compact_groups: Option<Box<CompactGroups<'a>>>,
}

impl PatternMachine {
    fn read(program: Program) -> Self {
        Self(Box::new(Yoke::attach_to_cart(Box::new(program), |program| {
            let encoded = program.encoded(scratch::lend);
            let folded =
                encoded.fold().and_then(|fold| Some(Box::new((fold, encoded.folded_search()?))));
            let views = encoded.views();
            let compact_groups = encoded.compact_groups(&encoded.plan()).map(Box::new);
            ProgramViews {
                views,
                walk: views.whole.byte_walk().map(Box::new),
                folded,
                compact_groups,
            }
        })))
    }

    pub(super) fn program(&self) -> &Program {
        self.0.backing_cart()
    }

    #[inline(always)]
    fn views(&self) -> &Views<'_> {
        &self.0.get().views
    }

    #[inline(always)]
    fn folded(&self) -> Option<&(Fold<'_>, FoldedSearch<'_>)> {
        self.0.get().folded.as_deref()
    }
}

impl Clone for PatternMachine {
    fn clone(&self) -> Self {
        Self::read(self.program().clone())
    }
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
        Self::compile(text, &[], false, Effort::Quick)
    }

    /// `has_tokens` is what the text must say.
    pub(super) fn compile(
        text: &str,
        costs: &[(String, CostTable)],
        has_tokens: bool,
        effort: Effort,
    ) -> Result<Self, Error> {
        let origin = Origin::Text(costs);
        let compile = || {
            let (settings, span) = Settings::read(text, origin, false)?;
            if settings.has_tokens() != has_tokens {
                let (message, help) = match has_tokens {
                    true => (
                        "a `TokenPattern` needs the directive `tokens`",
                        "start the text with `tokens;`, or use `Pattern`",
                    ),
                    false => (
                        "a `Pattern` reads text, and this one has `tokens`",
                        "use `TokenPattern::new`",
                    ),
                };
                return Err(Error::new(0..span.start, message, help));
            }
            let parsed = Body { text, span, settings: &settings, origin, item: "", fields: &[] }
                .parse(Slot::None, &mut Fuel(WORK))?;
            let build =
                |effort: Effort| program::compile(&parsed, &settings, Purpose::new(false, effort));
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

impl Machine for PatternMachine {
    type WholeState = InlineState<64>;
    type SearchState = InlineState<64>;
    type IndexState = HeapState;

    const MAY_FOLD: bool = true;

    #[inline(always)]
    fn folding(&self) -> Option<Folding<'_>> {
        Folding::new(self.folded().map(|(fold, _)| fold), self.views().signatures)
    }

    fn ahead(&self) -> Cells<'_> {
        self.views().ahead
    }

    #[inline(always)]
    fn params(&self) -> &dyn RuntimeParams {
        &NoParams
    }

    fn plan(&self) -> Plan {
        self.program().plan.describe()
    }

    #[inline(always)]
    fn whole(&self) -> &Whole<'_, impl WholeEngine> {
        &self.views().whole.plain
    }

    #[inline]
    fn decide_unfolded(&self, input: &[u8]) -> bool {
        self.views().whole.decide(input).unwrap_or_else(|| self.measure_unfolded(input).is_some())
    }

    #[inline]
    fn measure_unfolded(&self, input: &[u8]) -> Option<u32> {
        #[inline(never)]
        fn general(whole: &FastWhole<'_>, input: &[u8]) -> Option<u32> {
            whole.distance(input, || whole.plain.distance(&NoParams, Input::alone(input)))
        }
        let ProgramViews { views: Views { whole, .. }, walk, .. } = self.0.get();
        match walk {
            Some(walk) => walk.distance(input, || general(whole, input)),
            None => general(whole, input),
        }
    }

    #[inline(always)]
    fn ends(&self) -> Ends<'_> {
        match self.folded() {
            Some((_, search)) => search.ends(&NoParams),
            None => self.views().ends.ends(&NoParams),
        }
    }

    #[inline(always)]
    fn spans(&self) -> &dyn SpanEngine {
        self.folded().map_or(self.views().spans.as_dyn(), |(_, search)| search.spans())
    }

    fn groups(&self) -> &GroupTrace<'_> {
        &self.views().groups
    }

    fn spelling(&self) -> &Spelling<'_> {
        &self.views().spelling
    }

    fn lexicon(&self) -> &Lexicon<'_> {
        &self.views().lexicon
    }

    #[inline]
    fn group_finder(&self) -> Option<&CompactGroups<'_>> {
        self.0.get().compact_groups.as_deref()
    }
}
