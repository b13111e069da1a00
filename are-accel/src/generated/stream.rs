//! An enum's `nearest` for input that arrives in pieces.

use core::marker::PhantomData;
use core::ops::Range;

use are_runtime::parts::{
    self as machine, BaseEngine, Folded, Interpreter, Machine, MemberMachine, Neighbour,
    Neighbours, NoParams, SetMachine, StreamState, WholeEngine, Winners, nearest, winners_of,
};

use super::set::{Programs, SetTables};
use crate::engine::packing::{pack, packed_len, unpack};
use crate::set::plan::{KEPT_BYTES, Keeps};

/// The state of the stream of a set that has `N` programs.
pub struct KeptInStream<T, const N: usize, const LEN: usize>([u64; LEN], PhantomData<fn() -> T>);

impl<T, const N: usize, const LEN: usize> Clone for KeptInStream<T, N, LEN> {
    fn clone(&self) -> Self {
        Self(self.0, PhantomData)
    }
}

impl<T: SetTables, const N: usize, const LEN: usize> KeptInStream<T, N, LEN> {
    const SET: Programs<T, N> = Programs::NEW;
    const KEEPS: Keeps = T::SET.plan().stream;
}

impl<T: SetTables, const N: usize, const LEN: usize> StreamState for KeptInStream<T, N, LEN> {
    const BLANK: Self = Self([0; LEN], PhantomData);

    #[inline(always)]
    fn reset(&mut self) {
        begin(&Self::SET, Self::KEEPS, &mut self.0);
    }

    fn feed(&mut self, symbols: &[u8]) {
        feed(&Self::SET, Self::KEEPS, &mut self.0, symbols);
    }

    #[inline(always)]
    fn nearest_after(&self, rest: &[u8]) -> Winners {
        nearest_after(&Self::SET, Self::KEEPS, &self.0, rest)
    }

    #[inline(always)]
    fn is_dead(&self) -> bool {
        is_dead(&Self::SET, Self::KEEPS, &self.0)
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
fn joint_verdict<S: SetMachine>(set: &S, state: &[u64], rest: &[u8]) -> Winners {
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

/// One member in a stream that keeps the states of all.
struct Kept<'s, S> {
    machine: MemberMachine<'s, S>,
    /// Its part of the stream's state.
    part: Range<usize>,
    bits: u8,
}

fn members<S: SetMachine>(set: &S, bits: u8) -> impl Iterator<Item = Kept<'_, S::Deciders>> {
    (0..set.member_count()).scan(0, move |end, member| {
        let mut kept =
            Kept { machine: MemberMachine::new(set.deciders(), member), part: *end..*end, bits };
        *end += match kept.packer() {
            Some((interpreter, header)) => header + packed_len(interpreter, bits),
            None => machine::state_len(&kept.machine),
        };
        kept.part.end = *end;
        Some(kept)
    })
}

impl<S: SetMachine> Kept<'_, S> {
    /// The interpreter, if its state is packed, and the length of what comes before that state.
    fn packer(&self) -> Option<(&Interpreter<'_>, usize)> {
        let interpreter = self.machine.whole().engine.as_interpreter().filter(|_| self.bits > 0)?;
        Some((interpreter, self.machine.folding().is_some().into()))
    }

    fn is_dead(&self, stream: &[u64]) -> bool {
        let own = stream.get(self.part.clone()).unwrap_or_default();
        match self.packer() {
            Some((_, header)) => own.iter().skip(header + 1).all(|&slots| slots == 0),
            None => machine::is_dead(&self.machine, own),
        }
    }

    /// Copies its state out of the stream's.
    fn load(&self, stream: &[u64], state: &mut [u64]) -> Option<()> {
        let own = stream.get(self.part.clone())?;
        state.iter_mut().zip(own).for_each(|(copy, original)| *copy = *original);
        let (interpreter, header) = self.packer()?;
        unpack(
            interpreter,
            self.machine.params(),
            own.get(header..)?,
            self.bits,
            state.get_mut(header..)?,
        );
        Some(())
    }

