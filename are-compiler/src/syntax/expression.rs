//! Expressions, by recursive descent.
//!
//! The functions that recurse hold few values, and leave the rest to functions that are never inlined.
//! That keeps the deepest pattern within the stack that the manual states.

use alloc::boxed::Box;
use alloc::vec::Vec;

use are_runtime::parts::Form;

use super::class::Class;
use super::lexer::{Quoted, TokenKind};
use super::notes::{COUNT_HELP, too_deep};
use super::parser::Parser;
use super::tokens::TokenCursor;
use crate::base::error::{Error, Result, Span};
use crate::base::limits::{NESTING, REPETITION, UNLIMITED};
use crate::base::symbol_set::SymbolSet;
use crate::expr::positions;
use crate::expr::tree::{Expr, Kind};

impl Parser<'_, '_> {
    /// Reads all that is left as one expression.
    pub fn all(&mut self) -> Result<Expr> {
        let expr = self.union()?;
        if *self.tokens.peek() == TokenKind::End {
            Ok(expr)
        } else {
            Err(self.unexpected("the end of the pattern"))
        }
    }

    pub fn joined(&self, join: fn(Vec<Expr>) -> Kind, parts: Vec<Expr>, start: usize) -> Expr {
        Expr::joined(join, parts, self.tokens.since(start), self.symbols.alphabet)
    }

    /// Replaces `parts` from number `first` on with the one expression that `join` makes of them.
    #[inline(never)]
    fn join_last(
        &self,
        join: fn(Vec<Expr>) -> Kind,
        parts: &mut Vec<Expr>,
        first: usize,
        start: usize,
    ) {
        let joined = self.joined(join, parts.split_off(first), start);
        parts.push(joined);
    }

    pub fn union(&mut self) -> Result<Expr> {
        let start = self.tokens.span().start;
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.union_sign()? {
            self.intersection(&mut alternatives)?;
        }
        Ok(Expr::union(alternatives, self.tokens.since(start), self.symbols.alphabet))
    }

    /// Reads sides with `&` between them, and adds them to `parts` as one expression.
    fn intersection(&mut self, parts: &mut Vec<Expr>) -> Result<()> {
        let start = self.tokens.span().start;
        let first = parts.len();
        while parts.len() == first || self.tokens.eat('&') {
            self.concat(parts)?;
        }
        self.join_last(Kind::Both, parts, first, start);
        Ok(())
    }

    #[inline(never)]
    fn union_sign(&mut self) -> Result<bool> {
        let span = self.tokens.span();
        let after_class = self
            .tokens
            .previous()
            .is_some_and(|token| matches!(token.kind, TokenKind::Punct(']' | '.')));
        if !self.tokens.eat('+') {
            return Ok(self.tokens.eat('|'));
        }
        let message = if after_class {
            "`+` is union here, which is rarely meant after a class"
        } else if !self.starts_factor() {
            "`+` is union here, and nothing follows it"
        } else {
            self.check_union_sign(span);
            return Ok(true);
        };
        Err(Error::new(
            span,
            message,
            "for one or more, write `{1,}`; for union, write `|` between the alternatives",
        ))
    }

    fn starts_factor(&self) -> bool {
        matches!(
            self.tokens.peek(),
            TokenKind::Bare(..)
                | TokenKind::Quoted(_)
                | TokenKind::Punct('~' | '[' | '.' | '(' | '∅' | '^' | '$')
        )
    }

    /// Reads factors, and adds them to `parts` as one expression.
    fn concat(&mut self, parts: &mut Vec<Expr>) -> Result<()> {
        let start = self.tokens.span().start;
        let first = parts.len();
        while parts.len() == first || self.starts_factor() {
            self.check_factor(parts.len() > first);
            parts.push(self.unary()?);
        }
        self.join_last(Kind::Concat, parts, first, start);
        Ok(())
    }

    fn unary(&mut self) -> Result<Expr> {
        if self.tokens.is('~') {
            return self.complement();
        }
        let start = self.tokens.span().start;
        let deepest_before = core::mem::replace(&mut self.deepest, self.depth);
        let atom = self.atom();
        let repeated = self.repetitions(atom, start);
        self.deepest = self.deepest.max(deepest_before);
        repeated
    }

    #[inline(never)]
    fn complement(&mut self) -> Result<Expr> {
        let span = self.tokens.span();
        self.tokens.advance();
        let operand = self.nested(&span, Self::unary)?;
        Ok(self.expr(Kind::Not(Box::new(operand)), span.start))
    }

