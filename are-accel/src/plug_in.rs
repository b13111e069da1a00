//! The fast code as the engines of a pattern or a set from the macro.

use core::marker::PhantomData;

use are_runtime::for_macro::{SetTables, Tables};
use are_runtime::parts::{
    AllPrograms, Ends, Engines, Input, List, NoParams, Page, Placeholders, PlanFields,
    RuntimeParams, SPEED_BEFORE_SIZE, Search, SearchIndex, SetEngines, SetMachine, Shortcut,
    SpanEngine, State, SymbolMap, VisitMember, Whole,
};
use are_runtime::{__array, Plan, SetPlan};

use crate::engine::any::AnyWholeEngine;
use crate::engine::weighted::WeightedWords;
use crate::fold::views::FoldedSearch;
use crate::program::tables::{FastEncoded, FastTable};
use crate::program::views::EndsView;
use crate::program::whole::FastWhole;
use crate::set::index::SetIndex;
use crate::set::indexed_search::IndexedSearch;
use crate::set::plan::IndexTable;
use crate::set::views::IndexedSet;
use crate::spans::any::AnySpanEngine;
use crate::trace::shortcut::ByRoutes;

/// The tables that the fast code adds to a pattern.
pub trait FastTables: Tables {
    const FAST: [&'static [u8]; FastTable::COUNT];
}

/// The fast engines, for the tables of `T`.
pub struct Fast<T>(PhantomData<T>);

impl<T: FastTables> Fast<T> {
    const ENCODED: FastEncoded<'static> = FastEncoded { core: T::ENCODED, tables: T::FAST };
    const FIELDS: PlanFields = T::ENCODED.plan();
    const FAST_WHOLE: FastWhole<'static> = Self::ENCODED.whole(&Self::FIELDS);
    const WEIGHTED: WeightedWords<'static> =
        WeightedWords::read(Self::ENCODED.table(FastTable::WeightedWords));
    const ENDS_VIEW: &'static EndsView<'static> = &Self::ENCODED.ends(&Self::FIELDS);
    const SPANS_VIEW: &'static AnySpanEngine<'static> = &Self::ENCODED.spans(&Self::FIELDS);
    const FOLDED_SEARCH: &'static Option<FoldedSearch<'static>> = &Self::ENCODED.folded_search();
    const ROUTES: &'static ByRoutes<'static> = &Self::ENCODED.shortcut();
}

impl<T: FastTables> Engines for Fast<T> {
    type Whole = AnyWholeEngine<'static>;

    const PLAN: Plan = Self::ENCODED.describe(&Self::FIELDS);
    const WHOLE: &'static Whole<'static, Self::Whole> = &Self::ENCODED.plain_whole(&Self::FIELDS);
    const ENDS: Ends<'static> = match Self::FOLDED_SEARCH {
        Some(folded) => folded.ends(&NoParams),
        None => Self::ENDS_VIEW.ends(&NoParams),
    };
    const SPANS: &'static dyn SpanEngine = match Self::FOLDED_SEARCH {
        Some(folded) => folded.spans(),
        None => Self::SPANS_VIEW.as_dyn(),
    };
    const SHORTCUT: Option<&'static dyn Shortcut> = Self::ROUTES.as_dyn();

    #[inline(always)]
    fn decide(input: &[u8]) -> Option<bool> {
        Self::FAST_WHOLE.decide(input)
    }

    #[inline(always)]
    fn measure(params: &impl RuntimeParams, input: &[u8]) -> Option<u32> {
        let whole = Self::WHOLE;
        // This loop is compiled anew for each `dyn` function, which is inlined into it.
        if const { Self::ENCODED.has(FastTable::WeightedWords) } {
            let scratch = &mut T::WholeState::zeroed(whole.scratch.len);
            if !whole.lengths.admit(input) {
                return None;
            }
            return Self::WEIGHTED.distance(&whole.symbols, params, scratch.as_mut(), input);
        }
        Self::FAST_WHOLE.distance(input, || Self::WHOLE.distance(params, Input::alone(input)))
    }
}

