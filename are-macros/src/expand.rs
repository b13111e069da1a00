//! From the macro's input to its output.
//!
//! After an error in a pattern, a matcher or set that matches nothing stands in for it, so that the
//! code that uses it reports nothing more.

use are_compiler::Warning;
use are_compiler::support::{
    self as compiler, MacroCall, OptimizeFor, Program, SetProgram, Settings,
};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::Attribute;

use crate::emit::{expression, item, warnings};
use crate::input::items::{self, Item, ItemKind, is_ident, is_punct};
use crate::input::source::Source;
use crate::input::words::Words;

struct Expansion<'a> {
    krate: &'a TokenTree,
    source: Source,
    words: Option<Words>,
    has_tokens: bool,
    /// Errors, warnings and other items that stand before the result.
    notices: TokenStream,
}

pub fn expand(input: TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = input.into_iter().collect();
    let Some((krate, mut rest)) = tokens.split_first() else { return TokenStream::new() };
    let mut expansion = Expansion {
        krate,
        source: Source::default(),
        words: None,
        has_tokens: false,
        notices: TokenStream::new(),
    };
    while items::keyword_position(rest).is_none() {
        let Some(end) = rest.iter().position(|token| is_punct(token, ';')) else {
            let (value, notices) = (expansion.expression(rest), &expansion.notices);
            return if notices.is_empty() { value } else { quote!({ #notices #value }) };
        };
        expansion.directive(&rest[..=end]);
        rest = &rest[end + 1..];
    }
    match items::parse(rest) {
        Ok(items) => expansion.items(&items),
        Err(error) => error.into_compile_error(),
    }
}

fn no_set() -> SetProgram {
    let settings = Settings::parse(
        "",
        MacroCall {
            items: Vec::new(),
            has_words: true,
            has_enum: false,
            optimize_for: OptimizeFor::Speed,
        },
    );
    settings
        .and_then(|settings| compiler::compile_words("_", &settings, 0..1, &[]))
        .expect("the empty set compiles")
}

impl Expansion<'_> {
    fn no_pattern(&self) -> Program {
        let text = if self.has_tokens { "tokens; []" } else { "[]" };
        compiler::compile_expression(text).expect("the empty language compiles")
    }

    /// Gives the value, or reports the error.
    fn report<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.notices.extend(error.into_compile_error())).ok()
    }

    fn check<T>(&mut self, result: Result<T, are_compiler::Error>) -> Option<T> {
        let on_word = |error: &are_compiler::Error| self.words.as_ref()?.error(error);
        self.report(
            result.map_err(|error| on_word(&error).unwrap_or_else(|| self.source.error(&error))),
        )
    }

    fn warn(&mut self, all: &[Warning], attributes: &[Attribute]) {
        self.notices
            .extend(all.iter().map(|warning| warnings::warning(warning, &self.source, attributes)));
    }

    /// Takes one directive, with its `;`.
    fn directive(&mut self, tokens: &[TokenTree]) {
        match tokens {
            [keyword, list @ .., _] if is_ident(keyword, "words") => {
                let words = match self.words {
                    Some(_) => Err(syn::Error::new(
                        keyword.span(),
                        "`words` is given twice\nhelp: remove one",
                    )),
                    None => Words::parse(keyword.span(), list),
                };
                let words = self.report(words).unwrap_or_else(|| Words::none(keyword.span()));
                self.notices.extend(words.dependency());
                self.words = Some(words);
            }
            _ => {
                self.has_tokens |= matches!(tokens, [keyword, _] if is_ident(keyword, "tokens"));
                self.source.directive(tokens);
            }
        }
    }

    fn settings(&mut self, items: &[Item]) -> Option<Settings> {
        let call = MacroCall {
            items: items.iter().map(|item| item.name.to_string()).collect(),
            has_words: self.words.is_some(),
            has_enum: items.iter().any(|item| matches!(item.body, ItemKind::Enum(_))),
            optimize_for: OptimizeFor::Speed,
        };
        self.check(Settings::parse(&self.source.text, call))
    }

    fn word_list(
        &mut self,
        settings: Option<&Settings>,
        template: &[TokenTree],
        before: Span,
    ) -> SetProgram {
        let template = self.source.expression(template, before);
        let list = self.words.as_ref().map(Words::list).unwrap_or_default();
        let set = settings
            .map(|settings| compiler::compile_words(&self.source.text, settings, template, &list));
        set.and_then(|set| self.check(set)).unwrap_or_else(no_set)
    }

    fn expression(&mut self, tokens: &[TokenTree]) -> TokenStream {
        if let Some(keyword) = self.words.as_ref().map(|words| words.keyword) {
            let settings = self.settings(&[]);
            let set = self.word_list(settings.as_ref(), tokens, keyword);
            self.warn(&set.warnings, &[]);
            return expression::set(self.krate, &set);
        }
        self.source.expression(tokens, Span::call_site());
        let value =
            self.check(compiler::compile_expression(&self.source.text)).and_then(|program| {
                self.warn(&program.warnings, &[]);
                self.report(expression::pattern(self.krate, &program, &self.source))
            });
        value.unwrap_or_else(|| expression::constant(self.krate, &self.no_pattern()))
    }

    fn items(mut self, items: &[Item]) -> TokenStream {
        let settings = self.settings(items);
        let declared: TokenStream =
            items.iter().map(|item| self.item(settings.as_ref(), item)).collect();
        TokenStream::from_iter([self.notices, declared])
    }

    fn item(&mut self, settings: Option<&Settings>, item: &Item) -> TokenStream {
        match &item.body {
            ItemKind::Struct(definition) if self.words.is_some() => {
                let set = self.word_list(settings, &definition.pattern, definition.equals);
                self.warn(&set.warnings, &item.attributes);
                item::word_list(self.krate, item, &set)
            }
            ItemKind::Struct(definition) => {
                let pattern = self.source.expression(&definition.pattern, definition.equals);
                let name = item.name.to_string();
                let program = settings.map(|settings| {
                    compiler::compile_struct(&self.source.text, settings, &name, pattern)
                });
                let program = program
                    .and_then(|program| self.check(program))
                    .unwrap_or_else(|| self.no_pattern());
                self.warn(&program.warnings, &item.attributes);
                let declare = if program.tokens.is_some() { item::tokens } else { item::pattern };
                declare(self.krate, item, &program)
            }
            ItemKind::Enum(_) if self.words.is_some() => {
                let message = "an `enum` has a pattern for each variant, and takes no `words`\nhelp: write `struct Name = template;`, or declare the enum in a call of its own";
                self.notices
                    .extend(syn::Error::new(item.name.span(), message).into_compile_error());
                item::choice(self.krate, item, &no_set())
            }
            ItemKind::Enum(variants) => {
                let variants = variants.iter().map(|variant| compiler::VariantText {
                    name: variant.name.to_string(),
                    pattern: self
                        .source
                        .expression(&variant.definition.pattern, variant.definition.equals),
                });
                let variants: Vec<compiler::VariantText> = variants.collect();
                let set = settings
                    .map(|settings| compiler::compile_enum(&self.source.text, settings, &variants));
                let set = set.and_then(|set| self.check(set)).unwrap_or_else(no_set);
                for warning in &set.warnings {
                    let number = variants
                        .iter()
                        .position(|variant| variant.pattern.contains(&warning.range().start));
                    let own = number.map_or(&[][..], |number| &item.variants()[number].attributes);
                    self.warn(std::slice::from_ref(warning), &[&item.attributes, own].concat());
                }
                item::choice(self.krate, item, &set)
            }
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
