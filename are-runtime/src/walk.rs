//! One interface over the engines, for a run whose state is kept in a slice of words.

use crate::bits::{Bits, Column, Rows};
use crate::dfa::{DEAD, Dfa};
use crate::machine::Machine;
use crate::nfa::{Interpreter, Nfa};
use crate::symbols::{Symbol, SymbolMap};
use crate::table::Reader;

#[derive(Clone, Copy, Debug)]
pub enum Automaton<'a> {
    Dfa(Dfa<'a>),
    Nfa(Nfa<'a>),
    Bits(Bits<'a>),
}

impl<'a> Automaton<'a> {
    #[inline(always)]
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        match table.byte() {
            Dfa::KIND => Self::Dfa(Dfa::read(table)),
            Nfa::KIND => Self::Nfa(Nfa::read(table)),
            _ => Self::Bits(Bits::read(table)),
        }
    }

    /// Reads a table that is a DFA or empty.
    #[inline(always)]
    pub const fn read_dfa(table: &'a [u8]) -> Option<Dfa<'a>> {
        let [Dfa::KIND, table @ ..] = table else { return None };
        Some(Dfa::read(Reader(table)))
    }

    /// Reads a table that is an NFA or empty.
    #[inline(always)]
    pub const fn read_nfa(table: &'a [u8]) -> Option<Nfa<'a>> {
        let [Nfa::KIND, table @ ..] = table else { return None };
        Some(Nfa::read(Reader(table)))
    }

    /// The words of state that a run needs.
    pub const fn state_words(&self) -> usize {
        match self {
            Self::Dfa(_) => 1,
            Self::Nfa(nfa) => nfa.state_words(),
            Self::Bits(bits) => bits.state_words(),
        }
    }
}

/// An automaton with all it needs to read input.
///
/// The methods are always inlined: for a compiled matcher the engine is then a constant, and
/// the others are not linked.
pub(crate) struct Walk<'a, M: Machine> {
    pub symbols: SymbolMap<'a>,
    pub automaton: Automaton<'a>,
    pub supplies: &'a M::Supplies,
}

impl<M: Machine> Walk<'_, M> {
    /// Starts a run over whole input.
    #[inline(always)]
    pub fn begin(&self, state: &mut [u64]) {
        self.begin_search(state);
        if !M::HAS_ONLY_DFAS
            && let Automaton::Nfa(nfa) = &self.automaton
        {
            Interpreter::new(nfa, state, &mut []).spawn(0);
        }
    }

    #[inline(always)]
    pub fn begin_search(&self, state: &mut [u64]) {
        match &self.automaton {
            Automaton::Dfa(dfa) => state[0] = dfa.start.into(),
            _ if M::HAS_ONLY_DFAS => unreachable!(),
            Automaton::Nfa(nfa) => Interpreter::new(nfa, state, &mut []).begin(self.supplies),
            Automaton::Bits(bits) if bits.is_word() => Column::begin(bits, state),
            Automaton::Bits(bits) => Rows(bits).begin(state),
        }
    }

    /// Reads `input`, which ends where a symbol does.
    #[inline(always)]
    pub fn feed(&self, state: &mut [u64], input: &[u8]) {
        let stop_if = |dead: bool| dead.then_some(0);
        let (at, end) = (&mut 0, input.len());
        match &self.automaton {
            Automaton::Dfa(dfa) => {
                state[0] = dfa.feed(&self.symbols, state[0] as u32, input).into()
            }
            _ if M::HAS_ONLY_DFAS => unreachable!(),
            Automaton::Nfa(nfa) => {
                let mut run = Interpreter::new(nfa, state, &mut []);
                self.until(input, at, end, |symbol| {
                    run.read(self.supplies, symbol);
                    stop_if(run.is_dead())
                });
            }
            Automaton::Bits(bits) if bits.is_word() => {
                let mut column = Column::load(bits, self.supplies, state);
                self.until(input, at, end, |symbol| {
                    column.step(symbol.class, false);
                    // The test walks the column, so it is made only now and then.
                    stop_if(symbol.end % 256 == 0 && column.is_dead())
                });
                column.save(state);
            }
            Automaton::Bits(bits) => {
                self.until(input, at, end, |symbol| {
                    Rows(bits).step(state, symbol.class, false);
                    stop_if(Rows(bits).is_dead(state))
                });
            }
        }
    }

    /// Searches from `at` to the next end of a match, or else past `limit`.
    #[inline(always)]
    pub fn scan(
        &self,
        state: &mut [u64],
        text: &[u8],
        at: &mut usize,
        limit: usize,
    ) -> Option<u32> {
        match &self.automaton {
            Automaton::Dfa(dfa) => dfa.scan(&self.symbols, &mut state[0], text, at, limit),
            _ if M::HAS_ONLY_DFAS => unreachable!(),
            Automaton::Nfa(nfa) => {
                let mut run = Interpreter::new(nfa, state, &mut []);
                self.until(text, at, limit, |symbol| {
                    run.spawn(0);
                    run.read(self.supplies, symbol);
                    run.accepted().map(|(distance, _)| distance)
                })
            }
            Automaton::Bits(bits) if bits.is_word() => {
                let mut column = Column::load(bits, self.supplies, state);
                let found = self.until(text, at, limit, |symbol| column.step(symbol.class, true));
                column.save(state);
                found
            }
            Automaton::Bits(bits) => {
                self.until(text, at, limit, |symbol| Rows(bits).step(state, symbol.class, true))
            }
        }
    }

    #[inline(always)]
    fn until(
        &self,
        text: &[u8],
        at: &mut usize,
        limit: usize,
        mut step: impl FnMut(Symbol) -> Option<u32>,
    ) -> Option<u32> {
        let (mut offset, mut result) = (*at, None);
        while result.is_none()
            && offset < limit
            && let Some(symbol) = self.symbols.symbol_at(text, offset)
        {
            offset = symbol.end;
            result = step(symbol);
        }
        *at = offset;
        result
    }

    #[inline(always)]
    pub fn distance(&self, state: &[u64]) -> Option<u32> {
        match &self.automaton {
            Automaton::Dfa(dfa) => dfa.distance(state[0] as u32),
            _ if M::HAS_ONLY_DFAS => unreachable!(),
            Automaton::Nfa(nfa) => nfa.distance(state, 0),
            Automaton::Bits(bits) if bits.is_word() => {
                Column::load(bits, self.supplies, state).distance()
            }
            Automaton::Bits(bits) => Rows(bits).distance(state),
        }
    }

    #[inline(always)]
    pub fn is_dead(&self, state: &[u64]) -> bool {
        match &self.automaton {
            Automaton::Dfa(_) => state[0] == DEAD.into(),
            _ if M::HAS_ONLY_DFAS => unreachable!(),
            Automaton::Nfa(nfa) => nfa.is_dead(state),
            Automaton::Bits(bits) if bits.is_word() => {
                Column::load(bits, self.supplies, state).is_dead()
            }
            Automaton::Bits(bits) => Rows(bits).is_dead(state),
        }
    }

    /// The distance of all of `input`, using `state` as scratch.
    #[inline(always)]
    pub fn measure(&self, state: &mut [u64], input: &[u8]) -> Option<u32> {
        if !M::HAS_ONLY_DFAS
            && let Automaton::Nfa(nfa) = &self.automaton
            && !nfa.words.is_empty()
        {
            return nfa.distance_to_words(&self.symbols, self.supplies, state, input);
        }
        self.begin(state);
        self.feed(state, input);
        self.distance(state)
    }
}
