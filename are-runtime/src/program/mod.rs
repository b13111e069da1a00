//! A compiled pattern, as the traits see it.

pub(crate) mod machine;
pub(crate) mod plan;
pub(crate) mod whole;
