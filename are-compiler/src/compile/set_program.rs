//! A compiled set: the tables of its members, of its indexes, and of the programs that they share.

use alloc::boxed::Box;
use alloc::vec::Vec;

use are_accel::format::{FastTable, IndexTable};
use are_accel::support::IndexedSet;
use are_runtime::parts::{
    CALLS, EncodedSet, Job, ScratchSource, SetPlanFields, SetTable, Sharing, Table,
};

use super::program::Program;
use super::programs::MemberPrograms;
use super::set_memory::StreamSize;
use crate::base::error::Warning;
use crate::tables::cells::{Numbers, encode};

/// A compiled set.
#[derive(Clone)]
pub struct SetProgram {
    /// Those of its members and their indexes.
    pub members: MemberTables,
    /// The program of the compact machine that has all members, if the set has one.
    pub shared: Option<Box<Program>>,
    /// Whether that does every job that needs no heap.
    pub is_shared: bool,
    /// It has the DFA of all members, if there is one, and their folding.
    pub joint: Program,
    /// What the stream of an enum holds.
    pub stream: StreamSize,
    /// What looks like a mistake in it.
    pub warnings: Vec<Warning>,
    /// For each of its calls, the member that needs the most scratch.
    pub(super) largest_members: [usize; CALLS],
}

/// The tables of some members.
#[derive(Clone)]
pub struct MemberTables {
    /// Each is empty if the set does not have it.
    pub tables: [Vec<u8>; SetTable::COUNT],
    /// For each kind of table, a list with that of each of their programs.
    pub programs: [Vec<u8>; Table::COUNT],
    /// They are missing if the core runs the set alone.
    pub fast: Option<FastSetTables>,
    /// How many members there are.
    pub member_count: usize,
    /// How many programs they have, with the one that matches nothing.
    pub program_count: usize,
    /// The longest scratch that any needs for each job.
    pub scratch_lens: [u32; Job::COUNT],
}

/// What the fast code adds to [`MemberTables`].
#[derive(Clone)]
pub struct FastSetTables {
    /// Each is empty if the set does not have it.
    pub indexes: [Vec<u8>; IndexTable::COUNT],
    /// For each kind of fast table, a list with that of each program.
    pub programs: [Vec<u8>; FastTable::COUNT],
}

impl MemberTables {
    /// Fills in the sizes of `plan`, and adds it.
    pub(super) fn new(
        mut tables: [Vec<u8>; SetTable::COUNT],
        fast: Option<FastSetTables>,
        programs: &MemberPrograms,
        mut plan: SetPlanFields,
    ) -> Self {
        let lists = programs.lists();
        tables[SetTable::Programs as usize] = encode(&Numbers::new(&programs.numbers).cells());
        if plan.sharing != Sharing::Everything {
            let fast_lists = fast.iter().flat_map(|fast| &fast.programs);
            plan.program_bytes = lists.iter().chain(fast_lists).map(Vec::len).sum::<usize>() as u32;
        }
        plan.bytes = tables.each_ref().map(|table| table.len() as u32);
        tables[SetTable::Plan as usize] = encode(&plan);
        Self {
            tables,
            programs: lists,
            fast,
            member_count: programs.numbers.len(),
            program_count: programs.all.len(),
            scratch_lens: programs.scratch_lens(),
        }
    }
}

impl SetProgram {
    pub(crate) fn encoded(&self, lend: ScratchSource) -> EncodedSet<'_> {
        EncodedSet {
            tables: self.members.tables.each_ref().map(Vec::as_slice),
            programs: self.members.programs.each_ref().map(Vec::as_slice),
            fold: self.joint.table(Table::Fold),
            quick_fold: self.joint.table(Table::QuickFold),
            scratch_sources: [lend; Job::COUNT],
        }
    }

    /// It gives nothing if the core runs the set alone.
    pub(crate) fn indexed(&self, lend: ScratchSource) -> Option<IndexedSet<'_>> {
        self.members.fast.as_ref().map(|fast| IndexedSet {
            core: self.encoded(lend),
            tables: fast.indexes.each_ref().map(Vec::as_slice),
            programs: fast.programs.each_ref().map(Vec::as_slice),
        })
    }
}
