//! Runs a graph beside a count, or beside another automaton.

use alloc::vec::Vec;

use super::network::{Move, Network, Test, Vertex};
use super::nfa_builder::{Built, Failure, NfaBuilder, Worklist};
use crate::derive::antimirov::TermAutomaton;
use crate::derive::label::Label;

impl NfaBuilder<'_> {
    /// A copy of `part` for each value of a count that starts at 0. `next` gives the count after a
    /// move, unless that is not allowed, and `may_exit` tells whether a vertex may end the part at
    /// a cost.
    pub(super) fn counted(
        &mut self,
        part: &Network,
        next: impl Fn(u32, &Move) -> Option<u32>,
        may_exit: impl Fn(u32, u32) -> bool,
    ) -> Built<Network> {
        let mut list = Worklist::new(part.vertices.first().map(|_| (0, 0)));
        while let Some((from, (inner, count))) = list.pop() {
            let mut vertex = part.vertices[inner].clone();
            self.deriver.fuel.spend(60 + 30 * vertex.moves.len())?;
            vertex.moves.retain_mut(|step| {
                next(count, step)
                    .map(|count| step.target = list.vertex((step.target, count)))
                    .is_some()
            });
            vertex.exits.retain(|exit| may_exit(count, exit.0));
            list.network.vertices[from] = vertex;
        }
        Ok(list.network)
    }

    /// `part`, after a copy of it that passes symbols by without reading them. That copy still opens
    /// the groups that the suffix starts inside. The longest suffix is preferred.
    pub(super) fn start_anywhere(&mut self, part: &Network) -> Built<Network> {
        let mut list = Worklist::new(part.vertices.first().map(|_| (0, true)));
        while let Some((from, (inner, is_skipping))) = list.pop() {
            let mut vertex = part.vertices[inner].clone();
            self.deriver.fuel.spend(60 + 30 * vertex.moves.len())?;
            let mut starts = Vec::new();
            for step in &mut vertex.moves {
                if is_skipping && step.test.reads() {
                    starts.push(Move { target: list.vertex((step.target, false)), ..*step });
                    *step = Move { target: step.target, ..Move::SILENT };
                }
                step.target = list.vertex((step.target, is_skipping));
            }
            starts.append(&mut vertex.moves);
            list.network.vertices[from] = Vertex { moves: starts, ..vertex };
        }
        Ok(list.network)
    }

    /// `part`, where `other` matches too. That adds to the distance, and to nothing else.
    pub(super) fn restricted(&mut self, part: &Network, other: &TermAutomaton) -> Built<Network> {
        // A state is a vertex of `part`, a state of `other`, and a weight of `other` that is yet to
        // be paid.
        let mut list =
            Worklist::new(part.vertices.first().zip(other.states.first()).map(|_| (0, 0, 0)));
        while let Some((from, (inner, state, owed))) = list.pop() {
            let vertex = &part.vertices[inner];
            let arcs = &other.states[state].arcs;
            list.network.vertices[from].is_inside = vertex.is_inside;
            self.deriver.fuel.spend(60 + 30 * vertex.moves.len() * (1 + arcs.len()))?;
            if owed > 0 {
                let target = list.vertex((inner, state, 0));
                let payment = Move { target, weight: owed, is_hidden: true, ..Move::SILENT };
                list.network.vertices[from].moves.push(payment);
                continue;
            }
            for step in &vertex.moves {
                let Test::Symbols(label) = step.test else {
                    if step.test.reads() {
                        return Err(Failure::NeedsWord);
                    }
                    let target = list.vertex((step.target, state, 0));
                    list.network.vertices[from].moves.push(Move { target, ..*step });
                    continue;
                };
                for arc in arcs {
                    let shared = self.deriver.shared_classes(label, arc.label)?;
                    if shared != Label::NONE {
                        let target = list.vertex((step.target, arc.target, arc.weight));
                        let guard = step.guard.and(arc.guard);
                        let both = Move { target, guard, ..self.narrowed(*step, shared) };
                        list.network.vertices[from].moves.push(both);
                    }
                }
            }
            let mut exits = Vec::new();
            for &(weight, guard) in &vertex.exits {
                for &(other_weight, other_guard) in &other.states[state].exits {
                    exits.push((weight.saturating_add(other_weight), guard.and(other_guard)));
                }
            }
            list.network.vertices[from].exits = exits;
        }
        Ok(list.network)
    }
}
