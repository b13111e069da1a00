//! Decides which engine and filter does each job. `engines` does so for a pattern, and `index`
//! for a set; the rest is what they go by.

pub(crate) mod dfa;
pub(crate) mod engines;
pub(crate) mod filter;
mod gaps;
pub(crate) mod index;
pub(crate) mod promise;
pub(crate) mod reach;
pub(crate) mod shape;
