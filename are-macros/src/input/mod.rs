//! The macro's input.

pub mod items;
mod lines;
pub mod source;
pub mod words;
