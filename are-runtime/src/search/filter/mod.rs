//! Filters: fast passes that mark where a match might be. They may mark too much, never too
//! little: every match holds a marked byte. They take no heed of assertions.

mod across;
pub(crate) mod lanes;
mod marks;
pub(crate) mod pieces;
pub(crate) mod sieve;
mod slices;
pub(crate) mod table;
pub(crate) mod weights;
pub(crate) mod window;
