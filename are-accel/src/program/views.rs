//! Reads a pattern's tables into the engines that its plan names.
//!
//! As in the core, each job has a view of its own, so that a program links only what it calls.

use are_runtime::parts::{
    AsWritten, Ends, Job, PlanFields, Prefilter, RuntimeParams, SearchEngine, SearchTables, Table,
    Whole, WholeChoice,
};

use super::tables::{FastEncoded, FastTable};
use super::whole::FastWhole;
use crate::engine::any::{AnySearchEngine, AnyWholeEngine, EngineKind};
use crate::engine::every_start::EveryStart;
use crate::engine::myers::Myers;
use crate::engine::shift_add::ShiftAdd;
use crate::engine::short_dfa::ShortDfa;
use crate::engine::trimmed::Trimmed;
use crate::engine::wu_manber::WuManber;
use crate::prefilter::stages::Cascade;
use crate::prefilter::table::PrefilterTable;
use crate::spans::any::{AnySpanEngine, TrimmedSpans};
use crate::spans::lockstep::Lockstep;
use crate::spans::myers::MyersSpans;
use crate::trace::shortcut::ByRoutes;

/// The tables that find where matches end.
#[derive(Clone, Copy, Debug)]
pub struct EndsView<'a> {
    pub(crate) tables: SearchTables<'a>,
    engine: AnySearchEngine<'a>,
    prefilter: Option<Cascade<'a>>,
}

impl EndsView<'_> {
    #[inline]
    pub(crate) const fn prefilter(&self) -> Option<&dyn Prefilter> {
        match &self.prefilter {
            Some(cascade) => Some(cascade),
            None => None,
        }
    }

    #[inline]
    pub(crate) const fn engine(&self) -> &dyn SearchEngine {
        self.engine.as_dyn()
    }

    #[inline]
    pub const fn ends<'e>(&'e self, params: &'e dyn RuntimeParams) -> Ends<'e> {
        Ends { tables: &self.tables, engine: self.engine(), prefilter: self.prefilter(), params }
    }
}

