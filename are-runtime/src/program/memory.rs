//! How much stack each call needs on a microcontroller.
//!
//! Scratch is known exactly. The frames around it depend on the compiler, so each figure here is an
//! allowance, which `scripts/firmware` holds against what it measures.

use super::plan::{CALLS, CallMemory, Plan, TableSizes};
use super::tables::{EngineChoice, Job, PlanFields, Table};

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
pub const FOLDING_FRAMES: u32 = 480;
/// A `Groups`, and the one copy of it that returning it may make.
const GROUPS_FRAMES: u32 = 280;
const TRACER_FRAMES: u32 = 880;
const STREAM_FRAMES: u32 = 160;

/// The cursor of a search and the frames that drive its engine, for ends and for whole matches.
const ENDS_FRAMES: u32 = 720;
const FIND_FRAMES: u32 = 1200;

const fn max(one: u32, other: u32) -> u32 {
    if one > other { one } else { other }
}

/// What a plan says of one engine.
#[derive(Clone, Copy, Debug)]
pub struct EngineFacts {
    pub name: &'static str,
    /// How many copies of its state it has while it reads, and while it finds a span.
    pub copies: u32,
    pub span_copies: u32,
    /// The bytes of stack that its frames take.
    pub frames: u32,
}

impl EngineFacts {
    pub const DFA: Self = Self { name: "DFA", copies: 1, span_copies: 1, frames: 96 };
    pub const INTERPRETER: Self =
        Self { name: "interpreter", copies: 2, span_copies: 1, frames: 920 };
    pub const COMPACT: Self =
        Self { name: "compact machine", copies: 1, span_copies: 1, frames: 680 };
}

impl PlanFields {
    const fn scratch_bytes(&self, job: Job) -> u32 {
        self.scratch_lens[job as usize].saturating_mul(size_of::<u64>() as u32)
    }

    /// The memory of each [`Call`].
    pub const fn calls(&self, engines: EngineChoice<EngineFacts>) -> [CallMemory; CALLS] {
        let folds = self.has(Table::Fold) || self.has(Table::Signatures);
        let folding = if folds { FOLDING_FRAMES } else { 0 };
        let is_compact = self.has(Table::Compact);
        let state = self.scratch_bytes(Job::Whole);
        let whole = state.saturating_mul(engines.whole.copies);
        let whole_frames = engines.whole.frames + folding;
        // Only the interpreter and the compact machine search folded text.
        let searcher = if folds && !is_compact { EngineFacts::INTERPRETER } else { engines.ends };
        let ends = self.scratch_bytes(Job::Ends).saturating_mul(searcher.copies);
        let search_frames = searcher.frames + folding;
        let spans = self.scratch_bytes(Job::Spans).saturating_mul(engines.spans.span_copies);
        let group_frames = if is_compact { EngineFacts::COMPACT.frames } else { TRACER_FRAMES };
        [
            CallMemory { scratch: whole, frames: whole_frames },
            CallMemory {
                scratch: max(whole, self.scratch_bytes(Job::Groups)),
                frames: GROUPS_FRAMES + max(whole_frames, group_frames + folding),
            },
            // A stream answers from a copy of its state.
            CallMemory {
                scratch: whole.saturating_add(state),
                frames: whole_frames + STREAM_FRAMES,
            },
            CallMemory { scratch: ends, frames: ENDS_FRAMES + search_frames },
            CallMemory {
                scratch: max(ends, spans),
                frames: FIND_FRAMES + max(search_frames, engines.spans.frames),
            },
        ]
    }

    /// The plan as users print it, for a pattern with no prefilter and no tables but the core's.
    pub const fn describe(&self, engines: EngineChoice<EngineFacts>) -> Plan {
        Plan {
            engines: EngineChoice {
                whole: engines.whole.name,
                ends: engines.ends.name,
                spans: engines.spans.name,
            },
            has_dfa: self.has(Table::Dfa),
            anchors: self.anchors,
            filters: [None; _],
            scratch_lens: self.scratch_lens,
            calls: self.calls(engines),
            tables: TableSizes::new(Table::NAMES, self.bytes),
            extra_tables: TableSizes::NONE,
        }
    }
}
