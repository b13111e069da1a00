//! The walks of a trie with costs, for whole input, for completion and for search.

use super::table::{CostTrie, OneWay, Round};
use super::threads::{Limits, Overflow, Row, Rows, Stepper};
use crate::set::lookahead::Lookahead;
use crate::set::trie::{LookingFor, Near, Trie};

/// Is told what a walk has found and what it costs, and gives the greatest cost that is still of interest.
pub(crate) type VisitCost<'v> = &'v mut dyn FnMut(Near, u32) -> u32;

impl CostTrie<'_> {
    /// Shows `visit` what one round finds from the start of `text`.
    #[inline]
    pub(crate) fn walk_forward(
        &self,
        round: Round,
        looking_for: LookingFor,
        text: &mut Lookahead<'_>,
        rows: &mut Rows,
        visit: VisitCost<'_>,
    ) -> Result<(), Overflow> {
        let stepper = Stepper::new(&self.costs, &self.forward, text, rows, looking_for);
        CostWalk::new(&self.forward, stepper, round, Limits::even(round.budget), looking_for, visit)
            .run()
    }

    /// Shows `visit` the keys that one round finds near all of `text`, which has `length` codes.
    ///
    /// This is Mihov and Schulz's forward-backward method. A match spends at most half of the budget in one
    /// half of the text, so each of two walks is thrifty near its root, where a trie has the most branches.
    /// A key may come twice, and then the lesser cost is the true one.
    #[inline]
    pub(crate) fn walk_both_ways(
        &self,
        round: Round,
        text: &mut Lookahead<'_>,
        length: usize,
        rows: &mut Rows,
        visit: VisitCost<'_>,
    ) -> Result<(), Overflow> {
        let middle = length.div_ceil(2);
        let half = round.budget / 2;
        let limits = Limits { budget: round.budget, early_budget: half, early_codes: middle };
        let stepper = Stepper::new(&self.costs, &self.forward, text, rows, LookingFor::Keys);
        let mut forward =
            CostWalk::new(&self.forward, stepper, round, limits, LookingFor::Keys, visit);
        forward.run()?;

        // The matches that are left have spent more than half before the middle.
        let budget = forward.limits.budget;
        let Some(early_budget) = budget.checked_sub(half + 1) else { return Ok(()) };
        let limits = Limits { budget, early_budget, early_codes: length - middle + 1 };
        text.reverse(length);
        let stepper = Stepper::new(&self.costs, &self.backward, text, rows, LookingFor::Keys);
        let result =
            CostWalk::new(&self.backward, stepper, round, limits, LookingFor::Keys, visit).run();
        text.reverse(length);
        result
    }
}

struct CostWalk<'w, 't> {
    trie: &'w Trie<'w>,
    stepper: Stepper<'w, 't>,
    round: Round,
    limits: Limits,
    looking_for: LookingFor,
    visit: VisitCost<'w>,
}

impl<'w, 't> CostWalk<'w, 't> {
    #[inline(always)]
    fn new(
        way: &'w OneWay<'w>,
        stepper: Stepper<'w, 't>,
        round: Round,
        limits: Limits,
        looking_for: LookingFor,
        visit: VisitCost<'w>,
    ) -> Self {
        Self { trie: &way.trie, stepper, round, limits, looking_for, visit }
    }

    #[inline]
    fn run(&mut self) -> Result<(), Overflow> {
        let row = self.stepper.first_row(self.limits)?;
        self.below(0, row, u32::MAX)
    }

    #[inline(always)]
    fn report(&mut self, near: Near, cost: u32) {
        if cost <= self.limits.budget {
            self.limits.budget = self.limits.budget.min((self.visit)(near, cost));
        }
    }

    /// The limits below a prefix that has been reported at the cost `ceiling`.
    #[inline(always)]
    fn limits_under(&self, ceiling: u32) -> Limits {
        Limits { budget: self.limits.budget.min(ceiling), ..self.limits }
    }

    /// Goes on from a node, after the first code of its label. It calls itself only for a child that has
    /// at most half of the keys, so it needs little stack.
    #[inline]
    fn below(&mut self, mut node: usize, mut row: Row, mut ceiling: u32) -> Result<(), Overflow> {
        let trie = self.trie;
        while trie.allows(node, self.round.number) {
            let mut label = trie.label(node).iter();
            loop {
                if self.looking_for == LookingFor::Completions
                    && let Some(cost) = self.stepper.cost_of_all_text(&row)
                    && cost < ceiling
                {
                    self.report(Near::Prefix(node), cost);
                    ceiling = cost;
                }
                let Some(&code) = label.next() else { break };
                if !row.may_take(code) {
                    return Ok(());
                }
                self.stepper.step_in_place(&mut row, code, self.limits_under(ceiling))?;
            }
            if let Some(cost) = self.stepper.cost_of_ending(&row) {
                trie.keys_at(node).for_each(|key| self.report(Near::Key(key), cost));
            }
            let (first_child, codes) = trie.children(node);
            let Some((&last_code, other_codes)) = codes.split_last() else { break };
            for (child, &code) in (first_child..).zip(other_codes) {
                if row.may_take(code) {
                    let next = self.stepper.step(&row, code, self.limits_under(ceiling))?;
                    self.below(child, next, ceiling)?;
                }
            }
            if !row.may_take(last_code) {
                break;
            }
            self.stepper.step_in_place(&mut row, last_code, self.limits_under(ceiling))?;
            node = first_child + other_codes.len();
        }
        Ok(())
    }
}
