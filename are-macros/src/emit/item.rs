//! The macro's `struct` and `enum` items.

use are_compiler::support::{Program, SetProgram, StreamSize};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Fields};

use super::attributes;
use super::parse::{self, CheckedVariant};
use super::tables::Declarations;
use crate::input::items::{Item, Variant};
use crate::values::options;

/// Whether the patterns of an item have drawn a warning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Warned {
    Yes,
    No,
}

/// The attributes that stay on the declaration.
fn kept(item: &Item, attributes: &[Attribute], warned: Warned) -> TokenStream {
    let mut kept = TokenStream::new();
    for attribute in attributes.iter().filter(|attribute| !options::is_ours(attribute)) {
        let mut attribute = attribute.clone();
        if !item.has_fields() {
            attribute.meta =
                syn::parse2(attributes::without_derived(&attribute.meta)).unwrap_or(attribute.meta);
        }
        if warned == Warned::Yes {
            let meta = attributes::without_expected_deprecation(&attribute.meta);
            attribute.meta = syn::parse2(meta).unwrap_or(attribute.meta);
        }
        attribute.to_tokens(&mut kept);
    }
    kept
}

fn fields(variant: &Variant) -> Fields {
    let mut fields = variant.fields.clone();
    for field in &mut fields {
        field.attrs.retain(|attribute| !options::is_ours(attribute));
    }
    fields
}

