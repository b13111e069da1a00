//! Patterns whose symbols are whole strings.
//!
//! The compiler gives each token that a pattern names a number, and compiles the pattern as if those
//! numbers were characters. This adapter looks the input's tokens up, and feeds their numbers to the
//! DFA, the interpreter and the tracer of the core. It keeps no copy of the input, but for alignments.

#[cfg(feature = "alloc")]
pub(crate) mod alignment;
pub(crate) mod input;
pub(crate) mod matcher;
mod search;
pub(crate) mod stream;
#[cfg(feature = "alloc")]
mod wanted;
