//! The table for the least distance that a stream can still reach.

use alloc::vec::Vec;

use are_runtime::parts::{Graph, lesser};

use super::cells::{Numbers, encode};
use crate::base::gather::Gather;
use crate::derive::brzozowski::Deterministic;

/// For each state, the least distance of a state that it leads to, plus 1; or 0.
pub(crate) fn of_dfa(automaton: &Deterministic) -> Vec<u8> {
    let own = automaton.verdicts.iter().zip(0u64..).filter_map(|(verdict, state)| {
        let mut least = automaton.least_remaining.get(state as usize).copied().flatten();
        if let Some(verdict) = verdict {
            least = verdict.distances.into_iter().fold(least, lesser);
        }
        // One number sorts faster than a pair in the unoptimised macro.
        Some(u64::from(least?) << 32 | state)
    });
    let mut accepting: Vec<u64> = own.gather();
    accepting.sort_unstable();
    let (bounds, arrivals) = automaton.arrivals();
    let mut least = vec![0; automaton.verdicts.len()];
    let arrivals = arrivals.as_slice();
    let known = least.as_mut_slice();
    let mut stack = Vec::new();
    // The nearest come first, so the first distance that reaches a state is its least.
    for entry in accepting {
        let state = entry as u32 as usize;
        let reached = ((entry >> 32) as u32).saturating_add(1);
        if known[state] == 0 {
            known[state] = reached;
            stack.push(state);
        }
        while let Some(state) = stack.pop() {
            let mut at = bounds[state];
            let end = bounds[state + 1];
            while at < end {
                let source = (arrivals[at] / automaton.classes as u32) as usize;
                if known[source] == 0 {
                    known[source] = reached;
                    stack.push(source);
                }
                at += 1;
            }
        }
    }
    encode(&Numbers::new(&least).cells())
}

/// The graph's row of costs for no symbol, and one with the least cost for any.
pub(crate) fn of_graph(graph: &Graph<'_>) -> Vec<u8> {
    let count = graph.cost_ids as usize;
    let mut rows = vec![0; 2 * count];
    for (at, cost) in graph.costs.iter().enumerate().filter(|cell| cell.1 > 0) {
        let least = &mut rows[if at < count { at } else { count + at % count }];
        if *least == 0 || cost < *least {
            *least = cost;
        }
    }
    encode(&Numbers::new(&rows).cells())
}
