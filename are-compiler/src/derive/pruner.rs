//! The scratch with which sums are pruned, kept from one use to the next.

use alloc::vec::Vec;

use super::term::{BudgetShape, Summand};

pub(super) const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Pruner {
    /// For each shape, the last of its candidates. Between uses, this list and the next hold only
    /// [`NONE`].
    pub last_of_shape: Vec<u32>,
    /// For each label, its number among the labels of the edges at hand.
    pub label_numbers: Vec<u32>,
    pub candidates: Vec<Candidate>,
}

pub(super) struct Candidate {
    pub summand: Summand,
    pub budget_shape: BudgetShape,
    pub previous_of_shape: u32,
    pub is_kept: bool,
}

/// Drops the candidates of the list from `next`, other than `except`, that `budget_shape` subsumes at
/// `weight`. Gives the length of the list.
pub(super) fn drop_subsumed(
    candidates: &mut [Candidate],
    mut next: u32,
    except: u32,
    budget_shape: &BudgetShape,
    weight: u32,
) -> usize {
    let mut length = 0;
    while next != NONE {
        let candidate = &mut candidates[next as usize];
        if next != except
            && weight <= candidate.summand.weight
            && budget_shape.covers(&candidate.budget_shape)
        {
            candidate.is_kept = false;
        }
        next = candidate.previous_of_shape;
        length += 1;
    }
    length
}
