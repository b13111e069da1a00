//! Reads a set's tables as its plan says. As for one pattern, each job has a view of its own.

use are_runtime::parts::{
    Cells, List, MaxLengthTable, MaxMatchLength, Placeholders, Reader, Roster, ScratchSource,
    SearchIndex, SymbolMap, Whole,
};

use super::keys::Keys;
use super::packed::PackedMyers;
use super::plan::{Index, SetPlanFields, SetTable};
use super::qgrams::QGrams;
use super::starts::{SearchByCosts, search_by_costs};
use super::symspell::SymSpell;
use super::trie::Trie;
use crate::engine::any::AnyWholeEngine;
use crate::fold::views::unfolded;
use crate::program::plan::{Job, PlanFields, Table};
use crate::program::views::Encoded;

/// A set's encoded tables.
#[derive(Clone, Copy, Debug)]
pub struct EncodedSet<'a> {
    pub tables: [&'a [u8]; SetTable::COUNT],
    /// For each kind of table, a list with that of each program. Program 0 matches nothing.
    pub programs: [&'a [u8]; Table::COUNT],
    /// The tables [`Table::Fold`] and [`Table::QuickFold`], which all programs share.
    pub fold: [&'a [u8]; 2],
    pub scratch_sources: [ScratchSource; Job::COUNT],
}

/// The jobs that have an index.
#[derive(Clone, Copy)]
pub enum SetJob {
    Whole,
    Search,
    Completion,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Candidates<'a> {
    All,
    PackedMyers(PackedMyers<'a>),
    QGrams(QGrams<'a>),
    SymSpell(SymSpell<'a>),
    Trie(Trie<'a>),
    /// The table of a trie with costs, and its search. That is behind a pointer, so that the other sets link
    /// no code for it.
    CostTrie(&'a [u8], SearchByCosts),
}

/// The tables that name the candidates for one job, and check their keys.
#[derive(Clone, Copy, Debug)]
pub struct SetIndex<'a> {
    pub(crate) keys: Keys<'a>,
    pub(crate) candidates: Candidates<'a>,
    /// The keys that the index leaves out.
    pub(crate) others: Cells<'a>,
    /// Whether the index is for search.
    pub(crate) searches: bool,
    /// Whether whole input never needs a member's program.
    pub(crate) is_exact: bool,
    /// The members that are searched for alone, and whether all are in a long text.
    pub(crate) unindexed: Cells<'a>,
    pub(crate) splits_long_texts: bool,
    /// If so, it is never used.
    pub(crate) is_core_only: bool,
    pub(crate) longest_occurrence: usize,
    /// Of all the members that have a key.
    pub(crate) max_length: MaxMatchLength,
}

impl SetIndex<'_> {
    /// From this many bytes on, the members' own prefilters make up for the time that they take to
    /// start. The benchmark `thresholds` measures both sides.
    const LONG_TEXT: usize = 2048;

    /// This, unless each member should be searched for alone in `text`.
    #[inline]
    pub fn for_text(&self, text: &[u8]) -> Option<&dyn SearchIndex> {
        let is_split = self.splits_long_texts && text.len() >= Self::LONG_TEXT;
        let has_none = self.unindexed.len() == self.keys.members as usize;
        (!is_split && !has_none && !self.is_core_only).then_some(self)
    }
}

impl<'a> EncodedSet<'a> {
    #[inline]
    const fn table(&self, table: SetTable) -> &'a [u8] {
        self.tables[table as usize]
    }

    #[inline]
    pub const fn plan(&self) -> SetPlanFields {
        SetPlanFields::read(self.table(SetTable::Plan))
    }

    #[inline]
    pub const fn index(&self, job: SetJob) -> SetIndex<'a> {
        let plan = self.plan();
        let fold = self.program(0).fold();
        let (index, searches) = match job {
            SetJob::Whole => (plan.whole, plan.whole_by_search),
            SetJob::Search => (plan.search, true),
            SetJob::Completion if matches!(plan.whole, Index::CostTrie) => (Index::CostTrie, false),
            SetJob::Completion if self.table(SetTable::Trie).is_empty() => (Index::None, false),
            SetJob::Completion => (Index::Trie, false),
        };
        let others = match index {
            _ if searches => SetTable::NotInSearchIndex,
            Index::Trie | Index::CostTrie => SetTable::NotInTrie,
            _ => SetTable::NotInWholeIndex,
        };
        let maps = [self.table(SetTable::Codes), self.table(SetTable::Neighbours)];
        let max_length = MaxLengthTable::read(self.table(SetTable::MaxLength)).fixed;
        let trie = self.table(SetTable::Trie);
        let symspell = self.table(SetTable::SymSpell);
        SetIndex {
            keys: Keys::read(self.table(SetTable::Keys), self.table(SetTable::Words), maps, fold),
            candidates: match index {
                Index::None => Candidates::All,
                Index::PackedMyers => {
                    Candidates::PackedMyers(PackedMyers::read(self.table(SetTable::PackedMyers)))
                }
                Index::QGrams => Candidates::QGrams(QGrams::read(self.table(SetTable::QGrams))),
                Index::SymSpell => Candidates::SymSpell(SymSpell::read(symspell)),
                Index::Trie => Candidates::Trie(Trie::read(&mut Reader(trie))),
                Index::CostTrie => {
                    Candidates::CostTrie(self.table(SetTable::CostTrie), search_by_costs)
                }
            },
            others: Reader(if matches!(index, Index::None) { &[] } else { self.table(others) })
                .cells(),
            searches,
            is_exact: plan.keys_decide,
            splits_long_texts: plan.splits_long_texts,
            is_core_only: plan.is_core_only,
            unindexed: Reader(self.table(SetTable::Unindexed)).cells(),
            longest_occurrence: plan.longest_occurrence as usize,
            max_length: match &fold {
                Some(fold) => unfolded(max_length, fold, false),
                None => max_length,
            },
        }
    }

    #[inline]
    pub const fn roster(&self) -> Roster<'a> {
        Roster {
            words: List::read(self.table(SetTable::Words)),
            spellings: List::read(self.table(SetTable::Spellings)),
            lengths: self.plan().lengths,
            is_bytes: SymbolMap::read(self.table(SetTable::Codes), None).is_bytes(),
            programs: Reader(self.table(SetTable::Programs)).cells(),
            cases: Reader(self.table(SetTable::Cases)).records(),
        }
    }

    #[inline]
    pub const fn labels(&self) -> List<'a> {
        List::read(self.table(if self.table(SetTable::Labels).is_empty() {
            SetTable::Words
        } else {
            SetTable::Labels
        }))
    }

    #[inline]
    pub const fn program(&self, number: usize) -> Encoded<'a> {
        let mut tables = [&[] as &[u8]; Table::COUNT];
        let mut table = 0;
        while table < Table::COUNT {
            tables[table] = List::read(self.programs[table]).get(number);
            table += 1;
        }
        [tables[Table::Fold as usize], tables[Table::QuickFold as usize]] = self.fold;
        Encoded { tables, named: None, scratch_sources: self.scratch_sources }
    }
}

impl<'a> Encoded<'a> {
    /// The view for whole input of a member's program.
    #[inline]
    pub const fn with_placeholders(
        &self,
        plan: &PlanFields,
    ) -> (Whole<'a, AnyWholeEngine<'a>>, Placeholders<'a>) {
        (self.plain_whole(plan), Placeholders::read(self.table(Table::Placeholders)))
    }
}
