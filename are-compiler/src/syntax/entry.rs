//! From text to settings and expressions.

use alloc::string::String;
use alloc::vec::Vec;

use super::item_text::FieldText;
use super::lexer::{self, TokenKind};
use super::notes::Notes;
use super::origin::Origin;
use super::parser::{Parser, Slot};
use super::settings::{OptimizeFor, Settings};
use super::tokens::TokenCursor;
use super::{directive, fields, placement};
use crate::base::error::{Error, Result, Span};
use crate::base::limits::{Fuel, WORK};
use crate::expr::tree::Expr;

/// One pattern, read.
pub(crate) struct Parsed {
    /// The expression without its groups. Its alternatives may have been reordered.
    pub plain: Expr,
    /// As it was written, if it has groups.
    written: Option<Expr>,
    pub notes: Notes,
}

impl Parsed {
    /// A pattern that no text wrote, and that has no groups.
    pub fn of(plain: Expr) -> Self {
        Self { plain, written: None, notes: Notes::default() }
    }

    pub fn map(&self, change: impl Fn(&Expr) -> Expr) -> Self {
        Self {
            plain: change(&self.plain),
            written: self.written.as_ref().map(change),
            notes: self.notes.clone(),
        }
    }

    /// The expression that says which way of matching is preferred.
    pub fn ordered(&self) -> &Expr {
        self.written.as_ref().unwrap_or(&self.plain)
    }
}

/// Pattern text that its directives have been read for.
#[derive(Clone)]
pub(crate) struct Body<'a> {
    pub text: &'a str,
    pub span: Span,
    pub settings: &'a Settings,
    pub origin: Origin<'a>,
    /// The item whose pattern it is.
    pub item: &'a str,
    pub fields: &'a [FieldText],
}

/// What a call of the macro has besides its directives.
pub struct MacroCall {
    /// The names of its items.
    pub items: Vec<String>,
    /// Whether it has the directive `words`.
    pub has_words: bool,
    /// Whether one of its items is an enum.
    pub has_enum: bool,
    /// What holds unless a directive says otherwise.
    pub optimize_for: OptimizeFor,
    /// Whether the target is a microcontroller without a heap.
    pub is_for_a_small_chip: bool,
}

/// What some directives are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    OnePattern,
    Set,
}

impl Settings {
    /// Reads the directives at the start of `text`, and gives the place of the rest.
    pub(crate) fn read(text: &str, origin: Origin<'_>, subject: Subject) -> Result<(Self, Span)> {
        Self::read_with(text, origin, subject, OptimizeFor::Speed)
    }

    fn read_with(
        text: &str,
        origin: Origin<'_>,
        subject: Subject,
        default: OptimizeFor,
    ) -> Result<(Self, Span)> {
        let mut tokens = TokenCursor::new(text, 0..text.len())?;
        let settings = directive::parse(&mut tokens, origin, default, &mut Fuel(WORK))?;
        if let Some(span) = settings.disjoint.clone().filter(|_| subject == Subject::OnePattern) {
            let message = "`disjoint` is about the variants of an `enum`, and there is none";
            let help = "remove it";
            return Err(Error::new(span, message, help));
        }
        Ok((settings, tokens.span().start..text.len()))
    }

    /// Reads the directives before the macro's items or set, which are all of `text`.
    pub fn parse(text: &str, call: MacroCall) -> Result<Self> {
        let origin = if call.has_words { Origin::MacroSet } else { Origin::MacroItem };
        let subject =
            if call.has_words || call.has_enum { Subject::Set } else { Subject::OnePattern };
        let (settings, _) = Self::read_with(text, origin, subject, call.optimize_for)?;
        Ok(Self { items: call.items, is_for_a_small_chip: call.is_for_a_small_chip, ..settings })
    }
}

impl Body<'_> {
    pub fn parse(&self, slot: Slot<'_>, fuel: &mut Fuel) -> Result<Parsed> {
        if let Some(names) = &self.settings.alphabet().names {
            names.start_pattern();
        }
        let tokens = TokenCursor::new(self.text, self.span.clone())?;
        let mut parser = Parser::new(tokens, self.settings, self.origin, slot, fuel);
        parser.item = self.item;
        parser.fields = self.fields;
        if let Some(error) = parser.tokens.item_in_text(self.origin) {
            return Err(error);
        }
        let expr = parser.whole_pattern()?;
        parser.check_laziness();
        placement::check(&expr)?;
        fields::check(&expr, self.settings.alphabet(), &mut parser.notes);
        if self.settings.costs.protected.is_none() {
            fields::check_numbers(&expr, self.fields, self.settings.alphabet(), &mut parser.notes);
        }
        if self.settings.is_for_a_small_chip {
            parser.notes.check_packed_groups();
        }
        let written = (!parser.notes.groups.is_empty()).then(|| expr.clone());
        Ok(Parsed {
            plain: expr.simplified(self.settings.alphabet()),
            written,
            notes: parser.notes,
        })
    }

    /// The place and text of its longest word: quoted text, or bare letters that are all of an operand.
    pub fn longest_word(&self) -> Option<(Span, String)> {
        let tokens = lexer::tokens(self.text, self.span.clone()).ok()?;
        let words = tokens.iter().filter_map(|token| {
            let before = self.text[self.span.start..token.span.start].trim_end();
            match &token.kind {
                TokenKind::Quoted(quoted) if !quoted.single && !quoted.bytes => {
                    let is_regex = before
                        .strip_suffix('(')
                        .and_then(|rest| rest.trim_end().strip_suffix('!'))
                        .is_some_and(|rest| rest.trim_end().ends_with("re"));
                    (!is_regex).then(|| (token.span.clone(), quoted.text()))
                }
                &TokenKind::Bare(_, end)
                    if before.ends_with(">(") && self.text[end..].starts_with(')') =>
                {
                    Some((token.span.start..end, String::from(&self.text[token.span.start..end])))
                        .filter(|word| !word.1.contains(['ε', '_']))
                }
                _ => None,
            }
        });
        words.rev().max_by_key(|word| word.1.len())
    }
}

impl Parser<'_, '_> {
    /// Reads all that is left, which may stand in angle brackets.
    pub(super) fn whole_pattern(&mut self) -> Result<Expr> {
        if self.tokens.eat('<') { self.bracketed() } else { self.all() }
    }

    /// Reads the rest of a pattern that opens with `<`.
    fn bracketed(&mut self) -> Result<Expr> {
        let expr = self.union()?;
        self.tokens.expect('>', "close the `<` that opens the pattern, or remove it")?;
        if *self.tokens.peek() == TokenKind::End {
            Ok(expr)
        } else {
            Err(self.unexpected("the end of the pattern"))
        }
    }
}
