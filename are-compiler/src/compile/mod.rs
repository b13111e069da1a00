//! From parsed text to all the tables of a pattern, or of a set.

mod codes;
mod compact;
mod cost_trie;
mod disjoint;
mod draft;
mod engines;
mod folding;
mod indexes;
mod joint;
mod keys;
pub(crate) mod macros;
pub(crate) mod members;
mod memory;
pub(crate) mod outline;
pub(crate) mod pattern;
pub(crate) mod program;
mod programs;
pub(crate) mod set;
pub(crate) mod set_memory;
pub(crate) mod set_program;
mod set_stack;
mod shapes;
mod shared;
#[cfg(test)]
mod tests;
mod tracing;
mod words;
