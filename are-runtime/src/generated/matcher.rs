//! The matcher that the macro makes.

use core::fmt;
use core::marker::PhantomData;

use super::engines::{Engines, Tables};
use crate::api::matcher::Matcher;
use crate::compact::groups::CompactGroups;
use crate::engine::params::{NoParams, RuntimeParams};
use crate::engine::traits::WholeEngine;
use crate::fold::gap::Folding;
use crate::fold::table::Fold;
use crate::program::machine::Machine;
use crate::program::plan::Plan;
use crate::program::tables::{PlanFields, Table};
use crate::program::whole::Whole;
use crate::search::ends::Ends;
use crate::search::spans::SpanEngine;
use crate::table::encoding::Cells;
use crate::trace::table::{GroupTrace, Lexicon, Shortcut, Spelling};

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
    pub(super) const FOLDS: bool = !T::ENCODED.table(Table::Fold).is_empty();
    pub(super) const FOLD: &'static Option<Fold<'static>> = &T::ENCODED.fold();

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
        T::Engines::PLAN
    }

    #[inline(always)]
    fn whole(&self) -> &Whole<'_, impl WholeEngine> {
        T::Engines::WHOLE
    }

    #[inline]
    fn decide_unfolded(&self, input: &[u8]) -> bool {
        T::Engines::decide(input).unwrap_or_else(|| self.measure_unfolded(input).is_some())
    }

    #[inline]
    fn measure_unfolded(&self, input: &[u8]) -> Option<u32> {
        T::Engines::measure(&self.params, input)
    }

    #[inline(always)]
    fn ends(&self) -> Ends<'_> {
        Ends { params: &self.params, ..T::Engines::ENDS }
    }

    #[inline(always)]
    fn spans(&self) -> &dyn SpanEngine {
        T::Engines::SPANS
    }

    #[inline(always)]
    fn shortcut(&self) -> Option<&dyn Shortcut> {
        T::Engines::SHORTCUT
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

crate::__impl_fst!([T: Tables, S: RuntimeParams] Compiled<T, S>);
