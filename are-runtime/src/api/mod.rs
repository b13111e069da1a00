//! What users call.

#[cfg(feature = "alloc")]
pub(crate) mod alignment;
pub(crate) mod choice;
#[cfg(feature = "alloc")]
pub(crate) mod corrections;
pub(crate) mod cost;
#[cfg(feature = "alloc")]
mod diagram;
pub(crate) mod dyn_matcher;
#[allow(missing_docs)]
pub(crate) mod fst_automaton;
#[cfg(feature = "fst")]
#[allow(missing_docs)]
pub(crate) mod fst_state;
pub(crate) mod group_spans;
pub(crate) mod groups;
pub(crate) mod iterators;
pub(crate) mod matcher;
pub(crate) mod nearest;
#[cfg(feature = "std")]
pub(crate) mod reader;
pub(crate) mod scanner;
pub(crate) mod set;
pub(crate) mod stream;
