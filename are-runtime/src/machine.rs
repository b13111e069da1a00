//! What a matcher is made of, whether the macro or `Pattern` made it.

use crate::dfa::Dfa;
use crate::filter::Filter;
use crate::nfa::Nfa;
use crate::search::Reach;
use crate::short::ShortDfa;
use crate::supplies::Supplies;
use crate::symbols::SymbolMap;
use crate::walk::{Automaton, Walk};

/// What is known of a match's length.
#[derive(Clone, Copy, Debug)]
pub struct Lengths {
    pub least_bytes: u32,
    /// `u32::MAX` if there is no limit.
    pub most_bytes: u32,
}

impl Lengths {
    #[inline(always)]
    pub(crate) fn admit(self, input: &[u8]) -> bool {
        let most = if self.most_bytes == u32::MAX {
            usize::MAX
        } else {
            usize::try_from(self.most_bytes).unwrap_or(usize::MAX)
        };
        usize::try_from(self.least_bytes)
            .is_ok_and(|least| input.len().wrapping_sub(least) <= most.wrapping_sub(least))
    }
}

/// Each table has its own method, so that a program links only those that it uses.
pub trait Machine {
    type Supplies: Supplies;
    /// Room for a run of [`measurer`](Self::measurer).
    type WholeState: AsRef<[u64]> + AsMut<[u64]> + Clone;
    /// Room for a run of [`searcher`](Self::searcher).
    type SearchState: AsRef<[u64]> + AsMut<[u64]> + Clone;

    /// Lets an unoptimised build skip the code of the other engines, which is most of its time.
    const HAS_ONLY_DFAS: bool;

    fn supplies(&self) -> &Self::Supplies;
    fn symbols(&self) -> SymbolMap<'_>;
    fn lengths(&self) -> Lengths;
    fn table_bytes(&self) -> usize;
    /// The DFA for whole input. Its distances count only if it is the measurer as well.
    fn decider(&self) -> Option<Dfa<'_>>;
    /// A quicker way to the distance of most input.
    fn short_dfa(&self) -> Option<ShortDfa<'_>>;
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
pub(crate) fn measuring<M: Machine>(machine: &M) -> Walk<'_, M> {
    Walk { symbols: machine.symbols(), automaton: machine.measurer(), supplies: machine.supplies() }
}

#[inline(always)]
pub(crate) fn searching<M: Machine>(machine: &M) -> Walk<'_, M> {
    Walk { symbols: machine.symbols(), automaton: machine.searcher(), supplies: machine.supplies() }
}

#[inline]
pub(crate) fn matches(machine: &impl Machine, input: &[u8]) -> bool {
    match machine.decider() {
        Some(dfa) if machine.short_dfa().is_none() => {
            dfa.accepts(dfa.run(&machine.symbols(), machine.lengths(), input))
        }
        _ => distance(machine, input).is_some(),
    }
}

#[inline]
pub(crate) fn distance(machine: &impl Machine, input: &[u8]) -> Option<u32> {
    #[cold]
    #[inline(never)]
    fn after_giving_up(machine: &impl Machine, input: &[u8]) -> Option<u32> {
        walk_distance(machine, input)
    }
    match machine.short_dfa() {
        Some(short) => short
            .distance(machine.lengths(), input)
            .unwrap_or_else(|| after_giving_up(machine, input)),
        None => walk_distance(machine, input),
    }
}

#[inline(always)]
fn walk_distance(machine: &impl Machine, input: &[u8]) -> Option<u32> {
    if let Some(dfa) = machine.decider() {
        // Even without distances, a table walk turns input away sooner than the interpreter.
        let distance = dfa.distance(dfa.run(&machine.symbols(), machine.lengths(), input));
        if distance.is_none() || matches!(machine.measurer(), Automaton::Dfa(_)) {
            return distance;
        }
    }
    measure(machine, input)
}

#[inline]
fn measure(machine: &impl Machine, input: &[u8]) -> Option<u32> {
    if !machine.lengths().admit(input) {
        return None;
    }
    measuring(machine).measure(machine.whole_state().as_mut(), input)
}
