//! Tokens written out as pattern text, with the way back from a place in the text to a token.

use std::ops::Range;

use are_compiler::support::underline;
use proc_macro2::{Delimiter, Group, Punct, Spacing, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;

use super::items::{is_ident, is_punct};

#[derive(Default)]
pub struct Source {
    pub text: String,
    places: Vec<(Range<usize>, Span)>,
    /// The Rust expressions after each `dyn`, and in each `{ … }` bound, in order.
    pub costs: Vec<(Span, TokenStream)>,
    pub bounds: Vec<Group>,
    /// Whether a `let` is called `integer`, and so hides the form `integer!`.
    hides_integer: bool,
}

/// What the grammar has at a place.
#[derive(Clone, Copy, PartialEq)]
enum Grammar {
    Expression,
    /// A name, a number or a class.
    Other,
}

/// A group that is being written. They are kept on a stack, as input may nest without limit.
struct OpenGroup {
    tokens: std::iter::Peekable<proc_macro2::token_stream::IntoIter>,
    closing: Option<(&'static str, Span)>,
    grammar: Grammar,
}

/// Whether the two tokens are known to have no space between them.
fn touches(first: Span, second: Span) -> bool {
    let place = |span: proc_macro::Span| (span.line(), span.column());
    proc_macro::is_available() && {
        let first = first.unwrap();
        let second = second.unwrap();
        place(first.end()) == place(second) && place(first) != place(second)
    }
}

impl Source {
    fn push(&mut self, text: &str, span: Span) {
        let is_wordy =
            |character: char| !character.is_ascii_punctuation() || "_'\"#".contains(character);
        // The spaces around `+` show whether it was meant as a union, and those around `.` whether it
        // was meant as any symbol.
        let was_spaced = (["+", "."].contains(&text) || self.text.ends_with(['+', '.']))
            && self.places.last().is_some_and(|last| !touches(last.1, span));
        let would_join = self.text.ends_with(is_wordy) && text.starts_with(is_wordy);
        if was_spaced || would_join {
            self.text.push(' ');
        }
        self.places.push((self.text.len()..self.text.len() + text.len(), span));
        self.text.push_str(text);
    }

    /// Writes one directive, with its `;`.
    pub fn directive(&mut self, tokens: &[TokenTree]) {
        match tokens {
            [cost, _, equals, keyword, rust @ .., semicolon]
                if is_ident(cost, "cost") && is_punct(equals, '=') && is_ident(keyword, "dyn") =>
            {
                self.write(&tokens[..4], Grammar::Other);
                self.push(";", semicolon.span());
                self.costs.push((keyword.span(), rust.iter().cloned().collect()));
            }
            [keyword, name, _, ..] if is_ident(keyword, "let") => {
                self.write(&tokens[..3], Grammar::Other);
                self.write(&tokens[3..], Grammar::Expression);
                self.hides_integer |= is_ident(name, "integer");
            }
            _ => self.write(tokens, Grammar::Other),
        }
    }

    /// Writes an expression, and gives its place. `before` stands in for it if it is missing.
    pub fn expression(&mut self, tokens: &[TokenTree], before: Span) -> Range<usize> {
        self.push(" ", before);
        let start = self.text.len();
        self.write(tokens, Grammar::Expression);
        start..self.text.len()
    }

    fn write(&mut self, tokens: &[TokenTree], grammar: Grammar) {
        let tokens = tokens.iter().cloned().collect::<TokenStream>().into_iter().peekable();
        let mut levels = vec![OpenGroup { tokens, closing: None, grammar }];
        while let Some(level) = levels.last_mut() {
            match level.tokens.next() {
                Some(TokenTree::Group(group)) => {
                    let inner = self.open(&group, level);
                    levels.extend(inner);
                }
                // A field may have a keyword for its name, as in `r#type!`.
                Some(TokenTree::Ident(name))
                    if level.tokens.peek().is_some_and(|next| is_punct(next, '!')) =>
                {
                    self.push(&name.unraw().to_string(), name.span());
                }
                Some(token) => self.push(&token.to_string(), token.span()),
                None => {
                    if let Some((closing, span)) = levels.pop().and_then(|level| level.closing) {
                        self.push(closing, span);
                    }
                }
            }
        }
    }

    fn open(&mut self, group: &Group, outer: &mut OpenGroup) -> Option<OpenGroup> {
        let mut is_before = |punct| outer.tokens.peek().is_some_and(|next| is_punct(next, punct));
        let is_name = is_before('<');
        let is_bound = self.text.ends_with('<') && (is_before('>') || is_before('%'));
        let forms = ["re!(", "dna!(", "revcomp!(", "within!(", "prefix!(", "suffix!("];
        let is_argument = forms.iter().any(|form| self.text.ends_with(form));
        let is_name_or_bound = is_name || is_bound || is_argument;
        let (pair, grammar) = match group.delimiter() {
            Delimiter::Brace if self.text.ends_with('<') => {
                self.push("{}", group.span());
                self.bounds.push(group.clone());
                return None;
            }
            Delimiter::Brace => (Some(("{", "}")), Grammar::Other),
            Delimiter::Bracket => (Some(("[", "]")), Grammar::Other),
            // A fragment that `macro_rules!` forwarded.
            Delimiter::None if is_name_or_bound || outer.grammar == Grammar::Other => {
                (None, outer.grammar)
            }
            // Its bounds are numbers, so a forwarded one must get no parentheses.
            Delimiter::Parenthesis if self.text.ends_with("integer!") && !self.hides_integer => {
                (Some(("(", ")")), Grammar::Other)
            }
            Delimiter::None | Delimiter::Parenthesis => (Some(("(", ")")), outer.grammar),
        };
        if let Some((opening, _)) = pair {
            self.push(opening, group.span_open());
        }
        let closing = pair.map(|(_, closing)| (closing, group.span_close()));
        Some(OpenGroup { tokens: group.stream().into_iter().peekable(), closing, grammar })
    }

    fn place_at(&self, offset: usize) -> &(Range<usize>, Span) {
        &self.places[self.places.partition_point(|place| place.0.start <= offset).saturating_sub(1)]
    }

    /// The token that this byte of the text is from.
    pub fn span_at(&self, offset: usize) -> Span {
        self.place_at(offset).1
    }

    /// The compiler's error, on the tokens that it is about.
    pub fn error(&self, error: &are_compiler::Error) -> syn::Error {
        let range = error.range();
        // Where something is missing, the token before it takes the blame.
        let last = self.place_at(range.end.saturating_sub(1));
        let first = if range.is_empty() { last } else { self.place_at(range.start) };
        // A span cannot point inside a token, so the message does.
        let caret = if first.0 == last.0
            && !range.is_empty()
            && range.len() < first.0.len()
            && &self.text[first.0.clone()] != "{}"
        {
            underline(
                &self.text[first.0.clone()],
                range.start - first.0.start..range.end - first.0.start,
            )
        } else {
            String::new()
        };
        let ends = [first.1, last.1].map(|span| {
            let mut token = Punct::new('.', Spacing::Alone);
            token.set_span(span);
            TokenTree::Punct(token)
        });
        let message = format!("{}\n{caret}help: {}", error.message(), error.help());
        syn::Error::new_spanned(TokenStream::from_iter(ends), message)
    }
}
