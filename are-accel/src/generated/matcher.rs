//! The matcher that the macro makes.

use core::fmt;
use core::marker::PhantomData;

use are_runtime::parts::{
    Cells, CompactGroups, Ends, Fold, Folding, GroupTrace, Input, Lexicon, Machine, NoParams,
    RuntimeParams, SpanEngine, Spelling, State, Whole, WholeEngine,
};
use are_runtime::{Matcher, Plan};

use crate::engine::weighted::WeightedWords;
use crate::fold::views::FoldedSearch;
use crate::program::plan::{PlanFields, Table};
use crate::program::views::{Encoded, EndsView};
use crate::program::whole::FastWhole;
use crate::spans::any::AnySpanEngine;

/// The tables of one pattern.
pub trait Tables: 'static {
    type WholeState: State;
    type SearchState: State;
    type IndexState: State;

    const ENCODED: Encoded<'static>;
}

/// The type of an `are!` expression.
pub struct Compiled<T, S = NoParams> {
    tables: PhantomData<fn() -> T>,
    params: S,
}

impl<T> Compiled<T> {
    /// A constant, so that a reference to it lives for ever.
    pub const NEW: Self = Self::with(NoParams);
}

impl<T, S> Compiled<T, S> {
    pub const fn with(params: S) -> Self {
        Self { tables: PhantomData, params }
    }
}

impl<T: Tables, S> Compiled<T, S> {
    pub(super) const PLAN: PlanFields = T::ENCODED.plan();
    pub(super) const WHOLE: FastWhole<'static> = T::ENCODED.whole(&Self::PLAN);
    const WEIGHTED: WeightedWords<'static> =
        WeightedWords::read(T::ENCODED.table(Table::WeightedWords));
    const ENDS: &'static EndsView<'static> = &T::ENCODED.ends(&Self::PLAN);
    const SPANS: &'static AnySpanEngine<'static> = &T::ENCODED.spans(&Self::PLAN);
    pub(super) const FOLDS: bool = !T::ENCODED.table(Table::Fold).is_empty();
    pub(super) const FOLD: &'static Option<Fold<'static>> = &T::ENCODED.fold();
    const FOLDED_SEARCH: &'static Option<FoldedSearch<'static>> = &T::ENCODED.folded_search();
    const GROUPS: GroupTrace<'static> = T::ENCODED.groups(&Self::PLAN);
    const SPELLING: Spelling<'static> = T::ENCODED.spelling();
    const LEXICON: Lexicon<'static> = T::ENCODED.lexicon();
    const COMPACT_GROUPS: &'static Option<CompactGroups<'static>> =
        &T::ENCODED.compact_groups(&Self::PLAN);
}

impl<T, S: Clone> Clone for Compiled<T, S> {
    fn clone(&self) -> Self {
        Self::with(self.params.clone())
    }
}

impl<T, S: Copy> Copy for Compiled<T, S> {}

impl<T, S> fmt::Debug for Compiled<T, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("are!(…)")
    }
}

impl<T: Tables, S: RuntimeParams> Matcher for Compiled<T, S> {
    type Machine = Self;

    #[inline(always)]
    fn __machine(&self) -> &Self {
        self
    }
}

impl<T: Tables, S: RuntimeParams> Machine for Compiled<T, S> {
    type WholeState = T::WholeState;
    type SearchState = T::SearchState;
    type IndexState = T::IndexState;

    const MAY_FOLD: bool = Self::FOLDS;

    #[inline(always)]
    fn params(&self) -> &dyn RuntimeParams {
        &self.params
    }

    #[inline(always)]
    fn folding(&self) -> Option<Folding<'_>> {
        const { Folding::new(Self::FOLD.as_ref(), T::ENCODED.signatures()) }
    }

    #[inline(always)]
    fn ahead(&self) -> Cells<'_> {
        const { T::ENCODED.ahead() }
    }

    #[inline(always)]
    fn plan(&self) -> Plan {
        const { Self::PLAN.describe() }
    }

    #[inline(always)]
    fn whole(&self) -> &Whole<'_, impl WholeEngine> {
        &Self::WHOLE.plain
    }

    #[inline]
    fn decide_unfolded(&self, input: &[u8]) -> bool {
        Self::WHOLE.decide(input).unwrap_or_else(|| self.measure_unfolded(input).is_some())
    }

    #[inline]
    fn measure_unfolded(&self, input: &[u8]) -> Option<u32> {
        let whole = self.whole();
        // This loop is compiled anew for each `dyn` function, which is inlined into it.
        if const { Self::PLAN.has(Table::WeightedWords) } {
            let scratch = &mut T::WholeState::zeroed(whole.scratch.len);
            whole.lengths.admit(input).then_some(())?;
            return Self::WEIGHTED.distance(&whole.symbols, &self.params, scratch.as_mut(), input);
        }
        Self::WHOLE.distance(input, || self.whole().distance(&self.params, Input::alone(input)))
    }

    #[inline(always)]
    fn ends(&self) -> Ends<'_> {
        let ends = const {
            match Self::FOLDED_SEARCH {
                Some(folded) => folded.ends(&NoParams),
                None => Self::ENDS.ends(&NoParams),
            }
        };
        Ends { params: &self.params, ..ends }
    }

    #[inline(always)]
    fn spans(&self) -> &dyn SpanEngine {
        const {
            match Self::FOLDED_SEARCH {
                Some(folded) => folded.spans(),
                None => Self::SPANS.as_dyn(),
            }
        }
    }

    #[inline(always)]
    fn groups(&self) -> &GroupTrace<'_> {
        &Self::GROUPS
    }

    #[inline(always)]
    fn spelling(&self) -> &Spelling<'_> {
        &Self::SPELLING
    }

    #[inline(always)]
    fn lexicon(&self) -> &Lexicon<'_> {
        &Self::LEXICON
    }

    #[inline(always)]
    fn group_finder(&self) -> Option<&CompactGroups<'_>> {
        const { Self::COMPACT_GROUPS.as_ref() }
    }
}

are_runtime::__impl_fst!([T: Tables, S: RuntimeParams] Compiled<T, S>);
