//! Owned parts of tables.

use alloc::vec::Vec;

use are_runtime::parts::{Cells, Format, List};

use crate::base::sizes::cell_width;

pub(crate) fn encode(table: &impl Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    table.write(&mut bytes);
    bytes
}

/// Owned [`Cells`].
pub(crate) struct Numbers {
    width: u8,
    bytes: Vec<u8>,
}

impl Numbers {
    pub fn new(numbers: &[u32]) -> Self {
        // Plain loops, as the macro runs unoptimised.
        let mut all = 0;
        let mut at = 0;
        while at < numbers.len() {
            all |= numbers[at];
            at += 1;
        }
        let width = cell_width(all);
        let mut bytes = vec![0; width * numbers.len()];
        let out = bytes.as_mut_slice();
        let mut at = 0;
        while at < out.len() {
            out[at] = (numbers[at >> (width / 2)] >> (8 * (at & (width - 1)))) as u8;
            at += 1;
        }
        Self { width: width as u8, bytes }
    }

    pub fn cells(&self) -> Cells<'_> {
        Cells { width: self.width, bytes: &self.bytes }
    }
}

pub(crate) fn list<'a>(strings: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut ends = Vec::new();
    for string in strings {
        bytes.extend_from_slice(string);
        ends.push(bytes.len() as u32);
    }
    encode(&List { bytes: &bytes, ends: Numbers::new(&ends).cells() })
}
