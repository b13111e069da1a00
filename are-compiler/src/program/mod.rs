//! From text to a program: which tables a pattern gets, and what each is used for.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use are_runtime::format::{Automaton, SymbolMap};
use are_runtime::support::Lengths;

use crate::derive::{Deriver, Goal, Term};
use crate::error::{Error, Result, Span};
use crate::expr::{Expr, UNLIMITED};
use crate::extent::Extent;
use crate::inspect::quoted_example;
use crate::limits::{DEFAULT_TABLE_BYTES, DFA_WORK, Fuel, STACK_SLOTS, WORK};
use crate::plan;
use crate::syntax::{self, Origin, Settings};
use crate::tables::{self, HashedSymbols};

/// A DFA finds the spans of matches up to this long by itself, walking from each start.
const SHORT_MATCH: u32 = 256;

/// The tables of a [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The symbol map that works without `phf`.
    Symbols,
    /// The DFA for whole input.
    Dfa,
    /// The same DFA, laid out for short words.
    ShortDfa,
    /// The DFA for search.
    SearchDfa,
    /// The bit-parallel simulation.
    Bits,
    /// The interpreter's automaton.
    Nfa,
    /// How far a match can stretch.
    Reach,
    /// The search filters.
    Filter,
}

impl Role {
    /// Every role.
    pub const ALL: [Self; 8] = [
        Self::Symbols,
        Self::Dfa,
        Self::ShortDfa,
        Self::SearchDfa,
        Self::Bits,
        Self::Nfa,
        Self::Reach,
        Self::Filter,
    ];
}

/// A compiled pattern.
#[derive(Clone)]
pub struct Program {
    tables: [Vec<u8>; Role::ALL.len()],
    /// The symbol map for the macro, where it differs.
    pub hashed_symbols: Option<HashedSymbols>,
    /// The table that gives the distance of whole input.
    pub measurer: Role,
    /// The table that finds where matches end.
    pub searcher: Role,
    /// The least and most bytes in a match.
    pub lengths: Lengths,
    /// Whether a symbol is a byte.
    pub is_bytes: bool,
    /// The classes of the alphabet's symbols.
    pub classes: usize,
}

/// A variant of an enum.
pub struct Variant {
    /// Its name, for errors.
    pub name: String,
    /// Where its pattern is in the text.
    pub pattern: Span,
}

/// Compiles the macro's expression form.
pub fn compile_expression(text: &str) -> Result<Program> {
    let (settings, expr) = syntax::parse(text, Origin::MacroExpression)?;
    Builder::new(&settings, &[expr])?.searching()?.on_stack()
}

/// Compiles the pattern of a struct, which is `text[pattern]`.
pub fn compile_struct(text: &str, settings: &Settings, pattern: Span) -> Result<Program> {
    let expr = syntax::parse_body(text, pattern, settings, &mut Fuel(WORK))?;
    Builder::new(settings, &[expr])?.searching()?.on_stack()
}

/// Compiles the patterns of an enum, of which there is at least one, as one automaton.
pub fn compile_enum(text: &str, settings: &Settings, variants: &[Variant]) -> Result<Program> {
    let mut fuel = Fuel(WORK);
    let parse =
        |variant: &Variant| syntax::parse_body(text, variant.pattern.clone(), settings, &mut fuel);
    let patterns: Vec<Expr> = variants.iter().map(parse).collect::<Result<_>>()?;
    Builder::new(settings, &patterns)?.choosing(variants)?.on_stack()
}

pub(crate) fn compile_text(text: &str, origin: Origin<'_>) -> Result<Program> {
    let (settings, expr) = syntax::parse(text, origin)?;
    Ok(Builder::new(&settings, &[expr])?.searching()?.program)
}

impl Program {
    /// The encoded table, which is empty if the pattern has none.
    #[inline(always)]
    pub fn table(&self, role: Role) -> &[u8] {
        &self.tables[role as usize]
    }

    fn has(&self, role: Role) -> bool {
        !self.table(role).is_empty()
    }

    /// The bytes of the tables that decide whether whole input matches.
    pub fn table_bytes(&self) -> usize {
        let decider = if self.has(Role::Dfa) { Role::Dfa } else { self.measurer };
        self.table(Role::Symbols).len() + self.table(decider).len()
    }

    /// The words of scratch for a run of an automaton.
    #[inline(always)]
    pub fn state_words(&self, role: Role) -> usize {
        if self.has(role) { Automaton::read(self.table(role)).state_words() } else { 0 }
    }

