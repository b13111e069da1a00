//! The fields of an item: what their types mean, and whether the pattern can fill them.

pub mod binding;
pub mod options;
pub mod types;
