//! Search inside a text, in three layers.
//!
//! Filters say where a match might be. An engine walks those stretches and says exactly where
//! matches end. Spans are then worked out near those ends alone.
//!
//! Nothing here is generic, so it is compiled once, however many patterns a program has.

pub(crate) mod advance;
mod each_start;
pub(crate) mod ends;
pub(crate) mod feed;
pub(crate) mod filter;
pub(crate) mod found;
pub(crate) mod matches;
pub(crate) mod reach;
pub(crate) mod selection;
pub(crate) mod spans;
pub(crate) mod strip;
mod word_spans;
