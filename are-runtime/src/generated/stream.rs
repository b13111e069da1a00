//! An enum's `nearest` for input that arrives in pieces.

use core::marker::PhantomData;
use core::ops::Range;

use super::set::Programs;
use super::set_engines::SetTables;
use crate::engine::dfa::Winners;
use crate::engine::params::NoParams;
use crate::engine::traits::{BaseEngine, WholeEngine};
use crate::fold::whole::Folded;
use crate::program::machine;
use crate::program::machine::Machine;
use crate::set::machine::{MemberMachine, SetMachine};
use crate::set::nearest::{StreamState, nearest, winners_of};
use crate::set::packed_stream::PackedThreads;
use crate::set::tables::{KEPT_BYTES, StreamContents};
use crate::table::position::{Neighbour, Neighbours};

/// The state of the stream of a set that has `N` programs, if it [keeps threads](StreamContents::Threads).
pub struct PackedStream<T, const N: usize, const BYTES: usize>(
    PackedThreads<[u8; BYTES]>,
    PhantomData<fn() -> T>,
);

impl<T, const N: usize, const BYTES: usize> Clone for PackedStream<T, N, BYTES> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<T: SetTables, const N: usize, const BYTES: usize> StreamState for PackedStream<T, N, BYTES> {
    #[inline(always)]
    fn new() -> Self {
        Self(PackedThreads::NEW, PhantomData)
    }

    fn reset(&mut self) {
        PackedThreads::reset(&mut self.0);
    }

    fn feed(&mut self, symbols: &[u8]) {
        PackedThreads::feed(&mut self.0, Programs::<T, N>::SHARED, symbols);
    }

    fn nearest_after(&self, rest: &[u8]) -> Option<Winners> {
        PackedThreads::nearest_after(&self.0, Programs::<T, N>::SHARED, rest)
    }

    fn is_dead(&self) -> bool {
        PackedThreads::is_dead(&self.0, Programs::<T, N>::SHARED)
    }
}

/// The state of the stream of a set that has `N` programs, if it keeps anything but threads.
pub struct WordStream<T, const N: usize, const LEN: usize>([u64; LEN], PhantomData<fn() -> T>);

impl<T, const N: usize, const LEN: usize> Clone for WordStream<T, N, LEN> {
    fn clone(&self) -> Self {
        Self(self.0, PhantomData)
    }
}

impl<T: SetTables, const N: usize, const LEN: usize> WordStream<T, N, LEN> {
    const SET: Programs<T, N> = Programs::NEW;
    const CONTENTS: StreamContents = T::SET.plan().stream;
}

impl<T: SetTables, const N: usize, const LEN: usize> StreamState for WordStream<T, N, LEN> {
    #[inline(always)]
    fn new() -> Self {
        // A debug build holds a named value as one more copy, so only the small state of a DFA gets a name.
        if const { matches!(Self::CONTENTS, StreamContents::Dfa) } {
            let mut state = Self([0; LEN], PhantomData);
            state.reset();
            state
        } else {
            Self([0; LEN], PhantomData)
        }
    }

    #[inline(always)]
    fn reset(&mut self) {
        begin(&Self::SET, Self::CONTENTS, &mut self.0);
    }

    fn feed(&mut self, symbols: &[u8]) {
        feed(&Self::SET, Self::CONTENTS, &mut self.0, symbols);
    }

    #[inline(always)]
    fn nearest_after(&self, rest: &[u8]) -> Option<Winners> {
        nearest_after(&Self::SET, Self::CONTENTS, &self.0, rest)
    }

    #[inline(always)]
    fn is_dead(&self) -> bool {
        is_dead(&Self::SET, Self::CONTENTS, &self.0)
    }
}

/// Evaluates `$body` with `$engine` as the DFA of all members behind its folding, if there is one.
macro_rules! with_joint {
    ($set:ident: $type:ty, |$engine:ident| $body:expr) => {
        $set.joint().dfa.as_ref().map(|$engine| {
            if <$type>::MAY_FOLD
                && let Some(folding) = $set.joint_folding()
            {
                let $engine = &Folded { folding, engine: $engine };
                $body
            } else {
                $body
            }
        })
    };
}

/// The verdict of that DFA, if the input ended with `rest`.
#[inline(always)]
fn joint_verdict<S: SetMachine>(set: &S, state: &[u64], rest: &[u8]) -> Option<Winners> {
    let copy = &mut [0; 2];
    copy.iter_mut().zip(state).for_each(|(copy, original)| *copy = *original);
    let last = with_joint!(set: S, |engine| {
        let run = &mut set.joint().context(&NoParams).run(copy);
        engine.feed(run, rest);
        engine.distance(run, Neighbours::EDGE)?;
        copy.get(engine.state_len() - 1).copied()
    });
    set.joint().dfa.as_ref()?.nearest(last?? as u32)
}

