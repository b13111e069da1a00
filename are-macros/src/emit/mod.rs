//! What the compiler made, as Rust: data and a few `impl`s. The loops are all in `are-runtime`.

mod attributes;
pub mod expression;
pub mod item;
mod tables;
pub mod warnings;
