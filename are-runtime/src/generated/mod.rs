//! The types behind what the macro writes: static tables, hung on a type.

pub(crate) mod choice;
pub(crate) mod engines;
pub(crate) mod in_const;
pub(crate) mod matcher;
pub(crate) mod oversized;
pub(crate) mod set;
pub(crate) mod set_engines;
pub(crate) mod stream;
pub(crate) mod supplied;
pub(crate) mod tokens;
