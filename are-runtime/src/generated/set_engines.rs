//! The tables of a set from the macro, and the engines that run them.

use core::marker::PhantomData;

use super::engines::Tables;
use crate::engine::params::NoParams;
use crate::engine::traits::WholeEngine;
use crate::program::core_engines::{CoreEnds, CoreEngine, CoreSearcher};
use crate::program::machine::State;
use crate::program::plan::{Plan, SetPlan};
use crate::program::tables::PlanFields;
use crate::program::views::Encoded;
use crate::program::whole::Whole;
use crate::search::matches::Search;
use crate::set::machine::{SetMachine, VisitMember, complete_each_member, try_each_member};
use crate::set::placeholders::Placeholders;
use crate::set::ranking::Page;
use crate::set::search::SearchIndex;
use crate::set::shared::Sharing;
use crate::set::tables::{EncodedSet, SetPlanFields};
use crate::table::symbols::SymbolMap;
use crate::trace::table::Shortcut;

/// The tables of a set. Those of [`Tables`] are for the DFA of all its members, and its states are
/// large enough for any member.
pub trait SetTables: Tables {
    /// As in [`SetMachine`].
    type ShortPage: State;
    type LongPage: State;
    type MemberBits: State;
    /// The tables of the compact program that holds all members. They are not used if the set's plan
    /// has no such program.
    type Shared: Tables;
    /// [`CoreSet`] for a set that has no index, and `are-accel`'s engines for any other.
    type SetEngines: SetEngines;

    const SET: EncodedSet<'static>;
}

/// The engines of a set's programs, and its indexes. The items are those of [`SetMachine`].
pub trait SetEngines {
    type Whole: WholeEngine + 'static;

    const PLAN: SetPlan;
    const TABLE_BYTES: usize;
    const FINDS_NEAREST_FIRST: bool;
    const PROGRAM_PLANS: &'static [Plan];
    const SEARCHES: &'static [Search<'static>];

    fn whole(program: usize) -> &'static (Whole<'static, Self::Whole>, Placeholders<'static>);
    /// The symbol map of the program itself, even where a shared program reads its whole input.
    fn own_symbols(program: usize) -> &'static SymbolMap<'static>;
    fn shortcut(program: usize) -> Option<&'static dyn Shortcut>;
    fn each_match(set: &impl SetMachine, input: &[u8], visit: VisitMember<'_>);
    fn each_completion(set: &impl SetMachine, input: &[u8], page: &mut Page<'_>);
    fn search_index(text: &[u8]) -> Option<&'static dyn SearchIndex>;
}

/// The tables of one of a set's programs.
#[derive(Clone, Copy)]
pub struct ProgramTables {
    pub encoded: Encoded<'static>,
    pub plan: PlanFields,
}

/// All `N` programs of the set `T`.
pub struct AllPrograms<T, const N: usize>(PhantomData<T>);

#[allow(long_running_const_eval, reason = "a set may have thousands of programs")]
impl<T: SetTables, const N: usize> AllPrograms<T, N> {
    /// They are taken apart once for all the views, as rustc is slow at it.
    pub const TABLES: &'static [ProgramTables; N] = &crate::__array!(N, |number| {
        let encoded = T::SET.program(number);
        ProgramTables { encoded, plan: encoded.plan() }
    });
}

/// The engines of the core, for the `N` programs of the set `T`. Every job is a loop over the members.
pub struct CoreSet<T, const N: usize>(PhantomData<T>);

type CoreWhole = (Whole<'static, CoreEngine<'static>>, Placeholders<'static>);

const fn whole_of(encoded: &Encoded<'static>, plan: &PlanFields) -> CoreWhole {
    (encoded.core_whole(plan), encoded.placeholders())
}

#[allow(long_running_const_eval, reason = "a set may have thousands of programs")]
impl<T: SetTables, const N: usize> CoreSet<T, N> {
    const FIELDS: SetPlanFields = T::SET.plan();
    const PROGRAMS: &'static [ProgramTables; N] = AllPrograms::<T, N>::TABLES;
    const SHARED_WHOLE: &'static CoreWhole =
        &whole_of(&T::Shared::ENCODED, &T::Shared::ENCODED.plan());
    const WHOLES: &'static [CoreWhole; N] = &crate::__array!(N, |number| {
        let ProgramTables { encoded, plan } = &Self::PROGRAMS[number];
        whole_of(encoded, plan)
    });
    const SEARCH_VIEWS: &'static [(CoreEnds<'static>, CoreSearcher<'static>); N] =
        &crate::__array!(N, |number| {
            let ProgramTables { encoded, plan } = &Self::PROGRAMS[number];
            (encoded.core_ends(plan), encoded.core_spans(plan))
        });
}

#[allow(long_running_const_eval, reason = "a set may have thousands of programs")]
impl<T: SetTables, const N: usize> SetEngines for CoreSet<T, N> {
    type Whole = CoreEngine<'static>;

    const PLAN: SetPlan = Self::FIELDS.describe();
    const TABLE_BYTES: usize = Self::FIELDS.table_bytes();
    const FINDS_NEAREST_FIRST: bool = false;
    const PROGRAM_PLANS: &'static [Plan] = &crate::__array!(N, |number| {
        let ProgramTables { encoded, plan } = &Self::PROGRAMS[number];
        encoded.describe_core(&Self::FIELDS.as_lent(plan))
    });
    const SEARCHES: &'static [Search<'static>] = &crate::__array!(N, |number| {
        let (ends, spans) = &Self::SEARCH_VIEWS[number];
        Search { ends: ends.ends(&NoParams), spans: spans.for_spans() }
    });

    #[inline(always)]
    fn whole(program: usize) -> &'static CoreWhole {
        if const { matches!(Self::FIELDS.sharing, Sharing::Everything) } {
            Self::SHARED_WHOLE
        } else {
            &Self::WHOLES[program]
        }
    }

    #[inline(always)]
    fn own_symbols(program: usize) -> &'static SymbolMap<'static> {
        &Self::WHOLES[program].0.symbols
    }

    #[inline(always)]
    fn shortcut(_: usize) -> Option<&'static dyn Shortcut> {
        None
    }

    #[inline(always)]
    fn each_match(set: &impl SetMachine, input: &[u8], visit: VisitMember<'_>) {
        try_each_member(set, input, visit);
    }

    #[inline(always)]
    fn each_completion(set: &impl SetMachine, input: &[u8], page: &mut Page<'_>) {
        complete_each_member(set, input, page);
    }

    #[inline(always)]
    fn search_index(_: &[u8]) -> Option<&'static dyn SearchIndex> {
        None
    }
}
