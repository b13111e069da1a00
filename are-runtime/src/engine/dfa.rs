//! The deterministic automaton, from Brzozowski's construction. Its states are derivatives, which
//! hold the cost so far, so a step is one look-up and the distance is read from the last state.
//!
//! State 0 is dead and the states that may accept come last, so one comparison tells each apart.
//! Transitions are stored class by class: the column depends on the input alone, which keeps
//! the multiplication off the chain of loads that bounds a walk's speed.
//!
//! With assertions, there is a start for each kind of symbol before a match, and a state accepts
//! by the kind of symbol after it.

use super::params::RuntimeParams;
use super::traits::{BaseEngine, Context, Run, Scan, SearchEngine, WholeEngine};
use crate::table::encoding::{Cells, Format, Reader, Writer};
use crate::table::position::{Neighbour, Neighbours, Signature};
use crate::table::symbols::SymbolMap;

pub const DEAD: u32 = 0;

#[derive(Clone, Copy, Debug)]
pub struct Dfa<'a> {
    pub states: u32,
    /// The start at the start of the input.
    pub start: u32,
    pub first_accepting: u32,
    /// Indexed by `class * states + state`.
    pub transitions: Cells<'a>,
    /// The distance of each accepting state. It is empty if all are 0. With assertions, a state has
    /// a cell for each [`Neighbour`] that may follow, which holds the distance plus 1, or 0 for no
    /// match.
    pub distances: Cells<'a>,
    /// For a set, two for each accepting state: the first and second of the nearest members,
    /// which are the same when there is no tie.
    pub members: Cells<'a>,
    /// The start for each [`Neighbour`] before it. Empty without assertions.
    pub starts: Cells<'a>,
}

/// The first two of the members of a set that are nearest to some input.
#[derive(Clone, Copy)]
pub struct Winners {
    pub first: usize,
    /// It is `first` again if there is no tie.
    pub second: usize,
    pub distance: u32,
}

impl Format for Dfa<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.u32(self.states).u32(self.start).u32(self.first_accepting);
        out.cells(self.transitions).cells(self.distances).cells(self.members);
        if !self.starts.is_empty() {
            out.cells(self.starts);
        }
    }
}

