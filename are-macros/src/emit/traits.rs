//! The traits that `#[are(…)]` adds to an item.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::parse::lifetime_and_type;
use crate::input::items::Item;
use crate::values::options::ExtraTrait;

/// `written` is the name of the trait in the attribute.
pub fn implementation(
    krate: &TokenTree,
    item: &Item,
    extra: ExtraTrait,
    written: &Ident,
) -> TokenStream {
    let name = &item.name;
    // If the user's crate has no `serde`, the error is on the name of the trait.
    let serde = quote_spanned!(written.span()=> ::serde);
    let usage =
        quote!(<Self as #krate::Parse<'_>>::__VARIANTS[*self as ::core::primitive::usize].usage());
    match extra {
        ExtraTrait::FromStr => quote! {
            #[automatically_derived]
            impl ::core::str::FromStr for #name {
                type Err = #krate::ParseError;

                fn from_str(__are_text: &::core::primitive::str) -> ::core::result::Result<Self, #krate::ParseError> {
                    <Self as #krate::Parse<'_>>::parse(__are_text)
                }
            }
        },
        ExtraTrait::Display => quote! {
            #[automatically_derived]
            impl ::core::fmt::Display for #name {
                fn fmt(&self, __are_out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __are_out.pad(#usage)
                }
            }
        },
        ExtraTrait::Serialize => quote! {
            #[automatically_derived]
            impl #serde::Serialize for #name {
                fn serialize<__S: #serde::Serializer>(&self, __are_out: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                    __are_out.serialize_str(#usage)
                }
            }
        },
        ExtraTrait::Deserialize => deserialize(krate, item, &serde),
    }
}

fn deserialize(krate: &TokenTree, item: &Item, serde: &TokenStream) -> TokenStream {
    let (lifetime, own_type) = lifetime_and_type(item);
    let expected = format!("text for a `{}`", item.name);
    // A value that borrows can be made only from text that outlives the deserializer.
    let (generics, visit, text) = match item.lifetime {
        Some(_) => (
            quote!('__de: #lifetime, #lifetime),
            quote!(visit_borrowed_str),
            quote!(&'__de ::core::primitive::str),
        ),
        None => (quote!('__de), quote!(visit_str), quote!(&::core::primitive::str)),
    };
    quote! {
        struct __AreVisitor<T>(::core::marker::PhantomData<T>);

        #[automatically_derived]
        impl<#generics> #serde::de::Visitor<'__de> for __AreVisitor<#own_type> {
            type Value = #own_type;

            fn expecting(&self, __are_out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                __are_out.write_str(#expected)
            }

            fn #visit<__E: #serde::de::Error>(self, __are_text: #text) -> ::core::result::Result<#own_type, __E> {
                <#own_type as #krate::Parse<'_>>::parse(__are_text).map_err(__E::custom)
            }
        }

        #[automatically_derived]
        impl<#generics> #serde::Deserialize<'__de> for #own_type {
            fn deserialize<__D: #serde::Deserializer<'__de>>(__are_in: __D) -> ::core::result::Result<Self, __D::Error> {
                __are_in.deserialize_str(__AreVisitor::<Self>(::core::marker::PhantomData))
            }
        }
    }
}
