//! From the macro's input to its output.
//!
//! After an error in a pattern, a matcher or set that matches nothing stands in for it, so that the
//! code that uses it reports nothing more.

use are_compiler::Warning;
use are_compiler::support::{
    self as compiler, MacroCall, OptimizeFor, Program, SetProgram, Settings, VariantSource,
};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::Attribute;

use crate::emit::item::Warned;
use crate::emit::parse::CheckedVariant;
use crate::emit::{expression, item, traits, warnings};
use crate::input::items::{self, Item, is_ident, is_punct};
use crate::input::source::Source;
use crate::input::words::Words;
use crate::target::Target;
use crate::values::{binding, options};

struct Expansion<'a> {
    krate: &'a TokenTree,
    target: Target,
    source: Source,
    words: Option<Words>,
    has_tokens: bool,
    /// Errors, warnings and other items that stand before the result.
    notices: TokenStream,
    /// Whether the current item has drawn a warning.
    warned: Warned,
}

pub fn expand(input: TokenStream, target: Target) -> TokenStream {
    let tokens: Vec<TokenTree> = input.into_iter().collect();
    let Some((krate, mut rest)) = tokens.split_first() else { return TokenStream::new() };
    let mut expansion = Expansion {
        krate,
        target,
        source: Source::default(),
        words: None,
        has_tokens: false,
        notices: TokenStream::new(),
        warned: Warned::No,
    };
    while items::keyword_position(rest).is_none() {
        let Some(end) = rest.iter().position(|token| is_punct(token, ';')) else {
            let value = expansion.expression(rest);
            let notices = &expansion.notices;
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
            is_for_a_small_chip: false,
        },
    );
    settings
        .and_then(|settings| compiler::compile_words("_", &settings, 0..1, &[]))
        .expect("the empty set compiles")
}

impl Expansion<'_> {
    fn no_pattern(&self) -> Program {
        let text = if self.has_tokens { "tokens; []" } else { "[]" };
        compiler::compile_expression(text, false).expect("the empty language compiles")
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
        if !all.is_empty() {
            self.warned = Warned::Yes;
        }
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
        let is_for_firmware = self.target.is_bare_metal && items.iter().any(Item::has_fields);
        let call = MacroCall {
            items: items.iter().map(|item| item.name.to_string()).collect(),
            has_words: self.words.is_some(),
            has_enum: items.iter().any(|item| item.is_enum),
            optimize_for: if is_for_firmware { OptimizeFor::Size } else { OptimizeFor::Speed },
            is_for_a_small_chip: self.target.is_for_a_small_chip(),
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
        let value = self
            .check(compiler::compile_expression(
                &self.source.text,
                self.target.is_for_a_small_chip(),
            ))
            .and_then(|program| {
                self.warn(&program.warnings, &[]);
                self.report(expression::pattern(self.krate, &program, &self.source))
            });
        value.unwrap_or_else(|| expression::constant(self.krate, &self.no_pattern()))
    }

    fn items(mut self, items: &[Item]) -> TokenStream {
        let mut settings = self.settings(items);
        let mut declared = TokenStream::new();
        for (number, item) in items.iter().enumerate() {
            self.warned = Warned::No;
            let mut code = match (&self.words, &item.variants[..]) {
                (Some(_), [only]) if !item.is_enum && !item.has_fields() => {
                    let set = self.word_list(settings.as_ref(), &only.pattern, only.equals);
                    self.warn(&set.warnings, &item.attributes);
                    item::word_list(self.krate, item, &set)
                }
                _ => self.item(&mut settings, item, &items[..number]),
            };
            for (extra, name) in self.report(options::extra_traits(item)).unwrap_or_default() {
                code.extend(traits::implementation(self.krate, item, extra, &name));
            }
            declared.extend(item::declared(item, &code, self.warned));
        }
        TokenStream::from_iter([self.notices, declared])
    }

    /// The code beside an item that is no list of words. `earlier` are the items before it.
    fn item(
        &mut self,
        settings: &mut Option<Settings>,
        item: &Item,
        earlier: &[Item],
    ) -> TokenStream {
        let texts = item.variants.iter().map(|variant| VariantSource {
            name: variant.name.to_string(),
            pattern: self.source.expression(&variant.pattern, variant.equals),
            fields: binding::field_texts(variant, earlier),
        });
        let texts: Vec<VariantSource> = texts.collect();
        let is_allowed = self.report(self.check_directives(item)).is_some();
        let usable = settings.as_ref().filter(|_| is_allowed);
        let code = if item.is_enum || item.has_fields() {
            self.variants(usable, item, &texts, earlier)
        } else {
            self.unit_struct(usable, item, &texts[0])
        };
        if let Some(settings) = settings {
            settings.declare(item.name.to_string(), texts);
        }
        code
    }

    /// Refuses an item that the directives leave no room for.
    fn check_directives(&self, item: &Item) -> syn::Result<()> {
        let message = match (item.has_fields(), self.words.is_some()) {
            (true, true) => {
                "an item with fields has a pattern of its own, and takes no `words`\nhelp: declare it in a call of its own"
            }
            (true, false) if self.has_tokens => {
                "an item with fields is read from text, so it cannot go with `tokens`\nhelp: remove the fields and use `groups`, or declare it in a call without `tokens`"
            }
            (false, true) => {
                "an `enum` has a pattern for each variant, and takes no `words`\nhelp: write `struct Name = template;`, or declare the enum in a call of its own"
            }
            _ => return Ok(()),
        };
        Err(syn::Error::new(item.name.span(), message))
    }

    fn unit_struct(
        &mut self,
        settings: Option<&Settings>,
        item: &Item,
        text: &VariantSource,
    ) -> TokenStream {
        let program =
            settings.map(|settings| compiler::compile_struct(&self.source.text, settings, text));
        let program =
            program.and_then(|program| self.check(program)).unwrap_or_else(|| self.no_pattern());
        self.warn(&program.warnings, &item.attributes);
        let code = if program.tokens.is_some() { item::tokens } else { item::pattern };
        code(self.krate, item, &program)
    }

    /// The code for an enum, or for a struct with fields, which is like an enum with one variant.
    fn variants(
        &mut self,
        settings: Option<&Settings>,
        item: &Item,
        texts: &[VariantSource],
        earlier: &[Item],
    ) -> TokenStream {
        let set =
            settings.map(|settings| compiler::compile_enum(&self.source.text, settings, texts));
        let set = set.and_then(|set| self.check(set));
        let settings = settings.filter(|_| set.is_some());
        let set = set.unwrap_or_else(no_set);
        for warning in &set.warnings {
            let number =
                texts.iter().position(|text| text.pattern.contains(&warning.range().start));
            let variant = number.filter(|_| item.is_enum).map(|number| &item.variants[number]);
            let own = variant.map_or(&[][..], |variant| &variant.attributes);
            self.warn(std::slice::from_ref(warning), &[&item.attributes, own].concat());
        }

        let mut checked: Vec<CheckedVariant<'_>> = Vec::new();
        for (variant, text) in item.variants.iter().zip(texts) {
            let outline =
                settings.map(|settings| compiler::outline(&self.source.text, settings, text));
            checked.push(match outline.and_then(|outline| self.check(outline)) {
                Some(outline) => {
                    let bindings =
                        self.report(binding::bind(variant, &outline, earlier, self.target));
                    CheckedVariant { outline, bindings }
                }
                None => CheckedVariant::default(),
            });
        }
        let code = if item.has_fields() { item::value } else { item::choice };
        code(self.krate, item, &set, &checked)
    }
}
