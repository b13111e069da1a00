//! The list of the engines. A new one is added here.

use are_runtime::parts::{
    AsWritten, BaseEngine, Cells, Compact, CompactSearch, Context, Dfa, Input, Interpreter,
    Neighbour, Neighbours, Run, RuntimeParams, SearchEngine, Signature, WholeEngine,
};

use super::every_start::EveryStart;
use super::myers::Myers;
use super::shift_add::ShiftAdd;
use super::trimmed::Trimmed;
use super::wu_manber::WuManber;

/// An engine, as a plan names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineKind {
    Dfa,
    EveryStart,
    Myers,
    WuManber,
    ShiftAdd,
    Interpreter,
    Compact,
}

impl EngineKind {
    pub(crate) const ALL: [Self; 7] = [
        Self::Dfa,
        Self::EveryStart,
        Self::Myers,
        Self::WuManber,
        Self::ShiftAdd,
        Self::Interpreter,
        Self::Compact,
    ];

    /// The slowness from which a prefilter pays even if it reads a symbol at a time.
    pub const SLOW: u32 = 3;

    pub(crate) const fn description(self) -> &'static str {
        match self {
            Self::Dfa => "DFA",
            Self::EveryStart => "DFA, from every start at once",
            Self::Myers => "bit-parallel word (Myers)",
            Self::WuManber => "bit-parallel rows (Wu-Manber)",
            Self::ShiftAdd => "bit-parallel counters (Shift-Add)",
            Self::Interpreter => "interpreter",
            Self::Compact => "compact machine",
        }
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

/// An engine for whole input, with its table. For a matcher from the macro this is a constant, so
/// once its methods are inlined the other engines are not linked.
#[derive(Clone, Copy, Debug)]
pub enum AnyWholeEngine<'a> {
    Dfa(Dfa<'a>),
    Myers(Myers<'a>),
    WuManber(WuManber<'a>),
    Interpreter(Interpreter<'a>),
    Trimmed(Trimmed<'a>),
    Compact(Compact<'a>),
}

/// Writes methods that pass their call on to whichever engine `self` is.
macro_rules! delegate {
    ($(fn $name:ident(&self $(, $argument:ident: $type:ty)*) $(-> $output:ty)?;)*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name(&self $(, $argument: $type)*) $(-> $output)? {
            match self {
                Self::Dfa(engine) => engine.$name($($argument),*),
                Self::Myers(engine) => engine.$name($($argument),*),
                Self::WuManber(engine) => engine.$name($($argument),*),
                Self::Interpreter(engine) => engine.$name($($argument),*),
                Self::Trimmed(engine) => engine.$name($($argument),*),
                Self::Compact(engine) => engine.$name($($argument),*),
            }
        }
    )*};
}

impl BaseEngine for AnyWholeEngine<'_> {
    delegate! {
        fn state_len(&self) -> usize;
        fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32>;
        fn is_dead(&self, params: &dyn RuntimeParams, state: &[u64]) -> bool;
    }
}

impl WholeEngine for AnyWholeEngine<'_> {
    delegate! {
        fn begin(&self, run: &mut Run<'_>, before: Neighbour);
        fn feed(&self, run: &mut Run<'_>, input: &[u8]);
        fn least_distance(&self, context: Context<'_>, state: &[u64], ahead: Cells<'_>) -> Option<u32>;
        fn pass(&self, run: &mut Run<'_>, signature: Signature, first_class: u32);

        fn measure(&self, context: Context<'_>, input: Input<'_>) -> Option<u32>;
        fn distance_after(&self, context: Context<'_>, state: &[u64], rest: &[u8]) -> Option<u32>;
    }
}
