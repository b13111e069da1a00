//! The derivated-term automaton, with costs on its edges.
//!
//! The derivated terms of `C<k>(E)` are the `C<j>(F)` for `j ≤ k` and `F` a term of `E`. For an
//! outermost operator the table has one state for each `F`, and `j` is a counter that a thread
//! carries, so neither size nor time grows with the bound.
//!
//! A thread has spent some of the current operator's budget, and has a total cost. Where the two
//! can disagree on which thread is better, a state owns several slots: as many as the compiler
//! has shown can hold threads that do not beat each other.

mod interpreter;
mod word;

pub(crate) use interpreter::Interpreter;

use crate::supplies::Supplies;
use crate::symbols::Symbol;
use crate::table::{Cells, Format, Reader, Writer, field, record};

/// The label of a free, silent edge that ends the current operator's budget.
pub const LEAVE: u32 = 0;
/// Set in a bound that is the number of a `{ … }` bound.
pub const SUPPLIED_BOUND: u32 = 1 << 31;
/// Set in a cell of [`Nfa::words`] that is the number of a question, not a symbol.
pub const CLASS_MARK: u32 = 1 << 31;

/// The price of a forbidden edit: past every bound, yet safe to add up.
pub(crate) const FORBIDDEN: u64 = 1 << 40;

#[derive(Clone, Copy, Debug)]
pub struct Nfa<'a> {
    /// The first slot of the start state, or past the last slot for the empty language.
    pub start: u32,
    /// The last slots accept: one for a pattern, or one for each variant of an enum.
    pub accepting: u32,
    /// The class of the symbols outside the alphabet, or `u32::MAX`.
    pub outside: u32,
    /// The labels priced at compile time. Label `labels + n` is priced by question `n`.
    pub labels: u32,
    pub supplied_bounds: u32,
    pub slots: &'a [[u8; 20]],
    pub edges: &'a [[u8; 12]],
    /// A row of labels for silent edges, then one for each class: the price plus 1, or 0.
    pub prices: Cells<'a>,
    pub questions: &'a [[u8; 16]],
    /// The symbols that questions ask about.
    pub wanted: &'a [[u8; 4]],
    /// The operand, if the whole pattern is the first `dyn` function over a few words: their
    /// symbols one after another, and where each word ends.
    pub words: &'a [[u8; 4]],
    pub word_ends: Cells<'a>,
    pub words_have_classes: bool,
}

/// Room for one thread of a state.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// Its edges are `reading..silent`, which take a symbol, and `silent..end`, which do not.
    pub reading: u32,
    pub silent: u32,
    pub end: u32,
    /// The budget of the operator that the state is in, or 0.
    pub bound: u32,
    /// How many slots the state has.
    pub width: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// The first slot of the next state.
    pub target: u32,
    /// Selects the price, which counts against the budget and towards the total.
    pub label: u32,
    /// The cost of inner operators, which counts towards the total alone.
    pub weight: u32,
}

/// What to ask a `dyn` cost function for the price of a label.
#[derive(Clone, Copy, Debug)]
pub struct Question {
    pub function: u32,
    /// [`Self::FORWARD`], [`Self::BACKWARD`], or both to take the lesser answer.
    pub directions: u32,
    /// A range of [`Nfa::wanted`], which is empty for an extra symbol.
    pub first: u32,
    pub end: u32,
}

impl Slot {
    pub fn encode(self) -> [u8; 20] {
        record(&[self.reading, self.silent, self.end, self.bound, self.width])
    }
}

impl Edge {
    pub fn encode(self) -> [u8; 12] {
        record(&[self.target, self.label, self.weight])
    }
}

impl Question {
    pub const FORWARD: u32 = 1;
    pub const BACKWARD: u32 = 2;

    pub fn encode(self) -> [u8; 16] {
        record(&[self.function, self.directions, self.first, self.end])
    }
}

impl Format for Nfa<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.byte(Self::KIND).word(self.start).word(self.accepting).word(self.outside);
        out.word(self.labels).word(self.supplied_bounds).records(self.slots).records(self.edges);
        out.cells(self.prices).records(self.questions).records(self.wanted).records(self.words);
        out.cells(self.word_ends).byte(self.words_have_classes.into());
    }
}

impl<'a> Nfa<'a> {
    pub(crate) const KIND: u8 = 1;

    #[inline(always)]
    pub(crate) const fn read(mut table: Reader<'a>) -> Self {
        Self {
            start: table.word(),
            accepting: table.word(),
            outside: table.word(),
            labels: table.word(),
            supplied_bounds: table.word(),
            slots: table.records(),
            edges: table.records(),
            prices: table.cells(),
            questions: table.records(),
            wanted: table.records(),
            words: table.records(),
            word_ends: table.cells(),
            words_have_classes: table.byte() != 0,
        }
    }

    #[inline(always)]
    const fn slot(&self, index: usize) -> Slot {
        let slot = &self.slots[index];
        Slot {
            reading: field(slot, 0),
            silent: field(slot, 1),
            end: field(slot, 2),
            bound: field(slot, 3),
            width: field(slot, 4),
        }
    }

    #[inline(always)]
    const fn edge(&self, index: u32) -> Edge {
        let edge = &self.edges[index as usize];
        Edge { target: field(edge, 0), label: field(edge, 1), weight: field(edge, 2) }
    }

    /// The least price of `seen`, or of no symbol, against what question `index` wants.
    #[inline]
    fn ask(&self, supplies: &impl Supplies, index: usize, seen: Option<Symbol>) -> u64 {
        if seen.is_some_and(|seen| seen.class as u32 == self.outside) {
            return FORBIDDEN;
        }
        let seen = seen.map(|seen| seen.value);
        let [function, directions, first, end] =
            core::array::from_fn(|nth| field(&self.questions[index], nth));
        let price = |wanted| {
            if seen == wanted {
                return 0;
            }
            let one_way = |direction, seen, wanted| match directions & direction {
                0 => FORBIDDEN,
                _ => supplies.cost(function, seen, wanted).map_or(FORBIDDEN, u64::from),
            };
            one_way(Question::FORWARD, seen, wanted).min(one_way(Question::BACKWARD, wanted, seen))
        };
        let wanted = self.wanted[first as usize..end as usize].iter();
        wanted
            .map(|&symbol| price(Some(u32::from_le_bytes(symbol))))
            .min()
            .unwrap_or_else(|| price(None))
    }
}
