//! What the macro must know of a variant's pattern to check its fields and fill them.

use alloc::string::String;
use alloc::vec::Vec;

use crate::base::error::Span;
use crate::base::gather::Gather;
use crate::expr::extent::Part;
use crate::expr::operator::Function;
use crate::expr::tree::{Expr, Kind};
use crate::expr::usage::usage;
use crate::syntax::entry::Parsed;
use crate::syntax::item_text::{FieldText, field_names};

/// The groups of a variant, and how it is typed.
#[derive(Default)]
pub struct Outline {
    /// The pattern without its operators.
    pub usage: String,
    /// In the order in which their names first appear, which is that of their numbers.
    pub groups: Vec<GroupOutline>,
    /// Whether some operator can edit at no cost.
    pub has_free_edits: bool,
}

/// All the groups that have one name.
pub struct GroupOutline {
    /// The name.
    pub name: String,
    /// Where it first appears in the text.
    pub span: Span,
    /// Whether every match passes through one of them.
    pub is_always_set: bool,
    /// Whether one stands inside an operator.
    pub is_in_operator: bool,
    /// Whether one has an operator inside it.
    pub has_operator: bool,
}

pub(super) fn of(parsed: &Parsed, fields: &[FieldText]) -> Outline {
    let expr = parsed.ordered();
    let groups = parsed.notes.groups.iter().enumerate().map(|(number, (name, span))| {
        let is_own = |part: &Expr| matches!(part.kind, Kind::Group(own, _) if own == number);
        let is_operator = |part: &Expr| part.operator().is_some();
        GroupOutline {
            name: name.clone(),
            span: span.clone(),
            is_always_set: always_passes(expr, number),
            is_in_operator: has_part(expr, &|part| is_operator(part) && has_part(part, &is_own)),
            has_operator: has_part(expr, &|part| is_own(part) && has_part(part, &is_operator)),
        }
    });
    let has_free_edits = expr.walk().filter_map(Expr::operator).any(|operator| {
        let Function::Known(costs) = &operator.function else { return true };
        let least = costs.least;
        [least.substitute, least.extra, least.missing].contains(&Some(0))
            || costs.has_free_rewrite()
    });
    Outline {
        usage: usage(expr, &field_names(&parsed.notes.groups, fields)),
        groups: groups.gather(),
        has_free_edits,
    }
}

/// The parts of `expr` that its groups and edits come from.
fn traced_children(expr: &Expr) -> &[Expr] {
    match &expr.kind {
        Kind::Not(_) => &[],
        Kind::Both(sides) => &sides[..1],
        kind => kind.children(),
    }
}

fn has_part(expr: &Expr, is_wanted: &dyn Fn(&Expr) -> bool) -> bool {
    is_wanted(expr) || traced_children(expr).iter().any(|child| has_part(child, is_wanted))
}

fn always_passes(expr: &Expr, group: usize) -> bool {
    let mut children = traced_children(expr).iter();
    match expr.kind {
        Kind::Group(number, _) if number == group => true,
        Kind::Repeat { min: 0, .. } | Kind::AtLeast { part: Part::Prefix, .. } => false,
        Kind::Union(_) => children.all(|child| always_passes(child, group)),
        _ => children.any(|child| always_passes(child, group)),
    }
}
