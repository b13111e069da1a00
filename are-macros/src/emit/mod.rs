//! What the compiler made, as Rust: data and a few `impl`s. The code that runs is all in
//! `are-runtime` and `are-accel`.

mod attributes;
pub mod expression;
pub mod item;
pub mod parse;
mod tables;
pub mod traits;
pub mod warnings;
