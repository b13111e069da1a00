//! The words that a span can stand for, best first: A* over the subset construction of a [`Lattice`].
//!
//! Ways that have written the same letters go on together, so each word comes once. The lattice
//! gives the exact rank of the best word below each prefix. So a dive from a prefix reaches that
//! word with no wrong turn, and only leaves its other branches in a heap for later.

use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap};
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::{Ordering, Reverse};
use core::ops::Range;

use super::aligner::Passed;
use super::history::Event;
use super::lattice::{Effort, Lattice, LatticeEdge};
use super::letters::{Letter, Speller};
use super::table::{Mark, Output};

/// One way to a node. Its fields are in the order of preference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Way {
    pub cost: u32,
    gaps: u32,
    /// The number of its last step, counting from 1.
    step: usize,
    node: usize,
}

/// A link that was taken, what it wrote, and the number of the step before it.
type WayStep = (Event, Output, usize);

/// The words that go on from a prefix with one letter, or else the prefix itself.
struct WordBranch {
    rank: Effort,
    /// The prefix is the first `depth` letters of this.
    word: Rc<[u32]>,
    depth: usize,
    letter: Option<Letter>,
    threads: Rc<[Way]>,
}

impl WordBranch {
    #[inline]
    fn letters_from(&self, start: usize) -> impl Iterator<Item = u32> {
        self.word[start..self.depth].iter().copied().chain(self.letter.map(|letter| letter.spelled))
    }
}

impl Ord for WordBranch {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        // Branches off one word agree as far as the first of them.
        let same =
            if Rc::ptr_eq(&self.word, &other.word) { self.depth.min(other.depth) } else { 0 };
        self.rank
            .cmp(&other.rank)
            .then_with(|| self.letters_from(same).cmp(other.letters_from(same)))
    }
}

impl PartialOrd for WordBranch {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for WordBranch {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for WordBranch {}

/// The state of the walk through the words of one span.
#[derive(Default)]
pub struct CorrectionSearch {
    lattice: Lattice,
    horizon: u32,
    /// The words that are nearer than this were given under an earlier horizon.
    floor: u32,
    branches: BinaryHeap<Reverse<WordBranch>>,
    steps: Vec<WayStep>,
}

// `inline` keeps this code out of the builds that never ask for corrections.
impl CorrectionSearch {
    /// For a span that has this distance. No work is done yet.
    #[inline]
    pub fn new(distance: Option<u32>) -> Self {
        Self { lattice: Lattice { beyond: distance, ..Lattice::default() }, ..Self::default() }
    }

    /// The way to the next word, and its distance, unless that is more than `furthest`.
    #[inline]
    pub(crate) fn next(
        &mut self,
        speller: &Speller<'_>,
        span: Range<usize>,
        furthest: u32,
    ) -> Option<(Vec<Passed>, u32)> {
        loop {
            let last = match self.branches.pop() {
                Some(Reverse(WordBranch {
                    word, depth, letter: Some(letter), threads, ..
                })) => {
                    let threads = self.advance(speller, &threads, Some(letter.key));
                    self.dive(speller, threads, [&word[..depth], &[letter.spelled]].concat())
                }
                Some(Reverse(whole)) => self.at_end(&whole.threads),
                None if self.lattice.beyond? > furthest => return None,
                None => {
                    let threads = self.widen(speller, span.clone())?;
                    self.dive(speller, threads, Vec::new())
                }
            };
            if let Some(last) = last.filter(|last| last.cost >= self.floor) {
                return (last.cost <= furthest).then(|| (self.way_to(speller, last), last.cost));
            }
        }
    }

    /// Starts again with a horizon that is at least twice as far, if any way was cut off. Gives the
    /// threads of the empty prefix.
    #[inline]
    pub fn widen(&mut self, speller: &Speller<'_>, span: Range<usize>) -> Option<Rc<[Way]>> {
        let horizon = self.lattice.beyond?.max(self.horizon.saturating_mul(2));
        let floor = if self.lattice.nodes.is_empty() { 0 } else { self.horizon + 1 };
        *self = Self {
            lattice: Lattice::new(speller, span, horizon),
            horizon,
            floor,
            ..Self::default()
        };
        Some(self.closure(speller, vec![Way { cost: 0, gaps: 0, step: 0, node: 0 }]))
    }

    /// Follows the best branch until a word ends, and gives its way.
    #[inline]
    fn dive(
        &mut self,
        speller: &Speller<'_>,
        mut threads: Rc<[Way]>,
        mut word: Vec<u32>,
    ) -> Option<Way> {
        let mut passed_by = Vec::new();
        let last = loop {
            let mut choices = self.choices(speller, &threads, word.len());
            let order = |&number: &usize| {
                (choices[number].0, choices[number].1.map(|letter| letter.spelled))
            };
            let Some(best) = (0..choices.len()).min_by_key(order) else { break None };
            let (_, letter) = choices.swap_remove(best);
            passed_by
                .extend(choices.into_iter().map(|choice| (choice, word.len(), threads.clone())));
            let Some(letter) = letter else { break self.at_end(&threads) };
            threads = self.advance(speller, &threads, Some(letter.key));
            word.push(letter.spelled);
        };
        let word: Rc<[u32]> = word.into();
        for ((rank, letter), depth, threads) in passed_by {
            self.branches.push(Reverse(WordBranch {
                rank,
                word: word.clone(),
                depth,
                letter,
                threads,
            }));
        }
        last
    }

