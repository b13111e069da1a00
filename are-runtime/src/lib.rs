//! The run-time half of [`are`](https://docs.rs/are): table formats, their engines, and search.
//!
//! Depend on `are`, which re-exports what is meant for users. Only alignments and `ReaderEnds`
//! need a heap.
//!
//! Each folder uses only those listed before it: `table`, `engine`, `vector`, `search`, `trace`,
//! `program`, `set`, `api`, `generated`.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// Modules that are public only to the compiler and generated code may leave plain fields bare.
mod api;
#[allow(missing_docs)]
mod engine;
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
#[allow(missing_docs)]
mod trace;
mod vector;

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
pub use program::plan::Plan;
pub use search::found::Match;
pub use set::plan::SetPlan;
#[cfg(feature = "alloc")]
pub use trace::edit::{Edit, EditKind};

/// The table formats, for the compiler that writes them. Not a stable interface.
#[doc(hidden)]
pub mod format {
    pub use crate::engine::dfa::Dfa;
    pub use crate::engine::diagonals::Diagonals;
    pub use crate::engine::interpreter::Interpreter;
    pub use crate::engine::rows::{Edits, Rows};
    pub use crate::engine::short::{ShortDfa, Stepping};
    pub use crate::engine::supplies::lesser;
    pub use crate::engine::walker::{Method, Walker};
    pub use crate::engine::weighted::WeightedWords;
    pub use crate::engine::word::Word;
    pub use crate::program::plan::{Job, Lengths, Stages, Table};
    pub use crate::search::ends::Anchors;
    pub use crate::search::filter::pieces::{PIECE_BYTES, Pieces, QuickTest};
    pub use crate::search::filter::table::{Filter, Savings, WindowEntry, Windows};
    pub use crate::search::filter::weights::{WeightRow, Weights};
    pub use crate::search::filter::window::Window;
    pub use crate::search::reach::{Reach, ReachTable};
    pub use crate::search::strip::Strips;
    pub use crate::set::deletions::{Deletions, Prefix, bucket_of};
    pub use crate::set::grams::{Gram, Grams};
    pub use crate::set::holes::{Form, Hole, Holes, symbols_of};
    pub use crate::set::key::{
        IGNORED, Keys, LONGEST_KEY, Metric, OTHER, OUTSIDE, Promise, key_distance,
    };
    pub use crate::set::plan::{Index, Keeps, SetTable};
    pub use crate::set::stream::KEPT_BYTES;
    pub use crate::set::team::{SQUAD, Team, fill_lane};
    pub use crate::table::bits::{ByteSet, ones};
    pub use crate::table::encoding::{Cells, Format, record};
    pub use crate::table::graph::{
        Graph, LEAVE, Link, NARROW_WIDTH, Place, Question, SUPPLIED_BOUND, WITHIN, is_far_smaller,
        is_outside,
    };
    pub use crate::table::list::List;
    pub use crate::table::position::{Assertion, Neighbour, Neighbours};
    pub use crate::table::symbols::SymbolMap;
    pub use crate::trace::table::{Boundary, MOST_GROUPS, Mark, Note, Output, Spelling, Trace};
}

/// What generated code, `Pattern` and `PatternSet` build on. Not a stable interface.
#[doc(hidden)]
pub mod support {
    pub use crate::api::choice::{engine_of, table_bytes_of};
    pub use crate::api::set::MemberId;
    pub use crate::engine::room::{Lend, on_stack};
    pub use crate::engine::supplies::{NoSupplies, Supplies};
    pub use crate::generated::matcher::{Compiled, Tables, matches_const};
    pub use crate::generated::oversized::{Oversized, lend_oversized};
    pub use crate::generated::set::{CompiledSet, Programs, SetTables};
    pub use crate::generated::supplied::{AskBytes, AskChars, Supplied, as_char, cost_closure};
    #[cfg(feature = "alloc")]
    pub use crate::program::heap_state::HeapState;
    pub use crate::program::machine::{Machine, State};
    pub use crate::program::views::{Encoded, Views};
    pub use crate::program::whole::Whole;
    pub use crate::search::ends::Ends;
    pub use crate::search::spans::Spans;
    pub use crate::set::machine::SetMachine;
    pub use crate::set::views::{EncodedSet, Finder, Roster};
    pub use crate::table::symbols::Named;
    pub use crate::trace::table::GroupTrace;
    #[cfg(feature = "fst")]
    pub use {crate::api::fst_state::FstState, fst};
}