    /// The start offsets that the interpreter keeps while it looks for a span.
    pub fn start_words(&self) -> usize {
        Automaton::read_nfa(self.table(Role::Nfa)).map_or(0, |nfa| nfa.start_words())
    }
}

struct Builder<'a> {
    settings: &'a Settings,
    patterns: &'a [Expr],
    span: Span,
    deriver: Deriver,
    program: Program,
}

impl<'a> Builder<'a> {
    fn new(settings: &'a Settings, patterns: &'a [Expr]) -> Result<Self> {
        let span = patterns[0].span.start..patterns[patterns.len() - 1].span.end;
        let deriver = Deriver::new(&settings.alphabet, patterns, Fuel(WORK / 2))
            .map_err(|_| Error::too_complex(span.clone()))?;
        let (symbols, hashed_symbols) =
            tables::symbols::tables(&deriver.partition, &settings.alphabet);
        let mut program = Program {
            tables: Default::default(),
            hashed_symbols,
            measurer: Role::Nfa,
            searcher: Role::Nfa,
            lengths: Extent::of_union(patterns).lengths(),
            is_bytes: settings.alphabet.bytes,
            classes: deriver.partition.inside().count(),
        };
        program.tables[Role::Symbols as usize] = symbols;
        Ok(Self { settings, patterns, span, deriver, program })
    }

    fn set(&mut self, role: Role, table: Vec<u8>) {
        self.program.tables[role as usize] = table;
    }

    fn too_complex(&self) -> Error {
        Error::too_complex(self.span.clone())
    }

    fn has_bounded_distance(&self) -> bool {
        Extent::of_union(self.patterns).max_distance != UNLIMITED
    }

    /// Builds a `Matcher`.
    fn searching(mut self) -> Result<Self> {
        let expr = &self.patterns[0];
        if let Some(operator) =
            expr.walk().filter_map(Expr::operator).find(|operator| operator.known().is_none())
        {
            if let Some(span) = self.settings.require_dfa.clone() {
                let message = format!("a pattern with {} has no DFA", operator.supplied_part());
                return Err(Error::new(
                    span,
                    message,
                    "remove `require_dfa`, or declare the costs as rules and write a literal bound",
                ));
            }
        } else {
            let start = [self.deriver.lower(expr).map_err(|_| self.too_complex())?];
            self.add_dfa(&start)?;
            self.add_short_dfa();
            if self.program.measurer == Role::Dfa
                && let Ok(table) = self.try_dfa(&start, Goal::Search)
            {
                self.set(Role::SearchDfa, table);
                self.program.searcher = Role::SearchDfa;
            }
        }
        self.deriver.fuel = Fuel(WORK);
        if self.program.searcher == Role::Nfa
            && let Some(table) =
                tables::bits::table(&mut self.deriver, expr).map_err(|_| self.too_complex())?
        {
            self.set(Role::Bits, table);
            self.program.searcher = Role::Bits;
            if self.program.measurer == Role::Nfa {
                self.program.measurer = Role::Bits;
            }
        }
        if self.program.measurer != Role::Dfa
            || self.program.searcher == Role::Nfa
            || expr.extent.max_symbols > SHORT_MATCH
        {
            self.add_nfa()?;
        }
        let plan = plan::search(expr, &self.settings.alphabet, self.program.has(Role::SearchDfa));
        self.set(Role::Reach, plan.reach);
        self.set(Role::Filter, plan.filter);
        Ok(self)
    }

    /// Builds an enum.
    fn choosing(mut self, variants: &[Variant]) -> Result<Self> {
        let start = self.deriver.lower_variants(self.patterns).map_err(|_| self.too_complex())?;
        if let Some(span) = self.settings.disjoint.clone() {
            self.prove_disjoint(&start, variants, span)?;
        }
        // Only distances can choose a variant, so a DFA without them is of no use.
        if self.has_bounded_distance() {
            self.add_dfa(&start)?;
        } else if let Some(span) = self.settings.require_dfa.clone() {
            return Err(Error::new(
                span,
                "no DFA can choose among variants whose distance has no limit",
                "repeat operators with `{m,n}`, not `*`, or remove `require_dfa`",
            ));
        }
        if self.program.measurer == Role::Nfa {
            self.deriver.fuel = Fuel(WORK);
            self.add_nfa()?;
        }
        Ok(self)
    }

