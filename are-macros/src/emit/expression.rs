//! The macro's expression form.

use are_compiler::support::{Program, SetProgram};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::spanned::Spanned;
use syn::{Expr, Stmt};

use super::tables::Declarations;
use crate::input::source::Source;

/// A block that declares the tables and ends in `value`, an associated item of `Compiled`.
fn compiled(krate: &TokenTree, program: &Program, value: &TokenStream) -> TokenStream {
    let owner = format_ident!("__ArePattern");
    let Declarations { private, items, .. } = Declarations::of_pattern(krate, &owner, program);
    let matcher = if program.tokens.is_some() { quote!(CompiledTokens) } else { quote!(Compiled) };
    quote!({ enum #owner {} #items #private::#matcher::<#owner, _>::#value })
}

pub fn constant(krate: &TokenTree, program: &Program) -> TokenStream {
    compiled(krate, program, &quote!(NEW))
}

pub fn set(krate: &TokenTree, set: &SetProgram) -> TokenStream {
    let owner = format_ident!("__AreSet");
    let programs = set.members.program_count;
    let Declarations { private, items, .. } = Declarations::of_set(krate, &owner, set);
    quote!({ enum #owner {} #items #private::CompiledSet::<#owner, ::core::primitive::usize, #programs>::NEW })
}

/// The closure that `value` is, without what is wrapped around it, or the block that ends in one.
fn closure(value: &Expr) -> Option<&Expr> {
    match value {
        Expr::Closure(_) => Some(value),
        Expr::Group(syn::ExprGroup { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Reference(syn::ExprReference { expr, .. }) => closure(expr),
        Expr::Block(syn::ExprBlock { block, .. }) => match &block.stmts[..] {
            [Stmt::Expr(only, None)] => closure(only),
            [.., Stmt::Expr(last, None)] => closure(last).and(Some(value)),
            _ => None,
        },
        _ => None,
    }
}

pub fn pattern(krate: &TokenTree, program: &Program, source: &Source) -> syn::Result<TokenStream> {
    if source.costs.is_empty() && source.bounds.is_empty() {
        return Ok(constant(krate, program));
    }
    let private = quote!(#krate::__private);
    let local = |name: &str| Ident::new(&format!("__are_{name}"), Span::mixed_site());
    let [function, seen, wanted, bounds] = ["function", "seen", "wanted", "bounds"].map(local);
    let (symbol, asker, method) = if program.is_bytes {
        (quote!(u8), quote!(AskBytes), "__cost_of_bytes")
    } else {
        (quote!(char), quote!(AskChars), "__cost_of_chars")
    };
    let mut bindings = Vec::new();
    let mut arms = Vec::new();
    for (number, (keyword, tokens)) in (0u32..).zip(&source.costs) {
        let value: Expr = syn::parse2(tokens.clone()).map_err(|error| {
            let span = if tokens.is_empty() { *keyword } else { error.span() };
            syn::Error::new(span, "expected a Rust expression after `dyn`\nhelp: give a closure or another value with the `Cost` trait, as in `cost K = dyn costs;`")
        })?;
        let name = local(&format!("cost_{number}"));
        // A closure learns the types of its parameters only from the call that it is written in.
        bindings.push(match closure(&value) {
            Some(closure) => quote!(let #name = #private::cost_closure::<::core::primitive::#symbol, _>(#closure);),
            None => quote!(let #name = #value;),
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
    let matcher = compiled(krate, program, &value);
    let import = (!arms.is_empty()).then(|| quote!(use #private::#asker as _;));
    Ok(quote!({
        #(#bindings)*
        let #bounds: [::core::primitive::u32; #count] = [#({ #given }),*];
        #import
        #matcher
    }))
}
