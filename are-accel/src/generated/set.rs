//! The sets that the macro makes.

use core::fmt;
use core::marker::PhantomData;

use are_runtime::parts::{
    Cells, Compact, CompactGroups, ENTRY_LEN, Ends, Folding, GroupTrace, Lexicon, List, Machine,
    MemberId, NoParams, Page, Placeholders, Reader, Roster, RuntimeParams, Scratch, Search,
    SearchIndex, SetMachine, SharedSet, Sharing, Signatures, Spelling, State, SymbolMap,
    VisitMember, Whole, WholeEngine, try_each_member,
};
use are_runtime::{MatcherSet, Plan, SetPlan};

use super::matcher::{Compiled, Tables};
use crate::engine::any::AnyWholeEngine;
use crate::fold::views::FoldedSearch;
use crate::program::on_stack::on_stack;
use crate::program::plan::PlanFields;
use crate::program::views::{Encoded, EndsView};
use crate::set::plan::SetPlanFields;
use crate::set::views::{EncodedSet, SetIndex, SetJob};
use crate::spans::any::AnySpanEngine;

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

    const SET: EncodedSet<'static>;
}

/// The entries of a short page, and the most of a long one. Both are on the stack.
const SHORT_PAGE: usize = if cfg!(target_pointer_width = "64") { 64 } else { 16 };
const LONG_PAGE: usize = if cfg!(target_pointer_width = "64") { 4096 } else { 32 };

/// The length of a short page. A set whose shared program does everything ranks without one.
pub const fn short_page_len(is_shared: bool) -> usize {
    if is_shared { 0 } else { ENTRY_LEN * SHORT_PAGE }
}

/// The length of a long page for so many members. With room to spare, it is seldom sorted.
pub const fn long_page_len(members: usize) -> usize {
    ENTRY_LEN * if members < LONG_PAGE / 2 - 4 { 2 * members + 8 } else { LONG_PAGE }
}

/// The views of each of a set's `N` programs, by job.
pub struct Programs<T, const N: usize>(PhantomData<fn() -> T>);

/// An array with the value for each program's number.
macro_rules! for_each_number {
    (|$number:ident| $value:expr) => {{
        let mut $number = 0;
        let mut values = [$value; N];
        while $number + 1 < N {
            $number += 1;
            values[$number] = $value;
        }
        values
    }};
}

/// An array with the value for each program's tables and plan.
macro_rules! for_each_program {
    (|$program:pat_param, $plan:pat_param| $view:expr) => {
        for_each_number!(|number| {
            let ($program, $plan) = &Self::PROGRAMS[number];
            $view
        })
    };
}

