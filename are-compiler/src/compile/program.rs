//! The tables of one pattern, as its plan says.

use alloc::string::String;
use alloc::vec::Vec;

use are_accel::format::{
    EngineKind, Job, Myers, PlanFields, PrefilterTable, Stages, Table, Teddy, Weights, WindowEntry,
    Windows,
};
use are_accel::support::{Encoded, Views, on_stack};
use are_runtime::parts::{
    Anchors, BaseEngine, Dfa, Interpreter, Lengths, MaxLengthTable, MaxMatchLength, ScratchSource,
    SymbolMap, Trace,
};

use super::{compact, folding};
use crate::base::error::{Error, Result, Warning};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, WORK};
use crate::base::symbol_set::SymbolSet;
use crate::derive::deriver::Deriver;
use crate::expr::names::Names;
use crate::expr::signatures::SignatureList;
use crate::expr::tree::Expr;
use crate::graph::nfa_builder::NfaBuilder;
use crate::plan::engines::{self, Blueprint, Effort, Purpose};
use crate::plan::max_length::MaxLengthPlan;
use crate::syntax::entry::Parsed;
use crate::syntax::settings::Settings;
use crate::tables::cells::{encode, list};
use crate::tables::compact::CompactTables;
use crate::tables::graph::GraphTables;
use crate::tables::symbols::HashedSymbols;
use crate::tables::{ahead, bit_parallel, dfa, short, symbols};

/// A compiled pattern.
#[derive(Clone)]
pub struct Program {
    /// Each is empty if the pattern does not have it.
    pub tables: [Vec<u8>; Table::COUNT],
    /// The symbol map for the macro, where it differs.
    pub hashed_symbols: Option<HashedSymbols>,
    /// It is also among the tables.
    pub plan: PlanFields,
    /// Whether a symbol is a byte.
    pub is_bytes: bool,
    /// Present under `tokens`.
    pub tokens: Option<TokenNames>,
    /// What looks like a mistake in it.
    pub warnings: Vec<Warning>,
    /// The classes of the alphabet's symbols.
    pub(crate) classes: usize,
    /// The fuel that it took to compile.
    pub(crate) work: u64,
}

/// The tokens that a pattern names.
#[derive(Clone)]
pub struct TokenNames {
    /// In the order of their symbols.
    pub spellings: Vec<String>,
    /// Whether ASCII letters match in either case.
    pub ignores_case: bool,
}

impl Program {
    /// A program that has a symbol map, and as yet matches nothing.
    pub(super) fn new(
        deriver: &Deriver,
        settings: &Settings,
        lengths: Lengths,
        may_hash: bool,
    ) -> Self {
        let (symbols, hashed_symbols) =
            symbols::tables(&deriver.partition, settings.alphabet(), &deriver.neighbours, may_hash);
        let whole = EngineKind::Interpreter;
        let ends = EngineKind::Interpreter;
        let spans = EngineKind::Interpreter;
        let filters = Stages::default();
        let anchors = Anchors::default();
        let mut program = Self {
            tables: Default::default(),
            hashed_symbols,
            plan: PlanFields {
                whole,
                ends,
                spans,
                filters,
                anchors,
                lengths,
                scratch_lens: [0; Job::COUNT],
                bytes: [0; Table::COUNT],
            },
            is_bytes: settings.alphabet().bytes,
            tokens: None,
            warnings: Vec::new(),
            classes: deriver.partition.inside().count(),
            work: 0,
        };
        program.set(Table::Symbols, symbols);
        program
    }

    /// The encoded table.
    #[inline(always)]
    pub fn table(&self, table: Table) -> &[u8] {
        &self.tables[table as usize]
    }

    /// The memory that it takes in a set, which also keeps views of its tables.
    pub(super) fn bytes(&self) -> u64 {
        (size_of::<Self>()
            + size_of::<Views<'_>>()
            + self.tables.iter().map(Vec::len).sum::<usize>()) as u64
    }

    pub(super) fn set(&mut self, table: Table, bytes: Vec<u8>) {
        self.plan.bytes[table as usize] = bytes.len() as u32;
        self.tables[table as usize] = bytes;
    }

