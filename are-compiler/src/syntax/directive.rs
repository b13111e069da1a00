//! The directives before a pattern, and the cost functions that they declare.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

use are_runtime::format::Question;

use super::Origin;
use super::class::Symbols;
use super::cursor::Cursor;
use super::lexer::Kind;
use crate::alphabet::{Alphabet, Case};
use crate::cost::{CostFunction, IDLE_RULE_HELP, Rule};
use crate::error::{Error, Result, Span, abridged};
use crate::expr::Function;
use crate::limits::{
    COST, DEFAULT_TABLE_BYTES, Fuel, MOST_DFA_WORK_AT_RUN_TIME, MOST_DFA_WORK_IN_MACRO,
};
use crate::symbol_set::SymbolSet;

const BUILT_IN: [&str; 5] = ["H", "L", "D", "I", "T"];
pub(super) const DIRECTIVES: [&str; 8] = [
    "bytes",
    "ignore_case",
    "ignore_ascii_case",
    "disjoint",
    "require_dfa",
    "max_table_bytes",
    "alphabet",
    "cost",
];

/// What the directives say.
pub struct Settings {
    pub(crate) alphabet: Alphabet,
    pub(crate) max_table_bytes: usize,
    pub(crate) most_dfa_work: u64,
    pub(crate) require_dfa: Option<Span>,
    pub(crate) disjoint: Option<Span>,
    /// Built-in functions and cost tables are added when first named.
    functions: RefCell<BTreeMap<String, Function>>,
    supplied_functions: u32,
}

/// Reads every statement that ends in `;`. Their order does not matter, except that a cost
/// function is declared before another is made from it.
pub(super) fn parse(
    cursor: &mut Cursor<'_>,
    origin: Origin<'_>,
    fuel: &mut Fuel,
) -> Result<Settings> {
    let mut statements: Vec<(&str, Span, usize)> = Vec::new();
    while let Some(next) = cursor.after_next(';') {
        let Some((keyword, span)) = cursor.word().filter(|(word, _)| DIRECTIVES.contains(word))
        else {
            let help = format!(
                "only directives end in `;`, and they are `{}`; the symbol is written `';'`",
                DIRECTIVES.join("`, `")
            );
            let error = cursor.expected("a directive", &help);
            cursor.position = next - 1;
            let semicolon = cursor.span();
            cursor.advance();
            return Err(match (cursor.peek(), origin) {
                (Kind::End, Origin::MacroExpression | Origin::Text(_)) => Error::new(
                    semicolon,
                    "a pattern does not end in `;`",
                    "remove it, or write `';'` for the symbol",
                ),
                _ => error,
            });
        };
        if keyword != "cost" && statements.iter().any(|earlier| earlier.0 == keyword) {
            return Err(Error::new(span, format!("`{keyword}` is given twice"), "remove one"));
        }
        cursor.take_word();
        statements.push((keyword, span, cursor.position));
        cursor.position = next;
    }
    let body = cursor.position;
    let find =
        |keyword| statements.iter().find(|given| given.0 == keyword).map(|given| given.1.clone());
    let case = match (find("ignore_case"), find("ignore_ascii_case")) {
        (Some(_), _) => Case::Ignore,
        (_, Some(_)) => Case::IgnoreAscii,
        _ => Case::Exact,
    };
    let mut settings = Settings {
        alphabet: Alphabet::new(find("bytes").is_some(), case),
        max_table_bytes: DEFAULT_TABLE_BYTES,
        most_dfa_work: match origin {
            Origin::Text(_) => MOST_DFA_WORK_AT_RUN_TIME,
            _ => MOST_DFA_WORK_IN_MACRO,
        },
        require_dfa: find("require_dfa"),
        disjoint: find("disjoint"),
        functions: RefCell::default(),
        supplied_functions: 0,
    };
    statements.sort_by_key(|statement| statement.0 == "cost");
    for (keyword, span, position) in statements {
        cursor.position = position;
        match keyword {
            "max_table_bytes" => {
                let help = "write a number of bytes, as in `max_table_bytes = 65536;`";
                cursor.expect('=', help)?;
                settings.max_table_bytes = cursor.number("a table size", u32::MAX, help)? as usize;
            }
            "alphabet" => {
                settings.alphabet.symbols =
                    Symbols { alphabet: &settings.alphabet, fuel }.class(cursor)?;
                if settings.alphabet.symbols.is_empty() {
                    return Err(Error::new(
                        cursor.since(span.start),
                        "the alphabet is empty",
                        "list its symbols, as in `alphabet [acgt];`",
                    ));
                }
            }
            "cost" => settings.declare(cursor, origin, fuel)?,
            _ => {}
        }
        cursor.expect(';', "end each directive with `;`")?;
    }
    cursor.position = body;
    Ok(settings)
}

