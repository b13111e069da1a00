//! Reads a pattern's tables as its plan says.
//!
//! The macro does this at compile time, and keeps each job's view as a constant of its own. So a
//! program links only the tables of the jobs that it calls.

use super::plan::{Job, Plan, Table};
use super::whole::Whole;
use crate::engine::dfa::Dfa;
use crate::engine::every_start::EveryStart;
use crate::engine::interpreter::Interpreter;
use crate::engine::room::{Lend, Room};
use crate::engine::rows::Rows;
use crate::engine::short::ShortDfa;
use crate::engine::walker::{Method, Walker};
use crate::engine::weighted::WeightedWords;
use crate::engine::word::Word;
use crate::search::advance;
use crate::search::ends::Ends;
use crate::search::filter::table::{ENABLED, Filter};
use crate::search::reach::ReachTable;
use crate::search::spans::{self, Spans};
use crate::table::symbols::{Named, SymbolMap};
use crate::trace::table::{GroupTrace, Spelling, Trace};

/// A pattern's encoded tables, with what cannot be encoded.
#[derive(Clone, Copy, Debug)]
pub struct Encoded<'a> {
    pub tables: [&'a [u8]; Table::COUNT],
    pub named: Named,
    pub lenders: [Lend; Job::COUNT],
}

/// Every view of a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Views<'a> {
    pub plan: Plan,
    pub whole: Whole<'a>,
    pub ends: Ends<'a>,
    pub spans: Spans<'a>,
    pub groups: GroupTrace<'a>,
    pub spelling: Spelling<'a>,
}

impl<'a> Encoded<'a> {
    pub(crate) const fn table(&self, table: Table) -> &'a [u8] {
        self.tables[table as usize]
    }

    /// The table, or an empty one unless `is_used`.
    const fn table_if(&self, is_used: bool, table: Table) -> &'a [u8] {
        if is_used { self.table(table) } else { &[] }
    }

    /// The engine, where `dfa` is the table that a DFA would have.
    pub const fn walker(&self, method: Method, dfa: Table) -> Walker<'a> {
        match method {
            Method::Dfa => Walker::Dfa(Dfa::read(self.table(dfa))),
            Method::EveryStart => Walker::EveryStart(EveryStart(Dfa::read(self.table(Table::Dfa)))),
            Method::Word => Walker::Word(Word::read(self.table(Table::Word))),
            Method::Rows => Walker::Rows(Rows::read(self.table(Table::Rows))),
            Method::Interpreter => Walker::Interpreter(Interpreter::read(self.table(Table::Graph))),
        }
    }

    const fn room(&self, plan: &Plan, job: Job) -> Room {
        Room { words: plan.words[job as usize] as usize, lend: self.lenders[job as usize] }
    }

    const fn symbols(&self) -> SymbolMap<'a> {
        SymbolMap::read(self.table(Table::Symbols), self.named)
    }

    pub const fn plan(&self) -> Plan {
        Plan::read(self.table(Table::Plan))
    }

    pub const fn whole(&self, plan: &Plan) -> Whole<'a> {
        Whole {
            symbols: self.symbols(),
            lengths: plan.lengths,
            decider: if plan.has(Table::Dfa) {
                Some(Dfa::read(self.table(Table::Dfa)))
            } else {
                None
            },
            short: ShortDfa::read(self.table(Table::ShortDfa)),
            weighted: match plan.has(Table::WeightedWords) {
                true => Some(WeightedWords::read(self.table(Table::WeightedWords))),
                false => None,
            },
            walker: self.walker(plan.whole, Table::Dfa),
            room: self.room(plan, Job::Whole),
            table_bytes: plan.table_bytes(),
        }
    }

    pub const fn ends(&self, plan: &Plan) -> Ends<'a> {
        // To search at the start of the text is just to match.
        let walker =
            self.walker(plan.ends, if plan.anchors.start { Table::Dfa } else { Table::SearchDfa });
        Ends {
            symbols: self.symbols(),
            walker,
            searcher: walker.searcher(),
            advance: advance::suiting(&walker),
            room: self.room(plan, Job::Ends),
            anchors: plan.anchors,
            reach: ReachTable::read(self.table(Table::Reach)),
            shortest: plan.lengths.least_bytes as usize,
            filter: Filter::read(self.table_if(ENABLED, Table::Filter)),
        }
    }

    pub const fn spans(&self, plan: &Plan) -> Spans<'a> {
        let is_word = matches!(plan.spans, Method::Word);
        let dfa = Dfa::read(self.table_if(matches!(plan.spans, Method::Dfa), Table::Dfa));
        Spans {
            symbols: self.symbols(),
            dfa,
            word: Word::read(self.table_if(is_word, Table::Word)),
            word_sets: self.table_if(is_word && ENABLED, Table::WordSets).as_chunks().0,
            interpreter: Interpreter::read(self.table_if(!is_word, Table::Graph)),
            room: self.room(plan, Job::Spans),
            find: spans::finder(plan.spans, &dfa, plan.has(Table::Graph)),
        }
    }

    pub const fn groups(&self, plan: &Plan) -> GroupTrace<'a> {
        GroupTrace {
            trace: Trace::read(self.table(Table::Trace)),
            room: self.room(plan, Job::Groups),
        }
    }

    pub const fn spelling(&self) -> Spelling<'a> {
        Spelling::read(self.table(Table::Spelling))
    }

    pub const fn views(&self) -> Views<'a> {
        let plan = &self.plan();
        Views {
            plan: *plan,
            whole: self.whole(plan),
            ends: self.ends(plan),
            spans: self.spans(plan),
            groups: self.groups(plan),
            spelling: self.spelling(),
        }
    }
}
