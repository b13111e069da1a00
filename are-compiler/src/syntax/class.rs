//! Symbols and classes, which expressions, cost rules and `alphabet` all use.

use alloc::string::String;
use alloc::vec::Vec;

use super::lexer::{Quoted, TokenKind};
use super::tokens::TokenCursor;
use crate::base::error::{Error, Result, Span};
use crate::base::limits::Fuel;
use crate::base::symbol_set::{SymbolSet, quoted_symbol};
use crate::expr::alphabet::{Alphabet, Case};
use crate::expr::tree::{Expr, Kind, Unfolded};

/// What `[…]` stands for.
pub(super) struct Class {
    pub set: SymbolSet,
    /// Its symbols in the case that it wrote.
    pub spelled: SymbolSet,
    /// The symbols that it lists and that are not in those, as they fold to several or to none.
    pub texts: Vec<u32>,
    /// The symbol that it lists first, unless it is negated.
    pub first: Option<u32>,
}

pub(super) struct SymbolReader<'a> {
    pub alphabet: &'a Alphabet,
    pub fuel: &'a mut Fuel,
}

impl SymbolReader<'_> {
    pub fn resolve(&mut self, set: SymbolSet, span: &Span) -> Result<SymbolSet> {
        self.alphabet.resolve(set, self.fuel).map_err(|_| Error::too_complex(span.clone()))
    }

    /// What a symbol that the pattern names stands for.
    pub fn named(&mut self, symbol: u32, span: &Span) -> Result<SymbolSet> {
        self.check_inside(symbol, span)?;
        self.resolve(SymbolSet::single(symbol), span)
    }

    /// The factors that a symbol of the pattern folds to, in the cases that count.
    pub fn written(&mut self, symbol: u32, case: Case, span: &Span) -> Result<Vec<Expr>> {
        let alphabet = self.alphabet;
        let mut factors = Vec::new();
        let unfolded = alphabet
            .folds
            .reading(symbol)
            .map(|text| Unfolded { symbol, is_whole: text.len() == 1 });
        for folded in alphabet.folds.folded(symbol) {
            self.check_inside(folded, span)?;
            let own = SymbolSet::single(folded);
            let set = alphabet
                .widen(own.clone(), case, self.fuel)
                .map_err(|_| Error::too_complex(span.clone()))?;
            self.fuel.spend_on(20 + 4 * set.ranges().len(), span)?;
            let kind = Kind::spelled(set.intersection(&alphabet.symbols), own);
            factors.push(Expr { unfolded, ..Expr::new(kind, span.clone(), alphabet) });
        }
        Ok(factors)
    }

    /// `class`, or else the text of any of `symbols`.
    pub fn or_texts(&mut self, class: Expr, symbols: &[u32], case: Case) -> Result<Expr> {
        let span = class.span.clone();
        let is_needed = symbols.is_empty() || class.symbols().is_none_or(|set| !set.is_empty());
        let mut alternatives = Vec::from_iter(is_needed.then_some(class));
        for &symbol in symbols {
            let factors = self.written(symbol, case, &span)?;
            alternatives.push(Expr::joined(Kind::Concat, factors, span.clone(), self.alphabet));
        }
        Ok(Expr::joined(Kind::Union, alternatives, span, self.alphabet))
    }

    /// The single symbols that the members of `set` fold to.
    pub fn image(&mut self, set: &SymbolSet, span: &Span) -> Result<SymbolSet> {
        self.alphabet.folds.image(set, self.fuel).map_err(|_| Error::too_complex(span.clone()))
    }

    /// A class that a form stands for, as if it had been written here.
    pub fn class_of(&mut self, written: SymbolSet, span: &Span) -> Result<Expr> {
        let spelled = self.image(&written, span)?;
        let set = self.resolve(written.union(&spelled), span)?;
        let kind = Kind::spelled(set, spelled.intersection(&self.alphabet.symbols));
        Ok(Expr::new(kind, span.clone(), self.alphabet))
    }

    pub fn check_inside(&self, symbol: u32, span: &Span) -> Result<()> {
        if self.alphabet.symbols.contains(symbol) {
            return Ok(());
        }
        let message = match self.alphabet.names {
            Some(_) => "this token is not in the alphabet".into(),
            None => {
                format!("{} is not in the alphabet", quoted_symbol(symbol, self.alphabet.bytes))
            }
        };
        Err(Error::new(span.clone(), message, "add it to `alphabet […];`, or remove it here"))
    }

    pub fn check_prefix(&self, quoted: &Quoted, span: Span) -> Result<()> {
        if quoted.bytes && !self.alphabet.bytes {
            let help = "start the pattern with `bytes;`, or drop the `b`; for the symbol `b`, add a space after it";
            return Err(Error::new(span, "a byte literal needs the `bytes` directive", help));
        }
        Ok(())
    }

    /// Whether `ε` stands here. Under `tokens`, it must be all of a word.
    pub fn is_empty_word(&self, tokens: &TokenCursor<'_>) -> bool {
        tokens.word().is_some_and(|(word, _)| {
            word == "ε" || word.starts_with('ε') && self.alphabet.names.is_none()
        })
    }

    /// Reads exactly one symbol. `what` and `help` describe all that may stand here.
    pub fn one(&self, tokens: &mut TokenCursor<'_>, what: &str, help: &str) -> Result<(u32, Span)> {
        let span = tokens.span();
        let (character, is_byte) = match tokens.peek() {
            _ if self.alphabet.names.is_some() => return self.token(tokens, what, help),
            TokenKind::Bare('ε', _) => {
                let help = "for the letter, write `'ε'`";
                return Err(Error::new(span, "a bare `ε` is the empty word, not a symbol", help));
            }
            &TokenKind::Bare(character, _) if character != '_' => (character, false),
            TokenKind::Quoted(quoted) if quoted.single => {
                self.check_prefix(quoted, span.clone())?;
                (quoted.characters[0].0, quoted.bytes)
            }
            _ => return Err(tokens.expected(what, help)),
        };
        if self.alphabet.bytes && !is_byte && !character.is_ascii() {
            let message = format!("under `bytes`, {character:?} is more than one symbol");
            let help = r"write single bytes as `b'\xC3'`, or remove `bytes`";
            return Err(Error::new(span, message, help));
        }
        tokens.advance();
        Ok((character.into(), span))
    }

    /// Reads a word, a number or quoted text, which under `tokens` is one symbol.
    fn token(&self, tokens: &mut TokenCursor<'_>, what: &str, help: &str) -> Result<(u32, Span)> {
        let start = tokens.span().start;
        let name: String = match (tokens.peek(), tokens.word()) {
            (TokenKind::Quoted(quoted), _) if !quoted.bytes => {
                let name = quoted.text();
                tokens.advance();
                name
            }
            (_, Some((word, _))) if word != "_" && word != "ε" => {
                tokens.take_word().map_or(word, |taken| taken.0).into()
            }
            _ => return Err(tokens.expected(what, help)),
        };
        let is_fraction = tokens.is('.')
            && matches!(tokens.token(1).kind, TokenKind::Bare('0'..='9', _))
            && tokens.touches_previous(0)
            && tokens.touches_previous(1);
        if is_fraction && tokens.text[start..].starts_with(char::is_numeric) {
            let help = "quote it, as in `\"1.5\"`; for any token between two numbers, write `(.)`";
            return Err(Error::new(
                start..tokens.token(1).span.end,
                "a number with a point is no token",
                help,
            ));
        }
        Ok((
            self.alphabet.names.as_ref().map_or(0, |names| names.symbol(&name)),
            tokens.since(start),
        ))
    }

    /// The symbols of quoted text, each with its place.
    pub fn text(&self, quoted: &Quoted, span: Span) -> Result<Vec<(u32, Span)>> {
        self.check_prefix(quoted, span)?;
        let mut symbols = Vec::new();
        for (character, place) in &quoted.characters {
            match self.alphabet.bytes && !quoted.bytes {
                true => {
                    for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                        symbols.push((byte.into(), place.clone()));
                    }
                }
                false => symbols.push((u32::from(*character), place.clone())),
            }
        }
        Ok(symbols)
    }

    /// Reads `[…]`.
    pub fn class(&mut self, tokens: &mut TokenCursor<'_>) -> Result<Class> {
        const HELP: &str =
            "a class lists letters, digits, quoted symbols and ranges, as in `[a-z 0 '_' '-']`";
        let opening = tokens.span();
        tokens.expect('[', HELP)?;
        let negated = tokens.eat('^');
        let mut ranges = Vec::new();
        let mut texts = Vec::new();
        let mut listed_first = None;
        while !tokens.eat(']') {
            if *tokens.peek() == TokenKind::End {
                return Err(Error::new(opening, "this `[` is never closed", "add a `]`"));
            }
            let (first, span) = self.one(tokens, "a symbol or `]`", HELP)?;
            listed_first.get_or_insert(first);
            if tokens.is('-') && self.alphabet.names.is_some() {
                let help = "list each token, and quote one that has a `-` in it";
                return Err(Error::new(
                    tokens.span(),
                    "tokens have no order, so a class of them has no ranges",
                    help,
                ));
            }
            let last = if tokens.eat('-') {
                self.one(tokens, "the end of the range", HELP)?.0
            } else {
                self.alphabet
                    .folds
                    .folded(first)
                    .try_for_each(|folded| self.check_inside(folded, &span))?;
                if !negated && self.alphabet.folds.changes_length(first) {
                    texts.push(first);
                    continue;
                }
                first
            };
            if last < first {
                let help = "put the lower symbol first";
                let message = "this range runs backwards";
                return Err(Error::new(tokens.since(span.start), message, help));
            }
            ranges.push((first, last));
        }
        let span = tokens.since(opening.start);
        let written = SymbolSet::new(ranges);
        let spelled = self.image(&written, &span)?;
        let listed = self.resolve(written.union(&spelled), &span)?;
        if negated {
            self.all_but(&listed, &span).map(|set| Class {
                spelled: set.clone(),
                set,
                texts,
                first: None,
            })
        } else {
            Ok(Class {
                set: listed,
                spelled: spelled.intersection(&self.alphabet.symbols),
                texts,
                first: listed_first,
            })
        }
    }

    pub fn all_but(&mut self, set: &SymbolSet, span: &Span) -> Result<SymbolSet> {
        let work = 20 + 4 * (set.ranges().len() + self.alphabet.symbols.ranges().len());
        self.fuel.spend_on(work, span)?;
        Ok(self.alphabet.symbols.without(set))
    }

    pub fn any(&mut self, span: &Span) -> Result<SymbolSet> {
        self.all_but(&SymbolSet::default(), span)
    }
}
