//! The graph of each kind of expression.
//!
//! Each is laid from a vertex that has no moves yet, and gives another such. Alternatives and
//! repetitions take the order that the `regex` crate gives them. Each kind has a function that is never
//! inlined, so that a level of nesting takes little stack.

use alloc::vec::Vec;
use core::slice;

use are_runtime::parts::{Assertion, Boundary, Form, Placeholder};

use super::network::{Budget, Check, Move, Network, Test, Vertex, Writes};
use super::nfa_builder::{Built, Failure, NfaBuilder};
use crate::base::error::Error;
use crate::base::gather::Gather;
use crate::base::limits::UNLIMITED;
use crate::base::map::Map;
use crate::base::symbol_set::SymbolSet;
use crate::derive::antimirov::TermAutomaton;
use crate::derive::term::Term;
use crate::expr::extent::Part;
use crate::expr::operator::Operator;
use crate::expr::tree::{Expr, Kind};

/// The most that a thread can have paid on its way to a place. Inside an operator, `&` or
/// `prefix!` it is `None`, and no budget can be kept as a counter.
type Carried = Option<u32>;

/// How often the body of a repetition stands, and whether fewer copies are preferred.
struct Copies {
    min: u32,
    max: u32,
    is_lazy: bool,
}

/// What can have been paid after so many more `copies` of `expr`.
fn after(carried: Carried, expr: &Expr, copies: u32) -> Carried {
    carried.map(|carried| carried.saturating_add(expr.extent.max_distance.saturating_mul(copies)))
}

