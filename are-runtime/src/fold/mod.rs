//! Folding: input is read as other symbols than it is written in.
//!
//! The engines know nothing of it. Their tables are for the folded pattern, and this layer feeds
//! them folded symbols. It also does the two things that need the input as it is: it keeps offsets,
//! and it decides the assertions, which it tells the engine as a [`Signature`](gap::Signature).

pub(crate) mod gap;
pub(crate) mod search;
pub(crate) mod span;
pub(crate) mod table;
pub(crate) mod whole;
