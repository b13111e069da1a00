//! The tables of a set.

use alloc::string::String;
use alloc::vec::Vec;

use are_accel::format::{
    Index, Job, KEPT_BYTES, Keeps, Keys, LONGEST_KEY, Lengths, MaxLengthTable, MaxMatchLength,
    SetPlanFields, SetTable, Table,
};
use are_accel::support::{EncodedSet, ScratchSource};

use super::keys::Draft;
use super::members::{Members, SetKind};
use super::program::{self, Program};
use super::shapes::{self};
use super::{disjoint, joint};
use crate::base::error::{Error, Result, Span, Warning};
use crate::base::limits::{
    Fuel, MOST_UNINDEXED_IN_MACRO, MOST_WARNINGS, SET_PATTERNS, SET_WORDS, STACK_SLOTS, WORK,
};
use crate::plan::engines::{Effort, Purpose};
use crate::plan::index::{self, KeyList};
use crate::syntax::entry::Parsed;
use crate::syntax::parser::Slot;
use crate::tables::cells::{Numbers, encode, list};
use crate::tables::indexes;

/// The bytes that an index may take, unless `max_table_bytes` is given.
const INDEX_BYTES_IN_MACRO: usize = 16 << 20;
const INDEX_BYTES_AT_RUN_TIME: usize = 512 << 20;

/// A compiled set.
#[derive(Clone)]
pub struct SetProgram {
    /// Each is empty if the set does not have it.
    pub tables: [Vec<u8>; SetTable::COUNT],
    /// For each kind of table, a list with that of each of the members' programs.
    pub programs: [Vec<u8>; Table::COUNT],
    /// How many of those there are.
    pub program_count: usize,
    /// It has the DFA of all members, if there is one.
    pub joint: Program,
    /// The longest scratch that any member needs for each job.
    pub scratch_lens: [u32; Job::COUNT],
    /// The length of a stream's state.
    pub stream_len: usize,
    /// What looks like a mistake in it.
    pub warnings: Vec<Warning>,
}

impl SetProgram {
    pub(crate) fn encoded(&self, lend: ScratchSource) -> EncodedSet<'_> {
        let tables = self.tables.each_ref().map(Vec::as_slice);
        let programs = self.programs.each_ref().map(Vec::as_slice);
        EncodedSet { tables, programs, scratch_sources: [lend; Job::COUNT] }
    }
}

pub(crate) fn compile(members: &Members<'_>) -> Result<SetProgram> {
    let (template, count) = (&members.bodies[0], members.labels.len());
    if let Some(member) = members.bodies.iter().position(|body| body.settings.has_tokens()) {
        let help = "compile each pattern on its own, and compare their distances";
        let error =
            Error::new(members.bodies[member].span.clone(), "a set cannot have `tokens`", help);
        return Err(if members.kind == SetKind::Patterns {
            members.blame(member, error)
        } else {
            error
        });
    }
    let (limit, what) = if members.kind == SetKind::Words {
        (SET_WORDS, "words")
    } else {
        (SET_PATTERNS, "patterns")
    };
    if count > limit {
        let error = Error::new(
            members.body(limit).span.clone(),
            format!("a set takes at most {limit} {what}"),
            "split it into several sets",
        );
        return Err(members.blame(limit, error));
    }
    let (mut parsed, mut warnings, mut taken) = (Vec::new(), Vec::new(), Vec::new());
    if members.kind == SetKind::Words {
        let notes = template.parse(Slot::of_length(1), &mut Fuel(WORK))?.notes;
        if !notes.has_word {
            let help = "write `_` where each word goes, as in `L<1>(_)`";
            return Err(Error::new(template.span.clone(), "this template has no `_`", help));
        }
        warnings = notes.warnings;
    } else {
        parsed = (0..count).map(|member| members.parse(member)).collect::<Result<Vec<Parsed>>>()?;
        taken = (0..count).map(|member| members.word_of(member)).collect();
    }
    let (places, taken): (Vec<Option<Span>>, Vec<String>) = taken.into_iter().unzip();
    let taken: Vec<&str> = taken.iter().map(String::as_str).collect();
    let words = if members.kind == SetKind::Words { members.labels } else { &taken };
    let (shapes, shape_numbers) = shapes::of(members, words, &places)?;
    for (member, parsed) in parsed.iter().enumerate() {
        let own = parsed.notes.warnings.iter();
        warnings.extend(own.map(|warning| Warning(members.blame(member, warning.0.clone()))));
    }
    Draft { members, words, parsed, shapes, shape_numbers, tables: Default::default() }
        .build(warnings)
}

