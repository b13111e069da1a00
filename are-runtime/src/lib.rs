//! The run-time half of [`are`](https://docs.rs/are): table formats, their walkers, and search.
//!
//! Depend on `are`, which re-exports what is meant for users. Nothing here needs a heap.

#![no_std]

#[cfg(any(feature = "std", test))]
extern crate std;

// Modules that are public only to the compiler and generated code may leave plain fields bare.
#[allow(missing_docs)]
mod bits;
#[allow(missing_docs)]
mod compiled;
mod cost;
#[allow(missing_docs)]
mod dfa;
mod dyn_matcher;
#[allow(missing_docs)]
mod filter;
#[allow(missing_docs)]
mod fst_automaton;
#[allow(missing_docs)]
mod machine;
mod matcher;
mod nearest;
#[allow(missing_docs)]
mod nfa;
#[cfg(feature = "std")]
mod reader;
mod search;
#[allow(missing_docs)]
mod short;
mod stream;
#[allow(missing_docs)]
mod supplies;
#[allow(missing_docs)]
mod symbols;
#[allow(missing_docs)]
mod table;
mod utf8;
#[allow(missing_docs)]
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
    #[cfg(feature = "fst")]
    pub use crate::fst_automaton::{FstState, fst};
    pub use crate::machine::{Lengths, Machine};
    pub use crate::nearest::{Variants, nearest};
    pub use crate::supplies::{
        AskBytes, AskChars, NoSupplies, Supplied, Supplies, as_char, cost_closure,
    };
    pub use crate::symbols::Named;
}
