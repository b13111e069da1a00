//! Many patterns at once. The plain way is a loop over the members.
//!
//! A member is a *word* and a *program* with a placeholder for each of the word's symbols, so all
//! words of one length under one template share their tables.

pub(crate) mod machine;
pub(crate) mod nearest;
pub(crate) mod packed_stream;
pub(crate) mod placeholders;
pub(crate) mod progress;
pub(crate) mod ranked;
pub(crate) mod ranking;
pub(crate) mod roster;
pub(crate) mod search;
pub(crate) mod shared;
pub(crate) mod tables;
