//! The list of a set's tables, the plan that says how to use them, and their views.

use super::placeholders::Placeholders;
use super::roster::Roster;
use super::shared::{SharedProgram, Sharing};
use crate::engine::scratch::ScratchSource;
use crate::program::plan::{CALLS, CallMemory, MemberCounts, SetPlan, TableSizes};
use crate::program::tables::{Job, PlanFields, Table};
use crate::program::views::Encoded;
use crate::program::whole::Lengths;
use crate::table::encoding::{Format, Reader, Writer};
use crate::table::list::List;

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

crate::__tables! {
    /// The tables that a set may have in the core, besides its members' programs.
    SetTable {
        Plan: "plan",
        Words: "words",
        Labels: "labels",
        Spellings: "spellings",
        Programs: "program numbers",
        Cases: "cases",
    }
}

/// What is known of a set, whatever its indexes. This is [`SetTable::Plan`].
#[derive(Clone, Copy, Debug)]
pub struct SetPlanFields {
    /// Whether its programs are for the compact machine.
    pub is_small: bool,
    /// Whether every byte is a symbol.
    pub is_bytes: bool,
    pub sharing: Sharing,
    pub stream: StreamContents,
    pub counts: MemberCounts,
    /// The greatest distance of any member.
    pub greatest_distance: u32,
    pub lengths: Lengths,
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
        out.flag(self.is_small)
            .flag(self.is_bytes)
            .byte(self.sharing as u8)
            .byte(self.stream as u8);
        let MemberCounts { all, decided_by_keys, searched_alone, programs } = self.counts;
        out.u32(all).u32(decided_by_keys).u32(searched_alone).u32(programs);
        out.u32(self.greatest_distance).u32(self.lengths.least_bytes).u32(self.lengths.most_bytes);
        out.u32(self.dfa_bytes).u32(self.program_bytes);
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
    const fn read(table: &[u8]) -> Self {
        const SHARINGS: [Sharing; 3] = [Sharing::Nothing, Sharing::WholeInput, Sharing::Everything];
        const STREAMS: [StreamContents; 4] = [
            StreamContents::Dfa,
            StreamContents::Input,
            StreamContents::Members,
            StreamContents::Threads,
        ];
        let mut table = Reader(table);
        Self {
            is_small: table.flag(),
            is_bytes: table.flag(),
            sharing: SHARINGS[table.byte() as usize],
            stream: STREAMS[table.byte() as usize],
            counts: MemberCounts {
                all: table.u32(),
                decided_by_keys: table.u32(),
                searched_alone: table.u32(),
                programs: table.u32(),
            },
            greatest_distance: table.u32(),
            lengths: Lengths { least_bytes: table.u32(), most_bytes: table.u32() },
            dfa_bytes: table.u32(),
            program_bytes: table.u32(),
            bytes: table.u32s(),
            scratch_lens: table.u32s(),
            calls: read_calls(&mut table),
        }
    }

    /// The plan of a member's program, with the scratch that it is really lent: that of the largest member.
    #[inline]
    pub const fn as_lent(&self, own: &PlanFields) -> PlanFields {
        PlanFields { scratch_lens: self.scratch_lens, ..*own }
    }

    /// The bytes of the tables behind `nearest`, if no index is used.
    #[inline]
    pub const fn table_bytes(&self) -> usize {
        let bytes = match self.sharing {
            _ if self.dfa_bytes > 0 => self.dfa_bytes,
            Sharing::Everything => self.program_bytes,
            _ => self.bytes[SetTable::Words as usize] + self.program_bytes,
        };
        bytes as usize
    }

    /// The plan as users print it, if no index is used.
    #[inline]
    pub const fn describe(&self) -> SetPlan {
        let method = match self.sharing {
            Sharing::Everything => "each member in turn, by the compact machine",
            _ => "each member in turn",
        };
        SetPlan {
            whole_index: method,
            search_index: method,
            calls: self.calls,
            splits_long_texts: false,
            counts: self.counts,
            dfa_bytes: self.dfa_bytes,
            program_bytes: self.program_bytes,
            tables: TableSizes::new(SetTable::NAMES, self.bytes),
            index_tables: TableSizes::NONE,
        }
    }
}

/// A set's encoded tables.
#[derive(Clone, Copy, Debug)]
pub struct EncodedSet<'a> {
    pub tables: [&'a [u8]; SetTable::COUNT],
    /// For each kind of table, a list with that of each program. Program 0 matches nothing.
    pub programs: [&'a [u8]; Table::COUNT],
    /// The tables [`Table::Fold`] and [`Table::QuickFold`], which all programs share.
    pub fold: &'a [u8],
    pub quick_fold: &'a [u8],
    pub scratch_sources: [ScratchSource; Job::COUNT],
}

impl<'a> EncodedSet<'a> {
    #[inline]
    pub const fn table(&self, table: SetTable) -> &'a [u8] {
        self.tables[table as usize]
    }

    #[inline]
    pub const fn plan(&self) -> SetPlanFields {
        SetPlanFields::read(self.table(SetTable::Plan))
    }

    #[inline]
    pub const fn roster(&self) -> Roster<'a> {
        let plan = self.plan();
        Roster {
            words: List::read(self.table(SetTable::Words)),
            spellings: List::read(self.table(SetTable::Spellings)),
            lengths: plan.lengths,
            is_bytes: plan.is_bytes,
            programs: Reader(self.table(SetTable::Programs)).cells(),
            cases: Reader(self.table(SetTable::Cases)).records(),
        }
    }

    /// A plain list of words has no labels of its own, as they are its words.
    #[inline]
    pub const fn labels(&self) -> List<'a> {
        match self.table(SetTable::Labels) {
            [] => List::read(self.table(SetTable::Words)),
            labels => List::read(labels),
        }
    }

    #[inline]
    pub const fn program(&self, number: usize) -> Encoded<'a> {
        let mut tables = List::entry_of_each(&self.programs, number);
        tables[Table::Fold as usize] = self.fold;
        tables[Table::QuickFold as usize] = self.quick_fold;
        Encoded { tables, named: None, scratch_sources: self.scratch_sources }
    }
}

impl<'a> Encoded<'a> {
    /// How a member's program asks about the letters of its word.
    #[inline]
    pub const fn placeholders(&self) -> Placeholders<'a> {
        Placeholders::read(self.table(Table::Placeholders))
    }

    /// The view for whole input of a program that holds all the members of a set.
    #[inline]
    pub const fn shared(&self, plan: &PlanFields) -> SharedProgram<'a> {
        SharedProgram {
            program: self.compact(),
            symbols: self.symbols(),
            scratch: self.scratch(plan, Job::Whole),
        }
    }
}
