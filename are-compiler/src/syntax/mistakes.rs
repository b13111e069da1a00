//! The errors for what users write by habit, each with its real remedy.

use alloc::string::String;
use alloc::vec::Vec;

use super::lexer::TokenKind;
use super::origin::Origin;
use super::parser::Parser;
use super::settings::{DIRECTIVES, FORMS, HIDEABLE_FORMS};
use super::tokens::TokenCursor;
use crate::base::error::{Error, Result, Span, abridged};

impl Parser<'_, '_> {
    pub fn unexpected(&self, expected: &str) -> Error {
        let symbol = match *self.tokens.peek() {
            TokenKind::Punct(symbol) | TokenKind::Bare(symbol, _) => symbol,
            _ => {
                return self.tokens.expected(
                    expected,
                    "write a pattern such as `L<1>(\"word\")`; the empty word is `()`",
                );
            }
        };
        let advice = match symbol {
            '*' | '?' | '{' => "a repetition goes after what it repeats; ",
            '|' | '+' | '&' => {
                "this sign goes between two expressions, and the empty word is `()`; "
            }
            ')' => "check the parentheses, and write the empty word as `()`; ",
            '<' | '>' => "an operator is a name, a bound and an operand, as in `L<1>(…)`; ",
            ':' => "a group is a name and a pattern in parentheses, as in `(year: [0-9]{4})`; ",
            '\\' => r#"regex escapes go in `re!(r"…")`; "#,
            '!' => "`!` follows the name of a `let`, or of a form such as `word!(…)`; ",
            ',' => "separate alternatives with `|`; ",
            '=' => "a directive goes before the pattern, and ends with `;`; ",
            _ => "",
        };
        let help = format!("{advice}to match this symbol, quote it: `{symbol:?}`");
        match symbol {
            '_' => Error::new(self.tokens.span(), "`_` is neither a letter nor a digit", help),
            _ => self.foreign_syntax().unwrap_or_else(|| self.tokens.expected(expected, &help)),
        }
    }

    /// The error for a regex's `(?…`, or for a Rust value in braces.
    fn foreign_syntax(&self) -> Option<Error> {
        let tokens = &self.tokens;
        let span = self.tokens.span();
        let opening = tokens.previous().filter(|token| token.kind == TokenKind::Punct('('));
        if tokens.is('{')
            && matches!(tokens.token(1).kind, TokenKind::Bare(first, _) if !first.is_numeric())
        {
            let help = "for text that is known only at run time, use `Pattern::new(&format!(\"L<1>({word:?})\"))`";
            return Some(Error::new(
                span.start..tokens.token(1).span.end,
                "a pattern cannot hold a Rust value in braces",
                help,
            ));
        }
        let span = opening.filter(|_| tokens.is('?'))?.span.start..tokens.token(1).span.end;
        let (what, remedy) = match tokens.token(1).kind {
            TokenKind::Punct(':') => ("`(?:…)`", "parentheses only group here, so write `(…)`"),
            TokenKind::Punct('<') if tokens.is_ahead(2, '=') || tokens.is_ahead(2, '!') => {
                ("looking behind", "use `&` with `~`, or `word!(…)`")
            }
            TokenKind::Punct('=' | '!') => ("looking ahead", "use `&` with `~`, or `word!(…)`"),
            TokenKind::Punct('<') | TokenKind::Bare('P', _) => {
                ("this named group", "write `(name: …)`")
            }
            TokenKind::Bare('i', _) => ("the flag `(?i)`", "start the pattern with `ignore_case;`"),
            _ => ("`(?`", "quote the text, or use a directive"),
        };
        let help = if what.starts_with("looking") {
            remedy.into()
        } else {
            format!("{remedy}, or put the whole regex in `re!(r\"…\")`")
        };
        Some(Error::new(span, format!("{what} is regex syntax, which is not read here"), help))
    }

