//! The tables of a graph: for the interpreter, and with marks and spelling for the tracer.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use are_runtime::format::{
    Assertion, Graph, Holes, LEAVE, Link, Mark, NARROW_WIDTH, Note, Output, Place, Question,
    SUPPLIED_BOUND, Spelling, Trace, WITHIN, is_far_smaller, record,
};

use super::cells::{Numbers, encode};
use crate::base::limits::{Fueled, OutOfFuel};
use crate::derive::label::Label;
use crate::expr::alphabet::Case;
use crate::graph::costs::either;
use crate::graph::network::{Check, Move, Network, Test, Vertex, Writes};
use crate::graph::weaver::Weaver;

/// Set in the number of a price that is a question, until all the others are known.
const ASKED: u32 = 1 << 31;

/// Up to so many slots, to clear them all takes no longer than to move threads to a narrow state.
const FEW_SLOTS: u32 = 256;

/// For some classes, or for no symbol, a cost and what is written.
type Price = Vec<(Option<Label>, u32, Output)>;

pub(crate) struct GraphTables {
    places: Vec<[u8; 24]>,
    links: Vec<Link>,
    slots: u32,
    narrow_slots: Vec<[u8; 4]>,
    prices: BTreeMap<Price, u32>,
    costs: Vec<u32>,
    outputs: Vec<u32>,
    /// The number of each test that is asked, which is the same whether or not it reads.
    asked: BTreeMap<Test, u32>,
    questions: Vec<[u8; 12]>,
    wanted: Vec<[u8; 4]>,
    /// The checks of holes, from [`Check::Same`] on.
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

/// Empty unless they are far fewer than all `slots`.
fn narrow_slots(network: &Network, slots: u32) -> Vec<[u8; 4]> {
    let (mut firsts, mut count) = (vec![[0; 4]], 0);
    for vertex in &network.vertices {
        count += NARROW_WIDTH.min(vertex.budget.rivals + 1);
        firsts.push(count.to_le_bytes());
    }
    if is_far_smaller(count as usize, slots as usize) { firsts } else { Vec::new() }
}

impl GraphTables {
    pub fn new(weaver: &mut Weaver<'_>, network: &Network) -> Fueled<Self> {
        let mut tables = Self {
            places: Vec::with_capacity(network.vertices.len()),
            links: Vec::new(),
            slots: 0,
            narrow_slots: Vec::new(),
            prices: BTreeMap::new(),
            costs: Vec::new(),
            outputs: Vec::new(),
            asked: BTreeMap::new(),
            questions: Vec::new(),
            wanted: Vec::new(),
            checks: vec![Check::Same],
            guards: vec![Assertion::ALWAYS],
            outside: weaver.deriver.partition.outside.clone(),
            supplied_bounds: 0,
            gaps: network.gaps.clone(),
            marks: Vec::new(),
            notes: Vec::new(),
        };
        for vertex in &network.vertices {
            let [reading, silent, end] = [None, Some(true), Some(false)].map(|reads| {
                let runs = vertex
                    .moves
                    .chunk_by(can_share_a_link)
                    .filter(|run| Some(run[0].test.reads()) == reads);
                runs.for_each(|run| tables.add_link(weaver, network, vertex, run));
                tables.links.len() as u32
            });
            let (bound, width) = (vertex.budget.bound, vertex.budget.rivals + 1);
            tables
                .places
                .push(Place { reading, silent, end, bound, slot: tables.slots, width }.encode());
            tables.slots = tables.slots.checked_add(width).ok_or(OutOfFuel)?;
            tables.supplied_bounds = tables
                .supplied_bounds
                .max(bound.checked_sub(SUPPLIED_BOUND).map_or(0, |number| number + 1));
        }
        if tables.slots > FEW_SLOTS {
            tables.narrow_slots = narrow_slots(network, tables.slots);
        }
        tables.fill_costs(weaver)?;
        Ok(tables)
    }

    fn add_link(&mut self, weaver: &Weaver<'_>, network: &Network, from: &Vertex, run: &[Move]) {
        let (step, reads) = (run[0], run[0].test.reads());
        let output = |step: &Move| {
            if let Writes::Fixed(output) = step.writes { output } else { Output::Seen }
        };
        let price = match step.test {
            Test::Leave => LEAVE,
            Test::Within => WITHIN,
            Test::Asked { .. } | Test::Hole { .. } => ASKED + self.question(weaver, step.test),
            Test::Silent | Test::Symbols(_) => {
                let entry = |step: &Move| {
                    (
                        if let Test::Symbols(label) = step.test { Some(label) } else { None },
                        step.cost,
                        output(step),
                    )
                };
                let next = self.prices.len() as u32 + 2;
                *self.prices.entry(run.iter().map(entry).collect()).or_insert(next)
            }
        };
        let guard =
            self.guards.iter().position(|&known| known == step.guard).unwrap_or_else(|| {
                self.guards.push(step.guard);
                self.guards.len() - 1
            });
        self.links.push(Link {
            target: step.target as u32,
            price,
            guard: guard as u32,
            weight: step.weight,
        });
        if !weaver.is_ordered {
            return;
        }
        let (is_joined, writes) =
            (network.vertices[step.target].is_inside, output(&step) != Output::Nothing);
        let is_long = is_joined || from.is_inside;
        let is_free_edit = |step: &Move| {
            step.cost == 0 && output(step) != if reads { Output::Seen } else { Output::Nothing }
        };
        let is_notable = is_long || price >= ASKED || run.iter().any(is_free_edit);
        self.marks.push(
            Mark {
                reads,
                is_gap: reads != writes && !is_long,
                is_notable,
                commits: step.commits,
                boundary: step.boundary,
            }
            .encode(),
        );
        let output = match (step.writes, weaver.spelled(step.writes)) {
            (Writes::Wanted(_), Output::Unknown) => Output::Cheapest,
            (Writes::Fixed(output), _) | (_, output) => output,
        };
        let keeps_seen = !matches!(step.writes, Writes::Fixed(_));
        self.notes.push(
            Note { is_joined, swaps: step.swaps, is_hidden: step.is_hidden, keeps_seen, output }
                .encode(),
        );
    }

