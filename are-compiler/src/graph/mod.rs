//! Lays a pattern out as a graph, for the interpreter and for the tracer.
//!
//! An outermost operator keeps its budget as a counter. For the interpreter, its operand and each
//! stretch between operators is a derivated-term automaton. The tracer needs the pattern's own
//! order, its groups and what each edit wants, so there the operand is laid out part by part, with
//! a copy of an inner operator's operand for each budget.

pub(crate) mod costs;
mod edit;
pub(crate) mod layout;
pub(crate) mod network;
pub(crate) mod nfa_builder;
mod outlook;
mod product;
pub(crate) mod room;
mod tidy;
pub(crate) mod words;
