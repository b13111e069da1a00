//! The tables of a set's indexes, as its plan says.

use alloc::vec::Vec;

use are_accel::format::{Index, IndexTable, LONGEST_KEY};

use super::keys::Constraints;
use crate::base::gather::Gather;
use crate::plan::index::{KeyList, MOST_WITHOUT_TRIE};
use crate::plan::trie::{TrieKeys, fits_trie};
use crate::syntax::settings::{FastPath, Settings};
use crate::tables::cells::{Numbers, encode};
use crate::tables::indexes;
use crate::tables::trie::TrieTable;

/// The indexes of a set, and what they know of its members.
pub(super) struct Indexes {
    pub whole: Index,
    /// Whether whole input goes to the index for search, as the keys are only parts of matches.
    pub whole_by_search: bool,
    pub search: Index,
    pub has_dense_matches: bool,
    pub tables: Vec<(IndexTable, Vec<u8>)>,
    pub constraints: Constraints,
    /// Whether whole input never needs a member's program.
    pub keys_decide: bool,
    /// The most codes in an occurrence of a key.
    pub longest_occurrence: u32,
}

/// The indexes that count edits. Each may take `room` bytes.
pub(super) fn build(
    mut key_list: KeyList<'_>,
    constraints: &Constraints,
    settings: &Settings,
    room: usize,
) -> Indexes {
    let keys = key_list.keys;
    let mut tables = Vec::new();
    let in_trie: Vec<bool> = (0..keys.len()).map(|key| fits_trie(constraints.of(key))).gather();
    let left_out = |is_left_out: &dyn Fn(usize) -> bool| {
        let numbers: Vec<u32> =
            (0..keys.len() as u32).filter(|&key| is_left_out(key as usize)).gather();
        encode(&Numbers::new(&numbers).cells())
    };
    if room > 0
        && (settings.may_use(FastPath::Trie) || constraints.needs_starts)
        && in_trie.iter().filter(|&&fits| fits).count() > MOST_WITHOUT_TRIE
        && let Some(sorted) = TrieKeys::new(keys, &constraints.all, &constraints.numbers)
        && let Some(table) = Some(encode(&TrieTable::new(&sorted, keys).view()))
            .filter(|table| table.len() <= room || constraints.needs_starts)
    {
        tables.extend([
            (IndexTable::Trie, table),
            (IndexTable::NotInTrie, left_out(&|key| !in_trie[key])),
        ]);
        key_list.trie = Some(sorted);
    }
    let choice = key_list.decide(settings, room, constraints.needs_starts);
    let mut is_covered = Vec::new();
    for (index, others) in
        [(choice.whole, IndexTable::NotInWholeIndex), (choice.search, IndexTable::NotInSearchIndex)]
    {
        let is_search = others == IndexTable::NotInSearchIndex;
        let built = match index {
            Index::None | Index::CostTrie => continue,
            _ if !is_search && (choice.whole_by_search || index == Index::Trie) => continue,
            Index::Trie => {
                is_covered.clone_from(&in_trie);
                None
            }
            _ if is_search && index == choice.whole && !choice.whole_by_search => None,
            Index::PackedMyers => {
                Some((IndexTable::PackedMyers, indexes::packed(&key_list, choice.lane_bytes)))
            }
            Index::QGrams => {
                Some((IndexTable::QGrams, indexes::grams(&key_list, choice.gram_lengths)))
            }
            Index::SymSpell => {
                Some((IndexTable::SymSpell, indexes::symspell(&key_list, choice.prefix)))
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
    let occurrences = key_list.searched().map(|entry| {
        let constraint = key_list.constraint(entry);
        let codes = match constraint.starts_with_suffix() {
            // No symbol takes less than a byte.
            true => keys.words.get(entry.key as usize).len().min(LONGEST_KEY),
            false => entry.length.into(),
        };
        codes as u32 + u32::from(constraint.edits)
    });
    Indexes {
        whole: choice.whole,
        whole_by_search: choice.whole_by_search,
        search: choice.search,
        has_dense_matches: choice.has_dense_matches,
        tables,
        constraints: constraints.clone(),
        keys_decide: keys_decide(&key_list),
        longest_occurrence: occurrences.max().unwrap_or(0),
    }
}

fn keys_decide(key_list: &KeyList<'_>) -> bool {
    let has_one_metric = key_list.trie.as_ref().is_none_or(|trie| trie.constraint.is_exact);
    key_list
        .constraints
        .iter()
        .all(|own| own.shortened().is_exact && (has_one_metric || !fits_trie(own)))
}
