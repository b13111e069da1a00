//! The procedural macro behind [`are`](https://docs.rs/are). Depend on that crate, not this one.
//!
//! It is a thin shell: `input` writes tokens out as text, `are-compiler` compiles the text, and
//! `emit` gives its tables back as byte strings.

mod emit;
mod expand;
mod input;

/// Expands `$crate` and then the input of `are!`.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::expand(input.into()).into()
}
