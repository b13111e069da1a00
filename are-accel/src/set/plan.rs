//! The list of a set's tables, and the plan that says what each is used for.

use are_runtime::parts::{
    CALLS, CallMemory, Format, Lengths, MemberCounts, Reader, Sharing, TableSizes, Writer,
};
use are_runtime::{Plan, SetPlan};

use crate::program::plan::{Job, PlanFields, tables, u32s};

/// The most bytes of input that a stream keeps.
pub const KEPT_BYTES: usize = 256;

/// What an enum's stream keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StreamContents {
    /// The state of the DFA of all members.
    Dfa,
    /// The input, which is short or no match.
    Input,
    /// The state of each member's own program.
    Members,
    /// The threads of each member in the shared program.
    Threads,
}

tables! {
    /// The tables that a set may have, besides its members' programs.
    SetTable {
        Plan: "plan",
        Words: "words",
        Labels: "labels",
        Spellings: "spellings",
        Keys: "keys",
        Codes: "codes",
        Neighbours: "neighbours",
        Trie: "trie",
        CostTrie: "trie with costs",
        SymSpell: "deletion index (SymSpell)",
        QGrams: "index of exact pieces (q-grams)",
        PackedMyers: "keys in lanes (packed Myers)",
        NotInTrie: "keys outside the trie",
        NotInWholeIndex: "keys outside the index for whole input",
        NotInSearchIndex: "keys outside the index for search",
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
    /// For search, it is asked at each start, after the trie.
    SymSpell,
    Trie,
    CostTrie,
}

impl Index {
    const ALL: [Self; 6] =
        [Self::None, Self::PackedMyers, Self::QGrams, Self::SymSpell, Self::Trie, Self::CostTrie];

    #[inline]
    const fn table(self) -> Option<SetTable> {
        match self {
            Self::None => None,
            Self::PackedMyers => Some(SetTable::PackedMyers),
            Self::QGrams => Some(SetTable::QGrams),
            Self::SymSpell => Some(SetTable::SymSpell),
            Self::Trie => Some(SetTable::Trie),
            Self::CostTrie => Some(SetTable::CostTrie),
        }
    }

    /// Whether it allows one more edit at a time, and so is done sooner if only near members are wanted.
    #[inline]
    pub const fn finds_nearest_first(self) -> bool {
        matches!(self, Self::SymSpell | Self::Trie | Self::CostTrie)
    }
}

/// Which index does each job for a set.
#[derive(Clone, Copy, Debug)]
pub struct SetPlanFields {
    /// Whether no index is used at all.
    pub is_core_only: bool,
    /// Whether its programs are for the compact machine.
    pub is_small: bool,
    pub sharing: Sharing,
    pub whole: Index,
    /// Whether that index is asked for parts of the input, as the keys are only parts of matches.
    pub whole_by_search: bool,
    pub search: Index,
    /// Whether a long text is searched for each member alone.
    pub splits_long_texts: bool,
    pub stream: StreamContents,
    /// Whether whole input never needs a member's program.
    pub keys_decide: bool,
    pub counts: MemberCounts,
    /// The greatest distance of any member.
    pub greatest_distance: u32,
    pub lengths: Lengths,
    /// The most codes in an occurrence of a key.
    pub longest_occurrence: u32,
    /// The bytes of the DFA of all members, or 0.
    pub dfa_bytes: u32,
    /// The bytes of all programs.
    pub program_bytes: u32,
    pub bytes: [u32; SetTable::COUNT],
    /// The length of the scratch that is lent to any member, for each [`Job`].
    pub scratch_lens: [u32; Job::COUNT],
    pub calls: [CallMemory; CALLS],
}

impl Format for SetPlanFields {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.flag(self.is_core_only)
            .flag(self.is_small)
            .byte(self.sharing as u8)
            .byte(self.whole as u8)
            .flag(self.whole_by_search)
            .byte(self.search as u8)
            .flag(self.splits_long_texts)
            .byte(self.stream as u8)
            .flag(self.keys_decide);
        let MemberCounts { all, decided_by_keys, searched_alone, programs } = self.counts;
        out.u32(all).u32(decided_by_keys).u32(searched_alone).u32(programs);
        out.u32(self.greatest_distance).u32(self.lengths.least_bytes).u32(self.lengths.most_bytes);
        out.u32(self.longest_occurrence).u32(self.dfa_bytes).u32(self.program_bytes);
        for &number in self.bytes.iter().chain(&self.scratch_lens) {
            out.u32(number);
        }
        for call in self.calls {
            out.u32(call.scratch).u32(call.frames);
        }
    }
}

