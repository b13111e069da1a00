//! Expressions, by recursive descent.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;

use super::class::Symbols;
use super::cursor::Cursor;
use super::directive::{DIRECTIVES, Settings};
use super::lexer::{Kind as Token, Quoted};
use super::{Origin, placement, regex};
use crate::error::{Error, Result, Span};
use crate::expr::{Bound, Expr, Function, Kind, Operator, UNLIMITED};
use crate::limits::{COST, Fuel, NESTING, REPETITION};
use crate::symbol_set::SymbolSet;

pub(super) const COUNT_HELP: &str = "write `{3}`, `{2,}` or `{2,5}` with literal counts up to 1000; to repeat without limit, use `*`";

struct Parser<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    settings: &'a Settings,
    origin: Origin<'a>,
    symbols: Symbols<'a>,
    /// The levels of nesting around this place, and the most around anything in the last atom.
    depth: u32,
    deepest: u32,
    supplied_bounds: u32,
}

/// Reads all that is left as one expression.
pub(super) fn parse(
    cursor: &mut Cursor<'_>,
    settings: &Settings,
    origin: Origin<'_>,
    fuel: &mut Fuel,
) -> Result<Expr> {
    let symbols = Symbols { alphabet: &settings.alphabet, fuel };
    let mut parser =
        Parser { cursor, settings, origin, symbols, depth: 0, deepest: 0, supplied_bounds: 0 };
    let bracketed = parser.cursor.eat('<');
    let expr = parser.union()?;
    if bracketed {
        parser.cursor.expect('>', "close the `<` that opens the pattern, or remove it")?;
    }
    if *parser.cursor.peek() != Token::End {
        return Err(parser.unexpected("the end of the pattern"));
    }
    placement::check(&expr)?;
    Ok(expr)
}

pub(super) fn too_deep(span: Span) -> Error {
    let help = "remove groups that are not needed, or split the pattern";
    Error::new(span, format!("the pattern is nested more than {NESTING} deep"), help)
}

impl Parser<'_, '_> {
    fn expr(&self, kind: Kind, start: usize) -> Expr {
        Expr::new(kind, self.cursor.since(start), self.symbols.alphabet)
    }

    fn joined(&self, join: fn(Vec<Expr>) -> Kind, parts: Vec<Expr>, start: usize) -> Expr {
        Expr::joined(join, parts, self.cursor.since(start), self.symbols.alphabet)
    }

    fn union(&mut self) -> Result<Expr> {
        let (start, mut alternatives) = (self.cursor.span().start, Vec::new());
        while alternatives.is_empty() || self.union_sign()? {
            let (start, mut sides) = (self.cursor.span().start, Vec::new());
            while sides.is_empty() || self.cursor.eat('&') {
                sides.push(self.concat()?);
            }
            alternatives.push(self.joined(Kind::Both, sides, start));
        }
        Ok(Expr::union(alternatives, self.cursor.since(start), self.symbols.alphabet))
    }

    fn union_sign(&mut self) -> Result<bool> {
        let span = self.cursor.span();
        let after_class = self
            .cursor
            .previous()
            .is_some_and(|token| matches!(token.kind, Token::Punct(']' | '.')));
        if !self.cursor.eat('+') {
            return Ok(self.cursor.eat('|'));
        }
        let message = if after_class {
            "`+` is union here, which is rarely meant after a class"
        } else if !self.starts_factor() {
            "`+` is union here, and nothing follows it"
        } else {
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
            self.cursor.peek(),
            Token::Bare(..) | Token::Quoted(_) | Token::Punct('~' | '[' | '.' | '(' | '∅')
        )
    }

    fn concat(&mut self) -> Result<Expr> {
        let (start, mut factors) = (self.cursor.span().start, Vec::new());
        while factors.is_empty() || self.starts_factor() {
            factors.push(self.unary()?);
        }
        Ok(self.joined(Kind::Concat, factors, start))
    }

    fn unary(&mut self) -> Result<Expr> {
        let span = self.cursor.span();
        if self.cursor.eat('~') {
            let operand = self.nested(&span, Self::unary)?;
            return Ok(self.expr(Kind::Not(Box::new(operand)), span.start));
        }
        let deepest_before = core::mem::replace(&mut self.deepest, self.depth);
        let atom = self.atom()?;
        let repeated = self.repetitions(atom, span.start);
        self.deepest = self.deepest.max(deepest_before);
        repeated
    }

