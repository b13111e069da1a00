//! Tokens as the symbols that the engines read.

use core::ops::Range;

use super::matcher::TokenMatcher;
use crate::api::matcher::Matcher;
use crate::engine::dfa::Dfa;
use crate::engine::traits::{BaseEngine, Input, Run, WholeEngine};
use crate::program::machine::{Machine, State};
use crate::program::tables::Table;
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::{Symbol, SymbolMap};
use crate::table::text::Text;

/// The symbol of every token that the pattern does not name.
pub const UNNAMED: u32 = 0;
/// The symbol of the first that it does name.
pub const FIRST_NAMED: u32 = 1;

pub(super) type MachineOf<M> = <<M as TokenMatcher>::Matcher as Matcher>::Machine;
pub(super) type StateOf<M> = <MachineOf<M> as Machine>::WholeState;

/// A pattern's text is too short to name as many tokens as there are characters below the surrogates.
#[inline(always)]
pub(super) fn character(matcher: &(impl TokenMatcher + ?Sized), token: &str) -> char {
    char::from_u32(matcher.__symbol(token)).unwrap_or_default()
}

#[inline(always)]
pub(super) fn run<'r>(machine: &'r impl Machine, state: &'r mut [u64]) -> Run<'r> {
    machine.whole().context(machine.params()).run(state)
}

/// The distance of `tokens` between two neighbours.
#[inline]
pub(super) fn distance<M: TokenMatcher + ?Sized>(
    matcher: &M,
    before: Neighbour,
    tokens: impl Iterator<Item = impl AsRef<str>>,
    after: Neighbours,
) -> Option<u32> {
    // A case that fits this is looked up once, and can be tried on two engines.
    let mut tokens = tokens.map(|token| character(matcher, token.as_ref()));
    let mut piece = [0; 128];
    let (mut length, mut is_last) = fill(&mut piece, &mut tokens);
    if is_last {
        return distance_of(matcher, Input { before, bytes: &piece[..length], after });
    }
    let machine = matcher.__matcher().__machine();
    let engine = &machine.whole().engine;
    let mut state = StateOf::<M>::zeroed(machine.whole().scratch.len);
    let run = &mut run(machine, state.as_mut());
    engine.begin(run, before);
    loop {
        engine.feed(run, &piece[..length]);
        if is_last || engine.is_dead(run.params, run.state) {
            return engine.distance(run, after);
        }
        (length, is_last) = fill(&mut piece, &mut tokens);
    }
}

/// Writes characters while there is room. Gives their bytes, and whether there are no more.
#[inline(always)]
fn fill(piece: &mut [u8], characters: &mut impl Iterator<Item = char>) -> (usize, bool) {
    let mut length = 0;
    while length + 4 <= piece.len() {
        let Some(character) = characters.next() else { return (length, true) };
        length += character.encode_utf8(&mut piece[length..]).len();
    }
    (length, false)
}

/// The distance of tokens that have been written as characters.
#[inline]
pub(super) fn distance_of(matcher: &(impl TokenMatcher + ?Sized), input: Input<'_>) -> Option<u32> {
    let machine = matcher.__matcher().__machine();
    let near = matcher.__encoded().table(Table::NearDfa);
    let quickly = (!near.is_empty()).then(|| Dfa::read(near)).and_then(|dfa| {
        let state = dfa.after(&machine.whole().symbols, dfa.start_after(input.before), input.bytes);
        dfa.distance_at(state, input.after)
    });
    quickly.or_else(|| machine.whole().distance(machine.params(), input))
}

/// A slice of tokens, whose offsets count tokens.
pub(super) struct Tokens<'a, M: ?Sized, T> {
    pub matcher: &'a M,
    pub tokens: &'a [T],
}

impl<M: TokenMatcher + ?Sized, T: AsRef<str>> Tokens<'_, M, T> {
    /// The only assertions are `^` and `$`, to which all tokens are alike.
    pub fn sides_at(&self, at: usize) -> (Neighbour, Neighbours) {
        let kind = |is_edge: bool| if is_edge { Neighbour::EDGE } else { Neighbour::OTHER };
        (kind(at == 0), kind(at == self.tokens.len()).only())
    }

    pub fn distance_at(&self, span: Range<usize>) -> Option<u32> {
        let before = self.sides_at(span.start).0;
        let after = self.sides_at(span.end).1;
        distance(self.matcher, before, self.tokens.get(span)?.iter(), after)
    }
}

impl<M: TokenMatcher + ?Sized, T: AsRef<str>> Text for Tokens<'_, M, T> {
    fn symbol_at(&self, symbols: &SymbolMap<'_>, at: usize) -> Option<Symbol> {
        let letter = character(self.matcher, self.tokens.get(at)?.as_ref());
        let symbol = symbols.symbol_at(letter.encode_utf8(&mut [0; 4]).as_bytes(), 0)?;
        Some(Symbol { end: at + 1, ..symbol })
    }

    fn sides(&self, _: &SymbolMap<'_>, at: usize) -> (Neighbour, Neighbours) {
        self.sides_at(at)
    }

    fn count(&self, _: &SymbolMap<'_>, span: Range<usize>) -> Option<usize> {
        Some(self.tokens.get(span)?.len())
    }
}
