//! The tables of a pattern from the macro, and the engines that run them.

use core::marker::PhantomData;

use crate::engine::params::{NoParams, RuntimeParams};
use crate::engine::traits::{Input, WholeEngine};
use crate::program::core_engines::{CoreEnds, CoreEngine, CoreSearcher};
use crate::program::machine::State;
use crate::program::plan::Plan;
use crate::program::tables::PlanFields;
use crate::program::views::Encoded;
use crate::program::whole::Whole;
use crate::search::ends::Ends;
use crate::search::spans::SpanEngine;
use crate::trace::table::Shortcut;

/// The tables of one pattern. The macro implements this for a type of its own, or for the user's item.
pub trait Tables: 'static {
    type WholeState: State;
    type SearchState: State;
    type IndexState: State;
    /// [`Core`] for a pattern that needs nothing else, and `are-accel`'s engines for any other.
    type Engines: Engines;

    const ENCODED: Encoded<'static>;
}

/// The engines of one pattern. Each job has a constant of its own, so that a program links only those
/// that it calls.
pub trait Engines {
    type Whole: WholeEngine + 'static;

    const PLAN: Plan;
    const WHOLE: &'static Whole<'static, Self::Whole>;
    /// Its caller replaces the run-time costs and bounds in it.
    const ENDS: Ends<'static>;
    const SPANS: &'static dyn SpanEngine;
    const SHORTCUT: Option<&'static dyn Shortcut>;

    /// Whether all of `input` matches, if that can be told sooner than its distance.
    fn decide(input: &[u8]) -> Option<bool>;

    /// The distance of all of `input`, which needs no folding.
    fn measure(params: &impl RuntimeParams, input: &[u8]) -> Option<u32>;
}

/// The engines of the core, for the tables of `T`.
pub struct Core<T>(PhantomData<T>);

impl<T: Tables> Core<T> {
    const FIELDS: PlanFields = T::ENCODED.plan();
    const ENDS_VIEW: &'static CoreEnds<'static> = &T::ENCODED.core_ends(&Self::FIELDS);
    const SPANS_VIEW: &'static CoreSearcher<'static> = &T::ENCODED.core_spans(&Self::FIELDS);
}

impl<T: Tables> Engines for Core<T> {
    type Whole = CoreEngine<'static>;

    const PLAN: Plan = T::ENCODED.describe_core(&Self::FIELDS);
    const WHOLE: &'static Whole<'static, Self::Whole> = &T::ENCODED.core_whole(&Self::FIELDS);
    const ENDS: Ends<'static> = Self::ENDS_VIEW.ends(&NoParams);
    const SPANS: &'static dyn SpanEngine = Self::SPANS_VIEW.for_spans();
    const SHORTCUT: Option<&'static dyn Shortcut> = None;

    #[inline(always)]
    fn decide(input: &[u8]) -> Option<bool> {
        Self::WHOLE.decide(input)
    }

    #[inline(always)]
    fn measure(params: &impl RuntimeParams, input: &[u8]) -> Option<u32> {
        Self::WHOLE.distance(params, Input::alone(input))
    }
}
