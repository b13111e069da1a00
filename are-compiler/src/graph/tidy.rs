//! Takes out of a graph what leads nowhere, and what only leads on.

use alloc::vec::Vec;

use are_runtime::parts::Assertion;

use super::network::{Network, Test};
use crate::base::gather::Gather;
use crate::derive::antimirov::number_useful;

impl Network {
    /// For each vertex, whether it can reach one of `ends`.
    fn useful(&self, ends: impl Iterator<Item = usize>) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.vertices.len()];
        for (from, vertex) in self.vertices.iter().enumerate() {
            for step in &vertex.moves {
                sources[step.target].push(from);
            }
        }
        number_useful(sources, ends.gather()).iter().map(Option::is_some).gather()
    }

    /// Lets a part end before every symbol from which it could go on to its end.
    pub(super) fn end_anywhere(&mut self) {
        let useful = self.useful(
            (0..self.vertices.len()).filter(|&vertex| !self.vertices[vertex].exits.is_empty()),
        );
        for (vertex, _) in self.vertices.iter_mut().zip(useful).filter(|entry| entry.1) {
            if vertex.moves.iter().any(|step| step.test.reads()) {
                vertex.exits = vec![(0, Assertion::ALWAYS)];
            }
        }
    }

    /// The vertices on a way from the start to `accepting`, which comes last. They are in reverse
    /// postorder, so that silent moves lead forwards except round a loop.
    pub(super) fn tidied(mut self, accepting: usize) -> Self {
        let mut unvisited = self.useful([accepting].into_iter());
        if !unvisited[0] {
            return Self::default();
        }
        let onward = self.past_plain_moves(&unvisited);
        for vertex in &mut self.vertices {
            vertex.moves.retain(|step| unvisited[step.target]);
            for step in &mut vertex.moves {
                step.target = onward[step.target];
            }
        }
        let start = if onward[0] == accepting { 0 } else { onward[0] };
        unvisited[accepting] = false;
        unvisited[start] = false;
        let mut order = vec![accepting];
        let mut stack = vec![(start, 0)];
        while let Some((vertex, next)) = stack.last_mut() {
            let Some(step) = self.vertices[*vertex].moves.get(*next) else {
                order.push(*vertex);
                stack.pop();
                continue;
            };
            *next += 1;
            if core::mem::take(&mut unvisited[step.target]) {
                stack.push((step.target, 0));
            }
        }
        let mut numbers = vec![0; self.vertices.len()];
        for (number, &vertex) in order.iter().rev().enumerate() {
            numbers[vertex] = number;
        }
        let mut vertices: Vec<_> =
            order.iter().rev().map(|&vertex| core::mem::take(&mut self.vertices[vertex])).gather();
        for vertex in &mut vertices {
            for step in &mut vertex.moves {
                step.target = numbers[step.target];
            }
        }
        Self { vertices, gaps: Vec::new() }
    }

    /// Two numbers for each vertex of a tidy graph, over all ways from it to the end. The first is
    /// the least sum of the symbols read and the costs paid. The second is the greatest difference
    /// between them. With these, a tracer drops a thread for which the rest of the input is too
    /// short or too long.
    pub fn lengths(&self) -> Vec<[u32; 2]> {
        let mut lengths = vec![[0, u32::MAX]; self.vertices.len()];
        for (number, vertex) in self.vertices.iter().enumerate().rev() {
            let mut least = if vertex.moves.is_empty() { 0 } else { u32::MAX };
            let mut most = 0;
            for step in &vertex.moves {
                let read = u32::from(step.test.reads());
                let [onward, longest] = lengths[step.target];
                let weight = if step.test == Test::Within { 0 } else { step.weight };
                let paid = step.cost.saturating_add(weight);
                if step.target != number || read > paid {
                    least = least.min(onward.saturating_add(read).saturating_add(paid));
                    let is_unlimited = longest == u32::MAX;
                    most = most.max(if is_unlimited {
                        longest
                    } else {
                        (longest + read).saturating_sub(paid)
                    });
                }
            }
            lengths[number] = [least, most];
        }
        lengths
    }

    /// For each vertex, where it ends up after all the vertices whose only move is a plain one.
    /// This ends, because a loop of such vertices has no way out, and so is not `useful`.
    fn past_plain_moves(&self, useful: &[bool]) -> Vec<usize> {
        let mut onward: Vec<usize> = (0..self.vertices.len()).gather();
        for (number, vertex) in self.vertices.iter().enumerate().filter(|entry| useful[entry.0]) {
            if let [only] = &vertex.moves[..]
                && only.is_plain()
            {
                onward[number] = only.target;
            }
        }
        for first in 0..onward.len() {
            let mut last = first;
            while onward[last] != last {
                last = onward[last];
            }
            let mut vertex = first;
            while vertex != last {
                vertex = core::mem::replace(&mut onward[vertex], last);
            }
        }
        onward
    }
}
