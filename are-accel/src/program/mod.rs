//! The tables that the fast code adds to a pattern, and the views of them that each job uses.

pub(crate) mod tables;
pub(crate) mod views;
pub(crate) mod whole;
