//! Warnings for symbols and text that look like something else: a number, a regex or a dotted name.

use alloc::vec::Vec;

use super::lexer::{Quoted, TokenKind};
use super::parser::Parser;
use crate::base::error::{Span, abridged};
use crate::base::gather::Gather;

fn digit_of(kind: &TokenKind) -> Option<u32> {
    if let TokenKind::Bare(character, _) = kind { character.to_digit(10) } else { None }
}

/// Whether it is two or more words with only `|` between them.
fn is_list_of_words(text: &str) -> bool {
    let is_word = |word: &str| {
        !word.is_empty() && word.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
    };
    text.contains('|') && text.split('|').all(is_word)
}

/// Whether it has brackets with a range in them, and then `+`, `*` or `{`.
fn has_repeated_range(text: &str) -> bool {
    text.split('[').skip(1).filter_map(|rest| rest.split_once(']')).any(|(inside, after)| {
        let is_range = |three: &[char]| {
            three[1] == '-' && three[0].is_alphanumeric() && three[2].is_alphanumeric()
        };
        after.starts_with(['+', '*', '{']) && inside.chars().gather().windows(3).any(is_range)
    })
}

impl Parser<'_, '_> {
    /// Looks at the quoted text that is about to be read.
    pub fn check_quoted(&mut self, quoted: &Quoted) {
        let span = self.tokens.span();
        let text = quoted.text();
        let is_repeated_class =
            |three: &[u8]| matches!(three, [b'\\', b'd' | b'w' | b's', b'+' | b'*' | b'{']);
        if text.as_bytes().windows(3).any(is_repeated_class) {
            let message =
                "quoted text is literal, so this matches its backslashes and signs as they are";
            let help = "for a regular expression, write `re!(…)` around it; for the text, split it after the backslash";
            self.notes.warn(span, message, help);
        } else if has_repeated_range(&text) {
            let message =
                "quoted text is literal, so this matches its brackets and signs as they are";
            let help = "for a regular expression, write `re!(…)` around it; for the text, split it after the `]`";
            self.notes.warn(span, message, help);
        } else if is_list_of_words(&text) {
            let alternatives = abridged(&text.replace('|', "\" | \""));
            let message = "quoted text is literal, so this matches all of it, with its `|`";
            let help = format!(
                "for one of the words, write `\"{alternatives}\"`; for the text, split it before the `|`"
            );
            self.notes.warn(span, message, help);
        } else if quoted.single {
            self.check_dropped(quoted.characters[0].0, span);
        }
    }

    /// Looks at a symbol that stands alone.
    pub fn check_dropped(&mut self, symbol: char, span: Span) {
        if self.symbols.alphabet.folds.reading(symbol.into()).is_some_and(<[u32]>::is_empty) {
            let message =
                format!("folding drops {symbol:?}, so the pattern asks for nothing in its place");
            let help = "leave the symbol out of the folding if it must be there, and out of the pattern if it need not";
            self.notes.warn(span, message, help);
        }
    }

    /// Looks at the `.` that is about to be read.
    pub fn check_dot(&mut self) {
        let tokens = &self.tokens;
        let Some(before) =
            tokens.previous().filter(|_| tokens.touches_previous(0) && tokens.touches_previous(1))
        else {
            return;
        };
        let is_bare = |kind: &TokenKind| matches!(kind, TokenKind::Bare(..));
        if self.settings.has_tokens() && is_bare(&before.kind) && is_bare(&tokens.token(1).kind) {
            let message = "`.` is any token, so this matches three tokens";
            let help = "quote a name that has a dot, as in `\"order.created\"`; for any token between two, put spaces around the dot";
            self.notes.warn(tokens.span(), message, help);
        } else if digit_of(&before.kind).is_some()
            && tokens.is_ahead(1, '.')
            && digit_of(&tokens.token(2).kind).is_some()
        {
            let message = "each `.` is any symbol, so this matches a number, any two symbols and another number";
            let help =
                "for a range of numbers, write `integer!(1..=255)`; for two symbols, write `.{2}`";
            self.notes.warn(tokens.span().start..tokens.token(1).span.end, message, help);
        }
    }

    /// Looks at the class that was just read, whose `[` is the token at `first`.
    pub fn check_digits_in_class(&mut self, first: usize, span: Span) {
        let after = core::mem::replace(&mut self.tokens.position, first);
        let tokens = &self.tokens;
        let digit = |ahead: usize| digit_of(&tokens.token(ahead).kind);
        let touches_a_digit = |ahead: usize| {
            digit(ahead).is_some() && digit(ahead - 1).is_some() && tokens.touches_previous(ahead)
        };

        // How often the class has each digit, and the digits that are part of a longer number.
        let mut counts = [0; 10];
        let mut in_numbers: Vec<u32> = Vec::new();
        let mut follows_a_range = false;
        for ahead in 1..after - first {
            let Some(own) = digit(ahead) else { continue };
            let ends_range = tokens.is_ahead(ahead - 1, '-');
            let starts_range = tokens.is_ahead(ahead + 1, '-');
            if touches_a_digit(ahead) || touches_a_digit(ahead + 1) {
                in_numbers.push(own);
            }
            follows_a_range |=
                ends_range && touches_a_digit(ahead + 1) && !tokens.is_ahead(ahead + 2, '-');
            let last = if starts_range { digit(ahead + 2).unwrap_or(9) } else { own };
            for member in (own..=last).filter(|_| !ends_range) {
                counts[member as usize] += 1;
            }
        }
        self.tokens.position = after;
        if follows_a_range || in_numbers.iter().any(|&digit| counts[digit as usize] > 1) {
            let message = "a class matches one symbol, so this matches single digits";
            let help = "for a range of numbers, write `integer!(0..=100)`; for a list, write `9600 | 19200`; for the digits, put spaces between them";
            self.notes.warn(span, message, help);
        }
    }
}
