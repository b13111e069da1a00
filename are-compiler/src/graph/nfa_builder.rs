//! The state of laying out one graph.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::hash::Hash;

use are_runtime::parts::Output;

use super::network::{Network, Writes};
use crate::base::error::Error;
use crate::base::limits::OutOfFuel;
use crate::base::map::Map;
use crate::base::symbol_set::SymbolSet;
use crate::derive::deriver::Deriver;
use crate::derive::label::Label;

/// Why there is no graph.
pub(crate) enum Failure {
    TooMuchWork,
    /// The pattern cannot be laid out until its word is known.
    NeedsWord,
    Refused(Error),
}

impl From<OutOfFuel> for Failure {
    fn from(_: OutOfFuel) -> Self {
        Self::TooMuchWork
    }
}

pub(super) type Built<T> = Result<T, Failure>;

#[derive(Clone, Copy)]
pub(super) struct CostedEdit {
    pub cost: u32,
    /// The classes that may be seen at that cost, or `None` for a missing symbol.
    pub seen: Option<Label>,
    /// What they stand for in the corrected word.
    pub output: Output,
}

pub(crate) struct NfaBuilder<'a> {
    pub deriver: &'a mut Deriver,
    /// Whether the graph keeps the pattern's order, groups and spelling.
    pub is_ordered: bool,
    /// Whether it has an edit for every word that input can stand for, and not only the cheapest.
    pub lists_words: bool,
    /// The most symbols of a class that it goes through.
    pub largest_class: u32,
    pub spellings: Vec<SymbolSet>,
    /// For each spelling that is a folded symbol, the one that the pattern wrote.
    pub(super) unfolded: Map<usize, u32>,
    /// The groups around this place, and the most around any.
    pub(super) depth: u8,
    pub deepest: u8,
    /// The edits of each label under each function.
    pub(super) edits: Map<(u32, Label, Writes), Rc<[CostedEdit]>>,
}

impl<'a> NfaBuilder<'a> {
    /// For a graph that only has to give distances.
    pub fn new(deriver: &'a mut Deriver) -> Self {
        Self {
            deriver,
            is_ordered: false,
            lists_words: false,
            largest_class: 0,
            spellings: Vec::new(),
            unfolded: Map::default(),
            depth: 0,
            deepest: 0,
            edits: Map::default(),
        }
    }

    /// For a graph that keeps the pattern's order, groups and spelling.
    pub fn ordered(deriver: &'a mut Deriver) -> Self {
        Self { is_ordered: true, ..Self::new(deriver) }
    }

    /// The symbol that an edit puts in for `writes`, if the edit does not choose among several.
    pub fn spelled(&self, writes: Writes) -> Output {
        match writes {
            Writes::Fixed(Output::Swapped) => Output::Unknown,
            Writes::Fixed(output) => output,
            Writes::Wanted(spelling) => match self.spellings[spelling].only() {
                Some(symbol) => {
                    Output::Symbol(self.unfolded.get(&spelling).copied().unwrap_or(symbol))
                }
                None if self.lists_words
                    && self.spellings[spelling].len() <= self.largest_class =>
                {
                    Output::Class(spelling as u32)
                }
                None => Output::Unknown,
            },
            Writes::Placeholder(placeholder) => Output::Symbol(placeholder.encode()),
        }
    }

    /// The same for an edit that wants any of `set`.
    pub(super) fn output_of(&mut self, set: SymbolSet) -> Output {
        let number = self.spelling_of(&set);
        self.spelled(Writes::Wanted(number))
    }

    /// Only the last few spellings are looked at, so a set may get several numbers.
    pub(super) fn spelling_of(&mut self, set: &SymbolSet) -> usize {
        let mut last = self.spellings.iter().enumerate().rev().take(32);
        let known =
            last.position(|(number, known)| known == set && self.unfolded.get(&number).is_none());
        if known.is_none() {
            self.spellings.push(set.clone());
        }
        self.spellings.len() - 1 - known.unwrap_or(0)
    }
}

/// A network with a vertex for each state that has been reached, and a queue of those to go on from.
pub(super) struct Worklist<State> {
    pub network: Network,
    states: Map<State>,
    done: usize,
}

impl<State: Hash + Eq + Copy> Worklist<State> {
    pub fn new(start: Option<State>) -> Self {
        let mut list = Self { network: Network::default(), states: Map::default(), done: 0 };
        if let Some(start) = start {
            list.vertex(start);
        }
        list
    }

    pub fn vertex(&mut self, state: State) -> usize {
        let number = self.states.number(state, ());
        if number == self.network.vertices.len() {
            self.network.add();
        }
        number
    }

    pub fn pop(&mut self) -> Option<(usize, State)> {
        let state = self.states.entries().get(self.done)?.0;
        self.done += 1;
        Some((self.done - 1, state))
    }
}
