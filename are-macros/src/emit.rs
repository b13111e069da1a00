//! A compiled program as Rust: data and a few `impl`s. The loops are all in `are-runtime`.

use are_compiler::support::{HashedSymbols, Lengths, Program, Role};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::spanned::Spanned;

use crate::items::{Body, Item, Variant};
use crate::source::Source;

pub struct Emitter {
    krate: TokenStream,
    private: TokenStream,
}

fn static_name(role: Role) -> Ident {
    format_ident!("__ARE_{}", format!("{role:?}").to_uppercase())
}

/// A `static`, not a `const`, so that a program holds each table once.
fn static_bytes(name: &Ident, bytes: &[u8]) -> TokenStream {
    let (length, bytes) = (bytes.len(), Literal::byte_string(bytes));
    quote!(static #name: [::core::primitive::u8; #length] = *#bytes;)
}

impl Emitter {
    pub fn new(krate: &TokenTree) -> Self {
        Self { krate: quote!(#krate), private: quote!(#krate::__private) }
    }

    /// The statics of `program`, and the `impl` that hangs them on `owner`.
    fn tables(&self, owner: &Ident, program: &Program) -> TokenStream {
        let private = &self.private;
        let statics = Role::ALL.map(|role| static_bytes(&static_name(role), program.table(role)));
        let [plain_symbols, decider, span_finder, reach, filter, measurer, searcher] = [
            Role::Symbols,
            Role::Dfa,
            Role::Nfa,
            Role::Reach,
            Role::Filter,
            program.measurer,
            program.searcher,
        ]
        .map(static_name);
        let [whole_words, search_words, span_words] =
            [program.measurer, program.searcher, Role::Nfa].map(|role| program.state_words(role));
        let (start_words, table_bytes) = (program.start_words(), program.table_bytes());
        let (Lengths { least_bytes, most_bytes }, short_dfa) =
            (program.lengths, static_name(Role::ShortDfa));
        let (symbols, named) = match &program.hashed_symbols {
            Some(hashed) => self.hashed_symbols(hashed),
            None => (quote!(&#plain_symbols), quote!(::core::option::Option::None)),
        };
        let (word, table) =
            (quote!(::core::primitive::u64), quote!(&'static [::core::primitive::u8]));
        quote! {
            #(#statics)*
            #[automatically_derived]
            impl #private::Tables for #owner {
                type WholeState = [#word; #whole_words];
                type SearchState = [#word; #search_words];
                type SpanState = [#word; #span_words];
                type SpanStarts = [::core::primitive::usize; #start_words];
                const SYMBOLS: #table = #symbols;
                const NAMED: #private::Named = #named;
                const LENGTHS: #private::Lengths = #private::Lengths { least_bytes: #least_bytes, most_bytes: #most_bytes };
                const TABLE_BYTES: ::core::primitive::usize = #table_bytes;
                const DECIDER: #table = &#decider;
                const SHORT_DFA: #table = &#short_dfa;
                const MEASURER: #table = &#measurer;
                const SEARCHER: #table = &#searcher;
                const SPAN_FINDER: #table = &#span_finder;
                const REACH: #table = &#reach;
                const FILTER: #table = &#filter;
            }
        }
    }

    /// The symbol map, and the look-up of the characters that it leaves out. The `phf` map is a
    /// call of that crate's macro, as its fields depend on features that any crate can enable.
    fn hashed_symbols(&self, hashed: &HashedSymbols) -> (TokenStream, TokenStream) {
        let (private, name) = (&self.private, format_ident!("__ARE_UNNAMED"));
        let table = static_bytes(&name, &hashed.table);
        let entries = hashed.named.iter().filter_map(|&(symbol, class)| {
            char::from_u32(symbol).map(|symbol| quote!(#symbol => #class))
        });
        let named = quote! {
            ::core::option::Option::Some(|__are_symbol| {
                use #private::phf;
                static NAMED: phf::Map<::core::primitive::char, ::core::primitive::u16> = phf::phf_map! { #(#entries),* };
                NAMED.get(&#private::as_char(__are_symbol)).copied()
            })
        };
        (quote!({ #table &#name }), named)
    }

    /// A block that declares the tables and ends in `value`, an associated item of `Compiled`.
    fn compiled(&self, program: &Program, value: &TokenStream) -> TokenStream {
        let (private, owner) = (&self.private, format_ident!("__ArePattern"));
        let tables = self.tables(&owner, program);
        quote!({ enum #owner {} #tables #private::Compiled::<#owner, _>::#value })
    }

    pub fn constant(&self, program: &Program) -> TokenStream {
        self.compiled(program, &quote!(NEW))
    }

    pub fn expression(&self, program: &Program, source: &Source) -> syn::Result<TokenStream> {
        if source.costs.is_empty() && source.bounds.is_empty() {
            return Ok(self.constant(program));
        }
        let private = &self.private;
        let local = |name: &str| Ident::new(&format!("__are_{name}"), Span::mixed_site());
        let [function, seen, wanted, bounds] = ["function", "seen", "wanted", "bounds"].map(local);
        let (symbol, asker, method) = if program.is_bytes {
            (quote!(u8), quote!(AskBytes), "__cost_of_bytes")
        } else {
            (quote!(char), quote!(AskChars), "__cost_of_chars")
        };
        let (mut bindings, mut arms) = (Vec::new(), Vec::new());
        for (number, (keyword, tokens)) in (0u32..).zip(&source.costs) {
            let value: syn::Expr = syn::parse2(tokens.clone()).map_err(|error| {
                let span = if tokens.is_empty() { *keyword } else { error.span() };
                syn::Error::new(span, "expected a Rust expression after `dyn`\nhelp: give a closure or another value with the `Cost` trait, as in `cost K = dyn costs;`")
            })?;
            let name = local(&format!("cost_{number}"));
            bindings.push(match &value {
                syn::Expr::Closure(_) => quote!(let #name = #private::cost_closure::<::core::primitive::#symbol, _>(#value);),
                _ => quote!(let #name = #value;),
            });
            // A value of the wrong type is reported where the method is.
            let method = Ident::new(method, value.span());
            arms.push(quote!(#number => #name.#method(#seen, #wanted),));
        }
        let given = source.bounds.iter().map(|group| group.stream());
        let count = source.bounds.len();
        let value = quote! {
            with(#private::Supplied::new(
                move |#function, #seen, #wanted| match #function { #(#arms)* _ => ::core::option::Option::None },
                #bounds,
            ))
        };
        let matcher = self.compiled(program, &value);
        let import = (!arms.is_empty()).then(|| quote!(use #private::#asker as _;));
        Ok(quote!({
            #(#bindings)*
            let #bounds: [::core::primitive::u32; #count] = [#({ #given }),*];
            #import
            #matcher
        }))
    }

    pub fn item(&self, item: &Item, program: &Program) -> TokenStream {
        let Item { attributes, visibility, name, body } = item;
        let (declaration, methods) = match body {
            Body::Struct(_) => (quote!(struct #name;), self.struct_methods(name, program)),
            Body::Enum(variants) => {
                let declared = variants
                    .iter()
                    .map(|Variant { attributes, name, .. }| quote!(#(#attributes)* #name));
                (quote!(enum #name { #(#declared),* }), self.enum_methods(name, variants))
            }
        };
        let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
        let tables = self.tables(name, program);
        quote! {
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            #(#attributes)*
            #visibility #declaration
            #(#conditions)*
            const _: () = { #tables #methods };
        }
    }

    fn struct_methods(&self, name: &Ident, program: &Program) -> TokenStream {
        let (Self { krate, private }, symbols) = (self, static_name(Role::Symbols));
        let words =
            if program.table(Role::Dfa).is_empty() { program.state_words(Role::Nfa) } else { 0 };
        quote! {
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
                    #private::matches_const::<Self>(&#symbols, &mut [0; #words], input)
                }
            }

            #private::impl_fst!([] #name);
        }
    }

    fn enum_methods(&self, name: &Ident, variants: &[Variant]) -> TokenStream {
        let (Self { krate, private }, names) = (self, variants.iter().map(|variant| &variant.name));
        quote! {
            #[automatically_derived]
            impl #private::Variants for #name {
                const ALL: &'static [Self] = &[#(Self::#names),*];
            }

            impl #name {
                /// The variant whose pattern is nearest to the whole input.
                pub fn nearest(input: impl ::core::convert::AsRef<[::core::primitive::u8]>) -> #krate::Nearest<Self> {
                    #private::nearest(input.as_ref())
                }

                /// `nearest` for input that arrives a byte at a time.
                pub fn stream() -> #krate::NearestStream<Self> {
                    ::core::default::Default::default()
                }

                /// Which engine runs the variants' patterns.
                #[must_use]
                pub fn engine() -> #krate::Engine {
                    #krate::Matcher::engine(&#private::Compiled::<Self>::NEW)
                }

                /// The bytes of tables behind `nearest`.
                #[must_use]
                pub fn table_bytes() -> ::core::primitive::usize {
                    <Self as #private::Tables>::TABLE_BYTES
                }
            }
        }
    }
}
