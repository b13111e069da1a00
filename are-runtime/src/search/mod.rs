//! Search inside a text, in three steps.
//!
//! 1. A [`Prefilter`](prefilter::Prefilter), if there is one, says where a match might be.
//! 2. A `SearchEngine` reads those stretches, and says exactly where matches end.
//! 3. A [`SpanEngine`](spans::SpanEngine) finds the best match near such an end.
//!
//! Nothing here is generic, so it is compiled once, however many patterns a program has.

#[cfg(feature = "alloc")]
pub(crate) mod batch;
pub(crate) mod ends;
pub(crate) mod feed;
pub(crate) mod found;
pub(crate) mod matches;
pub(crate) mod max_length;
#[cfg(feature = "alloc")]
pub(crate) mod overlaps;
pub(crate) mod prefilter;
pub(crate) mod selection;
pub(crate) mod spans;
