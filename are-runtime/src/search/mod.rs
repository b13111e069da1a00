//! Search inside a text, in three layers.
//!
//! Filters say where a match might be. The searcher walks those stretches and says exactly
//! where matches end. Spans are then worked out near those ends alone.

mod ends;
mod reach;
mod scanner;
mod spans;

pub(crate) use ends::Cursor;
pub use ends::FindEnds;
pub use reach::Reach;
#[cfg(feature = "std")]
pub(crate) use scanner::Piece;
pub use scanner::{Scanner, ScannerEnds};
pub(crate) use spans::find_best;
pub use spans::{FindIter, Match};
