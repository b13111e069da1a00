//! A set's `nearest` for input that arrives in pieces.

use super::machine::{MemberMachine, SetMachine};
use super::plan::Keeps;
use super::ranking::Leaders;
use super::whole::each_match;
use crate::engine::supplies::NoSupplies;
use crate::program::machine::Machine;
use crate::search::found::Match;

/// The most bytes of input that a stream keeps.
pub const KEPT_BYTES: usize = 256;

/// The first two of the nearest members, which are the same if there is no tie, and their distance.
pub(crate) type Winners = Option<(usize, usize, u32)>;

/// A match of whole input.
pub(crate) fn whole_match(distance: u32) -> Match {
    Match { start: 0, end: 0, distance }
}

fn verdict(leaders: Leaders) -> Winners {
    leaders.0.map(|[first, second]| (first.0, second.0, first.1.distance))
}

#[inline]
pub(crate) fn nearest<S: SetMachine>(set: &S, input: &[u8]) -> Winners {
    // Chosen in a constant, so that rustc neither builds the other way nor reads its tables.
    let way: fn(&S, &[u8]) -> Winners =
        const { if S::ALWAYS_HAS_DFA { nearest_by_dfa } else { nearest_by_dfa_or_index } };
    way(set, input)
}

#[inline]
fn nearest_by_dfa(set: &impl SetMachine, input: &[u8]) -> Winners {
    let joint = set.joint();
    let dfa = joint.decider.as_ref().filter(|_| joint.lengths.admit(input))?;
    dfa.nearest(dfa.after(&joint.symbols, dfa.start, input))
}

#[inline]
fn nearest_by_dfa_or_index(set: &impl SetMachine, input: &[u8]) -> Winners {
    if set.joint().decider.is_some() {
        return nearest_by_dfa(set, input);
    }
    let mut leaders = Leaders::default();
    each_match(set, input, &mut |member, distance| leaders.offer(member, whole_match(distance)));
    verdict(leaders)
}

/// Each member with the range of its words in a stream that keeps them all.
fn members<S: SetMachine>(
    set: &S,
) -> impl Iterator<Item = (MemberMachine<'_, S>, core::ops::Range<usize>)> {
    (0..set.whole_finder().keys.members as usize).scan(0, move |end, member| {
        let (member, start) = (MemberMachine::new(set, member), *end);
        *end += member.whole().walker.state_words();
        Some((member, start..*end))
    })
}

/// Lends the input that a stream has kept, and then `rest`, unless it has had too much. Its state is
/// a length and then bytes.
fn with_input<R>(state: &[u64], rest: &[u8], read: impl FnOnce(&[u8]) -> R) -> Option<R> {
    let (mut bytes, (&length, words)) = ([0; KEPT_BYTES + 8], state.split_first()?);
    let length = Some(length as usize).filter(|&length| length <= 8 * words.len())?;
    bytes
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip(words)
        .for_each(|(bytes, word)| *bytes = word.to_le_bytes());
    bytes.iter_mut().skip(length).zip(rest).for_each(|(byte, more)| *byte = *more);
    Some(read(bytes.get(..length + rest.len())?))
}

#[inline(always)]
pub(crate) fn begin(set: &impl SetMachine, keeps: Keeps, state: &mut [u64]) {
    match keeps {
        Keeps::Dfa => set.joint().begin(&NoSupplies, state),
        Keeps::Input => state.fill(0),
        Keeps::Members => members(set)
            .for_each(|(member, words)| member.whole().begin(member.supplies(), &mut state[words])),
    }
}

#[inline(always)]
pub(crate) fn feed(set: &impl SetMachine, keeps: Keeps, state: &mut [u64], symbols: &[u8]) {
    match (keeps, state) {
        (Keeps::Dfa, state) => set.joint().feed(&NoSupplies, state, symbols),
        (Keeps::Input, [length, words @ ..]) => {
            for (at, &byte) in (*length as usize..8 * words.len()).zip(symbols) {
                words[at / 8] |= u64::from(byte) << (8 * (at % 8));
            }
            *length = (*length).saturating_add(symbols.len() as u64).min(KEPT_BYTES as u64 + 1);
        }
        (_, state) => members(set).for_each(|(member, words)| {
            member.whole().feed(member.supplies(), &mut state[words], symbols)
        }),
    }
}

/// The verdict if the input ended with `rest`.
#[inline(always)]
pub(crate) fn nearest_after(
    set: &impl SetMachine,
    keeps: Keeps,
    state: &[u64],
    rest: &[u8],
) -> Winners {
    match keeps {
        Keeps::Dfa => {
            let dfa = set.joint().decider.as_ref()?;
            dfa.nearest(dfa.after(&set.joint().symbols, *state.first()? as u32, rest))
        }
        Keeps::Input => with_input(state, rest, |input| nearest(set, input))?,
        Keeps::Members => {
            let mut leaders = Leaders::default();
            for (number, (member, words)) in members(set).enumerate() {
                let distance =
                    member.whole().distance_after(member.supplies(), &state[words], rest);
                distance
                    .into_iter()
                    .for_each(|distance| _ = leaders.offer(number, whole_match(distance)));
            }
            verdict(leaders)
        }
    }
}

#[inline(always)]
pub(crate) fn is_dead<S: SetMachine>(set: &S, keeps: Keeps, state: &[u64]) -> bool {
    let is_dead = |member: &MemberMachine<'_, S>, state: &[u64]| {
        member.whole().walker.is_dead(member.supplies(), state)
    };
    let dies_of = |member: MemberMachine<'_, S>, input: &[u8]| {
        member.whole().room.with(|state| {
            member.whole().begin(member.supplies(), state);
            member.whole().feed(member.supplies(), state, input);
            is_dead(&member, state)
        })
    };
    match keeps {
        Keeps::Dfa => set.joint().walker.is_dead(&NoSupplies, state),
        Keeps::Input => {
            with_input(state, &[], |input| members(set).all(|(member, _)| dies_of(member, input)))
                .unwrap_or(true)
        }
        Keeps::Members => members(set).all(|(member, words)| is_dead(&member, &state[words])),
    }
}
