//! A compiled pattern: its tables, and the plan that says how to use them.

use alloc::string::String;
use alloc::vec::Vec;

use are_accel::format::{EngineKind, FastTable};
use are_accel::support::{AnySpanEngine, EndsView, FastEncoded, FastWhole};
use are_runtime::parts::{
    Anchors, BaseEngine, CALLS, CallMemory, Encoded, EngineChoice, GroupTrace, Interpreter, Job,
    Lengths, MaxLengthTable, PlanFields, ScratchSource, Table, Trace, on_stack,
};

use crate::base::error::Warning;
use crate::derive::deriver::Deriver;
use crate::plan::max_length::MaxLengthPlan;
use crate::syntax::settings::Settings;
use crate::tables::ahead;
use crate::tables::cells::encode;
use crate::tables::graph::GraphTables;
use crate::tables::symbols::{self, HashedSymbols, SymbolLayout};

/// A compiled pattern.
#[derive(Clone)]
pub struct Program {
    /// Each is empty if the pattern does not have it.
    pub tables: [Vec<u8>; Table::COUNT],
    /// The same for the tables of the fast code.
    pub fast_tables: [Vec<u8>; FastTable::COUNT],
    /// Whether the core runs it alone, and so it has none of those.
    pub is_core_only: bool,
    /// The symbol map for the macro, where it differs.
    pub hashed_symbols: Option<HashedSymbols>,
    /// It is also among the tables.
    pub plan: PlanFields,
    pub(crate) engines: EngineChoice<EngineKind>,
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
        layout: SymbolLayout,
    ) -> Self {
        let (symbols, hashed_symbols) =
            symbols::tables(&deriver.partition, settings.alphabet(), &deriver.neighbours, layout);
        let mut program = Self {
            tables: Default::default(),
            fast_tables: Default::default(),
            is_core_only: !settings.has_fast_paths(),
            hashed_symbols,
            plan: PlanFields {
                anchors: Anchors::default(),
                lengths,
                scratch_lens: [0; Job::COUNT],
                bytes: [0; Table::COUNT],
            },
            engines: EngineChoice {
                whole: EngineKind::Interpreter,
                ends: EngineKind::Interpreter,
                spans: EngineKind::Interpreter,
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

    pub(super) fn fast_table(&self, table: FastTable) -> &[u8] {
        &self.fast_tables[table as usize]
    }

    /// The core's tables, and then the fast ones.
    pub(super) fn all_tables(&self) -> impl Iterator<Item = &[u8]> {
        self.tables.iter().chain(&self.fast_tables).map(Vec::as_slice)
    }

    /// The memory that it takes in a set, which also keeps views of its tables.
    pub(super) fn bytes(&self) -> u64 {
        let views = size_of::<(FastWhole<'_>, EndsView<'_>, AnySpanEngine<'_>, GroupTrace<'_>)>();
        (size_of::<Self>() + views + self.all_tables().map(<[u8]>::len).sum::<usize>()) as u64
    }

    /// The memory of each of its calls, if it borrows scratch of these lengths.
    pub(super) fn calls_with(&self, scratch_lens: [u32; Job::COUNT]) -> [CallMemory; CALLS] {
        PlanFields { scratch_lens, ..self.plan }.calls(EngineKind::facts_of(self.engines))
    }

    pub(super) fn calls(&self) -> [CallMemory; CALLS] {
        self.calls_with(self.plan.scratch_lens)
    }

    pub(super) fn set_fast(&mut self, table: FastTable, bytes: Vec<u8>) {
        self.fast_tables[table as usize] = bytes;
    }

    pub(super) fn set(&mut self, table: Table, bytes: Vec<u8>) {
        self.plan.bytes[table as usize] = bytes.len() as u32;
        self.tables[table as usize] = bytes;
    }

    pub(crate) fn encoded(&self, lend: ScratchSource) -> FastEncoded<'_> {
        let core = Encoded {
            tables: self.tables.each_ref().map(Vec::as_slice),
            named: None,
            scratch_sources: [lend; Job::COUNT],
        };
        FastEncoded { core, tables: self.fast_tables.each_ref().map(Vec::as_slice) }
    }

    /// The length of the state that matching in `const` code takes.
    pub fn const_state_len(&self) -> usize {
        if self.plan.has(Table::Dfa) {
            0
        } else {
            Interpreter::read(self.table(Table::Graph)).state_len()
        }
    }

    /// Works out the scratch for each job, and writes the plan down.
    pub(super) fn finish(&mut self, weighted_len: usize) {
        let encoded = self.encoded(on_stack::<0>);
        let plan = self.plan;
        let whole = encoded.whole_engine(self.engines.whole).state_len().max(weighted_len);
        let ends = encoded.search_engine(&plan, self.engines.ends).state_len();
        let compact = plan.has(Table::Compact).then(|| encoded.core.compact());
        let spans = match self.engines.spans {
            EngineKind::Compact => compact.map_or(0, |compact| compact.search_state_len()),
            EngineKind::Myers => encoded.whole_engine(EngineKind::Myers).state_len(),
            EngineKind::Dfa | EngineKind::ShiftAdd => 0,
            _ => Interpreter::read(self.table(Table::Graph)).span_scratch_len(),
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
        let EngineChoice { whole, ends, spans } = self.engines;
        let numbers = EngineChoice { whole: whole as u8, ends: ends as u8, spans: spans as u8 };
        self.tables[Table::Engines as usize] = encode(&numbers);
    }

    pub(super) fn set_graph(&mut self, tables: &GraphTables, settings: &Settings) {
        self.set(Table::Graph, tables.graph());
        if self.engines.whole == EngineKind::Interpreter {
            self.set(
                Table::Ahead,
                ahead::of_graph(&Interpreter::read(self.table(Table::Graph)).graph),
            );
        }
        if settings.has_fast_paths() {
            self.set_fast(FastTable::TrimmedPlaces, tables.trimmed_places());
        }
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
}
