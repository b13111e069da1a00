//! The tables of a graph: for the interpreter, and with marks and spelling for the tracer.

use alloc::vec::Vec;

use are_accel::format::Trimmed;
use are_runtime::parts::{
    Assertion, Graph, LEAVE, Link, Mark, Note, Output, Place, Placeholders, Question, Questions,
    SUPPLIED_BOUND, Spelling, Trace, WITHIN, record,
};

use super::cells::{Numbers, encode};
use crate::base::gather::Gather;
use crate::base::limits::{Fueled, OutOfFuel};
use crate::base::map::Map;
use crate::derive::label::Label;
use crate::expr::alphabet::Case;
use crate::graph::costs::either;
use crate::graph::network::{Check, Move, Network, Test, Vertex, Writes};
use crate::graph::nfa_builder::NfaBuilder;

/// Marks a cost id that stands for a question. Questions get their final ids once the number of
/// other ids is known.
const ASKED: u32 = 1 << 31;

/// Up to so many slots, to clear them all takes no longer than to move threads to a trimmed state.
/// The benchmark `thresholds` measures both sides.
const FEW_SLOTS: u32 = 256;

/// For some classes, or for no symbol, a cost and what is written.
type CostRow = Vec<(Option<Label>, u32, Output)>;

#[derive(Default)]
pub(crate) struct GraphTables {
    places: Vec<Place>,
    links: Vec<Link>,
    slots: u32,
    cost_ids: Map<CostRow>,
    costs: Vec<u32>,
    outputs: Vec<u32>,
    /// The number of each test that is asked, which is the same whether or not it reads.
    asked: Map<Test>,
    questions: Vec<[u8; 12]>,
    wanted: Vec<[u8; 4]>,
    /// The checks of placeholders, from [`Check::Same`] on.
    checks: Vec<Check>,
    guards: Vec<Assertion>,
    outside: Vec<u8>,
    supplied_bounds: u32,
    gaps: Vec<u32>,
    marks: Vec<u32>,
    notes: Vec<[u8; 8]>,
}

/// Whether two moves differ only in what they read, its cost and what it stands for.
fn can_share_a_link(one: &Move, other: &Move) -> bool {
    let is_gap = |step: &Move| step.writes == Writes::Fixed(Output::Nothing);
    matches!((one.test, other.test), (Test::Symbols(_), Test::Symbols(_)))
        && (one.target, one.weight, one.guard, one.swaps, is_gap(one))
            == (other.target, other.weight, other.guard, other.swaps, is_gap(other))
}

/// A test that is asked has one question, whether or not it reads.
fn as_question(mut test: Test) -> Test {
    if let Test::Asked { reads, .. } | Test::Placeholder { reads, .. } = &mut test {
        *reads = true;
    }
    test
}

impl GraphTables {
    pub fn new(builder: &mut NfaBuilder<'_>, network: &Network) -> Fueled<Self> {
        let mut tables = Self {
            checks: vec![Check::Same],
            guards: vec![Assertion::ALWAYS],
            outside: builder.deriver.partition.outside.clone(),
            gaps: network.gaps.clone(),
            ..Self::default()
        };
        for vertex in &network.vertices {
            let lists_words = builder.lists_words;
            let runs = vertex.moves.chunk_by(|one, other| {
                can_share_a_link(one, other) && (!lists_words || one.writes == other.writes)
            });
            let reading = tables.links.len() as u32;
            for run in runs.clone().filter(|run| run[0].test.reads()) {
                tables.add_link(builder, network, vertex, run);
            }
            let silent = tables.links.len() as u32;
            for run in runs.filter(|run| !run[0].test.reads()) {
                tables.add_link(builder, network, vertex, run);
            }
            let end = tables.links.len() as u32;
            let bound = vertex.budget.bound;
            let width = vertex.budget.rivals + 1;
            tables.places.push(Place { reading, silent, end, bound, slot: tables.slots, width });
            tables.slots = tables.slots.checked_add(width).ok_or(OutOfFuel)?;
            if let Some(number) = bound.checked_sub(SUPPLIED_BOUND) {
                tables.supplied_bounds = tables.supplied_bounds.max(number + 1);
            }
        }
        tables.fill_costs(builder)?;
        Ok(tables)
    }

