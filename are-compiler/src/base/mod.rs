//! What every stage uses.

pub(crate) mod error;
pub(crate) mod gather;
pub(crate) mod interner;
pub(crate) mod limits;
pub(crate) mod map;
pub(crate) mod sizes;
pub(crate) mod symbol_set;
