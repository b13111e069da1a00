//! How a span matches: its groups and its edits.
//!
//! The fast engines find a span and its distance. The tracer then runs a graph that keeps the
//! pattern's order over that span alone, so every engine gives the same way of matching.

#[cfg(feature = "alloc")]
pub(crate) mod aligner;
#[cfg(feature = "alloc")]
pub(crate) mod edit;
#[cfg(feature = "alloc")]
mod history;
#[cfg(feature = "alloc")]
pub(crate) mod lattice;
#[cfg(feature = "alloc")]
pub(crate) mod letters;
pub(crate) mod table;
pub(crate) mod tracer;
#[cfg(feature = "alloc")]
pub(crate) mod unfolding;
#[cfg(feature = "alloc")]
pub(crate) mod words;
