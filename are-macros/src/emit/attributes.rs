//! The attributes of an item that the code beside it needs too.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Path, Token};

use crate::input::items::is_punct;

/// Those that have one of `names`, each under the `cfg_attr`s that it stands in.
pub fn named(attributes: &[Attribute], names: &[&str]) -> TokenStream {
    let kept = attributes
        .iter()
        .filter_map(|attribute| filtered(&attribute.meta, names, &|meta| meta.to_token_stream()));
    quote!(#(#[#kept])*)
}

/// `#[allow(deprecated)]` wherever one of `attributes` deprecates. Elsewhere it would be an error
/// under `#![forbid(deprecated)]`.
pub fn allow_own_deprecation<'a>(attributes: impl Iterator<Item = &'a Attribute>) -> TokenStream {
    let kept = attributes.filter_map(|attribute| {
        filtered(&attribute.meta, &["deprecated"], &|_| quote!(allow(deprecated)))
    });
    quote!(#(#[#kept])*)
}

/// The lint levels among `attributes`, for code that only warns. An `expect` holds as an `allow` there.
pub fn lint_levels(attributes: &[Attribute]) -> TokenStream {
    let levels = named(attributes, &["cfg", "allow", "warn", "deny", "forbid"]);
    let expected =
        attributes.iter().filter_map(|attribute| filtered(&attribute.meta, &["expect"], &as_allow));
    quote!(#levels #(#[#expected])*)
}

fn as_allow(expect: &Meta) -> TokenStream {
    let lints = expect.require_list().map(|list| list.tokens.clone()).unwrap_or_default();
    quote!(allow(#lints))
}

/// The traits that an item without fields has whether or not it derives them.
const DERIVED: [&str; 6] = ["Clone", "Copy", "Debug", "PartialEq", "Eq", "Hash"];

/// `meta`, in which no `derive` names one of those.
pub fn without_derived(meta: &Meta) -> TokenStream {
    let is_derived = |path: &Path| {
        let is_standard = |first: &syn::PathSegment| first.ident == "core" || first.ident == "std";
        path.segments.last().is_some_and(|last| DERIVED.iter().any(|name| last.ident == name))
            && (path.segments.len() == 1 || path.segments.first().is_some_and(is_standard))
    };
    without(meta, "derive", &is_derived)
}

/// `meta`, in which no `expect` names `deprecated`. A pattern's warnings stand beside its item, so they
/// could not fulfil that expectation.
pub fn without_expected_deprecation(meta: &Meta) -> TokenStream {
    without(meta, "expect", &|lint| lint.is_ident("deprecated"))
}

/// `meta`, with some entries taken out of each list called `name`, also under `cfg_attr`.
fn without(meta: &Meta, name: &str, is_unwanted: &dyn Fn(&Path) -> bool) -> TokenStream {
    let Meta::List(list) = meta else { return meta.to_token_stream() };
    let path = &list.path;
    match list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated) {
        Ok(entries)
            if path.is_ident(name) && entries.iter().any(|entry| is_unwanted(entry.path())) =>
        {
            let others: Vec<&Meta> =
                entries.iter().filter(|entry| !is_unwanted(entry.path())).collect();
            // An attribute with nothing left in it would draw a warning of its own.
            let is_empty = others.iter().all(|entry| entry.path().is_ident("reason"));
            if is_empty { quote!(cfg_attr(any(), #meta)) } else { quote!(#path(#(#others),*)) }
        }
        Ok(parts) if path.is_ident("cfg_attr") => {
            let parts = parts.iter().map(|part| without(part, name, is_unwanted));
            quote!(#path(#(#parts),*))
        }
        _ => meta.to_token_stream(),
    }
}

fn filtered(
    meta: &Meta,
    names: &[&str],
    rewrite: &dyn Fn(&Meta) -> TokenStream,
) -> Option<TokenStream> {
    if names.iter().any(|name| meta.path().is_ident(name)) {
        return Some(rewrite(meta));
    }
    let list = meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"))?;
    let tokens: Vec<TokenTree> = list.tokens.clone().into_iter().collect();
    let mut parts = tokens
        .split(|token| is_punct(token, ','))
        .map(|part| TokenStream::from_iter(part.iter().cloned()));
    let condition = parts.next()?;
    let kept: Vec<TokenStream> =
        parts.filter_map(|part| filtered(&syn::parse2(part).ok()?, names, rewrite)).collect();
    (!kept.is_empty()).then(|| quote!(cfg_attr(#condition, #(#kept),*)))
}
