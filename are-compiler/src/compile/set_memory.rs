//! The memory that a set's stream and its calls need.

use are_accel::format::{Index, IndexPlan};
use are_runtime::parts::{
    CALLS, Call, CallMemory, Job, KEPT_BYTES, SetPlanFields, Sharing, StreamContents, on_stack,
};

use super::draft::Draft;
use super::members::SetKind;
use super::memory;
use super::program::Program;
use super::programs::MemberPrograms;
use super::set_stack::SetMemory;
use super::shared::Shared;
use crate::base::error::{Error, Result};
use crate::base::limits::STACK_SLOTS;

/// The size of the state of an enum's stream.
#[derive(Clone, Copy)]
pub enum StreamSize {
    /// So many `u64`s.
    Words(usize),
    /// So many bytes of packed threads.
    Packed(usize),
}

impl StreamSize {
    fn bytes(self) -> usize {
        match self {
            Self::Words(len) => size_of::<u64>() * len,
            Self::Packed(bytes) => bytes,
        }
    }
}

impl Draft<'_> {
    /// What the stream of an enum keeps, and how large that is.
    pub(super) fn stream(
        &self,
        plan: &SetPlanFields,
        has_dfa: bool,
        shared: Option<&Shared>,
        programs: &MemberPrograms,
    ) -> Result<(StreamContents, StreamSize)> {
        let first = &self.members.bodies[0];
        let longest_match = plan.lengths.most();
        let keeps_input = longest_match <= KEPT_BYTES && plan.sharing != Sharing::Everything;
        let (keeps, state) = match shared {
            _ if has_dfa => {
                (StreamContents::Dfa, StreamSize::Words(1 + usize::from(first.settings.folds())))
            }
            _ if keeps_input => {
                (StreamContents::Input, StreamSize::Words(1 + longest_match.div_ceil(8)))
            }
            Some(shared) => {
                let compact = shared.program.encoded(on_stack::<0>).core.compact();
                (StreamContents::Threads, StreamSize::Packed(compact.packed_bytes()))
            }
            None => {
                let own_len =
                    |program: &Program| program.plan.scratch_lens[Job::Whole as usize] as usize;
                (
                    StreamContents::Members,
                    StreamSize::Words(1 + programs.of_each_member().map(own_len).sum::<usize>()),
                )
            }
        };
        // The limit leaves out the word that says whether the stream has begun.
        let limit = 16 * STACK_SLOTS;
        if self.members.kind == SetKind::Enum && state.bytes() > limit + size_of::<u64>() {
            let message = format!(
                "a stream of this enum needs {} bytes, and the limit is {limit}",
                state.bytes()
            );
            let help = "split the enum, or list the words with `words = […];`";
            return Err(Error::new(first.span.clone(), message, help));
        }
        Ok((keeps, state))
    }

    /// The memory of each of its calls on a microcontroller.
    pub(super) fn calls(
        &self,
        plan: &SetPlanFields,
        indexes: Option<IndexPlan>,
        shared: Option<&Shared>,
        programs: &MemberPrograms,
        stream: StreamSize,
    ) -> [CallMemory; CALLS] {
        let is_shared = plan.sharing == Sharing::Everything;
        let own = memory::of_any_member(programs, plan.scratch_lens);
        let reader = match shared {
            Some(shared) => shared.program.calls(),
            None if indexes.is_some_and(|indexes| indexes.keys_decide) => Default::default(),
            None => own,
        };
        let memory = SetMemory {
            member: if is_shared { reader } else { own },
            groups: if shared.is_some() { reader } else { own }[Call::Groups as usize],
            reader,
            is_shared,
            has_dfa: plan.dfa_bytes > 0,
            has_cost_trie: indexes.is_some_and(|indexes| indexes.whole == Index::CostTrie),
            completes_in_a_copy: shared.is_none_or(|shared| shared.has_unknown_outlook),
            stream_bytes: if self.members.kind == SetKind::Enum {
                stream.bytes() as u32
            } else {
                0
            },
            member_count: plan.counts.all,
        };
        memory.calls()
    }
}

/// For each call of a set, the member that needs the most scratch.
pub(super) fn largest_members(
    shared: Option<&Shared>,
    programs: &MemberPrograms,
) -> [usize; CALLS] {
    [Call::Distance, Call::Groups, Call::Stream, Call::Stream, Call::Find].map(|call| {
        let scratch = |&member: &usize| match shared {
            Some(shared) => shared.rooms[member].scratch_len(),
            None => {
                programs.all[programs.numbers[member] as usize].calls()[call as usize].scratch
                    as usize
            }
        };
        (0..programs.numbers.len()).rev().max_by_key(scratch).unwrap_or(0)
    })
}
