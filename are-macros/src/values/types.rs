//! How a field is read, by its type. A macro sees only how a type is written, so that is what counts.

use are_compiler::support::FieldShape;
use syn::{GenericArgument, PathArguments, Type};

use crate::input::items::Item;

const UNSIGNED: [&str; 6] = ["u8", "u16", "u32", "u64", "u128", "usize"];
const SIGNED: [&str; 6] = ["i8", "i16", "i32", "i64", "i128", "isize"];
const FLOATS: [&str; 2] = ["f32", "f64"];

/// The type of a field, taken apart.
pub struct FieldType<'t> {
    /// `Option` and `Vec`, from the outside in.
    pub wrappers: Vec<Wrapper>,
    /// What they hold.
    pub inner: &'t Type,
    pub kind: ValueKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wrapper {
    Option,
    Vec,
}

#[derive(Clone, PartialEq, Eq)]
pub enum ValueKind {
    BorrowedText,
    BorrowedBytes,
    /// Whether the match passed through the group.
    Flag,
    /// An earlier item that has the trait `Parse`.
    Item(String),
    /// An earlier struct without fields, which has just one value.
    UnitItem(String),
    Number(FieldShape),
    String,
    /// Any other type, which is read through `FromStr`.
    Other,
}

/// Without the parentheses, and the invisible group that `macro_rules!` puts around a type.
fn bare(written: &Type) -> &Type {
    match written {
        Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) => {
            bare(elem)
        }
        _ => written,
    }
}

fn last_segment(written: &Type) -> Option<&syn::PathSegment> {
    let Type::Path(path) = bare(written) else { return None };
    path.path.segments.last().filter(|_| path.qself.is_none())
}

fn is_named(written: &Type, name: &str) -> bool {
    last_segment(written).is_some_and(|segment| segment.ident == name)
}

/// `Option` or `Vec`, and the type in it.
fn unwrapped(written: &Type) -> Option<(Wrapper, &Type)> {
    let segment = last_segment(written)?;
    let wrapper = match &*segment.ident.to_string() {
        "Option" => Wrapper::Option,
        "Vec" => Wrapper::Vec,
        _ => return None,
    };
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
    let GenericArgument::Type(inner) = arguments.args.first()? else { return None };
    Some((wrapper, inner))
}

impl<'t> FieldType<'t> {
    /// `earlier` are the items before the field's own.
    pub fn of(written: &'t Type, earlier: &[Item]) -> Self {
        let mut wrappers = Vec::new();
        let mut inner = written;
        while let Some((wrapper, held)) = unwrapped(inner) {
            wrappers.push(wrapper);
            inner = held;
        }
        Self { wrappers, inner, kind: ValueKind::of(inner, earlier) }
    }

    /// What `name!` stands for.
    pub fn shape(&self) -> FieldShape {
        match &self.kind {
            ValueKind::BorrowedText | ValueKind::String => FieldShape::Word,
            ValueKind::Item(name) | ValueKind::UnitItem(name) => FieldShape::Item(name.clone()),
            ValueKind::Number(shape) => shape.clone(),
            ValueKind::BorrowedBytes | ValueKind::Flag | ValueKind::Other => FieldShape::Unknown,
        }
    }
}

impl ValueKind {
    fn of(written: &Type, earlier: &[Item]) -> Self {
        if let Type::Reference(reference) = bare(written) {
            return match bare(&reference.elem) {
                _ if reference.mutability.is_some() => Self::Other,
                Type::Slice(slice) if is_named(&slice.elem, "u8") => Self::BorrowedBytes,
                target if is_named(target, "str") => Self::BorrowedText,
                _ => Self::Other,
            };
        }
        let Some(segment) = last_segment(written) else { return Self::Other };
        let name = segment.ident.to_string();
        // A longer path leads to a type of that name from elsewhere.
        let is_local = matches!(bare(written), Type::Path(path) if path.path.segments.len() == 1);
        match earlier.iter().find(|item| is_local && item.name == name) {
            Some(item) if item.is_enum || item.has_fields() => Self::Item(name),
            Some(_) => Self::UnitItem(name),
            None if UNSIGNED.contains(&&*name) => Self::Number(FieldShape::Unsigned),
            None if SIGNED.contains(&&*name) => Self::Number(FieldShape::Signed),
            None if FLOATS.contains(&&*name) => Self::Number(FieldShape::Float),
            None if name == "bool" => Self::Flag,
            None if name == "String" => Self::String,
            None => Self::Other,
        }
    }
}
