//! Decides which engine and filter does each job. `engines` does so for a pattern, and `index`
//! for a set; the rest is what they go by.

pub(crate) mod constraint;
pub(crate) mod cost_trie;
pub(crate) mod dfa;
pub(crate) mod engines;
mod gaps;
pub(crate) mod index;
pub(crate) mod max_length;
pub(crate) mod prefilter;
pub(crate) mod shape;
pub(crate) mod trie;
