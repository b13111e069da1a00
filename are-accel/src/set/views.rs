//! Reads a set's tables as its plan says. As for one pattern, each job has a view of its own.

use are_runtime::parts::{
    Cells, List, MaxLengthTable, MaxMatchLength, Placeholders, Reader, Roster, ScratchSource,
    SearchIndex, SymbolMap, Whole,
};

use super::key::Keys;
use super::packed::PackedMyers;
use super::plan::{Index, SetPlanFields, SetTable};
use super::qgrams::QGrams;
use super::symspell::SymSpell;
use crate::engine::any::AnyWholeEngine;
use crate::program::plan::{Job, Table};
use crate::program::views::Encoded;

/// A set's encoded tables.
#[derive(Clone, Copy, Debug)]
pub struct EncodedSet<'a> {
    pub tables: [&'a [u8]; SetTable::COUNT],
    /// For each kind of table, a list with that of each program. Program 0 matches nothing.
    pub programs: [&'a [u8]; Table::COUNT],
    pub scratch_sources: [ScratchSource; Job::COUNT],
}

#[derive(Clone, Copy, Debug)]
pub enum Candidates<'a> {
    All,
    PackedMyers(PackedMyers<'a>),
    QGrams(QGrams<'a>),
    SymSpell(SymSpell<'a>),
}

/// The tables that name the candidates for one job, and check their keys.
#[derive(Clone, Copy, Debug)]
pub struct SetIndex<'a> {
    pub(crate) keys: Keys<'a>,
    pub(crate) candidates: Candidates<'a>,
    /// The members that the index leaves out.
    pub(crate) others: Cells<'a>,
    /// Whether the index is for search.
    pub(crate) searches: bool,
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
        (!is_split && !self.is_core_only).then_some(self)
    }
}

impl<'a> EncodedSet<'a> {
    const fn table(&self, table: SetTable) -> &'a [u8] {
        self.tables[table as usize]
    }

    pub const fn plan(&self) -> SetPlanFields {
        SetPlanFields::read(self.table(SetTable::Plan))
    }

    /// For whole input, or else for search.
    pub const fn index(&self, is_whole: bool) -> SetIndex<'a> {
        let plan = self.plan();
        let searches = !is_whole || plan.whole_by_search;
        let [words, codes, neighbours] = [
            self.table(SetTable::Words),
            self.table(SetTable::Codes),
            self.table(SetTable::Neighbours),
        ];
        SetIndex {
            keys: Keys::read(self.table(SetTable::Keys), words, codes, neighbours),
            candidates: match if is_whole { plan.whole } else { plan.search } {
                Index::None => Candidates::All,
                Index::PackedMyers => {
                    Candidates::PackedMyers(PackedMyers::read(self.table(SetTable::PackedMyers)))
                }
                Index::QGrams => Candidates::QGrams(QGrams::read(self.table(SetTable::QGrams))),
                Index::SymSpell => {
                    Candidates::SymSpell(SymSpell::read(self.table(SetTable::SymSpell)))
                }
            },
            others: Reader(self.table(if searches {
                SetTable::NotInSearchIndex
            } else {
                SetTable::NotInWholeIndex
            }))
            .cells(),
            searches,
            is_exact: plan.is_exact(),
            splits_long_texts: plan.splits_long_texts,
            is_core_only: plan.is_core_only,
            unindexed: Reader(self.table(SetTable::Unindexed)).cells(),
            longest_occurrence: plan.longest_occurrence as usize,
            max_length: MaxLengthTable::read(self.table(SetTable::MaxLength)).fixed,
        }
    }

    pub const fn roster(&self) -> Roster<'a> {
        Roster {
            words: List::read(self.table(SetTable::Words)),
            lengths: self.plan().lengths,
            is_bytes: SymbolMap::read(self.table(SetTable::Codes), None).is_bytes(),
            programs: Reader(self.table(SetTable::Programs)).cells(),
            cases: Reader(self.table(SetTable::Cases)).records(),
        }
    }

    pub const fn labels(&self) -> List<'a> {
        List::read(self.table(if self.table(SetTable::Labels).is_empty() {
            SetTable::Words
        } else {
            SetTable::Labels
        }))
    }

    pub const fn program(&self, number: usize) -> Encoded<'a> {
        let (mut tables, mut table) = ([&[] as &[u8]; Table::COUNT], 0);
        while table < Table::COUNT {
            tables[table] = List::read(self.programs[table]).get(number);
            table += 1;
        }
        Encoded { tables, named: None, scratch_sources: self.scratch_sources }
    }
}

impl<'a> Encoded<'a> {
    /// The view for whole input of a member's program.
    pub const fn with_placeholders(&self) -> (Whole<'a, AnyWholeEngine<'a>>, Placeholders<'a>) {
        (self.plain_whole(&self.plan()), Placeholders::read(self.table(Table::Placeholders)))
    }
}
