//! How much stack each call needs on a microcontroller.
//!
//! Scratch is known exactly. The frames around it depend on the compiler, so each figure here is an
//! allowance, which `scripts/firmware` holds against what it measures.

use are_runtime::parts::{CALLS, CallMemory};

use super::plan::{Job, PlanFields, Table};
use crate::engine::any::EngineKind;

/// The calls of a pattern, in the order of [`CallMemory::OF_A_PATTERN`].
#[derive(Clone, Copy)]
pub enum Call {
    Distance,
    Groups,
    Stream,
    FindEnds,
    Find,
}

/// What folding adds to the frames of any call.
const FOLDING_FRAMES: u32 = 480;
/// A `Groups`, and the one copy of it that returning it may make.
const GROUPS_FRAMES: u32 = 280;
const TRACER_FRAMES: u32 = 880;

/// The cursor of a search and the frames that drive its engine, for ends and for whole matches.
const ENDS_FRAMES: u32 = 720;
const FIND_FRAMES: u32 = 1200;

const fn max(one: u32, other: u32) -> u32 {
    if one > other { one } else { other }
}

impl EngineKind {
    /// How many copies of its state it has while it reads.
    const fn copies(self) -> u32 {
        match self {
            Self::Interpreter | Self::EveryStart => 2,
            _ => 1,
        }
    }

    const fn frames(self) -> u32 {
        match self {
            Self::Dfa => 96,
            Self::Compact => 680,
            _ => 920,
        }
    }
}

impl PlanFields {
    const fn scratch_bytes(&self, job: Job) -> u32 {
        self.scratch_lens[job as usize].saturating_mul(size_of::<u64>() as u32)
    }

    /// The memory of each [`Call`].
    pub const fn calls(&self) -> [CallMemory; CALLS] {
        let folds = self.has(Table::Fold) || self.has(Table::Signatures);
        let folding = if folds { FOLDING_FRAMES } else { 0 };
        let state = self.scratch_bytes(Job::Whole);
        let whole = state.saturating_mul(self.whole.copies());
        let whole_frames = self.whole.frames() + folding;
        // Only the interpreter and the compact machine search folded text.
        let searcher = match self.ends {
            EngineKind::Compact => EngineKind::Compact,
            _ if folds => EngineKind::Interpreter,
            engine => engine,
        };
        let ends = self.scratch_bytes(Job::Ends).saturating_mul(searcher.copies());
        let search_frames = searcher.frames() + folding;
        // Myers's method goes back and then forwards, with a state for each way.
        let span_copies = if matches!(self.spans, EngineKind::Myers) { 2 } else { 1 };
        let spans = self.scratch_bytes(Job::Spans).saturating_mul(span_copies);
        let finder =
            if self.has(Table::Compact) { EngineKind::Compact.frames() } else { TRACER_FRAMES };
        [
            CallMemory { scratch: whole, frames: whole_frames },
            CallMemory {
                scratch: max(whole, self.scratch_bytes(Job::Groups)),
                frames: GROUPS_FRAMES + max(whole_frames, finder + folding),
            },
            // A stream answers from a copy of its state.
            CallMemory { scratch: whole.saturating_add(state), frames: whole_frames + 160 },
            CallMemory { scratch: ends, frames: ENDS_FRAMES + search_frames },
            CallMemory {
                scratch: max(ends, spans),
                frames: FIND_FRAMES + max(search_frames, self.spans.frames()),
            },
        ]
    }
}

/// What decides the memory of a set's calls.
pub struct SetMemory {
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
            true => CallMemory { scratch: 0, frames: EngineKind::Dfa.frames() + FOLDING_FRAMES },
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
