//! The core of [`are`](https://docs.rs/are): the traits, their result types, and one plain way to
//! each answer.
//!
//! Depend on `are`, which re-exports what is meant for users. This crate can run any pattern by
//! itself. The plain ways are a DFA, an interpreter, a search that reads every symbol, a tracer for
//! groups and edits, and a set as a loop over its members. The crate `are-accel` gives the same
//! answers sooner, through the traits
//! `WholeEngine`, `SearchEngine`, `SpanEngine`, `Prefilter`, `Shortcut` and `SearchIndex`, and is
//! tested against this one.
//!
//! Each folder uses only those listed before it: `table`, `engine`, `search`, `fold`, `trace`,
//! `compact`, `program`, `set`, `api`, `values`, `tokens`, `generated`.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod api;
// Modules that are public only to the other crates of `are` may leave plain fields bare.
#[allow(missing_docs)]
mod compact;
#[allow(missing_docs)]
mod engine;
#[allow(missing_docs)]
mod fold;
#[allow(missing_docs)]
mod generated;
#[allow(missing_docs)]
mod program;
#[allow(missing_docs)]
mod search;
#[allow(missing_docs)]
mod set;
#[allow(missing_docs)]
mod table;
mod tokens;
#[allow(missing_docs)]
mod trace;
#[allow(missing_docs)]
mod values;

#[cfg(feature = "alloc")]
pub use api::alignment::Alignment;
pub use api::choice::{Choice, NearestStream};
pub use api::cost::Cost;
pub use api::dyn_matcher::DynMatcher;
pub use api::groups::{Groups, GroupsIter};
pub use api::iterators::{FindEnds, FindIter};
pub use api::matcher::{Engine, Matcher};
pub use api::nearest::Nearest;
#[cfg(feature = "std")]
pub use api::reader::ReaderEnds;
pub use api::scanner::{Scanner, ScannerEnds};
pub use api::set::{MatcherSet, Member};
pub use api::stream::Stream;
pub use program::plan::{Plan, SetPlan};
pub use search::found::Match;
#[cfg(feature = "alloc")]
pub use tokens::alignment::{TokenAlignment, TokenEdit};
pub use tokens::matcher::TokenMatcher;
pub use tokens::stream::TokenStream;
#[cfg(feature = "alloc")]
pub use trace::edit::{Edit, EditKind};
pub use values::error::{ParseError, ParseErrorKind};
pub use values::parse::Parse;
pub use values::variant::VariantInfo;

