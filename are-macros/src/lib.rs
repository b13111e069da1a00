//! The procedural macro behind [`are`](https://docs.rs/are). Depend on that crate, not this one.
//!
//! It is a thin shell: `input` writes tokens out as text, `are-compiler` compiles the text, and
//! `emit` gives its tables back as byte strings. `values` checks the fields of items against their patterns.

mod emit;
mod expand;
mod input;
mod target;
mod values;

use proc_macro::TokenStream;
use target::Target;

/// Expands `$crate` and then the input of `are!`, for a target that has an operating system and a heap.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Target { is_bare_metal: false, has_alloc: true }).into()
}

/// The same without the feature `alloc`.
#[doc(hidden)]
#[proc_macro]
pub fn expand_without_alloc(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Target { is_bare_metal: false, has_alloc: false }).into()
}

/// The same for `target_os = "none"`.
#[doc(hidden)]
#[proc_macro]
pub fn expand_for_bare_metal(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Target { is_bare_metal: true, has_alloc: true }).into()
}

/// The same for `target_os = "none"`, without the feature `alloc`.
#[doc(hidden)]
#[proc_macro]
pub fn expand_for_bare_metal_without_alloc(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Target { is_bare_metal: true, has_alloc: false }).into()
}
