//! Reads a set's tables as its plan says. As for one pattern, each job has a view of its own.

use are_runtime::SetPlan;
use are_runtime::parts::{
    EncodedSet, List, MaxLengthTable, Reader, SetTable, TableSizes, unfolded_length,
};

use super::index::{Candidates, SetIndex};
use super::indexed_search::IndexedSearch;
use super::keys::Keys;
use super::packed::PackedMyers;
use super::plan::{Index, IndexPlan, IndexTable};
use super::qgrams::QGrams;
use super::starts::search_by_costs;
use super::symspell::SymSpell;
use super::trie::Trie;
use crate::program::tables::{FastEncoded, FastTable};

/// All the encoded tables of a set.
#[derive(Clone, Copy, Debug)]
pub struct IndexedSet<'a> {
    pub core: EncodedSet<'a>,
    pub tables: [&'a [u8]; IndexTable::COUNT],
    /// For each kind of fast table, a list with that of each program.
    pub programs: [&'a [u8]; FastTable::COUNT],
}

/// Where an index looks for its keys.
#[derive(Clone, Copy)]
enum Looks {
    AtWhole,
    Inside,
}

impl<'a> IndexedSet<'a> {
    #[inline]
    const fn table(&self, table: IndexTable) -> &'a [u8] {
        self.tables[table as usize]
    }

    #[inline]
    pub const fn plan(&self) -> IndexPlan {
        IndexPlan::read(self.table(IndexTable::Plan))
    }

    #[inline]
    pub const fn whole_index(&self) -> SetIndex<'a> {
        let plan = self.plan();
        self.index(plan.whole, if plan.whole_by_search { Looks::Inside } else { Looks::AtWhole })
    }

    /// Only a trie knows what its keys start with.
    #[inline]
    pub const fn completion_index(&self) -> SetIndex<'a> {
        let index = match self.plan().whole {
            Index::CostTrie => Index::CostTrie,
            _ if self.table(IndexTable::Trie).is_empty() => Index::None,
            _ => Index::Trie,
        };
        self.index(index, Looks::AtWhole)
    }

    #[inline]
    pub const fn search_index(&self) -> IndexedSearch<'a> {
        let plan = self.plan();
        IndexedSearch {
            index: self.index(plan.search, Looks::Inside),
            splits_long_texts: plan.splits_long_texts,
            has_dense_matches: plan.has_dense_matches,
            by_costs: if matches!(plan.search, Index::CostTrie) {
                Some(search_by_costs)
            } else {
                None
            },
        }
    }

    #[inline]
    const fn index(&self, index: Index, looks: Looks) -> SetIndex<'a> {
        let plan = self.plan();
        let fold = self.core.program(0).fold();
        let searches = matches!(looks, Looks::Inside);
        let others = match index {
            _ if searches => IndexTable::NotInSearchIndex,
            Index::Trie | Index::CostTrie => IndexTable::NotInTrie,
            _ => IndexTable::NotInWholeIndex,
        };
        let maps = [self.table(IndexTable::Codes), self.table(IndexTable::Neighbours)];
        let max_length = MaxLengthTable::read(self.table(IndexTable::MaxLength)).fixed;
        let trie = self.table(IndexTable::Trie);
        let symspell = self.table(IndexTable::SymSpell);
        SetIndex {
            keys: Keys::read(
                self.table(IndexTable::Keys),
                self.core.table(SetTable::Words),
                maps,
                fold,
            ),
            candidates: match index {
                Index::None => Candidates::All,
                Index::PackedMyers => {
                    Candidates::PackedMyers(PackedMyers::read(self.table(IndexTable::PackedMyers)))
                }
                Index::QGrams => Candidates::QGrams(QGrams::read(self.table(IndexTable::QGrams))),
                Index::SymSpell => Candidates::SymSpell(SymSpell::read(symspell)),
                Index::Trie => Candidates::Trie(Trie::read(&mut Reader(trie))),
                Index::CostTrie => Candidates::CostTrie(self.table(IndexTable::CostTrie)),
            },
            others: Reader(if matches!(index, Index::None) { &[] } else { self.table(others) })
                .cells(),
            searches,
            is_exact: plan.keys_decide,
            unindexed: Reader(self.table(IndexTable::Unindexed)).cells(),
            longest_occurrence: plan.longest_occurrence as usize,
            max_length: match &fold {
                Some(fold) => unfolded_length(max_length, fold),
                None => max_length,
            },
        }
    }

    #[inline]
    pub const fn program(&self, number: usize) -> FastEncoded<'a> {
        FastEncoded {
            core: self.core.program(number),
            tables: List::entry_of_each(&self.programs, number),
        }
    }

    /// The bytes of the tables behind `nearest`.
    #[inline]
    pub const fn table_bytes(&self) -> usize {
        let set = self.core.plan();
        if set.dfa_bytes > 0 {
            return set.dfa_bytes as usize;
        }
        let plan = self.plan();
        let index = match plan.whole.table() {
            Some(table) => table,
            None => IndexTable::NotInWholeIndex,
        };
        let program_bytes = if plan.keys_decide { 0 } else { set.program_bytes as usize };
        self.core.table(SetTable::Words).len()
            + self.table(IndexTable::Keys).len()
            + self.table(IndexTable::Codes).len()
            + self.table(index).len()
            + program_bytes
    }

    /// The plan as users print it.
    #[inline]
    pub const fn describe(&self) -> SetPlan {
        let plan = self.plan();
        let mut described = self.core.plan().describe();
        if let Some(table) = plan.whole.table() {
            described.whole_index = IndexTable::NAMES[table as usize];
        }
        if let Some(table) = plan.search.table() {
            described.search_index = IndexTable::NAMES[table as usize];
        }
        described.splits_long_texts = plan.splits_long_texts;
        described.index_tables = TableSizes::of(IndexTable::NAMES, &self.tables);
        described
    }
}
