//! Cost functions that a program builds for a [`Pattern`](crate::Pattern).

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::{RangeFull, RangeInclusive};

use are_runtime::parts::symbols_of;

use super::alphabet::Alphabet;
use super::cost::{CostEntries, CostFunction, FORBIDDEN, IDLE_RULE_HELP, OUT_OF_REACH, Rule};
use super::sides::RuleSides;
use crate::base::error::{Error, Result, Span};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled, OutOfFuel, RULE_SYMBOLS, WORK};
use crate::base::symbol_set::SymbolSet;

/// One side of a rule in a [`CostTable`].
///
/// | Made from | Stands for |
/// |---|---|
/// | `'a'`, `'a'..='z'`, `['l', 'I']` | those characters |
/// | `b'a'`, `0x80..=0xFF` | those bytes, for a pattern under `bytes` |
/// | `"rn"` | that text, of up to 8 symbols |
/// | `..` | any symbol |
/// | `()` | the empty word |
/// | an `Option` of these | the side, or the empty word |
#[derive(Clone, Debug)]
pub struct Side(Written);

#[derive(Clone, Debug)]
enum Written {
    EmptyWord,
    Any,
    Class { set: SymbolSet, is_bytes: bool, is_range: bool },
    Text(String),
}

impl From<&str> for Side {
    fn from(text: &str) -> Self {
        Self(Written::Text(text.into()))
    }
}

impl From<String> for Side {
    fn from(text: String) -> Self {
        Self(Written::Text(text))
    }
}

impl From<()> for Side {
    fn from((): ()) -> Self {
        Self(Written::EmptyWord)
    }
}

impl From<RangeFull> for Side {
    fn from(_: RangeFull) -> Self {
        Self(Written::Any)
    }
}

impl<S: Into<Side>> From<Option<S>> for Side {
    fn from(side: Option<S>) -> Self {
        side.map_or(Self(Written::EmptyWord), Into::into)
    }
}

macro_rules! sides_of {
    ($symbol:ty, $is_bytes:literal) => {
        impl From<$symbol> for Side {
            fn from(symbol: $symbol) -> Self {
                [symbol].into()
            }
        }

        impl From<RangeInclusive<$symbol>> for Side {
            fn from(range: RangeInclusive<$symbol>) -> Self {
                let (first, last) = range.into_inner();
                let set = SymbolSet::range(first.into(), last.into());
                Self(Written::Class { set, is_bytes: $is_bytes, is_range: true })
            }
        }

        impl<const N: usize> From<[$symbol; N]> for Side {
            fn from(symbols: [$symbol; N]) -> Self {
                let ranges = symbols.map(|symbol| (symbol.into(), symbol.into()));
                Self(Written::Class {
                    set: SymbolSet::new(ranges.into()),
                    is_bytes: $is_bytes,
                    is_range: false,
                })
            }
        }
    };
}

sides_of!(char, false);
sides_of!(u8, true);

/// A cost function for [`PatternBuilder::cost`](crate::PatternBuilder::cost).
///
/// It acts like one declared with `cost K = { … };`: the first rule that fits a pair decides
/// it, a pair with no rule is forbidden, and a symbol against itself costs 0.
///
/// ```
/// use are::{CostTable, Matcher, Pattern};
///
/// let ocr = CostTable::new().both_ways('O', '0', 1).rule(' ', (), 0).rule(.., .., 4);
/// let total = Pattern::builder().cost("Ocr", ocr).build("Ocr<4>([0-9]{3})")?;
/// assert_eq!(total.distance("1 O5"), Some(1));
/// assert_eq!(total.distance("1x5"), Some(4));
/// # Ok::<(), are::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct CostTable {
    sides: Vec<Side>,
    rules: Vec<Rule>,
    /// How many of the first rules came from a function, and so may decide nothing.
    tabulated: usize,
    /// Whether the function had more pairs than any pattern can compile. They are not kept.
    is_too_large: bool,
    swap: Option<u32>,
    base: Option<String>,
}

/// Whether a rule is `->` or `<->`.
#[derive(PartialEq, Eq)]
enum Ways {
    One,
    Both,
}

/// Each rule takes at least a unit of work to compile.
const MOST_RULES: usize = WORK as usize;
/// To ask about every pair of more symbols would take minutes.
const MOST_TABULATED_SYMBOLS: usize = 1 << 16;

