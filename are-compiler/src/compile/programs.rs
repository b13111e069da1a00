//! The programs of a set's members: one for each shape, or for a member that is better off with its own.

use alloc::vec::Vec;

use are_accel::format::{FastTable, LONGEST_KEY};
use are_runtime::parts::{Job, Table};

use super::draft::Draft;
use super::members::SetKind;
use super::program::Program;
use super::{joint, pattern};
use crate::base::error::{Error, Result, Warning};
use crate::base::limits::{
    MOST_UNINDEXED_IN_MACRO, MOST_WARNINGS, SET_PATTERNS, SET_PROGRAM_BYTES,
};
use crate::plan::engines::{Effort, Purpose};
use crate::syntax::entry::Parsed;
use crate::tables::cells::list;

/// The work that one set may spend on programs that its members could do without. Members get a DFA while
/// half of it is left, then a program of their own, and once it is spent, the program of their shape.
const SET_WORK: u64 = 200_000_000;
/// What a program takes besides the work that its automata count: parsing, filters and tables.
const WORK_FOR_A_PROGRAM: u64 = 20_000;
/// The work for all members is estimated from the first ones, but from no fewer than this many.
const FEWEST_FOR_AN_ESTIMATE: usize = 4;
/// A long word has a slow program unless that is its own, but an index seldom needs it. So long words get
/// their own only if they are few.
const MOST_OWN_LONG_WORDS: usize = 256;
const MOST_OWN_SYMBOLS: usize = 100_000;
/// Once this many members have their own program, the bytes of the rest are estimated from theirs.
const SAMPLE: usize = 200;

/// What the members' own programs must do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Duty {
    /// Check the members that an index names, and search for those that it has no key for.
    BehindAnIndex,
    /// That, and in a long text search for every member alone.
    SearchAlone,
    /// Give alignments and corrections. A shared program does the rest.
    AlignOnly,
}

pub(super) struct MemberPrograms {
    /// The first matches nothing.
    pub all: Vec<Program>,
    /// That of each member.
    pub numbers: Vec<u32>,
    /// What they can do. It is less than they were meant to if that took too much work.
    pub duty: Duty,
}

impl MemberPrograms {
    /// For each kind of table, a list with that of each program.
    pub fn lists(&self) -> [Vec<u8>; Table::COUNT] {
        core::array::from_fn(|table| {
            list(self.all.iter().map(|program| &program.tables[table][..]))
        })
    }

    /// The same for the tables of the fast code.
    pub fn fast_lists(&self) -> [Vec<u8>; FastTable::COUNT] {
        core::array::from_fn(|table| {
            list(self.all.iter().map(|program| &program.fast_tables[table][..]))
        })
    }

    pub fn scratch_lens(&self) -> [u32; Job::COUNT] {
        core::array::from_fn(|job| {
            self.all.iter().map(|program| program.plan.scratch_lens[job]).max().unwrap_or(0)
        })
    }

    /// The bytes of the tables that read whole input.
    pub fn whole_bytes(&self) -> usize {
        let bytes = |program: &Program| {
            let core = [Table::Symbols, Table::Dfa, Table::Graph, Table::Placeholders]
                .map(|table| program.table(table));
            let fast =
                [FastTable::Myers, FastTable::WuManber].map(|table| program.fast_table(table));
            core.iter().chain(&fast).map(|table| table.len()).sum::<usize>()
        };
        self.all.iter().map(bytes).sum()
    }

    pub fn of_each_member(&self) -> impl Iterator<Item = &Program> {
        self.numbers.iter().map(|&number| &self.all[number as usize])
    }
}

impl Draft<'_> {
    pub fn programs(
        &self,
        is_unindexed: &dyn Fn(usize) -> bool,
        duty: Duty,
        warnings: &mut Vec<Warning>,
    ) -> Result<MemberPrograms> {
        let members = self.members;
        let count = self.shape_numbers.len();
        // In the macro every program takes flash, so a long list has none by choice.
        let has_room = !members.is_macro
            || (0..count).filter(|&member| is_unindexed(member)).count() <= MOST_UNINDEXED_IN_MACRO;
        let mut builder = ProgramBuilder {
            draft: self,
            programs: MemberPrograms {
                all: vec![joint::without_dfa(members)?],
                numbers: Vec::with_capacity(count),
                duty,
            },
            of_shapes: vec![None; self.shapes.len()],
            shares_long_words: self.has_many_long_words(),
            work: 0,
            bytes: 0,
            own_count: 0,
            own_bytes: 0,
        };
        for member in 0..count {
            let number = builder.program_of(member, has_room && is_unindexed(member))?;
            builder.check_bytes(member)?;
            let own_warnings = builder.programs.all[number].warnings.iter();
            let shown = own_warnings.take(MOST_WARNINGS.saturating_sub(warnings.len()));
            for warning in shown {
                warnings.push(Warning(members.blame(member, warning.0.clone())));
            }
            builder.programs.numbers.push(number as u32);
        }
        Ok(builder.programs)
    }

    fn has_many_long_words(&self) -> bool {
        let most = match self.members.kind {
            _ if self.members.is_macro => MOST_UNINDEXED_IN_MACRO,
            SetKind::Words => MOST_OWN_LONG_WORDS,
            _ => SET_PATTERNS,
        };
        let lengths = (0..self.shape_numbers.len()).map(|member| self.shape_of(member).symbols);
        let long = lengths.filter(|&symbols| symbols > LONGEST_KEY);
        long.clone().count() > most || long.sum::<usize>() > MOST_OWN_SYMBOLS
    }
}

