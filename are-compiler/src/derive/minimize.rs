//! Hopcroft's minimisation, and a canonical numbering of the result.

use alloc::vec::Vec;

use super::brzozowski::Deterministic;
use crate::base::gather::Gather;
use crate::base::map::Map;

/// A partition of the states, in which each block is a range of `states`.
struct StateBlocks {
    states: Vec<u32>,
    /// For each state, its place in `states` and its block.
    places: Vec<(u32, u32)>,
    ranges: Vec<BlockRange>,
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct BlockRange {
    start: u32,
    /// The marked states are at the block's start, up to here.
    marked_end: u32,
    end: u32,
}

impl StateBlocks {
    fn new(count: usize) -> Self {
        let whole = BlockRange { start: 0, marked_end: 0, end: count as u32 };
        let states: Vec<u32> = (0..count as u32).gather();
        let places = states.iter().map(|&state| (state, 0)).gather();
        Self { states, places, ranges: vec![whole], touched: Vec::new() }
    }

    /// Splits each block into the states that are among the distinct `marked` and the rest.
    /// The smaller part becomes a new block, which is what bounds the whole work.
    fn split(&mut self, mut marked: &[u32]) {
        let states = self.states.as_mut_slice();
        let places = self.places.as_mut_slice();
        let ranges = self.ranges.as_mut_slice();
        while let [state, rest @ ..] = marked {
            let (place, number) = places[*state as usize];
            let block = &mut ranges[number as usize];
            if block.marked_end == block.start {
                self.touched.push(number);
            }
            let displaced = states[block.marked_end as usize];
            states[place as usize] = displaced;
            states[block.marked_end as usize] = *state;
            places[displaced as usize].0 = place;
            places[*state as usize].0 = block.marked_end;
            block.marked_end += 1;
            marked = rest;
        }
        while let Some(number) = self.touched.pop() {
            let BlockRange { start, marked_end, end } = self.ranges[number as usize];
            let unmarked = |start, end| BlockRange { start, marked_end: start, end };
            let front = unmarked(start, marked_end);
            let back = unmarked(marked_end, end);
            let (smaller, larger) =
                if marked_end - start <= end - marked_end { (front, back) } else { (back, front) };
            self.ranges[number as usize] = larger;
            if smaller.start < smaller.end {
                for &state in &states[smaller.start as usize..smaller.end as usize] {
                    places[state as usize].1 = self.ranges.len() as u32;
                }
                self.ranges.push(smaller);
            }
        }
    }
}

impl Deterministic {
    /// The minimal automaton with the same verdicts. State 0 stays, the accepting states come
    /// last, and otherwise states are in breadth-first order.
    pub fn minimized(&self) -> Self {
        let blocks = self.equivalent_states();
        self.merged(blocks.ranges.len(), |state| blocks.places[state as usize].1 as usize)
    }

    /// The automaton with a state for each block, numbered as above.
    pub fn merged(&self, blocks: usize, block_of: impl Fn(u32) -> usize) -> Self {
        let row = |state: u32| &self.transitions[state as usize * self.classes..][..self.classes];
        // States were found breadth first, so the first of each block gives that order.
        let mut is_seen = vec![false; blocks];
        let firsts = (0..self.verdicts.len() as u32)
            .filter(|&state| !core::mem::replace(&mut is_seen[block_of(state)], true));
        let (mut order, mut accepting): (Vec<u32>, Vec<u32>) =
            firsts.partition(|&state| self.verdicts[state as usize].is_none());
        order.append(&mut accepting);
        let mut numbers = vec![0; order.len()];
        for (&state, number) in order.iter().zip(0..) {
            numbers[block_of(state)] = number;
        }
        let renamed: Vec<u32> =
            (0..self.verdicts.len() as u32).map(|state| numbers[block_of(state)]).gather();
        let renamed = renamed.as_slice();
        let mut transitions = Vec::with_capacity(order.len() * self.classes);
        for &state in &order {
            transitions.extend(row(state).iter().map(|&target| renamed[target as usize]));
        }
        let starts = self.starts.iter().map(|&start| renamed[start as usize]).gather();
        let verdicts = order.iter().map(|&state| self.verdicts[state as usize]).gather();
        Self {
            classes: self.classes,
            start: renamed[self.start as usize],
            starts,
            transitions,
            verdicts,
            least_remaining: order
                .iter()
                .filter_map(|&state| self.least_remaining.get(state as usize).copied())
                .gather(),
        }
    }

    fn equivalent_states(&self) -> StateBlocks {
        let mut blocks = StateBlocks::new(self.verdicts.len());
        let mut by_verdict: Map<_, Vec<u32>> = Map::default();
        for (verdict, state) in self.verdicts.iter().zip(0..) {
            let remaining = self.least_remaining.get(state as usize).copied().flatten();
            if verdict.is_some() || remaining.is_some() {
                by_verdict.entry((verdict, remaining), Vec::new()).push(state);
            }
        }
        for (_, states) in by_verdict.entries() {
            blocks.split(states);
        }

        let (bounds, arrivals) = self.arrivals();
        let bounds = bounds.as_slice();
        let arrivals = arrivals.as_slice();
        let mut sources = vec![Vec::new(); self.classes];
        let mut used = Vec::new();
        let sources = sources.as_mut_slice();
        // Every block but the first is a splitter once, and new ones join the end of the queue.
        let mut splitter = 1;
        while let Some(&BlockRange { start, end, .. }) = blocks.ranges.get(splitter) {
            for &state in &blocks.states[start as usize..end as usize] {
                let mut at = bounds[state as usize];
                let end = bounds[state as usize + 1];
                while at < end {
                    let source = arrivals[at] / self.classes as u32;
                    let class = arrivals[at] as usize % self.classes;
                    if sources[class].is_empty() {
                        used.push(class);
                    }
                    sources[class].push(source);
                    at += 1;
                }
            }
            while let Some(class) = used.pop() {
                blocks.split(&sources[class]);
                sources[class].clear();
            }
            splitter += 1;
        }
        blocks
    }

    /// The indices of the transitions, grouped by target, and where each group starts.
    pub fn arrivals(&self) -> (Vec<usize>, Vec<u32>) {
        let mut bounds = vec![0; self.verdicts.len() + 1];
        let mut arrivals = vec![0; self.transitions.len()];
        let ends = bounds.as_mut_slice();
        let sorted = arrivals.as_mut_slice();
        let transitions = self.transitions.as_slice();
        for &target in transitions {
            ends[target as usize] += 1;
        }
        for state in 1..ends.len() {
            ends[state] += ends[state - 1];
        }
        let mut at = transitions.len();
        while at > 0 {
            at -= 1;
            ends[transitions[at] as usize] -= 1;
            sorted[ends[transitions[at] as usize]] = at as u32;
        }
        (bounds, arrivals)
    }
}
