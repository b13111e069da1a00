//! The state of reading one expression.

use super::class::SymbolReader;
use super::notes::{Notes, too_deep};
use super::origin::Origin;
use super::settings::Settings;
use super::tokens::Tokens;
use crate::base::error::{Result, Span};
use crate::base::limits::{Fuel, NESTING, TEXT_BYTES};
use crate::expr::tree::{Expr, Kind};
use crate::expr::whole_word::Signs;

/// What stands for the word of a set's member.
#[derive(Clone, Copy)]
pub(crate) enum Slot<'a> {
    /// Nothing, as this is no template.
    None,
    /// `_` stands for this text.
    Text(&'a str),
    /// `_`, or else the word at this offset, stands for any word of so many symbols.
    Placeholders { symbols: u32, signs: Signs, at: Option<usize> },
}

impl Slot<'_> {
    pub fn of_length(symbols: u32) -> Self {
        Self::Placeholders { symbols, signs: Signs::default(), at: None }
    }
}

pub(super) struct Parser<'a, 'text> {
    pub tokens: Tokens<'text>,
    pub settings: &'a Settings,
    pub origin: Origin<'a>,
    pub slot: Slot<'a>,
    pub symbols: SymbolReader<'a>,
    pub notes: Notes,
    /// The levels of nesting around this place, and the most around anything in the last atom.
    pub depth: u32,
    pub deepest: u32,
    /// How many of the `let`s are declared at this place.
    pub definitions: usize,
    /// How many more bytes of text `let`s may stand for.
    pub room: usize,
    /// The item whose pattern this is.
    pub item: &'a str,
}

impl<'a, 'text> Parser<'a, 'text> {
    pub fn new(
        tokens: Tokens<'text>,
        settings: &'a Settings,
        origin: Origin<'a>,
        slot: Slot<'a>,
        fuel: &'a mut Fuel,
    ) -> Self {
        let (symbols, definitions) =
            (SymbolReader { alphabet: settings.alphabet(), fuel }, settings.definitions.len());
        let notes = Notes::default();
        Self {
            tokens,
            settings,
            origin,
            slot,
            symbols,
            notes,
            depth: 0,
            deepest: 0,
            definitions,
            room: TEXT_BYTES,
            item: "",
        }
    }

    /// An expression that runs from `start` to the last token read.
    pub fn expr(&self, kind: Kind, start: usize) -> Expr {
        Expr::new(kind, self.tokens.since(start), self.symbols.alphabet)
    }

    pub fn nested(&mut self, opening: &Span, parse: fn(&mut Self) -> Result<Expr>) -> Result<Expr> {
        if self.depth == NESTING {
            return Err(too_deep(opening.clone()));
        }
        self.depth += 1;
        let inner = parse(self);
        self.depth -= 1;
        inner
    }
}