/// What the other crates of `are` build on. Not a stable interface.
#[doc(hidden)]
pub mod parts {
    pub use crate::api::group_spans::GROUPS_THAT_ALWAYS_FIT;
    pub use crate::api::groups::trace_groups;
    pub use crate::api::set::MemberId;
    pub use crate::compact::groups::CompactGroups;
    pub use crate::compact::program::{
        Action, Compact, CompactLink, GroupEdge, Outlook, Packing, Questions, Room, Shape, action,
    };
    pub use crate::compact::search::{AsFolded, AsWritten, CompactSearch};
    pub use crate::engine::dfa::{DEAD, Dfa};
    pub use crate::engine::interpreter::{Interpreter, SET_BITS, Threads};
    pub use crate::engine::params::{NoParams, RuntimeParams, bound_of, lesser};
    pub use crate::engine::scratch::{Scratch, ScratchSource};
    pub use crate::engine::traits::{
        BaseEngine, Context, Input, Run, Scan, SearchEngine, WholeEngine,
    };
    pub use crate::fold::gap::{Folding, Gap, Signatures};
    pub use crate::fold::search::FoldedInterpreter;
    pub use crate::fold::span::MOST_FOLDED;
    pub use crate::fold::table::{Character, Fold};
    pub use crate::fold::whole::Folded;
    pub use crate::generated::engines::Engines;
    pub use crate::generated::set_engines::{AllPrograms, ProgramTables, SetEngines};
    pub use crate::program::core_engines::{CoreEnds, CoreKind, CoreSearcher};
    #[cfg(feature = "alloc")]
    pub use crate::program::heap_state::HeapState;
    pub use crate::program::machine::{
        Machine, State, begin, feed, finish, is_dead, least_distance, state_len,
    };
    pub use crate::program::memory::{Call, EngineFacts, FOLDING_FRAMES};
    pub use crate::program::on_stack::on_stack;
    pub use crate::program::plan::TableSizes;
    pub use crate::program::plan::{CALLS, CallMemory, MemberCounts};
    pub use crate::program::tables::{EngineChoice, Job, PlanFields, Table};
    pub use crate::program::views::{Encoded, WholeChoice, unfolded_length};
    pub use crate::program::whole::{Lengths, Whole};
    pub use crate::search::ends::{Anchors, Ends, SearchTables};
    pub use crate::search::found::{Best, SpanQuery};
    pub use crate::search::matches::Search;
    pub use crate::search::max_length::{MaxLengthTable, MaxMatchLength, slack};
    pub use crate::search::prefilter::{CandidateQuery, Prefilter, PrefilterCursor};
    pub use crate::search::selection::first_selected;
    pub use crate::search::spans::{InterpreterSpans, SpanEngine, SpanSearch};
    pub use crate::set::machine::{
        MemberMachine, SetMachine, VisitMember, complete_each_member, complete_member,
        member_distance, try_each_member,
    };
    pub use crate::set::nearest::{StreamState, nearest, winners_of};
    pub use crate::set::packed_stream::PackedThreads;
    pub use crate::set::placeholders::{Form, Placeholder, Placeholders, symbols_of};
    pub use crate::set::ranking::{ENTRY_LEN, Page, Rank};
    pub use crate::set::roster::Roster;
    pub use crate::set::search::{SearchIndex, SetSearch, VisitMatch, Wanted};
    pub use crate::set::shared::{SharedProgram, SharedSet, Sharing};
    pub use crate::set::tables::{EncodedSet, KEPT_BYTES, SetPlanFields, SetTable, StreamContents};
    pub use crate::table::bits::{ByteSet, ones};
    pub use crate::table::encoding::{
        Cells, Format, Reader, Writer, field, past_the_end, record, record_at,
    };
    pub use crate::table::graph::{
        FORBIDDEN, Graph, LEAVE, Link, Place, Question, SUPPLIED_BOUND, WITHIN, is_outside,
    };
    pub use crate::table::list::List;
    pub use crate::table::position::{Assertion, Neighbour, Neighbours, Signature};
    pub use crate::table::symbols::{Named, Symbol, SymbolMap};
    pub use crate::table::target::SPEED_BEFORE_SIZE;
    pub use crate::table::{text::Text, utf8::decode};
    pub use crate::tokens::input::{FIRST_NAMED, UNNAMED};
    pub use crate::trace::table::{
        Boundary, FEW_GROUPS, FewGroups, GroupTrace, Lexicon, MOST_GROUPS, Mark, Matched, Note,
        Output, Shortcut, Spelling, Trace, VisitLink,
    };
    pub use crate::values::fields::{
        FieldResult, Fields, as_field, as_item, as_text, as_unit_item,
    };
    pub use crate::values::{
        number::{as_number, as_small_integer},
        variant::VariantText,
    };
    #[cfg(feature = "alloc")]
    pub use crate::{
        api::alignment::trace_alignment,
        trace::{aligner::Aligner, letters::Speller, words::CorrectionSearch},
    };
    #[cfg(feature = "fst")]
    pub use {crate::api::fst_state::FstState, fst};
    #[cfg(feature = "alloc")]
    pub use {crate::values::corrected::Edited, alloc::vec::Vec as FieldVec};
}

/// What the macro's output refers to, through `are::__private`. Not a stable interface.
#[doc(hidden)]
pub mod for_macro {
    pub use crate::generated::choice::{engine_of, table_bytes_of};
    pub use crate::generated::engines::{Core, Tables};
    pub use crate::generated::in_const::matches_const;
    pub use crate::generated::matcher::Compiled;
    pub use crate::generated::oversized::{Oversized, lend_oversized};
    pub use crate::generated::set::{CompiledSet, Programs, long_page_len, short_page_len};
    pub use crate::generated::set_engines::{CoreSet, SetTables};
    pub use crate::generated::stream::{PackedStream, WordStream};
    pub use crate::generated::supplied::{AskBytes, AskChars, Supplied, as_char, cost_closure};
    pub use crate::generated::tokens::{CompiledTokens, TokenTables, token_symbol};
}
