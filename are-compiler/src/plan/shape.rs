//! The patterns that the quicker engines can run.

use alloc::vec::Vec;

use are_accel::format::Edits;
use are_runtime::parts::{Assertion, Question};

use crate::base::gather::Gather;
use crate::base::limits::Fueled;
use crate::base::map::Map;
use crate::derive::antimirov::TermAutomaton;
use crate::derive::deriver::Deriver;
use crate::derive::label::Label;
use crate::expr::operator::{Bound, Function};
use crate::expr::positions;
use crate::expr::tree::{Expr, Kind};

/// One built-in operator over an exact operand, perhaps between assertions.
pub(crate) struct UnitOperator<'a> {
    pub opening: Assertion,
    pub closing: Assertion,
    pub edits: Edits,
    pub bound: Bound,
    operand: &'a Expr,
}

impl<'a> UnitOperator<'a> {
    pub fn of(expr: &'a Expr) -> Option<Self> {
        let (opening, core, closing) = positions::between_assertions(expr)?;
        let Kind::Similar(operator, operand) = &core.kind else { return None };
        let Function::Known(function) = &operator.function else { return None };
        let edits = function.unit_edits().filter(|_| operand.extent.max_distance == 0)?;
        Some(Self { opening, closing, edits, bound: operator.bound, operand })
    }

    /// The labels of its operand, if it is `L` or `T` over one word.
    pub fn word(&self, deriver: &mut Deriver) -> Fueled<Option<Vec<Label>>> {
        let Edits { substitute, extra, missing, .. } = self.edits;
        if substitute && extra && missing { self.labels(deriver) } else { Ok(None) }
    }

    /// The same if it is `H` over one word, with no assertions.
    pub fn hamming_word(&self, deriver: &mut Deriver) -> Fueled<Option<Vec<Label>>> {
        let Edits { substitute, extra, missing, swap } = self.edits;
        let is_plain = self.opening.is_always() && self.closing.is_always();
        if is_plain && substitute && !(extra || missing || swap) {
            self.labels(deriver)
        } else {
            Ok(None)
        }
    }

    fn labels(&self, deriver: &mut Deriver) -> Fueled<Option<Vec<Label>>> {
        /// Limits the table, which has a `u64` for each class and each 64 symbols, to 1 MiB.
        const MOST_MASKS: usize = 1 << 17;
        let extent = self.operand.extent;
        let masks =
            (extent.max_symbols as usize).div_ceil(64).saturating_mul(deriver.partition.len());
        if extent.min_symbols != extent.max_symbols || !(1..=MOST_MASKS).contains(&masks) {
            return Ok(None);
        }
        let mut sets = Vec::new();
        for factor in self.operand.factors() {
            match factor.symbols() {
                Some(set) if !set.is_empty() => sets.push(set),
                _ => {
                    let words = automaton(deriver, self.operand)?.words(1);
                    return Ok(words.and_then(|mut words| words.pop()));
                }
            }
        }
        sets.into_iter().map(|set| deriver.label_of(set)).try_gather().map(Some)
    }

    /// The positions of its operand, if rows can run it.
    pub fn positions(&self, deriver: &mut Deriver) -> Fueled<Option<Positions>> {
        /// Wu and Manber's method takes time by the bound, and past this the interpreter replaces
        /// it. The benchmark `thresholds` measures both sides.
        const MOST_EDITS: u32 = 24;
        match self.bound {
            Bound::Literal(..=MOST_EDITS) if self.operand.extent.min_symbols < 64 => {
                Ok(Positions::of(&automaton(deriver, self.operand)?))
            }
            _ => Ok(None),
        }
    }
}

fn automaton(deriver: &mut Deriver, expr: &Expr) -> Fueled<TermAutomaton> {
    let start = deriver.lower(expr)?;
    deriver.antimirov(start)
}

/// For each class, and in it for each 64 labels, the positions that the class matches.
pub(crate) fn matching<'a>(
    deriver: &Deriver,
    labels: impl ExactSizeIterator<Item = &'a Label>,
) -> Vec<u64> {
    let blocks = labels.len().div_ceil(64);
    let mut matching = vec![0; deriver.partition.len() * blocks];
    for (position, &label) in labels.enumerate() {
        for &class in deriver.labels.classes(label) {
            matching[class as usize * blocks + position / 64] |= 1 << (position % 64);
        }
    }
    matching
}

/// The bound and the words, if the pattern is the first `dyn` function over a few of them.
pub(crate) fn weighted_words(
    deriver: &mut Deriver,
    expr: &Expr,
) -> Fueled<Option<(Bound, Vec<Vec<Label>>)>> {
    /// Each word takes a pass of its own. Past this, the interpreter shares what they have in
    /// common. The benchmark `thresholds` measures both sides.
    const MOST_WORDS: usize = 16;
    match &expr.kind {
        Kind::Similar(operator, operand)
            if matches!(
                operator.function,
                Function::Supplied { number: 0, directions: Question::FORWARD }
            ) =>
        {
            Ok(automaton(deriver, operand)?.words(MOST_WORDS).map(|words| (operator.bound, words)))
        }
        _ => Ok(None),
    }
}

/// An automaton in which every arc into a position has the same label.
#[derive(Default)]
pub(crate) struct Positions {
    pub labels: Vec<Label>,
    pub chained: u64,
    pub accepting: u64,
    /// From a set of targets to the positions that lead to them.
    pub jumps: Map<u64, u64>,
}

impl Positions {
    fn of(automaton: &TermAutomaton) -> Option<Self> {
        /// It also takes time by the jumps, each of which costs about as much as an edit.
        const MOST_JUMPS: usize = 24;
        let states = &automaton.states;
        states.first()?;
        // Depth first, so that most arcs lead to the very next position.
        let mut order = Vec::new();
        let mut stack = vec![(Label::NONE, 0)];
        while let Some(position) = stack.pop() {
            if !order.contains(&position) {
                if order.len() == 64 {
                    return None;
                }
                order.push(position);
                for arc in states[position.1].arcs.iter().rev() {
                    stack.push((arc.label, arc.target));
                }
            }
        }
        let mut positions =
            Self { labels: order.iter().map(|position| position.0).gather(), ..Self::default() };
        for (at, &(_, state)) in order.iter().enumerate() {
            let targets = states[state]
                .arcs
                .iter()
                .filter_map(|arc| order.iter().position(|&known| known == (arc.label, arc.target)));
            let follows = targets.fold(0, |set, target| set | 1 << target);
            let next = 1u64 << at << 1;
            positions.chained |= follows & next;
            positions.accepting |= u64::from(!states[state].exits.is_empty()) << at;
            if follows & !next != 0 {
                *positions.jumps.entry(follows & !next, 0) |= 1 << at;
            }
        }
        (positions.jumps.entries().len() <= MOST_JUMPS).then_some(positions)
    }
}
