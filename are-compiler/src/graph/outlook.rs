//! What a thread in each vertex must still pay, if it may choose the rest of the input.

use alloc::vec::Vec;

use are_runtime::parts::Outlook;

use super::network::{Move, Network, Test};
use crate::base::gather::Gather;
use crate::derive::label::Label;

/// Whether some symbol, or none, takes this move at no cost.
fn can_be_free(step: &Move) -> bool {
    match step.test {
        Test::Within => true,
        Test::Asked { reads: false, .. } | Test::Placeholder { reads: false, .. } => false,
        Test::Asked { wanted: Label::NONE, .. } => false,
        _ => step.cost == 0 && step.weight == 0,
    }
}

impl Network {
    /// The outlook of a vertex is known if it has a free way to the end, and no way that costs
    /// something meets a looser `within!` than that one.
    pub fn outlooks(&self) -> Vec<Outlook> {
        let by_any_way = self.greatest_totals(&|_| true);
        let by_free_ways = self.greatest_totals(&can_be_free);
        let outlook = |(free, any): (Option<u32>, Option<u32>)| match free {
            Some(total) if free == any => Outlook::FreeUpTo(total),
            _ => Outlook::Unknown,
        };
        by_free_ways.into_iter().zip(by_any_way).map(outlook).gather()
    }

    /// For each vertex, the greatest total that the `within!`s allow on some way of `allowed` moves
    /// to the end.
    fn greatest_totals(&self, allowed: &dyn Fn(&Move) -> bool) -> Vec<Option<u32>> {
        let mut totals = vec![None; self.vertices.len()];
        let Some(accepting) = totals.last_mut() else { return totals };
        *accepting = Some(u32::MAX);
        // Moves lead forwards except round a loop, so few rounds are needed.
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for (number, vertex) in self.vertices.iter().enumerate().rev() {
                for step in vertex.moves.iter().filter(|step| allowed(step)) {
                    let limit = if step.test == Test::Within { step.weight } else { u32::MAX };
                    let total = totals[step.target].map(|total| total.min(limit));
                    if total > totals[number] {
                        totals[number] = total;
                        has_changed = true;
                    }
                }
            }
        }
        totals
    }
}
