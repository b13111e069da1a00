//! Reads a set's tables as its plan says. As for one pattern, each job has a view of its own.

use super::deletions::Deletions;
use super::grams::Grams;
use super::holes::{Filling, Holes};
use super::key::Keys;
use super::plan::{Index, SetPlan, SetTable};
use super::team::Team;
use crate::engine::room::Lend;
use crate::program::plan::{Job, Lengths, Table};
use crate::program::views::Encoded;
use crate::program::whole::Whole;
use crate::search::reach::{Reach, ReachTable};
use crate::table::encoding::{Cells, Reader};
use crate::table::list::List;

/// A set's encoded tables.
#[derive(Clone, Copy, Debug)]
pub struct EncodedSet<'a> {
    pub tables: [&'a [u8]; SetTable::COUNT],
    /// For each kind of table, a list with that of each program. Program 0 matches nothing.
    pub programs: [&'a [u8]; Table::COUNT],
    pub lenders: [Lend; Job::COUNT],
}

#[derive(Clone, Copy, Debug)]
pub enum Candidates<'a> {
    All,
    Team(Team<'a>),
    Grams(Grams<'a>),
    Deletions(Deletions<'a>),
}

/// The tables that name the candidates for one job, and check their keys.
#[derive(Clone, Copy, Debug)]
pub struct Finder<'a> {
    pub(crate) keys: Keys<'a>,
    pub(crate) candidates: Candidates<'a>,
    /// The members that the index leaves out.
    pub(crate) others: Cells<'a>,
    /// Whether the index is for search.
    pub(crate) searches: bool,
    pub(crate) is_exact: bool,
    pub(crate) has_loners: bool,
    /// Whether every member is searched for alone in a long text, and whether in this one.
    pub(crate) splits_long_texts: bool,
    pub(crate) is_split: bool,
    pub(crate) lengths: Lengths,
    pub(crate) longest_occurrence: usize,
    /// Of all the members that have a key.
    pub(crate) reach: Reach,
}

impl Finder<'_> {
    /// From this many bytes on, the members' own filters make up for the time that they take to start.
    const LONG_TEXT: usize = 2048;

    /// The finder for `text`, if it is not this one.
    #[inline]
    pub(crate) fn for_text(&self, text: &[u8]) -> Option<Self> {
        let others = Cells { width: 1, bytes: &[] };
        (self.splits_long_texts && text.len() >= Self::LONG_TEXT).then_some(Self {
            candidates: Candidates::All,
            others,
            has_loners: true,
            is_split: true,
            longest_occurrence: 0,
            ..*self
        })
    }
}

/// What it takes to run the members' programs on whole input.
#[derive(Clone, Copy, Debug)]
pub struct Roster<'a> {
    pub(crate) words: List<'a>,
    pub(crate) numbers: Cells<'a>,
    pub(crate) cases: &'a [[u8; 8]],
}

impl<'a> Roster<'a> {
    /// The number of a member's program.
    #[inline]
    pub(crate) fn program(&self, member: usize) -> usize {
        self.numbers.try_get(member).unwrap_or(0) as usize
    }

    #[inline]
    pub(crate) fn filling(
        &self,
        member: usize,
        (whole, holes): &'a (Whole<'a>, Holes<'a>),
    ) -> Filling<'a> {
        let (word, symbols) = (self.words.get(member), &whole.symbols);
        Filling {
            word,
            is_narrow: symbols.is_bytes() || word.is_ascii(),
            holes,
            symbols,
            cases: self.cases,
        }
    }
}

impl<'a> EncodedSet<'a> {
    const fn table(&self, table: SetTable) -> &'a [u8] {
        self.tables[table as usize]
    }

    pub const fn plan(&self) -> SetPlan {
        SetPlan::read(self.table(SetTable::Plan))
    }

    /// For whole input, or else for search.
    pub const fn finder(&self, is_whole: bool) -> Finder<'a> {
        let plan = self.plan();
        let searches = !is_whole || plan.whole_by_search;
        let [words, codes, neighbours] = [
            self.table(SetTable::Words),
            self.table(SetTable::Codes),
            self.table(SetTable::Neighbours),
        ];
        Finder {
            keys: Keys::read(self.table(SetTable::Keys), words, codes, neighbours),
            candidates: match if is_whole { plan.whole } else { plan.search } {
                Index::None => Candidates::All,
                Index::Team => Candidates::Team(Team::read(self.table(SetTable::Team))),
                Index::Grams => Candidates::Grams(Grams::read(self.table(SetTable::Grams))),
                Index::Deletions => {
                    Candidates::Deletions(Deletions::read(self.table(SetTable::Deletions)))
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
            is_split: false,
            has_loners: plan.counts[2] > 0,
            lengths: Lengths { least_bytes: plan.lengths[0], most_bytes: plan.lengths[1] },
            longest_occurrence: plan.lengths[2] as usize,
            reach: ReachTable::read(self.table(SetTable::Reach)).fixed,
        }
    }

    pub const fn roster(&self) -> Roster<'a> {
        Roster {
            words: List::read(self.table(SetTable::Words)),
            numbers: Reader(self.table(SetTable::Programs)).cells(),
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
        Encoded { tables, named: None, lenders: self.lenders }
    }
}

impl<'a> Encoded<'a> {
    /// The view for whole input of a member's program.
    pub const fn with_holes(&self) -> (Whole<'a>, Holes<'a>) {
        (self.whole(&self.plan()), Holes::read(self.table(Table::Holes)))
    }
}