    pub(crate) fn encoded(&self, lend: ScratchSource) -> Encoded<'_> {
        Encoded {
            tables: self.tables.each_ref().map(Vec::as_slice),
            named: None,
            scratch_sources: [lend; Job::COUNT],
        }
    }

    /// The length of the state that matching in `const` code takes.
    pub fn const_state_len(&self) -> usize {
        if self.plan.has(Table::Dfa) {
            0
        } else {
            self.encoded(on_stack::<0>).whole_engine(EngineKind::Interpreter).state_len()
        }
    }

    /// Works out the scratch for each job, and writes the plan down.
    pub(super) fn finish(&mut self, weighted_len: usize) {
        let encoded = self.encoded(on_stack::<0>);
        let plan = self.plan;
        let whole = encoded.whole_engine(plan.whole).state_len().max(weighted_len);
        let ends = encoded.search_engine(&plan).state_len();
        let compact = plan.has(Table::Compact).then(|| encoded.compact());
        let spans = match plan.spans {
            EngineKind::Compact => compact.map_or(0, |compact| compact.search_state_len()),
            EngineKind::Myers => encoded.whole_engine(EngineKind::Myers).state_len(),
            EngineKind::Dfa | EngineKind::ShiftAdd => 0,
            _ => 2 * Interpreter::read(self.table(Table::Graph)).memory(true),
        };
        let groups = match compact {
            Some(compact) => compact.whole_room.scratch_len(),
            None => Trace::read(self.table(Table::Trace)).group_scratch_len(),
        };
        self.plan.scratch_lens = [whole, ends, spans, groups].map(|len| len as u32);
        self.write_plan();
    }

    pub(super) fn write_plan(&mut self) {
        self.tables[Table::Plan as usize] = encode(&self.plan);
    }

    /// The tracer's graph ignores assertions and budgets, so the lengths or a DFA may know better.
    fn matches_nothing(&self, expr: &Expr) -> bool {
        let dfa = self.plan.has(Table::Dfa).then(|| Dfa::read(self.table(Table::Dfa)));
        expr.extent.min_symbols > expr.extent.max_symbols
            || Trace::read(self.table(Table::Trace)).graph.places.is_empty()
            || dfa.is_some_and(|dfa| dfa.first_accepting == dfa.states)
    }

    pub(super) fn set_graph(&mut self, tables: &GraphTables, settings: &Settings) {
        self.set(Table::Graph, tables.graph());
        if self.plan.whole == EngineKind::Interpreter {
            self.set(
                Table::Ahead,
                ahead::of_graph(&Interpreter::read(self.table(Table::Graph)).graph),
            );
        }
        if settings.has_fast_paths() {
            self.set(Table::TrimmedPlaces, tables.trimmed_places());
        }
    }

    fn add_engines(
        &mut self,
        blueprint: &Blueprint<'_>,
        deriver: &mut Deriver,
        expr: &Expr,
        settings: &Settings,
    ) -> Result<()> {
        self.plan.whole = blueprint.whole;
        self.plan.ends = blueprint.ends;
        self.plan.spans = blueprint.spans;
        self.plan.anchors = blueprint.anchors;
        let operator = blueprint.operator.as_ref();
        let word = blueprint.word.as_ref().filter(|_| blueprint.spans == EngineKind::Myers);
        let tables = [
            (Table::Dfa, blueprint.dfa.as_ref().map(dfa::table)),
            (
                Table::Ahead,
                blueprint
                    .dfa
                    .as_ref()
                    .filter(|_| blueprint.whole == EngineKind::Dfa)
                    .map(ahead::of_dfa),
            ),
            (Table::NearDfa, blueprint.near_dfa.as_ref().map(dfa::table)),
            (Table::SearchDfa, blueprint.search_dfa.as_ref().map(dfa::table)),
            (
                Table::Myers,
                operator.zip(word.or(blueprint.hamming_word.as_ref())).map(|(operator, word)| {
                    bit_parallel::word(deriver, operator, word, self.is_bytes)
                }),
            ),
            (
                Table::WuManber,
                operator
                    .zip(blueprint.rows.as_ref())
                    .map(|(operator, rows)| bit_parallel::rows(deriver, operator, rows)),
            ),
            (
                Table::WeightedWords,
                blueprint
                    .weighted_words
                    .as_ref()
                    .map(|(bound, words)| bit_parallel::weighted_words(deriver, *bound, words)),
            ),
        ];
        tables.into_iter().for_each(|(table, bytes)| self.set(table, bytes.unwrap_or_default()));
        if let Some(graph) = &blueprint.graph {
            let tables = GraphTables::new(&mut NfaBuilder::new(deriver, false), graph)
                .map_err(|_| Error::too_complex(expr.span.clone()))?;
            self.set_graph(&tables, settings);
        }
        let [symbols, dfa, word] =
            [Table::Symbols, Table::Dfa, Table::Myers].map(|table| self.table(table));
        let room = settings.table_limit().saturating_sub(symbols.len() + dfa.len());
        let symbols = SymbolMap::read(symbols, None);
        let transposed = (blueprint.spans == EngineKind::Myers)
            .then(|| bit_parallel::transposed(&Myers::read(word), &symbols));
        let short = (blueprint.whole == EngineKind::Dfa
            && settings.has_fast_paths()
            && deriver.signatures == 0)
            .then(|| short::table(&Dfa::read(dfa), &symbols, &deriver.partition, expr))
            .flatten();
        self.set(Table::TransposedMyers, transposed.unwrap_or_default());
        self.set(Table::ShortDfa, short.filter(|table| table.len() <= room).unwrap_or_default());
        Ok(())
    }

    pub(super) fn set_max_length(&mut self, plan: &MaxLengthPlan) {
        let table = MaxLengthTable {
            fixed: plan.max_length,
            per_slack: plan.per_slack,
            asked: &plan.asked,
            alphabet: plan.alphabet,
        };
        self.set(Table::MaxLength, encode(&table));
    }

    fn add_filters(&mut self, Blueprint { max_length, filter, search_dfa, .. }: &Blueprint<'_>) {
        self.set_max_length(max_length);
        let pieces = filter.pieces.as_ref();
        let windows = &filter.windows;
        let weights = filter.weights.as_ref();
        let slices = search_dfa.is_some()
            && filter.may_use_slices
            && max_length.max_length.symbols < u32::MAX;
        self.plan.filters = Stages {
            pieces: pieces.is_some(),
            windows: !windows.entries.is_empty(),
            weights: weights.is_some(),
            slices,
        };
        if self.plan.filters == Stages::default() {
            return;
        }
        let filter = PrefilterTable {
            pieces: pieces.map(|buckets| Teddy {
                test: buckets.test,
                offsets: &buckets.offsets,
                nibbles: &buckets.nibbles,
            }),
            part_length: filter
                .part_length
                .map(|symbols| MaxMatchLength::of(symbols, self.is_bytes)),
            has_gaps: filter.has_gaps,
            has_common_pieces: filter.has_common_pieces,
            piece_savings: filter.piece_savings,
            window_savings: windows.savings,
            window_lead: windows.lead,
            windows: Windows {
                entries: &windows.entries.iter().map(WindowEntry::encode).gather(),
                blocks: &windows.blocks,
                swaps: windows.swaps,
            },
            weights: weights.map(|weights| Weights {
                bound: weights.bound,
                rows: &weights.rows,
                questions: &weights.questions,
                wanted: &weights.wanted,
                alphabet: weights.alphabet,
            }),
        };
        self.set(Table::Prefilter, encode(&filter));
    }

    fn add_tokens(&mut self, names: &Names) {
        let spellings = names.spellings();
        self.set(Table::Names, list(spellings.iter().map(String::as_bytes)));
        self.tokens = Some(TokenNames { spellings, ignores_case: names.ignores_case });
    }
}

