//! The run-time half of [`are`](https://docs.rs/are): table formats, their walkers, and search.
//!
//! Depend on `are`, which re-exports what is meant for users. Nothing here needs a heap.

#![no_std]
// The hidden table formats are public only for the compiler, and name their own fields.
#![allow(missing_docs)]

#[cfg(any(feature = "std", test))]
extern crate std;

mod bits;
mod compiled;
mod cost;
mod dfa;
#[warn(missing_docs)]
mod dyn_matcher;
mod filter;
mod fst_automaton;
mod machine;
#[warn(missing_docs)]
mod matcher;
mod nearest;
mod nfa;
#[cfg(feature = "std")]
mod reader;
mod search;
mod short;
#[warn(missing_docs)]
mod stream;
mod symbols;
mod table;
mod utf8;
mod walk;

pub use cost::Cost;
pub use dyn_matcher::DynMatcher;
pub use matcher::{Engine, Matcher};
pub use nearest::{Nearest, NearestStream};
#[cfg(feature = "std")]
pub use reader::ReaderEnds;
pub use search::{FindEnds, FindIter, Match, Scanner, ScannerEnds};
pub use stream::Stream;

/// The table formats, for the compiler that writes them. Not a stable interface.
#[doc(hidden)]
pub mod format {
    pub use crate::bits::{Bits, Edits};
    pub use crate::dfa::Dfa;
    pub use crate::filter::{Filter, PIECE_BYTES, PieceKernel, Pieces, Window};
    pub use crate::nfa::{CLASS_MARK, Edge, LEAVE, Nfa, Question, SUPPLIED_BOUND, Slot};
    pub use crate::search::Reach;
    pub use crate::short::ShortDfa;
    pub use crate::symbols::SymbolMap;
    pub use crate::table::{Cells, Format};
    pub use crate::walk::Automaton;
}

/// What generated code and `Pattern` build on. Not a stable interface.
#[doc(hidden)]
pub mod support {
    pub use crate::compiled::{Compiled, Tables, Words, matches_const};
    pub use crate::cost::{
        AskBytes, AskChars, NoSupplies, Supplied, Supplies, as_char, cost_closure,
    };
    #[cfg(feature = "fst")]
    pub use crate::fst_automaton::{FstState, fst};
    pub use crate::machine::{Lengths, Machine};
    pub use crate::nearest::{Variants, nearest};
    pub use crate::symbols::Named;
}
