//! Reads a pattern's tables as its plan says.
//!
//! The macro does this at compile time, and keeps each job's view as a constant of its own. So a
//! program links only the tables of the jobs that it calls.

use are_runtime::parts::{
    AsWritten, Cells, Compact, CompactGroups, CompactSearch, Dfa, Ends, Fold, GroupTrace,
    Interpreter, InterpreterSpans, Lexicon, List, MaxLengthTable, Named, Prefilter, Reader,
    RuntimeParams, Scratch, ScratchSource, SearchEngine, SearchTables, SharedProgram, Signatures,
    Spelling, SymbolMap, Trace, Whole,
};

use super::plan::{Job, PlanFields, Table};
use super::whole::FastWhole;
use crate::engine::any::{AnySearchEngine, AnyWholeEngine, EngineKind};
use crate::engine::every_start::EveryStart;
use crate::engine::myers::Myers;
use crate::engine::shift_add::ShiftAdd;
use crate::engine::short_dfa::ShortDfa;
use crate::engine::trimmed::Trimmed;
use crate::engine::wu_manber::WuManber;
use crate::prefilter::stages::Cascade;
use crate::prefilter::table::{ENABLED, PrefilterTable};
use crate::spans::any::{AnySpanEngine, TrimmedSpans};
use crate::spans::lockstep::Lockstep;
use crate::spans::myers::MyersSpans;
use crate::trace::shortcut::ByRoutes;

/// A pattern's encoded tables, with what cannot be encoded.
#[derive(Clone, Copy, Debug)]
pub struct Encoded<'a> {
    pub tables: [&'a [u8]; Table::COUNT],
    pub named: Named,
    pub scratch_sources: [ScratchSource; Job::COUNT],
}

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

/// Every view of a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Views<'a> {
    pub whole: FastWhole<'a>,
    pub ends: EndsView<'a>,
    pub spans: AnySpanEngine<'a>,
    pub groups: GroupTrace<'a>,
    pub spelling: Spelling<'a>,
    pub lexicon: Lexicon<'a>,
    pub signatures: Signatures<'a>,
    pub ahead: Cells<'a>,
}

