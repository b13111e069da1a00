//! How much stack each call of a set needs on a microcontroller.
//!
//! As for one pattern, scratch is known exactly, and each figure for frames is an allowance that
//! `scripts/firmware` holds against what it measures.

use are_runtime::parts::{CALLS, Call, CallMemory, EngineFacts, FOLDING_FRAMES};

/// What decides the memory of a set's calls.
pub(super) struct SetMemory {
    /// The most that the program of any member needs, by [`Call`].
    pub member: [CallMemory; CALLS],
    /// The same for whatever program reads a member's whole input, if one does.
    pub reader: [CallMemory; CALLS],
    /// That of whatever program finds a member's groups.
    pub groups: CallMemory,
    /// Whether all members are in one compact program, which does every job.
    pub is_shared: bool,
    /// Whether the DFA of all members gives `nearest`.
    pub has_dfa: bool,
    pub has_cost_trie: bool,
    /// Whether a reader looks ahead in a copy of its state.
    pub completes_in_a_copy: bool,
    pub stream_bytes: u32,
    pub member_count: u32,
}

/// What a set adds to the frames of its members: with an index and its keys, and without.
const INDEX_FRAMES: u32 = 1600;
const SHARED_FRAMES: u32 = 120;
/// What a trie with costs adds to that: its rows and its text, and a frame for each halving of the members.
const COST_TRIE_FRAMES: u32 = 2800;
const COST_TRIE_BRANCH_FRAME: u32 = 160;
/// The frames of a stream that unpacks its members.
const STREAM_FRAMES: u32 = 440;
/// A page of completions, and the frames that fill it.
const PAGE_FRAMES: u32 = 700;
const SET_SEARCH_FRAMES: u32 = 900;

impl SetMemory {
    /// In the order of [`CallMemory::OF_A_SET`].
    pub fn calls(&self) -> [CallMemory; CALLS] {
        let with =
            |call: CallMemory, frames: u32| CallMemory { frames: call.frames + frames, ..call };
        let mut own_frames = if self.is_shared { SHARED_FRAMES } else { INDEX_FRAMES };
        if self.has_cost_trie {
            own_frames +=
                COST_TRIE_FRAMES + COST_TRIE_BRANCH_FRAME * self.member_count.max(1).ilog2();
        }
        let read = with(self.reader[Call::Distance as usize], own_frames);
        let nearest = match self.has_dfa {
            true => CallMemory { scratch: 0, frames: EngineFacts::DFA.frames + FOLDING_FRAMES },
            false => read,
        };
        let look_ahead = if self.completes_in_a_copy { Call::Stream } else { Call::Distance };
        let page = if self.is_shared { 0 } else { PAGE_FRAMES + self.member_count.div_ceil(8) };
        [
            nearest,
            with(self.groups, SHARED_FRAMES),
            CallMemory {
                scratch: nearest.scratch.saturating_add(self.stream_bytes),
                frames: nearest.frames + STREAM_FRAMES,
            },
            with(self.reader[look_ahead as usize], own_frames + SHARED_FRAMES + page),
            with(self.member[Call::Find as usize], own_frames + SET_SEARCH_FRAMES),
        ]
    }
}