    /// Each letter that can follow a prefix, or none for its end, with the best rank that it leads to.
    #[inline]
    pub fn choices(
        &self,
        speller: &Speller<'_>,
        threads: &[Way],
        depth: usize,
    ) -> Vec<(Effort, Option<Letter>)> {
        let mut best: BTreeMap<u32, (Effort, Option<Letter>)> = BTreeMap::new();
        self.each_letter(speller, threads, &mut |thread, edge, rest, letter| {
            let rank = Effort { cost: thread.cost, symbols: depth }
                .then(Effort { cost: edge.cost, symbols: 1 })
                .then(rest);
            let known = best.entry(letter.key).or_insert((rank, Some(letter)));
            if rank < known.0 {
                *known = (rank, Some(letter));
            }
        });
        let end =
            self.at_end(threads).map(|last| (Effort { cost: last.cost, symbols: depth }, None));
        // Past the horizon, a cheaper way to the same word may have been cut off.
        let is_sure = |rank: Effort| self.lattice.beyond.is_none() || rank.cost <= self.horizon;
        best.into_values().chain(end).filter(|choice| is_sure(choice.0)).collect()
    }

    #[inline]
    pub fn at_end(&self, threads: &[Way]) -> Option<Way> {
        threads.iter().copied().find(|thread| Some(thread.node) == self.lattice.end)
    }

    /// Shows `visit` each letter that a thread can write next, with the edge and what is left after it.
    #[inline]
    fn each_letter(
        &self,
        speller: &Speller<'_>,
        threads: &[Way],
        visit: &mut dyn FnMut(Way, LatticeEdge, Effort, Letter),
    ) {
        for &thread in threads {
            let at = self.lattice.nodes[thread.node].at;
            for &edge in self.lattice.edges_from(thread.node) {
                if let Some(rest) =
                    self.lattice.nodes[edge.target].rest.filter(|_| edge.output != Output::Nothing)
                {
                    speller.each_letter(edge.link, edge.output, at, &mut |letter| {
                        visit(thread, edge, rest, letter)
                    });
                }
            }
        }
    }

    /// The threads after the letter with this key, or else after any.
    #[inline]
    pub fn advance(
        &mut self,
        speller: &Speller<'_>,
        threads: &[Way],
        key: Option<u32>,
    ) -> Rc<[Way]> {
        let mut writing = Vec::new();
        self.each_letter(speller, threads, &mut |thread, edge, _, letter| {
            writing.extend(
                key.is_none_or(|key| key == letter.key)
                    .then_some((thread, LatticeEdge { output: letter.output, ..edge })),
            );
        });
        let onward =
            writing.into_iter().map(|(thread, edge)| self.take(speller, thread, edge)).collect();
        self.closure(speller, onward)
    }

    /// The best way to each node that `threads` reach without writing.
    #[inline]
    fn closure(&mut self, speller: &Speller<'_>, threads: Vec<Way>) -> Rc<[Way]> {
        let mut queue: BinaryHeap<Reverse<Way>> = threads.into_iter().map(Reverse).collect();
        let mut reached = BTreeSet::new();
        let mut kept = Vec::new();
        while let Some(Reverse(thread)) = queue.pop() {
            let Some(node) = self.lattice.nodes.get(thread.node) else { break };
            let is_near = |rest: Effort| {
                self.lattice.beyond.is_none()
                    || rest.cost.saturating_add(thread.cost) <= self.horizon
            };
            if node.rest.is_some_and(is_near) && reached.insert(thread.node) {
                kept.push(thread);
                for number in node.edges.clone() {
                    let edge = self.lattice.edges[number];
                    if edge.output == Output::Nothing {
                        queue.push(Reverse(self.take(speller, thread, edge)));
                    }
                }
            }
        }
        kept.into()
    }

    #[inline]
    fn take(&mut self, speller: &Speller<'_>, thread: Way, edge: LatticeEdge) -> Way {
        let event = Event::new(edge.link, edge.cost, self.lattice.nodes[thread.node].at);
        self.steps.push((event, edge.output, thread.step));
        let is_gap = Mark::decode(speller.aligner.trace.marks.get(edge.link as usize)).is_gap;
        Way {
            cost: thread.cost.saturating_add(edge.cost),
            gaps: thread.gaps.saturating_add(is_gap.into()),
            step: self.steps.len(),
            node: edge.target,
        }
    }

    #[inline]
    fn way_to(&self, speller: &Speller<'_>, last: Way) -> Vec<Passed> {
        let mut way = Vec::new();
        let mut number = last.step;
        while let Some(&(event, output, earlier)) =
            number.checked_sub(1).map(|index| &self.steps[index])
        {
            let mut passed = speller.aligner.step(event);
            passed.output = output;
            number = earlier;
            way.push(passed);
        }
        way.reverse();
        way
    }
}
