//! The steps that compile a set.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use are_accel::format::{Index, IndexPlan, IndexTable, KeyConstraint, Keys};
use are_runtime::parts::{
    CallMemory, KEPT_BYTES, Lengths, MaxLengthTable, MaxMatchLength, MemberCounts, SetPlanFields,
    SetTable, Sharing, StreamContents, Table, on_stack,
};

use super::draft::Draft;
use super::indexes::Indexes;
use super::members::{Members, SetKind};
use super::program::Program;
use super::programs::{Duty, MemberPrograms};
use super::set_memory::largest_members;
use super::set_program::{FastSetTables, MemberTables, SetProgram};
use super::shared::{self, Shared};
use super::words::KeyWords;
use super::{compact, disjoint, folding, indexes, joint, memory, shapes};
use crate::base::error::{Error, Result, Span, Warning};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, SET_PATTERNS, SET_WORD_BYTES, SET_WORDS, UNLIMITED, WORK};
use crate::plan::cost_trie::beats_counting;
use crate::plan::index::{self, KeyList, MostUnindexed};
use crate::syntax::entry::Parsed;
use crate::syntax::parser::Slot;
use crate::syntax::settings::{FastPath, Settings};
use crate::tables::cells::{Numbers, encode, list};

/// The bytes that an index may take, unless `max_table_bytes` is given.
const INDEX_BYTES_IN_MACRO: usize = 16 << 20;
const INDEX_BYTES_AT_RUN_TIME: usize = 512 << 20;

/// Under `optimize_for = size`, a longer list keeps its words as keys, at one byte for a letter. In a
/// shared program a letter takes about four.
const MOST_SHARED_WORDS: usize = 128;

/// A shared program is slower, so under `speed` an enum has one only if its variants' own programs
/// take more flash than this.
const MOST_UNSHARED_BYTES: usize = 16 << 10;

/// An index is slower if a program must check everything that it finds. Searching for each member
/// alone then wins for sets that are this many times larger. The benchmark `set_sizes` measures
/// both sides.
const UNDECIDED_FACTOR: usize = 6;
/// With fewer symbols of a suffix for each edit, an index is quicker even for a small set. The same
/// benchmark measures both sides.
const SYMBOLS_FOR_AN_EDIT: u8 = 6;

pub(crate) fn compile(members: &Members<'_>) -> Result<SetProgram> {
    let settings = members.bodies[0].settings;
    let set = settings.or_for_speed(|| compile_as_planned(members))?;
    let calls = set.encoded(on_stack::<0>).plan().calls;
    memory::check_scratch(settings, CallMemory::OF_A_SET, calls, &|call| {
        let member = set.largest_members[call];
        members.labels.get(member).copied().unwrap_or_default().into()
    })?;
    Ok(set)
}

fn compile_as_planned(members: &Members<'_>) -> Result<SetProgram> {
    let template = &members.bodies[0];
    let count = members.labels.len();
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
    if members.labels.iter().map(|label| label.len() as u64).sum::<u64>() > SET_WORD_BYTES {
        let message = format!("the {what} of a set take at most {} MiB", SET_WORD_BYTES >> 20);
        return Err(Error::new(template.span.clone(), message, "split it into several sets"));
    }
    let mut parsed = Vec::new();
    let mut warnings = Vec::new();
    let mut taken = Vec::new();
    if members.kind == SetKind::Words {
        let notes = template.parse(Slot::of_length(1), &mut Fuel(WORK))?.notes;
        if !notes.has_word {
            let help = "write `_` where each word goes, as in `L<1>(_)`";
            return Err(Error::new(template.span.clone(), "this template has no `_`", help));
        }
        warnings = notes.warnings;
    } else {
        parsed = (0..count).map(|member| members.parse(member)).try_gather()?;
        taken = (0..count).map(|member| members.word_of(member)).gather();
    }
    let (places, taken): (Vec<Option<Span>>, Vec<String>) = taken.into_iter().unzip();
    let taken: Vec<&str> = taken.iter().map(String::as_str).gather();
    let written = if members.kind == SetKind::Words { members.labels } else { &taken };
    let words = KeyWords::folded(written, template.settings.alphabet());
    let (shapes, shape_numbers) = shapes::of(members, written, &words, &places)?;
    for (member, parsed) in parsed.iter().enumerate() {
        for warning in &parsed.notes.warnings {
            warnings.push(Warning(members.blame(member, warning.0.clone())));
        }
    }
    let mut draft = Draft {
        members,
        words,
        parsed,
        shapes,
        shape_numbers,
        tables: Default::default(),
        index_tables: Default::default(),
    };
    if template.settings.folds() {
        draft.set(SetTable::Spellings, KeyWords::spellings(written, draft.alphabet()).table());
    }
    if members.kind != SetKind::Words || template.settings.folds() {
        draft.set(SetTable::Labels, list(members.labels.iter().map(|label| label.as_bytes())));
    }
    draft.build(warnings)
}