impl<'a> Dfa<'a> {
    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            states: table.u32(),
            start: table.u32(),
            first_accepting: table.u32(),
            transitions: table.cells(),
            distances: table.cells(),
            members: table.cells(),
            starts: table.cells(),
        }
    }

    #[inline(always)]
    pub const fn next(&self, state: u32, class: usize) -> u32 {
        self.transitions.get(class * self.states as usize + state as usize)
    }

    #[inline(always)]
    pub const fn start_after(&self, before: Neighbour) -> u32 {
        if self.starts.is_empty() { self.start } else { self.starts.get(before.index()) }
    }

    #[inline(always)]
    pub const fn may_accept(&self, state: u32) -> bool {
        state >= self.first_accepting
    }

    /// Whether whole input that ends in `state` matches.
    #[inline(always)]
    pub const fn accepts(&self, state: u32) -> bool {
        self.may_accept(state)
            && (self.starts.is_empty() || self.distance_at(state, Neighbours::EDGE).is_some())
    }

    #[inline(always)]
    pub const fn distance_at(&self, state: u32, after: Neighbours) -> Option<u32> {
        let index = state.saturating_sub(self.first_accepting) as usize;
        // Reading first and choosing afterwards spares the caller a branch.
        let distance = if self.starts.is_empty() {
            Some(self.distances.get(index))
        } else {
            self.distances.get(index * Neighbour::COUNT + after.first().index()).checked_sub(1)
        };
        if self.may_accept(state) { distance } else { None }
    }

    /// In the DFA of a set, the nearest members of the input that leads to `state`.
    #[inline]
    pub fn nearest(&self, state: u32) -> Option<Winners> {
        let index = state.checked_sub(self.first_accepting)? as usize;
        let member = |which| self.members.get(2 * index + which) as usize;
        Some(Winners { first: member(0), second: member(1), distance: self.distances.get(index) })
    }

    /// The state after all of `input`.
    #[inline(always)]
    pub fn after(&self, symbols: &SymbolMap<'_>, mut state: u32, input: &[u8]) -> u32 {
        let mut at = 0;
        while let Some(symbol) = symbols.symbol_at_inline(input, at) {
            state = self.next(state, symbol.class);
            if state == DEAD {
                break;
            }
            at = symbol.end;
        }
        state
    }

    /// The width of its transitions, if it has no assertion and a byte for each distance. Code for
    /// that one layout is not worth a microcontroller's flash.
    #[inline(always)]
    const fn plain_width(&self) -> Option<u8> {
        let is_plain = self.distances.width == 1 && self.starts.is_empty();
        if is_plain && cfg!(target_pointer_width = "64") {
            Some(self.transitions.width)
        } else {
            None
        }
    }

    /// A copy in which the optimiser can see the [`plain_width`](Self::plain_width).
    #[inline(always)]
    fn as_plain<const WIDTH: u8>(&self) -> Self {
        Self {
            transitions: Cells { width: WIDTH, ..self.transitions },
            distances: Cells { width: 1, ..self.distances },
            starts: Cells { bytes: &[], ..self.starts },
            ..*self
        }
    }

    /// Calls `act` with this table. It is compiled once for each usual layout, so that its loop does
    /// not test the width of a cell at every step.
    #[inline(always)]
    pub fn specialised<R>(&self, act: impl FnOnce(Self) -> R) -> R {
        match self.plain_width() {
            Some(1) => act(self.as_plain::<1>()),
            Some(2) => act(self.as_plain::<2>()),
            _ if cfg!(target_pointer_width = "64") && self.transitions.width == 2 => {
                act(Self { transitions: Cells { width: 2, ..self.transitions }, ..*self })
            }
            _ => act(*self),
        }
    }

    /// The start of a match at the boundary `at`.
    #[inline(always)]
    pub fn start_in(&self, symbols: &SymbolMap<'_>, text: &[u8], at: usize) -> u32 {
        if self.starts.is_empty() { self.start } else { self.start_after(symbols.before(text, at)) }
    }

    /// What follows the boundary `at`. A DFA without assertions does not look.
    #[inline(always)]
    pub fn sees_after(
        &self,
        symbols: &SymbolMap<'_>,
        text: &[u8],
        at: usize,
        beyond: Neighbours,
    ) -> Neighbours {
        if self.starts.is_empty() { beyond } else { symbols.after(text, at, beyond) }
    }

    #[inline(always)]
    fn scan_inline(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        let symbols = run.symbols;
        let saved = run.state.first_mut()?;
        let Scan { text, beyond, most, .. } = *scan;
        let mut state = *saved as u32;
        let distance = scan.until(
            symbols,
            #[inline(always)]
            |symbol| {
                state = self.next(state, symbol.class);
                if !self.may_accept(state) {
                    return None;
                }
                self.distance_at(state, self.sees_after(symbols, text, symbol.end, beyond))
                    .filter(|&distance| distance <= most)
            },
        );
        *saved = state.into();
        distance
    }
}

impl BaseEngine for Dfa<'_> {
    fn state_len(&self) -> usize {
        1
    }

    #[inline(always)]
    fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
        self.distance_at(*run.state.first()? as u32, after)
    }

    #[inline(always)]
    fn is_dead(&self, _: &dyn RuntimeParams, state: &[u64]) -> bool {
        state.first() == Some(&DEAD.into())
    }
}

impl WholeEngine for Dfa<'_> {
    #[inline(always)]
    fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
        if let [state, ..] = run.state {
            *state = self.start_after(before).into();
        }
    }

    #[inline(always)]
    fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
        if let [state, ..] = run.state {
            *state = self.after(run.symbols, *state as u32, input).into();
        }
    }

    /// For each state, `ahead` holds the least distance that it can lead to plus 1, or 0 if it
    /// leads to no match.
    #[inline(always)]
    fn least_distance(&self, _: Context<'_>, state: &[u64], ahead: Cells<'_>) -> Option<u32> {
        ahead.get(*state.first()? as usize).checked_sub(1)
    }

    #[inline(always)]
    fn pass(&self, run: &mut Run<'_>, signature: Signature, first_class: u32) {
        if let [state, ..] = run.state {
            *state =
                self.next(*state as u32, first_class as usize + usize::from(signature.0)).into();
        }
    }

    #[inline(always)]
    fn distance_after(&self, context: Context<'_>, state: &[u64], rest: &[u8]) -> Option<u32> {
        let last = self.after(context.symbols, *state.first()? as u32, rest);
        self.distance_at(last, Neighbours::EDGE)
    }
}

/// The DFA must have been built for search, or its matches must all start where the text does.
impl SearchEngine for Dfa<'_> {
    fn begin_search(&self, run: &mut Run<'_>, before: Neighbour) {
        self.begin(run, before);
    }

    fn scan(&self, run: &mut Run<'_>, scan: &mut Scan<'_>) -> Option<u32> {
        self.specialised(
            #[inline(always)]
            |dfa| dfa.scan_inline(run, scan),
        )
    }
}
