//! The tables that search folded text.

use are_runtime::parts::{
    AsFolded, CompactSearch, Ends, Fold, FoldedInterpreter, Interpreter, List, MaxLengthTable,
    MaxMatchLength, Reader, RuntimeParams, SearchTables, SpanEngine,
};

use crate::engine::any::EngineKind;
use crate::prefilter::table::ENABLED;
use crate::program::plan::{Job, Table};
use crate::program::views::{Encoded, EndsView};
use crate::spans::any::AnySpanEngine;

/// The search of a pattern that folds.
#[derive(Clone, Copy, Debug)]
pub struct FoldedSearch<'a> {
    /// Its lengths are of the text as it is written.
    pub(super) tables: SearchTables<'a>,
    engine: FoldedEngine<'a>,
}

#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant, reason = "it is made in `const` code, which has no `Box`")]
enum FoldedEngine<'a> {
    Interpreter(FoldedInterpreter<'a>),
    Shortcuts(Shortcuts<'a>),
    Compact(CompactSearch<'a, AsFolded<'a>>),
}

/// What spares the interpreter most of a text.
#[derive(Clone, Copy, Debug)]
pub struct Shortcuts<'a> {
    /// As in [`FoldedSearch`].
    pub(super) max_length: MaxLengthTable<'a>,
    pub(super) interpreter: FoldedInterpreter<'a>,
    /// For text that reads as itself.
    pub(super) plain: EndsView<'a>,
    pub(super) spans: AnySpanEngine<'a>,
    /// For folded text, in which assertions mean nothing.
    pub(super) relaxed: EndsView<'a>,
    /// For each ASCII byte, the one that it reads as, or [`DROPPED`] or [`SEVERAL`].
    pub(super) ascii: &'a [u8; 128],
}

pub const DROPPED: u8 = 0x80;
pub const SEVERAL: u8 = 0xC0;

/// A bound for text as it is written, from the bound for folded text. Dropped characters do not count.
/// Where some symbols do not either, nor does any character that might read as one of them.
#[inline]
pub(crate) const fn unfolded(
    mut bound: MaxMatchLength,
    fold: &Fold<'_>,
    may_loop: bool,
) -> MaxMatchLength {
    let uncounted = if bound.has_loops || may_loop { fold.changed } else { fold.dropped };
    let mut at = 0;
    while at < uncounted.0.len() {
        bound.looping.0[at] |= uncounted.0[at];
        bound.has_loops |= uncounted.0[at] != 0;
        at += 1;
    }
    bound
}

impl<'a> Encoded<'a> {
    /// The program in one of its tables, or itself if it has no such table.
    #[inline]
    const fn inner(&self, table: Table) -> Self {
        let list = List::read(self.table(table));
        let mut inner = *self;
        let mut number = 0;
        while number < Table::COUNT && !self.table(table).is_empty() {
            inner.tables[number] = list.get(number);
            inner.named = None;
            number += 1;
        }
        inner
    }

    /// It gives nothing unless the pattern folds.
    #[inline]
    pub const fn folded_search(&self) -> Option<FoldedSearch<'a>> {
        let Some(fold) = self.fold() else { return None };
        let plan = self.plan();
        let folded = MaxLengthTable::read(self.table(Table::MaxLength));
        let max_length = MaxLengthTable {
            fixed: unfolded(folded.fixed, &fold, !folded.asked.is_empty()),
            ..folded
        };
        let interpreter = FoldedInterpreter {
            fold,
            signatures: self.signatures(),
            interpreter: Interpreter::read(self.table(Table::Graph)),
            looks_ahead: plan.anchors.looks_ahead,
            span_scratch: self.scratch(&plan, Job::Spans),
        };
        let tables = SearchTables {
            symbols: self.symbols(),
            scratch: self.scratch(&plan, Job::Ends),
            anchors: plan.anchors,
            max_length,
            shortest: 1,
            has_gaps: false,
        };
        if matches!(plan.ends, EngineKind::Compact) {
            let decoder = AsFolded { fold, signatures: self.signatures() };
            let engine = FoldedEngine::Compact(self.compact_search(&plan, decoder));
            return Some(FoldedSearch { tables, engine });
        }
        let plain = self.inner(Table::Plain);
        let relaxed = self.inner(Table::Relaxed);
        let is_quicker = plan.has(Table::Plain)
            || !plan.has(Table::Signatures)
                && (plan.has(Table::Prefilter) || !matches!(plan.ends, EngineKind::Interpreter));
        if !(ENABLED && is_quicker) {
            return Some(FoldedSearch { tables, engine: FoldedEngine::Interpreter(interpreter) });
        }
        let mut quick = Reader(self.table(Table::QuickFold));
        quick.cells();
        let shortcuts = Shortcuts {
            max_length,
            interpreter,
            plain: plain.ends(&plain.plan()),
            spans: plain.spans(&plain.plan()),
            relaxed: relaxed.ends(&relaxed.plan()),
            ascii: quick.array(),
        };
        Some(FoldedSearch { tables, engine: FoldedEngine::Shortcuts(shortcuts) })
    }
}

impl FoldedSearch<'_> {
    /// The macro calls this at compile time, so a microcontroller links no shortcut.
    #[inline]
    pub const fn ends<'e>(&'e self, params: &'e dyn RuntimeParams) -> Ends<'e> {
        let tables = &self.tables;
        match &self.engine {
            FoldedEngine::Interpreter(engine) => Ends { tables, engine, prefilter: None, params },
            FoldedEngine::Shortcuts(engine) => {
                Ends { tables, engine, prefilter: Some(engine), params }
            }
            FoldedEngine::Compact(engine) => Ends { tables, engine, prefilter: None, params },
        }
    }

    #[inline]
    pub const fn spans(&self) -> &dyn SpanEngine {
        match &self.engine {
            FoldedEngine::Interpreter(engine) => engine,
            FoldedEngine::Shortcuts(engine) => engine,
            FoldedEngine::Compact(engine) => engine,
        }
    }
}

impl Shortcuts<'_> {
    /// The bound in plain text, given the one for any text. It is quicker to apply.
    #[inline]
    pub(super) fn plain_bound(&self, any: &MaxMatchLength) -> MaxMatchLength {
        let own = &self.plain.tables.max_length;
        if own.asked.is_empty() {
            MaxMatchLength { symbols: any.symbols, ..own.fixed }
        } else {
            *any
        }
    }
}