impl CostTable {
    /// A table that forbids every edit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks `cost(seen, wanted)` about every pair of different `symbols`, and about each with the
    /// empty word, `None`. Rules added later decide the pairs that are left.
    ///
    /// The table holds every pair, so a pattern refuses one of thousands of symbols, with an error.
    /// For a whole script, give like symbols one [`rule`](Self::rule), or use a `dyn` function.
    ///
    /// ```
    /// use are::{CostTable, Matcher, Pattern};
    ///
    /// let gap = CostTable::from_fn('0'..='9', |seen, wanted| {
    ///     Some(u32::from(seen?).abs_diff(wanted?.into()))
    /// });
    /// let pin = Pattern::builder().cost("Gap", gap).build("Gap<5>(1234)")?;
    /// assert_eq!(pin.distance("1254"), Some(2));
    /// # Ok::<(), are::Error>(())
    /// ```
    pub fn from_fn<S: Copy + PartialEq + Into<Side>>(
        symbols: impl IntoIterator<Item = S>,
        mut cost: impl FnMut(Option<S>, Option<S>) -> Option<u32>,
    ) -> Self {
        let too_large = Self { is_too_large: true, ..Self::default() };
        let symbols = symbols.into_iter().take(MOST_TABULATED_SYMBOLS + 1);
        let symbols: Vec<Option<S>> = symbols.map(Some).chain([None]).gather();
        if symbols.len() > MOST_TABULATED_SYMBOLS + 1 {
            return too_large;
        }
        let mut rules = Vec::new();
        for (seen, &left) in (0..).zip(&symbols) {
            for (wanted, &right) in (0..).zip(&symbols).filter(|other| *other.1 != left) {
                let rule = |cost: u32| Rule {
                    seen,
                    wanted,
                    both_ways: false,
                    cost: cost.min(OUT_OF_REACH),
                };
                rules.extend(cost(left, right).map(rule));
            }
            if rules.len() > MOST_RULES {
                return too_large;
            }
        }
        let sides = symbols.into_iter().map(Side::from).gather();
        Self { sides, tabulated: rules.len(), rules, ..Self::default() }
    }

    /// Adds `seen -> wanted: cost`, where `seen` is in the input and `wanted` in the pattern.
    ///
    /// ```
    /// use are::{CostTable, Matcher, Pattern};
    ///
    /// // A letter O may stand for a zero, and a space may be extra.
    /// let costs = CostTable::new().rule('O', '0', 1).rule(' ', (), 0);
    /// let number = Pattern::builder().cost("K", costs).build("K<1>(100)")?;
    /// assert_eq!(number.distance("1 O0"), Some(1));
    /// # Ok::<(), are::Error>(())
    /// ```
    pub fn rule(self, seen: impl Into<Side>, wanted: impl Into<Side>, cost: u32) -> Self {
        self.with(seen.into(), wanted.into(), Ways::One, cost.min(OUT_OF_REACH))
    }

    /// Adds `one <-> other: cost`.
    pub fn both_ways(self, one: impl Into<Side>, other: impl Into<Side>, cost: u32) -> Self {
        self.with(one.into(), other.into(), Ways::Both, cost.min(OUT_OF_REACH))
    }

    /// Adds `seen -> wanted: never`, which forbids those edits whatever later entries say.
    ///
    /// ```
    /// use are::{CostTable, Matcher, Pattern};
    ///
    /// let keyword = CostTable::new().never('0'..='9', ..).never('0'..='9', ()).swap(2).otherwise("L");
    /// let set = Pattern::builder().cost("K", keyword).build("K<2>(\"set\")")?;
    /// assert_eq!(["sat", "ste", "set1"].map(|typed| set.distance(typed)), [Some(1), Some(2), None]);
    /// # Ok::<(), are::Error>(())
    /// ```
    pub fn never(self, seen: impl Into<Side>, wanted: impl Into<Side>) -> Self {
        self.with(seen.into(), wanted.into(), Ways::One, FORBIDDEN)
    }

    /// Sets `swap: cost`, or for `None`, `swap: never`. The last call counts.
    pub fn swap(self, cost: impl Into<Option<u32>>) -> Self {
        Self { swap: Some(cost.into().map_or(FORBIDDEN, |cost| cost.min(OUT_OF_REACH))), ..self }
    }