    fn prove_disjoint(&mut self, start: &[Term], variants: &[Variant], span: Span) -> Result<()> {
        let overlap = self.deriver.overlap(start).map_err(|_| {
            Error::new(
                span,
                "proving these variants disjoint takes too much work",
                "lower their bounds, or remove `disjoint` and handle `Nearest::Tie`",
            )
        })?;
        let Some(overlap) = overlap else { return Ok(()) };
        let (first, second) =
            (&variants[overlap.variants.0 as usize], &variants[overlap.variants.1 as usize]);
        let input =
            quoted_example(&overlap.classes, &self.deriver.partition, self.settings.alphabet.bytes);
        Err(Error::new(
            second.pattern.clone(),
            format!("`{}` and `{}` both accept {input}", first.name, second.name),
            "lower a bound, make the patterns differ more, or remove `disjoint` and handle `Nearest::Tie`",
        ))
    }

    /// Adds the DFA for whole input if it fits.
    fn add_dfa(&mut self, start: &[Term]) -> Result<()> {
        let is_bounded = self.has_bounded_distance();
        let limit = self.settings.max_table_bytes;
        match (
            self.try_dfa(start, if is_bounded { Goal::Distance } else { Goal::Membership }),
            self.settings.require_dfa.clone(),
        ) {
            (Ok(table), _) => {
                self.set(Role::Dfa, table);
                if is_bounded {
                    self.program.measurer = Role::Dfa;
                }
                Ok(())
            }
            (Err(_), None) => Ok(()),
            (Err(size), Some(span)) => Err(Error::new(
                span,
                match size {
                    Some(size) => {
                        format!("the DFA takes {size} bytes, and `max_table_bytes` is {limit}")
                    }
                    None => {
                        format!("the DFA is too large to build with `max_table_bytes` at {limit}")
                    }
                },
                "raise `max_table_bytes`, lower a bound, or remove `require_dfa` to use the NFA",
            )),
        }
    }

    /// The table of the minimal DFA; or else its size, if it could be built at all.
    fn try_dfa(
        &mut self,
        start: &[Term],
        goal: Goal,
    ) -> core::result::Result<Vec<u8>, Option<usize>> {
        let limit = self.settings.max_table_bytes;
        let required = self.settings.require_dfa.is_some() && goal != Goal::Search;
        let work = (DFA_WORK.saturating_mul(limit as u64) / DEFAULT_TABLE_BYTES as u64)
            .clamp(DFA_WORK / 2, self.settings.most_dfa_work);
        self.deriver.fuel = Fuel(match goal {
            _ if required => self.settings.most_dfa_work,
            Goal::Search => work.min(self.settings.most_dfa_work / 2) / 2,
            _ => work,
        });
        let symbols = self.program.table(Role::Symbols).len();
        if limit <= symbols && !required {
            return Err(None);
        }
        // At two bytes a state, this leaves room for minimisation to halve the automaton.
        let most_states = (limit.max(if required { 4 * DEFAULT_TABLE_BYTES } else { 0 })
            / self.deriver.partition.len())
        .max(1024);
        let (automaton, _) = self.deriver.brzozowski(start, goal, most_states).map_err(|_| None)?;
        let table = tables::dfa::table(&automaton.minimized());
        if symbols + table.len() <= limit { Ok(table) } else { Err(Some(symbols + table.len())) }
    }

    fn add_short_dfa(&mut self) {
        let symbols = SymbolMap::read(self.program.table(Role::Symbols), None);
        let room = self.settings.max_table_bytes.saturating_sub(self.program.table_bytes());
        let dfa = Automaton::read_dfa(self.program.table(self.program.measurer));
        let table =
            dfa.and_then(|dfa| tables::short::table(&dfa, &symbols, self.patterns[0].extent));
        self.set(Role::ShortDfa, table.filter(|table| table.len() <= room).unwrap_or_default());
    }

    fn add_nfa(&mut self) -> Result<()> {
        let table = tables::nfa::table(&mut self.deriver, self.patterns, &self.span)?;
        self.set(Role::Nfa, table);
        Ok(())
    }

    /// Checks that the interpreter's scratch fits a stack.
    fn on_stack(self) -> Result<Program> {
        let slots = self.program.start_words() / 2;
        if slots <= STACK_SLOTS {
            return Ok(self.program);
        }
        Err(Error::new(
            self.span,
            format!(
                "matching this needs {slots} slots of stack scratch, and the limit is {STACK_SLOTS}"
            ),
            "shorten or split the pattern, lower the bounds of inner and repeated operators, or use `Pattern`, whose scratch is on the heap",
        ))
    }
}

#[cfg(test)]
mod tests;
