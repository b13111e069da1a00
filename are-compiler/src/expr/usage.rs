//! A pattern as a person would type it.

use alloc::string::String;

use super::tree::{Expr, Kind};
use crate::base::symbol_set::SymbolSet;

/// A usage is cut off here, as nested repetitions can spell a billion symbols.
const MOST_BYTES: usize = 4096;

/// `fields` has, for each group, its name if it is a field.
pub(crate) fn usage(expr: &Expr, fields: &[Option<&str>]) -> String {
    let mut text = String::new();
    write(expr, fields, &mut text);
    text
}

fn write(expr: &Expr, fields: &[Option<&str>], text: &mut String) {
    let field_name = |part: &Expr| match part.kind {
        Kind::Group(number, _) => fields[number],
        _ => None,
    };
    if text.len() >= MOST_BYTES {
        return;
    } else if let Some(name) = field_name(expr) {
        return text.extend(["<", name, ">"]);
    } else if let Some(shown) = &expr.shown {
        return text.push_str(shown);
    }
    match &expr.kind {
        Kind::Symbols(..) => match expr.merged.first() {
            Some(first) => write(first, fields, text),
            None => text.extend(expr.spelled().and_then(first_printable)),
        },
        Kind::Repeat { body, min: 0, max: 1.., .. }
            if body.walk().any(|part| field_name(part).is_some()) =>
        {
            text.push('[');
            write(body, fields, text);
            text.push(']');
        }
        Kind::Repeat { body, min, .. } => {
            let once = usage(body, fields);
            text.push_str(&once.repeat((*min as usize).min(MOST_BYTES / once.len().max(1) + 1)));
        }
        Kind::Not(_) => {}
        Kind::Union(parts) | Kind::Both(parts) => {
            if let Some(first) = parts.first() {
                write(first, fields, text);
            }
        }
        kind => {
            for part in kind.children() {
                write(part, fields, text);
            }
        }
    }
}

/// The first symbol of a class such as `.` is a control character, which nobody could type.
fn first_printable(set: &SymbolSet) -> Option<char> {
    let printable = SymbolSet::range(' '.into(), char::MAX.into()).intersection(set);
    let is_open = set.first() == Some(0);
    char::from_u32(printable.first().filter(|_| is_open).or(set.first())?)
}
