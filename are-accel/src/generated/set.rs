//! The sets that the macro makes.

use core::fmt;
use core::marker::PhantomData;

use are_runtime::parts::{
    Ends, GroupTrace, Keeps, Lexicon, List, MemberId, MemberWord, NoParams, Placeholders, Roster,
    Search, SearchIndex, SetMachine, Spelling, VisitMember, Whole, WholeEngine,
};
use are_runtime::{MatcherSet, Plan, SetPlan};

use super::matcher::{Compiled, Tables};
use crate::engine::any::AnyWholeEngine;
use crate::program::views::EndsView;
use crate::set::plan::SetPlanFields;
use crate::set::views::{EncodedSet, SetIndex};
use crate::spans::any::AnySpanEngine;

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
    const PLAN: SetPlanFields = T::SET.plan();
    const WHOLE_INDEX: SetIndex<'static> = T::SET.index(true);
    const SEARCH_INDEX: SetIndex<'static> = T::SET.index(false);
    const ROSTER: Roster<'static> = T::SET.roster();
    const PLANS: [Plan; N] = for_each_program!(|program| program.plan().describe());
    const WHOLES: [(Whole<'static, AnyWholeEngine<'static>>, Placeholders<'static>); N] =
        for_each_program!(|program| program.with_placeholders());
    const SEARCH_VIEWS: &'static [(EndsView<'static>, AnySpanEngine<'static>); N] = &for_each_program!(
        |program| (program.ends(&program.plan()), program.spans(&program.plan()))
    );
    /// Made here, so that only the engines of these programs are linked.
    const SEARCHES: [Search<'static>; N] = {
        let (mut searches, mut number) = ([Self::search_of(0); N], 1);
        while number < N {
            searches[number] = Self::search_of(number);
            number += 1;
        }
        searches
    };
    const GROUPS: [GroupTrace<'static>; N] =
        for_each_program!(|program| program.groups(&program.plan()));
    const SPELLINGS: [Spelling<'static>; N] = for_each_program!(|program| program.spelling());
    const LEXICONS: [Lexicon<'static>; N] = for_each_program!(|program| program.lexicon());

    const fn search_of(program: usize) -> Search<'static> {
        let (ends, spans) = &Self::SEARCH_VIEWS[program];
        Search { ends: ends.ends(&NoParams), spans: spans.as_dyn() }
    }
}

impl<T: SetTables, const N: usize> SetMachine for Programs<T, N> {
    type WholeState = T::WholeState;
    type SearchState = T::SearchState;
    type IndexState = T::IndexState;

    const ALWAYS_HAS_DFA: bool = Compiled::<T>::WHOLE.plain.dfa.is_some();

    #[inline(always)]
    fn plan(&self) -> SetPlan {
        const { Self::PLAN.describe() }
    }

    #[inline(always)]
    fn member_count(&self) -> usize {
        Self::PLAN.counts[0] as usize
    }

    #[inline(always)]
    fn table_bytes(&self) -> usize {
        Self::PLAN.table_bytes()
    }

    #[inline(always)]
    fn stream_keeps(&self) -> Keeps {
        Self::PLAN.stream
    }

    #[inline(always)]
    fn joint(&self) -> &Whole<'_, impl WholeEngine> {
        &Compiled::<T>::WHOLE.plain
    }

    #[inline(always)]
    fn each_match(&self, input: &[u8], visit: VisitMember<'_>) {
        Self::WHOLE_INDEX.each_match(self, Self::PLAN.lengths, input, visit);
    }

    #[inline(always)]
    fn search_index(&self, text: &[u8]) -> Option<&dyn SearchIndex> {
        (const { &Self::SEARCH_INDEX }).for_text(text)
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

    fn whole(&self, program: usize) -> &(Whole<'_, impl WholeEngine>, Placeholders<'_>) {
        &(const { &Self::WHOLES })[program]
    }

    fn search<'s>(&'s self, program: usize, word: &'s MemberWord<'s>) -> Search<'s> {
        let search = (const { &Self::SEARCHES })[program];
        Search { ends: Ends { params: word, ..search.ends }, ..search }
    }

    fn groups(&self, program: usize) -> &GroupTrace<'_> {
        &(const { &Self::GROUPS })[program]
    }

    fn spelling(&self, program: usize) -> &Spelling<'_> {
        &(const { &Self::SPELLINGS })[program]
    }

    fn lexicon(&self, program: usize) -> &Lexicon<'_> {
        &(const { &Self::LEXICONS })[program]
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
