//! What a matcher is made of, whether the macro or `Pattern` made it.

use crate::cost::Supplies;
use crate::dfa::Dfa;
use crate::filter::Filter;
use crate::nfa::Nfa;
use crate::search::Reach;
use crate::symbols::SymbolMap;
use crate::walk::{Automaton, Walk};

/// The least and the most bytes in a match. `u32::MAX` as the most means no limit.
#[derive(Clone, Copy, Debug)]
pub struct Lengths(pub u32, pub u32);

impl Lengths {
    #[inline(always)]
    pub(crate) fn admit(self, input: &[u8]) -> bool {
        let length = u32::try_from(input.len()).unwrap_or(u32::MAX);
        length.wrapping_sub(self.0) <= self.1.wrapping_sub(self.0)
    }
}

/// Each table has its own method, so that a program links only those that it uses.
pub trait Machine {
    type Supplies: Supplies;
    /// Room for a run of [`measurer`](Self::measurer).
    type WholeState: AsRef<[u64]> + AsMut<[u64]> + Clone;
    /// Room for a run of [`searcher`](Self::searcher).
    type SearchState: AsRef<[u64]> + AsMut<[u64]> + Clone;

    fn supplies(&self) -> &Self::Supplies;
    fn symbols(&self) -> SymbolMap<'_>;
    fn lengths(&self) -> Lengths;
    fn table_bytes(&self) -> usize;
    /// The DFA for whole input. Its distances count only if it is the measurer as well.
    fn decider(&self) -> Option<Dfa<'_>>;
    /// Gives the distance of whole input.
    fn measurer(&self) -> Automaton<'_>;
    /// Finds where matches end.
    fn searcher(&self) -> Automaton<'_>;
    /// Finds spans in linear time. Absent if the measurer is a DFA that can do so.
    fn span_finder(&self) -> Option<Nfa<'_>>;
    fn reach(&self) -> Reach<'_>;
    fn filter(&self) -> Filter<'_>;
    fn whole_state(&self) -> Self::WholeState;
    fn search_state(&self) -> Self::SearchState;
    /// Lends room for a run of the span finder: its state and its start offsets.
    fn with_span_state<R>(&self, run: impl FnOnce(&mut [u64], &mut [usize]) -> R) -> R;
}

#[inline(always)]
pub(crate) fn measuring<M: Machine>(machine: &M) -> Walk<'_, M::Supplies> {
    Walk { symbols: machine.symbols(), automaton: machine.measurer(), supplies: machine.supplies() }
}

#[inline(always)]
pub(crate) fn searching<M: Machine>(machine: &M) -> Walk<'_, M::Supplies> {
    Walk { symbols: machine.symbols(), automaton: machine.searcher(), supplies: machine.supplies() }
}

#[inline]
pub(crate) fn matches(machine: &impl Machine, input: &[u8]) -> bool {
    let Some(dfa) = machine.decider() else { return distance(machine, input).is_some() };
    machine.lengths().admit(input) && dfa.accepts(dfa.feed(&machine.symbols(), dfa.start, input))
}

#[inline]
pub(crate) fn distance(machine: &impl Machine, input: &[u8]) -> Option<u32> {
    if !machine.lengths().admit(input) {
        return None;
    }
    let walk = measuring(machine);
    if let Automaton::Dfa(dfa) = walk.automaton {
        return dfa.distance(dfa.feed(&walk.symbols, dfa.start, input));
    }
    // A table walk turns most input away far sooner than the interpreter would.
    if let Some(dfa) = machine.decider()
        && !dfa.accepts(dfa.feed(&walk.symbols, dfa.start, input))
    {
        return None;
    }
    walk.measure(machine.whole_state().as_mut(), input)
}
