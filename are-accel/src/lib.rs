//! The fast half of [`are`](https://docs.rs/are): it gives the answers of `are-runtime` sooner.
//!
//! Depend on `are`. Nothing here is a stable interface.
//!
//! | Folder | Holds |
//! |---|---|
//! | `engine` | bit-parallel engines (Myers, Wu and Manber, Shift-Add), and quicker ways to run a DFA or the interpreter |
//! | `vector` | one interface over AVX2, AVX-512 and NEON, and all the `unsafe` of the project |
//! | `prefilter` | passes that skip text: Teddy, and Myers's method in the lanes of a vector |
//! | `spans` | quicker ways from an end to the best match near it |
//! | `trace` | groups and edits in one pass, or by backtracking |
//! | `program` | the tables of all those, and how they are read |
//! | `fold` | search under folding, which leaves little of a text to the interpreter |
//! | `set` | indexes that name the members worth trying: a trie, SymSpell, q-grams, packed Myers |
//! | `plug_in` | all of it as the engines of a matcher from the macro |
//!
//! Each folder uses only those listed before it.

#![no_std]
#![allow(missing_docs, reason = "plain fields are left bare, as no user sees them")]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod engine;
mod fold;
mod plug_in;
mod prefilter;
mod program;
mod set;
mod spans;
mod trace;
mod vector;

/// The table formats, for the compiler that writes them.
#[doc(hidden)]
pub mod format {
    pub use crate::engine::any::EngineKind;
    pub use crate::engine::myers::{Myers, diagonals::Diagonals};
    pub use crate::engine::short_dfa::{ShortDfa, StepCounts, Stepping};
    pub use crate::engine::trimmed::Trimmed;
    pub use crate::engine::weighted::WeightedWords;
    pub use crate::engine::wu_manber::{Edits, WuManber};
    pub use crate::fold::{
        engine::FOLDED_HEADER,
        views::{DROPPED, SEVERAL},
    };
    pub use crate::prefilter::state::ENTRY_COST;
    pub use crate::prefilter::table::{PrefilterTable, Savings, WindowEntry, Windows};
    pub use crate::prefilter::teddy::{PIECE_BYTES, QuickTest, Teddy, TestedNibbles};
    pub use crate::prefilter::weights::{WeightRow, Weights};
    pub use crate::prefilter::window::Window;
    pub use crate::program::tables::FastTable;
    pub use crate::set::constraint::MOST_BAND_EDITS;
    pub use crate::set::constraint::{EditRate, KeyConstraint, KeyPart, Metric};
    pub use crate::set::cost_trie::table::{
        CodeCosts, CodeRule, CostTrie, NO_SYMBOL, OneWay, code_bit,
    };
    pub use crate::set::key::key_distance;
    pub use crate::set::keys::{IGNORED, Keys, LONGEST_KEY, OTHER, OUTSIDE};
    pub use crate::set::lookahead::LONGEST_PATH;
    pub use crate::set::packed::{GROUP_BYTES, PackedMyers, fill_lane};
    pub use crate::set::plan::{Index, IndexPlan, IndexTable};
    pub use crate::set::qgrams::{QGram, QGrams};
    pub use crate::set::symspell::{Prefix, Remainder, SymSpell, Tag};
    pub use crate::set::trie::{Trie, TrieNode};
    pub use crate::spans::transposed::TransposedMyers;
    pub use crate::trace::routes::{GroupEnd, Options, Route, Routes};
}

/// What generated code, `Pattern` and `PatternSet` build on.
#[doc(hidden)]
pub mod support {
    pub use crate::engine::any::AnyWholeEngine;
    pub use crate::engine::byte_walk::ByteWalk;
    pub use crate::fold::views::FoldedSearch;
    pub use crate::plug_in::{Fast, FastSet, FastTables, IndexTables};
    pub use crate::program::tables::FastEncoded;
    pub use crate::program::views::EndsView;
    pub use crate::program::whole::FastWhole;
    pub use crate::set::index::SetIndex;
    pub use crate::set::indexed_search::IndexedSearch;
    pub use crate::set::views::IndexedSet;
    pub use crate::spans::any::AnySpanEngine;
    pub use crate::trace::shortcut::ByRoutes;
}
