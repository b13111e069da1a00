//! The sets that the macro makes.

use core::fmt;
use core::marker::PhantomData;

use super::matcher::{Compiled, Tables};
use crate::api::set::{MatcherSet, MemberId};
use crate::program::plan::Plan;
use crate::program::whole::Whole;
use crate::search::ends::Ends;
use crate::search::spans::Spans;
use crate::set::holes::Holes;
use crate::set::machine::SetMachine;
use crate::set::plan::SetPlan;
use crate::set::views::{EncodedSet, Finder, Roster};
use crate::table::list::List;
use crate::trace::table::{GroupTrace, Spelling};

/// The tables of a set. Those of [`Tables`] are for the DFA of all its members, and its states are
/// large enough for any member.
pub trait SetTables: Tables {
    const SET: EncodedSet<'static>;
}

/// The views of each of a set's `N` programs, by job.
pub struct Programs<T, const N: usize>(PhantomData<fn() -> T>);

/// An array with the value for each program.
macro_rules! for_each_program {
    (|$program:ident| $view:expr) => {{
        let $program = T::SET.program(0);
        let (mut views, mut number) = ([$view; N], 1);
        while number < N {
            let $program = T::SET.program(number);
            views[number] = $view;
            number += 1;
        }
        views
    }};
}

#[allow(long_running_const_eval, reason = "a set may have thousands of programs")]
impl<T: SetTables, const N: usize> Programs<T, N> {
    const PLAN: SetPlan = T::SET.plan();
    const FINDERS: [Finder<'static>; 2] = [T::SET.finder(true), T::SET.finder(false)];
    const WHOLE_FINDER: Finder<'static> = Self::FINDERS[0];
    const SEARCH_FINDER: Finder<'static> = Self::FINDERS[1];
    const ROSTER: Roster<'static> = T::SET.roster();
    const PLANS: [Plan; N] = for_each_program!(|program| program.plan());
    const WHOLES: [(Whole<'static>, Holes<'static>); N] =
        for_each_program!(|program| program.with_holes());
    const SEARCHES: [(Ends<'static>, Spans<'static>); N] = for_each_program!(|program| (
        program.ends(&program.plan()),
        program.spans(&program.plan())
    ));
    const GROUPS: [GroupTrace<'static>; N] =
        for_each_program!(|program| program.groups(&program.plan()));
    const SPELLINGS: [Spelling<'static>; N] = for_each_program!(|program| program.spelling());
}

impl<T: SetTables, const N: usize> SetMachine for Programs<T, N> {
    type WholeState = T::WholeState;
    type SearchState = T::SearchState;
    type IndexState = T::IndexState;

    const ALWAYS_HAS_DFA: bool = Compiled::<T>::WHOLE.decider.is_some();

    #[inline(always)]
    fn plan(&self) -> SetPlan {
        Self::PLAN
    }

    #[inline(always)]
    fn joint(&self) -> &Whole<'_> {
        &Compiled::<T>::WHOLE
    }

    #[inline(always)]
    fn whole_finder(&self) -> &Finder<'_> {
        &Self::WHOLE_FINDER
    }

    #[inline(always)]
    fn search_finder(&self) -> &Finder<'_> {
        &Self::SEARCH_FINDER
    }

    fn labels(&self) -> List<'_> {
        const { T::SET.labels() }
    }

    fn roster(&self) -> &Roster<'_> {
        &Self::ROSTER
    }

    fn program_plan(&self, program: usize) -> Plan {
        (const { &Self::PLANS })[program]
    }

    fn whole(&self, program: usize) -> &(Whole<'_>, Holes<'_>) {
        &(const { &Self::WHOLES })[program]
    }

    fn search(&self, program: usize) -> &(Ends<'_>, Spans<'_>) {
        &(const { &Self::SEARCHES })[program]
    }

    fn groups(&self, program: usize) -> &GroupTrace<'_> {
        &(const { &Self::GROUPS })[program]
    }

    fn spelling(&self, program: usize) -> &Spelling<'_> {
        &(const { &Self::SPELLINGS })[program]
    }
}

impl<T, const N: usize> Programs<T, N> {
    pub const NEW: Self = Self(PhantomData);
}

/// The type of an enum's `SET`, and of an `are!` expression with `words`.
pub struct CompiledSet<T, Id, const N: usize>(PhantomData<fn() -> (T, Id)>);

impl<T, Id, const N: usize> CompiledSet<T, Id, N> {
    /// A constant, so that a reference to it lives for ever.
    pub const NEW: Self = Self(PhantomData);
}

impl<T, Id, const N: usize> Clone for CompiledSet<T, Id, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, Id, const N: usize> Copy for CompiledSet<T, Id, N> {}

impl<T, Id, const N: usize> fmt::Debug for CompiledSet<T, Id, N> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("are!(…)")
    }
}

impl<T: SetTables, Id: MemberId, const N: usize> MatcherSet for CompiledSet<T, Id, N> {
    type Id = Id;
    type Machine = Programs<T, N>;

    #[inline(always)]
    fn __machine(&self) -> &Programs<T, N> {
        &Programs::NEW
    }
}
