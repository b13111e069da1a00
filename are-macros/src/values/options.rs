//! The attribute `#[are(…)]`, on an item and on a field.

use proc_macro2::Ident;
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, ExprPath, Result, Token};

use crate::input::items::Item;

const TRAITS_HELP: &str = "help: write any of `#[are(FromStr, Display, Serialize, Deserialize)]`";
const WITH_HELP: &str =
    "help: write `#[are(with = path)]`, with a function from `&str` to a `Result`";

/// A trait that an item can ask for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ExtraTrait {
    FromStr,
    Display,
    Serialize,
    Deserialize,
}

pub fn is_ours(attribute: &Attribute) -> bool {
    attribute.path().is_ident("are")
}

/// The traits that an item asks for, each with its name.
pub fn extra_traits(item: &Item) -> Result<Vec<(ExtraTrait, Ident)>> {
    let on_variants =
        item.variants.iter().filter(|_| item.is_enum).flat_map(|variant| &variant.attributes);
    if let Some(attribute) = on_variants.into_iter().find(|attribute| is_ours(attribute)) {
        let message =
            "a variant takes no `#[are(…)]`\nhelp: traits go on the enum, and `with` on a field";
        return Err(Error::new_spanned(attribute, message));
    }
    let mut traits: Vec<(ExtraTrait, Ident)> = Vec::new();
    for attribute in item.attributes.iter().filter(|attribute| is_ours(attribute)) {
        let names = attribute
            .parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated)
            .map_err(|error| {
                Error::new(error.span(), format!("expected the name of a trait\n{TRAITS_HELP}"))
            })?;
        for name in names {
            let extra =
                extra_trait(item, &name).map_err(|message| Error::new(name.span(), message))?;
            if traits.iter().all(|(known, _)| *known != extra) {
                traits.push((extra, name));
            }
        }
    }
    Ok(traits)
}

fn extra_trait(item: &Item, name: &Ident) -> core::result::Result<ExtraTrait, String> {
    let extra = match &*name.to_string() {
        "FromStr" => ExtraTrait::FromStr,
        "Display" => ExtraTrait::Display,
        "Serialize" => ExtraTrait::Serialize,
        "Deserialize" => ExtraTrait::Deserialize,
        _ => return Err(format!("`are` cannot add `{name}`\n{TRAITS_HELP}")),
    };
    match extra {
        _ if !item.is_enum && !item.has_fields() => Err(format!(
            "a struct without fields is a matcher, so it has no value for `{name}`\nhelp: make it an enum, or give it a field"
        )),
        ExtraTrait::Display | ExtraTrait::Serialize if item.has_fields() => Err(format!(
            "`{name}` writes a variant's usage, which would leave out the fields\nhelp: remove it here, and implement `{name}` yourself"
        )),
        ExtraTrait::FromStr if item.lifetime.is_some() => {
            Err("`FromStr` cannot give a value that borrows from its input\nhelp: make the borrowed fields `String`s, or call `Parse::parse`".into())
        }
        _ => Ok(extra),
    }
}

/// The function that a field is read with, if it names one.
pub fn converter(attributes: &[Attribute]) -> Result<Option<ExprPath>> {
    let mut converter = None;
    for attribute in attributes.iter().filter(|attribute| is_ours(attribute)) {
        let parsed = attribute.parse_nested_meta(|option| {
            if !option.path.is_ident("with") || converter.is_some() {
                return Err(option.error("a field takes only `with`, and that once"));
            }
            converter = Some(option.value()?.parse()?);
            Ok(())
        });
        parsed.map_err(|error| Error::new(error.span(), format!("{error}\n{WITH_HELP}")))?;
    }
    Ok(converter)
}
