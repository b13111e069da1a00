//! The forms that start with a name: operators, groups, `let`s, and `re!` and its like.

use alloc::boxed::Box;
use alloc::vec::Vec;

use are_runtime::parts::Form;

use super::item_text::field_names;
use super::lexer::{Quoted, TokenKind};
use super::origin::Origin;
use super::parser::{Parser, Slot};
use super::regex;
use super::tokens::TokenCursor;
use crate::base::error::{Error, Result, Span, abridged};
use crate::base::gather::Gather;
use crate::base::limits::{COST, REPETITION, UNLIMITED};
use crate::base::symbol_set::{SymbolSet, quoted_symbol};
use crate::expr::extent::Part;
use crate::expr::operator::{Bound, Function, Operator};
use crate::expr::positions;
use crate::expr::tree::{Expr, Kind};
use crate::expr::usage::usage;
use crate::expr::whole_word::whole_word;

const BOUND_HELP: &str = "write a number up to 65535, as in `L<2>(…)`; in the macro, a `u32` known at run time goes in braces, as in `L<{ limit }>(…)`";

impl Parser<'_, '_> {
    /// Reads `Name<bound>(operand)`. The assertions at the edges of the operand go outside.
    #[inline(never)]
    pub fn similar(&mut self) -> Result<Expr> {
        let (operator, is_percent) = self.operator()?;
        let first = self.tokens.position;
        let operand = self.parenthesised();
        self.apply(operator, is_percent, first, operand)
    }

    /// `first` is the position of the operand's first token.
    #[inline(never)]
    fn apply(
        &mut self,
        operator: Box<Operator>,
        is_percent: bool,
        first: usize,
        operand: Result<Expr>,
    ) -> Result<Expr> {
        let operand = operand?;
        self.check_operand(first, operator.span.clone());
        let (mut factors, operand, closing) = positions::hoist(operand, self.symbols.alphabet)?;
        let start = operator.span.start;
        factors.push(match is_percent {
            true => self.by_length(&operator, &operand)?,
            false => self.expr(Kind::Similar(operator, Box::new(operand)), start),
        });
        factors.extend(closing);
        Ok(self.joined(Kind::Concat, factors, start))
    }

    /// Reads `Name<bound>`, and tells whether the bound is in percent.
    #[inline(never)]
    fn operator(&mut self) -> Result<(Box<Operator>, bool)> {
        let (name, span) = self.tokens.take_word().unwrap_or_default();
        let function = self.settings.costs.function(name, &span, self.origin, self.symbols.fuel)?;
        self.tokens.advance();
        let bound = match self.tokens.is('{') {
            true => self.supplied_bound(name, &function)?,
            false => Bound::Literal(self.tokens.number("a bound", COST, BOUND_HELP)?),
        };
        let is_percent = matches!(bound, Bound::Literal(_)) && self.tokens.eat('%');
        self.tokens.expect('>', BOUND_HELP)?;
        Ok((
            Box::new(Operator {
                name: name.into(),
                function,
                bound,
                span: self.tokens.since(span.start),
            }),
            is_percent,
        ))
    }

    fn supplied_bound(&mut self, name: &str, function: &Function) -> Result<Bound> {
        let brace = self.tokens.span();
        self.tokens.advance();
        self.origin.allow_rust(
            "a `{ … }` bound",
            brace.clone(),
            "put the number itself in the text, with `format!`",
        )?;
        self.tokens.expect('}', BOUND_HELP)?;
        if matches!(function, Function::Known(known) if known.swaps()) {
            let help =
                "write a literal bound, use `L`, or format the bound into the text of a `Pattern`";
            let message =
                format!("`{}` cannot take a `{{ … }}` bound, as it has swaps", abridged(name));
            return Err(Error::new(brace, message, help));
        }
        // One that is in a `let` keeps its number for every use.
        let mut known = self.settings.supplied_bounds.borrow_mut();
        let number = known.partition_point(|&start| start < brace.start);
        if number == known.len() {
            known.push(brace.start);
        }
        Ok(Bound::Supplied(number as u32))
    }

