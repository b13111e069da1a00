//! Automata, encoded in the formats that `are-runtime` defines.

pub(crate) mod bits;
pub(crate) mod dfa;
pub(crate) mod nfa;
mod nfa_graph;
pub(crate) mod short;
pub(crate) mod symbols;

pub use symbols::HashedSymbols;

use alloc::vec::Vec;

use are_runtime::format::{Cells, Format, SUPPLIED_BOUND};

use crate::expr::Bound;

pub(crate) fn encode(table: &impl Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    table.write(&mut bytes);
    bytes
}

/// Owned [`Cells`].
struct Packed {
    width: u8,
    bytes: Vec<u8>,
}

impl Packed {
    fn new(numbers: &[u32]) -> Self {
        let width = match numbers.iter().max() {
            None | Some(..=0xFF) => 1,
            Some(..=0xFFFF) => 2,
            _ => 4,
        };
        let mut bytes = Vec::with_capacity(width * numbers.len());
        numbers.iter().for_each(|number| bytes.extend_from_slice(&number.to_le_bytes()[..width]));
        Self { width: width as u8, bytes }
    }

    fn cells(&self) -> Cells<'_> {
        Cells { width: self.width, bytes: &self.bytes }
    }
}

fn encode_bound(bound: Bound) -> u32 {
    match bound {
        Bound::Literal(bound) => bound,
        Bound::Supplied(number) => SUPPLIED_BOUND + number,
    }
}
