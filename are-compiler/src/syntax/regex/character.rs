//! The parts of a regex that match one character: literals, dots and classes.

use alloc::string::ToString;
use alloc::vec::Vec;

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::utf8::Utf8Sequences;

use super::{Flags, Translator};
use crate::base::error::{Error, Result};
use crate::base::gather::Gather;
use crate::base::symbol_set::{LAST_CHAR, SymbolSet};
use crate::expr::alphabet::Case;
use crate::expr::tree::{Expr, Kind};
use crate::expr::unicode::symbols_of;

impl Translator<'_, '_> {
    /// A literal, a dot or a class.
    pub(super) fn one_character(
        &mut self,
        tree: &Ast,
        depth: u32,
        has_case_flag: bool,
    ) -> Result<Expr> {
        let span = self.place(tree.span());
        let alphabet = self.symbols.alphabet;
        let case = self.case();
        let mut set = SymbolSet::default();
        let mut texts = self.folded_literals(tree, case)?;
        if texts.is_empty() || !matches!(tree, Ast::Literal(_)) {
            texts.retain(|&symbol| alphabet.folds.changes_length(symbol));
            set = self
                .class(tree, depth)?
                .without(&SymbolSet::new(texts.iter().map(|&symbol| (symbol, symbol)).gather()));
        }
        self.flags.keeps_case = true;
        // Only a few symbols can leave a single one as the cheapest.
        let may_differ = has_case_flag || alphabet.case != Case::Exact || self.folds_classes();
        let mut spelled =
            (may_differ && set.len() <= 256).then(|| self.class(tree, depth).ok()).flatten();
        if let Some(written) = spelled.as_mut().filter(|_| self.folds_classes()) {
            *written = self.symbols.image(written, &span)?;
        }
        let spelled = spelled.map(|spelled| spelled.intersection(&set));
        let class = self.one_of(set, spelled, tree.span())?;
        self.symbols.or_texts(class, &texts, case)
    }

    /// Whether classes are of the symbols that folding sees, and not of characters that stand for bytes.
    fn folds_classes(&self) -> bool {
        let alphabet = self.symbols.alphabet;
        !(alphabet.folds.is_empty() || alphabet.bytes && self.flags.unicode)
    }

    /// The symbols that `tree` lists, with the other cases of those, if folding changes any.
    fn folded_literals(&mut self, tree: &Ast, case: Case) -> Result<Vec<u32>> {
        let alphabet = self.symbols.alphabet;
        let mut literals = Vec::new();
        let mut items = Vec::new();
        match tree {
            _ if alphabet.folds.is_empty() => {}
            Ast::Literal(literal) => literals.push(&**literal),
            Ast::ClassBracketed(class) if !class.negated => {
                items.extend(if let ClassSet::Item(item) = &class.kind {
                    Some(item)
                } else {
                    None
                });
            }
            _ => {}
        }
        while let Some(item) = items.pop() {
            match item {
                ClassSetItem::Literal(literal) => literals.push(literal),
                ClassSetItem::Union(union) => items.extend(union.items.iter().rev()),
                _ => {}
            }
        }
        let mut symbols = Vec::new();
        literals.retain(|literal| literal.c.is_ascii() || !(alphabet.bytes && self.flags.unicode));
        for literal in literals {
            let own = self.symbol(literal)?;
            let cases = alphabet.widen(SymbolSet::single(own), case, self.symbols.fuel);
            let cases = cases.map_err(|_| Error::too_complex(self.place(&literal.span)))?;
            // A case that folds as this one does adds nothing, and could be outside the alphabet.
            let is_new = |&other: &u32| {
                let folded = |symbol: u32| {
                    alphabet
                        .folds
                        .folded(symbol)
                        .filter_map(char::from_u32)
                        .flat_map(char::to_lowercase)
                };
                !folded(other).eq(folded(own))
            };
            if cases.symbols().any(|symbol| alphabet.folds.reading(symbol).is_some()) {
                symbols.push(own);
                symbols.append(&mut cases.symbols().filter(is_new).gather());
            }
        }
        Ok(symbols)
    }

