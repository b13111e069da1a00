//! What users call, and what the macro calls.

pub(crate) mod builder;
pub(crate) mod inspect;
pub(crate) mod macros;
pub(crate) mod pattern;
pub(crate) mod pattern_set;
mod scratch;
#[cfg(feature = "serde")]
mod serde;
