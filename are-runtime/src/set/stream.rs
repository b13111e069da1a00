//! A set's `nearest` for input that arrives in pieces.

use super::machine::{MemberMachine, SetMachine};
use super::ranking::Leaders;
use crate::engine::params::NoParams;
use crate::engine::traits::BaseEngine;
use crate::program::machine::Machine;
use crate::search::found::Match;

/// The most bytes of input that a stream keeps.
pub const KEPT_BYTES: usize = 256;

/// What an enum's stream keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keeps {
    /// The state of the DFA of all members.
    Dfa,
    /// The input, which is short or no match.
    Input,
    /// The state of each member.
    Members,
}

/// The first two of the nearest members, which are the same if there is no tie, and their distance.
pub type Winners = Option<(usize, usize, u32)>;

/// A match of whole input.
pub fn whole_match(distance: u32) -> Match {
    Match { start: 0, end: 0, distance }
}

fn verdict(leaders: Leaders) -> Winners {
    leaders.0.map(|[first, second]| (first.0, second.0, first.1.distance))
}

#[inline]
pub fn nearest<S: SetMachine>(set: &S, input: &[u8]) -> Winners {
    // Chosen in a constant, so that rustc neither builds the other way nor reads its tables.
    let way: fn(&S, &[u8]) -> Winners =
        const { if S::ALWAYS_HAS_DFA { nearest_by_dfa } else { nearest_by_dfa_or_index } };
    way(set, input)
}

#[inline]
fn nearest_by_dfa(set: &impl SetMachine, input: &[u8]) -> Winners {
    let joint = set.joint();
    let dfa = joint.dfa.as_ref().filter(|_| joint.lengths.admit(input))?;
    dfa.nearest(dfa.after(&joint.symbols, dfa.start, input))
}

#[inline]
fn nearest_by_dfa_or_index(set: &impl SetMachine, input: &[u8]) -> Winners {
    if set.joint().dfa.is_some() {
        return nearest_by_dfa(set, input);
    }
    let mut leaders = Leaders::default();
    set.each_match(input, &mut |member, distance| leaders.offer(member, whole_match(distance)));
    verdict(leaders)
}

/// Each member with the range of its state in a stream that keeps them all.
fn members<S: SetMachine>(
    set: &S,
) -> impl Iterator<Item = (MemberMachine<'_, S>, core::ops::Range<usize>)> {
    (0..set.member_count()).scan(0, move |end, member| {
        let (member, start) = (MemberMachine::new(set, member), *end);
        *end += member.whole().engine.state_len();
        Some((member, start..*end))
    })
}

/// Lends the input that a stream has kept, and then `rest`, unless it has had too much. Its state is
/// a length and then bytes.
fn with_input<R>(state: &[u64], rest: &[u8], read: impl FnOnce(&[u8]) -> R) -> Option<R> {
    let (mut bytes, (&length, part)) = ([0; KEPT_BYTES + 8], state.split_first()?);
    let length = Some(length as usize).filter(|&length| length <= 8 * part.len())?;
    bytes
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip(part)
        .for_each(|(bytes, block)| *bytes = block.to_le_bytes());
    bytes.iter_mut().skip(length).zip(rest).for_each(|(byte, more)| *byte = *more);
    Some(read(bytes.get(..length + rest.len())?))
}

#[inline(always)]
pub fn begin(set: &impl SetMachine, keeps: Keeps, state: &mut [u64]) {
    match keeps {
        Keeps::Dfa => set.joint().begin(&NoParams, state),
        Keeps::Input => state.fill(0),
        Keeps::Members => members(set)
            .for_each(|(member, part)| member.whole().begin(member.params(), &mut state[part])),
    }
}

#[inline(always)]
pub fn feed(set: &impl SetMachine, keeps: Keeps, state: &mut [u64], symbols: &[u8]) {
    match (keeps, state) {
        (Keeps::Dfa, state) => set.joint().feed(&NoParams, state, symbols),
        (Keeps::Input, [length, part @ ..]) => {
            for (at, &byte) in (*length as usize..8 * part.len()).zip(symbols) {
                part[at / 8] |= u64::from(byte) << (8 * (at % 8));
            }
            *length = (*length).saturating_add(symbols.len() as u64).min(KEPT_BYTES as u64 + 1);
        }
        (_, state) => members(set).for_each(|(member, part)| {
            member.whole().feed(member.params(), &mut state[part], symbols)
        }),
    }
}

/// The verdict if the input ended with `rest`.
#[inline(always)]
pub fn nearest_after(set: &impl SetMachine, keeps: Keeps, state: &[u64], rest: &[u8]) -> Winners {
    match keeps {
        Keeps::Dfa => {
            let dfa = set.joint().dfa.as_ref()?;
            dfa.nearest(dfa.after(&set.joint().symbols, *state.first()? as u32, rest))
        }
        Keeps::Input => with_input(state, rest, |input| nearest(set, input))?,
        Keeps::Members => {
            let mut leaders = Leaders::default();
            for (number, (member, part)) in members(set).enumerate() {
                let distance = member.whole().distance_after(member.params(), &state[part], rest);
                distance
                    .into_iter()
                    .for_each(|distance| _ = leaders.offer(number, whole_match(distance)));
            }
            verdict(leaders)
        }
    }
}

#[inline(always)]
pub fn is_dead<S: SetMachine>(set: &S, keeps: Keeps, state: &[u64]) -> bool {
    let is_dead = |member: &MemberMachine<'_, S>, state: &[u64]| {
        member.whole().engine.is_dead(member.params(), state)
    };
    let dies_of = |member: MemberMachine<'_, S>, input: &[u8]| {
        member.whole().scratch.with(|state| {
            member.whole().begin(member.params(), state);
            member.whole().feed(member.params(), state, input);
            is_dead(&member, state)
        })
    };
    match keeps {
        Keeps::Dfa => set.joint().engine.is_dead(&NoParams, state),
        Keeps::Input => {
            with_input(state, &[], |input| members(set).all(|(member, _)| dies_of(member, input)))
                .unwrap_or(true)
        }
        Keeps::Members => members(set).all(|(member, part)| is_dead(&member, &state[part])),
    }
}