impl Settings {
    /// The cost function called `name`.
    pub(super) fn function(
        &self,
        name: &str,
        span: &Span,
        origin: Origin<'_>,
        fuel: &mut Fuel,
    ) -> Result<Function> {
        if let Some(function) = self.functions.borrow().get(name) {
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
        self.functions.borrow_mut().insert(name.into(), function.clone());
        Ok(function)
    }

    fn unknown(&self, name: &str, span: Span) -> Error {
        let functions = self.functions.borrow();
        let mut splits = name.char_indices().map(|(at, _)| name.split_at(at));
        let help = match splits
            .find(|(_, tail)| BUILT_IN.contains(tail) || functions.contains_key(*tail))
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
    fn declare(
        &mut self,
        cursor: &mut Cursor<'_>,
        origin: Origin<'_>,
        fuel: &mut Fuel,
    ) -> Result<()> {
        const HELP: &str = "write `cost K = { a -> b: 1 };`, or `reverse(C)`, `symmetric(C)`, `meet(C)` or `dyn costs` after the `=`";
        let Some((name, span)) =
            cursor.word().filter(|(name, _)| !name.starts_with(char::is_numeric))
        else {
            return Err(cursor.expected("a name", HELP));
        };
        if BUILT_IN.contains(&name)
            || self.functions.get_mut().contains_key(name)
            || origin.table(name).is_some()
        {
            return Err(already_defined(name, span));
        }
        cursor.take_word();
        cursor.expect('=', HELP)?;
        let function = match cursor.word() {
            Some(("dyn", span)) => {
                origin.allow_rust(
                    "a `dyn` cost function",
                    span,
                    "pass a `CostTable` to `Pattern::builder().cost(…)`",
                )?;
                cursor.take_word();
                self.supplied_functions += 1;
                Function::Supplied {
                    number: self.supplied_functions - 1,
                    directions: Question::FORWARD,
                }
            }
            Some(("reverse" | "symmetric" | "meet", _)) => self.derived(cursor, origin, fuel)?,
            _ if cursor.is('{') => Function::Known(Rc::new(self.rules(cursor, fuel)?)),
            _ => return Err(cursor.expected("a cost function", HELP)),
        };
        self.functions.get_mut().insert(name.into(), function);
        Ok(())
    }

    /// Reads `reverse(Name)` or its like.
    fn derived(
        &self,
        cursor: &mut Cursor<'_>,
        origin: Origin<'_>,
        fuel: &mut Fuel,
    ) -> Result<Function> {
        let (how, _) = cursor.take_word().unwrap_or_default();
        let help = format!("write `{how}(C)`, where `C` names a cost function");
        cursor.expect('(', &help)?;
        let (name, span) = cursor.take_word().ok_or_else(|| cursor.expected("a name", &help))?;
        cursor.expect(')', &help)?;
        let known = match self.function(name, &span, origin, fuel)? {
            Function::Known(known) if known.swaps => {
                let message =
                    format!("`{how}` cannot take `T`, as a swap is not an edit of one symbol");
                return Err(Error::new(
                    span,
                    message,
                    "`T` is symmetric already: use it as it is, or use `L` here",
                ));
            }
            Function::Known(known) => known,
            Function::Supplied { .. } if how == "meet" => {
                let help = "tabulate it with `CostTable::from_fn` and use `Pattern`";
                return Err(Error::new(
                    span,
                    "`meet` would have to ask a `dyn` function about every symbol",
                    help,
                ));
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
    fn rules(&self, cursor: &mut Cursor<'_>, fuel: &mut Fuel) -> Result<CostFunction> {
        let start = cursor.span().start;
        cursor.advance();
        let mut symbols = Symbols { alphabet: &self.alphabet, fuel };
        let (mut sides, mut rules, mut spans) = (Vec::new(), Vec::new(), Vec::new());
        while rules.is_empty() || cursor.eat(',') && !cursor.is('}') {
            let (start, seen) = (cursor.span().start, sides.len());
            sides.push(side(cursor, &mut symbols)?);
            let both_ways = cursor.eat('<');
            if !(cursor.eat('-') && cursor.eat('>')) {
                return Err(cursor.expected("`->` or `<->`", RULE_HELP));
            }
            sides.push(side(cursor, &mut symbols)?);
            cursor.expect(':', RULE_HELP)?;
            let help = "write a whole number, scaling costs and bounds alike; for costs known at run time, use `cost K = dyn costs;`";
            rules.push(Rule {
                seen,
                wanted: seen + 1,
                both_ways,
                cost: cursor.number("a cost", COST, help)?,
            });
            spans.push(cursor.since(start));
        }
        cursor.expect('}', "separate rules with `,`, and end the list with `}`")?;
        let (function, idle) = CostFunction::from_rules(&self.alphabet, &sides, &rules, fuel)
            .map_err(|_| too_many_symbols(cursor.since(start)))?;
        idle.first().map_or(Ok(function), |&rule| {
            Err(Error::new(spans[rule].clone(), "this rule decides no pair", IDLE_RULE_HELP))
        })
    }
}

const RULE_HELP: &str =
    "a rule is `seen -> wanted: cost`, and each side is one symbol, a class, `.` or `()`";

/// Reads a set of symbols, or the empty word.
fn side(cursor: &mut Cursor<'_>, symbols: &mut Symbols<'_>) -> Result<Option<SymbolSet>> {
    let span = cursor.span();
    if cursor.eat('(') {
        return cursor.expect(')', RULE_HELP).map(|()| None);
    }
    if let Kind::Bare('ε', _) = cursor.peek() {
        cursor.advance();
        return Ok(None);
    }
    Ok(Some(if cursor.eat('.') {
        symbols.any(&span)?
    } else if cursor.is('[') {
        symbols.class(cursor)?
    } else {
        let (symbol, span) = symbols.one(cursor, "the side of a rule", RULE_HELP)?;
        symbols.named(symbol, &span)?
    }))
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
