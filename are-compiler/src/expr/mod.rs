//! Expressions and cost functions, with their names and classes resolved.

mod accents;
pub(crate) mod alphabet;
pub(crate) mod cost;
pub(crate) mod cost_table;
pub(crate) mod extent;
pub(crate) mod fold;
pub(crate) mod names;
mod normalize;
pub(crate) mod operator;
pub(crate) mod partition;
pub(crate) mod positions;
pub(crate) mod rewrite;
pub(crate) mod sides;
pub(crate) mod signatures;
pub(crate) mod signs;
pub(crate) mod tree;
pub(crate) mod unicode;
pub(crate) mod usage;
pub(crate) mod whole_word;
