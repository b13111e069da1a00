//! The tables that search folded text.

use are_runtime::parts::{
    CoreEnds, CoreSearcher, Ends, FoldedInterpreter, List, MaxLengthTable, MaxMatchLength, Reader,
    RuntimeParams, SPEED_BEFORE_SIZE, SearchTables, SpanEngine, Table,
};

use crate::engine::any::EngineKind;
use crate::program::tables::{FastEncoded, FastTable};
use crate::program::views::EndsView;
use crate::spans::any::AnySpanEngine;

/// The search of a pattern that folds.
#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant, reason = "it is made in `const` code, which has no `Box`")]
pub enum FoldedSearch<'a> {
    Core(CoreEnds<'a>),
    Quick(SearchTables<'a>, QuickFoldedSearch<'a>),
}

/// What spares the interpreter most of a text.
#[derive(Clone, Copy, Debug)]
pub struct QuickFoldedSearch<'a> {
    /// Its lengths are of the text as it is written.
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

impl<'a> FastEncoded<'a> {
    /// The program in one of its tables, or itself if it has no such table. Such a table lists the core's tables
    /// and then the fast ones.
    #[inline]
    const fn inner(&self, table: FastTable) -> Self {
        let mut inner = *self;
        if self.has(table) {
            let list = List::read(self.table(table));
            inner.core.named = None;
            inner.core.tables = are_runtime::__array!(Table::COUNT, |number| list.get(number));
            inner.tables =
                are_runtime::__array!(FastTable::COUNT, |number| list.get(Table::COUNT + number));
        }
        inner
    }

    /// Whether text that needs no folding has a quicker search than the interpreter's.
    #[inline]
    const fn has_quick_way(&self) -> bool {
        let has_assertions = !self.core.table(Table::Signatures).is_empty();
        let has_quick_search = self.has(FastTable::Prefilter)
            || !matches!(self.engines().ends, EngineKind::Interpreter);
        SPEED_BEFORE_SIZE && (self.has(FastTable::Plain) || has_quick_search && !has_assertions)
    }

    /// It gives nothing unless the pattern folds.
    #[inline]
    pub const fn folded_search(&self) -> Option<FoldedSearch<'a>> {
        let Some(core) = self.core.folded_ends(&self.core.plan()) else { return None };
        let interpreter = match core.searcher {
            CoreSearcher::FoldedInterpreter(interpreter) if self.has_quick_way() => interpreter,
            _ => return Some(FoldedSearch::Core(core)),
        };
        let plain = self.inner(FastTable::Plain);
        let relaxed = self.inner(FastTable::Relaxed);
        // The table for ASCII follows the cells that the core reads.
        let mut quick = Reader(self.core.table(Table::QuickFold));
        quick.cells();
        let quick_search = QuickFoldedSearch {
            max_length: core.tables.max_length,
            interpreter,
            plain: plain.ends(&plain.core.plan()),
            spans: plain.spans(&plain.core.plan()),
            relaxed: relaxed.ends(&relaxed.core.plan()),
            ascii: quick.array(),
        };
        Some(FoldedSearch::Quick(core.tables, quick_search))
    }
}

impl FoldedSearch<'_> {
    /// The macro calls this at compile time, so a microcontroller links only the core's.
    #[inline]
    pub const fn ends<'e>(&'e self, params: &'e dyn RuntimeParams) -> Ends<'e> {
        match self {
            Self::Core(core) => core.ends(params),
            Self::Quick(tables, engine) => Ends { tables, engine, prefilter: Some(engine), params },
        }
    }

    #[inline]
    pub const fn spans(&self) -> &dyn SpanEngine {
        match self {
            Self::Core(core) => core.searcher.for_spans(),
            Self::Quick(_, engine) => engine,
        }
    }
}

impl QuickFoldedSearch<'_> {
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