    /// Reads the `)` for `opening`.
    pub fn close(&mut self, opening: Span) -> Result<()> {
        match self.tokens.peek() {
            TokenKind::End => Err(Error::new(opening, "this `(` is never closed", "add a `)`")),
            _ if self.tokens.is(')') => {
                self.tokens.advance();
                Ok(())
            }
            _ => Err(self.unexpected("`)`")),
        }
    }

    /// Refuses a bare word that has another meaning.
    pub fn check_bare_word(&self) -> Result<()> {
        let Some((word, span)) = self.tokens.word() else { return Ok(()) };
        if word.len() < 20 && word.contains('_') && DIRECTIVES.contains(&word) {
            let help = "put it before the pattern, and end it with `;`";
            return Err(Error::new(span, format!("`{word}` is a directive"), help));
        }
        if self.tokens.whole_word().is_some()
            && self.settings.definitions[..self.definitions].iter().any(|known| known.0 == word)
        {
            let word = abridged(word);
            let help = format!("write `{word}!` to use it, or `\"{word}\"` for the letters");
            return Err(Error::new(span, format!("`{word}` is the name of a `let`"), help));
        }
        Ok(())
    }

    /// The error for `name!`, which is not known.
    pub fn unknown_form(&self, name: &str, span: Span) -> Error {
        let definitions = self.settings.definitions.iter().map(|known| known.0.as_str());
        let forms = [&FORMS[..], &HIDEABLE_FORMS].concat();
        let mut known = forms.iter().copied().chain(definitions.clone().take(self.definitions));
        let help = match (name, known.find(|known| name.ends_with(known))) {
            ("include_str" | "include" | "include_bytes" | "lines", _) => {
                "for a word a line, write `words = lines!(\"path\");` and then `_`; for a pattern in a file, use `Pattern::new(include_str!(…))`".into()
            }
            ("concat" | "format" | "env" | "stringify", _) => "Rust macros are not expanded here: write the text out, or use `Pattern`".into(),
            _ if definitions.clone().any(|later| later == name) => "a `let` may use only those before it".into(),
            _ if self.settings.items.iter().any(|item| item == name) => "a pattern may use only the items before its own, and no list of `words`".into(),
            (_, None) if self.fields.iter().any(|field| field.name.is_some()) => {
                let names: Vec<&str> = self.fields.iter().filter_map(|field| field.name.as_deref()).collect();
                format!("for a field, write one of `{}!`", names.join("!`, `"))
            }
            (_, Some(known)) => format!("for symbols followed by `{known}!`, add a space before `{known}`"),
            _ => format!("declare it with `let {} = …;`, or use one of `{}!`", abridged(name), forms.join("!`, `")),
        };
        Error::new(span, format!("unknown `{}!`", abridged(name)), help)
    }
}

impl TokenCursor<'_> {
    /// The error for a `struct` or an `enum` in run-time text.
    pub fn item_in_text(&self, origin: Origin<'_>) -> Option<Error> {
        let Origin::Text(_) = origin else { return None };
        let span = self.span();
        let mut words =
            self.text[span.start..].split_whitespace().skip_while(|word| word.starts_with("pub"));
        let keyword = words.next()?;
        let name = words.next()?;
        let sign = match keyword {
            "enum" => '{',
            "struct" => '=',
            _ => return None,
        };
        let after_name =
            name.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        let rest = [after_name].into_iter().chain(words.take(2)).collect::<String>();
        // `enum a{2}` is a pattern.
        let is_item = rest
            .strip_prefix(sign)
            .is_some_and(|rest| sign == '=' || !rest.starts_with(char::is_numeric));
        let help = "for several patterns at run time use `PatternSet::new`, and for one write its pattern alone";
        is_item.then(|| {
            Error::new(
                self.word().map_or(span, |word| word.1),
                format!("`{keyword}` items work only in the `are!` macro"),
                help,
            )
        })
    }
}