    /// The expression for one character of `set`, or for one byte of it without `(?u)`.
    fn one_of(
        &mut self,
        set: SymbolSet,
        spelled: Option<SymbolSet>,
        at: &ast::Span,
    ) -> Result<Expr> {
        let span = self.place(at);
        let alphabet = self.symbols.alphabet;
        let class = |set: &SymbolSet, spelled: Option<&SymbolSet>| {
            let inside = |set: &SymbolSet| set.intersection(&alphabet.symbols);
            let kind = spelled.map_or_else(
                || Kind::Symbols(inside(set), None),
                |spelled| Kind::spelled(inside(set), inside(spelled)),
            );
            Expr::new(kind, span.clone(), alphabet)
        };
        self.spend(30 + 4 * (set.ranges().len() + alphabet.symbols.ranges().len()), at)?;
        if !alphabet.bytes && !self.flags.unicode && set.last() > Some(0x7F) {
            let help = "start the pattern with `bytes;`, or remove `(?-u)`";
            return Err(Error::new(span, "this matches a byte that is not a character", help));
        }
        if !(alphabet.bytes && self.flags.unicode) {
            return Ok(class(&set, spelled.as_ref()));
        }
        let mut encodings = Vec::new();
        for sequence in set.char_ranges().flat_map(|(first, last)| Utf8Sequences::new(first, last))
        {
            self.spend(200, at)?;
            let mut factors = Vec::new();
            for bytes in &sequence {
                let set = SymbolSet::range(bytes.start.into(), bytes.end.into());
                match set
                    .only()
                    .filter(|&byte| byte > 0x7F && alphabet.folds.reading(byte).is_some())
                {
                    Some(byte) => {
                        factors.append(&mut self.symbols.written(byte, Case::Exact, &span)?)
                    }
                    None if bytes.start > 0x7F => {
                        factors.push(class(&set.union(&self.symbols.image(&set, &span)?), None))
                    }
                    None => factors.push(class(&set, None)),
                }
            }
            encodings.push(Expr::joined(Kind::Concat, factors, span.clone(), alphabet));
        }
        Ok(Expr::union(encodings, span.clone(), alphabet))
    }

    /// The symbols of a literal, a dot or a class.
    fn class(&mut self, tree: &Ast, depth: u32) -> Result<SymbolSet> {
        match tree {
            Ast::Literal(literal) => self.item(&ClassSetItem::Literal((**literal).clone()), depth),
            Ast::ClassUnicode(class) => self.item(&ClassSetItem::Unicode((**class).clone()), depth),
            Ast::ClassPerl(class) => self.item(&ClassSetItem::Perl((**class).clone()), depth),
            Ast::ClassBracketed(class) => self.bracketed(class, depth),
            _ => {
                let line_feed = SymbolSet::single('\n'.into());
                let left_out = match self.flags {
                    Flags { dot_takes_line_ends: true, .. } => SymbolSet::default(),
                    Flags { crlf: true, .. } => line_feed.union(&SymbolSet::single('\r'.into())),
                    _ => line_feed,
                };
                Ok(self.negated(&left_out))
            }
        }
    }

    fn negated(&self, set: &SymbolSet) -> SymbolSet {
        let last = if self.flags.unicode { LAST_CHAR } else { 0xFF };
        SymbolSet::range(0, last).without(set)
    }

    fn negate_if(&self, is_negated: bool, set: SymbolSet) -> SymbolSet {
        if is_negated { self.negated(&set) } else { set }
    }

    fn bracketed(&mut self, class: &ast::ClassBracketed, depth: u32) -> Result<SymbolSet> {
        let set = self.class_set(&class.kind, depth)?;
        self.spend(4 * set.ranges().len(), &class.span)?;
        Ok(self.negate_if(class.negated, set))
    }

    fn class_set(&mut self, set: &ClassSet, depth: u32) -> Result<SymbolSet> {
        let operation = match set {
            ClassSet::Item(item) => return self.item(item, depth),
            ClassSet::BinaryOp(operation) => operation,
        };
        let depth = self.deeper(depth, &operation.span)?;
        let left = self.class_set(&operation.lhs, depth)?;
        let right = self.class_set(&operation.rhs, depth)?;
        self.spend(16 * (left.ranges().len() + right.ranges().len()), &operation.span)?;
        Ok(match operation.kind {
            ClassSetBinaryOpKind::Intersection => left.intersection(&right),
            ClassSetBinaryOpKind::Difference => left.without(&right),
            ClassSetBinaryOpKind::SymmetricDifference => {
                left.without(&right).union(&right.without(&left))
            }
        })
    }

