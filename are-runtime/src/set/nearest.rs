//! The members that are nearest to whole input.

use super::machine::{SetMachine, VisitMember};
use super::ranking::Leaders;
use crate::engine::dfa::Winners;
use crate::engine::params::NoParams;
use crate::engine::traits::{Input, WholeEngine};
use crate::fold::whole::Folded;
use crate::search::found::Match;

/// What an enum's stream keeps between its pieces. Each piece has whole symbols.
pub trait StreamState: Clone + Send + Sync + Unpin {
    /// The state before any input. One that is large must be made in place, or it is held twice.
    fn new() -> Self;

    fn reset(&mut self);
    fn feed(&mut self, symbols: &[u8]);
    /// The verdict if the input ended with `rest`.
    fn nearest_after(&self, rest: &[u8]) -> Option<Winners>;
    fn is_dead(&self) -> bool;
}

/// A match of whole input.
pub(crate) fn whole_match(distance: u32) -> Match {
    Match { start: 0, end: 0, distance }
}

/// The winners among the members that `each` shows its visitor.
#[inline(always)]
pub fn winners_of(each: impl FnOnce(VisitMember<'_>)) -> Option<Winners> {
    let mut leaders = Leaders::default();
    each(&mut |member, distance| leaders.offer(member, whole_match(distance)));
    let [(first, found), (second, _)] = leaders.0?;
    Some(Winners { first, second, distance: found.distance })
}

#[inline]
pub fn nearest<S: SetMachine>(set: &S, input: &[u8]) -> Option<Winners> {
    // Chosen in a constant, so that rustc neither builds the other way nor reads its tables.
    let way: fn(&S, &[u8]) -> Option<Winners> =
        const { if S::ALWAYS_HAS_DFA { nearest_by_dfa } else { nearest_by_dfa_or_index } };
    way(set, input)
}

#[inline]
fn nearest_by_dfa<S: SetMachine>(set: &S, input: &[u8]) -> Option<Winners> {
    let joint = set.joint();
    let dfa = set.joint().dfa.as_ref()?;
    if S::MAY_FOLD
        && let Some(folding) = set.joint_folding()
    {
        // The DFA's state comes after that of the folding.
        let engine = Folded { folding, engine: dfa };
        let state = &mut [0; 2];
        engine.measure_in(&mut joint.context(&NoParams).run(state), Input::alone(input))?;
        return dfa.nearest(state[1] as u32);
    }
    joint.lengths.admit(input).then(|| dfa.nearest(dfa.after(&joint.symbols, dfa.start, input)))?
}

#[inline]
fn nearest_by_dfa_or_index(set: &impl SetMachine, input: &[u8]) -> Option<Winners> {
    match set.joint().dfa {
        Some(_) => nearest_by_dfa(set, input),
        None => winners_of(|visit| set.each_match(input, visit)),
    }
}
