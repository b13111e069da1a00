//! The matcher that the macro makes.

use core::fmt;
use core::marker::PhantomData;

use crate::api::matcher::Matcher;
use crate::engine::supplies::{NoSupplies, Supplies};
use crate::program::machine::{Machine, State};
use crate::program::plan::{Plan, Table};
use crate::program::views::Encoded;
use crate::program::whole::Whole;
use crate::search::ends::Ends;
use crate::search::spans::Spans;
use crate::table::symbols::SymbolMap;
use crate::trace::table::{GroupTrace, Spelling};

/// The tables of one pattern.
pub trait Tables: 'static {
    type WholeState: State;
    type SearchState: State;
    type IndexState: State;

    const ENCODED: Encoded<'static>;
}

/// The type of an `are!` expression.
pub struct Compiled<T, S = NoSupplies> {
    tables: PhantomData<fn() -> T>,
    supplies: S,
}

impl<T> Compiled<T> {
    /// A constant, so that a reference to it lives for ever.
    pub const NEW: Self = Self::with(NoSupplies);
}

impl<T, S> Compiled<T, S> {
    pub const fn with(supplies: S) -> Self {
        Self { tables: PhantomData, supplies }
    }
}

impl<T: Tables, S> Compiled<T, S> {
    const PLAN: Plan = T::ENCODED.plan();
    pub(super) const WHOLE: Whole<'static> = T::ENCODED.whole(&Self::PLAN);
    const ENDS: Ends<'static> = T::ENCODED.ends(&Self::PLAN);
    const SPANS: Spans<'static> = T::ENCODED.spans(&Self::PLAN);
    const GROUPS: GroupTrace<'static> = T::ENCODED.groups(&Self::PLAN);
    const SPELLING: Spelling<'static> = T::ENCODED.spelling();
}

impl<T, S: Clone> Clone for Compiled<T, S> {
    fn clone(&self) -> Self {
        Self::with(self.supplies.clone())
    }
}

impl<T, S: Copy> Copy for Compiled<T, S> {}

impl<T, S> fmt::Debug for Compiled<T, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("are!(…)")
    }
}

impl<T: Tables, S: Supplies> Matcher for Compiled<T, S> {
    type Machine = Self;

    #[inline(always)]
    fn __machine(&self) -> &Self {
        self
    }
}

impl<T: Tables, S: Supplies> Machine for Compiled<T, S> {
    type Supplies = S;
    type WholeState = T::WholeState;
    type SearchState = T::SearchState;
    type IndexState = T::IndexState;

    const HAS_DYN_COSTS: bool = Self::PLAN.has(Table::WeightedWords);

    #[inline(always)]
    fn supplies(&self) -> &S {
        &self.supplies
    }

    #[inline(always)]
    fn plan(&self) -> Plan {
        Self::PLAN
    }

    #[inline(always)]
    fn whole(&self) -> &Whole<'_> {
        &Self::WHOLE
    }

    #[inline(always)]
    fn ends(&self) -> &Ends<'_> {
        &Self::ENDS
    }

    #[inline(always)]
    fn spans(&self) -> &Spans<'_> {
        &Self::SPANS
    }

    #[inline(always)]
    fn groups(&self) -> &GroupTrace<'_> {
        &Self::GROUPS
    }

    #[inline(always)]
    fn spelling(&self) -> &Spelling<'_> {
        &Self::SPELLING
    }
}

#[cfg(feature = "fst")]
crate::__impl_fst!([T: Tables, S: Supplies] Compiled<T, S>);

/// Whole-input membership in `const` code. `symbols` has no `phf` part, and `WORDS` is the size of
/// the interpreter's state, which stands in where there is no DFA.
pub const fn matches_const<T: Tables, const WORDS: usize>(symbols: &[u8], input: &str) -> bool {
    let (decider, graph) = const {
        let decider = Compiled::<T>::WHOLE.decider;
        (decider, if decider.is_some() { &[] } else { T::ENCODED.table(Table::Graph) })
    };
    Whole::matches_const(
        &SymbolMap::read(symbols, None),
        decider,
        graph,
        [&mut [0; WORDS], &mut [0; WORDS]],
        input.as_bytes(),
    )
}
