//! What a matcher is made of, whether the macro, `Pattern` or a set made it.

use core::ops::Range;

use super::plan::Plan;
use super::whole::Whole;
use crate::compact::groups::CompactGroups;
use crate::engine::params::{MemberNumber, RuntimeParams};
use crate::engine::traits::{BaseEngine, Input, WholeEngine};
use crate::fold::gap::Folding;
use crate::fold::whole::Folded;
use crate::search::ends::Ends;
use crate::search::matches::Search;
#[cfg(feature = "alloc")]
use crate::search::overlaps::Anchored;
use crate::search::spans::SpanEngine;
use crate::table::encoding::Cells;
use crate::table::position::{Neighbour, Neighbours};
use crate::trace::table::{GroupTrace, Lexicon, Shortcut, Spelling};
use crate::trace::tracer::Tracing;

/// The owner of the state of a run that outlasts a call.
pub trait State: AsRef<[u64]> + AsMut<[u64]> + Clone + Send + Sync + Unpin {
    /// A zeroed state of at least this length.
    fn zeroed(len: usize) -> Self;
}

impl<const N: usize> State for [u64; N] {
    #[inline(always)]
    fn zeroed(_: usize) -> Self {
        [0; N]
    }
}

/// Each job has a method of its own, so that a program links only the tables that it uses.
pub trait Machine {
    type WholeState: State;
    type SearchState: State;
    /// For the walk of an `fst`, which copies it at every step.
    type IndexState: State;

    /// If not, `folding` gives nothing, and no code for it is built.
    const MAY_FOLD: bool;

    fn params(&self) -> &dyn RuntimeParams;
    fn folding(&self) -> Option<Folding<'_>>;
    /// The table for [`WholeEngine::least_distance`].
    fn ahead(&self) -> Cells<'_>;
    fn plan(&self) -> Plan;
    fn whole(&self) -> &Whole<'_, impl WholeEngine>;
    fn ends(&self) -> Ends<'_>;
    fn spans(&self) -> &dyn SpanEngine;
    fn groups(&self) -> &GroupTrace<'_>;
    fn shortcut(&self) -> Option<&dyn Shortcut>;
    fn spelling(&self) -> &Spelling<'_>;
    fn lexicon(&self) -> &Lexicon<'_>;

    /// What finds its groups in place of the tracer, if anything does.
    fn group_finder(&self) -> Option<&CompactGroups<'_>>;

    #[inline(always)]
    fn compact_tracing(&self) -> Option<CompactTracing<'_>> {
        Some(CompactTracing {
            finder: self.group_finder()?,
            params: self.params(),
            member: None,
            folding: self.folding(),
        })
    }

    #[inline(always)]
    fn tracing(&self) -> Tracing<'_> {
        Tracing {
            groups: self.groups(),
            shortcut: self.shortcut(),
            symbols: &self.whole().symbols,
            params: self.params(),
            folding: self.folding(),
        }
    }

    /// `Matcher::matches`, for input that needs no folding. A machine may have a quicker way.
    #[inline]
    fn decide_unfolded(&self, input: &[u8]) -> bool {
        self.whole().decide(input).unwrap_or_else(|| self.measure_unfolded(input).is_some())
    }

    /// The same for `Matcher::distance`.
    #[inline]
    fn measure_unfolded(&self, input: &[u8]) -> Option<u32> {
        self.whole().distance(self.params(), Input::alone(input))
    }
}

/// Evaluates `$body` with `$engine` as the machine's engine for whole input, behind its folding.
macro_rules! with_engine {
    ($machine:ident: $type:ty, |$engine:ident| $body:expr) => {{
        let $engine = &$machine.whole().engine;
        if <$type>::MAY_FOLD
            && let Some(folding) = $machine.folding()
        {
            let $engine = &Folded { folding, engine: $engine };
            $body
        } else {
            $body
        }
    }};
}

/// The folding that `input` must go through. Plain input can do without, unless there are assertions.
#[inline(always)]
fn folding_for<'m>(machine: &'m impl Machine, input: &[u8]) -> Option<Folding<'m>> {
    machine.folding().filter(|folding| {
        !cfg!(target_pointer_width = "64")
            || folding.has_assertions()
            || folding.fold.plain_length(input) < input.len()
    })
}

