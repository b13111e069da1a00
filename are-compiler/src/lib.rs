//! The compiler behind [`are`](https://docs.rs/are): from pattern text to tables.
//!
//! Depend on `are`, which re-exports what is meant for users. The macro and [`Pattern`] both
//! come through here: `syntax` reads text into an `expr`, `derive` builds the automata of
//! Champarnaud, Jeanne and Mignot, `plan` chooses search filters, and `tables` encodes it all.

#![no_std]

extern crate alloc;

mod alphabet;
mod cost;
mod cost_table;
mod derive;
mod error;
mod expr;
mod extent;
mod inspect;
mod interner;
mod limits;
mod partition;
mod pattern;
mod plan;
mod program;
mod symbol_set;
mod syntax;
mod tables;

pub use cost_table::{CostTable, Side};
pub use error::Error;
pub use inspect::Automaton;
pub use pattern::{Pattern, PatternBuilder};

/// What the macro builds on. Not a stable interface.
#[doc(hidden)]
pub mod support {
    pub use are_runtime::support::Lengths;

    pub use crate::error::underline;
    pub use crate::program::{
        Program, Role, Variant, compile_enum, compile_expression, compile_struct,
    };
    pub use crate::syntax::Settings;
    pub use crate::tables::HashedSymbols;
}