    /// `C<p%>(operand)`, as a union with an operator for each bound that some length gets. A word
    /// may also take the lower bounds, which changes nothing.
    fn by_length(&mut self, operator: &Operator, operand: &Expr) -> Result<Expr> {
        let percent = u64::from(operator.greatest_bound());
        let extent = operand.extent;
        let start = operator.span.start;
        let bound_for = |symbols: u32| percent * u64::from(symbols) / 100;
        if extent.max_symbols == UNLIMITED || bound_for(extent.max_symbols) > COST.into() {
            let help =
                "repeat with `{m,n}` in place of `*` and `{m,}`, or write the bound as a number";
            let message = format!(
                "a bound in percent needs an operand with a greatest length, and may come to at most {COST}"
            );
            return Err(Error::new(operator.span.clone(), message, help));
        }
        let size = operand.walk().count();
        let mut alternatives = Vec::new();
        let mut least = extent.min_symbols.min(extent.max_symbols);
        while least <= extent.max_symbols {
            self.symbols.fuel.spend_on(200 * size, &self.tokens.since(start))?;
            let long_enough = match &operand.kind {
                _ if alternatives.is_empty() => operand.clone(),
                Kind::AtLeast { part, body, .. } => self
                    .expr(Kind::AtLeast { symbols: least, part: *part, body: body.clone() }, start),
                _ => self.expr(
                    Kind::AtLeast {
                        symbols: least,
                        part: Part::Whole,
                        body: Box::new(operand.clone()),
                    },
                    start,
                ),
            };
            let operator =
                Operator { bound: Bound::Literal(bound_for(least) as u32), ..operator.clone() };
            alternatives
                .push(self.expr(Kind::Similar(Box::new(operator), Box::new(long_enough)), start));
            let next = (percent > 0).then(|| (100 * (bound_for(least) + 1)).div_ceil(percent));
            least = next.and_then(|next| next.try_into().ok()).unwrap_or(UNLIMITED);
        }
        Ok(self.joined(Kind::Union, alternatives, start))
    }

    /// Reads `name:` if it is there, and gives the name's number.
    #[inline(never)]
    pub fn group_name(&mut self) -> Result<Option<usize>> {
        let is_in_name = |ahead: &usize| match self.tokens.token(*ahead).kind {
            TokenKind::Punct(sign) => "-.#".contains(sign),
            TokenKind::End => false,
            _ => true,
        };
        let length = (0..).take_while(is_in_name).count();
        if !self.tokens.is_ahead(length, ':') {
            return Ok(None);
        }
        let span = self.tokens.span().start..self.tokens.token(length.saturating_sub(1)).span.end;
        let name = &self.tokens.text[span.clone()];
        let name = name.strip_prefix("r#").unwrap_or(name);
        if name.starts_with(char::is_numeric)
            || name == "_"
            || !name.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
        {
            let help =
                "write a name as in Rust, such as `(year_1: …)`; to match a colon, quote it: `':'`";
            let message =
                "a group's name is letters, digits and `_`, and does not start with a digit";
            return Err(Error::new(span, message, help));
        }
        self.tokens.position += length + 1;
        self.notes.has_own_group = true;
        Ok(Some(self.notes.group(name, span)))
    }

    /// Reads what starts with `name!`.
    #[inline(never)]
    pub fn form(&mut self) -> Result<Expr> {
        let (name, span) = self.tokens.take_word().unwrap_or_default();
        self.tokens.advance();
        let span = self.tokens.since(span.start);
        match name {
            _ if self.settings.definitions[..self.definitions]
                .iter()
                .any(|known| known.0 == name) =>
            {
                self.definition(name, span)
            }
            "re" | "dna" | "revcomp" | "word" | "integer"
                if self.symbols.alphabet.names.is_some() =>
            {
                Err(Error::new(
                    span,
                    format!(
                        "`{name}!` looks inside a symbol, and under `tokens` a symbol is a whole string"
                    ),
                    "list the tokens in a class, or give all that it would match one name before matching",
                ))
            }
            "interleave" => self.interleave(span),
            "integer" => self.integer(span.start),
            "re" => self.regex(),
            "dna" => self.bases(Form::Dna),
            "revcomp" => self.bases(Form::ReverseComplement),
            "word" => self.word(span.start),
            "within" | "prefix" | "suffix" => self.counted(name, span.start),
            _ => self.definition(name, span),
        }
    }

