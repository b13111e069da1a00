//! `re!("…")`: the syntax tree of `regex-syntax`, as an expression.
//!
//! The tree is translated here, not by that crate, for three reasons: case directives must widen
//! a class before it is negated, errors must keep their place, and the work must be counted.

mod character;

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use are_runtime::parts::Assertion;
use regex_syntax::ast::{self, Ast, Flag, RepetitionKind, RepetitionRange};

use super::class::SymbolReader;
use super::lexer::Quoted;
use super::notes::{COUNT_HELP, Notes, too_deep};
use crate::base::error::{Error, Result, Span};
use crate::base::limits::{NESTING, REPETITION, UNLIMITED};
use crate::expr::alphabet::{Alphabet, Case};
use crate::expr::positions::{self, End, LineBreaks, WordEdge};
use crate::expr::tree::{Expr, Kind};

#[derive(Clone, Copy)]
struct Flags {
    ignore_case: bool,
    unicode: bool,
    dot_takes_line_ends: bool,
    crlf: bool,
    multi_line: bool,
    swaps_greed: bool,
    /// Set while reading a class as it is written, before any case widens it.
    keeps_case: bool,
}

struct Translator<'a, 'b> {
    regex: &'a str,
    /// For each byte of the regex, the place of its character in the pattern's text.
    places: Vec<Span>,
    literal: Span,
    symbols: &'a mut SymbolReader<'b>,
    notes: &'a mut Notes,
    flags: Flags,
    deepest: u32,
}

/// Gives the expression and the deepest nesting in it, given that it stands at `depth`.
pub(super) fn parse(
    quoted: &Quoted,
    literal: Span,
    depth: u32,
    symbols: &mut SymbolReader<'_>,
    notes: &mut Notes,
) -> Result<(Expr, u32)> {
    let regex = quoted.text();
    let mut places = Vec::new();
    for (character, place) in &quoted.characters {
        places.resize(places.len() + character.len_utf8(), place.clone());
    }
    let flags = Flags {
        ignore_case: false,
        unicode: !symbols.alphabet.bytes,
        dot_takes_line_ends: false,
        crlf: false,
        multi_line: false,
        swaps_greed: false,
        keeps_case: false,
    };
    let mut translator =
        Translator { regex: &regex, places, literal, symbols, notes, flags, deepest: depth };
    // That parser also counts each concatenation, alternation and repetition as a level.
    let tree = ast::parse::ParserBuilder::new().nest_limit(4 * NESTING + 8).build().parse(&regex);
    let tree = tree.map_err(|error| match error.kind() {
        ast::ErrorKind::NestLimitExceeded(_) => too_deep(translator.place(error.span())),
        kind => translator.invalid(error.span(), kind.to_string()),
    })?;
    Ok((translator.translate(&tree, depth)?, translator.deepest))
}

impl Translator<'_, '_> {
    fn place(&self, span: &ast::Span) -> Span {
        let last = span.end.offset.saturating_sub(1).max(span.start.offset);
        match (self.places.get(span.start.offset), self.places.get(last)) {
            (Some(first), Some(last)) => first.start..last.end,
            _ => self.places.last().unwrap_or(&self.literal).clone(),
        }
    }

    fn invalid(&self, span: &ast::Span, reason: String) -> Error {
        let help =
            "`re!` takes the syntax of the `regex` crate; for literal text, use plain quotes";
        Error::new(self.place(span), format!("invalid regex: {reason}"), help)
    }

    fn spend(&mut self, units: usize, span: &ast::Span) -> Result<()> {
        self.symbols.fuel.spend(units).map_err(|_| Error::too_complex(self.place(span)))
    }

    fn deeper(&mut self, depth: u32, span: &ast::Span) -> Result<u32> {
        self.deepest = self.deepest.max(depth + 1);
        if depth < NESTING { Ok(depth + 1) } else { Err(too_deep(self.place(span))) }
    }

    /// Each kind that recurses has a function of its own, so that a level takes little stack.
    fn translate(&mut self, tree: &Ast, depth: u32) -> Result<Expr> {
        match tree {
            Ast::Concat(concat) => {
                let join =
                    |parts, span, alphabet: &_| Expr::joined(Kind::Concat, parts, span, alphabet);
                self.each(&concat.asts, &concat.span, depth, join)
            }
            Ast::Alternation(union) => self.each(&union.asts, &union.span, depth, Expr::union),
            Ast::Group(group) => self.group(group, depth),
            Ast::Repetition(repetition) => self.repetition(repetition, depth),
            _ => self.leaf(tree, depth),
        }
    }

    #[inline(never)]
    fn each(
        &mut self,
        trees: &[Ast],
        span: &ast::Span,
        depth: u32,
        join: fn(Vec<Expr>, Span, &Alphabet) -> Expr,
    ) -> Result<Expr> {
        let mut parts = Vec::new();
        for tree in trees {
            parts.push(self.translate(tree, depth)?);
        }
        Ok(join(parts, self.place(span), self.symbols.alphabet))
    }

