//! From the macro's input to its output.
//!
//! After an error in a pattern, a matcher of the empty language stands in for it, so that the
//! code that uses it reports nothing more.

use are_compiler::support::{self as compiler, Program, Settings};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use crate::emit::Emitter;
use crate::items::{self, Body, Item, is_punct};
use crate::source::Source;

pub fn expand(input: TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = input.into_iter().collect();
    let Some((krate, mut rest)) = tokens.split_first() else { return TokenStream::new() };
    let (emitter, mut source) = (Emitter::new(krate), Source::default());
    while items::keyword_position(rest).is_none() {
        let Some(end) = rest.iter().position(|token| is_punct(token, ';')) else {
            source.expression(rest, Span::call_site());
            return expression(&emitter, &source);
        };
        source.directive(&rest[..=end]);
        rest = &rest[end + 1..];
    }
    match items::parse(rest) {
        Ok(items) => declarations(&emitter, source, &items),
        Err(error) => error.into_compile_error(),
    }
}

fn stand_in() -> Program {
    compiler::compile_expression("[]").expect("the empty language compiles")
}

fn expression(emitter: &Emitter, source: &Source) -> TokenStream {
    let program = compiler::compile_expression(&source.text).map_err(|error| source.error(&error));
    program.and_then(|program| emitter.expression(&program, source)).unwrap_or_else(|error| {
        let (error, stand_in) = (error.into_compile_error(), emitter.constant(&stand_in()));
        quote!({ #error #stand_in })
    })
}

fn declarations(emitter: &Emitter, mut source: Source, items: &[Item]) -> TokenStream {
    let has_enum = items.iter().any(|item| matches!(item.body, Body::Enum(_)));
    let mut output = TokenStream::new();
    let settings = Settings::parse(&source.text, has_enum);
    let settings =
        settings.map_err(|error| output.extend(source.error(&error).into_compile_error())).ok();
    for item in items {
        let program = match settings.as_ref().map(|settings| compile(&mut source, settings, item)) {
            Some(Ok(program)) => program,
            failed => {
                output.extend(
                    failed
                        .and_then(Result::err)
                        .map(|error| source.error(&error).into_compile_error()),
                );
                stand_in()
            }
        };
        output.extend(emitter.item(item, &program));
    }
    output
}

fn compile(
    source: &mut Source,
    settings: &Settings,
    item: &Item,
) -> Result<Program, are_compiler::Error> {
    match &item.body {
        Body::Struct(definition) => {
            let pattern = source.expression(&definition.pattern, definition.equals);
            compiler::compile_struct(&source.text, settings, pattern)
        }
        Body::Enum(variants) => {
            let variants = variants.iter().map(|variant| compiler::Variant {
                name: variant.name.to_string(),
                pattern: source.expression(&variant.definition.pattern, variant.definition.equals),
            });
            let variants: Vec<compiler::Variant> = variants.collect();
            compiler::compile_enum(&source.text, settings, &variants)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expanded() -> String {
        let input = r#"are ignore_case; struct A = L<2>("é€語 привет" [0-9]*); enum B { C = T<1>(ab), D = ~x }"#;
        expand(input.parse().unwrap()).to_string()
    }

    /// Each thread seeds its hash maps differently, as each run does.
    #[test]
    fn the_same_input_expands_to_the_same_tokens() {
        assert_eq!(std::thread::spawn(expanded).join().unwrap(), expanded());
        assert!(expanded().contains("phf_map") && !expanded().contains("compile_error"));
    }
}