impl<'a> Encoded<'a> {
    #[inline]
    pub(crate) const fn table(&self, table: Table) -> &'a [u8] {
        self.tables[table as usize]
    }

    /// The table, or an empty one unless `is_used`.
    #[inline]
    const fn table_if(&self, is_used: bool, table: Table) -> &'a [u8] {
        if is_used { self.table(table) } else { &[] }
    }

    #[inline]
    const fn interpreter(&self) -> (Interpreter<'a>, Option<Trimmed<'a>>) {
        let full = Interpreter::read(self.table(Table::Graph));
        (full, Trimmed::read(full, self.table(Table::TrimmedPlaces)))
    }

    #[inline]
    pub const fn compact(&self) -> Compact<'a> {
        Compact::read(&mut Reader(self.table(Table::Compact)))
    }

    #[inline]
    pub(crate) const fn compact_search<D>(
        &self,
        plan: &PlanFields,
        decoder: D,
    ) -> CompactSearch<'a, D> {
        CompactSearch {
            program: self.compact(),
            decoder,
            looks_ahead: plan.anchors.looks_ahead,
            span_scratch: self.scratch(plan, Job::Spans),
        }
    }

    /// It gives nothing where the tracer finds the groups.
    #[inline]
    pub const fn compact_groups(&self, plan: &PlanFields) -> Option<CompactGroups<'a>> {
        if !plan.has(Table::Compact) {
            return None;
        }
        let mut table = Reader(self.table(Table::Compact));
        Some(CompactGroups {
            program: Compact::read(&mut table),
            names: List::read(table.0),
            symbols: self.symbols(),
            scratch: self.scratch(plan, Job::Groups),
        })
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

    #[inline]
    pub const fn whole_engine(&self, kind: EngineKind) -> AnyWholeEngine<'a> {
        match kind {
            EngineKind::Dfa | EngineKind::EveryStart => {
                AnyWholeEngine::Dfa(Dfa::read(self.table(Table::Dfa)))
            }
            EngineKind::Myers | EngineKind::ShiftAdd => {
                AnyWholeEngine::Myers(Myers::read(self.table(Table::Myers)))
            }
            EngineKind::WuManber => {
                AnyWholeEngine::WuManber(WuManber::read(self.table(Table::WuManber)))
            }
            EngineKind::Interpreter => match self.interpreter() {
                (_, Some(trimmed)) => AnyWholeEngine::Trimmed(trimmed),
                (full, None) => AnyWholeEngine::Interpreter(full),
            },
            EngineKind::Compact => AnyWholeEngine::Compact(self.compact()),
        }
    }

    #[inline]
    pub const fn search_engine(&self, plan: &PlanFields) -> AnySearchEngine<'a> {
        match self.whole_engine(plan.ends) {
            AnyWholeEngine::Dfa(dfa) if matches!(plan.ends, EngineKind::EveryStart) => {
                AnySearchEngine::EveryStart(EveryStart(dfa))
            }
            // To search at the start of the text is just to match.
            AnyWholeEngine::Dfa(dfa) if plan.anchors.start => AnySearchEngine::Dfa(dfa),
            AnyWholeEngine::Dfa(_) => AnySearchEngine::Dfa(Dfa::read(self.table(Table::SearchDfa))),
            AnyWholeEngine::Myers(word) if matches!(plan.ends, EngineKind::ShiftAdd) => {
                AnySearchEngine::ShiftAdd(ShiftAdd(word))
            }
            AnyWholeEngine::Myers(engine) => AnySearchEngine::Myers(engine),
            AnyWholeEngine::WuManber(engine) => AnySearchEngine::WuManber(engine),
            AnyWholeEngine::Interpreter(engine) => AnySearchEngine::Interpreter(engine),
            AnyWholeEngine::Trimmed(engine) => AnySearchEngine::Trimmed(engine),
            AnyWholeEngine::Compact(_) => {
                AnySearchEngine::Compact(self.compact_search(plan, AsWritten))
            }
        }
    }

    #[inline]
    pub(crate) const fn scratch(&self, plan: &PlanFields, job: Job) -> Scratch {
        Scratch {
            len: plan.scratch_lens[job as usize] as usize,
            lend: self.scratch_sources[job as usize],
        }
    }

    #[inline]
    pub(crate) const fn symbols(&self) -> SymbolMap<'a> {
        SymbolMap::read(self.table(Table::Symbols), self.named)
    }

    #[inline]
    pub const fn plan(&self) -> PlanFields {
        PlanFields::read(self.table(Table::Plan))
    }

    #[inline]
    pub const fn plain_whole(&self, plan: &PlanFields) -> Whole<'a, AnyWholeEngine<'a>> {
        Whole {
            symbols: self.symbols(),
            lengths: plan.lengths,
            dfa: if plan.has(Table::Dfa) { Some(Dfa::read(self.table(Table::Dfa))) } else { None },
            dfa_has_distances: matches!(plan.whole, EngineKind::Dfa),
            engine: self.whole_engine(plan.whole),
            scratch: self.scratch(plan, Job::Whole),
            table_bytes: plan.table_bytes(),
        }
    }

    #[inline]
    pub const fn whole(&self, plan: &PlanFields) -> FastWhole<'a> {
        FastWhole {
            plain: self.plain_whole(plan),
            short: ShortDfa::read(self.table(Table::ShortDfa)),
        }
    }

    #[inline]
    pub const fn ends(&self, plan: &PlanFields) -> EndsView<'a> {
        let engine = self.search_engine(plan);
        let table = PrefilterTable::read(self.table_if(ENABLED, Table::Prefilter));
        let tables = SearchTables {
            symbols: self.symbols(),
            scratch: self.scratch(plan, Job::Ends),
            anchors: plan.anchors,
            max_length: MaxLengthTable::read(self.table(Table::MaxLength)),
            shortest: plan.lengths.least_bytes as usize,
            has_gaps: table.has_gaps,
        };
        let cascade = Cascade {
            table,
            dfa: match engine {
                AnySearchEngine::Dfa(dfa) if plan.filters.slices => Some(dfa),
                _ => None,
            },
            // Only the interpreter can wait in a gap, so it is what such a prefilter spares.
            engine: if table.has_gaps { EngineKind::Interpreter } else { plan.ends },
        };
        let is_filtered = ENABLED && plan.has(Table::Prefilter);
        EndsView { tables, engine, prefilter: if is_filtered { Some(cascade) } else { None } }
    }

    #[inline]
    pub const fn spans(&self, plan: &PlanFields) -> AnySpanEngine<'a> {
        let scratch = self.scratch(plan, Job::Spans);
        match self.whole_engine(plan.spans) {
            AnyWholeEngine::Dfa(dfa) if matches!(plan.spans, EngineKind::Dfa) => {
                AnySpanEngine::Dfa(dfa)
            }
            AnyWholeEngine::Dfa(dfa) => {
                let fallback = InterpreterSpans { interpreter: self.interpreter().0, scratch };
                AnySpanEngine::Lockstep(Lockstep { dfa, fallback })
            }
            AnyWholeEngine::Myers(word) if matches!(plan.spans, EngineKind::ShiftAdd) => {
                AnySpanEngine::ShiftAdd(ShiftAdd(word))
            }
            AnyWholeEngine::Myers(word) => {
                let transposed = self.table_if(ENABLED, Table::TransposedMyers);
                AnySpanEngine::Myers(MyersSpans {
                    word,
                    transposed,
                    has_pieces: plan.filters.pieces,
                    scratch,
                })
            }
            AnyWholeEngine::Compact(_) => {
                AnySpanEngine::Compact(self.compact_search(plan, AsWritten))
            }
            AnyWholeEngine::Trimmed(engine) => {
                AnySpanEngine::Trimmed(TrimmedSpans { engine, scratch })
            }
            _ => AnySpanEngine::Interpreter(InterpreterSpans {
                interpreter: self.interpreter().0,
                scratch,
            }),
        }
    }

    #[inline]
    pub const fn groups(&self, plan: &PlanFields) -> GroupTrace<'a> {
        // On a microcontroller, backtracking would only cost flash.
        let routes = self.table_if(ENABLED, Table::Routes);
        GroupTrace {
            routes,
            shortcut: if routes.is_empty() { None } else { Some(&ByRoutes) },
            trace: Trace::read(self.table(Table::Trace)),
            scratch: self.scratch(plan, Job::Groups),
        }
    }

    #[inline]
    pub const fn spelling(&self) -> Spelling<'a> {
        Spelling::read(self.table(Table::Spelling))
    }

    #[inline]
    pub const fn lexicon(&self) -> Lexicon<'a> {
        Lexicon::read(self.table(Table::Lexicon))
    }

    /// On a microcontroller, the quicker table would only cost flash.
    #[inline]
    pub const fn fold(&self) -> Option<Fold<'a>> {
        Fold::read(self.table(Table::Fold), self.table_if(ENABLED, Table::QuickFold))
    }

    #[inline]
    pub const fn signatures(&self) -> Signatures<'a> {
        Signatures::read(self.table(Table::Signatures))
    }

    #[inline]
    pub const fn ahead(&self) -> Cells<'a> {
        Reader(self.table(Table::Ahead)).cells()
    }

    #[inline]
    pub const fn views(&self) -> Views<'a> {
        let plan = &self.plan();
        Views {
            whole: self.whole(plan),
            ends: self.ends(plan),
            spans: self.spans(plan),
            groups: self.groups(plan),
            spelling: self.spelling(),
            lexicon: self.lexicon(),
            signatures: self.signatures(),
            ahead: self.ahead(),
        }
    }
}