/// The item as the user declared it, with `code` beside it.
pub fn declared(item: &Item, code: &TokenStream, warned: Warned) -> TokenStream {
    let Item { attributes, visibility, name, lifetime, variants, .. } = item;
    let generics = lifetime.as_ref().map(|lifetime| quote!(<#lifetime>));
    let declaration = if item.is_enum {
        let variants = variants.iter().map(|variant| {
            let attributes = kept(item, &variant.attributes, warned);
            let name = &variant.name;
            let fields = fields(variant);
            quote!(#attributes #name #fields)
        });
        quote!(enum #name #generics { #(#variants),* })
    } else {
        match fields(&variants[0]) {
            named @ Fields::Named(_) => quote!(struct #name #generics #named),
            others => quote!(struct #name #generics #others;),
        }
    };
    let derives = (!item.has_fields()).then(|| {
        quote! {
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        }
    });
    let own_attributes = kept(item, attributes, warned);
    let conditions = attributes::named(attributes, &["cfg"]);
    let of_variants =
        variants.iter().filter(|_| item.is_enum).flat_map(|variant| &variant.attributes);
    let of_fields =
        variants.iter().flat_map(|variant| &variant.fields).flat_map(|field| &field.attrs);
    let allowance =
        attributes::allow_own_deprecation(attributes.iter().chain(of_variants).chain(of_fields));
    quote! {
        #derives
        #own_attributes
        #visibility #declaration

        #conditions
        #allowance
        const _: () = { #code };
    }
}

pub fn pattern(krate: &TokenTree, item: &Item, program: &Program) -> TokenStream {
    let name = &item.name;
    let len = program.const_state_len();
    let Declarations { private, items, plain_symbols } =
        Declarations::of_pattern(krate, name, program);
    quote! {
        #items

        #[automatically_derived]
        impl #krate::Matcher for #name {
            type Machine = #private::Compiled<Self>;

            #[inline(always)]
            fn __machine(&self) -> &Self::Machine {
                &#private::Compiled::NEW
            }
        }

        impl #name {
            /// Whether the whole input matches, for use in `const` code.
            #[must_use]
            pub const fn matches_const(&self, input: &::core::primitive::str) -> ::core::primitive::bool {
                #private::matches_const::<Self, #len>(#plain_symbols, input)
            }
        }

        #private::impl_fst!([] #name);
    }
}

pub fn tokens(krate: &TokenTree, item: &Item, program: &Program) -> TokenStream {
    let name = &item.name;
    let Declarations { private, items, .. } = Declarations::of_pattern(krate, name, program);
    quote! {
        #items
        #[automatically_derived]
        impl #krate::TokenMatcher for #name {
            type Matcher = #private::Compiled<Self>;
            #[inline(always)]
            fn __matcher(&self) -> &Self::Matcher {
                &#private::Compiled::NEW
            }
            #[inline(always)]
            fn __symbol(&self, __are_token: &::core::primitive::str) -> ::core::primitive::u32 {
                <Self as #private::TokenTables>::symbol(__are_token)
            }
            #[inline(always)]
            fn __encoded(&self) -> #private::Encoded<'_> {
                <Self as #private::Tables>::ENCODED
            }
        }
    }
}

pub fn word_list(krate: &TokenTree, item: &Item, set: &SetProgram) -> TokenStream {
    let name = &item.name;
    let programs = set.members.program_count;
    let Declarations { private, items, .. } = Declarations::of_set(krate, name, set);
    quote! {
        #items

        #[automatically_derived]
        impl #krate::MatcherSet for #name {
            type Id = ::core::primitive::usize;
            type Machine = #private::Programs<Self, #programs>;

            #[inline(always)]
            fn __machine(&self) -> &Self::Machine {
                &#private::Programs::NEW
            }
        }
    }
}

/// For an item with fields. Its tables hang on a type of their own, as the item may have a lifetime.
pub fn value(
    krate: &TokenTree,
    item: &Item,
    set: &SetProgram,
    checked: &[CheckedVariant<'_>],
) -> TokenStream {
    let owner = format_ident!("__AreSet");
    let programs = set.members.program_count;
    let Declarations { private, items, .. } = Declarations::of_set(krate, &owner, set);
    let parse =
        parse::implementation(krate, item, checked, &quote!(#private::Programs<#owner, #programs>));
    quote! {
        #[doc(hidden)]
        pub enum #owner {}
        #items
        #parse
    }
}

/// For an enum without fields.
pub fn choice(
    krate: &TokenTree,
    item: &Item,
    set: &SetProgram,
    checked: &[CheckedVariant<'_>],
) -> TokenStream {
    let name = &item.name;
    let programs = set.members.program_count;
    let Declarations { private, items, .. } = Declarations::of_set(krate, name, set);
    let stream = match set.stream {
        StreamSize::Words(len) => quote!(#private::WordStream<Self, #programs, #len>),
        StreamSize::Packed(bytes) => quote!(#private::PackedStream<Self, #programs, #bytes>),
    };
    let variants = item.variants.iter().map(|variant| &variant.name);
    let parse =
        parse::implementation(krate, item, checked, &quote!(#private::Programs<Self, #programs>));
    // Paths name the enum and the trait in full, as a variant may be called `ALL` or `Set`.
    quote! {
        #items
        #parse

        #[automatically_derived]
        impl #private::MemberId for #name {
            #[inline]
            fn from_number(__are_number: ::core::primitive::usize) -> ::core::option::Option<Self> {
                <Self as #krate::Choice>::ALL.get(__are_number).copied()
            }

            #[inline]
            fn number(self) -> ::core::primitive::usize {
                self as ::core::primitive::usize
            }
        }

        #[automatically_derived]
        impl #krate::Choice for #name {
            type Set = #private::CompiledSet<Self, Self, #programs>;
            type StreamState = #stream;

            const SET: <Self as #krate::Choice>::Set = #private::CompiledSet::NEW;
            const ALL: &'static [Self] = &[#(Self::#variants),*];
        }

        impl #name {
            /// The variant whose pattern is nearest to the whole input.
            pub fn nearest(input: impl ::core::convert::AsRef<[::core::primitive::u8]>) -> #krate::Nearest<Self> {
                #krate::MatcherSet::nearest(&<Self as #krate::Choice>::SET, input)
            }

            /// `nearest` for input that arrives a byte at a time.
            pub fn stream() -> #krate::NearestStream<Self> {
                ::core::default::Default::default()
            }

            /// Which engine runs the variants' patterns.
            #[must_use]
            pub fn engine() -> #krate::Engine {
                #private::engine_of::<Self>()
            }

            /// The bytes of tables behind `nearest`.
            #[must_use]
            pub fn table_bytes() -> ::core::primitive::usize {
                #private::table_bytes_of::<Self>()
            }
        }
    }
}
