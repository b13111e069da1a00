//! The cost functions that a pattern declares or names.

use alloc::rc::Rc;
use alloc::string::String;
use core::cell::RefCell;

use are_runtime::parts::Question;

use super::origin::Origin;
use super::tokens::TokenCursor;
use crate::base::error::{Error, Result, Span, abridged};
use crate::base::limits::{Fuel, NESTING};
use crate::base::map::Map;
use crate::base::symbol_set::SymbolSet;
use crate::expr::alphabet::Alphabet;
use crate::expr::cost::CostFunction;
use crate::expr::operator::Function;

const BUILT_IN: [&str; 5] = ["H", "L", "D", "I", "T"];

/// The alphabet, and the cost functions over it.
pub(crate) struct Costs {
    pub alphabet: Alphabet,
    /// The symbols that no built-in function may substitute or take as extra.
    pub protected: Option<SymbolSet>,
    /// Built-in functions and cost tables are added when first named.
    functions: RefCell<Map<String, Function>>,
    supplied_functions: u32,
}

impl Costs {
    pub(super) fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, protected: None, functions: RefCell::default(), supplied_functions: 0 }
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
        let built_in = CostFunction::built_in(name, &self.alphabet, self.protected.as_ref(), fuel)
            .map_err(|_| Error::too_complex(span.clone()))?;
        let function = match (built_in, origin.table(name)) {
            (Some(_), Some(_)) => return Err(already_defined(name, span.clone())),
            (Some(function), None) => function,
            (None, Some(table)) => {
                let base =
                    table.base_name().map(|base| self.base_of_table(base, span, origin, fuel));
                table.resolve(
                    name,
                    base.transpose()?.as_deref(),
                    span.clone(),
                    &self.alphabet,
                    fuel,
                )?
            }
            (None, None) => return Err(self.unknown(name, span.clone())),
        };
        let function = Function::Known(Rc::new(function));
        self.functions.borrow_mut().number(name.into(), function.clone());
        Ok(function)
    }

    /// The function called `name`, to decide the edits that another's entries do not.
    pub(super) fn base(
        &self,
        name: &str,
        span: &Span,
        origin: Origin<'_>,
        fuel: &mut Fuel,
    ) -> Result<Rc<CostFunction>> {
        let Function::Known(base) = self.function(name, span, origin, fuel)? else {
            let message = format!("`..` cannot take `{}`, which is `dyn`", abridged(name));
            let help = "make these exceptions in the `dyn` function itself";
            return Err(Error::new(span.clone(), message, help));
        };
        Ok(base)
    }

    /// The same for a cost table. Tables are in no order, so they could name each other in a circle.
    fn base_of_table(
        &self,
        name: &str,
        span: &Span,
        origin: Origin<'_>,
        fuel: &mut Fuel,
    ) -> Result<Rc<CostFunction>> {
        let mut bases = core::iter::successors(Some(name), |name| origin.table(name)?.base_name());
        if bases.nth(NESTING as usize).is_some() {
            let message = format!(
                "the cost table `{}` leads to itself, or to more than {NESTING} others",
                abridged(name)
            );
            let help = "end the chain of `otherwise` with a built-in function, such as `L`";
            return Err(Error::new(span.clone(), message, help));
        }
        self.base(name, span, origin, fuel)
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
        tokens: &mut TokenCursor<'_>,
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
            Some(("dyn", span)) if self.alphabet.names.is_some() => {
                let help = "declare the costs as rules, as in `cost K = { pay -> (): 2, ..L };`";
                return Err(Error::new(
                    span,
                    "a `dyn` cost function cannot go with `tokens`",
                    help,
                ));
            }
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
            _ if tokens.is('{') => {
                Function::Known(Rc::new(self.entries(name, tokens, origin, fuel)?))
            }
            _ => return Err(tokens.expected("a cost function", HELP)),
        };
        self.functions.get_mut().number(name.into(), function);
        Ok(())
    }

    /// Reads `reverse(Name)` or its like.
    fn derived(
        &self,
        tokens: &mut TokenCursor<'_>,
        origin: Origin<'_>,
        fuel: &mut Fuel,
    ) -> Result<Function> {
        let (how, _) = tokens.take_word().unwrap_or_default();
        let help = format!("write `{how}(C)`, where `C` names a cost function");
        tokens.expect('(', &help)?;
        let (name, span) = tokens.take_word().ok_or_else(|| tokens.expected("a name", &help))?;
        tokens.expect(')', &help)?;
        let known = match self.function(name, &span, origin, fuel)? {
            Function::Known(known) if known.swaps() => {
                let name = abridged(name);
                let message =
                    format!("`{how}` cannot take `{name}`, as a swap is not an edit of one symbol");
                let help = match &*name {
                    "T" => "`T` is symmetric already: use it as it is, or use `L` here",
                    _ => {
                        "derive from a function with no swap, and add that afterwards: `cost S = { swap: 1, ..R };`"
                    }
                };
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
}

fn already_defined(name: &str, span: Span) -> Error {
    let message = format!("there is already a cost function `{}`", abridged(name));
    Error::new(span, message, "choose another name; `H`, `L`, `D`, `I` and `T` are built in")
}

pub(super) fn too_many_symbols(span: Span) -> Error {
    Error::new(
        span,
        "this cost function takes too much work to compile",
        "name fewer symbols, or put like ones in a class",
    )
}
