//! A place in the tokens, and the smallest things that can be read there.

use alloc::vec::Vec;

use super::lexer::{self, Token, TokenKind};
use crate::base::error::{Error, Result, Span, abridged};
use crate::base::limits::TEXT_BYTES;

pub(super) struct TokenCursor<'a> {
    pub text: &'a str,
    list: Vec<Token>,
    pub position: usize,
}

impl<'a> TokenCursor<'a> {
    pub fn new(text: &'a str, span: Span) -> Result<Self> {
        if span.len() > TEXT_BYTES {
            let cut =
                (0..=span.start + TEXT_BYTES).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
            let help = "split it into several patterns, or shorten it with classes and repetition";
            return Err(Error::new(cut..span.end, "the pattern is longer than 64 KiB", help));
        }
        Ok(Self { text, list: lexer::tokens(text, span)?, position: 0 })
    }

    pub fn token(&self, ahead: usize) -> &Token {
        &self.list[(self.position + ahead).min(self.list.len() - 1)]
    }

    pub fn peek(&self) -> &TokenKind {
        &self.token(0).kind
    }

    pub fn span(&self) -> Span {
        self.token(0).span.clone()
    }

    pub fn previous(&self) -> Option<&Token> {
        self.list.get(self.position.checked_sub(1)?)
    }

    /// From `start` to the end of the last token read.
    pub fn since(&self, start: usize) -> Span {
        start..self.previous().map_or(start, |token| token.span.end.max(start))
    }

    pub fn advance(&mut self) {
        self.position += 1;
    }

    pub fn is(&self, punct: char) -> bool {
        self.is_ahead(0, punct)
    }

    pub fn is_ahead(&self, ahead: usize, punct: char) -> bool {
        matches!(self.token(ahead).kind, TokenKind::Punct(found) if found == punct)
    }

    pub fn eat(&mut self, punct: char) -> bool {
        let found = self.is(punct);
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, punct: char, help: &str) -> Result<()> {
        if self.eat(punct) { Ok(()) } else { Err(self.expected(&format!("`{punct}`"), help)) }
    }

    pub fn expected(&self, what: &str, help: &str) -> Error {
        let span = self.word().map_or_else(|| self.span(), |(_, span)| span);
        let message = match self.peek() {
            TokenKind::End => format!("expected {what}, but the pattern ends"),
            _ => format!("expected {what}, found `{}`", abridged(&self.text[span.clone()])),
        };
        Error::new(span, message, help)
    }

    /// Whether nothing lies between the token `ahead` of here and the one before it.
    pub fn touches_previous(&self, ahead: usize) -> bool {
        let before =
            (self.position + ahead).checked_sub(1).and_then(|position| self.list.get(position));
        before.is_some_and(|before| before.span.end == self.token(ahead).span.start)
    }

    /// The word that starts here, unless this is the middle of one.
    pub fn whole_word(&self) -> Option<(&'a str, Span)> {
        let is_inside =
            |token: &Token| matches!(token.kind, TokenKind::Bare(_, end) if end > token.span.end);
        self.word().filter(|_| !self.previous().is_some_and(is_inside))
    }

    /// The position after the next `punct`.
    pub fn after_next(&self, punct: char) -> Option<usize> {
        let ahead = (0..self.list.len().saturating_sub(self.position))
            .find(|&ahead| self.is_ahead(ahead, punct))?;
        Some(self.position + ahead + 1)
    }

    /// The run of bare symbols from here on.
    pub fn word(&self) -> Option<(&'a str, Span)> {
        let Token { kind: TokenKind::Bare(_, end), span } = self.token(0) else { return None };
        Some((&self.text[span.start..*end], span.start..*end))
    }

    /// The character after the word that starts here, past any white space.
    pub fn after_word(&self) -> Option<char> {
        let (word, _) = self.whole_word()?;
        if let TokenKind::Punct(punct) = self.token(word.chars().count()).kind {
            Some(punct)
        } else {
            None
        }
    }

    pub fn take_word(&mut self) -> Option<(&'a str, Span)> {
        self.word().inspect(|(word, _)| self.position += word.chars().count())
    }

    /// Reads a Rust integer literal of at most `limit`. `what` names it, with its article.
    pub fn number(&mut self, what: &str, limit: u32, help: &str) -> Result<u32> {
        let Some(value) = self.word().and_then(|(word, _)| integer(word)) else {
            return Err(self.expected(what, help));
        };
        let span = self.take_word().map_or(0..0, |(_, span)| span);
        if self.is('.') {
            let message = format!("{what} is a whole number");
            return Err(Error::new(span.start..self.token(1).span.end, message, help));
        }
        u32::try_from(value)
            .ok()
            .filter(|&value| value <= limit)
            .ok_or_else(|| Error::new(span, format!("{what} is at most {limit}"), help))
    }
}

/// Saturates, so that a huge number is reported as too large.
fn integer(word: &str) -> Option<u64> {
    let suffixes = ["u8", "u16", "u32", "u64", "usize", "i32"];
    let word = suffixes.iter().find_map(|suffix| word.strip_suffix(suffix)).unwrap_or(word);
    let (radix, digits) = match word.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, word),
    };
    let mut value: Option<u64> = None;
    for digit in digits.chars().filter(|&digit| digit != '_') {
        let digit = digit.to_digit(radix)?;
        value = Some(value.unwrap_or(0).saturating_mul(radix.into()).saturating_add(digit.into()));
    }
    value
}
