//! Filters: fast passes that mark where a match might be. They may mark too much, never too
//! little: every match holds a marked byte. They take no heed of assertions.

mod across;
mod by_symbols;
pub(crate) mod lanes;
mod marks;
pub(crate) mod pieces;
pub(crate) mod sieve;
mod slices;
pub(crate) mod stages;
pub(crate) mod table;
pub(crate) mod weights;
pub(crate) mod window;
