//! The state of reading one expression.

use alloc::string::String;

use super::class::SymbolReader;
use super::item_text::FieldText;
use super::notes::{Notes, too_deep};
use super::origin::Origin;
use super::settings::Settings;
use super::tokens::TokenCursor;
use crate::base::error::{Error, Result, Span};
use crate::base::limits::{Fuel, NESTING, TEXT_BYTES};
use crate::expr::signs::Signs;
use crate::expr::tree::{Expr, Kind};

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
    pub tokens: TokenCursor<'text>,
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
    /// Its fields, and how many of the macro's items come before it.
    pub fields: &'a [FieldText],
    pub declared: usize,
}

impl<'a, 'text> Parser<'a, 'text> {
    pub fn new(
        tokens: TokenCursor<'text>,
        settings: &'a Settings,
        origin: Origin<'a>,
        slot: Slot<'a>,
        fuel: &'a mut Fuel,
    ) -> Self {
        let symbols = SymbolReader { alphabet: settings.alphabet(), fuel };
        let definitions = settings.definitions.len();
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
            fields: &[],
            declared: settings.declared.len(),
        }
    }

    /// An expression that runs from `start` to the last token read.
    pub fn expr(&self, kind: Kind, start: usize) -> Expr {
        Expr::new(kind, self.tokens.since(start), self.symbols.alphabet)
    }

    /// Notes how a usage spells `expr`. Only items have one.
    pub fn shown_as(&self, mut expr: Expr, spelling: impl FnOnce() -> String) -> Expr {
        if matches!(self.origin, Origin::MacroItem) {
            expr.shown = Some(spelling().into());
        }
        expr
    }

    /// Pays for reading `text` again at `span`. `what` names the things that stand for such text.
    pub fn spend_room(&mut self, text: &Span, span: &Span, what: &str, help: &str) -> Result<()> {
        self.room = self.room.checked_sub(text.len()).ok_or_else(|| {
            let message = format!("written out, the {what} here are longer than 64 KiB");
            Error::new(span.clone(), message, help)
        })?;
        self.symbols.fuel.spend_on(40 * text.len(), span)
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