const fn read_calls(table: &mut Reader<'_>) -> [CallMemory; CALLS] {
    let mut calls = [CallMemory { scratch: 0, frames: 0 }; CALLS];
    let mut call = 0;
    while call < CALLS {
        calls[call] = CallMemory { scratch: table.u32(), frames: table.u32() };
        call += 1;
    }
    calls
}

impl SetPlanFields {
    #[inline]
    pub(crate) const fn read(table: &[u8]) -> Self {
        const SHARINGS: [Sharing; 3] = [Sharing::Nothing, Sharing::WholeInput, Sharing::Everything];
        const STREAMS: [StreamContents; 4] = [
            StreamContents::Dfa,
            StreamContents::Input,
            StreamContents::Members,
            StreamContents::Threads,
        ];
        let mut table = Reader(table);
        Self {
            is_core_only: table.flag(),
            is_small: table.flag(),
            sharing: SHARINGS[table.byte() as usize],
            whole: Index::ALL[table.byte() as usize],
            whole_by_search: table.flag(),
            search: Index::ALL[table.byte() as usize],
            splits_long_texts: table.flag(),
            stream: STREAMS[table.byte() as usize],
            keys_decide: table.flag(),
            counts: MemberCounts {
                all: table.u32(),
                decided_by_keys: table.u32(),
                searched_alone: table.u32(),
                programs: table.u32(),
            },
            greatest_distance: table.u32(),
            lengths: Lengths { least_bytes: table.u32(), most_bytes: table.u32() },
            longest_occurrence: table.u32(),
            dfa_bytes: table.u32(),
            program_bytes: table.u32(),
            bytes: u32s(&mut table),
            scratch_lens: u32s(&mut table),
            calls: read_calls(&mut table),
        }
    }

    /// The plan of a member that has this program. It borrows the scratch of the largest member.
    pub const fn describe_member(&self, own: PlanFields) -> Plan {
        PlanFields { scratch_lens: self.scratch_lens, ..own }.describe()
    }

    /// The bytes of the tables behind `nearest`.
    #[inline]
    pub fn table_bytes(&self) -> usize {
        let index = self.whole.table().unwrap_or(SetTable::NotInWholeIndex);
        let keys = [SetTable::Words, SetTable::Keys, SetTable::Codes, index]
            .map(|table| self.bytes[table as usize] as usize);
        let program_bytes = self.program_bytes as usize;
        if self.dfa_bytes > 0 {
            self.dfa_bytes as usize
        } else if self.sharing == Sharing::Everything {
            program_bytes
        } else {
            keys.iter().sum::<usize>() + if self.keys_decide { 0 } else { program_bytes }
        }
    }

    /// The plan as users print it.
    #[inline]
    pub const fn describe(&self) -> SetPlan {
        const fn name(index: Index) -> &'static str {
            match index.table() {
                Some(table) => SetTable::NAMES[table as usize],
                None => "each member in turn",
            }
        }
        SetPlan {
            indexes: match self.sharing {
                Sharing::Everything => ["each member in turn, by the compact machine"; 2],
                _ => [name(self.whole), name(self.search)],
            },
            calls: self.calls,
            splits_long_texts: self.splits_long_texts,
            counts: self.counts,
            dfa_bytes: self.dfa_bytes,
            program_bytes: self.program_bytes,
            tables: TableSizes::new(SetTable::NAMES, self.bytes),
        }
    }
}
