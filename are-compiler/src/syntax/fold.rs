//! The rules of the directive `fold`.

use alloc::vec::Vec;

use are_accel::format::MOST_FOLDED;

use super::class::SymbolReader;
use super::lexer::TokenKind;
use super::tokens::Tokens;
use crate::base::error::{Error, Result};
use crate::base::gather::Gather;
use crate::base::symbol_set::SymbolSet;
use crate::expr::fold::Folds;

const HELP: &str =
    "a rule is `symbol -> text`, as in `fold { ü -> \"ue\", [4 '@'] -> a, '-' -> () };`";

/// Reads `{ rule, … }` into `folds`. The reader's alphabet is neither folded nor narrowed yet.
pub(super) fn rules(
    tokens: &mut Tokens<'_>,
    symbols: &mut SymbolReader<'_>,
    folds: &mut Folds,
) -> Result<()> {
    tokens.expect('{', HELP)?;
    loop {
        let (start, left) = (tokens.span().start, left_side(tokens, symbols)?);
        if !(tokens.eat('-') && tokens.eat('>')) {
            return Err(tokens.expected("`->`", HELP));
        }
        let right = right_side(tokens, symbols)?;
        folds
            .add(&left, right, symbols.fuel)
            .map_err(|_| Error::too_complex(tokens.since(start)))?;
        if !tokens.eat(',') || tokens.is('}') {
            return tokens.expect(
                '}',
                "quote text of several symbols, separate rules with `,`, and end the list with `}`",
            );
        }
    }
}

fn left_side(tokens: &mut Tokens<'_>, symbols: &mut SymbolReader<'_>) -> Result<SymbolSet> {
    let span = tokens.span();
    let symbol = match tokens.peek() {
        TokenKind::Punct('[') => return Ok(symbols.class(tokens)?.set),
        TokenKind::Punct('.') => {
            tokens.advance();
            return symbols.any(&span);
        }
        TokenKind::Quoted(quoted) if !quoted.single => {
            let [(only, _)] = symbols.text(quoted, span.clone())?[..] else {
                let help = "give each symbol a rule, or list several in a class; for text, declare a cost rule such as `\"ph\" -> f: 0`";
                return Err(Error::new(span, "a rule of `fold` sees one symbol", help));
            };
            tokens.advance();
            only
        }
        _ => symbols.one(tokens, "a symbol or a class", HELP)?.0,
    };
    symbols.named(symbol, &span)
}

fn right_side(tokens: &mut Tokens<'_>, symbols: &mut SymbolReader<'_>) -> Result<Vec<u32>> {
    let span = tokens.span();
    let text = match tokens.peek() {
        TokenKind::Punct('(') if tokens.is_ahead(1, ')') => {
            tokens.advance();
            Vec::new()
        }
        TokenKind::Bare('ε', _) => Vec::new(),
        TokenKind::Quoted(quoted) if !quoted.single => symbols.text(quoted, span.clone())?,
        _ => return Ok(vec![symbols.one(tokens, "a symbol, quoted text or `()`", HELP)?.0]),
    };
    if text.len() > MOST_FOLDED {
        let message = format!(
            "a symbol reads as at most {MOST_FOLDED} others, and this text has {}",
            text.len()
        );
        return Err(Error::new(
            span,
            message,
            "shorten it, or write both spellings as alternatives in the pattern",
        ));
    }
    tokens.advance();
    Ok(text.into_iter().map(|(symbol, _)| symbol).gather())
}