#[allow(long_running_const_eval, reason = "a set may have thousands of programs")]
impl<T: SetTables, const N: usize> Programs<T, N> {
    const PLAN: SetPlanFields = T::SET.plan();
    const IS_SHARED: bool = matches!(Self::PLAN.sharing, Sharing::Everything);
    const SHARED_PLAN: PlanFields = Compiled::<T::Shared>::PLAN;
    pub(super) const SHARED: SharedSet<'static> = SharedSet {
        shared: &T::Shared::ENCODED.shared(&Self::SHARED_PLAN),
        folding: Folding::new(Compiled::<T>::FOLD.as_ref(), T::Shared::ENCODED.signatures()),
    };
    const SHARED_WHOLE: (Whole<'static, AnyWholeEngine<'static>>, Placeholders<'static>) =
        T::Shared::ENCODED.with_placeholders(&Self::SHARED_PLAN);
    const WHOLE_INDEX: SetIndex<'static> = T::SET.index(SetJob::Whole);
    const SEARCH_INDEX: SetIndex<'static> = T::SET.index(SetJob::Search);
    const COMPLETION_INDEX: SetIndex<'static> = T::SET.index(SetJob::Completion);
    const ROSTER: Roster<'static> = T::SET.roster();
    /// Taken apart once for all the views, as rustc is slow at it.
    const PROGRAMS: &'static [(Encoded<'static>, PlanFields); N] = &for_each_number!(|number| {
        let program = T::SET.program(number);
        (program, program.plan())
    });
    const PLANS: [Plan; N] = for_each_program!(|_, plan| Self::PLAN.describe_member(*plan));
    const WHOLES: [(Whole<'static, AnyWholeEngine<'static>>, Placeholders<'static>); N] =
        for_each_program!(|program, plan| program.with_placeholders(plan));
    const SEARCH_VIEWS: &'static [(EndsView<'static>, AnySpanEngine<'static>); N] =
        &for_each_program!(|program, plan| (program.ends(plan), program.spans(plan)));
    const FOLDED_SEARCHES: &'static [Option<FoldedSearch<'static>>; N] =
        &for_each_program!(|program, _| program.folded_search());
    /// Made here, so that only the engines of these programs are linked.
    const SEARCHES: [Search<'static>; N] = for_each_number!(|number| Self::search_of(number));
    const SIGNATURES: [Signatures<'static>; N] =
        for_each_program!(|program, _| program.signatures());
    const AHEAD: [Cells<'static>; N] = for_each_program!(|program, _| program.ahead());
    const GROUPS: [GroupTrace<'static>; N] =
        for_each_program!(|program, plan| program.groups(plan));
    const SPELLINGS: [Spelling<'static>; N] = for_each_program!(|program, _| program.spelling());
    const LEXICONS: [Lexicon<'static>; N] = for_each_program!(|program, _| program.lexicon());
    const COMPACT_GROUPS: [Option<CompactGroups<'static>>; N] =
        for_each_program!(|program, plan| program.compact_groups(plan));

    #[inline(always)]
    fn own_folding(program: usize) -> Option<Folding<'static>> {
        if !Compiled::<T>::FOLDS {
            return None;
        }
        Folding::new(Compiled::<T>::FOLD.as_ref(), (const { &Self::SIGNATURES })[program])
    }

    const fn search_of(program: usize) -> Search<'static> {
        if let Some(folded) = &Self::FOLDED_SEARCHES[program] {
            return Search { ends: folded.ends(&NoParams), spans: folded.spans() };
        }
        let (ends, spans) = &Self::SEARCH_VIEWS[program];
        Search { ends: ends.ends(&NoParams), spans: spans.as_dyn() }
    }
}

impl<T: SetTables, const N: usize> SetMachine for Programs<T, N> {
    type WholeState = T::WholeState;
    type SearchState = T::SearchState;
    type IndexState = T::IndexState;
    type ShortPage = T::ShortPage;
    type LongPage = T::LongPage;
    type MemberBits = T::MemberBits;

    const MAY_FOLD: bool = Compiled::<T>::FOLDS;
    const ALWAYS_HAS_DFA: bool = Compiled::<T>::WHOLE.plain.dfa.is_some();
    const SHARING: Sharing = match Self::PLAN.sharing {
        // Where flash is cheap, the members' own programs are worth their size.
        Sharing::WholeInput if cfg!(target_pointer_width = "64") => Sharing::Nothing,
        sharing => sharing,
    };

    #[inline(always)]
    fn plan(&self) -> SetPlan {
        const { Self::PLAN.describe() }
    }

    #[inline(always)]
    fn member_count(&self) -> usize {
        Self::PLAN.counts.all as usize
    }

    #[inline(always)]
    fn greatest_distance(&self) -> u32 {
        Self::PLAN.greatest_distance
    }

    #[inline(always)]
    fn finds_nearest_first(&self) -> bool {
        const { Self::PLAN.whole.finds_nearest_first() }
    }

    #[inline(always)]
    fn table_bytes(&self) -> usize {
        Self::PLAN.table_bytes()
    }

    #[inline(always)]
    fn joint(&self) -> &Whole<'_, impl WholeEngine> {
        &Compiled::<T>::WHOLE.plain
    }

    #[inline(always)]
    fn joint_folding(&self) -> Option<Folding<'_>> {
        const { Folding::new(Compiled::<T>::FOLD.as_ref(), T::ENCODED.signatures()) }
    }

    #[inline(always)]
    fn joint_ahead(&self) -> Cells<'_> {
        const { T::ENCODED.ahead() }
    }

    #[inline(always)]
    fn shared(&self) -> Option<SharedSet<'_>> {
        Some(Self::SHARED)
    }

    #[inline(always)]
    fn each_completion(&self, input: &[u8], page: &mut Page<'_>) {
        Self::COMPLETION_INDEX.each_completion(self, input, page);
    }

    #[inline(always)]
    fn each_match(&self, input: &[u8], visit: VisitMember<'_>) {
        if Self::IS_SHARED {
            return try_each_member(self, input, visit);
        }
        Self::WHOLE_INDEX.each_match(self, Self::PLAN.lengths, input, visit);
    }

    #[inline(always)]
    fn search_index(&self, text: &[u8]) -> Option<&dyn SearchIndex> {
        if const { Self::PLAN.is_core_only } {
            return None;
        }
        (const { &Self::SEARCH_INDEX }).for_text(text)
    }

    fn labels(&self) -> List<'_> {
        const { T::SET.labels() }
    }

    fn roster(&self) -> &Roster<'_> {
        &Self::ROSTER
    }

    fn program_plan(&self, program: usize) -> Plan {
        if Self::IS_SHARED {
            const { Self::SHARED_PLAN.describe() }
        } else {
            (const { &Self::PLANS })[program]
        }
    }

    fn whole(&self, program: usize) -> &(Whole<'_, impl WholeEngine>, Placeholders<'_>) {
        if Self::IS_SHARED {
            const { &Self::SHARED_WHOLE }
        } else {
            &(const { &Self::WHOLES })[program]
        }
    }

    #[inline(always)]
    fn folding(&self, program: usize) -> Option<Folding<'_>> {
        if Self::IS_SHARED { Self::SHARED.folding } else { Self::own_folding(program) }
    }

    #[inline(always)]
    fn tracer_input(&self, program: usize) -> (&SymbolMap<'_>, Option<Folding<'_>>) {
        (&(const { &Self::WHOLES })[program].0.symbols, Self::own_folding(program))
    }

    #[inline(always)]
    fn group_finder(&self, program: usize) -> Option<&CompactGroups<'_>> {
        if const { !matches!(Self::SHARING, Sharing::Nothing) } {
            return (const { &Compiled::<T::Shared>::NEW }).group_finder();
        } else if const { !Self::PLAN.is_small } {
            return None;
        }
        // Not an `Option`, so that the tracer is not linked.
        const NO_GROUPS: &CompactGroups<'_> = &CompactGroups {
            program: Compact::read(&mut Reader(&[])),
            names: List::read(&[]),
            symbols: SymbolMap::read(&[], None),
            scratch: Scratch { len: 0, lend: on_stack::<0> },
        };
        Some((const { &Self::COMPACT_GROUPS })[program].as_ref().unwrap_or(NO_GROUPS))
    }

    fn ahead(&self, program: usize) -> Cells<'_> {
        if Self::IS_SHARED {
            const { T::Shared::ENCODED.ahead() }
        } else {
            (const { &Self::AHEAD })[program]
        }
    }

    fn search<'s>(&'s self, program: usize, params: &'s dyn RuntimeParams) -> Search<'s> {
        let search = if Self::IS_SHARED {
            let shared = const { &Compiled::<T::Shared>::NEW };
            Search { ends: shared.ends(), spans: shared.spans() }
        } else {
            (const { &Self::SEARCHES })[program]
        };
        Search { ends: Ends { params, ..search.ends }, ..search }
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
