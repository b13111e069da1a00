//! Automata for people to look at.

use alloc::string::String;
use alloc::vec::Vec;

use are_runtime::parts::Neighbours;

use super::print::Printer;
use crate::base::limits::Fueled;
use crate::base::map::{Map, sorted};
use crate::derive::antimirov::TermAutomaton;

/// One of the paper's automata, from [`Pattern::brzozowski`](crate::Pattern::brzozowski) or
/// [`Pattern::antimirov`](crate::Pattern::antimirov). Each state is an expression.
#[derive(Clone, Debug)]
pub struct Automaton {
    states: Vec<ShownState>,
}

#[derive(Clone, Debug)]
struct ShownState {
    expression: String,
    is_final: bool,
    /// The symbols that lead to each other state.
    arcs: Vec<(usize, String)>,
}

impl Automaton {
    pub(super) fn new(automaton: &TermAutomaton, printer: &mut Printer<'_>) -> Fueled<Self> {
        let mut states = Vec::new();
        for state in &automaton.states {
            let mut by_target: Map<usize, Vec<u32>> = Map::default();
            for arc in &state.arcs {
                by_target
                    .entry(arc.target, Vec::new())
                    .extend(printer.deriver.labels.classes(arc.label));
            }
            let arcs: Vec<(usize, String)> = sorted(by_target.entries(), Ord::cmp)
                .map(|(target, classes)| (*target, printer.class(classes)))
                .collect();
            printer.deriver.fuel.spend(arcs.iter().map(|arc| 30 + 4 * arc.1.len()).sum())?;
            states.push(ShownState {
                expression: printer.term(state.term)?,
                is_final: state
                    .exits
                    .iter()
                    .any(|exit| exit.1.0.iter().any(|afters| afters & Neighbours::EDGE.0 != 0)),
                arcs,
            });
        }
        Ok(Self { states })
    }

    /// The number of states, without any from which nothing can match.
    #[must_use]
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The automaton in the DOT language of Graphviz. Final states have a double border.
    #[doc(alias = "graphviz")]
    #[must_use]
    pub fn to_dot(&self) -> String {
        let mut dot = String::from("digraph {\n  rankdir=LR\n  node [shape=box, style=rounded]\n");
        if !self.states.is_empty() {
            dot += "  start [shape=point]\n  start -> 0\n";
        }
        for (number, state) in self.states.iter().enumerate() {
            let borders = 1 + u8::from(state.is_final);
            dot += &format!(
                "  {number} [label={}, peripheries={borders}]\n",
                quoted(&state.expression)
            );
            for (target, symbols) in &state.arcs {
                dot += &format!("  {number} -> {target} [label={}]\n", quoted(symbols));
            }
        }
        dot + "}\n"
    }
}

/// Graphviz gives up on a line of a label that is thousands of characters long.
const LINE: usize = 120;

/// A DOT string that shows `text` as it is. Line breaks in a pattern are already escapes here.
fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for (at, character) in text.chars().enumerate() {
        if at > 0 && at % LINE == 0 {
            out += "\\n\" + \"";
        }
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '&' => out += "&amp;",
            _ => out.push(character),
        }
    }
    out + "\""
}
