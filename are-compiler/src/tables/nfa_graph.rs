//! Lays out the automaton that the interpreter runs.
//!
//! Each outermost operator, and each stretch between two, is the derivated-term automaton of its
//! operand. Silent edges join these parts and reset the budget.

use alloc::vec::Vec;

use super::encode_bound;
use crate::derive::{Deriver, Label, Term, TermAutomaton};
use crate::error::{Error, Result};
use crate::expr::{Bound, Expr, Function, Kind, Operator, UNLIMITED};
use crate::limits::ASKED_SYMBOLS;

/// What an edge costs. In the last two, [`Label::NONE`] stands for an extra symbol.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Price {
    Leave,
    /// These classes at this cost, and no others.
    Only(Label, u32),
    Known {
        function: u32,
        wanted: Label,
    },
    Asked {
        function: u32,
        directions: u32,
        wanted: Label,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub price: Price,
    pub target: usize,
    pub weight: u32,
}

#[derive(Default)]
pub(super) struct Place {
    pub reading: Vec<Link>,
    pub silent: Vec<Link>,
    pub bound: u32,
    /// The most threads that can be here without one subsuming another.
    pub width: u32,
}

pub(super) struct Graph<'a> {
    pub deriver: &'a mut Deriver,
    pub places: Vec<Place>,
    pub supplied_bounds: u32,
}

