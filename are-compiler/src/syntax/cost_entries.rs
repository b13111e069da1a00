//! The entries of a declared cost function: its rules, `swap`, and `..Name`.

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::class::{Class, SymbolReader};
use super::costs::{Costs, too_many_symbols};
use super::lexer::TokenKind;
use super::origin::Origin;
use super::tokens::TokenCursor;
use crate::base::error::{Error, Result, Span, abridged};
use crate::base::limits::{COST, Fuel, RULE_SYMBOLS};
use crate::base::symbol_set::SymbolSet;
use crate::expr::cost::{CostEntries, CostFunction, FORBIDDEN, IDLE_RULE_HELP, Rule};
use crate::expr::sides::RuleSides;

impl Costs {
    /// Reads `{ entry, … }` for the function called `name`.
    pub(super) fn entries(
        &self,
        name: &str,
        tokens: &mut TokenCursor<'_>,
        origin: Origin<'_>,
        fuel: &mut Fuel,
    ) -> Result<CostFunction> {
        let opening = tokens.span().start;
        tokens.advance();
        let mut sides = RuleSides::default();
        let mut rules = Vec::new();
        let mut spans = Vec::new();
        let mut swap = None;
        let mut base = None;
        loop {
            let start = tokens.span().start;
            if tokens.is('.') && tokens.is_ahead(1, '.') {
                base = Some(self.last_entry(name, tokens, origin, fuel)?);
            } else if tokens.word().is_some_and(|(word, _)| word == "swap")
                && tokens.after_word() == Some(':')
            {
                tokens.take_word();
                if swap.replace(cost(tokens)?).is_some() {
                    let help = "remove one: a swap has one cost, whatever its symbols";
                    return Err(Error::new(tokens.since(start), "`swap` is given twice", help));
                }
            } else {
                let symbols = &mut SymbolReader { alphabet: &self.alphabet, fuel };
                rules.push(rule(tokens, symbols, &mut sides)?);
                spans.push(tokens.since(start));
            }
            if !tokens.eat(',') || tokens.is('}') {
                break;
            }
        }
        tokens.expect('}', "separate rules with `,`, and end the list with `}`")?;
        let too_large = |_| too_many_symbols(tokens.since(opening));
        let rules = sides.expand(&rules, fuel).map_err(too_large)?;
        let entries =
            CostEntries { sides: &sides.alternatives, rules: &rules, swap, base: base.as_deref() };
        let (function, idle) =
            CostFunction::from_entries(&self.alphabet, &entries, fuel).map_err(too_large)?;
        idle.first().map_or(Ok(function), |&rule| {
            Err(Error::new(spans[rule].clone(), "this rule decides no pair", IDLE_RULE_HELP))
        })
    }

    /// Reads `..Name` in the function called `own`.
    fn last_entry(
        &self,
        own: &str,
        tokens: &mut TokenCursor<'_>,
        origin: Origin<'_>,
        fuel: &mut Fuel,
    ) -> Result<Rc<CostFunction>> {
        const HELP: &str =
            "after `..`, name a built-in function or one that is declared earlier, as in `..L`";
        let start = tokens.span().start;
        tokens.position += 2;
        let (name, span) = tokens.take_word().ok_or_else(|| tokens.expected("a name", HELP))?;
        if name == own {
            let message = format!("`{}` cannot leave edits to itself", abridged(own));
            return Err(Error::new(tokens.since(start), message, HELP));
        }
        if tokens.is(',') && !tokens.is_ahead(1, '}') {
            let help = "move it to the end, as it decides only what no other entry does";
            return Err(Error::new(tokens.since(start), "`..` must be the last entry", help));
        }
        self.base(name, &span, origin, fuel)
    }
}

/// Reads `seen -> wanted: cost`, and adds its two sides to `sides`.
fn rule(
    tokens: &mut TokenCursor<'_>,
    symbols: &mut SymbolReader<'_>,
    sides: &mut RuleSides,
) -> Result<Rule> {
    let seen = sides.push(side(tokens, symbols)?);
    let both_ways = tokens.eat('<');
    if !(tokens.eat('-') && tokens.eat('>')) {
        return Err(tokens.expected("`->` or `<->`", RULE_HELP));
    }
    let wanted = sides.push(side(tokens, symbols)?);
    Ok(Rule { seen, wanted, both_ways, cost: cost(tokens)? })
}

/// Reads `: number` or `: never`.
fn cost(tokens: &mut TokenCursor<'_>) -> Result<u32> {
    tokens.expect(':', RULE_HELP)?;
    if tokens.word().is_some_and(|(word, _)| word == "never") {
        tokens.take_word();
        return Ok(FORBIDDEN);
    }
    let help = "write a whole number, scaling costs and bounds alike, or `never`; for costs known at run time, use `cost K = dyn costs;`";
    tokens.number("a cost", COST, help)
}

const RULE_HELP: &str = "a rule is `seen -> wanted: cost`, and each side is one symbol, a class, `.`, `()` or quoted text";

/// Reads the alternatives of a side, each with a set for each of its symbols.
fn side(
    tokens: &mut TokenCursor<'_>,
    symbols: &mut SymbolReader<'_>,
) -> Result<Vec<Vec<SymbolSet>>> {
    let span = tokens.span();
    if tokens.eat('(') {
        return tokens.expect(')', RULE_HELP).map(|()| vec![Vec::new()]);
    } else if tokens.eat('.') {
        return Ok(vec![vec![symbols.any(&span)?]]);
    } else if tokens.is('[') {
        let Class { set, texts, .. } = symbols.class(tokens)?;
        let mut sides = vec![vec![set]];
        for symbol in texts {
            sides.push(folded(&[(symbol, span.clone())], symbols)?);
        }
        return Ok(sides);
    }
    let text = match tokens.peek() {
        TokenKind::Bare('ε', _) if symbols.is_empty_word(tokens) => Vec::new(),
        TokenKind::Quoted(quoted) if !quoted.single && symbols.alphabet.names.is_none() => {
            symbols.text(quoted, span.clone())?
        }
        _ => {
            let only = symbols.one(tokens, "the side of a rule", RULE_HELP)?;
            return Ok(vec![folded(&[only], symbols)?]);
        }
    };
    if text.len() > RULE_SYMBOLS {
        let help = "shorten it, or write the longer text as an alternative in the pattern";
        let message = format!("a side of a rule has at most {RULE_SYMBOLS} symbols");
        return Err(Error::new(span, message, help));
    }
    tokens.advance();
    Ok(vec![folded(&text, symbols)?])
}

/// A set for each symbol that `text` folds to.
fn folded(text: &[(u32, Span)], symbols: &mut SymbolReader<'_>) -> Result<Vec<SymbolSet>> {
    let folds = &symbols.alphabet.folds;
    let mut sets = Vec::new();
    for (symbol, span) in text {
        for folded in folds.folded(*symbol) {
            sets.push(symbols.named(folded, span)?);
        }
    }
    Ok(sets)
}
