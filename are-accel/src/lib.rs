//! The fast half of [`are`](https://docs.rs/are): it gives the answers of `are-runtime` sooner.
//!
//! Depend on `are`. Nothing here is a stable interface, but what `are` re-exports.
//!
//! | Folder | Holds |
//! |---|---|
//! | `engine` | bit-parallel engines (Myers, Wu and Manber, Shift-Add), and quicker ways to run a DFA or the interpreter |
//! | `vector` | one interface over AVX2, AVX-512 and NEON, and all the `unsafe` of the project |
//! | `prefilter` | passes that skip text: Teddy, and Myers's method in the lanes of a vector |
//! | `spans` | quicker ways from an end to the best match near it |
//! | `trace` | groups and edits in one pass, or by backtracking |
//! | `program` | a pattern's plan, and the reading of its tables into engines |
//! | `fold` | search under folding, which leaves little of a text to the interpreter |
//! | `set` | indexes that name the members worth trying: a trie, SymSpell, q-grams, packed Myers |
//! | `tokens` | the adapter that feeds whole strings to the engines, as symbols |
//! | `generated` | the types behind what the macro writes |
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
mod generated;
mod prefilter;
mod program;
mod set;
mod spans;
mod tokens;
mod trace;
mod vector;

#[cfg(feature = "alloc")]
pub use tokens::alignment::{TokenAlignment, TokenEdit};
pub use tokens::{matcher::TokenMatcher, stream::TokenStream};

/// The table formats, for the compiler that writes them.
#[doc(hidden)]
pub mod format {
    pub use crate::engine::any::EngineKind;
    pub use crate::engine::myers::{Myers, diagonals::Diagonals};

    pub use crate::engine::short_dfa::{ShortDfa, Stepping};
    pub use crate::engine::trimmed::Trimmed;
    pub use crate::engine::weighted::WeightedWords;
    pub use crate::engine::wu_manber::{Edits, WuManber};
    pub use crate::fold::{
        engine::FOLDED_HEADER,
        views::{DROPPED, SEVERAL},
    };
    pub use crate::prefilter::state::ENTRY_COST;
    pub use crate::prefilter::table::{PrefilterTable, Savings, WindowEntry, Windows};
    pub use crate::prefilter::teddy::{PIECE_BYTES, QuickTest, Teddy};
    pub use crate::prefilter::weights::{WeightRow, Weights};
    pub use crate::prefilter::window::Window;
    pub use crate::program::memory::{Call, SetMemory};
    pub use crate::program::plan::{Job, PlanFields, Stages, Table};
    pub use crate::set::band::MOST_BAND_EDITS;
    pub use crate::set::constraint::{EditRate, KeyConstraint, Metric, Stretch};
    pub use crate::set::cost_trie::table::{
        CodeCosts, CodeRule, CostTrie, NO_SYMBOL, OneWay, code_bit,
    };
    pub use crate::set::key::key_distance;
    pub use crate::set::keys::{IGNORED, Keys, LONGEST_KEY, OTHER, OUTSIDE};
    pub use crate::set::lookahead::LONGEST_PATH;
    pub use crate::set::packed::{GROUP_BYTES, PackedMyers, fill_lane};
    pub use crate::set::plan::{Index, KEPT_BYTES, SetPlanFields, SetTable, StreamContents};
    pub use crate::set::qgrams::{QGram, QGrams};
    pub use crate::set::symspell::{Prefix, Remainder, SymSpell, Tag};
    pub use crate::set::trie::{Trie, TrieNode};
    pub use crate::spans::transposed::TransposedMyers;
    pub use crate::tokens::input::{FIRST_NAMED, UNNAMED};
    pub use crate::trace::routes::{GroupEnd, Options, Route, Routes};
}

/// What generated code, `Pattern` and `PatternSet` build on.
#[doc(hidden)]
pub mod support {
    pub use crate::engine::any::AnyWholeEngine;
    pub use crate::engine::byte_walk::ByteWalk;
    pub use crate::fold::views::FoldedSearch;
    pub use crate::generated::choice::{engine_of, table_bytes_of};
    pub use crate::generated::in_const::matches_const;
    pub use crate::generated::matcher::{Compiled, Tables};
    pub use crate::generated::oversized::{Oversized, lend_oversized};
    pub use crate::generated::set::{
        CompiledSet, Programs, SetTables, long_page_len, short_page_len,
    };
    pub use crate::generated::stream::{PackedStream, WordStream};
    pub use crate::generated::supplied::{AskBytes, AskChars, Supplied, as_char, cost_closure};
    pub use crate::generated::tokens::{CompiledTokens, TokenTables, token_symbol};
    #[cfg(feature = "alloc")]
    pub use crate::program::heap_state::HeapState;
    pub use crate::program::on_stack::on_stack;
    pub use crate::program::views::{Encoded, EndsView, Views};
    pub use crate::program::whole::FastWhole;
    pub use crate::set::views::{EncodedSet, SetIndex, SetJob};
    pub use crate::spans::any::AnySpanEngine;
}
