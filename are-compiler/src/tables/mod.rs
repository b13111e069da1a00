//! Automata and indexes, encoded in the formats that `are-runtime` and `are-accel` define.

pub(crate) mod ahead;
pub(crate) mod bit_parallel;
pub(crate) mod cells;
pub(crate) mod codes;
pub(crate) mod compact;
pub(crate) mod cost_trie;
mod decoder;
pub(crate) mod dfa;
pub(crate) mod fold;
pub(crate) mod graph;
pub(crate) mod indexes;
pub(crate) mod lexicon;
pub(crate) mod routes;
pub(crate) mod short;
pub(crate) mod symbols;
pub(crate) mod trie;