/// One member in a stream that keeps the states of all members. The stream's first `u64` is 0 until
/// those states have been set up.
struct StreamedMember<'s, S> {
    machine: MemberMachine<'s, S>,
    /// Its part of the stream's state.
    part: Range<usize>,
}

fn members<S: SetMachine>(set: &S) -> impl Iterator<Item = StreamedMember<'_, S>> {
    (0..set.member_count()).scan(1, move |end, member| {
        let machine = MemberMachine::new(set, member);
        let start = *end;
        *end += machine::state_len(&machine);
        Some(StreamedMember { machine, part: start..*end })
    })
}

fn has_begun(stream: &[u64]) -> bool {
    stream.first() != Some(&0)
}

impl<S: SetMachine> StreamedMember<'_, S> {
    /// Lends `act` a copy of its state.
    fn with_copy<R: Default>(&self, stream: &[u64], act: impl Fn(&mut [u64]) -> R) -> R {
        self.machine.whole().scratch.borrow(|copy| {
            match stream.get(self.part.clone()).filter(|_| has_begun(stream)) {
                Some(own) => {
                    copy.iter_mut().zip(own).for_each(|(copy, original)| *copy = *original)
                }
                None => machine::begin(&self.machine, copy),
            }
            act(copy)
        })
    }

    fn is_dead(&self, stream: &[u64]) -> bool {
        match stream.get(self.part.clone()).filter(|_| has_begun(stream)) {
            Some(own) => machine::is_dead(&self.machine, own),
            None => self.with_copy(stream, |copy| machine::is_dead(&self.machine, copy)),
        }
    }
}

/// Lends the input that a stream has kept, and then `rest`, unless it has had too much. Its state is
/// a length and then bytes.
fn with_input<R>(state: &[u64], rest: &[u8], read: impl FnOnce(&[u8]) -> R) -> Option<R> {
    let mut bytes = [0; KEPT_BYTES + 8];
    let (&length, part) = state.split_first()?;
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
fn begin<S: SetMachine>(set: &S, contents: StreamContents, state: &mut [u64]) {
    match contents {
        StreamContents::Dfa => {
            let run = &mut set.joint().context(&NoParams).run(state);
            with_joint!(set: S, |engine| engine.begin(run, Neighbour::EDGE));
        }
        _ => state.fill(0),
    }
}

#[inline(always)]
fn feed<S: SetMachine>(set: &S, contents: StreamContents, state: &mut [u64], symbols: &[u8]) {
    match contents {
        StreamContents::Dfa => {
            let run = &mut set.joint().context(&NoParams).run(state);
            with_joint!(set: S, |engine| engine.feed(run, symbols));
        }
        StreamContents::Input => {
            let [length, part @ ..] = state else { return };
            for (at, &byte) in (*length as usize..8 * part.len()).zip(symbols) {
                part[at / 8] |= u64::from(byte) << (8 * (at % 8));
            }
            *length = (*length).saturating_add(symbols.len() as u64).min(KEPT_BYTES as u64 + 1);
        }
        _ => {
            let has_begun = has_begun(state);
            for StreamedMember { machine: member, part } in members(set) {
                let Some(own) = state.get_mut(part) else { return };
                if !has_begun {
                    machine::begin(&member, own);
                }
                if !machine::is_dead(&member, own) {
                    machine::feed(&member, own, symbols);
                }
            }
            if let [begun, ..] = state {
                *begun = 1;
            }
        }
    }
}

/// The verdict if the input ended with `rest`.
#[inline(always)]
fn nearest_after(
    set: &impl SetMachine,
    contents: StreamContents,
    state: &[u64],
    rest: &[u8],
) -> Option<Winners> {
    match contents {
        StreamContents::Dfa => joint_verdict(set, state, rest),
        StreamContents::Input => with_input(state, rest, |input| nearest(set, input))?,
        _ => winners_of(|visit| {
            for (number, member) in
                members(set).enumerate().filter(|(_, member)| !member.is_dead(state))
            {
                let distance = member.with_copy(state, |copy| {
                    machine::feed(&member.machine, copy, rest);
                    machine::finish(&member.machine, copy)
                });
                if let Some(distance) = distance {
                    visit(number, distance);
                }
            }
        }),
    }
}

#[inline(always)]
fn is_dead<S: SetMachine>(set: &S, contents: StreamContents, state: &[u64]) -> bool {
    let dies_of = |StreamedMember { machine: member, .. }: StreamedMember<'_, S>, input: &[u8]| {
        member.whole().scratch.with(|state| {
            machine::begin(&member, state);
            machine::feed(&member, state, input);
            machine::is_dead(&member, state)
        })
    };
    match contents {
        StreamContents::Dfa => with_joint!(set: S, |engine| engine.is_dead(&NoParams, state)),
        StreamContents::Input => {
            with_input(state, &[], |input| members(set).all(|member| dies_of(member, input)))
        }
        _ => Some(members(set).all(|member| member.is_dead(state))),
    }
    .unwrap_or(true)
}
