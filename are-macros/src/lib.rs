//! The procedural macro behind [`are`](https://docs.rs/are). Depend on that crate, not this one.
//!
//! It is a thin shell: tokens are written out as text, `are-compiler` compiles the text, and its
//! tables go back out as byte strings.

mod emit;
mod expand;
mod items;
mod source;

/// Expands `$crate` and then the input of `are!`.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::expand(input.into()).into()
}
