//! Reads a pattern's tables into the *views* that each job uses.
//!
//! The macro does this at compile time, and keeps each job's view as a constant of its own. So a
//! program links only the tables of the jobs that it calls. A `Pattern` does it once, when it is built.

use super::tables::{Job, PlanFields, Table};
use super::whole::Whole;
use crate::compact::groups::CompactGroups;
use crate::compact::program::Compact;
use crate::compact::search::CompactSearch;
use crate::engine::dfa::Dfa;
use crate::engine::interpreter::Interpreter;
use crate::engine::scratch::{Scratch, ScratchSource};
use crate::fold::gap::Signatures;
use crate::fold::search::FoldedInterpreter;
use crate::fold::table::Fold;
use crate::search::ends::SearchTables;
use crate::search::max_length::{MaxLengthTable, MaxMatchLength};
use crate::search::spans::InterpreterSpans;
use crate::table::encoding::{Cells, Reader};
use crate::table::list::List;
use crate::table::symbols::{Named, SymbolMap};
use crate::table::target::SPEED_BEFORE_SIZE;
use crate::trace::table::{GroupTrace, Lexicon, Spelling, Trace};

/// A pattern's encoded tables, with the functions that cannot be encoded.
#[derive(Clone, Copy, Debug)]
pub struct Encoded<'a> {
    /// Each is empty if the pattern does not have it.
    pub tables: [&'a [u8]; Table::COUNT],
    pub named: Named,
    pub scratch_sources: [ScratchSource; Job::COUNT],
}

/// The engine that gives the distance of whole input, with what [`Whole`] must know of it.
pub struct WholeChoice<E> {
    pub engine: E,
    pub is_dfa: bool,
    pub table_bytes: usize,
}

impl<'a> Encoded<'a> {
    #[inline]
    pub const fn table(&self, table: Table) -> &'a [u8] {
        self.tables[table as usize]
    }

    #[inline]
    pub const fn plan(&self) -> PlanFields {
        PlanFields::read(self.table(Table::Plan))
    }

    #[inline]
    pub const fn scratch(&self, plan: &PlanFields, job: Job) -> Scratch {
        Scratch {
            len: plan.scratch_lens[job as usize] as usize,
            lend: self.scratch_sources[job as usize],
        }
    }

    #[inline]
    pub const fn symbols(&self) -> SymbolMap<'a> {
        SymbolMap::read(self.table(Table::Symbols), self.named)
    }

    /// The DFA for whole input. It has no states if the pattern has none.
    #[inline]
    pub const fn dfa(&self) -> Dfa<'a> {
        Dfa::read(self.table(Table::Dfa))
    }

    #[inline]
    pub const fn search_dfa(&self, plan: &PlanFields) -> Dfa<'a> {
        // To search at the start of the text is just to match.
        if plan.anchors.start { self.dfa() } else { Dfa::read(self.table(Table::SearchDfa)) }
    }

    #[inline]
    pub const fn interpreter(&self) -> Interpreter<'a> {
        Interpreter::read(self.table(Table::Graph))
    }

    #[inline]
    pub const fn interpreter_spans(&self, plan: &PlanFields) -> InterpreterSpans<'a> {
        InterpreterSpans {
            interpreter: self.interpreter(),
            scratch: self.scratch(plan, Job::Spans),
        }
    }

    #[inline]
    pub const fn compact(&self) -> Compact<'a> {
        Compact::read(&mut Reader(self.table(Table::Compact)))
    }

    #[inline]
    pub const fn compact_search<D>(&self, plan: &PlanFields, decoder: D) -> CompactSearch<'a, D> {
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

    /// The view for whole input.
    #[inline]
    pub const fn whole_with<E: Copy>(
        &self,
        plan: &PlanFields,
        choice: WholeChoice<E>,
    ) -> Whole<'a, E> {
        let has_dfa = plan.has(Table::Dfa);
        let deciding_bytes = if has_dfa { plan.bytes_of(Table::Dfa) } else { choice.table_bytes };
        Whole {
            symbols: self.symbols(),
            lengths: plan.lengths,
            dfa: if has_dfa { Some(self.dfa()) } else { None },
            dfa_has_distances: choice.is_dfa,
            engine: choice.engine,
            scratch: self.scratch(plan, Job::Whole),
            table_bytes: plan.bytes_of(Table::Symbols) + deciding_bytes,
        }
    }

    /// What a search must know, for text that is read as it is written.
    #[inline]
    pub const fn search_tables(&self, plan: &PlanFields) -> SearchTables<'a> {
        SearchTables {
            symbols: self.symbols(),
            scratch: self.scratch(plan, Job::Ends),
            anchors: plan.anchors,
            max_length: MaxLengthTable::read(self.table(Table::MaxLength)),
            shortest: plan.lengths.least_bytes as usize,
            has_gaps: false,
        }
    }

    /// What a search must know, for text that is read through `fold`. Its lengths are of the written text.
    #[inline]
    pub const fn folded_search_tables(
        &self,
        plan: &PlanFields,
        fold: &Fold<'_>,
    ) -> SearchTables<'a> {
        let mut tables = self.search_tables(plan);
        let max_length = &mut tables.max_length;
        max_length.fixed.has_loops |= !max_length.asked.is_empty();
        max_length.fixed = unfolded_length(max_length.fixed, fold);
        tables.shortest = 1;
        tables
    }

    #[inline]
    pub const fn folded_interpreter(
        &self,
        plan: &PlanFields,
        fold: Fold<'a>,
    ) -> FoldedInterpreter<'a> {
        FoldedInterpreter {
            fold,
            signatures: self.signatures(),
            interpreter: self.interpreter(),
            looks_ahead: plan.anchors.looks_ahead,
            span_scratch: self.scratch(plan, Job::Spans),
        }
    }

    #[inline]
    pub const fn groups(&self, plan: &PlanFields) -> GroupTrace<'a> {
        GroupTrace {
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

    /// It gives nothing unless the pattern folds.
    #[inline]
    pub const fn fold(&self) -> Option<Fold<'a>> {
        let quick_table = if SPEED_BEFORE_SIZE { self.table(Table::QuickFold) } else { &[] };
        Fold::read(self.table(Table::Fold), quick_table)
    }

    #[inline]
    pub const fn signatures(&self) -> Signatures<'a> {
        Signatures::read(self.table(Table::Signatures))
    }

    #[inline]
    pub const fn ahead(&self) -> Cells<'a> {
        Reader(self.table(Table::Ahead)).cells()
    }
}

/// Turns the greatest length of a match in folded text into one for the text as it is written.
///
/// Dropped characters do not count towards it. If the pattern loops over some symbols, those do not count
/// either, and then no character that folding changes can count, as it might read as one of them.
#[inline]
pub const fn unfolded_length(mut length: MaxMatchLength, fold: &Fold<'_>) -> MaxMatchLength {
    let uncounted = if length.has_loops { fold.changed } else { fold.dropped };
    let mut at = 0;
    while at < uncounted.0.len() {
        length.looping.0[at] |= uncounted.0[at];
        length.has_loops |= uncounted.0[at] != 0;
        at += 1;
    }
    length
}
