//! Automata and indexes, encoded in the formats that `are-runtime` defines.

pub(crate) mod bit_parallel;
pub(crate) mod cells;
pub(crate) mod codes;
mod decoder;
pub(crate) mod dfa;
pub(crate) mod graph;
pub(crate) mod indexes;
pub(crate) mod lexicon;
pub(crate) mod remaining;
pub(crate) mod short;
pub(crate) mod symbols;
