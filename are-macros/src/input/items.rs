//! The `struct` and `enum` items of the macro's input. Their patterns stay as tokens.

use proc_macro2::{Delimiter, Ident, Span, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Result, Visibility};

pub struct Item {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub body: ItemKind,
}

impl Item {
    pub fn variants(&self) -> &[Variant] {
        if let ItemKind::Enum(variants) = &self.body { variants } else { &[] }
    }
}

pub enum ItemKind {
    Struct(Definition),
    Enum(Vec<Variant>),
}

pub struct Variant {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub definition: Definition,
}

/// `= pattern`.
pub struct Definition {
    pub equals: Span,
    pub pattern: Vec<TokenTree>,
}

const FORMS: &str = "help: write `struct Name = pattern;` or `enum Name { Variant = pattern, … }`, after all directives";

pub fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub fn is_ident(token: &TokenTree, wanted: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == wanted)
}

/// Where the keyword is, if `tokens` start with an item. Without a name and more after it,
/// `struct` and `enum` are only symbols.
pub fn keyword_position(tokens: &[TokenTree]) -> Option<usize> {
    let is_header = |token: &&TokenTree| {
        matches!(token, TokenTree::Group(_)) || is_punct(token, '#') || is_ident(token, "pub")
    };
    let position = tokens.iter().take_while(is_header).count();
    let [keyword, TokenTree::Ident(_), _, ..] = &tokens[position..] else { return None };
    (is_ident(keyword, "struct") || is_ident(keyword, "enum")).then_some(position)
}

pub fn parse(mut tokens: &[TokenTree]) -> Result<Vec<Item>> {
    let mut items: Vec<Item> = Vec::new();
    while let Some(first) = tokens.first() {
        let position = keyword_position(tokens)
            .ok_or_else(|| Error::new(first.span(), format!("expected an item\n{FORMS}")))?;
        let header =
            |input: ParseStream<'_>| Ok((input.call(Attribute::parse_outer)?, input.parse()?));
        let (attributes, visibility) =
            header.parse2(tokens[..position].iter().cloned().collect())?;
        let name: Ident = syn::parse2(tokens[position + 1].clone().into())?;
        let rest = &tokens[position + 2..];
        let (body, length) = if is_ident(&tokens[position], "enum") {
            (
                ItemKind::Enum(variants(&name, &rest[0])?),
                1 + usize::from(rest.get(1).is_some_and(|next| is_punct(next, ';'))),
            )
        } else {
            let end = rest.iter().position(|token| is_punct(token, ';')).unwrap_or(rest.len());
            (ItemKind::Struct(definition(&name, &rest[..end])?), rest.len().min(end + 1))
        };
        items.push(Item { attributes, visibility, name, body });
        tokens = &rest[length..];
    }
    Ok(items)
}

fn definition(name: &Ident, tokens: &[TokenTree]) -> Result<Definition> {
    match tokens {
        [equals, pattern @ ..] if is_punct(equals, '=') => {
            Ok(Definition { equals: equals.span(), pattern: pattern.to_vec() })
        }
        _ => {
            let span = tokens.first().map_or(name.span(), TokenTree::span);
            Err(Error::new(span, format!("expected `=` and a pattern after `{name}`\n{FORMS}")))
        }
    }
}

fn variants(name: &Ident, body: &TokenTree) -> Result<Vec<Variant>> {
    let tokens: Vec<TokenTree> = match body {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
            group.stream().into_iter().collect()
        }
        _ => Vec::new(),
    };
    let mut variants: Vec<Variant> = Vec::new();
    for tokens in tokens.split(|token| is_punct(token, ',')).filter(|tokens| !tokens.is_empty()) {
        let position =
            2 * tokens.chunks_exact(2).take_while(|pair| is_punct(&pair[0], '#')).count();
        let attributes =
            Attribute::parse_outer.parse2(tokens[..position].iter().cloned().collect())?;
        if let Some(cfg) = attributes.iter().find(|attribute| attribute.path().is_ident("cfg")) {
            let message = "a variant cannot have `#[cfg]`, as all variants share one automaton\nhelp: put `#[cfg]` on the enum, and declare it once for each case";
            return Err(Error::new_spanned(cfg, message));
        }
        let Some(TokenTree::Ident(name)) = tokens.get(position) else {
            let span = tokens[position.min(tokens.len() - 1)].span();
            return Err(Error::new(span, format!("expected the name of a variant\n{FORMS}")));
        };
        variants.push(Variant {
            attributes,
            name: name.clone(),
            definition: definition(name, &tokens[position + 1..])?,
        });
    }
    if variants.is_empty() {
        return Err(Error::new(
            body.span(),
            format!("expected at least one variant of `{name}`\n{FORMS}"),
        ));
    }
    Ok(variants)
}