/// The tables that the fast code adds to a set.
pub trait IndexTables: SetTables {
    const INDEXES: [&'static [u8]; IndexTable::COUNT];
    /// For each kind of fast table, a list with that of each program.
    const FAST_PROGRAMS: [&'static [u8]; FastTable::COUNT];
}

/// The indexes of the set `T`, and the fast engines for its `N` programs.
pub struct FastSet<T, const N: usize>(PhantomData<T>);

type MemberWhole = (Whole<'static, AnyWholeEngine<'static>>, Placeholders<'static>);

#[allow(long_running_const_eval, reason = "a set may have thousands of programs")]
impl<T: IndexTables, const N: usize> FastSet<T, N> {
    const SET: IndexedSet<'static> =
        IndexedSet { core: T::SET, tables: T::INDEXES, programs: T::FAST_PROGRAMS };
    const WHOLE_INDEX: SetIndex<'static> = Self::SET.whole_index();
    const SEARCH_INDEX: &'static IndexedSearch<'static> = &Self::SET.search_index();
    const COMPLETION_INDEX: SetIndex<'static> = Self::SET.completion_index();
    const PROGRAMS: &'static [(FastEncoded<'static>, PlanFields); N] = &__array!(N, |number| {
        let program = &AllPrograms::<T, N>::TABLES[number];
        let tables = List::entry_of_each(&T::FAST_PROGRAMS, number);
        (FastEncoded { core: program.encoded, tables }, program.plan)
    });
    const WHOLES: &'static [MemberWhole; N] = &__array!(N, |number| {
        let (program, plan) = &Self::PROGRAMS[number];
        (program.plain_whole(plan), program.core.placeholders())
    });
    const SEARCH_VIEWS: &'static [(EndsView<'static>, AnySpanEngine<'static>); N] =
        &__array!(N, |number| {
            let (program, plan) = &Self::PROGRAMS[number];
            (program.ends(plan), program.spans(plan))
        });
    const FOLDED_SEARCHES: &'static [Option<FoldedSearch<'static>>; N] =
        &__array!(N, |number| Self::PROGRAMS[number].0.folded_search());
    const ROUTES: &'static [ByRoutes<'static>; N] =
        &__array!(N, |number| Self::PROGRAMS[number].0.shortcut());
    const SHORTCUTS: &'static [Option<&'static dyn Shortcut>; N] =
        &__array!(N, |number| Self::ROUTES[number].as_dyn());

    const fn search_of(program: usize) -> Search<'static> {
        if let Some(folded) = &Self::FOLDED_SEARCHES[program] {
            return Search { ends: folded.ends(&NoParams), spans: folded.spans() };
        }
        let (ends, spans) = &Self::SEARCH_VIEWS[program];
        Search { ends: ends.ends(&NoParams), spans: spans.as_dyn() }
    }
}

#[allow(long_running_const_eval, reason = "a set may have thousands of programs")]
impl<T: IndexTables, const N: usize> SetEngines for FastSet<T, N> {
    type Whole = AnyWholeEngine<'static>;

    const PLAN: SetPlan = Self::SET.describe();
    const TABLE_BYTES: usize = Self::SET.table_bytes();
    const FINDS_NEAREST_FIRST: bool = Self::SET.plan().whole.finds_nearest_first();
    const PROGRAM_PLANS: &'static [Plan] = &__array!(N, |number| {
        let (program, plan) = &Self::PROGRAMS[number];
        program.describe(&T::SET.plan().as_lent(plan))
    });
    const SEARCHES: &'static [Search<'static>] = &__array!(N, |number| Self::search_of(number));

    #[inline(always)]
    fn whole(program: usize) -> &'static MemberWhole {
        &Self::WHOLES[program]
    }

    #[inline(always)]
    fn own_symbols(program: usize) -> &'static SymbolMap<'static> {
        &Self::WHOLES[program].0.symbols
    }

    #[inline(always)]
    fn shortcut(program: usize) -> Option<&'static dyn Shortcut> {
        if SPEED_BEFORE_SIZE { Self::SHORTCUTS[program] } else { None }
    }

    #[inline(always)]
    fn each_match(set: &impl SetMachine, input: &[u8], visit: VisitMember<'_>) {
        Self::WHOLE_INDEX.each_match(set, const { T::SET.plan().lengths }, input, visit);
    }

    #[inline(always)]
    fn each_completion(set: &impl SetMachine, input: &[u8], page: &mut Page<'_>) {
        Self::COMPLETION_INDEX.each_completion(set, input, page);
    }

    #[inline(always)]
    fn search_index(text: &[u8]) -> Option<&'static dyn SearchIndex> {
        Self::SEARCH_INDEX.for_text(text)
    }
}