impl Draft<'_> {
    fn build(mut self, mut warnings: Vec<Warning>) -> Result<SetProgram> {
        let (members, settings) = (self.members, self.members.bodies[0].settings);
        self.set(SetTable::Words, list(self.words.iter().map(|word| word.as_bytes())));
        if members.kind != SetKind::Words {
            self.set(SetTable::Labels, list(members.labels.iter().map(|label| label.as_bytes())));
        }
        let codes = self.add_codes()?;
        let (constraints, constraint_numbers) = self.add_keys(&codes)?;
        let [table, words, code_map] = [SetTable::Keys, SetTable::Words, SetTable::Codes]
            .map(|table| &self.tables[table as usize]);
        let keys = Keys::read(table, words, code_map, &[]);
        let key_list = KeyList::new(&keys, &constraints, &constraint_numbers);
        if let Some(span) = settings.disjoint.clone() {
            disjoint::prove(members, &key_list, span)?;
        }
        let joint = joint::program(members, &self.parsed, &key_list)?;
        let is_unindexed =
            |member: usize| constraints[constraint_numbers[member] as usize].is_unindexed;
        let [few, some] = index::most_unindexed(codes.count);
        let splits =
            (few + 1..=some).contains(&self.words.len()) && settings.max_table_bytes.is_none();
        let (programs, program_numbers) = self.programs(is_unindexed, splits, &mut warnings)?;
        let (mut plan, indexes) = self.indexes(&key_list, is_unindexed);
        plan.splits_long_texts = splits;
        let longest = key_list
            .searched()
            .map(|entry| u32::from(entry.length) + u32::from(key_list.constraint(entry).edits))
            .max();
        indexes.into_iter().for_each(|(table, bytes)| self.set(table, bytes));

        let count = |is_counted: &dyn Fn(usize) -> bool| {
            (0..self.words.len()).filter(|&member| is_counted(member)).count() as u32
        };
        let exact = count(&|member| constraints[constraint_numbers[member] as usize].is_exact);
        plan.counts =
            [self.words.len() as u32, exact, count(&is_unindexed), programs.len() as u32 - 1];
        let lengths = programs[1..].iter().map(|program| program.plan.lengths);
        let most_bytes = lengths.clone().map(|lengths| lengths.most_bytes).max().unwrap_or(0);
        let least_bytes = lengths.map(|lengths| lengths.least_bytes).min().unwrap_or(0);
        (plan.lengths, plan.longest_occurrence) =
            (Lengths { least_bytes, most_bytes }, longest.unwrap_or(0));
        let unindexed: Vec<u32> =
            (0..self.words.len() as u32).filter(|&member| is_unindexed(member as usize)).collect();
        if !unindexed.is_empty() {
            self.set(SetTable::Unindexed, encode(&Numbers::new(&unindexed).cells()));
        }
        let mut is_keyed = vec![false; programs.len()];
        program_numbers
            .iter()
            .enumerate()
            .for_each(|(member, &program)| is_keyed[program as usize] |= !is_unindexed(member));
        self.add_max_length(
            programs.iter().zip(is_keyed).filter(|entry| entry.1).map(|entry| entry.0),
        );
        self.set(SetTable::Programs, encode(&Numbers::new(&program_numbers).cells()));

        let states = program_numbers.iter().map(|&program| {
            programs[program as usize].plan.scratch_lens[Job::Whole as usize] as usize
        });
        let stream_len;
        (plan.stream, stream_len) = match most_bytes as usize {
            _ if joint.plan.has(Table::Dfa) => (Keeps::Dfa, 1),
            bytes @ ..=KEPT_BYTES => (Keeps::Input, 1 + bytes.div_ceil(8)),
            _ => (Keeps::Members, states.sum()),
        };
        if members.kind == SetKind::Enum && stream_len > 2 * STACK_SLOTS {
            let message = format!(
                "a stream of this enum needs {} bytes, and the limit is {}",
                8 * stream_len,
                16 * STACK_SLOTS
            );
            let help = "split the enum, or list the words with `words = […];`";
            return Err(Error::new(members.bodies[0].span.clone(), message, help));
        }
        let lists: [Vec<u8>; Table::COUNT] = core::array::from_fn(|table| {
            list(programs.iter().map(|program| &program.tables[table][..]))
        });
        let dfa_bytes = if joint.plan.has(Table::Dfa) {
            joint.table(Table::Symbols).len() + joint.table(Table::Dfa).len()
        } else {
            0
        };
        plan.program_bytes =
            [dfa_bytes, lists.iter().map(Vec::len).sum()].map(|bytes| bytes as u32);
        plan.bytes = self.tables.each_ref().map(|table| table.len() as u32);
        self.set(SetTable::Plan, encode(&plan));
        let scratch_lens = core::array::from_fn(|job| {
            programs.iter().map(|program| program.plan.scratch_lens[job]).max().unwrap_or(0)
        });
        Ok(SetProgram {
            tables: self.tables,
            programs: lists,
            program_count: programs.len(),
            joint,
            scratch_lens,
            stream_len,
            warnings,
        })
    }

    /// The programs, of which the first matches nothing, and the number of each member's.
    fn programs(
        &self,
        is_unindexed: impl Fn(usize) -> bool,
        splits: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Vec<Program>, Vec<u32>)> {
        let (members, is_macro) = (self.members, self.members.is_macro);
        let most_unindexed = if is_macro { MOST_UNINDEXED_IN_MACRO } else { SET_PATTERNS };
        let has_room =
            (0..self.words.len()).filter(|&member| is_unindexed(member)).count() <= most_unindexed;
        let (mut programs, mut numbers) =
            (vec![joint::without_dfa(members)?], Vec::with_capacity(self.words.len()));
        let mut shared: Vec<Option<Option<u32>>> = vec![None; self.shapes.len()];
        for (member, &number) in self.shape_numbers.iter().enumerate() {
            let (shape, settings) = (&self.shapes[number as usize], members.body(member).settings);
            let compile = |parsed: &Parsed, effort: Effort| {
                program::compile(parsed, settings, Purpose { is_macro, effort })
            };
            let is_bound = members.kind == SetKind::Patterns && settings.require_dfa.is_some();
            let wants_own = is_bound || has_room && is_unindexed(member);
            let template = shape
                .parsed
                .as_ref()
                .filter(|_| !wants_own && !splits && shape.symbols <= LONGEST_KEY)
                .and_then(|parsed| {
                    *shared[number as usize].get_or_insert_with(|| {
                        programs.push(compile(parsed, Effort::Template).ok()?);
                        Some(programs.len() as u32 - 1)
                    })
                });
            if let Some((program, parsed)) = template.zip(shape.parsed.as_ref()) {
                let own = programs[program as usize].warnings[parsed.notes.warnings.len()..].iter();
                let own = own.take(MOST_WARNINGS.saturating_sub(warnings.len()));
                warnings
                    .extend(own.map(|warning| Warning(members.blame(member, warning.0.clone()))));
            } else {
                if programs.len() > SET_PATTERNS + LONGEST_KEY {
                    let message = format!(
                        "this template needs a program for each word, and so takes at most {SET_PATTERNS} words"
                    );
                    let help = "keep `_` out of `&`, `~` and inner operators with declared costs, and words within 64 symbols; or split the list";
                    return Err(members.blame(
                        member,
                        Error::new(members.body(member).span.clone(), message, help),
                    ));
                }
                let own =
                    self.parsed.get(member).is_none().then(|| members.parse(member)).transpose()?;
                let parsed = own.as_ref().unwrap_or_else(|| &self.parsed[member]);
                let program = match (wants_own || splits) && !is_macro {
                    true => compile(parsed, if is_bound { Effort::Full } else { Effort::Member }),
                    false => {
                        compile(parsed, Effort::Light).or_else(|_| compile(parsed, Effort::Member))
                    }
                };
                let program = program.map_err(|error| members.blame(member, error))?;
                // Those of its text come first, and the set has them already.
                let own = program.warnings[parsed.notes.warnings.len()..].iter();
                warnings
                    .extend(own.map(|warning| Warning(members.blame(member, warning.0.clone()))));
                programs.push(program);
            }
            numbers.push(template.unwrap_or(programs.len() as u32 - 1));
        }
        Ok((programs, numbers))
    }

    /// The tables of the indexes, and a plan that names them.
    fn indexes(
        &self,
        key_list: &KeyList<'_>,
        is_unindexed: impl Fn(usize) -> bool,
    ) -> (SetPlanFields, Vec<(SetTable, Vec<u8>)>) {
        let room =
            if self.members.is_macro { INDEX_BYTES_IN_MACRO } else { INDEX_BYTES_AT_RUN_TIME };
        let is_core_only = self.members.bodies.iter().all(|body| body.settings.is_core_only);
        let choice = key_list.decide(if is_core_only {
            0
        } else {
            self.members.bodies[0].settings.max_table_bytes.unwrap_or(room)
        });
        let mut tables = Vec::new();
        for (index, others) in
            [(choice.whole, SetTable::NotInWholeIndex), (choice.search, SetTable::NotInSearchIndex)]
        {
            let is_search = others == SetTable::NotInSearchIndex;
            let (table, (bytes, is_covered)) = match index {
                _ if !is_search && choice.whole_by_search => continue,
                Index::None => continue,
                Index::PackedMyers => {
                    (SetTable::PackedMyers, indexes::packed(key_list, choice.lane_bytes))
                }
                Index::QGrams => (SetTable::QGrams, indexes::grams(key_list, choice.gram_lengths)),
                Index::SymSpell => (SetTable::SymSpell, indexes::symspell(key_list, choice.prefix)),
            };
            let left_out = (0..is_covered.len())
                .filter(|&member| !is_covered[member] || is_search && is_unindexed(member));
            let left_out: Vec<u32> = left_out.map(|member| member as u32).collect();
            tables.extend([(table, bytes), (others, encode(&Numbers::new(&left_out).cells()))]);
        }
        let (whole, whole_by_search, search) =
            (choice.whole, choice.whole_by_search, choice.search);
        let plan = SetPlanFields {
            whole,
            whole_by_search,
            search,
            splits_long_texts: false,
            stream: Keeps::Dfa,
            counts: [0; 4],
            is_core_only,
            lengths: Lengths { least_bytes: 0, most_bytes: 0 },
            longest_occurrence: 0,
            program_bytes: [0; 2],
            bytes: [0; _],
        };
        (plan, tables)
    }

    /// Adds a bound on length that holds for all of `programs`.
    fn add_max_length<'p>(&mut self, programs: impl Iterator<Item = &'p Program>) {
        let mut all = MaxMatchLength::of(0, self.members.bodies[0].settings.alphabet().bytes);
        for max_length in
            programs.map(|program| MaxLengthTable::read(program.table(Table::MaxLength)).fixed)
        {
            (all.symbols, all.has_loops) =
                (all.symbols.max(max_length.symbols), all.has_loops || max_length.has_loops);
            all.looping.0.iter_mut().zip(max_length.looping.0).for_each(|(all, own)| *all |= own);
        }
        self.set(
            SetTable::MaxLength,
            encode(&MaxLengthTable { fixed: all, ..MaxLengthTable::read(&[]) }),
        );
    }
}
