//! A compiled pattern: its plan, its tables, and the views of them that each job uses.

#[cfg(feature = "alloc")]
pub(crate) mod heap_state;
pub(crate) mod memory;
pub(crate) mod on_stack;
pub(crate) mod plan;
pub(crate) mod views;
pub(crate) mod whole;
