//! Search under folding, as quick as without it wherever the text allows.
//!
//! The core's way is the interpreter over every character. Here, text that reads as itself goes to the
//! pattern's ordinary prefilter and engines. Other text is folded a block at a time into a buffer, where
//! the pattern without its assertions is searched for. The interpreter reads only around what that finds.

mod block;
pub(crate) mod engine;
mod prefilter;
pub(crate) mod views;
