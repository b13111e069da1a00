//! The cost functions that a pattern declares or names.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

use are_accel::format::Question;

use super::class::SymbolReader;
use super::lexer::TokenKind;
use super::origin::Origin;
use super::tokens::Tokens;
use crate::base::error::{Error, Result, Span, abridged};
use crate::base::limits::{COST, Fuel, RULE_SYMBOLS};
use crate::base::map::Map;
use crate::base::symbol_set::SymbolSet;
use crate::expr::alphabet::Alphabet;
use crate::expr::cost::{CostFunction, IDLE_RULE_HELP, Rule};
use crate::expr::operator::Function;

const BUILT_IN: [&str; 5] = ["H", "L", "D", "I", "T"];

/// The alphabet, and the cost functions over it.
pub(crate) struct Costs {
    pub alphabet: Alphabet,
    /// Built-in functions and cost tables are added when first named.
    functions: RefCell<Map<String, Function>>,
    supplied_functions: u32,
}

impl Costs {
    pub(super) fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, functions: RefCell::default(), supplied_functions: 0 }
    }

    pub(super) fn is_name(&self, name: &str, origin: Origin<'_>) -> bool {
        BUILT_IN.contains(&name)
            || self.functions.borrow().get(&name.into()).is_some()
            || origin.table(name).is_some()
    }

    /// Whether it has used one of the builder's tables.
    pub fn uses_table(&self, origin: Origin<'_>) -> bool {
        self.functions.borrow().entries().iter().any(|(name, _)| origin.table(name).is_some())
    }

    /// The cost function called `name`.
    pub(super) fn function(
        &self,
        name: &str,
        span: &Span,
        origin: Origin<'_>,
        fuel: &mut Fuel,
    ) -> Result<Function> {
        if let Some(function) = self.functions.borrow().get(&name.into()) {
            return Ok(function.clone());
        }
        let built_in = CostFunction::built_in(name, &self.alphabet, fuel)
            .map_err(|_| Error::too_complex(span.clone()))?;
        let function = match (built_in, origin.table(name)) {
            (Some(_), Some(_)) => return Err(already_defined(name, span.clone())),
            (Some(function), None) => function,
            (None, Some(table)) => table.resolve(name, span.clone(), &self.alphabet, fuel)?,
            (None, None) => return Err(self.unknown(name, span.clone())),
        };
        let function = Function::Known(Rc::new(function));
        self.functions.borrow_mut().number(name.into(), function.clone());
        Ok(function)
    }

    fn unknown(&self, name: &str, span: Span) -> Error {
        let functions = self.functions.borrow();
        let mut splits = name.char_indices().map(|(at, _)| name.split_at(at));
        let help = match splits
            .find(|(_, tail)| BUILT_IN.contains(tail) || functions.get(&(*tail).into()).is_some())
        {
            Some((symbols, tail)) => {
                let symbols = abridged(symbols);
                format!(
                    "for `{symbols}` followed by the operator, add a space: `{symbols} {tail}<1>(…)`"
                )
            }
            None if name == "dyn" => "name it first, as in `cost K = dyn costs; K<1>(…)`".into(),
            None => format!(
                "use `H`, `L`, `D`, `I` or `T`, or declare it first: `cost {} = {{ … }};`",
                abridged(name)
            ),
        };
        Error::new(span, format!("unknown cost function `{}`", abridged(name)), help)
    }

    /// Reads `Name = cost`.
    pub(super) fn declare(
        &mut self,
        tokens: &mut Tokens<'_>,
        origin: Origin<'_>,
        fuel: &mut Fuel,
    ) -> Result<()> {
        const HELP: &str = "write `cost K = { a -> b: 1 };`, or `reverse(C)`, `symmetric(C)`, `meet(C)` or `dyn costs` after the `=`";
        let Some((name, span)) =
            tokens.word().filter(|(name, _)| !name.starts_with(char::is_numeric))
        else {
            return Err(tokens.expected("a name", HELP));
        };
        if self.is_name(name, origin) {
            return Err(already_defined(name, span));
        }
        tokens.take_word();
        tokens.expect('=', HELP)?;
        let function = match tokens.word() {
            Some(("dyn", span)) => {
                origin.allow_rust(
                    "a `dyn` cost function",
                    span,
                    "pass a `CostTable` to `Pattern::builder().cost(…)`",
                )?;
                tokens.take_word();
                self.supplied_functions += 1;
                Function::Supplied {
                    number: self.supplied_functions - 1,
                    directions: Question::FORWARD,
                }
            }
            Some(("reverse" | "symmetric" | "meet", _)) => self.derived(tokens, origin, fuel)?,
            _ if tokens.is('{') => Function::Known(Rc::new(self.rules(tokens, fuel)?)),
            _ => return Err(tokens.expected("a cost function", HELP)),
        };
        self.functions.get_mut().number(name.into(), function);
        Ok(())
    }

    /// Reads `reverse(Name)` or its like.
    fn derived(
        &self,
        tokens: &mut Tokens<'_>,
        origin: Origin<'_>,
        fuel: &mut Fuel,
    ) -> Result<Function> {
        let (how, _) = tokens.take_word().unwrap_or_default();
        let help = format!("write `{how}(C)`, where `C` names a cost function");
        tokens.expect('(', &help)?;
        let (name, span) = tokens.take_word().ok_or_else(|| tokens.expected("a name", &help))?;
        tokens.expect(')', &help)?;
        let known = match self.function(name, &span, origin, fuel)? {
            Function::Known(known) if known.swaps => {
                let message =
                    format!("`{how}` cannot take `T`, as a swap is not an edit of one symbol");
                let help = "`T` is symmetric already: use it as it is, or use `L` here";
                return Err(Error::new(span, message, help));
            }
            Function::Known(known) if how == "meet" && !known.rewrites.is_empty() => {
                let help = "use `symmetric`, or give `meet` a function whose rules are over single symbols";
                let message = "`meet` cannot take a function with rules over text";
                return Err(Error::new(span, message, help));
            }
            Function::Known(known) => known,
            Function::Supplied { .. } if how == "meet" => {
                let help = "tabulate it with `CostTable::from_fn` and use `Pattern`";
                let message = "`meet` would have to ask a `dyn` function about every symbol";
                return Err(Error::new(span, message, help));
            }
            Function::Supplied { number, directions } => {
                let both = Question::FORWARD | Question::BACKWARD;
                let directions =
                    if how == "symmetric" || directions == both { both } else { directions ^ both };
                return Ok(Function::Supplied { number, directions });
            }
        };
        let function = match how {
            "reverse" => known.reverse(fuel),
            "symmetric" => known.symmetric(fuel),
            _ => known.meet(fuel),
        };
        Ok(Function::Known(Rc::new(function.map_err(|_| too_many_symbols(span))?)))
    }

    /// Reads `{ rule, … }`.
    fn rules(&self, tokens: &mut Tokens<'_>, fuel: &mut Fuel) -> Result<CostFunction> {
        let start = tokens.span().start;
        tokens.advance();
        let mut symbols = SymbolReader { alphabet: &self.alphabet, fuel };
        let (mut sides, mut rules, mut spans) = (Vec::new(), Vec::new(), Vec::new());
        while rules.is_empty() || tokens.eat(',') && !tokens.is('}') {
            let (start, seen) = (tokens.span().start, sides.len() as u32);
            sides.push(side(tokens, &mut symbols)?);
            let both_ways = tokens.eat('<');
            if !(tokens.eat('-') && tokens.eat('>')) {
                return Err(tokens.expected("`->` or `<->`", RULE_HELP));
            }
            sides.push(side(tokens, &mut symbols)?);
            tokens.expect(':', RULE_HELP)?;
            let help = "write a whole number, scaling costs and bounds alike; for costs known at run time, use `cost K = dyn costs;`";
            rules.push(Rule {
                seen,
                wanted: seen + 1,
                both_ways,
                cost: tokens.number("a cost", COST, help)?,
            });
            spans.push(tokens.since(start));
        }
        tokens.expect('}', "separate rules with `,`, and end the list with `}`")?;
        let (function, idle) = CostFunction::from_rules(&self.alphabet, &sides, &rules, fuel)
            .map_err(|_| too_many_symbols(tokens.since(start)))?;
        idle.first().map_or(Ok(function), |&rule| {
            Err(Error::new(spans[rule].clone(), "this rule decides no pair", IDLE_RULE_HELP))
        })
    }
}