impl Graph<'_> {
    fn spend(&mut self, units: usize, expr: &Expr) -> Result<()> {
        self.deriver.fuel.spend(units).map_err(|_| Error::too_complex(expr.span.clone()))
    }

    fn add(&mut self, bound: u32, width: u32) -> usize {
        self.places.push(Place { bound, width, ..Place::default() });
        self.places.len() - 1
    }

    /// A place outside every operator.
    pub fn junction(&mut self) -> usize {
        self.add(0, 1)
    }

    fn join(&mut self, from: usize, target: usize, weight: u32) {
        self.places[from].silent.push(Link { price: Price::Leave, target, weight });
    }

    /// Adds paths for `expr` from one junction to another. A thread arrives with a total cost of
    /// at most `carried`.
    pub fn lay(&mut self, expr: &Expr, from: usize, to: usize, carried: u32) -> Result<()> {
        self.spend(60, expr)?;
        match &expr.kind {
            Kind::Similar(operator, operand) => {
                self.lay_operator(operator, operand, from, to, carried)
            }
            Kind::Union(alternatives) if expr.has_outer_operator => {
                for alternative in alternatives {
                    self.lay(alternative, from, to, carried)?;
                }
                Ok(())
            }
            Kind::Concat(factors) if expr.has_outer_operator => {
                self.lay_concat(factors, from, to, carried)
            }
            Kind::Repeat { body, min, max } if expr.has_outer_operator => {
                self.lay_repeat(body, (*min, *max), from, to, carried)
            }
            _ => self.lay_exact(core::slice::from_ref(expr), from, to),
        }
    }

    fn lay_concat(
        &mut self,
        factors: &[Expr],
        mut from: usize,
        to: usize,
        mut carried: u32,
    ) -> Result<()> {
        for run in factors.chunk_by(|one, next| !one.has_outer_operator && !next.has_outer_operator)
        {
            let next = self.junction();
            match run {
                [only] => self.lay(only, from, next, carried)?,
                _ => self.lay_exact(run, from, next)?,
            }
            carried = run
                .iter()
                .map(|factor| factor.extent.max_distance)
                .fold(carried, u32::saturating_add);
            from = next;
        }
        self.join(from, to, 0);
        Ok(())
    }

    fn lay_repeat(
        &mut self,
        body: &Expr,
        (min, max): (u32, u32),
        mut from: usize,
        to: usize,
        carried: u32,
    ) -> Result<()> {
        let carried_after =
            |copies: u32| carried.saturating_add(body.extent.max_distance.saturating_mul(copies));
        // Without a limit, the last copy loops.
        let copies = if max == UNLIMITED { min.max(1) } else { max };
        for copy in 0..copies {
            if copy >= min {
                self.join(from, to, 0);
            }
            let next = self.junction();
            if max == UNLIMITED && copy + 1 == copies {
                let again = self.junction();
                self.join(from, again, 0);
                self.join(next, again, 0);
                self.lay(body, again, next, carried_after(UNLIMITED))?;
            } else {
                self.lay(body, from, next, carried_after(copy))?;
            }
            from = next;
        }
        self.join(from, to, 0);
        Ok(())
    }

    /// Adds a place for each derivated term of `factors`, and gives the first with the automaton.
    fn lay_terms(
        &mut self,
        factors: &[Expr],
        from: usize,
        to: usize,
        bound: u32,
        width: u32,
    ) -> Result<(usize, TermAutomaton)> {
        let automaton = self
            .deriver
            .lower_onto(factors, Term::EPSILON)
            .and_then(|start| self.deriver.antimirov(start));
        let span = factors[0].span.start..factors[factors.len() - 1].span.end;
        let (automaton, first) =
            (automaton.map_err(|_| Error::too_complex(span))?, self.places.len());
        for state in &automaton.states {
            self.spend(80 + 60 * state.arcs.len() + 8 * width as usize, &factors[0])?;
            let place = self.add(bound, width);
            state.nullable.into_iter().for_each(|weight| self.join(place, to, weight));
        }
        if !automaton.states.is_empty() {
            self.join(from, first, 0);
        }
        Ok((first, automaton))
    }

    fn lay_exact(&mut self, factors: &[Expr], from: usize, to: usize) -> Result<()> {
        let (first, automaton) = self.lay_terms(factors, from, to, 0, 1)?;
        for (place, state) in self.places[first..].iter_mut().zip(&automaton.states) {
            let links = state.arcs.iter();
            place.reading.extend(links.map(|arc| Link {
                price: Price::Only(arc.label, 0),
                target: first + arc.target,
                weight: arc.weight,
            }));
        }
        Ok(())
    }

    fn lay_operator(
        &mut self,
        operator: &Operator,
        operand: &Expr,
        from: usize,
        to: usize,
        carried: u32,
    ) -> Result<()> {
        let (bound, width) = (encode_bound(operator.bound), width(operator, operand, carried)?);
        if let Bound::Supplied(number) = operator.bound {
            self.supplied_bounds = self.supplied_bounds.max(number + 1);
        }
        let (first, automaton) =
            self.lay_terms(core::slice::from_ref(operand), from, to, bound, width)?;
        let (unlabelled, has_extra, has_missing, swaps) = match &operator.function {
            Function::Known(known) => {
                let price = Price::Known {
                    function: self.deriver.labels.number_of(known),
                    wanted: Label::NONE,
                };
                (price, known.least.extra.is_some(), known.least.missing.is_some(), known.swaps)
            }
            &Function::Supplied { number, directions } => {
                self.check_askable(operator, operand, &automaton)?;
                (
                    Price::Asked { function: number, directions, wanted: Label::NONE },
                    true,
                    true,
                    false,
                )
            }
        };
        for (place, state) in (first..).zip(&automaton.states) {
            if has_extra {
                self.places[place].reading.push(Link {
                    price: unlabelled,
                    target: place,
                    weight: 0,
                });
            }
            for arc in &state.arcs {
                let mut link =
                    Link { price: unlabelled, target: first + arc.target, weight: arc.weight };
                if let Price::Known { wanted, .. } | Price::Asked { wanted, .. } = &mut link.price {
                    *wanted = arc.label;
                }
                self.places[place].reading.push(link);
                self.places[place].silent.extend(has_missing.then_some(link));
                // A swap pays as it reads the second symbol, and must read the first one next.
                for second in automaton.states[arc.target].arcs.iter().filter(|_| swaps) {
                    self.spend(100 + 8 * width as usize, operand)?;
                    let between = self.add(bound, width);
                    self.places[place].reading.push(Link {
                        price: Price::Only(second.label, 1),
                        target: between,
                        weight: second.weight,
                    });
                    self.places[between].reading.push(Link {
                        price: Price::Only(arc.label, 0),
                        target: first + second.target,
                        weight: arc.weight,
                    });
                }
            }
        }
        Ok(())
    }

    /// An inner operator or `~` can want any symbol, though no class is written.
    fn check_askable(
        &self,
        operator: &Operator,
        operand: &Expr,
        automaton: &TermAutomaton,
    ) -> Result<()> {
        let Deriver { partition, labels, .. } = &*self.deriver;
        let is_large: Vec<bool> =
            partition.classes.iter().map(|class| class.len() > ASKED_SYMBOLS).collect();
        let mut wanted = automaton
            .states
            .iter()
            .flat_map(|state| &state.arcs)
            .flat_map(|arc| labels.classes(arc.label));
        if wanted.any(|&class| is_large[class as usize]) {
            Err(operator.too_many_symbols(operand.span.clone()))
        } else {
            Ok(())
        }
    }
}

/// Threads in one place that do not subsume each other differ both in the budget that they have
/// spent and in the rest of their total, so the scarcer of the two bounds their number.
fn width(operator: &Operator, operand: &Expr, carried: u32) -> Result<u32> {
    let other_costs = carried.saturating_add(operand.extent.max_distance);
    let budgets = match operator.known() {
        Some((function, bound)) => bound.checked_div(function.divisor).unwrap_or(0),
        None => operator.greatest_bound(),
    };
    budgets.min(other_costs).checked_add(1).ok_or_else(|| {
        Error::new(
            operator.span.clone(),
            "this `{ … }` bound would have to be weighed against other costs that have no limit, which no fixed memory can do",
            "keep it out of `*`, away from operators under `*` and from other `{ … }` bounds before it; or write a literal bound; or use `Pattern`",
        )
    })
}