    fn nested(&mut self, opening: &Span, parse: fn(&mut Self) -> Result<Expr>) -> Result<Expr> {
        if self.depth == NESTING {
            return Err(too_deep(opening.clone()));
        }
        self.depth += 1;
        let inner = parse(self);
        self.depth -= 1;
        inner
    }

    fn repetitions(&mut self, mut body: Expr, start: usize) -> Result<Expr> {
        let mut stacked = 0;
        loop {
            let sign = self.cursor.span();
            let (min, max) = match self.cursor.peek() {
                Token::Punct('*') => (0, UNLIMITED),
                Token::Punct('?') => (0, 1),
                Token::Punct('{') => self.counts()?,
                _ => return Ok(body),
            };
            self.cursor.advance();
            // `a**` is `(a*)*`, and nests as deep.
            self.deepest += core::mem::replace(&mut stacked, 1);
            if self.deepest > NESTING {
                return Err(too_deep(sign));
            }
            body = self.expr(Kind::Repeat { body: Box::new(body), min, max }, start);
        }
    }

    /// Reads `{m,n}` up to its closing brace.
    fn counts(&mut self) -> Result<(u32, u32)> {
        let start = self.cursor.span().start;
        self.cursor.advance();
        if self.cursor.is('~') || self.cursor.after_word() == Some('<') {
            let help =
                "edits are allowed by an operator around the expression, as in `L<1>(\"word\")`";
            return Err(self.cursor.expected("a repetition count", help));
        }
        let count =
            |cursor: &mut Cursor<'_>| cursor.number("a repetition count", REPETITION, COUNT_HELP);
        let min = count(self.cursor)?;
        let max = match self.cursor.eat(',') {
            false => min,
            true if self.cursor.is('}') => UNLIMITED,
            true => count(self.cursor)?,
        };
        if !self.cursor.is('}') {
            return Err(self.cursor.expected("`}`", COUNT_HELP));
        }
        if max < min {
            return Err(Error::new(
                start..self.cursor.span().end,
                "these counts run backwards",
                format!("write `{{{max},{min}}}`"),
            ));
        }
        Ok((min, max))
    }

    fn atom(&mut self) -> Result<Expr> {
        if self.cursor.is('(') {
            return self.group();
        }
        if self.cursor.after_word() != Some('<') {
            return self.leaf();
        }
        let operator = self.operator()?;
        let (start, operand) = (operator.span.start, self.group()?);
        Ok(self.expr(Kind::Similar(operator, Box::new(operand)), start))
    }

    fn group(&mut self) -> Result<Expr> {
        let opening = self.cursor.span();
        self.cursor.expect('(', "put the operand in parentheses, as in `L<1>(\"word\")`")?;
        if self.cursor.eat(')') {
            return Ok(self.expr(Kind::Concat(Vec::new()), opening.start));
        }
        let inner = self.nested(&opening, Self::union)?;
        match self.cursor.peek() {
            Token::End => Err(Error::new(opening, "this `(` is never closed", "add a `)`")),
            Token::Punct(')') => {
                self.cursor.advance();
                Ok(inner)
            }
            _ => Err(self.unexpected("`)`")),
        }
    }

    /// Reads `Name<bound>`.
    fn operator(&mut self) -> Result<Operator> {
        const HELP: &str = "write a number up to 65535, as in `L<2>(…)`; in the macro, a `u32` known at run time goes in braces, as in `L<{ limit }>(…)`";
        let (name, span) = self.cursor.take_word().unwrap_or_default();
        let function = self.settings.function(name, &span, self.origin, self.symbols.fuel)?;
        self.cursor.advance();
        let brace = self.cursor.span();
        let bound = if self.cursor.eat('{') {
            self.origin.allow_rust(
                "a `{ … }` bound",
                brace.clone(),
                "put the number itself in the text, with `format!`",
            )?;
            self.cursor.expect('}', HELP)?;
            if matches!(&function, Function::Known(known) if known.swaps) {
                let help = "write a literal bound, use `L`, or format the bound into the text of a `Pattern`";
                return Err(Error::new(brace, "`T` cannot take a `{ … }` bound", help));
            }
            self.supplied_bounds += 1;
            Bound::Supplied(self.supplied_bounds - 1)
        } else {
            Bound::Literal(self.cursor.number("a bound", COST, HELP)?)
        };
        self.cursor.expect('>', HELP)?;
        Ok(Operator { name: name.into(), function, bound, span: self.cursor.since(span.start) })
    }