    fn item(&mut self, item: &ClassSetItem, depth: u32) -> Result<SymbolSet> {
        match item {
            ClassSetItem::Bracketed(class) => {
                let depth = self.deeper(depth, &class.span)?;
                self.bracketed(class, depth)
            }
            ClassSetItem::Union(union) => {
                let mut parts = Vec::new();
                for item in &union.items {
                    parts.push(self.item(item, depth)?);
                }
                self.spend(parts.iter().map(|part| 8 * part.ranges().len()).sum(), &union.span)?;
                Ok(SymbolSet::union_of(&parts))
            }
            _ => self.simple_item(item),
        }
    }

    fn simple_item(&mut self, item: &ClassSetItem) -> Result<SymbolSet> {
        let span = self.place(item.span());
        let alphabet = self.symbols.alphabet;
        let (set, negated) = match item {
            ClassSetItem::Literal(literal) => (SymbolSet::single(self.symbol(literal)?), false),
            ClassSetItem::Range(range) => {
                (SymbolSet::range(self.symbol(&range.start)?, self.symbol(&range.end)?), false)
            }
            ClassSetItem::Ascii(class) => (self.named_class(item)?, class.negated),
            ClassSetItem::Unicode(class) => (self.named_class(item)?, class.is_negated()),
            ClassSetItem::Perl(class) => (self.named_class(item)?, class.negated),
            _ => (SymbolSet::default(), false),
        };
        let mut set = self.negate_if(negated, set);
        if !alphabet.folds.is_empty() {
            let last = if self.folds_classes() { LAST_CHAR } else { 0x7F };
            set = set
                .union(&self.symbols.image(&SymbolSet::range(0, last).intersection(&set), &span)?);
        }
        let widened = alphabet.widen(set, self.case(), self.symbols.fuel);
        let widened = widened.map_err(|_| Error::too_complex(span.clone()))?;
        if let ClassSetItem::Literal(literal) = item
            && (literal.c.is_ascii() || !(alphabet.bytes && self.flags.unicode))
            && widened.intersection(&alphabet.symbols).is_empty()
            && !alphabet.folds.changes_length(literal.c.into())
        {
            self.symbols.check_inside(literal.c.into(), &span)?;
        }
        Ok(self.negate_if(negated, widened))
    }

    fn symbol(&self, literal: &ast::Literal) -> Result<u32> {
        if self.flags.unicode || literal.c.is_ascii() || literal.byte().is_some() {
            return Ok(literal.c.into());
        }
        Err(self.needs_unicode(&literal.span))
    }

    fn needs_unicode(&self, span: &ast::Span) -> Error {
        let help = "put `(?u)` before it to match its UTF-8 bytes";
        Error::new(
            self.place(span),
            "this stands for characters, but here a symbol is a byte",
            help,
        )
    }

    /// Looks up `\d`, `\p{Greek}`, `[:alpha:]` or their like.
    fn named_class(&mut self, item: &ClassSetItem) -> Result<SymbolSet> {
        let span = *item.span();
        let kind = ClassSet::Item(item.clone());
        let tree = Ast::class_bracketed(ast::ClassBracketed { span, negated: false, kind });
        let mut translator =
            TranslatorBuilder::new().unicode(self.flags.unicode).utf8(false).build();
        let class =
            translator.translate(self.regex, &tree).map_err(|error| match error.kind() {
                regex_syntax::hir::ErrorKind::UnicodeNotAllowed => self.needs_unicode(&span),
                kind => self.invalid(&span, kind.to_string()),
            })?;
        let set = symbols_of(&class);
        // `\p{Age=…}` is a union of many tables, whatever the size of the result.
        let is_slow = matches!(item, ClassSetItem::Unicode(class) if matches!(class.kind, ast::ClassUnicodeKind::NamedValue { .. }));
        self.spend(if is_slow { 200_000 } else { 500 } + 20 * set.ranges().len(), &span)?;
        Ok(set)
    }
}
