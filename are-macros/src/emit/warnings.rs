//! Warnings. A macro's one way to give them on stable Rust is to use something deprecated.

use are_compiler::Warning;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Attribute;

use super::attributes;
use crate::input::source::Source;

/// An item that warns on the token, unless `attributes` say otherwise.
pub fn warning(warning: &Warning, source: &Source, attributes: &[Attribute]) -> TokenStream {
    let note = format!("{}\nhelp: {}", warning.message(), warning.help());
    let name = Ident::new("LIKELY_MISTAKE", source.span_at(warning.range().start));
    let levels = attributes::lint_levels(attributes);
    quote! {
        #levels
        const _: () = {
            #[deprecated(note = #note)]
            const LIKELY_MISTAKE: () = ();
            #name
        };
    }
}
