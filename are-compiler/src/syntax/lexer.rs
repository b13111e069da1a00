//! Text to tokens. Quoted text follows Rust's rules, so it means the same in and out of the macro.

use alloc::string::String;
use alloc::vec::Vec;

use crate::base::error::{Error, Result, Span};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum TokenKind {
    /// A letter, digit or `_`, and the offset at which its run of them ends.
    Bare(char, usize),
    Quoted(Quoted),
    Punct(char),
    End,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Quoted {
    /// In single quotes.
    pub single: bool,
    /// With the prefix `b`, so that each character stands for a byte.
    pub bytes: bool,
    pub characters: Vec<(char, Span)>,
}

impl Quoted {
    pub fn text(&self) -> String {
        self.characters.iter().map(|character| character.0).collect()
    }
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

/// The tokens of `text[span]`, and then [`TokenKind::End`].
pub(super) fn tokens(text: &str, span: Span) -> Result<Vec<Token>> {
    let mut lexer = Lexer { text: &text[..span.end], at: span.start };
    let mut tokens: Vec<Token> = Vec::new();
    while let Some(character) = lexer.peek() {
        let start = lexer.at;
        // As in Rust, letters straight after a quote are never the prefix of the next one.
        let after_quote = tokens.last().is_some_and(|last| {
            matches!(last.kind, TokenKind::Quoted(_)) && last.span.end == start
        });
        if let Some(quoted) = lexer.quoted(!after_quote)? {
            tokens.push(Token { kind: TokenKind::Quoted(quoted), span: start..lexer.at });
        } else if is_bare(character) {
            let word = lexer.take_while(is_bare);
            for (offset, character) in word.char_indices() {
                tokens.push(Token {
                    kind: TokenKind::Bare(character, start + word.len()),
                    span: start + offset..start + offset + character.len_utf8(),
                });
            }
        } else {
            lexer.next();
            if !character.is_whitespace() && character != '\u{FEFF}' {
                tokens.push(Token { kind: TokenKind::Punct(character), span: start..lexer.at });
            }
        }
    }
    tokens.push(Token { kind: TokenKind::End, span: span.end..span.end });
    Ok(tokens)
}

fn is_bare(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn next(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.at += character.len_utf8())
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn quoted(&mut self, allow_prefix: bool) -> Result<Option<Quoted>> {
        let start = self.at;
        let bytes = allow_prefix && self.eat("b");
        let raw = allow_prefix && self.eat("r");
        let hashes = if raw { self.take_while(|character| character == '#') } else { "" };
        let single = !raw && self.eat("'");
        if !single && !self.eat("\"") {
            self.at = start;
            return Ok(None);
        }
        let opening = start..self.at;
        let closing = format!("{}{hashes}", if single { '\'' } else { '"' });
        let mut characters = Vec::new();
        while !self.eat(&closing) {
            let from = self.at;
            let character = match self.next() {
                None => {
                    let help = format!(
                        "end it with `{closing}`; the quote itself is written `'\\{}'`",
                        &closing[..1]
                    );
                    return Err(Error::new(opening, "this quote is never closed", help));
                }
                Some('\\') if !raw => self.escape(from, bytes)?,
                // Rust reads a source file's CRLF as LF, in strings too.
                Some('\r') if self.eat("\n") => Some('\n'),
                Some(character) if bytes && !character.is_ascii() => {
                    let help = "write its bytes as `\\xNN`, or drop the `b`";
                    return Err(Error::new(from..self.at, "a byte literal holds only ASCII", help));
                }
                plain => plain,
            };
            if let Some(character) = character {
                characters.push((character, from..self.at));
            }
        }
        if single && characters.len() != 1 {
            let help = "put text in double quotes; the empty word is `()`";
            let message = "single quotes hold exactly one character";
            return Err(Error::new(start..self.at, message, help));
        }
        Ok(Some(Quoted { single, bytes, characters }))
    }

    /// Reads what follows the backslash at `start`. An escaped line break stands for nothing.
    fn escape(&mut self, start: usize, bytes: bool) -> Result<Option<char>> {
        let character = match self.next() {
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            Some('0') => Some('\0'),
            Some(same @ ('\\' | '\'' | '"')) => Some(same),
            Some('\n' | '\r') => {
                self.take_while(|character| matches!(character, ' ' | '\t' | '\n' | '\r'));
                return Ok(None);
            }
            Some('x') => {
                let digits = self.rest().get(..2).unwrap_or_default();
                self.at += digits.len();
                hexadecimal(digits).filter(|character| bytes || character.is_ascii())
            }
            Some('u') if !bytes && self.eat("{") => {
                let digits = self.take_while(is_bare).replace('_', "");
                hexadecimal(&digits).filter(|_| self.eat("}"))
            }
            _ => None,
        };
        character.map(Some).ok_or_else(|| {
            let help = r#"the escapes are Rust's: `\n`, `\t`, `\\`, `\"`, `\x7F`, `\u{E9}`, `b'\xFF'`; for a regex class write `re!(r"\d")`"#;
            Error::new(start..self.at, "invalid escape", help)
        })
    }
}

fn hexadecimal(digits: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, 16).ok()?).filter(|_| !digits.starts_with('+'))
}