    /// Reads the parentheses of `word!`.
    #[inline(never)]
    fn word(&mut self, start: usize) -> Result<Expr> {
        if !self.tokens.is('(') {
            return Err(self.tokens.expected("`(`", "write `word!(…)` around a pattern"));
        }
        let body = self.parenthesised();
        self.as_whole_word(body, start)
    }

    #[inline(never)]
    fn as_whole_word(&self, body: Result<Expr>, start: usize) -> Result<Expr> {
        let body = body?;
        // Its alternatives are about to be regrouped, which would lose how they are spelled.
        let shown = matches!(self.origin, Origin::MacroItem)
            .then(|| usage(&body, &field_names(&self.notes.groups, self.fields)).into());
        Ok(Expr { shown, ..whole_word(body, self.symbols.alphabet, self.tokens.since(start)) })
    }

    /// Reads the parentheses of `within!`, `prefix!` or `suffix!`, which start with a number.
    #[inline(never)]
    fn counted(&mut self, name: &str, start: usize) -> Result<Expr> {
        let help = match name {
            "within" => {
                "write a number up to 65535 and a pattern, as in `within!(2, L<1>(\"a\") L<2>(\"b\"))`"
            }
            "suffix" => "write the least length and a pattern, as in `suffix!(3, \"adapter\")`",
            _ => "write the least length and a pattern, as in `prefix!(3, \"adapter\")`",
        };
        let (what, limit) =
            if name == "within" { ("a bound", COST) } else { ("a length", REPETITION) };
        let opening = self.tokens.span();
        self.tokens.expect('(', help)?;
        let number = self.tokens.number(what, limit, help)?;
        self.tokens.expect(',', help)?;
        let body = Box::new(self.nested(&opening, Self::union)?);
        self.close(opening)?;
        self.with_count(name, number, body, start)
    }

    #[inline(never)]
    fn with_count(&self, name: &str, number: u32, body: Box<Expr>, start: usize) -> Result<Expr> {
        if name == "within" {
            return Ok(self.expr(Kind::Within(number, body), start));
        }
        let misplaced = body
            .walk()
            .find(|part| {
                matches!(
                    part.kind,
                    Kind::Similar(..) | Kind::Assertion(_) | Kind::Both(_) | Kind::Not(_)
                )
            })
            .map(|part| part.span.clone());
        let (part, example) = match name {
            "prefix" => (Part::Prefix, "L<1>(prefix!(3, \"adapter\")) $"),
            _ => (Part::Suffix, "^ L<1>(suffix!(3, \"adapter\"))"),
        };
        match misplaced {
            Some(span) => Err(Error::new(
                span,
                format!("`{name}!` takes no operator, assertion, `&` or `~`"),
                format!("put it around `{name}!`, as in `{example}`"),
            )),
            None => Ok(self.expr(Kind::AtLeast { symbols: number, part, body }, start)),
        }
    }

    /// Reads the text of a `let` again, as if it stood here in parentheses.
    #[inline(never)]
    fn definition(&mut self, name: &str, span: Span) -> Result<Expr> {
        let known = &self.settings.definitions[..self.definitions];
        let Some(number) = known.iter().position(|known| known.0 == name) else {
            return self.field_or_item(name, span);
        };
        let text = known[number].1.clone();
        self.spend_room(
            &text,
            &span,
            "`let`s",
            "use each `let` fewer times, or repeat with `{n}`",
        )?;
        let inner = TokenCursor::new(self.tokens.text, text)?;
        let outer_tokens = core::mem::replace(&mut self.tokens, inner);
        let outer_definitions = core::mem::replace(&mut self.definitions, number);
        let expr = self.nested(&span, Self::all);
        self.tokens = outer_tokens;
        self.definitions = outer_definitions;
        Ok(Expr { span, ..expr? })
    }

