//! What a matcher is made of, whether the macro, `Pattern` or a set made it.

use core::ops::Range;

use super::plan::Plan;
use super::whole::Whole;
use crate::engine::supplies::Supplies;
use crate::search::ends::Ends;
use crate::search::matches::Search;
use crate::search::spans::Spans;
use crate::table::position::{Neighbour, Neighbours};
use crate::trace::table::{GroupTrace, Spelling};
use crate::trace::tracer::Tracing;

/// Room for the state of a run that outlasts a call.
pub trait State: AsRef<[u64]> + AsMut<[u64]> + Clone + Send + Sync + Unpin {
    /// At least `words` words, all zero.
    fn zeroed(words: usize) -> Self;
}

impl<const N: usize> State for [u64; N] {
    #[inline(always)]
    fn zeroed(_: usize) -> Self {
        [0; N]
    }
}

/// Each job has a method of its own, so that a program links only the tables that it uses.
pub trait Machine {
    type Supplies: Supplies;
    type WholeState: State;
    type SearchState: State;
    /// For the walk of an `fst`, which copies it at every step.
    type IndexState: State;

    /// Whether it may have weighted words. Their loop is compiled anew for each `dyn` function.
    const HAS_DYN_COSTS: bool = false;

    fn supplies(&self) -> &Self::Supplies;
    fn plan(&self) -> Plan;
    fn whole(&self) -> &Whole<'_>;
    fn ends(&self) -> &Ends<'_>;
    fn spans(&self) -> &Spans<'_>;
    fn groups(&self) -> &GroupTrace<'_>;
    fn spelling(&self) -> &Spelling<'_>;
}

#[inline(always)]
pub(crate) fn search(machine: &impl Machine) -> Search<'_> {
    Search { ends: machine.ends(), spans: machine.spans(), supplies: machine.supplies() }
}

#[inline(always)]
pub(crate) fn tracing(machine: &impl Machine) -> Tracing<'_> {
    Tracing {
        groups: machine.groups(),
        symbols: &machine.whole().symbols,
        supplies: machine.supplies(),
    }
}

#[inline]
pub(crate) fn distance_at(machine: &impl Machine, text: &[u8], span: Range<usize>) -> Option<u32> {
    machine.whole().distance_at(machine.supplies(), text, span)
}

#[inline]
pub(crate) fn matches(machine: &impl Machine, input: &[u8]) -> bool {
    match machine.whole().decide(input) {
        Some(verdict) => verdict,
        None => distance(machine, input).is_some(),
    }
}

#[inline]
pub(crate) fn distance<M: Machine>(machine: &M, input: &[u8]) -> Option<u32> {
    #[cold]
    #[inline(never)]
    fn after_giving_up(machine: &impl Machine, input: &[u8]) -> Option<u32> {
        walk(machine, input)
    }
    let whole = machine.whole();
    if M::HAS_DYN_COSTS
        && let Some(words) = &whole.weighted
    {
        let scratch = &mut M::WholeState::zeroed(whole.room.words);
        return whole.lengths.admit(input).then(|| {
            words.distance(&whole.symbols, machine.supplies(), scratch.as_mut(), input)
        })?;
    }
    match &whole.short {
        Some(short) => {
            short.distance(whole.lengths.admit(input), input, || after_giving_up(machine, input))
        }
        None => walk(machine, input),
    }
}

#[inline]
fn walk(machine: &impl Machine, input: &[u8]) -> Option<u32> {
    machine.whole().distance(machine.supplies(), Neighbour::EDGE, input, Neighbours::EDGE)
}