    /// Lets `act` change its state in the stream's.
    fn update(&self, stream: &mut [u64], act: &dyn Fn(&mut [u64])) -> Option<()> {
        let Some((interpreter, header)) = self.packer() else {
            return stream.get_mut(self.part.clone()).map(act);
        };
        self.machine.whole().scratch.borrow(|state| {
            self.load(stream, state);
            act(state);
            let own = stream.get_mut(self.part.clone())?;
            *own.first_mut()? = *state.first()?;
            pack(interpreter, state.get_mut(header..)?, self.bits, own.get_mut(header..)?);
            Some(())
        })
    }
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
fn begin<S: SetMachine>(set: &S, keeps: Keeps, state: &mut [u64]) {
    match keeps {
        Keeps::Dfa => {
            let run = &mut set.joint().context(&NoParams).run(state);
            with_joint!(set: S, |engine| engine.begin(run, Neighbour::EDGE));
        }
        Keeps::Input => state.fill(0),
        Keeps::Members(bits) => members(set, bits)
            .for_each(|kept| _ = kept.update(state, &|own| machine::begin(&kept.machine, own))),
    }
}

#[inline(always)]
fn feed<S: SetMachine>(set: &S, keeps: Keeps, state: &mut [u64], symbols: &[u8]) {
    match keeps {
        Keeps::Dfa => {
            let run = &mut set.joint().context(&NoParams).run(state);
            with_joint!(set: S, |engine| engine.feed(run, symbols));
        }
        Keeps::Input => {
            let [length, part @ ..] = state else { return };
            for (at, &byte) in (*length as usize..8 * part.len()).zip(symbols) {
                part[at / 8] |= u64::from(byte) << (8 * (at % 8));
            }
            *length = (*length).saturating_add(symbols.len() as u64).min(KEPT_BYTES as u64 + 1);
        }
        Keeps::Members(bits) => {
            for kept in members(set, bits) {
                if !kept.is_dead(state) {
                    kept.update(state, &|own| machine::feed(&kept.machine, own, symbols));
                }
            }
        }
    }
}

/// The verdict if the input ended with `rest`.
#[inline(always)]
fn nearest_after(set: &impl SetMachine, keeps: Keeps, state: &[u64], rest: &[u8]) -> Winners {
    match keeps {
        Keeps::Dfa => joint_verdict(set, state, rest),
        Keeps::Input => with_input(state, rest, |input| nearest(set, input))?,
        Keeps::Members(bits) => winners_of(|visit| {
            for (number, kept) in
                members(set, bits).enumerate().filter(|(_, kept)| !kept.is_dead(state))
            {
                let distance = kept.machine.whole().scratch.borrow(|copy| {
                    kept.load(state, copy);
                    machine::feed(&kept.machine, copy, rest);
                    machine::finish(&kept.machine, copy)
                });
                distance.into_iter().for_each(|distance| _ = visit(number, distance));
            }
        }),
    }
}

#[inline(always)]
fn is_dead<S: SetMachine>(set: &S, keeps: Keeps, state: &[u64]) -> bool {
    let dies_of = |Kept { machine: member, .. }: Kept<'_, S::Deciders>, input: &[u8]| {
        member.whole().scratch.with(|state| {
            machine::begin(&member, state);
            machine::feed(&member, state, input);
            machine::is_dead(&member, state)
        })
    };
    match keeps {
        Keeps::Dfa => with_joint!(set: S, |engine| engine.is_dead(&NoParams, state)),
        Keeps::Input => {
            with_input(state, &[], |input| members(set, 0).all(|kept| dies_of(kept, input)))
        }
        Keeps::Members(bits) => Some(members(set, bits).all(|kept| kept.is_dead(state))),
    }
    .unwrap_or(true)
}
