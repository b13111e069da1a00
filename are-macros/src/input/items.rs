//! The `struct` and `enum` items of the macro's input. Their patterns stay as tokens.

use proc_macro2::{Delimiter, Ident, Span, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Fields, Lifetime, Result, Visibility};

pub struct Item {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub lifetime: Option<Lifetime>,
    pub is_enum: bool,
    /// A struct has one, with the name and the attributes of the item.
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub fields: Fields,
    /// The `=` before its pattern.
    pub equals: Span,
    pub pattern: Vec<TokenTree>,
}

impl Item {
    /// Whether it is written with fields, and so is a value and no matcher.
    pub fn has_fields(&self) -> bool {
        self.variants.iter().any(|variant| !matches!(variant.fields, Fields::Unit))
    }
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
        let is_enum = is_ident(&tokens[position], "enum");
        let (lifetime, rest) = lifetime(&tokens[position + 2..])?;
        let (variants, length) = if is_enum {
            let has_semicolon = rest.get(1).is_some_and(|next| is_punct(next, ';'));
            (variants(&name, rest.first())?, 1 + usize::from(has_semicolon))
        } else {
            let end = rest.iter().position(|token| is_punct(token, ';')).unwrap_or(rest.len());
            (vec![variant(attributes.clone(), &name, &rest[..end])?], rest.len().min(end + 1))
        };
        let item = Item { attributes, visibility, name, lifetime, is_enum, variants };
        if let Some(lifetime) = item.lifetime.as_ref().filter(|_| !item.has_fields()) {
            let message = "an item without fields has no lifetime\nhelp: remove it";
            return Err(Error::new_spanned(lifetime, message));
        }
        items.push(item);
        tokens = &rest[length..];
    }
    Ok(items)
}

/// Reads `<'a>` if it is there, and gives what follows.
fn lifetime(tokens: &[TokenTree]) -> Result<(Option<Lifetime>, &[TokenTree])> {
    let [opening, rest @ ..] = tokens else { return Ok((None, tokens)) };
    if !is_punct(opening, '<') {
        return Ok((None, tokens));
    }
    let closing = rest.iter().position(|token| is_punct(token, '>'));
    let inside =
        closing.and_then(|closing| syn::parse2(rest[..closing].iter().cloned().collect()).ok());
    let Some((lifetime, closing)) = inside.zip(closing) else {
        let message = "an item may have one lifetime, and no other parameter\nhelp: write `<'a>`, and use `'a` in every field that borrows from the input";
        return Err(Error::new(rest.first().unwrap_or(opening).span(), message));
    };
    Ok((Some(lifetime), &rest[closing + 1..]))
}

/// Reads any fields, and then `= pattern`.
fn variant(attributes: Vec<Attribute>, name: &Ident, tokens: &[TokenTree]) -> Result<Variant> {
    let (fields, rest) = match tokens {
        [list @ TokenTree::Group(group), rest @ ..]
            if rest.first().is_some_and(|next| is_punct(next, '=')) =>
        {
            let fields = match group.delimiter() {
                Delimiter::Brace => Fields::Named(syn::parse2(list.clone().into())?),
                _ => Fields::Unnamed(syn::parse2(list.clone().into())?),
            };
            (fields, rest)
        }
        _ => (Fields::Unit, tokens),
    };
    match rest {
        [equals, pattern @ ..] if is_punct(equals, '=') => Ok(Variant {
            attributes,
            name: name.clone(),
            fields,
            equals: equals.span(),
            pattern: pattern.to_vec(),
        }),
        _ => {
            let span = tokens.first().map_or(name.span(), TokenTree::span);
            Err(Error::new(span, format!("expected `=` and a pattern after `{name}`\n{FORMS}")))
        }
    }
}

fn variants(name: &Ident, body: Option<&TokenTree>) -> Result<Vec<Variant>> {
    let tokens: Vec<TokenTree> = match body {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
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
        variants.push(variant(attributes, name, &tokens[position + 1..])?);
    }
    if variants.is_empty() {
        let span = body.map_or(name.span(), TokenTree::span);
        return Err(Error::new(
            span,
            format!("expected at least one variant of `{name}`\n{FORMS}"),
        ));
    }
    Ok(variants)
}
