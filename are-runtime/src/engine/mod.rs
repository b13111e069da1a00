//! The engines. Each has a table format and implements [`Walk`](walk::Walk).

pub(crate) mod band;
mod corridor;
pub(crate) mod dfa;
pub(crate) mod diagonals;
pub(crate) mod every_start;
pub(crate) mod interpreter;
pub(crate) mod myers;
pub(crate) mod room;
pub(crate) mod rows;
pub(crate) mod short;
pub(crate) mod supplies;
pub(crate) mod walk;
pub(crate) mod walker;
pub(crate) mod weighted;
pub(crate) mod word;
