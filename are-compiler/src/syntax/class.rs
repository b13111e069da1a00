//! Symbols and classes, which expressions, cost rules and `alphabet` all use.

use alloc::format;
use alloc::vec::Vec;

use super::cursor::Cursor;
use super::lexer::{Kind, Quoted};
use crate::alphabet::Alphabet;
use crate::error::{Error, Result, Span};
use crate::inspect::quoted_symbol;
use crate::limits::Fuel;
use crate::symbol_set::SymbolSet;

pub(super) struct Symbols<'a> {
    pub alphabet: &'a Alphabet,
    pub fuel: &'a mut Fuel,
}

impl Symbols<'_> {
    pub fn resolve(&mut self, set: SymbolSet, span: &Span) -> Result<SymbolSet> {
        self.alphabet.resolve(set, self.fuel).map_err(|_| Error::too_complex(span.clone()))
    }

    /// What a symbol that the pattern names stands for.
    pub fn named(&mut self, symbol: u32, span: &Span) -> Result<SymbolSet> {
        self.check_inside(symbol, span)?;
        self.resolve(SymbolSet::single(symbol), span)
    }

    pub fn check_inside(&self, symbol: u32, span: &Span) -> Result<()> {
        if self.alphabet.symbols.contains(symbol) {
            return Ok(());
        }
        let message =
            format!("{} is not in the alphabet", quoted_symbol(symbol, self.alphabet.bytes));
        Err(Error::new(span.clone(), message, "add it to `alphabet […];`, or remove it here"))
    }

    pub fn check_prefix(&self, quoted: &Quoted, span: Span) -> Result<()> {
        if quoted.bytes && !self.alphabet.bytes {
            let help = "start the pattern with `bytes;`, or drop the `b`; for the symbol `b`, add a space after it";
            return Err(Error::new(span, "a byte literal needs the `bytes` directive", help));
        }
        Ok(())
    }

    /// Reads exactly one symbol. `what` and `help` describe all that may stand here.
    pub fn one(&self, cursor: &mut Cursor<'_>, what: &str, help: &str) -> Result<(u32, Span)> {
        let span = cursor.span();
        let (character, is_byte) = match cursor.peek() {
            Kind::Bare('ε', _) => {
                return Err(Error::new(
                    span,
                    "a bare `ε` is the empty word, not a symbol",
                    "for the letter, write `'ε'`",
                ));
            }
            &Kind::Bare(character, _) if character != '_' => (character, false),
            Kind::Quoted(quoted) if quoted.single => {
                self.check_prefix(quoted, span.clone())?;
                (quoted.characters[0].0, quoted.bytes)
            }
            _ => return Err(cursor.expected(what, help)),
        };
        if self.alphabet.bytes && !is_byte && !character.is_ascii() {
            let message = format!("under `bytes`, {character:?} is more than one symbol");
            return Err(Error::new(
                span,
                message,
                r"write single bytes as `b'\xC3'`, or remove `bytes`",
            ));
        }
        cursor.advance();
        Ok((character.into(), span))
    }

    /// Reads `[…]`.
    pub fn class(&mut self, cursor: &mut Cursor<'_>) -> Result<SymbolSet> {
        const HELP: &str =
            "a class lists letters, digits, quoted symbols and ranges, as in `[a-z 0 '_' '-']`";
        let opening = cursor.span();
        cursor.expect('[', HELP)?;
        let negated = cursor.eat('^');
        let mut ranges = Vec::new();
        while !cursor.eat(']') {
            if *cursor.peek() == Kind::End {
                return Err(Error::new(opening, "this `[` is never closed", "add a `]`"));
            }
            let (first, span) = self.one(cursor, "a symbol or `]`", HELP)?;
            let last = if cursor.eat('-') {
                self.one(cursor, "the end of the range", HELP)?.0
            } else {
                self.check_inside(first, &span)?;
                first
            };
            if last < first {
                return Err(Error::new(
                    cursor.since(span.start),
                    "this range runs backwards",
                    "put the lower symbol first",
                ));
            }
            ranges.push((first, last));
        }
        let span = cursor.since(opening.start);
        let listed = self.resolve(SymbolSet::new(ranges), &span)?;
        if negated { self.all_but(&listed, &span) } else { Ok(listed) }
    }

    pub fn all_but(&mut self, set: &SymbolSet, span: &Span) -> Result<SymbolSet> {
        let work = 20 + 4 * (set.ranges().len() + self.alphabet.symbols.ranges().len());
        self.fuel.spend(work).map_err(|_| Error::too_complex(span.clone()))?;
        Ok(self.alphabet.symbols.without(set))
    }

    pub fn any(&mut self, span: &Span) -> Result<SymbolSet> {
        self.all_but(&SymbolSet::default(), span)
    }
}