const RULE_HELP: &str = "a rule is `seen -> wanted: cost`, and each side is one symbol, a class, `.`, `()` or quoted text";

/// Reads a set for each symbol of a side.
fn side(tokens: &mut Tokens<'_>, symbols: &mut SymbolReader<'_>) -> Result<Vec<SymbolSet>> {
    let span = tokens.span();
    if tokens.eat('(') {
        return tokens.expect(')', RULE_HELP).map(|()| Vec::new());
    } else if tokens.eat('.') {
        return Ok([symbols.any(&span)?].into());
    } else if tokens.is('[') {
        return Ok([symbols.class(tokens)?.0].into());
    }
    let text = match tokens.peek() {
        TokenKind::Bare('ε', _) => Vec::new(),
        TokenKind::Quoted(quoted) if !quoted.single => symbols.text(quoted, span.clone())?,
        _ => {
            let (symbol, span) = symbols.one(tokens, "the side of a rule", RULE_HELP)?;
            return Ok([symbols.named(symbol, &span)?].into());
        }
    };
    if text.len() > RULE_SYMBOLS {
        let help = "shorten it, or write the longer text as an alternative in the pattern";
        let message = format!("a side of a rule has at most {RULE_SYMBOLS} symbols");
        return Err(Error::new(span, message, help));
    }
    tokens.advance();
    text.iter().map(|(symbol, span)| symbols.named(*symbol, span)).collect()
}

fn already_defined(name: &str, span: Span) -> Error {
    let message = format!("there is already a cost function `{}`", abridged(name));
    Error::new(span, message, "choose another name; `H`, `L`, `D`, `I` and `T` are built in")
}

fn too_many_symbols(span: Span) -> Error {
    Error::new(
        span,
        "this cost function takes too much work to compile",
        "name fewer symbols, or put like ones in a class",
    )
}
