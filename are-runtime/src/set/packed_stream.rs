//! The stream of a set that has a shared program.
//!
//! It must remember the threads of every member between two pieces of input. So it keeps only their
//! kernels, in a few bits a thread, and unpacks one member at a time to read on.

use super::nearest::winners_of;
use super::shared::{SharedProgram, SharedSet, with_engine};
use crate::compact::program::{Compact, Packing};
use crate::compact::thread_list::{CompactThread, SLOT_LEN, ThreadList, threads_in};
use crate::compact::whole::{Header, kernel_of};
use crate::engine::dfa::Winners;
use crate::engine::params::MemberNumber;
use crate::engine::traits::{BaseEngine, Run, WholeEngine};
use crate::table::position::{Neighbour, Neighbours};

/// The state of such a stream. `Bytes` has the length that [`Compact::packed_bytes`] gives.
#[derive(Clone)]
pub struct PackedThreads<Bytes: ?Sized> {
    /// The words before a member's threads, which all members agree on: the gap if the set folds, and
    /// the [`Header`]. There are none until the first piece is read.
    prefix: Option<[u64; 2]>,
    bytes: Bytes,
}

impl<const N: usize> PackedThreads<[u8; N]> {
    pub const NEW: Self = Self { prefix: None, bytes: [0; N] };
}

impl Compact<'_> {
    const fn bits_of_a_member(&self) -> usize {
        let Packing { place_bits, spent_bits, total_bits } = self.packing;
        self.whole_room.kernel as usize * (place_bits + spent_bits + total_bits) as usize
    }

    /// The bytes that hold the kernels of all members.
    pub const fn packed_bytes(&self) -> usize {
        (self.member_count() * self.bits_of_a_member()).div_ceil(8)
    }
}

#[inline(never)]
fn read_bits(bytes: &[u8], at: &mut usize, count: u8) -> u32 {
    let mut number = 0;
    for bit in 0..count {
        let byte = bytes.get(*at / 8).copied().unwrap_or(0);
        number |= u32::from(byte >> (*at % 8) & 1) << bit;
        *at += 1;
    }
    number
}

#[inline(never)]
fn write_bits(bytes: &mut [u8], at: &mut usize, count: u8, number: u32) {
    for bit in 0..count {
        if let Some(byte) = bytes.get_mut(*at / 8) {
            *byte = *byte & !(1 << (*at % 8)) | ((number >> bit & 1) as u8) << (*at % 8);
        }
        *at += 1;
    }
}

impl PackedThreads<[u8]> {
    pub fn reset(&mut self) {
        self.prefix = None;
    }

    #[inline(always)]
    pub fn feed(&mut self, set: SharedSet<'_>, symbols: &[u8]) {
        with_engine!(set, |engine| self.feed_by(engine, set.shared, symbols));
    }

    /// The verdict if the input ended with `rest`.
    #[inline(always)]
    pub fn nearest_after(&self, set: SharedSet<'_>, rest: &[u8]) -> Option<Winners> {
        winners_of(|visit| {
            for member in 0..set.shared.program.member_count() {
                let distance = with_engine!(set, |engine| {
                    self.with_member(engine, set.shared, member, |run| {
                        engine.feed(run, rest);
                        engine.distance(run, Neighbours::EDGE)
                    })
                });
                if let Some(distance) = distance {
                    visit(member, distance);
                }
            }
        })
    }

    #[inline(always)]
    pub fn is_dead(&self, set: SharedSet<'_>) -> bool {
        (0..set.shared.program.member_count()).all(|member| {
            with_engine!(set, |engine| {
                self.with_member(engine, set.shared, member, |run| {
                    engine.is_dead(run.params, run.state)
                })
            })
        })
    }

    /// Lends `act` the unpacked state of a member.
    #[inline(always)]
    fn with_member<R: Default>(
        &self,
        engine: &impl WholeEngine,
        shared: &SharedProgram<'_>,
        member: usize,
        act: impl Fn(&mut Run<'_>) -> R,
    ) -> R {
        shared.scratch.borrow(|state| {
            let number = &MemberNumber(member);
            let run = &mut shared.context(number).run(state);
            self.unpack(engine, &shared.program, run);
            act(run)
        })
    }

    fn feed_by(&mut self, engine: &impl WholeEngine, shared: &SharedProgram<'_>, symbols: &[u8]) {
        let header_at = header_at(engine, &shared.program);
        let mut prefix = [0; 2];
        shared.scratch.borrow(|state| {
            for member in 0..shared.program.member_count() {
                let number = &MemberNumber(member);
                let run = &mut shared.context(number).run(state);
                self.unpack(engine, &shared.program, run);
                engine.feed(run, symbols);
                let own = run.state.get(header_at..).unwrap_or_default();
                self.pack(&shared.program, member, own);
                // A member that has died may not have read to the end.
                if !kernel_of(own).is_empty() {
                    prefix = run.state.first_chunk().copied().unwrap_or_default();
                }
            }
        });
        self.prefix = Some(prefix);
    }

    /// Fills the state of a run with that of its member.
    #[inline(never)]
    fn unpack(&self, engine: &impl WholeEngine, program: &Compact<'_>, run: &mut Run<'_>) {
        let Some(prefix) = self.prefix else { return engine.begin(run, Neighbour::EDGE) };
        if let Some(start) = run.state.first_chunk_mut() {
            *start = prefix;
        }
        let Some([header, words @ ..]) = run.state.get_mut(header_at(engine, program)..) else {
            return;
        };
        let Packing { place_bits, spent_bits, total_bits } = program.packing;
        let at = &mut (run.params.member() * program.bits_of_a_member());
        let mut kernel = ThreadList { words, len: 0 };
        for _ in 0..program.whole_room.kernel {
            let Some(place) = read_bits(&self.bytes, at, place_bits).checked_sub(1) else { break };
            let spent = read_bits(&self.bytes, at, spent_bits);
            let total = read_bits(&self.bytes, at, total_bits);
            kernel.offer(
                &CompactThread { place: place as u16, spent, total, ..CompactThread::default() }
                    .to_slot(),
            );
        }
        *header = Header { kernel_len: kernel.len, ..Header::load(*header) }.to_word();
    }

    /// `state` is that of the compact machine alone.
    fn pack(&mut self, program: &Compact<'_>, member: usize, state: &[u64]) {
        let Packing { place_bits, spent_bits, total_bits } = program.packing;
        let at = &mut (member * program.bits_of_a_member());
        let kernel = kernel_of(state);
        for thread in threads_in(kernel).map(CompactThread::load) {
            write_bits(&mut self.bytes, at, place_bits, u32::from(thread.place) + 1);
            write_bits(&mut self.bytes, at, spent_bits, thread.spent);
            write_bits(&mut self.bytes, at, total_bits, thread.total);
        }
        if kernel.len() < SLOT_LEN * program.whole_room.kernel as usize {
            write_bits(&mut self.bytes, at, place_bits, 0);
        }
    }
}

/// Where the compact machine's own state starts in that of `engine`, which may wrap it.
fn header_at(engine: &impl WholeEngine, program: &Compact<'_>) -> usize {
    engine.state_len() - program.state_len()
}
