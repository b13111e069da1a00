//! The least distance that a stream can still reach, for each state of its engine.

use alloc::vec::Vec;

use are_accel::format::{Dfa, Graph, Neighbour, WITHIN};

use super::cells::Numbers;

/// For each state, the least distance of a state that it leads to, plus 1; or 0.
pub(crate) fn of_dfa(dfa: &Dfa<'_>) -> Numbers {
    let states = dfa.states as usize;
    let mut sources: Vec<Vec<usize>> = vec![Vec::new(); states];
    for (at, target) in dfa.transitions.iter().enumerate() {
        sources[target as usize].push(at % states);
    }
    let own = |state: usize| {
        Neighbour::ALL.iter().filter_map(|after| dfa.distance_at(state as u32, after.only())).min()
    };
    let (mut least, mut stack) = (vec![0; states], Vec::new());
    for state in 0..states {
        stack.extend(own(state).map(|distance| (state, distance + 1)));
    }
    while let Some((state, reached)) = stack.pop() {
        if least[state] == 0 || reached < least[state] {
            least[state] = reached;
            stack.extend(sources[state].iter().map(|&source| (source, reached)));
        }
    }
    Numbers::new(&least)
}

/// Two numbers for each place: the least that a thread there must still pay, and the least total
/// that is too much for a `within!` around it, or for the place at all.
///
/// Input that is still to come needs no edit, so only the free links count, with their weights.
pub(crate) fn of_graph(graph: &Graph<'_>, classes: usize) -> Numbers {
    let is_free: Vec<bool> = (0..graph.cost_ids)
        .map(|id| (0..=classes).any(|row| graph.cost(row, id) == Some(0)))
        .collect();
    let mut sources: Vec<Vec<(usize, u32)>> = vec![Vec::new(); graph.places.len()];
    for source in 0..graph.places.len() {
        for number in graph.place(source).reading..graph.place(source).end {
            if is_free[graph.link(number).cost_id as usize] {
                sources[graph.link(number).target as usize].push((source, number));
            }
        }
    }
    let mut best = vec![[0, 0]; graph.places.len()];
    let mut stack = Vec::from_iter(best.len().checked_sub(1).map(|last| (last, 0u32, u32::MAX)));
    while let Some((place, rest, too_much)) = stack.pop() {
        let [known_rest, known_too_much] = best[place];
        if too_much == 0 || known_too_much > 0 && (known_rest, too_much) <= (rest, known_too_much) {
            continue;
        }
        best[place] = [rest, too_much];
        for &(source, number) in &sources[place] {
            let link = graph.link(number);
            stack.push(match link.cost_id {
                WITHIN => (source, rest, too_much.min(link.weight + 1)),
                _ if too_much == u32::MAX => (source, rest.saturating_add(link.weight), too_much),
                _ => {
                    (source, rest.saturating_add(link.weight), too_much.saturating_sub(link.weight))
                }
            });
        }
    }
    Numbers::new(best.as_flattened())
}
