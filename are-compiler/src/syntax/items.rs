//! The macro's items as a pattern sees them: `Switch!` for an earlier item, and `rate!` for a field.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::item_text::{FieldShape, field_names};
use super::parser::Parser;
use super::tokens::TokenCursor;
use crate::base::error::{Error, Result, Span, abridged};
use crate::base::limits::UNLIMITED;
use crate::base::symbol_set::SymbolSet;
use crate::expr::tree::{Expr, Kind};
use crate::expr::unicode::unicode_class;
use crate::expr::usage::usage;

impl Parser<'_, '_> {
    /// Reads `name!` if that is a field or an earlier item.
    pub fn field_or_item(&mut self, name: &str, span: Span) -> Result<Expr> {
        let fields = self.fields;
        if let Some(field) = fields.iter().find(|field| field.name.as_deref() == Some(name)) {
            self.notes.has_own_group = true;
            let number = self.notes.group(name, span.clone());
            let body = self.shape(name, &field.shape, &span)?;
            return Ok(Expr::new(Kind::Group(number, Box::new(body)), span, self.symbols.alphabet));
        }
        self.item_pattern(name, &span)?.ok_or_else(|| self.unknown_form(name, span))
    }

    fn shape(&mut self, field: &str, shape: &FieldShape, span: &Span) -> Result<Expr> {
        let alphabet = self.symbols.alphabet;
        let node = |kind: Kind| Expr::new(kind, span.clone(), alphabet);
        let repeat = |body: &Expr, min: u32, max: u32| {
            node(Kind::Repeat { body: Box::new(body.clone()), min, max, is_lazy: false })
        };
        let mut class_of = |text: &str| {
            let symbols = text.bytes().map(|byte| (byte.into(), byte.into())).collect();
            self.symbols.class_of(SymbolSet::new(symbols), span)
        };
        let digits = repeat(&class_of("0123456789")?, 1, UNLIMITED);
        let signed = node(Kind::Concat([repeat(&class_of("-+")?, 0, 1), digits.clone()].into()));
        match shape {
            FieldShape::Unsigned => Ok(digits),
            FieldShape::Signed => Ok(signed),
            FieldShape::Float => {
                let fraction = node(Kind::Concat([class_of(".")?, digits].into()));
                let exponent = node(Kind::Concat([class_of("eE")?, signed.clone()].into()));
                Ok(node(Kind::Concat(
                    [signed, repeat(&fraction, 0, 1), repeat(&exponent, 0, 1)].into(),
                )))
            }
            FieldShape::Word => {
                let blanks = if alphabet.bytes { r"[\t-\r ]" } else { r"\s" };
                let others = self.symbols.all_but(&unicode_class(blanks), span)?;
                Ok(repeat(&node(Kind::Symbols(others, None)), 1, UNLIMITED))
            }
            FieldShape::Item(item) => {
                self.item_pattern(item, span)?.ok_or_else(|| no_pattern(field, span))
            }
            FieldShape::Unknown => Err(no_pattern(field, span)),
        }
    }

    /// Reads the patterns of an earlier item again, and gives their union without its groups.
    fn item_pattern(&mut self, name: &str, span: &Span) -> Result<Option<Expr>> {
        let earlier = &self.settings.declared[..self.declared];
        let Some(number) = earlier.iter().position(|(known, _)| known == name) else {
            return Ok(None);
        };
        let alphabet = self.symbols.alphabet;
        let mut alternatives = Vec::new();
        let mut shown = None;
        for variant in &earlier[number].1 {
            let help = "use each item fewer times, or repeat it with `{n}`";
            self.spend_room(&variant.pattern, span, "items", help)?;
            let mut inner = Parser::new(
                TokenCursor::new(self.tokens.text, variant.pattern.clone())?,
                self.settings,
                self.origin,
                self.slot,
                self.symbols.fuel,
            );
            inner.item = &variant.name;
            inner.fields = &variant.fields;
            inner.declared = number;
            inner.room = self.room;
            inner.depth = self.depth;
            let expr = inner.nested(span, Parser::whole_pattern)?;
            self.room = inner.room;
            self.deepest = self.deepest.max(inner.deepest);
            shown.get_or_insert_with(|| {
                usage(&expr, &field_names(&inner.notes.groups, inner.fields))
            });
            alternatives.push(expr.without_groups(alphabet));
        }
        let union = Expr::union(alternatives, span.clone(), alphabet);
        Ok(Some(Expr { span: span.clone(), shown: shown.map(Into::into), ..union }))
    }
}

fn no_pattern(field: &str, span: &Span) -> Error {
    let field = abridged(field);
    let message = format!("the type of `{field}` does not say what `{field}!` should match");
    let help = format!(
        "write the pattern out, as in `({field}: [a-z]{{1,}})`; only numbers, `&str`, `String` and earlier items have one"
    );
    Error::new(span.clone(), message, help)
}
