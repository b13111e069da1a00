//! The compiler behind [`are`](https://docs.rs/are): from pattern text to tables.
//!
//! Depend on `are`, which re-exports what is meant for users. The macro and `Pattern` both come
//! through here. `syntax` reads text into an `expr`; `derive` builds the automata of Champarnaud,
//! Jeanne and Mignot, and `graph` the interpreter's; `plan` chooses among them; `tables` encodes them.
//!
//! Each folder uses only those listed before it: `base`, `expr`, `syntax`, `derive`, `graph`, `plan`,
//! `tables`, `compile`, `api`.

#![no_std]
#![cfg_attr(not(feature = "dynamic"), allow(dead_code, reason = "the macro uses only a part"))]

#[macro_use]
extern crate alloc;

#[cfg(feature = "dynamic")]
mod api;
mod base;
mod compile;
mod derive;
mod expr;
mod graph;
mod plan;
mod syntax;
mod tables;

#[cfg(feature = "dynamic")]
pub use api::{
    builder::PatternBuilder, inspect::dot::Automaton, pattern::Pattern, pattern_set::PatternSet,
    token_pattern::TokenPattern,
};
pub use base::error::{Error, Warning};
pub use expr::cost_table::{CostTable, Side};

/// What the macro builds on. Not a stable interface.
#[doc(hidden)]
pub mod support {
    pub use crate::base::error::underline;
    pub use crate::compile::macros::{
        compile_enum, compile_expression, compile_struct, compile_words, outline,
    };
    pub use crate::compile::outline::{GroupOutline, Outline};
    pub use crate::compile::program::{Program, TokenNames};
    pub use crate::compile::set_memory::StreamSize;
    pub use crate::compile::set_program::{FastSetTables, MemberTables, SetProgram};
    pub use crate::syntax::entry::MacroCall;
    pub use crate::syntax::item_text::{FieldShape, FieldText, VariantSource};
    pub use crate::syntax::settings::{OptimizeFor, Settings};
    pub use crate::tables::symbols::HashedSymbols;
}