    fn leaf(&mut self) -> Result<Expr> {
        let span = self.cursor.span();
        if let Some((word, span)) = self.cursor.word() {
            if word == "re" && self.cursor.after_word() == Some('!') {
                return self.regex();
            }
            if word.len() < 20 && word.contains('_') && DIRECTIVES.contains(&word) {
                return Err(Error::new(
                    span,
                    format!("`{word}` is a directive"),
                    "put it before the pattern, and end it with `;`",
                ));
            }
        }
        let kind = match self.cursor.peek() {
            Token::Punct('[') => {
                let class = self.symbols.class(self.cursor)?;
                return Ok(self.expr(Kind::Symbols(class), span.start));
            }
            Token::Punct('.') => Kind::Symbols(self.symbols.any(&span)?),
            Token::Punct('∅') => Kind::Symbols(SymbolSet::default()),
            Token::Bare('ε', _) => Kind::Concat(Vec::new()),
            &Token::Bare(character, _) if character != '_' => {
                let characters = [(character, span.clone())].into();
                return self.text(&Quoted { single: true, bytes: false, characters });
            }
            Token::Quoted(quoted) => return self.text(&quoted.clone()),
            _ => return Err(self.unexpected("an expression")),
        };
        self.cursor.advance();
        Ok(self.expr(kind, span.start))
    }

    fn text(&mut self, quoted: &Quoted) -> Result<Expr> {
        let (span, alphabet) = (self.cursor.span(), self.symbols.alphabet);
        self.symbols.check_prefix(quoted, span.clone())?;
        let mut factors = Vec::new();
        for (character, place) in &quoted.characters {
            let mut push = |symbol| -> Result<()> {
                let set = self.symbols.named(symbol, place)?;
                factors.push(Expr::new(Kind::Symbols(set), place.clone(), alphabet));
                Ok(())
            };
            if alphabet.bytes && !quoted.bytes {
                character.encode_utf8(&mut [0; 4]).bytes().map(u32::from).try_for_each(push)?;
            } else {
                push(u32::from(*character))?;
            }
        }
        self.cursor.advance();
        Ok(self.joined(Kind::Concat, factors, span.start))
    }

    /// Reads `re!("…")`.
    fn regex(&mut self) -> Result<Expr> {
        const HELP: &str = r#"write one string in parentheses, as in `re!(r"\d+")`"#;
        self.cursor.take_word();
        self.cursor.advance();
        self.cursor.expect('(', HELP)?;
        let Token::Quoted(quoted @ Quoted { single: false, bytes: false, .. }) = self.cursor.peek()
        else {
            return Err(self.cursor.expected("a string", HELP));
        };
        let (expr, depth) =
            regex::parse(quoted, self.cursor.span(), self.depth, &mut self.symbols)?;
        self.deepest = depth;
        self.cursor.advance();
        self.cursor.expect(')', HELP)?;
        Ok(expr)
    }

    fn unexpected(&self, expected: &str) -> Error {
        let symbol = match *self.cursor.peek() {
            Token::Punct(symbol) | Token::Bare(symbol, _) => symbol,
            _ => {
                return self.cursor.expected(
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
            '^' | '$' => "there are no anchors, as `matches` takes the whole input; ",
            '\\' => r#"regex escapes go in `re!(r"…")`; "#,
            '!' => r#"the only macro here is `re!("…")`, with a space before it; "#,
            ',' => "separate alternatives with `|`; ",
            '=' => "a directive goes before the pattern, and ends with `;`; ",
            _ => "",
        };
        let mut error = self
            .cursor
            .expected(expected, &format!("{advice}to match this symbol, quote it: `{symbol:?}`"));
        if symbol == '_' {
            error =
                Error::new(self.cursor.span(), "`_` is neither a letter nor a digit", error.help());
        }
        error
    }
}
