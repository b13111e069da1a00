//! Which filters are worth running.
//!
//! The estimates here choose among filters that are all exact, so a bad one costs only time.

pub(crate) mod buckets;
pub(crate) mod choice;
mod frequency;
mod paths;
mod pieces;
pub(crate) mod weights;
pub(crate) mod window;
