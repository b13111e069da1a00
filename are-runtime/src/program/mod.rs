//! A compiled pattern: its tables, the engines that read them, and the trait through which the API uses both.

pub(crate) mod core_engines;
#[cfg(feature = "alloc")]
pub(crate) mod heap_state;
pub(crate) mod machine;
pub(crate) mod memory;
pub(crate) mod on_stack;
pub(crate) mod plan;
pub(crate) mod tables;
pub(crate) mod views;
pub(crate) mod whole;