    fn question(&mut self, weaver: &Weaver<'_>, mut test: Test) -> u32 {
        if let Test::Asked { reads, .. } | Test::Hole { reads, .. } = &mut test {
            *reads = true;
        }
        *self.asked.entry(test).or_insert_with(|| {
            let first = self.wanted.len() as u32;
            let (function, directions) = match test {
                Test::Asked { function, directions, wanted, .. } => {
                    let set =
                        weaver.deriver.partition.symbols_of(weaver.deriver.labels.classes(wanted));
                    self.wanted.extend(set.symbols().map(u32::to_le_bytes));
                    (function, directions)
                }
                Test::Hole { hole, check, .. } => {
                    self.wanted.push(hole.encode().to_le_bytes());
                    let number = self.checks.iter().take_while(|&&known| known != check).count();
                    self.checks.extend((number == self.checks.len()).then_some(check));
                    (number as u32, Question::FORWARD)
                }
                _ => unreachable!("no other test is asked"),
            };
            self.questions.push(
                Question { function, directions, first, end: self.wanted.len() as u32 }.encode(),
            );
            self.questions.len() as u32 - 1
        })
    }

    fn fill_costs(&mut self, weaver: &mut Weaver<'_>) -> Fueled<()> {
        let (count, rows) = (self.prices.len() + 2, weaver.deriver.partition.len() + 1);
        weaver
            .deriver
            .fuel
            .spend(rows.saturating_mul(count).saturating_mul(3) + 4 * self.wanted.len())?;
        if count + self.questions.len() >= 1 << Link::PRICE_BITS
            || self.guards.len() >= 1 << (32 - Link::PRICE_BITS)
        {
            return Err(OutOfFuel);
        }
        let mut cells: Vec<Option<(u32, Output)>> = vec![None; rows * count];
        cells[..2].fill(Some((0, Output::Nothing)));
        for (price, &column) in &self.prices {
            for &(label, cost, output) in price {
                let classes =
                    label.map_or(&[u32::MAX][..], |label| weaver.deriver.labels.classes(label));
                for &class in classes {
                    let cell = &mut cells[class.wrapping_add(1) as usize * count + column as usize];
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
        self.costs = cells.iter().map(|cell| cell.map_or(0, |cell| cell.0 + 1)).collect();
        if weaver.is_ordered {
            self.outputs =
                cells.iter().map(|cell| cell.map_or(0, |cell| cell.1.encode())).collect();
        }
        self.links
            .iter_mut()
            .filter(|link| link.price >= ASKED)
            .for_each(|link| link.price -= ASKED - count as u32);
        Ok(())
    }

    fn with_graph(&self, write: impl FnOnce(Graph<'_>) -> Vec<u8>) -> Vec<u8> {
        let weights: Vec<u32> = self.links.iter().map(|link| link.weight).collect();
        write(Graph {
            narrow_slots: &self.narrow_slots,
            places: &self.places,
            links: &self.links.iter().map(|link| link.encode()).collect::<Vec<_>>(),
            slots: self.slots,
            prices: self.prices.len() as u32 + 2,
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
            guards: &self.guards[1..].iter().map(|guard| guard.0).collect::<Vec<_>>(),
        })
    }

    pub fn graph(&self) -> Vec<u8> {
        self.with_graph(|graph| encode(&graph))
    }

    /// `names` are the groups', each followed by a space.
    pub fn trace(&self, network: &Network, names: &str, groups: usize, depth: u8) -> Vec<u8> {
        let marks = Numbers::new(&self.marks);
        let lengths: Vec<[u8; 8]> =
            network.lengths().iter().map(|lengths| record(lengths)).collect();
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

    pub fn holes(&self, weaver: &mut Weaver<'_>, case: Case) -> Fueled<Vec<u8>> {
        let (classes, mut costs) = (weaver.deriver.partition.len(), Vec::new());
        weaver.deriver.fuel.spend(4 * classes * classes * (self.checks.len() - 1))?;
        let labels = &weaver.deriver.labels;
        for (&check, letter) in self.checks[1..]
            .iter()
            .flat_map(|check| (0..classes).map(move |letter| (check, letter)))
        {
            let cost = |seen: Option<usize>| match check {
                Check::Priced(function) => {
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
        let (ignores_ascii_case, ignores_case) = (case != Case::Exact, case == Case::Ignore);
        Ok(encode(&Holes {
            ignores_ascii_case,
            ignores_case,
            classes: classes as u32,
            costs: Numbers::new(&costs).cells(),
        }))
    }
}
