//! Finds the group of each field, and checks that it can give a value of the field's type.

use are_compiler::support::{FieldText, GroupOutline, Outline};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Error, ExprPath, Field, Result};

use super::options;
use super::types::{FieldType, ValueKind, Wrapper};
use crate::input::items::{Item, Variant};
use crate::target::Target;

/// A field with its group.
pub struct Binding<'f> {
    pub field: &'f Field,
    pub field_type: FieldType<'f>,
    /// The function that `with` names.
    pub converter: Option<ExprPath>,
    pub group: usize,
    /// Whether its value comes from the corrected text.
    pub is_corrected: bool,
}

fn name_of(field: &Field) -> Option<String> {
    field.ident.as_ref().map(|name| name.unraw().to_string())
}

/// The fields of a variant as the compiler needs to know them. `earlier` are the items before its own.
pub fn field_texts(variant: &Variant, earlier: &[Item]) -> Vec<FieldText> {
    let text = |field: &Field| FieldText {
        name: name_of(field),
        shape: FieldType::of(&field.ty, earlier).shape(),
    };
    variant.fields.iter().map(text).collect()
}

/// It reports every field that is at fault.
pub fn bind<'f>(
    variant: &'f Variant,
    outline: &Outline,
    earlier: &[Item],
    target: Target,
) -> Result<Vec<Binding<'f>>> {
    let mut bindings = Vec::new();
    let mut errors: Option<Error> = None;
    for (position, field) in variant.fields.iter().enumerate() {
        let bound = group_of(variant, position, field, outline)
            .and_then(|group| bind_field(field, group, &outline.groups[group], earlier, target));
        match (bound, &mut errors) {
            (Ok(binding), _) => bindings.push(binding),
            (Err(error), Some(errors)) => errors.combine(error),
            (Err(error), None) => errors = Some(error),
        }
    }
    errors.map_or(Ok(bindings), Err)
}

/// The error on a field's name, or on its type if it has none.
fn on_field(field: &Field, message: &str, help: &str) -> Error {
    let tokens =
        field.ident.as_ref().map_or_else(|| field.ty.to_token_stream(), ToTokens::to_token_stream);
    Error::new_spanned(tokens, format!("{message}\nhelp: {help}"))
}

fn on_type(field: &Field, message: &str, help: &str) -> Error {
    Error::new_spanned(&field.ty, format!("{message}\nhelp: {help}"))
}

fn group_of(variant: &Variant, position: usize, field: &Field, outline: &Outline) -> Result<usize> {
    let Some(name) = name_of(field) else {
        if position < outline.groups.len() {
            return Ok(position);
        }
        let message = format!("field {position} of `{}` has no group", variant.name);
        let help =
            "the fields of a tuple take the groups in order: add one, as in `(value: [0-9]{1,})`";
        return Err(on_field(field, &message, help));
    };
    outline.groups.iter().position(|group| group.name == name).ok_or_else(|| {
        let is_free = |group: &&GroupOutline| {
            variant.fields.iter().all(|field| name_of(field).as_ref() != Some(&group.name))
        };
        let nearest = outline
            .groups
            .iter()
            .filter(is_free)
            .min_by_key(|group| levenshtein(&group.name, &name));
        let help = match nearest {
            Some(group) => {
                format!("the nearest group is `{}`: give it and the field one name", group.name)
            }
            None => format!("write `{name}!` or `({name}: …)` in the pattern"),
        };
        on_field(field, &format!("the field `{name}` has no group"), &help)
    })
}

fn levenshtein(one: &str, other: &str) -> usize {
    let mut row: Vec<usize> = (0..=other.chars().count()).collect();
    for (done, letter) in one.chars().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], done + 1);
        for (column, other_letter) in other.chars().enumerate() {
            let substituted = diagonal + usize::from(letter != other_letter);
            diagonal = row[column + 1];
            row[column + 1] = substituted.min(diagonal + 1).min(row[column] + 1);
        }
    }
    row[row.len() - 1]
}

fn bind_field<'f>(
    field: &'f Field,
    number: usize,
    group: &GroupOutline,
    earlier: &[Item],
    target: Target,
) -> Result<Binding<'f>> {
    if let Some(cfg) = field.attrs.iter().find(|attribute| attribute.path().is_ident("cfg")) {
        let message = "a field cannot have `#[cfg]`, as its group is always in the pattern\nhelp: put `#[cfg]` on the item, and declare it once for each case";
        return Err(Error::new_spanned(cfg, message));
    }
    let converter = options::converter(&field.attrs)?;
    let field_type = FieldType::of(&field.ty, earlier);
    let kind = if converter.is_some() { &ValueKind::Other } else { &field_type.kind };
    let name = &group.name;

    let vectors = field_type.wrappers.iter().filter(|&&wrapper| wrapper == Wrapper::Vec).count();
    if vectors > 1 {
        let help = "declare an item for the inner list, and make this a `Vec` of that item";
        return Err(on_type(field, "a field may have only one `Vec`", help));
    }
    if vectors == 1 && !target.has_alloc {
        let help = "turn it on, or give each value a field of its own, with `Option` for those that may be missing";
        return Err(on_type(field, "a `Vec` needs the feature `alloc` of `are`", help));
    }
    if !group.is_always_set && field_type.wrappers.is_empty() && *kind != ValueKind::Flag {
        let message =
            format!("a match may skip the group `{name}`, and the field then has no value");
        let help = "make the field an `Option`, or put the group on every way through the pattern";
        return Err(on_type(field, &message, help));
    }

    let is_edited = group.is_in_operator || group.has_operator;
    let is_corrected = match kind {
        ValueKind::Flag => false,
        ValueKind::Item(item) | ValueKind::UnitItem(item) if group.is_in_operator => {
            let message = format!(
                "the group `{name}` stands inside an operator, so its text may not be a `{item}`"
            );
            let help = format!(
                "move the group out of the operator, and put operators in the patterns of `{item}` itself"
            );
            return Err(on_field(field, &message, &help));
        }
        ValueKind::Item(_) | ValueKind::UnitItem(_) => false,
        _ if !is_edited => false,
        _ if borrows(field_type.inner.to_token_stream()) => {
            let message = format!(
                "an operator can edit the group `{name}`, and corrected text cannot be borrowed from the input"
            );
            return Err(on_type(
                field,
                &message,
                "make the field a `String`, or move the group out of the operator",
            ));
        }
        _ if !target.has_alloc => {
            let message = format!(
                "an operator can edit the group `{name}`, and corrected text needs the feature `alloc` of `are`"
            );
            return Err(on_field(
                field,
                &message,
                "turn it on, or keep the group and the operator apart",
            ));
        }
        _ => true,
    };
    Ok(Binding { field, field_type, converter, group: number, is_corrected })
}

/// Whether a type is a reference, or has a lifetime that is not `'static`.
fn borrows(written: proc_macro2::TokenStream) -> bool {
    let text =
        written.to_string().replace("& 'static", "").replace("&'static", "").replace("'static", "");
    text.contains(['&', '\'']) || written.to_string().starts_with('&')
}
