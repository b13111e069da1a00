//! Many patterns at once.
//!
//! A member is a *word* and a *program* with a hole for each of the word's symbols, so all words of
//! one length under one template share their tables. Most members also have a *key*: the word, read
//! in a small alphabet of *codes*, which each of their matches holds within a few edits.
//!
//! An index names a few candidates, and the key of each is checked bit-parallel. Often that is the
//! exact answer. Where it is not, the member's program has the last word.

pub(crate) mod deletions;
pub(crate) mod grams;
pub(crate) mod holes;
pub(crate) mod key;
pub(crate) mod machine;
pub(crate) mod occurrences;
pub(crate) mod plan;
pub(crate) mod ranking;
pub(crate) mod search;
pub(crate) mod stream;
pub(crate) mod team;
pub(crate) mod views;
pub(crate) mod whole;
