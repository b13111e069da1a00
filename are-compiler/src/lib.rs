//! The compiler behind [`are`](https://docs.rs/are): from pattern text to tables.
//!
//! Depend on `are`, which re-exports what is meant for users. The macro and [`Pattern`] both come
//! through here. `syntax` reads text into an `expr`; `derive` builds the automata of Champarnaud,
//! Jeanne and Mignot, and `graph` the interpreter's; `plan` chooses among them; `tables` encodes them.
//!
//! Each folder uses only those listed before it: `base`, `expr`, `syntax`, `derive`, `graph`, `plan`,
//! `tables`, `compile`, `api`.

#![no_std]

extern crate alloc;

mod api;
mod base;
mod compile;
mod derive;
mod expr;
mod graph;
mod plan;
mod syntax;
mod tables;

pub use api::builder::PatternBuilder;
pub use api::inspect::dot::Automaton;
pub use api::pattern::Pattern;
pub use api::pattern_set::PatternSet;
pub use base::error::{Error, Warning};
pub use expr::cost_table::{CostTable, Side};

/// What the macro builds on. Not a stable interface.
#[doc(hidden)]
pub mod support {
    pub use are_runtime::format::{Job, SetTable, Table};

    pub use crate::api::macros::{
        Variant, compile_enum, compile_expression, compile_struct, compile_words,
    };
    pub use crate::base::error::underline;
    pub use crate::compile::program::Program;
    pub use crate::compile::set::SetProgram;
    pub use crate::syntax::settings::Settings;
    pub use crate::tables::symbols::HashedSymbols;
}
