//! Patterns compiled at run time.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use are_runtime::Matcher;
use are_runtime::format::{Automaton, Dfa, Filter, Nfa, Reach, ShortDfa, SymbolMap};
use are_runtime::support::{Lengths, Machine, NoSupplies};

use crate::cost_table::CostTable;
use crate::error::Error;
use crate::program::{self, Program, Role};
use crate::syntax::Origin;

/// A pattern compiled at run time, from the same syntax and into the same tables as `are!`.
///
/// Matching on a DFA never allocates. A large NFA allocates its scratch for each call.
///
/// ```
/// use are::{Matcher, Pattern};
///
/// let limit = 2;
/// let pattern = Pattern::new(&format!("ignore_case; L<{limit}>(necessary)"))?;
/// assert_eq!(pattern.distance("Neccesary"), Some(2));
/// # Ok::<(), are::Error>(())
/// ```
#[derive(Clone)]
pub struct Pattern {
    pub(crate) text: String,
    pub(crate) costs: Vec<(String, CostTable)>,
    pub(crate) program: Program,
}

/// Compiles a [`Pattern`] with cost tables, from [`Pattern::builder`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct PatternBuilder {
    costs: Vec<(String, CostTable)>,
}

impl Pattern {
    /// Compiles `text`: any directives, and then one expression.
    ///
    /// # Errors
    ///
    /// If the text is not a pattern, or passes a limit.
    pub fn new(text: &str) -> Result<Self, Error> {
        Self::builder().build(text)
    }

    /// Starts a pattern that uses [`CostTable`]s.
    pub fn builder() -> PatternBuilder {
        PatternBuilder::default()
    }

    /// The text that it was compiled from.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.text
    }
}

impl PatternBuilder {
    /// Lets the text use `table` as the cost function `name`, in any position. A later table of
    /// the same name replaces an earlier one.
    pub fn cost(mut self, name: impl Into<String>, table: CostTable) -> Self {
        self.costs.push((name.into(), table));
        self
    }

    /// Compiles `text`.
    ///
    /// # Errors
    ///
    /// As for [`Pattern::new`], and if a table that the text names has a rule that decides no pair.
    pub fn build(&self, text: &str) -> Result<Pattern, Error> {
        let program = program::compile_text(text, Origin::Text(&self.costs))
            .map_err(|error| error.within(text))?;
        Ok(Pattern { text: text.into(), costs: self.costs.clone(), program })
    }
}

impl FromStr for Pattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::new(text)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Pattern").field(&self.text).finish()
    }
}

impl Matcher for Pattern {
    type Machine = Program;

    #[inline(always)]
    fn __machine(&self) -> &Program {
        &self.program
    }
}

are_runtime::__impl_fst!([] Pattern);

/// Scratch that needs no heap while it fits in `N` words.
#[derive(Clone)]
pub enum Scratch<W, const N: usize> {
    Inline([W; N]),
    Heap(Vec<W>),
}

impl<W: Copy + Default, const N: usize> Scratch<W, N> {
    #[inline(always)]
    fn new(words: usize) -> Self {
        if words <= N {
            Self::Inline([W::default(); N])
        } else {
            Self::Heap(vec![W::default(); words])
        }
    }
}

impl<W, const N: usize> AsRef<[W]> for Scratch<W, N> {
    #[inline(always)]
    fn as_ref(&self) -> &[W] {
        match self {
            Self::Inline(words) => words,
            Self::Heap(words) => words,
        }
    }
}

impl<W, const N: usize> AsMut<[W]> for Scratch<W, N> {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [W] {
        match self {
            Self::Inline(words) => words,
            Self::Heap(words) => words,
        }
    }
}

impl Machine for Program {
    type Supplies = NoSupplies;
    type WholeState = Scratch<u64, 64>;
    type SearchState = Scratch<u64, 64>;

    const HAS_ONLY_DFAS: bool = false;

    #[inline(always)]
    fn supplies(&self) -> &NoSupplies {
        &NoSupplies
    }

    #[inline(always)]
    fn symbols(&self) -> SymbolMap<'_> {
        SymbolMap::read(self.table(Role::Symbols), None)
    }

    #[inline(always)]
    fn lengths(&self) -> Lengths {
        self.lengths
    }

    fn table_bytes(&self) -> usize {
        Program::table_bytes(self)
    }

    #[inline(always)]
    fn decider(&self) -> Option<Dfa<'_>> {
        Automaton::read_dfa(self.table(Role::Dfa))
    }

    #[inline(always)]
    fn short_dfa(&self) -> Option<ShortDfa<'_>> {
        ShortDfa::read(self.table(Role::ShortDfa))
    }

    #[inline(always)]
    fn measurer(&self) -> Automaton<'_> {
        Automaton::read(self.table(self.measurer))
    }

    #[inline(always)]
    fn searcher(&self) -> Automaton<'_> {
        Automaton::read(self.table(self.searcher))
    }

    #[inline(always)]
    fn span_finder(&self) -> Option<Nfa<'_>> {
        Automaton::read_nfa(self.table(Role::Nfa))
    }

    #[inline(always)]
    fn reach(&self) -> Reach<'_> {
        Reach::read(self.table(Role::Reach))
    }

    #[inline(always)]
    fn filter(&self) -> Filter<'_> {
        Filter::read(self.table(Role::Filter))
    }

    #[inline(always)]
    fn whole_state(&self) -> Self::WholeState {
        Scratch::new(self.state_words(self.measurer))
    }

    #[inline(always)]
    fn search_state(&self) -> Self::SearchState {
        Scratch::new(self.state_words(self.searcher))
    }

    fn with_span_state<R>(&self, run: impl FnOnce(&mut [u64], &mut [usize]) -> R) -> R {
        let mut state = Scratch::<u64, 512>::new(self.state_words(Role::Nfa));
        run(state.as_mut(), Scratch::<usize, 512>::new(self.start_words()).as_mut())
    }
}
