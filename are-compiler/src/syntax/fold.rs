//! The rules of the directive `fold`.

use alloc::vec::Vec;

use are_runtime::parts::MOST_FOLDED;

use super::class::SymbolReader;
use super::lexer::TokenKind;
use super::tokens::TokenCursor;
use crate::base::error::{Error, Result, Span};
use crate::base::gather::Gather;
use crate::base::symbol_set::SymbolSet;
use crate::expr::fold::Folds;

const HELP: &str =
    "a rule is `symbol -> text`, as in `fold { ü -> \"ue\", [4 '@'] -> a, '-' -> () };`";

struct FoldRule {
    /// The symbols that it lists. It is `None` for `.` and a negated class, which name none.
    named: Option<SymbolSet>,
    /// Those, and the symbols that it takes by case.
    fitting: SymbolSet,
    text: Vec<u32>,
    span: Span,
}

/// Reads `{ rule, … }` into `folds`. The reader's alphabet is neither folded nor narrowed yet.
pub(super) fn rules(
    tokens: &mut TokenCursor<'_>,
    symbols: &mut SymbolReader<'_>,
    folds: &mut Folds,
) -> Result<()> {
    tokens.expect('{', HELP)?;
    let mut rules: Vec<FoldRule> = Vec::new();
    while rules.is_empty() || tokens.eat(',') && !tokens.is('}') {
        let start = tokens.span().start;
        let (named, fitting) = left_side(tokens, symbols)?;
        if !(tokens.eat('-') && tokens.eat('>')) {
            return Err(tokens.expected("`->`", HELP));
        }
        let text = right_side(tokens, symbols)?;
        rules.push(FoldRule { named, fitting, text, span: tokens.since(start) });
    }
    tokens.expect(
        '}',
        "quote text of several symbols, separate rules with `,`, and end the list with `}`",
    )?;

    let mut add = |rule: &FoldRule, set: &SymbolSet| {
        folds
            .add(set, rule.text.clone(), symbols.fuel)
            .map_err(|_| Error::too_complex(rule.span.clone()))
    };
    // A rule that names a symbol comes before an earlier one that takes it only by case.
    let mut taken_by_case = SymbolSet::default();
    for rule in &rules {
        match &rule.named {
            Some(named) => {
                add(rule, named)?;
                taken_by_case = taken_by_case.union(&rule.fitting.without(named));
            }
            None => add(rule, &rule.fitting.without(&taken_by_case))?,
        }
    }
    rules.iter().filter(|_| !taken_by_case.is_empty()).try_for_each(|rule| add(rule, &rule.fitting))
}

/// Gives the symbols that it names and those that it fits, as a [`FoldRule`] has them.
fn left_side(
    tokens: &mut TokenCursor<'_>,
    symbols: &mut SymbolReader<'_>,
) -> Result<(Option<SymbolSet>, SymbolSet)> {
    let span = tokens.span();
    let named = match tokens.peek() {
        TokenKind::Punct('[') => {
            let class = symbols.class(tokens)?;
            if class.first.is_none() {
                return Ok((None, class.set));
            }
            class.spelled
        }
        TokenKind::Punct('.') => {
            tokens.advance();
            return Ok((None, symbols.any(&span)?));
        }
        TokenKind::Quoted(quoted) if !quoted.single => {
            let [(only, _)] = symbols.text(quoted, span.clone())?[..] else {
                let help = "give each symbol a rule, or list several in a class; for text, declare a cost rule such as `\"ph\" -> f: 0`";
                return Err(Error::new(span, "a rule of `fold` sees one symbol", help));
            };
            tokens.advance();
            SymbolSet::single(only)
        }
        _ => SymbolSet::single(symbols.one(tokens, "a symbol or a class", HELP)?.0),
    };
    let fitting = in_every_case(&named, symbols, &span)?;
    Ok((Some(named), fitting))
}

/// Unicode makes the Kelvin sign a case of `k`, and a Greek mark one of `ι`. But a rule that drops all
/// that is not ASCII, or all marks, does not mean those letters.
fn in_every_case(
    named: &SymbolSet,
    symbols: &mut SymbolReader<'_>,
    span: &Span,
) -> Result<SymbolSet> {
    /// The only mark that has a case.
    const YPOGEGRAMMENI: u32 = 0x345;
    let ascii = SymbolSet::range(0, 0x7F);
    let from_ascii = symbols.resolve(ascii.intersection(named), span)?;
    let others = named.without(&ascii).without(&SymbolSet::single(YPOGEGRAMMENI));
    let from_others = symbols.resolve(others, span)?.without(&ascii);
    Ok(SymbolSet::union_of([named, &from_ascii, &from_others]))
}

fn right_side(tokens: &mut TokenCursor<'_>, symbols: &mut SymbolReader<'_>) -> Result<Vec<u32>> {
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
