//! Who the members of a set are.

use crate::program::whole::Lengths;
use crate::table::encoding::Cells;
use crate::table::list::List;

/// The word and the program of each member.
#[derive(Clone, Copy, Debug)]
pub struct Roster<'a> {
    pub words: List<'a>,
    /// Under folding, the words as they are spelled, symbol for symbol. Otherwise it is empty.
    pub spellings: List<'a>,
    /// The number of each member's program. Program 0 matches nothing.
    pub programs: Cells<'a>,
    /// Sorted pairs of a character past ASCII and the first of its cases.
    pub cases: &'a [[u8; 8]],
    /// Of the matches of all members, as they are written.
    pub lengths: Lengths,
    /// Whether every byte is a symbol.
    pub is_bytes: bool,
}