impl<'a> FastEncoded<'a> {
    #[inline]
    const fn myers(&self) -> Myers<'a> {
        Myers::read(self.table(FastTable::Myers))
    }

    #[inline]
    const fn wu_manber(&self) -> WuManber<'a> {
        WuManber::read(self.table(FastTable::WuManber))
    }

    /// The interpreter with a small state, where it has one.
    #[inline]
    const fn trimmed(&self) -> Option<Trimmed<'a>> {
        Trimmed::read(self.core.interpreter(), self.table(FastTable::TrimmedPlaces))
    }

    #[inline]
    pub const fn whole_engine(&self, kind: EngineKind) -> AnyWholeEngine<'a> {
        match kind {
            EngineKind::Dfa | EngineKind::EveryStart => AnyWholeEngine::Dfa(self.core.dfa()),
            EngineKind::Myers | EngineKind::ShiftAdd => AnyWholeEngine::Myers(self.myers()),
            EngineKind::WuManber => AnyWholeEngine::WuManber(self.wu_manber()),
            EngineKind::Interpreter => match self.trimmed() {
                Some(trimmed) => AnyWholeEngine::Trimmed(trimmed),
                None => AnyWholeEngine::Interpreter(self.core.interpreter()),
            },
            EngineKind::Compact => AnyWholeEngine::Compact(self.core.compact()),
        }
    }

    #[inline]
    pub const fn search_engine(&self, plan: &PlanFields, kind: EngineKind) -> AnySearchEngine<'a> {
        match kind {
            EngineKind::Dfa => AnySearchEngine::Dfa(self.core.search_dfa(plan)),
            EngineKind::EveryStart => AnySearchEngine::EveryStart(EveryStart(self.core.dfa())),
            EngineKind::Myers => AnySearchEngine::Myers(self.myers()),
            EngineKind::ShiftAdd => AnySearchEngine::ShiftAdd(ShiftAdd(self.myers())),
            EngineKind::WuManber => AnySearchEngine::WuManber(self.wu_manber()),
            EngineKind::Interpreter => match self.trimmed() {
                Some(trimmed) => AnySearchEngine::Trimmed(trimmed),
                None => AnySearchEngine::Interpreter(self.core.interpreter()),
            },
            EngineKind::Compact => {
                AnySearchEngine::Compact(self.core.compact_search(plan, AsWritten))
            }
        }
    }

    /// The view for whole input, without the DFA for short words.
    #[inline]
    pub const fn plain_whole(&self, plan: &PlanFields) -> Whole<'a, AnyWholeEngine<'a>> {
        let kind = self.engines().whole;
        let table_bytes = match kind {
            EngineKind::Myers => self.table(FastTable::Myers).len(),
            EngineKind::WuManber => self.table(FastTable::WuManber).len(),
            EngineKind::Compact => plan.bytes_of(Table::Compact),
            _ => plan.bytes_of(Table::Graph),
        };
        let is_dfa = matches!(kind, EngineKind::Dfa);
        self.core
            .whole_with(plan, WholeChoice { engine: self.whole_engine(kind), is_dfa, table_bytes })
    }

    #[inline]
    pub const fn whole(&self, plan: &PlanFields) -> FastWhole<'a> {
        FastWhole {
            plain: self.plain_whole(plan),
            short: ShortDfa::read(self.table(FastTable::ShortDfa)),
        }
    }

    #[inline]
    pub const fn ends(&self, plan: &PlanFields) -> EndsView<'a> {
        let kind = self.engines().ends;
        let engine = self.search_engine(plan, kind);
        let mut tables = self.core.search_tables(plan);
        let filters = self.table_unless_small(FastTable::Prefilter);
        if filters.is_empty() {
            return EndsView { tables, engine, prefilter: None };
        }
        let table = PrefilterTable::read(filters);
        tables.has_gaps = table.has_gaps;
        let cascade = Cascade {
            table,
            dfa: match engine {
                AnySearchEngine::Dfa(dfa) if table.has_slices => Some(dfa),
                _ => None,
            },
            // Only the interpreter can wait in a gap, so it is what such a prefilter spares.
            engine: if table.has_gaps { EngineKind::Interpreter } else { kind },
        };
        EndsView { tables, engine, prefilter: Some(cascade) }
    }

    #[inline]
    pub const fn spans(&self, plan: &PlanFields) -> AnySpanEngine<'a> {
        let scratch = self.core.scratch(plan, Job::Spans);
        match self.engines().spans {
            EngineKind::Dfa => AnySpanEngine::Dfa(self.core.dfa()),
            EngineKind::EveryStart => AnySpanEngine::Lockstep(Lockstep {
                dfa: self.core.dfa(),
                fallback: self.core.interpreter_spans(plan),
            }),
            EngineKind::ShiftAdd => AnySpanEngine::ShiftAdd(ShiftAdd(self.myers())),
            EngineKind::Myers => AnySpanEngine::Myers(MyersSpans {
                word: self.myers(),
                transposed: self.table_unless_small(FastTable::TransposedMyers),
                has_pieces: PrefilterTable::read(self.table(FastTable::Prefilter)).pieces.is_some(),
                scratch,
            }),
            EngineKind::Compact => {
                AnySpanEngine::Compact(self.core.compact_search(plan, AsWritten))
            }
            EngineKind::Interpreter | EngineKind::WuManber => match self.trimmed() {
                Some(engine) => AnySpanEngine::Trimmed(TrimmedSpans { engine, scratch }),
                None => AnySpanEngine::Interpreter(self.core.interpreter_spans(plan)),
            },
        }
    }

    #[inline]
    pub const fn shortcut(&self) -> ByRoutes<'a> {
        ByRoutes(self.table_unless_small(FastTable::Routes))
    }
}
