//! The paper's objects, open to inspection.

pub(crate) mod dot;
mod objects;
mod print;
