//! Prefilters: fast passes that mark where a match might be.
//!
//! They rest on the pigeonhole principle: if a pattern is cut into parts, a match with few edits
//! holds some part with fewer still. They may mark too much, never too little: every match holds a
//! marked byte. They take no heed of assertions.
//!
//! A pattern has up to four *stages*, from the fastest to the hardest to fool: `teddy`, `window`,
//! `weights` and `slices`. A search starts with the first, and `state` moves on to the next if it
//! raises too many false alarms.

mod by_symbols;
mod lanes;
pub(crate) mod marks;
mod slices;
pub(crate) mod stages;
pub(crate) mod state;
pub(crate) mod table;
pub(crate) mod teddy;
pub(crate) mod weights;
pub(crate) mod window;