impl NfaBuilder<'_> {
    /// The graph of `expr`. Its last vertex accepts, unless it has none as nothing matches.
    pub fn graph(&mut self, expr: &Expr) -> Built<Network> {
        let mut network = Network::default();
        let start = network.add();
        let end = self.lay(&mut network, expr, start, Some(0))?;
        let accepting = network.extend(end, Move::SILENT);
        if self.deriver.signatures > 0 {
            network.separate_guards();
        }
        Ok(network.tidied(accepting))
    }

    /// The graph of `expr` alone, with exits.
    fn part(&mut self, expr: &Expr) -> Built<Network> {
        if !self.is_ordered {
            return Ok(self.terms(slice::from_ref(expr))?.into());
        }
        let mut network = Network::default();
        let start = network.add();
        let end = self.lay(&mut network, expr, start, None)?;
        network.vertices[end].exits.push((0, Assertion::ALWAYS));
        Ok(network)
    }

    #[inline(never)]
    fn terms(&mut self, factors: &[Expr]) -> Built<TermAutomaton> {
        let start = self.lowered(factors)?;
        Ok(self.deriver.antimirov(start)?)
    }

    fn intersection(&mut self, sides: &[Expr]) -> Built<TermAutomaton> {
        let sides: Vec<Term> =
            sides.iter().map(|side| self.lowered(slice::from_ref(side))).try_gather()?;
        Ok(self.deriver.both(&sides).and_then(|both| self.deriver.antimirov(both))?)
    }

    fn lowered(&mut self, factors: &[Expr]) -> Built<Term> {
        let is_word = |part: &Expr| matches!(part.kind, Kind::MemberWord { .. });
        if self.is_ordered && factors.iter().any(|factor| factor.walk().any(is_word)) {
            return Err(Failure::NeedsWord);
        }
        Ok(self.deriver.lower_onto(factors, Term::EPSILON)?)
    }

    fn lay(
        &mut self,
        network: &mut Network,
        expr: &Expr,
        from: usize,
        carried: Carried,
    ) -> Built<usize> {
        self.deriver.fuel.spend(60)?;
        match &expr.kind {
            Kind::Similar(operator, operand) => {
                self.lay_operator(network, operator, operand, from, carried)
            }
            _ if !self.is_ordered && !expr.has_outer_operator => {
                self.lay_terms(network, slice::from_ref(expr), from)
            }
            Kind::Concat(factors) => self.lay_concat(network, factors, from, carried),
            Kind::Union(alternatives) => self.lay_union(network, alternatives, from, carried),
            &Kind::Repeat { ref body, min, max, is_lazy } => {
                self.lay_repeat(network, body, Copies { min, max, is_lazy }, from, carried)
            }
            Kind::Within(most, body) if carried == Some(0) => {
                self.lay_within(network, *most, body, from)
            }
            Kind::Group(name, body) => self.lay_group(network, *name, body, from, carried),
            Kind::Symbols(..) | Kind::MemberWord { .. } | Kind::Assertion(_) => {
                self.lay_leaf(network, expr, from)
            }
            _ => self.lay_product(network, expr, from),
        }
    }

    #[inline(never)]
    fn lay_union(
        &mut self,
        network: &mut Network,
        alternatives: &[Expr],
        from: usize,
        carried: Carried,
    ) -> Built<usize> {
        let to = network.add();
        for alternative in alternatives {
            let start = network.extend(from, Move::SILENT);
            let end = self.lay(network, alternative, start, carried)?;
            network.join(end, to);
        }
        Ok(to)
    }

    /// The total so far is the body's own, so it can be checked on the way out.
    #[inline(never)]
    fn lay_within(
        &mut self,
        network: &mut Network,
        most: u32,
        body: &Expr,
        from: usize,
    ) -> Built<usize> {
        let end = self.lay(network, body, from, Some(0))?;
        Ok(network.extend(end, Move { test: Test::Within, weight: most, ..Move::SILENT }))
    }

    #[inline(never)]
    fn lay_group(
        &mut self,
        network: &mut Network,
        name: usize,
        body: &Expr,
        from: usize,
        carried: Carried,
    ) -> Built<usize> {
        let opening = Boundary { opens: true, name: name as u8, depth: self.depth };
        let closing = Boundary { opens: false, ..opening };
        let start = network.extend(from, Move { boundary: Some(opening), ..Move::SILENT });
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        let end = self.lay(network, body, start, carried)?;
        self.depth -= 1;
        Ok(network.extend(end, Move { boundary: Some(closing), ..Move::SILENT }))
    }

    #[inline(never)]
    fn lay_product(&mut self, network: &mut Network, expr: &Expr, from: usize) -> Built<usize> {
        let part = self.product(expr)?;
        Ok(network.append(from, part, Test::Silent))
    }

    #[inline(never)]
    fn lay_terms(&mut self, network: &mut Network, factors: &[Expr], from: usize) -> Built<usize> {
        let automaton = self.terms(factors)?;
        // Assertions that rule each other out still get a move, as a stream takes those ahead to hold.
        let is_blank = |part: &Expr| {
            matches!(part.kind, Kind::Assertion(_) | Kind::Concat(_) | Kind::Group(..))
        };
        if automaton.states.is_empty() && factors.iter().all(|factor| factor.walk().all(is_blank)) {
            return Ok(network.extend(from, Move { guard: Assertion([0; _]), ..Move::SILENT }));
        }
        self.deriver
            .fuel
            .spend(automaton.states.iter().map(|state| 88 + 60 * state.arcs.len()).sum())?;
        Ok(network.append(from, automaton.into(), Test::Silent))
    }

    #[inline(never)]
    fn lay_leaf(&mut self, network: &mut Network, expr: &Expr, from: usize) -> Built<usize> {
        if let (Some(set), Some(spelled)) = (expr.symbols(), expr.spelled()) {
            let test = Test::Symbols(self.deriver.label_of(set)?);
            let writes = Writes::Wanted(match expr.unfolded.filter(|written| written.is_whole) {
                Some(written) => {
                    self.unfolded.number(self.spellings.len(), written.symbol);
                    self.spellings.push(spelled.clone());
                    self.spellings.len() - 1
                }
                None => self.spelling_of(spelled),
            });
            return Ok(if set.is_empty() {
                network.add()
            } else {
                network.extend(from, Move { test, writes, ..Move::SILENT })
            });
        }
        if let Kind::MemberWord { form, symbols, .. } = expr.kind {
            return self.lay_word(network, form, symbols, from);
        }
        Ok(expr
            .assertion()
            .map_or(from, |guard| network.extend(from, Move { guard, ..Move::SILENT })))
    }

    fn lay_word(
        &mut self,
        network: &mut Network,
        form: Form,
        symbols: u32,
        mut from: usize,
    ) -> Built<usize> {
        self.deriver.fuel.spend(60 * symbols as usize)?;
        for position in 0..symbols {
            let index =
                if form == Form::ReverseComplement { symbols - 1 - position } else { position };
            let placeholder = Placeholder { index, form };
            let test = Test::Placeholder { placeholder, check: Check::Same, reads: true };
            from = network.extend(
                from,
                Move { test, writes: Writes::Placeholder(placeholder), ..Move::SILENT },
            );
        }
        Ok(from)
    }

    #[inline(never)]
    fn lay_concat(
        &mut self,
        network: &mut Network,
        factors: &[Expr],
        mut from: usize,
        mut carried: Carried,
    ) -> Built<usize> {
        let is_ordered = self.is_ordered;
        for run in factors.chunk_by(|one, next| {
            !is_ordered && !one.has_outer_operator && !next.has_outer_operator
        }) {
            from = match run {
                [only] => self.lay(network, only, from, carried)?,
                _ => self.lay_terms(network, run, from)?,
            };
            carried = run.iter().fold(carried, |carried, factor| after(carried, factor, 1));
        }
        Ok(from)
    }

    #[inline(never)]
    fn lay_repeat(
        &mut self,
        network: &mut Network,
        body: &Expr,
        Copies { min, max, is_lazy }: Copies,
        mut from: usize,
        carried: Carried,
    ) -> Built<usize> {
        let to = network.add();
        let split = |network: &mut Network, from: usize, again: usize| {
            let [preferred, other] = if is_lazy { [to, again] } else { [again, to] };
            network.join(from, preferred);
            network.join(from, other);
        };
        if (min, max) == (0, UNLIMITED) && body.extent.min_symbols > 0 {
            let start = network.add();
            split(network, from, start);
            let end = self.lay(network, body, start, after(carried, body, UNLIMITED))?;
            network.join(end, from);
            return Ok(to);
        }
        // Without a limit, the last copy loops.
        let copies = if max == UNLIMITED { min.max(1) } else { max };
        for copy in 0..copies {
            if copy >= min {
                let start = network.add();
                split(network, core::mem::replace(&mut from, start), start);
            }
            if max == UNLIMITED && copy + 1 == copies {
                let end = self.lay(network, body, from, after(carried, body, UNLIMITED))?;
                let turn = network.extend(end, Move::SILENT);
                split(network, turn, from);
                return Ok(to);
            }
            from = self.lay(network, body, from, after(carried, body, copy))?;
        }
        network.join(from, to);
        Ok(to)
    }

    #[inline(never)]
    fn lay_operator(
        &mut self,
        network: &mut Network,
        operator: &Operator,
        operand: &Expr,
        from: usize,
        carried: Carried,
    ) -> Built<usize> {
        let budget = carried.map(|carried| self.budget(operator, operand, carried)).transpose()?;
        let part = self.part(operand)?;
        let edited = self.edit(operator, operand, &part, budget)?;
        Ok(network.append(from, edited, if budget.is_some() { Test::Leave } else { Test::Silent }))
    }

    /// Works out how many threads one place must hold. Two threads there are both kept only if one
    /// has spent less of this budget, and the other has paid less elsewhere. So there are no more
    /// of them than the budget has values, nor than the other costs have.
    #[inline(never)]
    fn budget(&self, operator: &Operator, operand: &Expr, carried: u32) -> Built<Budget> {
        let budgets = match operator.known() {
            // The tracer finds a thread's slot by its costs, so it has one for every value.
            Some((function, bound)) if !self.is_ordered => {
                bound.checked_div(function.divisor).unwrap_or(0)
            }
            _ => operator.greatest_bound(),
        };
        match budgets.min(carried.saturating_add(operand.extent.max_distance)) {
            UNLIMITED => Err(Failure::Refused(Error::new(
                operator.span.clone(),
                "this `{ … }` bound would have to be weighed against other costs that have no limit, which no fixed memory can do",
                "keep it out of `*`, away from operators under `*` and from other `{ … }` bounds before it; or write a literal bound; or use `Pattern`",
            ))),
            rivals => Ok(Budget { bound: operator.bound.encode(), rivals }),
        }
    }

    /// The part for `&`, `~`, `prefix!`, `suffix!`, `interleave!`, or a `within!` that other costs come before.
    fn product(&mut self, expr: &Expr) -> Built<Network> {
        check_no_supplied_part(expr)?;
        match expr.kind {
            _ if !self.is_ordered => self.part(expr),
            Kind::Within(most, ref body) => self.within(most, body),
            Kind::AtLeast { symbols, part, ref body } => self.at_least(symbols, part, body),
            Kind::Interleave(_) => self.interleaved(expr),
            Kind::Both(ref sides) => self.both(sides),
            _ => self.complement(expr),
        }
    }

    #[inline(never)]
    fn within(&mut self, most: u32, body: &Expr) -> Built<Network> {
        let part = self.part(body)?;
        let add =
            |spent: u32, weight: u32| spent.checked_add(weight).filter(|&spent| spent <= most);
        self.counted(
            &part,
            |spent, step| add(spent, step.weight),
            |spent, weight| add(spent, weight).is_some(),
        )
    }

    #[inline(never)]
    fn at_least(&mut self, symbols: u32, taken: Part, body: &Expr) -> Built<Network> {
        let mut part = self.part(body)?;
        match taken {
            Part::Whole => {}
            Part::Prefix => part.end_anywhere(),
            Part::Suffix => part = self.start_anywhere(&part)?,
        }
        self.counted(
            &part,
            |read, step| Some(symbols.min(read + u32::from(step.test.reads()))),
            |read, _| read == symbols,
        )
    }

    /// Its operands have no costs or groups, so the derivated terms lose only the spelling.
    #[inline(never)]
    fn interleaved(&mut self, expr: &Expr) -> Built<Network> {
        let mut part: Network = self.terms(slice::from_ref(expr))?.into();
        let spelled = SymbolSet::union_of(expr.walk().filter_map(Expr::spelled));
        let mut known = Map::default();
        for vertex in &mut part.vertices {
            for step in &mut vertex.moves {
                let Test::Symbols(label) = step.test else { continue };
                if known.get(&label).is_none() {
                    let set = self.deriver.partition.symbols_of(self.deriver.labels.classes(label));
                    known.number(label, self.spelling_of(&set.intersection(&spelled)));
                }
                step.writes = Writes::Wanted(*known.entry(label, 0));
            }
        }
        Ok(part)
    }

    #[inline(never)]
    fn both(&mut self, sides: &[Expr]) -> Built<Network> {
        // Only a side with an operator has words other than the input.
        let edits = |side: &Expr| self.lists_words && side.has_operator();
        let lead = sides.iter().position(edits).unwrap_or(0);
        let part = self.part(&sides[lead])?;
        self.meeting(&part, [&sides[..lead], &sides[lead + 1..]].concat())
    }

    /// What is left of `part` where the other sides of its `&` match too.
    #[inline(never)]
    fn meeting(&mut self, part: &Network, mut others: Vec<Expr>) -> Built<Network> {
        let automaton = self.intersection(&others)?;
        let part = self.restricted(part, &automaton)?;
        if !self.lists_words {
            return Ok(part);
        }
        others.iter_mut().for_each(Expr::remove_operators);
        self.intersection(&others).and_then(|words| self.spelling_only(&part, &words))
    }

    #[inline(never)]
    fn complement(&mut self, expr: &Expr) -> Built<Network> {
        let all = self.deriver.labels.classes(self.deriver.labels.all);
        self.spellings.push(self.deriver.partition.symbols_of(all));
        let any = Move {
            test: Test::Symbols(self.deriver.labels.all),
            writes: Writes::Wanted(self.spellings.len() - 1),
            ..Move::SILENT
        };
        let exits = vec![(0, Assertion::ALWAYS)];
        let only = Vertex { moves: vec![any], exits, ..Vertex::default() };
        let anything = Network { vertices: vec![only], gaps: Vec::new() };
        self.terms(slice::from_ref(expr))
            .and_then(|complement| self.restricted(&anything, &complement))
    }
}

impl From<TermAutomaton> for Network {
    fn from(automaton: TermAutomaton) -> Self {
        let vertices = automaton.states.into_iter().map(|state| {
            let moves = state.arcs.iter().map(|arc| Move {
                target: arc.target,
                test: Test::Symbols(arc.label),
                weight: arc.weight,
                guard: arc.guard,
                ..Move::SILENT
            });
            Vertex { moves: moves.gather(), exits: state.exits, ..Vertex::default() }
        });
        Self { vertices: vertices.gather(), gaps: Vec::new() }
    }
}

#[inline(never)]
fn check_no_supplied_part(expr: &Expr) -> Built<()> {
    let Some(operator) = expr.supplied_operator() else { return Ok(()) };
    let message = format!(
        "{} cannot stand in a `within!` that follows other costs",
        operator.supplied_part()
    );
    let help = "put one `within!` around all of the pattern, or use `Pattern`, which takes a `CostTable` and any bound in any position";
    Err(Failure::Refused(Error::new(operator.span.clone(), message, help)))
}
