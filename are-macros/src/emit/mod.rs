//! What the compiler made, as Rust: data and a few `impl`s. The loops are all in `are-runtime`.

mod attributes;
pub mod expression;
pub mod item;
pub mod parse;
mod tables;
pub mod traits;
pub mod warnings;
