//! The one grammar, for the macro's tokens and for run-time text.
//!
//! The macro writes its tokens out as text, with `dyn` and `{}` standing in for Rust expressions.

mod class;
mod cost_entries;
mod costs;
mod directive;
pub(crate) mod entry;
mod expression;
mod fields;
mod fold;
mod forms;
mod integer;
mod interleave;
pub(crate) mod item_text;
mod items;
mod lexer;
mod literal_traps;
mod mistakes;
mod notes;
pub(crate) mod origin;
pub(crate) mod parser;
mod placement;
mod regex;
pub(crate) mod settings;
mod tokens;
mod traps;
