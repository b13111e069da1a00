//! What users call at run time.

pub(crate) mod builder;
pub(crate) mod inspect;
mod machine;
pub(crate) mod pattern;
pub(crate) mod pattern_set;
mod scratch;
#[cfg(feature = "serde")]
mod serde;
mod set_machine;
pub(crate) mod token_pattern;
mod views;
