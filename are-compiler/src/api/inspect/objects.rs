//! The derivatives and the automata of a pattern.

use alloc::string::String;
use alloc::vec::Vec;

use are_runtime::parts::{Assertion, Neighbour};

use super::dot::Automaton;
use super::print::Printer;
use crate::api::pattern::Pattern;
use crate::base::error::Error;
use crate::base::limits::{Fuel, Fueled, WORK};
use crate::derive::antimirov::{Arc, TermAutomaton, TermState};
use crate::derive::brzozowski::Goal;
use crate::derive::deriver::Deriver;
use crate::derive::sum::Spending;
use crate::derive::term::{Summand, Term};
use crate::syntax::entry::{Body, Subject};
use crate::syntax::origin::Origin;
use crate::syntax::parser::Slot;
use crate::syntax::settings::Settings;

/// What becomes of a term that another one in its sum subsumes.
#[derive(Clone, Copy)]
enum Subsumed {
    Dropped,
    Kept,
}

/// These are worked out afresh for each call, by the code that compiles the pattern. They are
/// about the language: an expression shows the budget that is left, not the cost already spent.
impl Pattern {
    /// The number of classes: sets of the alphabet's symbols that the pattern does not tell apart.
    #[must_use]
    pub fn class_count(&self) -> usize {
        self.machine.program().classes
    }

    /// The Brzozowski derivative by `word`: an expression for all that may follow it in a match.
    ///
    /// Summands that others subsume are left out. With the pattern's directives before it, the
    /// result is a pattern. An assertion in it is still about the whole input, `word` included.
    ///
    /// ```
    /// let pattern = are::Pattern::new("H<1>(abc)")?;
    /// assert_eq!(pattern.derivative("a")?, "H<1>(bc)");
    /// assert_eq!(pattern.derivative("x")?, "H<0>(bc)");
    /// assert_eq!(pattern.derivative("xx")?, "[]");
    /// # Ok::<(), are::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it takes too much work.
    pub fn derivative(&self, word: impl AsRef<[u8]>) -> Result<String, Error> {
        self.inspect(Subsumed::Dropped, |printer, start| {
            let terms = printer.derive_by(start, word.as_ref())?;
            let sum = printer.deriver.sum(terms)?;
            printer.term(sum)
        })
    }

    /// The Antimirov partial derivative by `word`: the derivated terms, whose union is the
    /// [`derivative`](Self::derivative).
    ///
    /// ```
    /// let pattern = are::Pattern::new("ab | ac*")?;
    /// assert_eq!(pattern.partial_derivative("a")?, ["b", "c*"]);
    /// # Ok::<(), are::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it takes too much work.
    pub fn partial_derivative(&self, word: impl AsRef<[u8]>) -> Result<Vec<String>, Error> {
        self.inspect(Subsumed::Kept, |printer, start| {
            let terms = printer.derive_by(start, word.as_ref())?;
            terms.into_iter().map(|term| printer.term(term)).collect()
        })
    }

    /// The deterministic automaton of the dissimilar derivatives, before minimisation.
    ///
    /// ```
    /// let pattern = are::Pattern::new("alphabet [abc]; H<1>(b*(a+b)c*)")?;
    /// assert_eq!(pattern.brzozowski()?.state_count(), 6);
    /// assert_eq!(pattern.antimirov()?.state_count(), 4);
    /// # Ok::<(), are::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it takes too much work, as it can for a pattern that runs on the NFA.
    pub fn brzozowski(&self) -> Result<Automaton, Error> {
        self.inspect(Subsumed::Dropped, |printer, start| {
            let deriver = &mut printer.deriver;
            let (automaton, sums) = deriver.brzozowski(&[start], Goal::Membership, usize::MAX)?;
            let mut states = Vec::new();
            // The first state is the dead one, and the start is next.
            for (number, row) in automaton.transitions.chunks(automaton.classes).enumerate().skip(1)
            {
                deriver.fuel.spend(20 * row.len())?;
                let live = (0..).zip(row).filter(|(_, target)| **target > 0);
                let arcs = live.map(|(class, &target)| Arc {
                    label: deriver.labels.intern(&[class]),
                    target: target as usize - 1,
                    weight: 0,
                    guard: Assertion::ALWAYS,
                });
                let arcs = arcs.collect();
                let term = deriver.sum(sums.get(number).iter().map(|summand| summand.term))?;
                let accepts = automaton.verdicts[number]
                    .and_then(|verdict| verdict.distances[Neighbour::EDGE.index()]);
                states.push(TermState {
                    term,
                    arcs,
                    exits: Vec::from_iter(accepts.map(|_| (0, Assertion::ALWAYS))),
                });
            }
            Automaton::new(&TermAutomaton::trimmed(states), printer)
        })
    }

    /// The automaton of the derivated terms.
    ///
    /// # Errors
    ///
    /// If it takes too much work.
    pub fn antimirov(&self) -> Result<Automaton, Error> {
        self.inspect(Subsumed::Kept, |printer, start| {
            Automaton::new(&printer.deriver.antimirov(start)?, printer)
        })
    }

    fn inspect<T>(
        &self,
        subsumed: Subsumed,
        look: impl FnOnce(&mut Printer<'_>, Term) -> Fueled<T>,
    ) -> Result<T, Error> {
        let text = &self.text;
        let origin = Origin::Text(&self.costs);
        let (settings, span) = Settings::read(text, origin, Subject::OnePattern)?;
        let expr = Body { text, span, settings: &settings, origin, item: "", fields: &[] }
            .parse(Slot::None, &mut Fuel(WORK))?
            .plain;
        let result =
            Deriver::new(settings.alphabet(), &[&expr], Fuel(2 * WORK)).and_then(|mut deriver| {
                deriver.prunes = matches!(subsumed, Subsumed::Dropped);
                let start = deriver.lower(&expr)?;
                look(&mut Printer { deriver, alphabet: settings.alphabet() }, start)
            });
        result.map_err(|_| {
            let help =
                "inspect a shorter pattern, or one with lower bounds; matching is not affected";
            Error::new(expr.span, "this pattern has too many derivatives to show", help)
                .within(&self.text)
        })
    }
}

impl Printer<'_> {
    fn derive_by(&mut self, start: Term, word: &[u8]) -> Fueled<Vec<Term>> {
        let symbols: Vec<u32> = if self.alphabet.bytes {
            word.iter().map(|&byte| byte.into()).collect()
        } else {
            String::from_utf8_lossy(word).chars().map(u32::from).collect()
        };
        let mut sum = vec![Summand { term: start, weight: 0 }];
        let mut before = Neighbour::EDGE;
        for symbol in symbols.into_iter().flat_map(|symbol| self.alphabet.folds.folded(symbol)) {
            let class = self.deriver.partition.class_of(symbol);
            let mut branches =
                self.deriver.derivatives(&sum, before, Spending::Ignored)?.into_iter();
            before = self.deriver.neighbours.get(class as usize).copied().unwrap_or(before);
            sum = branches
                .find(|branch| branch.classes.contains(&class))
                .map_or_else(Vec::new, |branch| branch.sum);
        }
        Ok(sum.into_iter().map(|summand| summand.term).collect())
    }
}
