//! Numbers for distinct lists of words, in order of first appearance.
//!
//! This is the construction's inner loop, and a macro runs unoptimised, where a general hash
//! map's layers of calls cost several times what these plain loops do.

use alloc::vec::Vec;

const VACANT: u32 = u32::MAX;

pub(crate) struct Interner {
    words: Vec<u32>,
    /// List `n` is `words[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<usize>,
    /// Hashes with their numbers, under open addressing.
    table: Vec<(u32, u32)>,
}

impl Interner {
    pub fn new() -> Self {
        Self { words: Vec::new(), bounds: vec![0], table: vec![(0, VACANT); 64] }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline(always)]
    pub fn get(&self, number: u32) -> &[u32] {
        let bounds = self.bounds.as_slice();
        &self.words[bounds[number as usize]..bounds[number as usize + 1]]
    }

    pub fn intern(&mut self, list: &[u32]) -> u32 {
        let hash = hash(list);
        let table = self.table.as_slice();
        let mut at = hash as usize & (table.len() - 1);
        while table[at].1 != VACANT {
            if table[at].0 == hash && self.get(table[at].1) == list {
                return table[at].1;
            }
            at = (at + 1) & (table.len() - 1);
        }
        let number = self.len() as u32;
        self.table[at] = (hash, number);
        self.words.extend_from_slice(list);
        self.bounds.push(self.words.len());
        if 2 * self.len() > self.table.len() {
            self.grow();
        }
        number
    }

    fn grow(&mut self) {
        let mut larger = vec![(0, VACANT); 2 * self.table.len()];
        let table = larger.as_mut_slice();
        for &entry in &self.table {
            if entry.1 != VACANT {
                let mut at = entry.0 as usize & (table.len() - 1);
                while table[at].1 != VACANT {
                    at = (at + 1) & (table.len() - 1);
                }
                table[at] = entry;
            }
        }
        self.table = larger;
    }
}

fn hash(mut list: &[u32]) -> u32 {
    let mut hash: u64 = 1;
    while let [word, rest @ ..] = list {
        hash = (hash >> 29 ^ hash ^ *word as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        list = rest;
    }
    (hash >> 32) as u32
}