/// Gives each member a program in turn.
struct ProgramBuilder<'a> {
    draft: &'a Draft<'a>,
    programs: MemberPrograms,
    /// For each shape that has been tried, the number of its program, if it can have one.
    of_shapes: Vec<Option<Option<usize>>>,
    shares_long_words: bool,
    /// What all programs so far have taken.
    work: u64,
    bytes: u64,
    /// How many of those belong to one member, and their bytes.
    own_count: usize,
    own_bytes: u64,
}

impl ProgramBuilder<'_> {
    /// The number of a member's program.
    fn program_of(&mut self, member: usize, is_searched_alone: bool) -> Result<usize> {
        let members = self.draft.members;
        let settings = members.body(member).settings;
        let may_have_dfa = !members.is_macro && self.work <= SET_WORK / 2;
        let is_affordable =
            members.is_macro || self.work <= SET_WORK && self.bytes <= SET_PROGRAM_BYTES / 4;
        if self.programs.duty == Duty::SearchAlone
            && !members.is_macro
            && !self.may_all_have_dfas(member)
        {
            // Without their DFAs, the members alone would be slower than their index.
            self.programs.duty = Duty::BehindAnIndex;
        }
        let shape = self.draft.shape_of(member);
        let requires_dfa = members.kind == SetKind::Patterns && settings.require_dfa.is_some();
        let is_quicker_alone = is_searched_alone || self.programs.duty == Duty::SearchAlone;
        let is_long = shape.symbols > LONGEST_KEY && !self.shares_long_words;
        let needs_own =
            requires_dfa || self.programs.duty == Duty::AlignOnly || shape.merges_into_a_class();
        let gets_own = needs_own || is_affordable && (is_quicker_alone || is_long);
        if !gets_own && let Some(number) = self.program_of_shape(member) {
            return Ok(number);
        }
        let effort = match settings.require_dfa {
            _ if requires_dfa => Effort::Full,
            _ if !(is_quicker_alone && may_have_dfa) => Effort::Light,
            Some(_) => Effort::Member,
            None => Effort::Quick,
        };
        self.own_program(member, effort)
    }

    /// Whether the budget is enough for that, going by the members before this one.
    fn may_all_have_dfas(&self, member: usize) -> bool {
        let count = self.draft.shape_numbers.len() as u64;
        let expected = self.work * count / member.max(FEWEST_FOR_AN_ESTIMATE) as u64;
        expected.max(self.work) <= SET_WORK / 2
    }

    fn program_of_shape(&mut self, member: usize) -> Option<usize> {
        let shape = self.draft.shape_numbers[member] as usize;
        if self.of_shapes[shape].is_none() {
            let template = self.draft.shapes[shape].parsed.as_ref();
            let number =
                template.and_then(|template| self.compile(member, template, Effort::Template).ok());
            self.of_shapes[shape] = Some(number);
        }
        self.of_shapes[shape].flatten()
    }

    fn own_program(&mut self, member: usize, effort: Effort) -> Result<usize> {
        let members = self.draft.members;
        let parsed_now;
        let parsed = match self.draft.parsed.get(member) {
            Some(parsed) => parsed,
            None => {
                parsed_now = members.parse(member)?;
                &parsed_now
            }
        };
        let mut compiled = self.compile(member, parsed, effort);
        if compiled.is_err() && matches!(effort, Effort::Light | Effort::Quick) {
            // Some patterns are too large for every engine but a DFA.
            compiled = self.compile(member, parsed, Effort::Member);
        }
        let number = compiled.map_err(|error| members.blame(member, error))?;
        self.own_count += 1;
        self.own_bytes += self.programs.all[number].bytes();
        Ok(number)
    }

    /// Adds a program, and gives its number.
    fn compile(&mut self, member: usize, parsed: &Parsed, effort: Effort) -> Result<usize> {
        let members = self.draft.members;
        let is_shared = self.programs.duty == Duty::AlignOnly;
        let purpose = Purpose { is_shared, ..Purpose::new(members.is_macro, effort) };
        let mut program = pattern::compile_member(parsed, members.body(member).settings, purpose)?;
        // Those of its text come first, and the set has them already.
        program.warnings.drain(..parsed.notes.warnings.len());
        self.work += program.work + WORK_FOR_A_PROGRAM;
        self.bytes += program.bytes();
        self.programs.all.push(program);
        Ok(self.programs.all.len() - 1)
    }

    /// Refuses a set whose programs are too large, or are sure to become so.
    fn check_bytes(&self, member: usize) -> Result<()> {
        let members = self.draft.members;
        let members_to_come = (self.draft.shape_numbers.len() - member - 1) as u64;
        let cannot_share = self.of_shapes[self.draft.shape_numbers[member] as usize] == Some(None);
        let is_foreseeable = cannot_share && self.own_count >= SAMPLE;
        let to_come =
            if is_foreseeable { self.own_bytes / (member as u64 + 1) * members_to_come } else { 0 };
        if self.bytes.max((self.bytes + to_come) / 2) <= SET_PROGRAM_BYTES {
            return Ok(());
        }
        let message = format!(
            "the programs of this set would take more than {} MiB",
            SET_PROGRAM_BYTES >> 20
        );
        let help = "keep `_` out of `&`, `~` and inner operators with declared costs, so that words of one length share a program; or split the list";
        Err(members.blame(member, Error::new(members.body(member).span.clone(), message, help)))
    }
}
