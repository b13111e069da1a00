//! The least distance that a derivative can still reach, if every assertion ahead of it holds.

use alloc::vec::Vec;

use are_runtime::parts::lesser;

use super::antimirov::{Assertions, TermState};
use super::brzozowski::Sums;
use super::deriver::Deriver;
use super::term::Summand;
use crate::base::gather::Gather;
use crate::base::limits::Fueled;
use crate::base::map::Map;

impl Deriver {
    /// That distance for each of `sums` that `is_wanted`. They are derivatives of `start`.
    pub(super) fn least_remaining(
        &mut self,
        start: &[Summand],
        sums: &Sums,
        is_wanted: &dyn Fn(u32) -> bool,
    ) -> Fueled<Vec<Option<u32>>> {
        // Checked assertions can rule each other out, as the two around an empty word do. The other
        // engines do not look for that, so what they reach counts as well.
        let modes: &[Assertions] = match self.terms.has_negated_assertion {
            true => &[Assertions::Checked],
            false => &[Assertions::TakenToHold, Assertions::Checked],
        };
        let mut by_term = Map::default();
        for &assertions in modes {
            for summand in start {
                let states = self.term_automaton(summand.term, assertions)?.states;
                for (state, least) in states.iter().zip(self.least_distances(&states)?) {
                    // The first distance that is given for a term stays.
                    by_term.number(state.term, least);
                }
            }
        }
        let remaining = |summand: &Summand| {
            Some((*by_term.get(&summand.term)?)?.saturating_add(summand.weight))
        };
        Ok((0..sums.len())
            .map(|state| {
                sums.get(state)
                    .iter()
                    .filter_map(remaining)
                    .min()
                    .filter(|_| is_wanted(state as u32))
            })
            .gather())
    }

    /// The least distance from each state to an exit, by the Bellman-Ford method. Most arcs lead to
    /// later states, so few rounds are needed.
    fn least_distances(&mut self, states: &[TermState]) -> Fueled<Vec<Option<u32>>> {
        let mut least: Vec<Option<u32>> =
            states.iter().map(|state| state.exits.iter().map(|exit| exit.0).min()).gather();
        let mut is_settled = false;
        while !is_settled {
            is_settled = true;
            for (number, state) in states.iter().enumerate().rev() {
                self.fuel.spend(4 + 4 * state.arcs.len())?;
                let onward = state
                    .arcs
                    .iter()
                    .filter_map(|arc| Some(least[arc.target]?.saturating_add(arc.weight)));
                let best = lesser(least[number], onward.min());
                is_settled &= least[number] == best;
                least[number] = best;
            }
        }
        Ok(least)
    }
}