    /// Reads `("…")` after `re!`.
    #[inline(never)]
    fn regex(&mut self) -> Result<Expr> {
        const HELP: &str = r#"write one string in parentheses, as in `re!(r"\d+")`"#;
        self.tokens.expect('(', HELP)?;
        let TokenKind::Quoted(quoted @ Quoted { single: false, bytes: false, .. }) =
            self.tokens.peek()
        else {
            return Err(self.tokens.expected("a string", HELP));
        };
        let (expr, depth) = regex::parse(
            quoted,
            self.tokens.span(),
            self.depth,
            &mut self.symbols,
            &mut self.notes,
        )?;
        self.deepest = depth;
        self.tokens.advance();
        self.tokens.expect(')', HELP)?;
        Ok(expr)
    }

    /// Reads `("…")` after `dna!` or `revcomp!`.
    #[inline(never)]
    fn bases(&mut self, form: Form) -> Result<Expr> {
        const HELP: &str = r#"write one string in parentheses, as in `dna!("GTGYCAG")`"#;
        self.tokens.expect('(', HELP)?;
        let expr = match (self.member_word(form)?, self.tokens.peek()) {
            (Some(word), _) => word,
            (None, TokenKind::Quoted(quoted)) => self.text(&quoted.clone(), form)?,
            (None, TokenKind::Bare('_', _)) => return Err(self.unexpected("a string")),
            _ => return Err(self.tokens.expected("a string", HELP)),
        };
        self.tokens.expect(')', HELP)?;
        Ok(expr)
    }

    /// Reads the word of a set's member, if it stands here.
    pub fn member_word(&mut self, form: Form) -> Result<Option<Expr>> {
        let span = self.tokens.span();
        let is_blank = self.tokens.whole_word().is_some_and(|(word, _)| word == "_");
        let expr = match self.slot {
            Slot::Text(text) if is_blank => {
                self.symbols.fuel.spend_on(40 * text.len(), &span)?;
                let characters = text.chars().map(|character| (character, span.clone())).gather();
                self.text(&Quoted { single: false, bytes: false, characters }, form)?
            }
            Slot::Placeholders { symbols, signs, at }
                if at.map_or(is_blank, |at| at == span.start) =>
            {
                if self.tokens.take_word().is_none() {
                    self.tokens.advance();
                }
                self.expr(Kind::MemberWord { form, symbols, signs }, span.start)
            }
            _ => return Ok(None),
        };
        self.notes.has_word = true;
        Ok(Some(expr))
    }

    /// Reads the token that is `quoted`.
    pub fn text(&mut self, quoted: &Quoted, form: Form) -> Result<Expr> {
        let span = self.tokens.span();
        let alphabet = self.symbols.alphabet;
        let mut factors = Vec::new();
        for (symbol, place) in self.symbols.text(quoted, span.clone())? {
            if form == Form::Text {
                factors.append(&mut self.symbols.written(symbol, alphabet.case, &place)?);
                continue;
            }
            for code in alphabet.folds.folded(symbol) {
                factors.push(Expr::new(self.base(code, form, &place)?, place.clone(), alphabet));
            }
        }
        if form == Form::ReverseComplement {
            factors.reverse();
        }
        self.tokens.advance();
        let mut expr = self.joined(Kind::Concat, factors, span.start);
        if form != Form::Text {
            expr.span = span;
            return Ok(expr);
        }
        Ok(self.shown_as(expr, || quoted.text()))
    }

    fn base(&mut self, code: u32, form: Form, place: &Span) -> Result<Kind> {
        let bases = form.bases(code);
        let alphabet = self.symbols.alphabet;
        let set_of = |bytes: &mut dyn Iterator<Item = u8>| {
            SymbolSet::new(bytes.map(|byte| (byte.into(), byte.into())).gather())
        };
        let set = self.symbols.resolve(set_of(&mut form.accepted(code)), place)?;
        if set.is_empty() {
            let (message, help) = match bases {
                [] => ("is not an IUPAC code", "the codes are `ACGTU`, `RYSWKM`, `BDHV` and `N`"),
                _ => (
                    "stands for no base of the alphabet",
                    "add its bases to `alphabet […];`, or remove it here",
                ),
            };
            let message = format!("{} {message}", quoted_symbol(code, alphabet.bytes));
            return Err(Error::new(place.clone(), message, help));
        }
        let capitals = set_of(&mut bases.iter().copied()).intersection(&set);
        Ok(if capitals.is_empty() {
            Kind::Symbols(set, None)
        } else {
            Kind::spelled(set, capitals)
        })
    }
}
