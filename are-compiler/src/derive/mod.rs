//! The constructions of Champarnaud, Jeanne and Mignot, with costs.
//!
//! A *term* is an interned expression over classes of symbols. Its partial derivative is a set of
//! terms, each with the cost that reaching it adds to the distance; its Brzozowski derivative is
//! the sum of that set. Symbols of one class have the same derivatives.
//!
//! An assertion sees the kinds of symbol on both sides of its place. So a derivative is taken after
//! a kind of symbol, and the empty word is matched between two.

pub(crate) mod antimirov;
pub(crate) mod brzozowski;
mod construct;
mod derivative;
pub(crate) mod deriver;
mod disjoint;
mod edit_costs;
pub(crate) mod label;
mod least_remaining;
mod minimize;
mod pruner;
mod signatures;
mod similar;
pub(crate) mod sum;
pub(crate) mod term;
pub(crate) mod word_dfa;
