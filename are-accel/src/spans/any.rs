//! The list of the engines for spans. A new one is added here.

use are_runtime::parts::{
    AsWritten, Best, CompactSearch, Dfa, InterpreterSpans, Scratch, SpanEngine, SpanQuery,
    SpanSearch,
};

use super::lockstep::Lockstep;
use super::myers::MyersSpans;
use crate::engine::shift_add::ShiftAdd;
use crate::engine::trimmed::Trimmed;

/// An engine for spans, with its tables.
#[derive(Clone, Copy, Debug)]
pub enum AnySpanEngine<'a> {
    Dfa(Dfa<'a>),
    Lockstep(Lockstep<'a>),
    Myers(MyersSpans<'a>),
    ShiftAdd(ShiftAdd<'a>),
    Interpreter(InterpreterSpans<'a>),
    Trimmed(TrimmedSpans<'a>),
    Compact(CompactSearch<'a, AsWritten>),
}

impl AnySpanEngine<'_> {
    /// The macro calls this at compile time, so the other engines are not linked.
    #[inline]
    pub const fn as_dyn(&self) -> &dyn SpanEngine {
        match self {
            Self::Dfa(engine) => engine,
            Self::Lockstep(engine) => engine,
            Self::Myers(engine) => engine,
            Self::ShiftAdd(engine) => engine,
            Self::Interpreter(engine) => engine,
            Self::Trimmed(engine) => engine,
            Self::Compact(engine) => engine,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct TrimmedSpans<'a> {
    pub engine: Trimmed<'a>,
    pub scratch: Scratch,
}

impl SpanEngine for TrimmedSpans<'_> {
    fn best_span(&self, search: SpanSearch<'_>, query: &SpanQuery<'_>) -> Best {
        self.engine.best_span(self.scratch, search, query)
    }
}