    #[inline(never)]
    fn repetitions(&mut self, body: Result<Expr>, start: usize) -> Result<Expr> {
        let mut body = body?;
        let mut stacked = 0;
        loop {
            let sign = self.tokens.span();
            let (min, max) = match self.tokens.peek() {
                TokenKind::Punct('*') => (0, UNLIMITED),
                TokenKind::Punct('?') => (0, 1),
                TokenKind::Punct('{') => self.counts()?,
                _ => return Ok(body),
            };
            self.tokens.advance();
            // `a**` is `(a*)*`, and nests as deep.
            self.deepest += core::mem::replace(&mut stacked, 1);
            if self.deepest > NESTING {
                return Err(too_deep(sign));
            }
            body =
                self.expr(Kind::Repeat { body: Box::new(body), min, max, is_lazy: false }, start);
        }
    }

    /// Reads `{m,n}` up to its closing brace.
    fn counts(&mut self) -> Result<(u32, u32)> {
        let start = self.tokens.span().start;
        self.tokens.advance();
        if self.tokens.is('~') || self.tokens.after_word() == Some('<') {
            let help =
                "edits are allowed by an operator around the expression, as in `L<1>(\"word\")`";
            return Err(self.tokens.expected("a repetition count", help));
        }
        let count = |tokens: &mut TokenCursor<'_>| {
            tokens.number("a repetition count", REPETITION, COUNT_HELP)
        };
        let min = count(&mut self.tokens)?;
        let max = match self.tokens.eat(',') {
            false => min,
            true if self.tokens.is('}') => UNLIMITED,
            true => count(&mut self.tokens)?,
        };
        if !self.tokens.is('}') {
            return Err(self.tokens.expected("`}`", COUNT_HELP));
        }
        if max < min {
            let message = "these counts run backwards";
            let help = format!("write `{{{max},{min}}}`");
            return Err(Error::new(start..self.tokens.span().end, message, help));
        }
        Ok((min, max))
    }

    fn atom(&mut self) -> Result<Expr> {
        match self.tokens.after_word() {
            Some('<') => self.similar(),
            Some('!') => self.form(),
            _ if self.tokens.is('(') => self.parenthesised(),
            _ => self.leaf(),
        }
    }

    /// Reads `(…)`, or `(name: …)`.
    #[inline(never)]
    pub fn parenthesised(&mut self) -> Result<Expr> {
        let opening = self.tokens.span();
        self.tokens.expect('(', "put the operand in parentheses, as in `L<1>(\"word\")`")?;
        if self.tokens.eat(')') {
            return Ok(self.joined(Kind::Concat, Vec::new(), opening.start));
        }
        let name = self.group_name()?;
        let inner = self.nested(&opening, Self::union);
        self.closed(opening, name, inner)
    }

    #[inline(never)]
    fn closed(&mut self, opening: Span, name: Option<usize>, inner: Result<Expr>) -> Result<Expr> {
        let inner = inner?;
        self.close(opening.clone())?;
        Ok(match name {
            Some(name) => self.expr(Kind::Group(name, Box::new(inner)), opening.start),
            None => inner,
        })
    }

    #[inline(never)]
    fn leaf(&mut self) -> Result<Expr> {
        let span = self.tokens.span();
        if let Some(word) = self.member_word(Form::Text)? {
            return Ok(word);
        }
        self.check_bare_word()?;
        let kind = match self.tokens.peek() {
            TokenKind::Punct('[') => {
                let opening = self.tokens.position;
                let Class { set, spelled, texts, first } = self.symbols.class(&mut self.tokens)?;
                self.check_class(opening, self.tokens.since(span.start));
                let class = self.expr(Kind::spelled(set, spelled), span.start);
                let class = self.symbols.or_texts(class, &texts, self.symbols.alphabet.case)?;
                return Ok(match first.and_then(char::from_u32) {
                    Some(first) => self.shown_as(class, || first.into()),
                    None => class,
                });
            }
            TokenKind::Punct('.') => Kind::Symbols(self.symbols.any(&span)?, None),
            TokenKind::Punct('∅') => Kind::Symbols(SymbolSet::default(), None),
            TokenKind::Punct('^') => Kind::Assertion(positions::start_of_text()),
            TokenKind::Punct('$') => Kind::Assertion(positions::end_of_text()),
            TokenKind::Bare('ε', _) if self.symbols.is_empty_word(&self.tokens) => {
                Kind::Concat(Vec::new())
            }
            TokenKind::Bare(..) | TokenKind::Quoted(_) if self.settings.has_tokens() => {
                let help = "a token is a name, a number or quoted text";
                let (symbol, span) = self.symbols.one(&mut self.tokens, "a token", help)?;
                let set = self.symbols.named(symbol, &span)?;
                return Ok(self.expr(Kind::Symbols(set, None), span.start));
            }
            &TokenKind::Bare(character, _) if character != '_' => {
                let characters = [(character, span.clone())].into();
                return self.text(&Quoted { single: true, bytes: false, characters }, Form::Text);
            }
            TokenKind::Quoted(quoted) => return self.text(&quoted.clone(), Form::Text),
            _ => return Err(self.unexpected("an expression")),
        };
        self.tokens.advance();
        Ok(self.expr(kind, span.start))
    }
}