    fn add_link(
        &mut self,
        builder: &NfaBuilder<'_>,
        network: &Network,
        from: &Vertex,
        run: &[Move],
    ) {
        let step = run[0];
        let reads = run[0].test.reads();
        let output = |step: &Move| {
            if let Writes::Fixed(output) = step.writes { output } else { Output::Seen }
        };
        let cost_id = match step.test {
            Test::Leave => LEAVE,
            Test::Within => WITHIN,
            Test::Asked { .. } | Test::Placeholder { .. } => {
                ASKED + self.question(builder, step.test)
            }
            Test::Silent | Test::Symbols(_) => {
                let entry = |step: &Move| {
                    (
                        if let Test::Symbols(label) = step.test { Some(label) } else { None },
                        step.cost,
                        output(step),
                    )
                };
                2 + self.cost_ids.number(run.iter().map(entry).gather(), ()) as u32
            }
        };
        let guard =
            self.guards.iter().position(|&known| known == step.guard).unwrap_or_else(|| {
                self.guards.push(step.guard);
                self.guards.len() - 1
            });
        self.links.push(Link {
            target: step.target as u32,
            cost_id,
            guard: guard as u32,
            weight: step.weight,
        });
        if !builder.is_ordered {
            return;
        }
        let is_joined = network.vertices[step.target].is_inside;
        let is_long = is_joined || from.is_inside;
        let is_free_edit = |step: &Move| {
            step.cost == 0 && output(step) != if reads { Output::Seen } else { Output::Nothing }
        };
        let is_notable = is_long || cost_id >= ASKED || run.iter().any(is_free_edit);
        self.marks.push(
            Mark {
                reads,
                is_gap: step.is_gap(from, &network.vertices[step.target]),
                is_notable,
                commits: step.commits,
                boundary: step.boundary,
            }
            .encode(),
        );
        let output = match (step.writes, builder.spelled(step.writes)) {
            (Writes::Wanted(_), Output::Unknown) => Output::Cheapest,
            (Writes::Fixed(Output::Swapped), _) if cost_id < ASKED => {
                step.swapped_class.map_or(Output::Swapped, Output::Class)
            }
            (Writes::Fixed(output), _) | (_, output) => output,
        };
        let keeps_seen = !matches!(step.writes, Writes::Fixed(_));
        self.notes.push(
            Note { is_joined, swaps: step.swaps, is_hidden: step.is_hidden, keeps_seen, output }
                .encode(),
        );
    }

    fn question(&mut self, builder: &NfaBuilder<'_>, test: Test) -> u32 {
        let test = as_question(test);
        let number = self.asked.number(test, ());
        if number == self.questions.len() {
            let first = self.wanted.len() as u32;
            let (function, directions) = match test {
                Test::Asked { function, directions, wanted, .. } => {
                    let set = builder
                        .deriver
                        .partition
                        .symbols_of(builder.deriver.labels.classes(wanted));
                    self.wanted.extend(set.symbols().map(u32::to_le_bytes));
                    (function, directions)
                }
                Test::Placeholder { placeholder, check, .. } => {
                    self.wanted.push(placeholder.encode().to_le_bytes());
                    let number = self.checks.iter().take_while(|&&known| known != check).count();
                    if number == self.checks.len() {
                        self.checks.push(check);
                    }
                    (number as u32, Question::FORWARD)
                }
                _ => unreachable!("no other test is asked"),
            };
            self.questions.push(
                Question { function, directions, first, end: self.wanted.len() as u32 }.encode(),
            );
        }
        number as u32
    }

    fn fill_costs(&mut self, builder: &mut NfaBuilder<'_>) -> Fueled<()> {
        let count = self.cost_ids.entries().len() + 2;
        let rows = builder.deriver.partition.len() + 1;
        builder
            .deriver
            .fuel
            .spend(rows.saturating_mul(count).saturating_mul(3) + 4 * self.wanted.len())?;
        if count + self.questions.len() >= 1 << Link::COST_ID_BITS
            || self.guards.len() >= 1 << (32 - Link::COST_ID_BITS)
        {
            return Err(OutOfFuel);
        }
        let mut cells: Vec<Option<(u32, Output)>> = vec![None; rows * count];
        cells[..2].fill(Some((0, Output::Nothing)));
        for (column, (row, ())) in (2..).zip(self.cost_ids.entries()) {
            for &(label, cost, output) in row {
                let classes =
                    label.map_or(&[u32::MAX][..], |label| builder.deriver.labels.classes(label));
                for &class in classes {
                    let cell = &mut cells[class.wrapping_add(1) as usize * count + column];
                    *cell = match *cell {
                        Some((least, known)) if least == cost && known != Output::Seen => {
                            either(Some(known), Some(output)).map(|output| (cost, output))
                        }
                        Some((least, _)) if least <= cost => *cell,
                        _ => Some((cost, output)),
                    };
                }
            }
        }
        self.costs = cells.iter().map(|cell| cell.map_or(0, |cell| cell.0 + 1)).gather();
        if builder.is_ordered {
            self.outputs = cells.iter().map(|cell| cell.map_or(0, |cell| cell.1.encode())).gather();
        }
        for link in self.links.iter_mut().filter(|link| link.cost_id >= ASKED) {
            link.cost_id -= ASKED - count as u32;
        }
        Ok(())
    }

