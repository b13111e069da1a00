//! What the graph for corrections has, and the tracer's has not.
//!
//! The tracer needs only the cheapest edit between the input and a class. Corrections need every
//! word, so their graph keeps the dearer edits too, each with the class of the symbols that it puts
//! in. And under `&` they need the word, and not only the input, to belong to every side.

use alloc::rc::Rc;
use alloc::vec::Vec;

use are_runtime::parts::Output;

use super::network::{Move, Network, Test, Writes};
use super::nfa_builder::{Built, CostedEdit, Failure, NfaBuilder, Worklist};
use crate::base::limits::Fueled;
use crate::base::map::Map;
use crate::derive::antimirov::TermAutomaton;
use crate::derive::label::Label;
use crate::expr::tree::{Expr, Kind};

/// Whether the tracer's graph of `expr` leaves out words, or has too many.
pub(crate) fn needs_own_graph(expr: &Expr) -> bool {
    // The automata of these two forms join symbols that lead to one state into a class.
    let is_class = |part: &Expr| {
        matches!(part.kind, Kind::Not(_) | Kind::Interleave(_))
            || part.spelled().is_some_and(|set| set.len() > 1)
    };
    match expr.kind {
        Kind::Both(_) => expr.has_operator(),
        Kind::Similar(..) if expr.walk().any(is_class) => true,
        _ => expr.kind.children().iter().any(needs_own_graph),
    }
}

impl NfaBuilder<'_> {
    /// The edits of each part of `wanted` that the function tells apart.
    pub(super) fn every_edit(
        &mut self,
        function: u32,
        wanted: Label,
        spelling: usize,
    ) -> Fueled<Rc<[CostedEdit]>> {
        let key = (function, wanted, Writes::Wanted(spelling));
        if let Some(known) = self.edits.get(&key) {
            return Ok(known.clone());
        }
        let known = &self.deriver.labels.functions[function as usize];
        let costs = known.function.clone();
        let blocks = known.blocks.clone();
        let mut parts: Map<u32, Vec<u32>> = Map::default();
        for &class in self.deriver.labels.classes(wanted) {
            parts.entry(blocks[class as usize], Vec::new()).push(class);
        }
        let mut edits = Vec::new();
        for &(block, ref classes) in parts.entries() {
            self.deriver.fuel.spend(200 + 20 * blocks.len())?;
            let set =
                self.deriver.partition.symbols_of(classes).intersection(&self.spellings[spelling]);
            if set.is_empty() {
                continue;
            }
            let output = self.output_of(set);
            let mut by_cost = Map::<u32, Vec<u32>>::default();
            for seen in self.deriver.partition.inside() {
                if let Some(cost) = costs.between(blocks[seen as usize], block) {
                    by_cost.entry(cost, Vec::new()).push(seen);
                }
            }
            for (cost, seen) in by_cost.entries() {
                let seen = Some(self.deriver.labels.intern(seen));
                edits.push(CostedEdit { cost: *cost, seen, output });
            }
            if let Some(cost) = costs.between(costs.empty_word(), block) {
                edits.push(CostedEdit { cost, seen: None, output });
            }
        }
        Ok(self.edits.entry(key, edits.into()).clone())
    }

    /// `part`, where what it spells is one of `words`.
    pub(super) fn spelling_only(
        &mut self,
        part: &Network,
        words: &TermAutomaton,
    ) -> Built<Network> {
        // A state is a vertex of `part`, a state of `words` and, in the middle of a swap, the label
        // that its second half must read.
        let mut list =
            Worklist::new(part.vertices.first().zip(words.states.first()).map(|_| (0, 0, None)));
        while let Some((from, (inner, state, awaited))) = list.pop() {
            let mut vertex = part.vertices[inner].clone();
            let arcs = &words.states[state].arcs;
            for step in core::mem::take(&mut vertex.moves) {
                let mut ways = Vec::new();
                match awaited {
                    _ if step.writes == Move::SILENT.writes => {
                        ways.push((Some(step), state, awaited))
                    }
                    Some(label) if step.swaps => {
                        ways.push((self.reading(step, label)?, state, None))
                    }
                    Some(_) => ways.push((Some(step), state, None)),
                    None if step.swaps && !vertex.is_inside => {
                        for first in arcs {
                            for second in &words.states[first.target].arcs {
                                ways.push((
                                    self.reading(step, second.label)?,
                                    second.target,
                                    Some(first.label),
                                ));
                            }
                        }
                    }
                    None => {
                        for arc in arcs {
                            ways.push((self.writing(step, arc.label)?, arc.target, None));
                        }
                    }
                }
                self.deriver.fuel.spend(60 + 60 * ways.len())?;
                for (step, state, awaited) in ways {
                    let onward = |step: Move| Move {
                        target: list.vertex((step.target, state, awaited)),
                        ..step
                    };
                    vertex.moves.extend(step.map(onward));
                }
            }
            vertex.exits.retain(|_| !words.states[state].exits.is_empty());
            list.network.vertices[from] = vertex;
        }
        Ok(list.network)
    }

    /// `step`, where it reads one of `label`.
    fn reading(&mut self, step: Move, label: Label) -> Built<Option<Move>> {
        let Test::Symbols(own) = step.test else { return Err(Failure::NeedsWord) };
        let shared = self.deriver.shared_classes(own, label)?;
        Ok((shared != Label::NONE).then(|| self.narrowed(step, shared)))
    }

    /// `step`, reading only `label`. A class that was too large to go through may then be small.
    pub(super) fn narrowed(&mut self, mut step: Move, label: Label) -> Move {
        if self.lists_words
            && let Writes::Wanted(spelling) = step.writes
        {
            let read = self.deriver.partition.symbols_of(self.deriver.labels.classes(label));
            let set = read.intersection(&self.spellings[spelling]);
            if !set.is_empty() {
                step.writes = Writes::Wanted(self.spelling_of(&set));
            }
        }
        Move { test: Test::Symbols(label), ..step }
    }

    /// `step`, where it writes one of `label`.
    fn writing(&mut self, step: Move, label: Label) -> Built<Option<Move>> {
        let Writes::Fixed(output) = step.writes else { return self.reading(step, label) };
        let allowed = self.deriver.partition.symbols_of(self.deriver.labels.classes(label));
        let set = match output {
            Output::Symbol(symbol) => {
                let own = self.unfolded.entries().iter().find(|entry| entry.1 == symbol);
                let folded = own.and_then(|entry| self.spellings[entry.0].only());
                return Ok(allowed.contains(folded.unwrap_or(symbol)).then_some(step));
            }
            Output::Class(class) => allowed.intersection(&self.spellings[class as usize]),
            _ => allowed,
        };
        Ok((!set.is_empty()).then(|| Move { writes: Writes::Fixed(self.output_of(set)), ..step }))
    }
}
