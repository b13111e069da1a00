//! From parsed text to all the tables of a pattern, or of a set.

mod disjoint;
mod joint;
mod keys;
pub(crate) mod macros;
pub(crate) mod members;
pub(crate) mod program;
pub(crate) mod set;
mod shapes;
#[cfg(test)]
mod tests;
