//! The tables of a set's indexes, as its plan says.

use alloc::vec::Vec;

use are_accel::format::{Index, SetTable};

use super::keys::Constraints;
use crate::base::gather::Gather;
use crate::plan::index::{IndexPlan, KeyList, MOST_WITHOUT_TRIE};
use crate::plan::trie::{TrieKeys, fits_trie};
use crate::tables::cells::{Numbers, encode};
use crate::tables::{indexes, trie};

/// Each index may take `room` bytes.
pub(super) fn build(
    key_list: &mut KeyList<'_>,
    constraints: &Constraints,
    room: usize,
) -> (IndexPlan, Vec<(SetTable, Vec<u8>)>) {
    let (keys, mut tables) = (key_list.keys, Vec::new());
    let in_trie: Vec<bool> = (0..keys.len()).map(|key| fits_trie(constraints.of(key))).gather();
    let left_out = |is_left_out: &dyn Fn(usize) -> bool| {
        let numbers: Vec<u32> =
            (0..keys.len() as u32).filter(|&key| is_left_out(key as usize)).gather();
        encode(&Numbers::new(&numbers).cells())
    };
    if room > 0
        && in_trie.iter().filter(|&&fits| fits).count() > MOST_WITHOUT_TRIE
        && let Some(sorted) = TrieKeys::new(keys, &constraints.all, &constraints.numbers)
        && let Some(table) = Some(trie::table(&sorted, keys))
            .filter(|table| table.len() <= room || constraints.needs_starts)
    {
        tables.extend([
            (SetTable::Trie, table),
            (SetTable::NotInTrie, left_out(&|key| !in_trie[key])),
        ]);
        key_list.trie = Some(sorted);
    }
    let choice = key_list.decide(room, constraints.needs_starts);
    let mut is_covered = Vec::new();
    for (index, others) in
        [(choice.whole, SetTable::NotInWholeIndex), (choice.search, SetTable::NotInSearchIndex)]
    {
        let is_search = others == SetTable::NotInSearchIndex;
        let built = match index {
            Index::None => continue,
            _ if !is_search && (choice.whole_by_search || index == Index::Trie) => continue,
            Index::Trie => {
                is_covered.clone_from(&in_trie);
                None
            }
            _ if is_search && index == choice.whole && !choice.whole_by_search => None,
            Index::PackedMyers => {
                Some((SetTable::PackedMyers, indexes::packed(key_list, choice.lane_bytes)))
            }
            Index::QGrams => {
                Some((SetTable::QGrams, indexes::grams(key_list, choice.gram_lengths)))
            }
            Index::SymSpell => {
                Some((SetTable::SymSpell, indexes::symspell(key_list, choice.prefix)))
            }
        };
        if let Some((table, (bytes, coverage))) = built {
            tables.push((table, bytes));
            is_covered = coverage;
        }
        if is_search && index == Index::SymSpell {
            is_covered = (0..keys.len()).map(|key| constraints.of(key).is_delimited()).gather();
        }
        tables.push((
            others,
            left_out(&|key| !(is_covered[key] || is_search && constraints.of(key).is_unindexed)),
        ));
    }
    (choice, tables)
}
