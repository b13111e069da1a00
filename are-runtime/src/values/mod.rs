//! Typed values: the trait `Parse`, and what the code that the macro writes for it calls.
//!
//! Parsing has two steps. `choice` decides which variant the input means, and refuses to guess.
//! `fields` then hands that variant's groups to the generated code, which builds the value.

pub(crate) mod choice;
#[cfg(feature = "alloc")]
pub(crate) mod corrected;
pub(crate) mod error;
pub(crate) mod fields;
pub(crate) mod number;
pub(crate) mod parse;
pub(crate) mod spans;
pub(crate) mod variant;
