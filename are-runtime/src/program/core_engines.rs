//! The three engines of the core, and how a pattern's tables are read into them.
//!
//! They are all that a pattern needs under `tokens` or `optimize_for = size`. `are-accel` has a longer list
//! of engines, which starts with these.

use super::memory::EngineFacts;
use super::plan::Plan;
use super::tables::{EngineChoice, PlanFields, Table};
use super::views::{Encoded, WholeChoice};
use super::whole::Whole;
use crate::compact::program::Compact;
use crate::compact::search::{AsFolded, AsWritten, CompactSearch};
use crate::engine::dfa::Dfa;
use crate::engine::interpreter::Interpreter;
use crate::engine::params::RuntimeParams;
use crate::engine::traits::SearchEngine;
use crate::fold::search::FoldedInterpreter;
use crate::search::ends::{Ends, SearchTables};
use crate::search::spans::{InterpreterSpans, SpanEngine};

/// An engine of the core, as a plan names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoreKind {
    Dfa,
    Interpreter,
    Compact,
}

impl CoreKind {
    pub const ALL: [Self; 3] = [Self::Dfa, Self::Interpreter, Self::Compact];

    const fn facts(self) -> EngineFacts {
        match self {
            Self::Dfa => EngineFacts::DFA,
            Self::Interpreter => EngineFacts::INTERPRETER,
            Self::Compact => EngineFacts::COMPACT,
        }
    }
}

/// An engine for whole input, with its table.
#[derive(Clone, Copy, Debug)]
pub enum CoreEngine<'a> {
    Dfa(Dfa<'a>),
    Interpreter(Interpreter<'a>),
    Compact(Compact<'a>),
}

crate::__impl_whole_engine!(CoreEngine { Dfa, Interpreter, Compact });

/// An engine that finds ends or spans, with its tables.
#[derive(Clone, Copy, Debug)]
pub enum CoreSearcher<'a> {
    Dfa(Dfa<'a>),
    Interpreter(InterpreterSpans<'a>),
    Compact(CompactSearch<'a, AsWritten>),
    FoldedInterpreter(FoldedInterpreter<'a>),
    FoldedCompact(CompactSearch<'a, AsFolded<'a>>),
}

// The macro calls these at compile time, so the other engines are not linked.
impl CoreSearcher<'_> {
    #[inline]
    pub const fn for_ends(&self) -> &dyn SearchEngine {
        match self {
            Self::Dfa(engine) => engine,
            Self::Interpreter(spans) => &spans.interpreter,
            Self::Compact(engine) => engine,
            Self::FoldedInterpreter(engine) => engine,
            Self::FoldedCompact(engine) => engine,
        }
    }

    #[inline]
    pub const fn for_spans(&self) -> &dyn SpanEngine {
        match self {
            Self::Dfa(engine) => engine,
            Self::Interpreter(engine) => engine,
            Self::Compact(engine) => engine,
            Self::FoldedInterpreter(engine) => engine,
            Self::FoldedCompact(engine) => engine,
        }
    }
}

/// The tables that find where matches end.
#[derive(Clone, Copy, Debug)]
pub struct CoreEnds<'a> {
    pub tables: SearchTables<'a>,
    pub searcher: CoreSearcher<'a>,
}

impl CoreEnds<'_> {
    #[inline]
    pub const fn ends<'e>(&'e self, params: &'e dyn RuntimeParams) -> Ends<'e> {
        Ends { tables: &self.tables, engine: self.searcher.for_ends(), prefilter: None, params }
    }
}

impl<'a> Encoded<'a> {
    #[inline]
    const fn core_kinds(&self) -> EngineChoice<CoreKind> {
        EngineChoice::read(self.table(Table::Engines), &CoreKind::ALL)
    }

    #[inline]
    pub const fn core_whole(&self, plan: &PlanFields) -> Whole<'a, CoreEngine<'a>> {
        let (engine, table) = match self.core_kinds().whole {
            CoreKind::Dfa => (CoreEngine::Dfa(self.dfa()), Table::Dfa),
            CoreKind::Interpreter => (CoreEngine::Interpreter(self.interpreter()), Table::Graph),
            CoreKind::Compact => (CoreEngine::Compact(self.compact()), Table::Compact),
        };
        let is_dfa = matches!(engine, CoreEngine::Dfa(_));
        self.whole_with(plan, WholeChoice { engine, is_dfa, table_bytes: plan.bytes_of(table) })
    }

    /// The search of a pattern that folds, which one engine does alone. It gives nothing for any other pattern.
    #[inline]
    pub const fn folded_ends(&self, plan: &PlanFields) -> Option<CoreEnds<'a>> {
        let Some(fold) = self.fold() else { return None };
        let searcher = if plan.has(Table::Compact) {
            let decoder = AsFolded { fold, signatures: self.signatures() };
            CoreSearcher::FoldedCompact(self.compact_search(plan, decoder))
        } else {
            CoreSearcher::FoldedInterpreter(self.folded_interpreter(plan, fold))
        };
        Some(CoreEnds { tables: self.folded_search_tables(plan, &fold), searcher })
    }

    #[inline]
    pub const fn core_ends(&self, plan: &PlanFields) -> CoreEnds<'a> {
        match self.folded_ends(plan) {
            Some(folded) => folded,
            None => CoreEnds {
                tables: self.search_tables(plan),
                searcher: self.searcher(plan, self.core_kinds().ends, self.search_dfa(plan)),
            },
        }
    }

    #[inline]
    pub const fn core_spans(&self, plan: &PlanFields) -> CoreSearcher<'a> {
        match self.folded_ends(plan) {
            Some(folded) => folded.searcher,
            None => self.searcher(plan, self.core_kinds().spans, self.dfa()),
        }
    }

    #[inline]
    const fn searcher(&self, plan: &PlanFields, kind: CoreKind, dfa: Dfa<'a>) -> CoreSearcher<'a> {
        match kind {
            CoreKind::Dfa => CoreSearcher::Dfa(dfa),
            CoreKind::Interpreter => CoreSearcher::Interpreter(self.interpreter_spans(plan)),
            CoreKind::Compact => CoreSearcher::Compact(self.compact_search(plan, AsWritten)),
        }
    }

    /// The plan as users print it.
    #[inline]
    pub const fn describe_core(&self, plan: &PlanFields) -> Plan {
        let EngineChoice { whole, ends, spans } = self.core_kinds();
        plan.describe(EngineChoice {
            whole: whole.facts(),
            ends: ends.facts(),
            spans: spans.facts(),
        })
    }
}
