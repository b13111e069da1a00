//! The attributes of an item that the code beside it needs too.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, Meta};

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