    /// Sets `..function`, which decides every edit that no entry does. It names a built-in function,
    /// another table, or one that the pattern declares before it uses this table. The last call counts.
    ///
    /// ```
    /// use are::{CostTable, Matcher, Pattern};
    ///
    /// // Levenshtein's costs, but `ph` for `f` is free.
    /// let costs = CostTable::new().rule("ph", 'f', 0).otherwise("L");
    /// let word = Pattern::builder().cost("K", costs).build("K<1>(fantom)")?;
    /// assert_eq!(word.distance("phantum"), Some(1));
    /// # Ok::<(), are::Error>(())
    /// ```
    pub fn otherwise(self, function: &str) -> Self {
        Self { base: Some(function.into()), ..self }
    }

    pub(crate) fn base_name(&self) -> Option<&str> {
        self.base.as_deref()
    }

    fn with(mut self, seen: Side, wanted: Side, ways: Ways, cost: u32) -> Self {
        self.rules.push(Rule {
            seen: self.sides.len() as u32,
            wanted: self.sides.len() as u32 + 1,
            both_ways: ways == Ways::Both,
            cost,
        });
        self.sides.extend([seen, wanted]);
        self
    }

    /// Errors point at `span`, where the pattern first names the table.
    pub(crate) fn resolve(
        &self,
        name: &str,
        base: Option<&CostFunction>,
        span: Span,
        alphabet: &Alphabet,
        fuel: &mut Fuel,
    ) -> Result<CostFunction> {
        let too_large = |_| {
            let message = format!("the cost table `{name}` takes too much work to compile");
            Error::new(
                span.clone(),
                message,
                "name fewer symbols, give like ones one rule, or use a `dyn` function in the macro",
            )
        };
        if self.is_too_large {
            return Err(too_large(OutOfFuel));
        }
        let mut sides = RuleSides::default();
        for Side(side) in &self.sides {
            let alternatives = match side {
                Written::EmptyWord => Ok(vec![Vec::new()]),
                Written::Any => Ok(vec![vec![alphabet.symbols.clone()]]),
                Written::Text(text)
                    if symbols_of(text.as_bytes(), alphabet.bytes).count() > RULE_SYMBOLS =>
                {
                    let message = format!(
                        "a side of a rule in the cost table `{name}` has more than {RULE_SYMBOLS} symbols"
                    );
                    let help =
                        "shorten it, or write the longer text as an alternative in the pattern";
                    return Err(Error::new(span, message, help));
                }
                Written::Text(text) => alphabet
                    .resolve_text(symbols_of(text.as_bytes(), alphabet.bytes), fuel)
                    .map(|text| vec![text]),
                Written::Class { set, is_bytes, .. }
                    if set.last() > Some(0x7F) && alphabet.bytes != *is_bytes =>
                {
                    let message = format!(
                        "the cost table `{name}` and the pattern disagree on what a symbol is"
                    );
                    let help = "use `u8` sides under `bytes`, and `char` sides otherwise";
                    return Err(Error::new(span, message, help));
                }
                Written::Class { set, is_range, .. } => {
                    class_alternatives(set, *is_range, alphabet, fuel)
                }
            };
            sides.push(alternatives.map_err(too_large)?);
        }
        let rules = sides.expand(&self.rules, fuel).map_err(too_large)?;
        let entries =
            CostEntries { sides: &sides.alternatives, rules: &rules, swap: self.swap, base };
        let (function, idle) =
            CostFunction::from_entries(alphabet, &entries, fuel).map_err(too_large)?;
        match idle.iter().find_map(|idle| idle.checked_sub(self.tabulated)) {
            Some(rule) => Err(Error::new(
                span,
                format!("rule {} of the cost table `{name}` decides no pair", rule + 1),
                IDLE_RULE_HELP,
            )),
            None => Ok(function),
        }
    }
}

/// The class, and the text of each symbol that it lists if folding changes its length.
fn class_alternatives(
    set: &SymbolSet,
    is_range: bool,
    alphabet: &Alphabet,
    fuel: &mut Fuel,
) -> Fueled<Vec<Vec<SymbolSet>>> {
    if let Some(only) = set.only().filter(|_| !is_range) {
        return Ok(vec![alphabet.resolve_text([only], fuel)?]);
    }
    let mut alternatives =
        vec![vec![alphabet.resolve(alphabet.folds.gained(set.clone(), fuel)?, fuel)?]];
    for symbol in set
        .symbols()
        .take_while(|_| !is_range)
        .filter(|&symbol| alphabet.folds.changes_length(symbol))
    {
        alternatives.push(alphabet.resolve_text([symbol], fuel)?);
    }
    Ok(alternatives)
}
