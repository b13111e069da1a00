//! The macro's `struct` and `enum` items.

use are_compiler::support::{Program, SetProgram, StreamState};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::attributes;
use super::tables::Declarations;
use crate::input::items::{Item, ItemKind, Variant};

/// The item as the user declared it, with `code` beside it.
fn declared(item: &Item, code: &TokenStream) -> TokenStream {
    let Item { attributes, visibility, name, body } = item;
    let declaration = match body {
        ItemKind::Struct(_) => quote!(struct #name;),
        ItemKind::Enum(variants) => {
            let variants = variants
                .iter()
                .map(|Variant { attributes, name, .. }| quote!(#(#attributes)* #name));
            quote!(enum #name { #(#variants),* })
        }
    };
    let conditions = attributes::named(attributes, &["cfg"]);
    let of_variants = item.variants().iter().flat_map(|variant| &variant.attributes);
    let allowance = attributes::allow_own_deprecation(attributes.iter().chain(of_variants));
    quote! {
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #(#attributes)*
        #visibility #declaration
        #conditions
        #allowance
        const _: () = { #code };
    }
}

pub fn pattern(krate: &TokenTree, item: &Item, program: &Program) -> TokenStream {
    let (name, len) = (&item.name, program.const_state_len());
    let Declarations { private, items, plain_symbols } =
        Declarations::of_pattern(krate, name, program);
    let code = quote! {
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
    };
    declared(item, &code)
}

pub fn tokens(krate: &TokenTree, item: &Item, program: &Program) -> TokenStream {
    let name = &item.name;
    let Declarations { private, items, .. } = Declarations::of_pattern(krate, name, program);
    let code = quote! {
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
    };
    declared(item, &code)
}

pub fn word_list(krate: &TokenTree, item: &Item, set: &SetProgram) -> TokenStream {
    let (name, programs) = (&item.name, set.members.counts[1]);
    let Declarations { private, items, .. } = Declarations::of_set(krate, name, set);
    let code = quote! {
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
    };
    declared(item, &code)
}

pub fn choice(krate: &TokenTree, item: &Item, set: &SetProgram) -> TokenStream {
    let name = &item.name;
    let programs = set.members.counts[1];
    let Declarations { private, items, .. } = Declarations::of_set(krate, name, set);
    let stream = match set.stream {
        StreamState::Words(len) => quote!(#private::KeptInStream<Self, #programs, #len>),
        StreamState::Packed(bytes) => quote!(#private::PackedStream<Self, #programs, #bytes>),
    };
    let variants = item.variants().iter().map(|variant| &variant.name);
    // Paths name the enum and the trait in full, as a variant may be called `ALL` or `Set`.
    let code = quote! {
        #items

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
    };
    declared(item, &code)
}
