//! Tables as statics, and the `impl`s that hang them on a type.

use std::fmt::Debug;

use are_accel::format::{FastTable, IndexTable};
use are_compiler::support::{FastSetTables, HashedSymbols, Program, SetProgram, TokenNames};
use are_runtime::parts::{FIRST_NAMED, Job, SetTable, Table};
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// For each job, the longest scratch whose copies in a debug build fit a stack of 768 KiB.
/// The limit on slots keeps most patterns below these lengths. One with costs at run time can be
/// longer, as it also has two `u64`s for each symbol that it asks about.
const MOST_ON_STACK: [u32; Job::COUNT] = [25_700, 13_300, 65_536, 65_536];
/// The same for the walk of an `fst`, which has many more copies.
const MOST_IN_FST_STATE: u32 = 1024;

/// Collects the items that declare one pattern's or set's tables.
pub struct Declarations {
    /// The path of what generated code may use.
    pub private: TokenStream,
    pub items: TokenStream,
    /// The symbol map that has no `phf` part.
    pub plain_symbols: TokenStream,
}

fn state(len: usize) -> TokenStream {
    quote!([::core::primitive::u64; #len])
}

impl Declarations {
    fn new(krate: &TokenTree) -> Self {
        Self {
            private: quote!(#krate::__private),
            items: TokenStream::new(),
            plain_symbols: TokenStream::new(),
        }
    }

    pub fn of_pattern(krate: &TokenTree, owner: &Ident, program: &Program) -> Self {
        let mut declarations = Self::new(krate);
        let engines = declarations.add_engines(owner, program);
        declarations.add_program(owner, program, program.plan.scratch_lens, &engines);
        if let Some(names) = &program.tokens {
            declarations.add_tokens(owner, names);
        }
        declarations
    }

    pub fn of_set(krate: &TokenTree, owner: &Ident, set: &SetProgram) -> Self {
        let mut declarations = Self::new(krate);
        let len = std::array::from_fn(|job| {
            let of_members = match &set.shared {
                Some(shared) if set.is_shared => shared.plan.scratch_lens[job],
                _ => set.members.scratch_lens[job],
            };
            of_members.max(set.joint.plan.scratch_lens[job])
        });
        declarations.add_program(owner, &set.joint, len, &declarations.core_engines());
        let shared = match &set.shared {
            Some(program) => declarations.add_shared(owner, program),
            None => owner.clone(),
        };
        declarations.add_members(owner, set, &shared);
        declarations
    }

    fn core_engines(&self) -> TokenStream {
        let private = &self.private;
        quote!(#private::Core<Self>)
    }

    /// Declares the tables of the fast code, if the pattern uses it, and gives the type of its engines.
    fn add_engines(&mut self, owner: &Ident, program: &Program) -> TokenStream {
        if program.is_core_only {
            return self.core_engines();
        }
        let tables = self.add_tables("", FastTable::ALL, &program.fast_tables);
        let count = tables.len();
        let private = &self.private;
        self.items.extend(quote! {
            #[automatically_derived]
            impl #private::FastTables for #owner {
                const FAST: [&'static [::core::primitive::u8]; #count] = [#(#tables),*];
            }
        });
        quote!(#private::Fast<Self>)
    }

    fn add_indexes(&mut self, owner: &Ident, fast: &FastSetTables) {
        let indexes = self.add_tables("INDEX_", IndexTable::ALL, &fast.indexes);
        let programs = self.add_tables("EACH_", FastTable::ALL, &fast.programs);
        let index_count = indexes.len();
        let table_count = programs.len();
        let private = &self.private;
        self.items.extend(quote! {
            #[automatically_derived]
            impl #private::IndexTables for #owner {
                const INDEXES: [&'static [::core::primitive::u8]; #index_count] = [#(#indexes),*];
                const FAST_PROGRAMS: [&'static [::core::primitive::u8]; #table_count] = [#(#programs),*];
            }
        });
    }

    /// Declares a type with the tables of the program that all members share, and gives its name.
    fn add_shared(&mut self, owner: &Ident, program: &Program) -> Ident {
        let shared = format_ident!("__AreShared");
        let mut tables = self.add_tables("SHARED_", Table::ALL, &program.tables);
        let private = &self.private;
        // The set has these already, and a program must not hold them twice.
        for table in [Table::Fold, Table::QuickFold].map(|table| table as usize) {
            tables[table] = quote!(<#owner as #private::Tables>::ENCODED.tables[#table]);
        }
        self.items.extend(quote!(#[doc(hidden)] pub enum #shared {}));
        self.add_impl(
            &shared,
            &tables,
            &quote!(::core::option::Option::None),
            program.plan.scratch_lens,
            &self.core_engines(),
        );
        shared
    }

    fn add_members(&mut self, owner: &Ident, set: &SetProgram, shared: &Ident) {
        let members = &set.members;
        let engines = match &members.fast {
            Some(fast) => {
                self.add_indexes(owner, fast);
                quote!(FastSet)
            }
            None => quote!(CoreSet),
        };
        let program_count = members.program_count;
        let tables = self.add_tables("SET_", SetTable::ALL, &members.tables);
        let programs = self.add_tables("EACH_", Table::ALL, &members.programs);
        let private = &self.private;
        let scratch_sources = self.scratch_sources(members.scratch_lens);
        let count = members.member_count;
        let bits = state(count.div_ceil(64));
        let is_shared = set.is_shared;
        let fold = Table::Fold as usize;
        let quick_fold = Table::QuickFold as usize;
        self.items.extend(quote! {
            #[automatically_derived]
            impl #private::SetTables for #owner {
                type LongPage = [::core::primitive::u64; #private::long_page_len(#count)];
                type MemberBits = #bits;
                type ShortPage = [::core::primitive::u64; #private::short_page_len(#is_shared)];
                type Shared = #shared;
                type SetEngines = #private::#engines<Self, #program_count>;
                const SET: #private::EncodedSet<'static> = #private::EncodedSet {
                    tables: [#(#tables),*],
                    programs: [#(#programs),*],
                    fold: <Self as #private::Tables>::ENCODED.tables[#fold],
                    quick_fold: <Self as #private::Tables>::ENCODED.tables[#quick_fold],
                    scratch_sources: #scratch_sources,
                };
            }
        });
    }

    /// Declares a table, and gives a reference to it. It is a `static` and no `const`, so that a
    /// program holds it once.
    fn add_table(&mut self, name: &str, bytes: &[u8]) -> TokenStream {
        if bytes.is_empty() {
            return quote!(&[]);
        }
        let name = format_ident!("__ARE_{}", name.to_uppercase());
        let length = bytes.len();
        let bytes = Literal::byte_string(bytes);
        self.items.extend(quote!(static #name: [::core::primitive::u8; #length] = *#bytes;));
        quote!(&#name)
    }

    fn add_tables(
        &mut self,
        prefix: &str,
        names: &[impl Debug],
        tables: &[Vec<u8>],
    ) -> Vec<TokenStream> {
        names
            .iter()
            .zip(tables)
            .map(|(name, bytes)| self.add_table(&format!("{prefix}{name:?}"), bytes))
            .collect()
    }

    fn scratch_sources(&self, len: [u32; Job::COUNT]) -> TokenStream {
        let scratch_sources = len.into_iter().zip(MOST_ON_STACK).map(|(len, most)| {
            let lend = if len <= most { quote!(on_stack) } else { quote!(lend_oversized) };
            let private = &self.private;
            let len = len as usize;
            quote!(#private::#lend::<#len>)
        });
        quote!([#(#scratch_sources),*])
    }

    fn state_within(&self, len: u32, most: u32) -> TokenStream {
        let private = &self.private;
        let length = len as usize;
        if len <= most { state(length) } else { quote!(#private::Oversized<#length>) }
    }

    fn add_program(
        &mut self,
        owner: &Ident,
        program: &Program,
        len: [u32; Job::COUNT],
        engines: &TokenStream,
    ) {
        let mut tables = self.add_tables("", Table::ALL, &program.tables);
        self.plain_symbols = tables[Table::Symbols as usize].clone();
        let mut named = quote!(::core::option::Option::None);
        if let Some(hashed) = &program.hashed_symbols {
            tables[Table::Symbols as usize] = self.add_table("unnamed", &hashed.table);
            named = self.named(hashed);
        }
        self.add_impl(owner, &tables, &named, len, engines);
    }

    fn add_impl(
        &mut self,
        owner: &Ident,
        tables: &[TokenStream],
        named: &TokenStream,
        len: [u32; Job::COUNT],
        engines: &TokenStream,
    ) {
        let [whole, search] = [Job::Whole, Job::Ends]
            .map(|job| self.state_within(len[job as usize], MOST_ON_STACK[job as usize]));
        let index = self.state_within(len[Job::Whole as usize], MOST_IN_FST_STATE);
        let private = &self.private;
        let scratch_sources = self.scratch_sources(len);
        self.items.extend(quote! {
            #[automatically_derived]
            impl #private::Tables for #owner {
                type WholeState = #whole;
                type SearchState = #search;
                type IndexState = #index;
                type Engines = #engines;
                const ENCODED: #private::Encoded<'static> =
                    #private::Encoded { tables: [#(#tables),*], named: #named, scratch_sources: #scratch_sources };
            }
        });
    }

    fn add_tokens(&mut self, owner: &Ident, TokenNames { spellings, ignores_case }: &TokenNames) {
        let private = &self.private;
        let longest = spellings.iter().map(String::len).max().unwrap_or(0);
        let entries = spellings.iter().zip(FIRST_NAMED as u16..).map(|(name, symbol)| {
            let key = if *ignores_case { name.to_ascii_lowercase() } else { name.clone() };
            quote!(#key => #symbol)
        });
        self.items.extend(quote! {
            #[automatically_derived]
            impl #private::TokenTables for #owner {
                #[inline]
                fn symbol(__are_token: &::core::primitive::str) -> ::core::primitive::u32 {
                    use #private::phf;
                    static NAMES: phf::Map<&::core::primitive::str, ::core::primitive::u16> = phf::phf_map! { #(#entries),* };
                    #private::token_symbol::<#longest, #ignores_case>(__are_token, |__are_name| NAMES.get(__are_name).copied())
                }
            }
        });
    }

    /// The look-up of the characters that the symbol map leaves out. The `phf` map is a call of
    /// that crate's macro, as its fields depend on features that any crate can enable.
    fn named(&self, hashed: &HashedSymbols) -> TokenStream {
        let private = &self.private;
        let entries = hashed.named.iter().filter_map(|&(symbol, class)| {
            char::from_u32(symbol).map(|symbol| quote!(#symbol => #class))
        });
        quote! {
            ::core::option::Option::Some(|__are_symbol| {
                use #private::phf;
                static NAMED: phf::Map<::core::primitive::char, ::core::primitive::u16> = phf::phf_map! { #(#entries),* };
                NAMED.get(&#private::as_char(__are_symbol)).copied()
            })
        }
    }
}
