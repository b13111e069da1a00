//! The list of the engines. A new one is added here.

use are_runtime::parts::{
    AsWritten, BaseEngine, Compact, CompactSearch, CoreKind, Dfa, EngineChoice, EngineFacts,
    Interpreter, SearchEngine,
};

use super::every_start::EveryStart;
use super::myers::Myers;
use super::shift_add::ShiftAdd;
use super::trimmed::Trimmed;
use super::wu_manber::WuManber;

/// An engine, as a plan names it. Those of the core come first, with the numbers that they have there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineKind {
    Dfa = CoreKind::Dfa as isize,
    Interpreter = CoreKind::Interpreter as isize,
    Compact = CoreKind::Compact as isize,
    EveryStart,
    Myers,
    WuManber,
    ShiftAdd,
}

impl EngineKind {
    pub(crate) const ALL: [Self; 7] = [
        Self::Dfa,
        Self::Interpreter,
        Self::Compact,
        Self::EveryStart,
        Self::Myers,
        Self::WuManber,
        Self::ShiftAdd,
    ];

    /// The slowness from which a prefilter pays even if it reads a symbol at a time.
    pub const SLOW: u32 = 3;

    const fn facts(self) -> EngineFacts {
        const BIT_PARALLEL: EngineFacts = EngineFacts { copies: 1, ..EngineFacts::INTERPRETER };
        match self {
            Self::Dfa => EngineFacts::DFA,
            Self::Interpreter => EngineFacts::INTERPRETER,
            Self::Compact => EngineFacts::COMPACT,
            Self::EveryStart => {
                EngineFacts { name: "DFA, from every start at once", ..EngineFacts::INTERPRETER }
            }
            // For a span it goes back and then forwards, with a state for each way.
            Self::Myers => {
                EngineFacts { name: "bit-parallel word (Myers)", span_copies: 2, ..BIT_PARALLEL }
            }
            Self::WuManber => EngineFacts { name: "bit-parallel rows (Wu-Manber)", ..BIT_PARALLEL },
            Self::ShiftAdd => {
                EngineFacts { name: "bit-parallel counters (Shift-Add)", ..BIT_PARALLEL }
            }
        }
    }

    pub const fn facts_of(
        EngineChoice { whole, ends, spans }: EngineChoice<Self>,
    ) -> EngineChoice<EngineFacts> {
        EngineChoice { whole: whole.facts(), ends: ends.facts(), spans: spans.facts() }
    }

    /// Its step takes about `2^slowness` times as long as a DFA's, for matches of so many symbols.
    /// These are estimates: a wrong one costs only time.
    pub fn slowness(self, symbols: u32) -> u32 {
        match self {
            Self::Dfa => 0,
            Self::Myers => (symbols > 80).into(),
            Self::WuManber | Self::ShiftAdd => 2,
            Self::EveryStart => 3,
            Self::Interpreter | Self::Compact => 5,
        }
    }
}

/// An engine for search, with its table.
#[derive(Clone, Copy, Debug)]
pub enum AnySearchEngine<'a> {
    Dfa(Dfa<'a>),
    EveryStart(EveryStart<'a>),
    ShiftAdd(ShiftAdd<'a>),
    Myers(Myers<'a>),
    WuManber(WuManber<'a>),
    Interpreter(Interpreter<'a>),
    Trimmed(Trimmed<'a>),
    Compact(CompactSearch<'a, AsWritten>),
}

impl AnySearchEngine<'_> {
    /// Not by way of [`Self::as_dyn`], for which the compiler would have to build every engine.
    pub fn state_len(&self) -> usize {
        match self {
            Self::Dfa(engine) => engine.state_len(),
            Self::EveryStart(engine) => engine.state_len(),
            Self::ShiftAdd(engine) => engine.state_len(),
            Self::Myers(engine) => engine.state_len(),
            Self::WuManber(engine) => engine.state_len(),
            Self::Interpreter(engine) => engine.state_len(),
            Self::Trimmed(engine) => engine.state_len(),
            Self::Compact(engine) => engine.state_len(),
        }
    }

    /// The macro calls this at compile time, so the other engines are not linked.
    #[inline]
    pub const fn as_dyn(&self) -> &dyn SearchEngine {
        match self {
            Self::Dfa(engine) => engine,
            Self::EveryStart(engine) => engine,
            Self::ShiftAdd(engine) => engine,
            Self::Myers(engine) => engine,
            Self::WuManber(engine) => engine,
            Self::Interpreter(engine) => engine,
            Self::Trimmed(engine) => engine,
            Self::Compact(engine) => engine,
        }
    }
}

/// An engine for whole input, with its table.
#[derive(Clone, Copy, Debug)]
pub enum AnyWholeEngine<'a> {
    Dfa(Dfa<'a>),
    Myers(Myers<'a>),
    WuManber(WuManber<'a>),
    Interpreter(Interpreter<'a>),
    Trimmed(Trimmed<'a>),
    Compact(Compact<'a>),
}

are_runtime::__impl_whole_engine!(AnyWholeEngine {
    Dfa,
    Myers,
    WuManber,
    Interpreter,
    Trimmed,
    Compact
});