impl Draft<'_> {
    /// The indexes, and the program that has the DFA of all members if there is one.
    fn index(&mut self, shared: Option<&Shared>, is_core_only: bool) -> Result<(Indexes, Program)> {
        let members = self.members;
        let settings = members.bodies[0].settings;
        let index_limit =
            if is_core_only || settings.is_small() { Some(0) } else { settings.max_table_bytes };
        let default_room =
            if members.is_macro { INDEX_BYTES_IN_MACRO } else { INDEX_BYTES_AT_RUN_TIME };
        let room = index_limit.unwrap_or(default_room);

        let weighted = self.weighted_members(room);
        self.add_variants(weighted.is_some());
        self.set(SetTable::Words, self.words.table());
        let codes = self.add_codes()?;
        let constraints = self.add_keys(&codes, index_limit.is_none())?;
        let table = self.index_table(IndexTable::Keys).to_vec();
        let words = self.table(SetTable::Words).to_vec();
        let code_map = self.index_table(IndexTable::Codes).to_vec();
        let keys = Keys::read(&table, &words, [&code_map, &[]], None);
        let key_list = KeyList::new(&keys, &constraints.all, &constraints.numbers);
        if let Some(span) = settings.disjoint.clone() {
            disjoint::prove(members, &key_list, span)?;
        }
        let mut joint =
            joint::program(members, &self.parsed, &key_list, dfa_room(settings, shared))?;
        folding::add_tables(&mut joint, settings);
        let by_costs = weighted
            .filter(|members| beats_counting(&key_list, members.ordinary_edits()))
            .and_then(|members| self.cost_trie(&members));
        let indexes =
            by_costs.unwrap_or_else(|| indexes::build(key_list, &constraints, settings, room));
        Ok((indexes, joint))
    }

    fn duty(&self, indexes: &Indexes, is_shared: bool) -> Duty {
        let settings = self.members.bodies[0].settings;
        let code_count =
            Keys::read(self.index_table(IndexTable::Keys), &[], [&[]; 2], None).code_count;
        let MostUnindexed { in_any_text, mut in_long_texts } = index::most_unindexed(code_count);
        let constraints = &indexes.constraints.all;
        // A trie that is walked from every symbol of the text takes as long as the programs of a few hundred members.
        let is_quick = |own: &KeyConstraint| match indexes.search {
            Index::CostTrie => false,
            Index::Trie => own.is_exact && (own.edits == 0 || !own.opening.is_always()),
            _ => own.is_exact && !own.takes_prefixes,
        };
        if !self.words.is_mostly_narrow() {
            // A member's own filters read a byte a symbol, so they rule little out in such a script.
            in_long_texts = 2 * in_any_text;
        } else if !self.members.is_macro && !constraints.iter().any(is_quick) {
            in_long_texts *= UNDECIDED_FACTOR;
        }
        let is_few = (in_any_text + 1..=in_long_texts).contains(&self.shape_numbers.len());
        // A member's own filters rule little out if so short a suffix will do.
        let is_short_suffix = |own: &KeyConstraint| {
            own.is_exact
                && own.starts_with_suffix()
                && own.symbols / SYMBOLS_FOR_AN_EDIT < own.edits
        };
        if is_shared {
            Duty::AlignOnly
        } else if is_few
            && !constraints.iter().all(is_short_suffix)
            && settings.max_table_bytes.is_none()
            && settings.may_use(FastPath::MembersAlone)
        {
            Duty::SearchAlone
        } else {
            Duty::BehindAnIndex
        }
    }

    /// No member gives any input a greater distance.
    fn greatest_distance(&self) -> u32 {
        let patterns = self.parsed.iter().map(Some);
        let templates = self
            .shapes
            .iter()
            .filter(|_| self.parsed.is_empty())
            .map(|shape| shape.parsed.as_ref());
        let greatest = |parsed: Option<&Parsed>| {
            parsed.map_or(UNLIMITED, |parsed| parsed.plain.extent.max_distance)
        };
        patterns.chain(templates).map(greatest).max().unwrap_or(0)
    }

    fn build(mut self, mut warnings: Vec<Warning>) -> Result<SetProgram> {
        let members = self.members;
        let count = self.shape_numbers.len();
        let mut shared = self.shared_for_size()?;
        let is_shared = shared.is_some();
        let is_core_only =
            is_shared || members.bodies.iter().all(|body| body.settings.is_core_only);
        let (indexes, joint) = self.index(shared.as_ref(), is_core_only)?;
        let constraints = &indexes.constraints;
        let is_unindexed = |member: usize| constraints.of(member).is_unindexed;
        let programs =
            self.programs(&is_unindexed, self.duty(&indexes, is_shared), &mut warnings)?;
        let unindexed: Vec<u32> =
            (0..count as u32).filter(|&member| is_unindexed(member as usize)).gather();
        let dfa_bytes = match joint.table(Table::Dfa).len() {
            0 => 0,
            bytes => bytes + joint.table(Table::Symbols).len(),
        };
        let mut plan = SetPlanFields {
            is_bytes: self.alphabet().bytes,
            is_small: members.bodies[0].settings.is_small(),
            sharing: if is_shared { Sharing::Everything } else { Sharing::Nothing },
            scratch_lens: core::array::from_fn(|job| {
                programs.scratch_lens()[job].max(joint.plan.scratch_lens[job])
            }),
            calls: Default::default(),
            stream: StreamContents::Dfa,
            counts: MemberCounts {
                all: count as u32,
                decided_by_keys: (0..count)
                    .filter(|&member| constraints.of(member).is_exact)
                    .count() as u32,
                searched_alone: unindexed.len() as u32,
                programs: programs.all.len() as u32 - 1,
            },
            greatest_distance: self.greatest_distance(),
            lengths: self.lengths(&programs),

            dfa_bytes: dfa_bytes as u32,
            program_bytes: shared.as_ref().map_or(0, |shared| shared.bytes() as u32),
            bytes: [0; _],
        };
        let index_plan = (!is_core_only).then_some(IndexPlan {
            whole: indexes.whole,
            whole_by_search: indexes.whole_by_search,
            search: indexes.search,
            splits_long_texts: programs.duty == Duty::SearchAlone,
            has_dense_matches: indexes.has_dense_matches,
            keys_decide: indexes.keys_decide,
            longest_occurrence: indexes.longest_occurrence,
        });
        if !unindexed.is_empty() {
            self.set_for_index(IndexTable::Unindexed, encode(&Numbers::new(&unindexed).cells()));
        }
        let mut is_keyed = vec![false; programs.all.len()];
        for member in 0..count {
            is_keyed[programs.numbers[member] as usize] |= !is_unindexed(member);
        }
        self.add_max_length(
            programs.all.iter().zip(is_keyed).filter(|entry| entry.1).map(|entry| entry.0),
        );
        for (table, bytes) in indexes.tables {
            self.set_for_index(table, bytes);
        }

        let has_dfa = joint.plan.has(Table::Dfa);
        let runs_programs = !has_dfa && (!indexes.keys_decide || plan.lengths.most() > KEPT_BYTES);
        if members.kind == SetKind::Enum && runs_programs && !is_shared {
            shared = self.shared_for_speed(&programs);
            plan.sharing = if shared.is_some() { Sharing::WholeInput } else { Sharing::Nothing };
        }
        let stream;
        (plan.stream, stream) = self.stream(&plan, has_dfa, shared.as_ref(), &programs)?;
        plan.calls = self.calls(&plan, index_plan, shared.as_ref(), &programs, stream);
        let fast = index_plan.map(|index_plan| {
            self.index_tables[IndexTable::Plan as usize] = encode(&index_plan);
            FastSetTables { indexes: self.index_tables, programs: programs.fast_lists() }
        });
        Ok(SetProgram {
            largest_members: largest_members(shared.as_ref().filter(|_| is_shared), &programs),
            members: MemberTables::new(self.tables, fast, &programs, plan),
            shared: shared.map(|shared| Box::new(shared.program)),
            is_shared,
            joint,
            stream,
            warnings,
        })
    }

    /// The program that does every job under `optimize_for = size`, unless the set is a long list.
    fn shared_for_size(&self) -> Result<Option<Shared>> {
        let members = self.members;
        if !members.is_macro || !members.bodies[0].settings.is_small() {
            return Ok(None);
        }
        match members.kind {
            SetKind::Words if members.labels.len() > MOST_SHARED_WORDS => Ok(None),
            SetKind::Words => {
                let parsed = (0..members.labels.len()).map(|member| members.parse(member));
                shared::program(members, &parsed.try_gather()?).map(Some)
            }
            _ => shared::program(members, &self.parsed).map(Some),
        }
    }

    /// The program that reads the whole input of a large enum, if that is smaller than `own`.
    fn shared_for_speed(&self, own: &MemberPrograms) -> Option<Shared> {
        let own_bytes = Some(own.whole_bytes()).filter(|&bytes| bytes > MOST_UNSHARED_BYTES)?;
        shared::program(self.members, &self.parsed).ok().filter(|shared| shared.bytes() < own_bytes)
    }

    /// Of the matches of all members, as they are written.
    fn lengths(&self, programs: &MemberPrograms) -> Lengths {
        let lengths = programs.all[1..].iter().map(|program| program.plan.lengths);
        let folds = &self.alphabet().folds;
        let most_bytes = lengths.clone().map(|lengths| lengths.most_bytes).max().unwrap_or(0);
        match folds {
            _ if folds.is_empty() => Lengths {
                least_bytes: lengths.map(|lengths| lengths.least_bytes).min().unwrap_or(0),
                most_bytes,
            },
            _ if folds.drops_any() => Lengths { least_bytes: 0, most_bytes: u32::MAX },
            _ => Lengths {
                least_bytes: 0,
                most_bytes: most_bytes.saturating_mul(char::MAX.len_utf8() as u32),
            },
        }
    }

    /// Adds a bound on length that holds for all of `programs`.
    fn add_max_length<'p>(&mut self, programs: impl Iterator<Item = &'p Program>) {
        let mut all = MaxMatchLength::of(0, self.members.bodies[0].settings.alphabet().bytes);
        for max_length in
            programs.map(|program| MaxLengthTable::read(program.table(Table::MaxLength)).fixed)
        {
            all.symbols = all.symbols.max(max_length.symbols);
            all.has_loops |= max_length.has_loops;
            for (all, own) in all.looping.0.iter_mut().zip(max_length.looping.0) {
                *all |= own;
            }
        }
        self.set_for_index(
            IndexTable::MaxLength,
            encode(&MaxLengthTable { fixed: all, ..MaxLengthTable::read(&[]) }),
        );
    }
}

/// Under `optimize_for = size`, the most bytes for the DFA of all members.
fn dfa_room(settings: &Settings, shared: Option<&Shared>) -> Option<usize> {
    let beside = |shared: &Shared| {
        compact::room_for_a_dfa(shared.program.table(Table::Compact), shared.has_groups)
    };
    settings.is_small().then(|| shared.map_or(0, beside))
}
