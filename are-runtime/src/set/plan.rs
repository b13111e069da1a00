//! The list of a set's tables, and the plan that says what each is used for.

use core::fmt;

use crate::program::plan::tables;
use crate::table::encoding::{Format, Reader, Writer};

tables! {
    /// The tables that a set may have, besides its members' programs.
    SetTable {
        Plan: "plan",
        Words: "words",
        Labels: "labels",
        Keys: "keys",
        Codes: "codes",
        Neighbours: "neighbours",
        Deletions: "deletion index",
        Grams: "index of exact pieces",
        Team: "keys in lanes",
        NotInWholeIndex: "members outside the index for whole input",
        NotInSearchIndex: "members outside the index for search",
        Reach: "reach",
        Programs: "program numbers",
        Cases: "cases",
    }
}

/// What names the candidates for a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Index {
    /// Every member is one.
    None,
    Team,
    Grams,
    Deletions,
}

/// What an enum's stream keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keeps {
    /// The state of the DFA of all members.
    Dfa,
    /// The input, which is short or no match.
    Input,
    /// The state of each member.
    Members,
}

/// Which engine and index does each job for a set, from `MatcherSet::plan`.
///
/// It is for people to read: print it. Its text may change from one release to the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SetPlan {
    #[doc(hidden)]
    pub whole: Index,
    /// Whether that index is asked for parts of the input, as the keys are only parts of matches.
    #[doc(hidden)]
    pub whole_by_search: bool,
    #[doc(hidden)]
    pub search: Index,
    /// Whether a long text is searched for each member alone.
    #[doc(hidden)]
    pub splits_long_texts: bool,
    #[doc(hidden)]
    pub stream: Keeps,
    /// How many members there are; how many a key decides; how many are searched for alone; and
    /// how many programs they share.
    #[doc(hidden)]
    pub counts: [u32; 4],
    /// The least and most bytes in a match, and the most codes in an occurrence of a key.
    #[doc(hidden)]
    pub lengths: [u32; 3],
    /// The bytes of the DFA of all members, or 0, and of all programs.
    #[doc(hidden)]
    pub program_bytes: [u32; 2],
    #[doc(hidden)]
    pub bytes: [u32; SetTable::COUNT],
}

impl Format for SetPlan {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.byte(self.whole as u8)
            .flag(self.whole_by_search)
            .byte(self.search as u8)
            .flag(self.splits_long_texts)
            .byte(self.stream as u8);
        for &number in [&self.counts[..], &self.lengths, &self.program_bytes, &self.bytes]
            .into_iter()
            .flatten()
        {
            out.word(number);
        }
    }
}

impl SetPlan {
    pub(crate) const fn read(table: &[u8]) -> Self {
        const INDEXES: [Index; 4] = [Index::None, Index::Team, Index::Grams, Index::Deletions];
        let mut table = Reader(table);
        Self {
            whole: INDEXES[table.byte() as usize],
            whole_by_search: table.flag(),
            search: INDEXES[table.byte() as usize],
            splits_long_texts: table.flag(),
            stream: [Keeps::Dfa, Keeps::Input, Keeps::Members][table.byte() as usize],
            counts: table.words(),
            lengths: table.words(),
            program_bytes: table.words(),
            bytes: table.words(),
        }
    }

    /// Whether the keys alone decide every member.
    pub(crate) const fn is_exact(&self) -> bool {
        self.counts[0] == self.counts[1]
    }

    /// The bytes of the tables behind `nearest`.
    pub(crate) fn table_bytes(&self) -> usize {
        let index = match self.whole {
            Index::None => SetTable::NotInWholeIndex,
            Index::Team => SetTable::Team,
            Index::Grams => SetTable::Grams,
            Index::Deletions => SetTable::Deletions,
        };
        let keys = [SetTable::Words, SetTable::Keys, SetTable::Codes, index]
            .map(|table| self.bytes[table as usize] as usize);
        match self.program_bytes.map(|bytes| bytes as usize) {
            [0, programs] => {
                keys.iter().sum::<usize>() + if self.is_exact() { 0 } else { programs }
            }
            [dfa, _] => dfa,
        }
    }
}

impl fmt::Display for SetPlan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |index: Index| match index {
            Index::None => "each member in turn",
            Index::Team => SetTable::Team.description(),
            Index::Grams => SetTable::Grams.description(),
            Index::Deletions => SetTable::Deletions.description(),
        };
        let ([members, exact, alone, programs], [dfa, program_bytes]) =
            (self.counts, self.program_bytes);
        writeln!(
            out,
            "whole input: {}{}",
            if dfa > 0 { "DFA for `nearest`; else " } else { "" },
            name(self.whole)
        )?;
        let split = if self.splits_long_texts { ", and all in a long text" } else { "" };
        writeln!(out, "ends: {}; members searched for alone: {alone}{split}", name(self.search))?;
        writeln!(
            out,
            "spans: bit-parallel for {exact} of {members} members; the rest by their programs"
        )?;
        write!(out, "table bytes:\n  DFA: {dfa}\n  {programs} programs: {program_bytes}")?;
        for &table in SetTable::ALL
            .iter()
            .filter(|&&table| table != SetTable::Plan && self.bytes[table as usize] > 0)
        {
            write!(out, "\n  {}: {}", table.description(), self.bytes[table as usize])?;
        }
        Ok(())
    }
}

impl fmt::Debug for SetPlan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
