//! What a matcher is made of, whether the macro, `Pattern` or a set made it.

use core::ops::Range;

use super::plan::Plan;
use super::whole::Whole;
use crate::engine::params::RuntimeParams;
use crate::engine::traits::{Input, WholeEngine};
use crate::search::ends::Ends;
use crate::search::matches::Search;
#[cfg(feature = "alloc")]
use crate::search::overlaps::Anchored;
use crate::search::spans::SpanEngine;
use crate::trace::table::{GroupTrace, Lexicon, Spelling};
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
    type RuntimeParams: RuntimeParams;
    type WholeState: State;
    type SearchState: State;
    /// For the walk of an `fst`, which copies it at every step.
    type IndexState: State;

    fn params(&self) -> &Self::RuntimeParams;
    fn plan(&self) -> Plan;
    fn whole(&self) -> &Whole<'_, impl WholeEngine>;
    fn ends(&self) -> Ends<'_>;
    fn spans(&self) -> &dyn SpanEngine;
    fn groups(&self) -> &GroupTrace<'_>;
    fn spelling(&self) -> &Spelling<'_>;
    fn lexicon(&self) -> &Lexicon<'_>;

    /// `Matcher::matches`. A machine may have a quicker way.
    #[inline]
    fn is_whole_match(&self, input: &[u8]) -> bool {
        self.whole().decide(input).unwrap_or_else(|| self.whole_distance(input).is_some())
    }

    /// `Matcher::distance`. A machine may have a quicker way.
    #[inline]
    fn whole_distance(&self, input: &[u8]) -> Option<u32> {
        self.whole().distance(self.params(), Input::alone(input))
    }
}

#[inline(always)]
pub(crate) fn search(machine: &impl Machine) -> Search<'_> {
    Search { ends: machine.ends(), spans: machine.spans() }
}

#[inline(always)]
pub(crate) fn tracing(machine: &impl Machine) -> Tracing<'_> {
    Tracing {
        groups: machine.groups(),
        symbols: &machine.whole().symbols,
        params: machine.params(),
    }
}

#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn anchored(machine: &impl Machine) -> Anchored<'_> {
    let whole = machine.whole();
    Anchored {
        engine: &whole.engine,
        context: whole.context(machine.params()),
        most_bytes: whole.lengths.most_bytes,
    }
}

#[inline]
pub(crate) fn distance_at(machine: &impl Machine, text: &[u8], span: Range<usize>) -> Option<u32> {
    machine.whole().distance_at(machine.params(), text, span)
}