fn is_written_empty(expr: &Expr) -> bool {
    expr.walk().filter_map(Expr::symbols).any(SymbolSet::is_empty)
}

pub(crate) fn compile(parsed: &Parsed, settings: &Settings, purpose: Purpose) -> Result<Program> {
    let mut program = settings.or_for_speed(|| compile_member(parsed, settings, purpose))?;
    folding::add_tables(&mut program, settings);
    Ok(program)
}

/// The same without the tables of the folding, which all members of a set share.
pub(super) fn compile_member(
    parsed: &Parsed,
    settings: &Settings,
    purpose: Purpose,
) -> Result<Program> {
    let signatures = SignatureList::of(&[&parsed.plain], settings.alphabet())?;
    let mut program = build(parsed, settings, purpose, signatures.as_ref())?;
    if settings.folds() {
        folding::adapt(&mut program, &parsed.plain, settings, purpose, signatures.as_ref());
    }
    Ok(program)
}

/// The program for folded symbols.
pub(super) fn build(
    parsed: &Parsed,
    settings: &Settings,
    purpose: Purpose,
    signatures: Option<&SignatureList>,
) -> Result<Program> {
    let mut deriver = Deriver::new(settings.alphabet(), &[parsed.ordered()], Fuel(WORK / 2))
        .map_err(|_| Error::too_complex(parsed.plain.span.clone()))?;
    let rewritten = signatures.map(|signatures| {
        deriver.use_signatures(signatures.next.len());
        parsed.map(|expr| signatures.rewritten(expr, settings.alphabet()))
    });
    let parsed @ Parsed { plain: expr, .. } = rewritten.as_ref().unwrap_or(parsed);
    let may_hash = purpose.is_macro
        && !settings.has_tokens()
        && !settings.is_small()
        && matches!(purpose.effort, Effort::Struct | Effort::Full);
    let mut program = Program::new(&deriver, settings, expr.extent.lengths(), may_hash);
    let symbol_bytes = program.table(Table::Symbols).len();
    let mut compact_table = None;
    if settings.is_small() && !purpose.is_shared {
        let mut tables = CompactTables::default();
        compact::add_graph(&mut tables, parsed, &mut deriver, compact::ROOM_WORK)?;
        compact_table = Some(tables.table());
    }
    let has_groups = !parsed.notes.groups.is_empty();
    let dfa_room = compact_table.as_ref().map(|table| compact::room_for_a_dfa(table, has_groups));
    let purpose = Purpose { dfa_room, ..purpose };
    let blueprint = engines::decide(expr, settings, &mut deriver, purpose, symbol_bytes)?;
    program.add_engines(&blueprint, &mut deriver, expr, settings)?;
    program.add_filters(&blueprint);

    if let Some(table) = compact_table {
        program.use_compact_machine(table, settings);
    }
    if let Some(signatures) = signatures {
        folding::add_signatures(&mut program, signatures, &deriver);
    }
    if purpose.is_helper {
        [Table::ShortDfa, Table::Ahead]
            .into_iter()
            .for_each(|table| program.set(table, Vec::new()));
        program.finish(0);
        program.work = deriver.work_done();
        return Ok(program);
    }
    if let Some(names) = &settings.alphabet().names {
        program.add_tokens(names);
    }
    program.warnings = [&parsed.notes.warnings[..], blueprint.warning.as_slice()].concat();
    match program.add_trace(parsed, &mut deriver, settings, purpose) {
        Err(error) if parsed.notes.has_own_group || purpose.effort == Effort::Template => {
            return Err(error);
        }
        // It may never be asked for groups or an alignment, and it can do everything else.
        Err(error) => {
            let message =
                format!("this pattern gives no groups or alignments: {}", error.message());
            program.warnings.push(Warning(Error::new(error.range(), message, error.help())));
            program.set(Table::Trace, Vec::new());
        }
        Ok(()) if program.matches_nothing(expr) && !is_written_empty(expr) => {
            let message = "this pattern matches nothing";
            let help = "see that the sides of each `&` share a length, and that words are as long as `prefix!` or `suffix!` asks; if it is meant, write `[]`";
            program.warnings.push(Warning(Error::new(expr.span.clone(), message, help)));
        }
        Ok(()) => {}
    }
    if settings.has_fast_paths() && !settings.folds() {
        program.add_routes(&blueprint, &deriver);
    }
    let longest =
        blueprint.weighted_words.iter().flat_map(|weighted| &weighted.1).map(Vec::len).max();
    program.finish(longest.map_or(0, |symbols| 2 * symbols + 1));
    program.work = deriver.work_done();
    Ok(program)
}
