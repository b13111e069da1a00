//! How many threads the compact machine can have alive at once.
//!
//! This is the subset construction, keeping only the sizes of the subsets. A subset has, for each live
//! vertex, the least budget that a thread there can have spent. Assertions and costs that come at run
//! time are taken to let every thread pass, so a subset is never too small.

use alloc::vec::Vec;

use are_runtime::parts::Room;

use super::network::{Network, Test};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled};
use crate::base::map::Map;
use crate::derive::deriver::Deriver;
use crate::derive::label::Label;

/// Where matches may start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MatchStarts {
    AtTheStart,
    Anywhere,
}

/// A vertex, and the least that a thread there has spent.
type Live = (u32, u32);

/// The budget that is spent at a vertex which is not live.
const NOT_LIVE: u32 = u32::MAX;

struct RoomLink {
    target: usize,
    cost: u32,
    ends_budget: bool,
    /// The number of its label. Without one, it takes any symbol.
    label: Option<usize>,
}

pub(crate) struct RoomFinder<'a> {
    network: &'a Network,
    /// For each vertex, its links that read a symbol and its silent ones.
    reading: Vec<Vec<RoomLink>>,
    silent: Vec<Vec<RoomLink>>,
    /// For each kind of symbol that the graph tells apart, whether each label has it.
    symbols: Vec<Vec<bool>>,
    label_count: usize,
}

/// A subset while it is being made.
struct Subset {
    spent: Vec<u32>,
    vertices: Vec<usize>,
}

impl Subset {
    /// Tells whether that changed anything.
    fn add(&mut self, vertex: usize, spent: u32) -> bool {
        let known = &mut self.spent[vertex];
        if *known == NOT_LIVE {
            self.vertices.push(vertex);
        }
        let is_lower = spent < *known;
        if is_lower {
            *known = spent;
        }
        is_lower
    }

    fn take(&mut self) -> Vec<Live> {
        self.vertices.sort_unstable();
        let mut live = Vec::with_capacity(self.vertices.len());
        for vertex in self.vertices.drain(..) {
            live.push((vertex as u32, core::mem::replace(&mut self.spent[vertex], NOT_LIVE)));
        }
        live
    }
}

impl<'a> RoomFinder<'a> {
    pub fn new(network: &'a Network, deriver: &mut Deriver) -> Fueled<Self> {
        let mut labels: Map<Label> = Map::default();
        let mut links_of = |reads: bool| -> Vec<Vec<RoomLink>> {
            let of_each_vertex = network.vertices.iter().map(|vertex| {
                let moves = vertex.moves.iter().filter(|step| step.test.reads() == reads);
                let links = moves.map(|step| RoomLink {
                    target: step.target,
                    cost: step.cost,
                    ends_budget: step.test == Test::Leave,
                    label: match step.test {
                        Test::Symbols(label) => Some(labels.number(label, ())),
                        _ => None,
                    },
                });
                links.gather()
            });
            of_each_vertex.gather()
        };
        let reading = links_of(true);
        let silent = links_of(false);

        let label_count = labels.entries().len();
        deriver.fuel.spend(label_count * deriver.partition.len())?;
        let mut of_each_class = vec![vec![false; label_count]; deriver.partition.len()];
        for (number, &(label, ())) in labels.entries().iter().enumerate() {
            for &class in deriver.labels.classes(label) {
                of_each_class[class as usize][number] = true;
            }
        }
        let mut distinct: Map<Vec<bool>> = Map::default();
        for labels in of_each_class {
            distinct.number(labels, ());
        }
        let symbols = distinct.entries().iter().map(|entry| entry.0.clone()).gather();
        Ok(Self { network, reading, silent, symbols, label_count })
    }

    /// If the subsets take more than `work`, it tries again as if all symbols were alike, which still
    /// knows how far apart the threads can be. Failing that, it makes room for every thread.
    pub fn room(&self, starts: MatchStarts, work: u64) -> Room {
        let all_alike = [vec![true; self.label_count]];
        self.explore(&self.symbols, starts, &mut Fuel(work))
            .or_else(|_| self.explore(&all_alike, starts, &mut Fuel(work)))
            .unwrap_or_else(|_| self.room_for_all())
    }

    pub fn room_for_all(&self) -> Room {
        let slots = self.network.slots() as u32;
        Room { kernel: slots, closure: slots }
    }

    fn explore(&self, symbols: &[Vec<bool>], starts: MatchStarts, fuel: &mut Fuel) -> Fueled<Room> {
        let mut room = Room::default();
        if self.network.vertices.is_empty() {
            return Ok(room);
        }
        let mut subset =
            Subset { spent: vec![NOT_LIVE; self.network.vertices.len()], vertices: Vec::new() };
        let mut kernels: Map<Vec<Live>> = Map::default();
        kernels.number(vec![(0, 0)], ());
        let mut done = 0;
        while let Some((kernel, ())) = kernels.entries().get(done) {
            done += 1;
            let closure = self.closure(kernel, starts, &mut subset, fuel)?;
            room = room.max(Room { kernel: self.threads(kernel), closure: self.threads(&closure) });
            for labels in symbols {
                for &(vertex, spent) in &closure {
                    let links = &self.reading[vertex as usize];
                    fuel.spend(1 + links.len())?;
                    for link in links {
                        if link.label.is_none_or(|label| labels[label])
                            && let Some(spent) = self.after(vertex as usize, spent, link)
                        {
                            subset.add(link.target, spent);
                        }
                    }
                }
                kernels.number(subset.take(), ());
            }
        }
        Ok(room)
    }

    fn closure(
        &self,
        kernel: &[Live],
        starts: MatchStarts,
        subset: &mut Subset,
        fuel: &mut Fuel,
    ) -> Fueled<Vec<Live>> {
        let mut waiting: Vec<usize> = Vec::new();
        for &(vertex, spent) in
            kernel.iter().chain((starts == MatchStarts::Anywhere).then_some(&(0, 0)))
        {
            subset.add(vertex as usize, spent);
            waiting.push(vertex as usize);
        }
        while let Some(vertex) = waiting.pop() {
            fuel.spend(1 + self.silent[vertex].len())?;
            for link in &self.silent[vertex] {
                if let Some(spent) = self.after(vertex, subset.spent[vertex], link)
                    && subset.add(link.target, spent)
                {
                    waiting.push(link.target);
                }
            }
        }
        Ok(subset.take())
    }

    /// What a thread has spent after a link, if it can pay for that.
    fn after(&self, vertex: usize, spent: u32, link: &RoomLink) -> Option<u32> {
        let spent = spent.saturating_add(link.cost);
        // A `{ … }` bound is stored as a number that is above every literal one.
        if spent > self.network.vertices[vertex].budget.bound {
            return None;
        }
        Some(if link.ends_budget { 0 } else { spent })
    }

    /// The threads in one vertex have all spent different amounts.
    fn threads(&self, subset: &[Live]) -> u32 {
        let at_a_vertex = |&(vertex, spent): &Live| {
            let budget = self.network.vertices[vertex as usize].budget;
            1 + budget.rivals.min(budget.bound.saturating_sub(spent))
        };
        subset.iter().map(at_a_vertex).sum()
    }
}
