//! Every way through a span that costs at most so much, with the least that is left from each point.
//!
//! A node is a place of the graph at an offset of the text, with the budget that is spent. Dijkstra's
//! method finds the nodes that are within the *horizon*, and then, backwards, the exact cost and
//! length of the best way from each to the end.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::aligner::Aligner;
use super::letters::Speller;
use super::table::Output;
use crate::engine::params::{bound_of, lesser};
use crate::table::graph::{LEAVE, WITHIN};
use crate::table::text::Text;

/// What a way or a part of one takes. Ways are compared by their cost, and then by their length.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Effort {
    pub cost: u32,
    /// How many symbols it writes.
    pub symbols: usize,
}

impl Effort {
    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self { cost: self.cost.saturating_add(next.cost), symbols: self.symbols + next.symbols }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    at: usize,
    place: u32,
    spent: u32,
    /// The total so far, capped just above the greatest limit of any `within!`. Greater totals
    /// behave alike, and so share a node.
    total: u32,
}

#[derive(Clone, Default)]
pub(crate) struct LatticeNode {
    pub at: usize,
    pub edges: Range<usize>,
    /// The best that is left from here, unless no way leads to the end.
    pub rest: Option<Effort>,
}

#[derive(Clone, Copy)]
pub(crate) struct LatticeEdge {
    pub target: usize,
    pub link: u32,
    pub cost: u32,
    pub output: Output,
}

#[derive(Default)]
pub(crate) struct Lattice {
    /// The first is the start.
    pub nodes: Vec<LatticeNode>,
    pub edges: Vec<LatticeEdge>,
    pub end: Option<usize>,
    /// The least cost of a way that was cut off at the horizon.
    pub beyond: Option<u32>,
}

// `inline` keeps this code out of the builds that never ask for corrections.
impl Lattice {
    #[inline]
    pub fn new(speller: &Speller<'_>, span: Range<usize>, horizon: u32) -> Self {
        let graph = &speller.aligner.trace.graph;
        let Some(last) = graph.places.len().checked_sub(1) else { return Self::default() };
        let links = (0..graph.links.len() as u32).map(|link| graph.link(link));
        let limits = links.filter(|link| link.cost_id == WITHIN).map(|link| link.weight + 1);
        let past_limits = limits.max().unwrap_or(0);

        let start = Point { at: span.start, place: 0, spent: 0, total: 0 };
        let mut lattice = Self { nodes: vec![LatticeNode::default()], ..Self::default() };
        let mut numbers = BTreeMap::from([(start, 0)]);
        let mut is_done = vec![false];
        let mut queue = BinaryHeap::from([Reverse((0u32, 0, start))]);
        while let Some(Reverse((total, number, point))) = queue.pop() {
            if core::mem::replace(&mut is_done[number], true) {
                continue;
            }
            let first = lattice.edges.len();
            each_step(speller, point, span.end, &mut |next, link, cost, output| {
                let total = total.saturating_add(cost);
                if total > horizon {
                    lattice.beyond = lesser(lattice.beyond, Some(total));
                    return;
                }
                // Ways that meet at the end are one, whatever they cost.
                let limit = if next.place as usize == last { 0 } else { past_limits };
                let next = Point { total: next.total.min(limit), ..next };
                let target = *numbers.entry(next).or_insert(is_done.len());
                is_done.resize(numbers.len(), false);
                lattice.edges.push(LatticeEdge { target, link, cost, output });
                queue.push(Reverse((total, target, next)));
            });
            lattice.nodes.resize(numbers.len(), LatticeNode::default());
            lattice.nodes[number] =
                LatticeNode { at: point.at, edges: first..lattice.edges.len(), rest: None };
        }
        lattice.end = numbers.get(&Point { at: span.end, place: last as u32, ..start }).copied();
        lattice.find_rests();
        lattice
    }

    #[inline]
    pub fn edges_from(&self, node: usize) -> &[LatticeEdge] {
        &self.edges[self.nodes[node].edges.clone()]
    }

    #[inline]
    fn find_rests(&mut self) {
        let mut incoming: Vec<Vec<(usize, Effort)>> = vec![Vec::new(); self.nodes.len()];
        for source in 0..self.nodes.len() {
            for edge in self.edges_from(source) {
                incoming[edge.target].push((
                    source,
                    Effort {
                        cost: edge.cost,
                        symbols: usize::from(edge.output != Output::Nothing),
                    },
                ));
            }
        }
        let mut queue =
            BinaryHeap::from_iter(self.end.map(|end| Reverse((Effort::default(), end))));
        while let Some(Reverse((rest, node))) = queue.pop() {
            if self.nodes[node].rest.is_none() {
                self.nodes[node].rest = Some(rest);
                queue.extend(
                    incoming[node].iter().map(|&(source, step)| Reverse((step.then(rest), source))),
                );
            }
        }
    }
}

/// Shows `visit` each point that one link leads to, with the link, its cost and what it writes.
#[inline]
fn each_step(
    speller: &Speller<'_>,
    from: Point,
    end: usize,
    visit: &mut dyn FnMut(Point, u32, u32, Output),
) {
    let Aligner { trace, symbols, params, text, .. } = speller.aligner;
    let graph = &trace.graph;
    let ahead = symbols.symbol_at(text, from.at).filter(|_| from.at < end);
    let (before, after) = speller.aligner.sides(symbols, from.at);
    let place = graph.place(from.place as usize);
    let first = if ahead.is_some() { place.reading } else { place.silent };
    for number in first..place.end {
        let mut link = graph.link(number);
        let seen = ahead.filter(|_| number < place.silent);
        let is_over_limit =
            link.cost_id == WITHIN && core::mem::take(&mut link.weight) < from.total;
        if is_over_limit || !graph.permits(&link, before, after) {
            continue;
        }
        let is_muted = speller.muted.get(number as usize) == Some(&true);
        speller.each_cost(number, seen, &mut |cost, output| {
            if cost <= bound_of(params, place.bound) - from.spent {
                let paid = cost.saturating_add(link.weight);
                let next = Point {
                    at: seen.map_or(from.at, |seen| seen.end),
                    place: link.target,
                    spent: if link.cost_id == LEAVE { 0 } else { from.spent + cost },
                    total: from.total.saturating_add(paid),
                };
                visit(next, number, paid, if is_muted { Output::Nothing } else { output });
            }
        });
    }
}
