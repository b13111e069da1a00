//! A trie that is walked under the real costs of a declared function.
//!
//! The other indexes count edits. A table with many cheap edits lets a bound pay for so many that the
//! count rules out next to nothing. This index adds up the costs themselves, with swaps and rules over
//! text. It starts with a budget of 0, and raises it in *rounds* until the caller has what it wants.

pub(crate) mod table;
pub(crate) mod threads;
pub(crate) mod walk;
