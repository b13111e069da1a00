//! What every table is built from: the encoding, symbols and their classes, and positions.

mod array;
pub(crate) mod bits;
pub(crate) mod encoding;
pub(crate) mod graph;
pub(crate) mod list;
pub(crate) mod position;
pub(crate) mod symbols;
pub(crate) mod target;
pub(crate) mod text;
pub(crate) mod utf8;
