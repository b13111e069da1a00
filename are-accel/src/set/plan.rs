//! The list of a set's tables, and the plan that says what each is used for.

use are_runtime::SetPlan;
use are_runtime::parts::{Format, Keeps, Lengths, Reader, TableSizes, Writer};

use crate::program::plan::tables;

tables! {
    /// The tables that a set may have, besides its members' programs.
    SetTable {
        Plan: "plan",
        Words: "words",
        Labels: "labels",
        Keys: "keys",
        Codes: "codes",
        Neighbours: "neighbours",
        SymSpell: "deletion index (SymSpell)",
        QGrams: "index of exact pieces (q-grams)",
        PackedMyers: "keys in lanes (packed Myers)",
        NotInWholeIndex: "members outside the index for whole input",
        NotInSearchIndex: "members outside the index for search",
        Unindexed: "members searched for alone",
        MaxLength: "greatest length",
        Programs: "program numbers",
        Cases: "cases",
    }
}

/// What names the candidates for a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Index {
    /// Every member is one.
    None,
    PackedMyers,
    QGrams,
    SymSpell,
}

/// Which index does each job for a set.
#[derive(Clone, Copy, Debug)]
pub struct SetPlanFields {
    /// Whether no index is used at all.
    pub is_core_only: bool,
    pub whole: Index,
    /// Whether that index is asked for parts of the input, as the keys are only parts of matches.
    pub whole_by_search: bool,
    pub search: Index,
    /// Whether a long text is searched for each member alone.
    pub splits_long_texts: bool,
    pub stream: Keeps,
    /// How many members there are; how many a key decides; how many are searched for alone; and
    /// how many programs they share.
    pub counts: [u32; 4],
    pub lengths: Lengths,
    /// The most codes in an occurrence of a key.
    pub longest_occurrence: u32,
    /// The bytes of the DFA of all members, or 0, and of all programs.
    pub program_bytes: [u32; 2],
    pub bytes: [u32; SetTable::COUNT],
}

impl Format for SetPlanFields {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.flag(self.is_core_only)
            .byte(self.whole as u8)
            .flag(self.whole_by_search)
            .byte(self.search as u8)
            .flag(self.splits_long_texts)
            .byte(self.stream as u8);
        let lengths = [self.lengths.least_bytes, self.lengths.most_bytes, self.longest_occurrence];
        for &number in
            [&self.counts[..], &lengths, &self.program_bytes, &self.bytes].into_iter().flatten()
        {
            out.u32(number);
        }
    }
}

impl SetPlanFields {
    pub(crate) const fn read(table: &[u8]) -> Self {
        const INDEXES: [Index; 4] =
            [Index::None, Index::PackedMyers, Index::QGrams, Index::SymSpell];
        let mut table = Reader(table);
        Self {
            is_core_only: table.flag(),
            whole: INDEXES[table.byte() as usize],
            whole_by_search: table.flag(),
            search: INDEXES[table.byte() as usize],
            splits_long_texts: table.flag(),
            stream: [Keeps::Dfa, Keeps::Input, Keeps::Members][table.byte() as usize],
            counts: table.u32s(),
            lengths: Lengths { least_bytes: table.u32(), most_bytes: table.u32() },
            longest_occurrence: table.u32(),
            program_bytes: table.u32s(),
            bytes: table.u32s(),
        }
    }

    /// Whether the keys alone decide every member.
    pub(crate) const fn is_exact(&self) -> bool {
        self.counts[0] == self.counts[1]
    }

    /// The bytes of the tables behind `nearest`.
    #[inline]
    pub fn table_bytes(&self) -> usize {
        let index = match self.whole {
            Index::None => SetTable::NotInWholeIndex,
            Index::PackedMyers => SetTable::PackedMyers,
            Index::QGrams => SetTable::QGrams,
            Index::SymSpell => SetTable::SymSpell,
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

    /// The plan as users print it.
    pub const fn describe(&self) -> SetPlan {
        const fn name(index: Index) -> &'static str {
            match index {
                Index::None => "each member in turn",
                Index::PackedMyers => SetTable::NAMES[SetTable::PackedMyers as usize],
                Index::QGrams => SetTable::NAMES[SetTable::QGrams as usize],
                Index::SymSpell => SetTable::NAMES[SetTable::SymSpell as usize],
            }
        }
        SetPlan {
            indexes: [name(self.whole), name(self.search)],
            splits_long_texts: self.splits_long_texts,
            counts: self.counts,
            program_bytes: self.program_bytes,
            tables: TableSizes::new(SetTable::NAMES, self.bytes),
        }
    }
}
