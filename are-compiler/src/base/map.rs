//! A hash map that keeps its entries in order of first appearance, and a sort.
//!
//! Every user of the macro builds this crate. `BTreeMap` and the sorts of `core` are compiled anew
//! for each type of key, which took much of its build time. These have a few lines for each type.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use super::gather::Gather;

const VACANT: usize = usize::MAX;

#[derive(Clone)]
pub(crate) struct Map<K, V = ()> {
    entries: Vec<(K, V)>,
    /// Hashes with the numbers of their entries, under open addressing.
    table: Vec<(usize, usize)>,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), table: Vec::new() }
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub fn entries(&self) -> &[(K, V)] {
        &self.entries
    }

    /// The hash of `key`, and its slot in the table, which may be vacant.
    fn find(&self, key: &K) -> (usize, usize) {
        let mut hasher = Mixer(1);
        key.hash(&mut hasher);
        let hash = hasher.finish() as usize;
        (hash, probe(&self.table, hash, &|number| self.entries[number].0 == *key))
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.table.first()?;
        Some(&self.entries.get(self.table[self.find(key).1].1)?.1)
    }

    /// The number of the entry for `key`. A new one gets `value`.
    pub fn number(&mut self, key: K, value: V) -> usize {
        if 2 * self.entries.len() >= self.table.len() {
            self.table = grown(&self.table);
        }
        let (hash, slot) = self.find(&key);
        if self.table[slot].1 == VACANT {
            self.table[slot] = (hash, self.entries.len());
            self.entries.push((key, value));
        }
        self.table[slot].1
    }

    /// The value for `key`. A new one is `value`.
    pub fn entry(&mut self, key: K, value: V) -> &mut V {
        let number = self.number(key, value);
        &mut self.entries[number].1
    }
}

fn probe(table: &[(usize, usize)], hash: usize, is_key: &dyn Fn(usize) -> bool) -> usize {
    let mut slot = hash & (table.len() - 1);
    while table[slot].1 != VACANT && !(table[slot].0 == hash && is_key(table[slot].1)) {
        slot = (slot + 1) & (table.len() - 1);
    }
    slot
}

fn grown(table: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let mut larger = vec![(0, VACANT); 16.max(2 * table.len())];
    for &entry in table.iter().filter(|entry| entry.1 != VACANT) {
        let slot = probe(&larger, entry.0, &|_| false);
        larger[slot] = entry;
    }
    larger
}

struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        let (quads, rest) = bytes.as_chunks();
        for &quad in quads {
            self.write_u32(u32::from_le_bytes(quad));
        }
        for &byte in rest {
            self.write_u32(byte.into());
        }
    }

    fn write_u32(&mut self, number: u32) {
        self.0 = (self.0 >> 29 ^ self.0 ^ u64::from(number)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u32(number as u32);
    }

    fn finish(&self) -> u64 {
        self.0 >> 32
    }
}

/// References to `items` in order. Equal ones keep the order that they have.
pub(crate) fn sorted<T>(
    items: &[T],
    compare: impl Fn(&T, &T) -> Ordering,
) -> impl Iterator<Item = &T> {
    fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).gather();
        order.sort_unstable_by(|&one, &other| compare(one, other).then(one.cmp(&other)));
        order
    }
    order(items.len(), &|one, other| compare(&items[one], &items[other]))
        .into_iter()
        .map(|at| &items[at])
}