    fn with_graph(&self, write: impl FnOnce(Graph<'_>) -> Vec<u8>) -> Vec<u8> {
        let weights: Vec<u32> = self.links.iter().map(|link| link.weight).gather();
        write(Graph {
            places: &self.places.iter().map(|place| place.encode()).gather(),
            links: &self.links.iter().map(|link| link.encode()).gather(),
            slots: self.slots,
            cost_ids: self.cost_ids.entries().len() as u32 + 2,
            costs: Numbers::new(&self.costs).cells(),
            questions: &self.questions,
            wanted: &self.wanted,
            outside: &self.outside,
            supplied_bounds: self.supplied_bounds,
            weights: Numbers::new(if weights.iter().any(|&weight| weight > 0) {
                &weights
            } else {
                &[]
            })
            .cells(),
            gaps: Numbers::new(&self.gaps).cells(),
            guards: &self.guards[1..].iter().map(|guard| guard.0).gather(),
        })
    }

    /// The number of the question for a test of the graph.
    pub fn question_number(&mut self, test: Test) -> u32 {
        self.asked.number(as_question(test), ()) as u32
    }

    pub fn questions(&self) -> Questions<'_> {
        Questions { all: &self.questions, wanted: &self.wanted, outside: &self.outside }
    }

    pub fn graph(&self) -> Vec<u8> {
        self.with_graph(|graph| encode(&graph))
    }

    /// The places with a few slots each. Empty unless those are far fewer than all the slots.
    pub fn trimmed_places(&self) -> Vec<u8> {
        let mut places = Vec::new();
        let mut slots = 0;
        for place in self.places.iter().filter(|_| self.slots > FEW_SLOTS) {
            let width = place.width.min(Trimmed::WIDTH);
            places.extend(Place { slot: slots, width, ..*place }.encode());
            slots += width;
        }
        if Trimmed::is_far_smaller(slots as usize, self.slots as usize) {
            places
        } else {
            Vec::new()
        }
    }

    /// `names` are the groups', each followed by a space.
    pub fn trace(&self, network: &Network, names: &str, groups: usize, depth: u8) -> Vec<u8> {
        let marks = Numbers::new(&self.marks);
        let lengths: Vec<[u8; 8]> =
            network.lengths().iter().map(|lengths| record(lengths)).gather();
        self.with_graph(|graph| {
            encode(&Trace {
                graph,
                marks: marks.cells(),
                lengths: &lengths,
                depth: depth.into(),
                names: names.as_bytes(),
                groups: groups as u32,
            })
        })
    }

    pub fn spelling(&self) -> Vec<u8> {
        encode(&Spelling { outputs: Numbers::new(&self.outputs).cells(), notes: &self.notes })
    }

    pub fn placeholders(&self, builder: &mut NfaBuilder<'_>, case: Case) -> Fueled<Vec<u8>> {
        let classes = builder.deriver.partition.len();
        let mut costs = Vec::new();
        builder.deriver.fuel.spend(4 * classes * classes * (self.checks.len() - 1))?;
        let labels = &builder.deriver.labels;
        for &check in &self.checks[1..] {
            for letter in 0..classes {
                let cost = |seen: Option<usize>| match check {
                    Check::Cost(function) => {
                        let known = &labels.functions[function as usize];
                        known.function.between(
                            seen.map_or(known.function.empty_word(), |seen| known.blocks[seen]),
                            known.blocks[letter],
                        )
                    }
                    Check::Among(label) => (seen.is_none()
                        && labels.classes(label).contains(&(letter as u32)))
                    .then_some(0),
                    Check::Same => None,
                };
                costs.extend(
                    [None]
                        .into_iter()
                        .chain((0..classes).map(Some))
                        .map(|seen| cost(seen).map_or(0, |cost| cost + 1)),
                );
            }
        }
        let ignores_ascii_case = case != Case::Exact;
        let ignores_case = case == Case::Ignore;
        Ok(encode(&Placeholders {
            ignores_ascii_case,
            ignores_case,
            classes: classes as u32,
            costs: Numbers::new(&costs).cells(),
        }))
    }
}
