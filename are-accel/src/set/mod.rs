//! Indexes that name the few members of a set that are worth trying.
//!
//! Most members have a *key*: their word, read in a small alphabet of *codes*, which each of their
//! matches holds within a few edits. An index names every member whose key may be that near, and
//! Myers's method checks each such key. Often that is the exact answer. Where it is not, the member's
//! program decides.

pub(crate) mod band;
mod completion;
pub(crate) mod constraint;
pub(crate) mod cost_trie;
pub(crate) mod index;
pub(crate) mod indexed_search;
pub(crate) mod key;
pub(crate) mod keys;
pub(crate) mod lookahead;
mod narrow_band;
pub(crate) mod occurrences;
pub(crate) mod packed;
pub(crate) mod plan;
pub(crate) mod qgrams;
mod search;
mod sought_key;
mod starts;
pub(crate) mod symspell;
pub(crate) mod trie;
mod tried;
pub(crate) mod views;
mod whole;
mod wide_band;
