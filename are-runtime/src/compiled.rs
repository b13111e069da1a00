//! The matcher that the macro makes: static tables, hung on a type.

use core::fmt;
use core::marker::PhantomData;

use crate::dfa::Dfa;
use crate::filter::Filter;
use crate::machine::{Lengths, Machine};
use crate::matcher::Matcher;
use crate::nfa::{Interpreter, Nfa};
use crate::search::Reach;
use crate::short::ShortDfa;
use crate::supplies::{NoSupplies, Supplies};
use crate::symbols::{Named, SymbolMap};
use crate::walk::Automaton;

/// An array of scratch, whose length the macro chooses.
pub trait Words<W>: AsRef<[W]> + AsMut<[W]> + Clone + Send + Sync {
    const ZERO: Self;
}

impl<const N: usize> Words<u64> for [u64; N] {
    const ZERO: Self = [0; N];
}

impl<const N: usize> Words<usize> for [usize; N] {
    const ZERO: Self = [0; N];
}

/// The encoded tables of one pattern, named for the methods of [`Machine`]. One that the
/// pattern lacks is empty.
pub trait Tables: 'static {
    type WholeState: Words<u64>;
    type SearchState: Words<u64>;
    type SpanState: Words<u64>;
    type SpanStarts: Words<usize>;

    const SYMBOLS: &'static [u8];
    const NAMED: Named;
    const LENGTHS: Lengths;
    const TABLE_BYTES: usize;
    const DECIDER: &'static [u8];
    const SHORT_DFA: &'static [u8];
    const MEASURER: &'static [u8];
    const SEARCHER: &'static [u8];
    const SPAN_FINDER: &'static [u8];
    const REACH: &'static [u8];
    const FILTER: &'static [u8];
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

    // A measurer that is no DFA comes with a span finder. An enum has no searcher.
    const HAS_ONLY_DFAS: bool =
        T::SPAN_FINDER.is_empty() && matches!(T::SEARCHER, [] | [Dfa::KIND, ..]);

    #[inline(always)]
    fn supplies(&self) -> &S {
        &self.supplies
    }

    #[inline(always)]
    fn symbols(&self) -> SymbolMap<'_> {
        const { SymbolMap::read(T::SYMBOLS, T::NAMED) }
    }

    #[inline(always)]
    fn lengths(&self) -> Lengths {
        T::LENGTHS
    }

    #[inline(always)]
    fn table_bytes(&self) -> usize {
        T::TABLE_BYTES
    }

    #[inline(always)]
    fn decider(&self) -> Option<Dfa<'_>> {
        const { Automaton::read_dfa(T::DECIDER) }
    }

    #[inline(always)]
    fn short_dfa(&self) -> Option<ShortDfa<'_>> {
        const { ShortDfa::read(T::SHORT_DFA) }
    }

    #[inline(always)]
    fn measurer(&self) -> Automaton<'_> {
        const { Automaton::read(T::MEASURER) }
    }

    #[inline(always)]
    fn searcher(&self) -> Automaton<'_> {
        const { Automaton::read(T::SEARCHER) }
    }

    #[inline(always)]
    fn span_finder(&self) -> Option<Nfa<'_>> {
        const { Automaton::read_nfa(T::SPAN_FINDER) }
    }

    #[inline(always)]
    fn reach(&self) -> Reach<'_> {
        const { Reach::read(T::REACH) }
    }

    #[inline(always)]
    fn filter(&self) -> Filter<'_> {
        const { Filter::read(T::FILTER) }
    }

    #[inline(always)]
    fn whole_state(&self) -> T::WholeState {
        Words::ZERO
    }

    #[inline(always)]
    fn search_state(&self) -> T::SearchState {
        Words::ZERO
    }

    fn with_span_state<R>(&self, run: impl FnOnce(&mut [u64], &mut [usize]) -> R) -> R {
        let (mut state, mut starts) = (T::SpanState::ZERO, T::SpanStarts::ZERO);
        run(state.as_mut(), starts.as_mut())
    }
}

/// Whole-input membership in `const` code. `symbols` has no `phf` part, and `state` is zeroed
/// scratch for the span finder, which stands in where there is no DFA.
pub const fn matches_const<T: Tables>(symbols: &[u8], state: &mut [u64], input: &str) -> bool {
    let (symbols, input, mut at) = (SymbolMap::read(symbols, None), input.as_bytes(), 0);
    if let Some(dfa) = const { Automaton::read_dfa(T::DECIDER) } {
        let mut state = dfa.start;
        while at < input.len() {
            let symbol = symbols.symbol_at_const(input, at);
            (state, at) = (dfa.next(state, symbol.class), symbol.end);
        }
        return dfa.accepts(state);
    }
    let nfa = Automaton::read_nfa(T::SPAN_FINDER).expect("a pattern without a DFA has an NFA");
    let mut no_starts = [];
    let mut run = Interpreter::new(&nfa, state, &mut no_starts);
    run.spawn(0);
    while at < input.len() && !run.is_dead() {
        let symbol = symbols.symbol_at_const(input, at);
        run.step(symbol.class);
        at = symbol.end;
    }
    run.accepted().is_some()
}
