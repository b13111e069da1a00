//! The programs of a set's members: one for each shape, or for a member that is better off with its own.

use alloc::vec::Vec;

use are_accel::format::{Job, LONGEST_KEY, Table};

use super::draft::Draft;
use super::joint;
use super::members::SetKind;
use super::program::{self, Program};
use crate::base::error::{Error, Result, Warning};
use crate::base::limits::{
    MOST_UNINDEXED_IN_MACRO, MOST_WARNINGS, SET_PATTERNS, SET_PROGRAM_BYTES,
};
use crate::plan::engines::{Effort, Purpose};
use crate::syntax::entry::Parsed;
use crate::tables::cells::list;

/// An own program is quicker than a shared one, but takes hundreds of times as long to build as a
/// key. So only so many words of a list get one by choice, and only so many symbols of long words.
const MOST_OWN_WORDS: usize = 256;
const MOST_OWN_SYMBOLS: usize = 100_000;
/// A larger DFA, or one that is given up, takes as long to build as all the keys of a long list.
const QUICK_DFA_BYTES: usize = 16 * 1024;
/// After so many own programs, their bytes are taken to tell those of the rest.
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

pub(super) struct Programs {
    /// The first matches nothing.
    pub all: Vec<Program>,
    /// That of each member.
    pub numbers: Vec<u32>,
}

impl Programs {
    /// For each kind of table, a list with that of each program.
    pub fn lists(&self) -> [Vec<u8>; Table::COUNT] {
        core::array::from_fn(|table| {
            list(self.all.iter().map(|program| &program.tables[table][..]))
        })
    }

    pub fn scratch_lens(&self) -> [u32; Job::COUNT] {
        core::array::from_fn(|job| {
            self.all.iter().map(|program| program.plan.scratch_lens[job]).max().unwrap_or(0)
        })
    }

    /// The bytes of the tables that read whole input.
    pub fn whole_bytes(&self) -> usize {
        const TABLES: [Table; 6] = [
            Table::Symbols,
            Table::Dfa,
            Table::Myers,
            Table::WuManber,
            Table::Graph,
            Table::Placeholders,
        ];
        self.all.iter().flat_map(|program| TABLES.map(|table| program.table(table).len())).sum()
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
    ) -> Result<Programs> {
        let (members, is_macro, all) =
            (self.members, self.members.is_macro, 0..self.shape_numbers.len());
        let most_own = match members.kind {
            _ if is_macro => MOST_UNINDEXED_IN_MACRO,
            SetKind::Words => MOST_OWN_WORDS,
            _ => SET_PATTERNS,
        };
        let has_room = all.clone().filter(|&member| is_unindexed(member)).count() <= most_own;
        let long = all
            .clone()
            .map(|member| self.shape_of(member).symbols)
            .filter(|&symbols| symbols > LONGEST_KEY);
        let shares_long = long.clone().count() > most_own || long.sum::<usize>() > MOST_OWN_SYMBOLS;
        let mut programs = Programs {
            all: vec![joint::without_dfa(members)?],
            numbers: Vec::with_capacity(all.len()),
        };
        let (mut shared, mut bytes, mut own) = (vec![None; self.shapes.len()], 0, (0, 0));
        let is_list = members.kind == SetKind::Words;
        // No DFA is tried for a word of so many symbols or more.
        let mut too_long = usize::MAX;
        for member in all.clone() {
            let (shape, settings, known) =
                (self.shape_of(member), members.body(member).settings, programs.all.len());
            let compile = |parsed: &Parsed, effort: Effort| {
                let purpose = Purpose {
                    is_shared: duty == Duty::AlignOnly,
                    ..Purpose::new(is_macro, effort)
                };
                let mut program = program::compile_member(parsed, settings, purpose)?;
                // Those of its text come first, and the set has them already.
                program.warnings.drain(..parsed.notes.warnings.len());
                Ok(program)
            };
            let is_bound = members.kind == SetKind::Patterns && settings.require_dfa.is_some();
            let wants_own =
                is_bound || duty != Duty::BehindAnIndex || has_room && is_unindexed(member);
            let template = shape.parsed.as_ref().filter(|_| {
                !wants_own
                    && !shape.merges_into_a_class()
                    && (shares_long || shape.symbols <= LONGEST_KEY)
            });
            let template = template.and_then(|parsed| {
                *shared[self.shape_numbers[member] as usize].get_or_insert_with(|| {
                    programs.all.push(compile(parsed, Effort::Template).ok()?);
                    Some(known)
                })
            });
            if template.is_none() {
                let word =
                    self.parsed.get(member).is_none().then(|| members.parse(member)).transpose()?;
                let parsed = word.as_ref().unwrap_or_else(|| &self.parsed[member]);
                let tries_dfa = wants_own && !is_macro && shape.symbols < too_long;
                let program: Result<Program> = match tries_dfa {
                    true => compile(parsed, if is_bound { Effort::Full } else { Effort::Member }),
                    false => {
                        compile(parsed, Effort::Light).or_else(|_| compile(parsed, Effort::Member))
                    }
                };
                let program = program.map_err(|error| members.blame(member, error))?;
                let dfa_bytes = program.tables[Table::Dfa as usize].len();
                let is_slow =
                    all.len() > MOST_OWN_WORDS && !(1..=QUICK_DFA_BYTES).contains(&dfa_bytes);
                if is_list && tries_dfa && (is_slow || program.has_given_up) {
                    too_long = if is_slow { 0 } else { shape.symbols };
                }
                programs.all.push(program);
                own = (own.0 + 1, own.1 + programs.all[known].bytes());
            }
            bytes += programs.all.get(known).map_or(0, Program::bytes);
            let to_come = if own.0 >= SAMPLE {
                own.1 / (member as u64 + 1) * (all.end - member - 1) as u64
            } else {
                0
            };
            if bytes.max((bytes + to_come) / 2) > SET_PROGRAM_BYTES {
                let message = format!(
                    "the programs of this set would take more than {} MiB",
                    SET_PROGRAM_BYTES >> 20
                );
                let help = "keep `_` out of `&`, `~` and inner operators with declared costs, so that words of one length share a program; or split the list";
                return Err(members
                    .blame(member, Error::new(members.body(member).span.clone(), message, help)));
            }
            let number = template.unwrap_or(known);
            let blamed = programs.all[number]
                .warnings
                .iter()
                .take(MOST_WARNINGS.saturating_sub(warnings.len()));
            warnings
                .extend(blamed.map(|warning| Warning(members.blame(member, warning.0.clone()))));
            programs.numbers.push(number as u32);
        }
        Ok(programs)
    }
}