#[inline(always)]
pub(crate) fn matches<M: Machine>(machine: &M, input: &[u8]) -> bool {
    if M::MAY_FOLD
        && let Some(folding) = folding_for(machine, input)
    {
        let whole = machine.whole();
        let input = Input::alone(input);
        let context = whole.context(machine.params());
        return match &whole.dfa {
            Some(engine) => Folded { folding, engine }.measure(context, input).is_some(),
            None => Folded { folding, engine: &whole.engine }.measure(context, input).is_some(),
        };
    }
    machine.decide_unfolded(input)
}

/// `Matcher::distance`.
#[inline(always)]
pub fn distance<M: Machine>(machine: &M, input: &[u8]) -> Option<u32> {
    /// Apart, so that a pattern that does not fold is spared its frame.
    #[inline(never)]
    fn folded(machine: &impl Machine, input: &[u8]) -> Option<u32> {
        let Some(folding) = folding_for(machine, input) else {
            return machine.measure_unfolded(input);
        };
        let whole = machine.whole();
        Folded { folding, engine: &whole.engine }
            .measure(whole.context(machine.params()), Input::alone(input))
    }
    if M::MAY_FOLD && machine.folding().is_some() {
        folded(machine, input)
    } else {
        machine.measure_unfolded(input)
    }
}

/// The distance of `text[span]` in its place, if that is a span of whole characters.
#[inline]
pub(crate) fn distance_at<M: Machine>(machine: &M, text: &[u8], span: Range<usize>) -> Option<u32> {
    let whole @ Whole { symbols, .. } = machine.whole();
    let params = machine.params();
    if !(symbols.is_boundary(text, span.start) && symbols.is_boundary(text, span.end)) {
        return None;
    }
    let input = Input::within(symbols, text, span)?;
    if M::MAY_FOLD
        && let Some(folding) = folding_for(machine, input.bytes)
    {
        return Folded { folding, engine: &whole.engine }.measure(whole.context(params), input);
    }
    whole.distance(params, input)
}

/// The length of a stream's state.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn state_len<M: Machine>(machine: &M) -> usize {
    with_engine!(machine: M, |engine| engine.state_len())
}

/// Starts a stream in `state`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn begin<M: Machine>(machine: &M, state: &mut [u64]) {
    let run = &mut machine.whole().context(machine.params()).run(state);
    with_engine!(machine: M, |engine| engine.begin(run, Neighbour::EDGE));
}

/// Reads `characters`, which are whole.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn feed<M: Machine>(machine: &M, state: &mut [u64], characters: &[u8]) {
    let run = &mut machine.whole().context(machine.params()).run(state);
    with_engine!(machine: M, |engine| engine.feed(run, characters));
}

/// The distance of a stream, if its input ended with `rest`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn distance_after<M: Machine>(machine: &M, state: &[u64], rest: &[u8]) -> Option<u32> {
    let context = machine.whole().context(machine.params());
    with_engine!(machine: M, |engine| engine.distance_after(context, state, rest))
}

/// The same for a state that is not needed afterwards.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn finish<M: Machine>(machine: &M, state: &mut [u64]) -> Option<u32> {
    let run = &mut machine.whole().context(machine.params()).run(state);
    with_engine!(machine: M, |engine| engine.distance(run, Neighbours::EDGE))
}

/// The least distance of a stream's input, followed by anything.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn least_distance<M: Machine>(machine: &M, state: &[u64]) -> Option<u32> {
    let context = machine.whole().context(machine.params());
    with_engine!(machine: M, |engine| engine.least_distance(context, state, machine.ahead()))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_dead<M: Machine>(machine: &M, state: &[u64]) -> bool {
    with_engine!(machine: M, |engine| engine.is_dead(machine.params(), state))
}

#[inline(always)]
pub(crate) fn search(machine: &impl Machine) -> Search<'_> {
    Search { ends: machine.ends(), spans: machine.spans() }
}

/// All that it takes to find groups with the compact machine.
pub struct CompactTracing<'a> {
    pub(crate) finder: &'a CompactGroups<'a>,

    pub(crate) params: &'a dyn RuntimeParams,
    /// It stands in for `params` in a shared program. A reference into the member would keep all of that
    /// alive, and with it the tables of its own program.
    pub(crate) member: Option<MemberNumber>,
    pub(crate) folding: Option<Folding<'a>>,
}

#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn anchored<M: Machine>(machine: &M) -> Anchored<'_> {
    let whole = machine.whole();
    let folding = machine.folding();
    Anchored {
        engine: &whole.engine,
        context: whole.context(machine.params()),
        most_bytes: folding.map_or(whole.lengths.most(), |_| usize::MAX),
        folding,
    }
}