    #[inline(never)]
    fn group(&mut self, group: &ast::Group, depth: u32) -> Result<Expr> {
        let outer = self.flags;
        let depth = self.deeper(depth, &group.span)?;
        if let Some(flags) = group.flags() {
            self.set(flags);
        }
        let name = match &group.kind {
            ast::GroupKind::CaptureName { name, .. } => {
                Some(self.notes.group(&name.name, self.place(&name.span)))
            }
            _ => None,
        };
        let inner = self.translate(&group.ast, depth);
        self.flags = outer;
        let Some(name) = name else { return inner };
        Ok(self.expr(Kind::Group(name, Box::new(inner?)), &group.span))
    }

    #[inline(never)]
    fn repetition(&mut self, repetition: &ast::Repetition, depth: u32) -> Result<Expr> {
        let (min, max) = self.counts(&repetition.op)?;
        let stacked = matches!(*repetition.ast, Ast::Repetition(_));
        let depth = if stacked { self.deeper(depth, &repetition.op.span)? } else { depth };
        let body = Box::new(self.translate(&repetition.ast, depth)?);
        let is_lazy = repetition.greedy == self.flags.swaps_greed;
        if is_lazy && min < max {
            self.notes.lazy_sign.get_or_insert(self.place(&repetition.op.span));
        }
        Ok(self.expr(Kind::Repeat { body, min, max, is_lazy }, &repetition.span))
    }

    #[inline(never)]
    fn expr(&self, kind: Kind, span: &ast::Span) -> Expr {
        Expr::new(kind, self.place(span), self.symbols.alphabet)
    }

    fn set(&mut self, given: &ast::Flags) {
        let flags = &mut self.flags;
        for (flag, state) in [
            (Flag::CaseInsensitive, &mut flags.ignore_case),
            (Flag::Unicode, &mut flags.unicode),
            (Flag::DotMatchesNewLine, &mut flags.dot_takes_line_ends),
            (Flag::CRLF, &mut flags.crlf),
            (Flag::MultiLine, &mut flags.multi_line),
            (Flag::SwapGreed, &mut flags.swaps_greed),
        ] {
            *state = given.flag_state(flag).unwrap_or(*state);
        }
    }

    fn counts(&self, sign: &ast::RepetitionOp) -> Result<(u32, u32)> {
        let (min, max) = match sign.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        if max.unwrap_or(min) > REPETITION {
            let message = format!("a repetition count is at most {REPETITION}");
            return Err(Error::new(self.place(&sign.span), message, COUNT_HELP));
        }
        Ok((min, max.unwrap_or(UNLIMITED)))
    }

    #[inline(never)]
    fn leaf(&mut self, tree: &Ast, depth: u32) -> Result<Expr> {
        let span = self.place(tree.span());
        let alphabet = self.symbols.alphabet;
        let outer = self.flags;
        let kind = match tree {
            Ast::Assertion(assertion) => Kind::Assertion(self.assertion(assertion)?),
            Ast::Empty(_) => Kind::Concat(Vec::new()),
            Ast::Flags(flags) => {
                self.set(&flags.flags);
                Kind::Concat(Vec::new())
            }
            _ => {
                // As in the `regex` crate, without `(?u)` a character past ASCII is itself alone.
                if matches!(tree, Ast::Literal(literal) if !outer.unicode && literal.byte().is_none() && !literal.c.is_ascii())
                {
                    self.flags = Flags { unicode: true, keeps_case: true, ..outer };
                }
                let expr = self.one_character(tree, depth, outer.ignore_case);
                self.flags = outer;
                return expr;
            }
        };
        Ok(Expr::new(kind, span, alphabet))
    }

    fn case(&self) -> Case {
        match self.flags {
            Flags { keeps_case: true, .. } => Case::Exact,
            Flags { ignore_case: true, unicode: true, .. } => Case::Ignore,
            Flags { ignore_case: true, .. } => Case::IgnoreAscii,
            Flags { unicode: false, .. } => self.symbols.alphabet.case.min(Case::IgnoreAscii),
            _ => self.symbols.alphabet.case,
        }
    }

    fn assertion(&self, assertion: &ast::Assertion) -> Result<Assertion> {
        use ast::AssertionKind::*;
        let Flags { multi_line, crlf, unicode, .. } = self.flags;
        let edge = match assertion.kind {
            StartLine | EndLine if multi_line => {
                let end = if assertion.kind == StartLine { End::First } else { End::Last };
                let breaks = if crlf { LineBreaks::Crlf } else { LineBreaks::LineFeed };
                return Ok(positions::line_edge(end, breaks));
            }
            StartLine | StartText => return Ok(positions::start_of_text()),
            EndLine | EndText => return Ok(positions::end_of_text()),
            WordBoundary => WordEdge::ANY,
            NotWordBoundary => WordEdge::NONE,
            WordBoundaryStart | WordBoundaryStartAngle => WordEdge::START,
            WordBoundaryEnd | WordBoundaryEndAngle => WordEdge::END,
            WordBoundaryStartHalf => WordEdge::START_HALF,
            WordBoundaryEndHalf => WordEdge::END_HALF,
        };
        if unicode && self.symbols.alphabet.bytes {
            let help = "remove `(?u)` here for the boundaries of ASCII words, or remove `bytes`";
            let message = "under `bytes`, a word boundary cannot be Unicode's";
            return Err(Error::new(self.place(&assertion.span), message, help));
        }
        Ok(edge.assertion(unicode))
    }
}
