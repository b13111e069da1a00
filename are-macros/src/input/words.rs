//! The `words = …;` directive.

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Error, LitStr, Macro, Result, Token, bracketed};

use super::lines;

const FORMS: &str =
    "help: write `words = [\"add\", \"commit\"];` or `words = lines!(\"data/words.txt\");`";

pub struct Words {
    pub keyword: Span,
    words: Vec<String>,
    home: Home,
}

/// Where each word was written.
enum Home {
    Literals(Vec<Span>),
    File { literal: LitStr, path: PathBuf, lines: Vec<usize> },
}

impl Words {
    pub fn none(keyword: Span) -> Self {
        Self { keyword, words: Vec::new(), home: Home::Literals(Vec::new()) }
    }

    /// Reads what follows `words`, without the `;`.
    pub fn parse(keyword: Span, tokens: &[TokenTree]) -> Result<Self> {
        let read = |input: ParseStream<'_>| -> Result<(Vec<LitStr>, Option<LitStr>)> {
            input.parse::<Token![=]>()?;
            if input.peek(syn::token::Bracket) {
                let list;
                bracketed!(list in input);
                return Ok((
                    list.parse_terminated(<LitStr as Parse>::parse, Token![,])?
                        .into_iter()
                        .collect(),
                    None,
                ));
            }
            let start = input.span();
            let call = input.parse::<Macro>().ok().filter(|call| call.path.is_ident("lines"));
            Ok((
                Vec::new(),
                Some(
                    call.ok_or_else(|| Error::new(start, "expected a list of words"))?
                        .parse_body()?,
                ),
            ))
        };
        let explained = |error: Error| {
            Error::new(
                if tokens.len() < 2 { keyword } else { error.span() },
                format!("{error}\n{FORMS}"),
            )
        };
        let (literals, file) = read.parse2(tokens.iter().cloned().collect()).map_err(explained)?;
        let Some(literal) = file else {
            let home = Home::Literals(literals.iter().map(LitStr::span).collect());
            return Ok(Self { keyword, words: literals.iter().map(LitStr::value).collect(), home });
        };
        let folder = std::env::var_os("CARGO_MANIFEST_DIR")
            .map(PathBuf::from)
            .or_else(|| std::env::current_dir().ok());
        let path = folder.unwrap_or_default().join(literal.value());
        let (words, lines) = lines::read(&path)
            .map_err(|message| Error::new(literal.span(), message))?
            .into_iter()
            .unzip();
        Ok(Self { keyword, words, home: Home::File { literal, path, lines } })
    }

    pub fn list(&self) -> Vec<&str> {
        self.words.iter().map(String::as_str).collect()
    }

    /// An item that has the crate rebuilt when the file changes.
    pub fn dependency(&self) -> Option<TokenStream> {
        let Home::File { path, .. } = &self.home else { return None };
        let path = path.to_str()?;
        Some(quote!(
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        ))
    }

    /// The compiler's error on the word that it is about, if it is about one.
    pub fn error(&self, error: &are_compiler::Error) -> Option<Error> {
        let member = error.member()?;
        let message = format!("{}\nhelp: {}", error.message(), error.help());
        Some(match &self.home {
            Home::Literals(spans) => Error::new(*spans.get(member)?, message),
            Home::File { literal, lines, .. } => Error::new(
                literal.span(),
                format!("line {} of `{}`: {message}", lines.get(member)?, literal.value()),
            ),
        })
    }
}
