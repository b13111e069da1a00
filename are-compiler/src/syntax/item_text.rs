//! What the macro tells the compiler about the user's structs and enums.

use alloc::string::String;
use alloc::vec::Vec;

use crate::base::error::Span;

/// A struct, or one variant of an enum.
#[derive(Clone)]
pub struct VariantSource {
    /// Its name.
    pub name: String,
    /// Where its pattern is in the text.
    pub pattern: Span,
    /// Its fields, in order.
    pub fields: Vec<FieldText>,
}

/// A field of a struct or a variant.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FieldText {
    /// The field of a tuple has none.
    pub name: Option<String>,
    /// What its type says of its text.
    pub shape: FieldShape,
}

/// What `name!` stands for, by the type of the field.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum FieldShape {
    /// Digits.
    Unsigned,
    /// Digits, perhaps after a sign.
    Signed,
    /// A decimal number, perhaps with an exponent.
    Float,
    /// Symbols that are not white space.
    Word,
    /// The pattern of the item of this name.
    Item(String),
    /// Nothing: the type does not say.
    Unknown,
}

/// The field that takes the group of this name and number.
pub(crate) fn field_of<'f>(
    fields: &'f [FieldText],
    name: &str,
    number: usize,
) -> Option<&'f FieldText> {
    match fields.first()?.name {
        Some(_) => fields.iter().find(|field| field.name.as_deref() == Some(name)),
        None => fields.get(number),
    }
}

/// For each of `groups`, its name if one of `fields` takes it.
pub(crate) fn field_names<'g>(
    groups: &'g [(String, Span)],
    fields: &[FieldText],
) -> Vec<Option<&'g str>> {
    let name_if_taken = |(number, (name, _)): (usize, &'g (String, Span))| {
        field_of(fields, name, number).map(|_| name.as_str())
    };
    groups.iter().enumerate().map(name_if_taken).collect()
}
