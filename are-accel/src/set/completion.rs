//! Which members some input may become.

use are_runtime::parts::{Page, Rank, SetMachine, complete_member};

use super::constraint::KeyConstraint;
use super::cost_trie::table::CostTrie;
use super::cost_trie::threads::{Overflow, Rows};
use super::index::{Candidates, SetIndex};
use super::key::Key;
use super::lookahead::Lookahead;
use super::trie::{KeyVisitor, LookingFor, Near, Trie};
use super::whole::InputCodes;

/// How much of a key is near the input.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Covered {
    WholeKey,
    Prefix,
}

/// Fills a page for one input.
struct Completer<'a, 'p> {
    index: &'a SetIndex<'a>,
    input: &'a [u8],
    codes: &'a InputCodes,
    page: &'a mut Page<'p>,
    /// Gives a member's rank by its program.
    confirm: &'a dyn Fn(usize) -> Option<Rank>,
}

impl Completer<'_, '_> {
    /// Offers the member of a key that is `edits` from the input. If the key does not decide, the
    /// member's program does.
    #[inline]
    fn offer(&mut self, key: usize, constraint: &KeyConstraint, edits: u32, covered: Covered) {
        if edits <= constraint.edits.into() {
            self.offer_at(key, constraint, edits, covered);
        }
    }

    /// The same for a key that is known to be within its bound.
    #[inline(always)]
    fn offer_at(
        &mut self,
        key: usize,
        constraint: &KeyConstraint,
        distance: u32,
        covered: Covered,
    ) {
        let keys = &self.index.keys;
        let member = keys.member(key);
        if !self.page.wants(Rank::of_match(0, member)) {
            return;
        } else if !constraint.is_exact {
            if let Some(rank) = (self.confirm)(member) {
                self.page.offer(rank);
            }
            return;
        }
        let [opens, closes] = keys.hold_around(constraint, self.input, self.codes.end);
        // Until a character is kept, even the first assertion is still ahead.
        if opens || self.codes.end == 0 {
            self.page.offer(Rank::new(
                distance,
                !(covered == Covered::WholeKey && opens && closes),
                member,
            ));
        }
    }

    /// Tries keys one at a time.
    #[inline(always)]
    fn try_each(&mut self, numbers: impl Iterator<Item = usize>) {
        let keys = &self.index.keys;
        let mut key = Key::new();
        for number in numbers {
            let constraint = &keys.constraint(number).shortened();
            if !constraint.is_entire {
                self.offer(number, constraint, 0, Covered::Prefix);
                continue;
            }
            for form in constraint.forms() {
                key.load(keys, number, form, constraint);
                if let Some((edits, is_whole)) =
                    self.codes.all().and_then(|codes| key.prefix_distance(codes))
                {
                    let covered = if is_whole { Covered::WholeKey } else { Covered::Prefix };
                    self.offer(number, constraint, edits, covered);
                }
            }
        }
    }

    /// Walks the trie with a greater budget each time, until the page has something.
    #[inline]
    fn walk_with_costs(&mut self, trie: &CostTrie<'_>) -> Result<(), Overflow> {
        let text = &mut Lookahead::new(&self.index.keys, self.input, None);
        let rows = &mut Rows::new();
        for round in trie.rounds(self.page.wanted.start().distance()) {
            trie.walk_forward(round, LookingFor::Completions, text, rows, &mut |near, cost| {
                let mut found = KeysAtCost { completer: self, trie, cost };
                match near {
                    Near::Key(key) => found.offer(key, Covered::WholeKey),
                    Near::Prefix(node) => {
                        trie.forward.trie.each_key(node, round.number, &mut found)
                    }
                }
                self.page.wanted.end().distance()
            })?;
            if self.page.close_after(round.budget) {
                break;
            }
        }
        Ok(())
    }

    /// Walks the trie with one edit more each time, until the page has something.
    #[inline]
    fn walk(&mut self, trie: &Trie<'_>) {
        let keys = &self.index.keys;
        let all = trie.constraint;
        let mut text = Lookahead::new(keys, self.input, trie.closing_in_whole());
        // If the number of edits is the distance itself, earlier pages have given out every key
        // with fewer.
        let is_exact = all.is_exact && !all.takes_prefixes;
        let first = if is_exact {
            self.page.wanted.start().distance().min(u8::MAX.into()) as u8
        } else {
            0
        };
        for edits in first..=all.edits {
            let least = keys.edit_rate.least_distance(edits);
            if least > self.page.wanted.end().distance() {
                return;
            }
            // If the earlier walks found anything, the page ends with it.
            if edits > first && least > 0 && self.page.close_after(least - 1) {
                return;
            }
            trie.walk(&mut text, edits, LookingFor::Completions, &mut |near, ends, _| {
                // A key that is not entire may end anywhere, but a prefix must have taken all the input.
                let count = self.codes.count;
                match near {
                    Near::Key(key) => {
                        let constraint = &decided(trie, keys.constraint(key));
                        if ends.edits(constraint.is_entire.then_some(count)) == Some(edits.into()) {
                            self.offer(key, constraint, edits.into(), Covered::WholeKey);
                        }
                        true
                    }
                    Near::Prefix(node) => {
                        let Some(found) = ends.edits(Some(count)) else { return true };
                        if found == edits.into() {
                            trie.each_key(
                                node,
                                edits,
                                &mut KeysBelow { completer: self, trie, edits, is_exact },
                            );
                        }
                        found == edits.into() || !is_exact
                    }
                }
            });
        }
    }
}

/// The constraint, which is exact only if the trie's bands give the key's rank.
#[inline]
fn decided(trie: &Trie<'_>, constraint: KeyConstraint) -> KeyConstraint {
    KeyConstraint {
        is_exact: trie.decides(&constraint) && !constraint.takes_prefixes,
        ..constraint
    }
}

/// Offers the keys that have a prefix at so many edits.
struct KeysBelow<'b, 'a, 'p> {
    completer: &'b mut Completer<'a, 'p>,
    trie: &'b Trie<'b>,
    edits: u8,
    is_exact: bool,
}

impl KeyVisitor for KeysBelow<'_, '_, '_> {
    #[inline]
    fn wants(&self, least: usize, greatest: usize) -> bool {
        let Completer { index, page, .. } = &self.completer;
        // A member that takes the input as it is comes up as a whole key, unless it takes prefixes.
        let rank = |member: usize| {
            Rank::new(
                index.keys.edit_rate.least_distance(self.edits),
                !self.trie.constraint.takes_prefixes,
                member,
            )
        };
        rank(least) <= *page.wanted.end()
            && (!self.is_exact || rank(greatest) >= *page.wanted.start())
    }

    #[inline]
    fn visit(&mut self, key: usize) {
        let constraint = decided(self.trie, self.completer.index.keys.constraint(key));
        self.completer.offer(key, &constraint, self.edits.into(), Covered::Prefix);
    }
}

/// Offers the keys that a trie with costs has found at one cost.
struct KeysAtCost<'b, 'a, 'p> {
    completer: &'b mut Completer<'a, 'p>,
    trie: &'b CostTrie<'b>,
    cost: u32,
}

impl KeysAtCost<'_, '_, '_> {
    #[inline]
    fn offer(&mut self, key: usize, covered: Covered) {
        let keys = &self.completer.index.keys;
        if self.cost <= self.trie.bound(keys, key) {
            self.completer.offer_at(key, &keys.constraint(key), self.cost, covered);
        }
    }
}

impl KeyVisitor for KeysAtCost<'_, '_, '_> {
    #[inline]
    fn wants(&self, least: usize, greatest: usize) -> bool {
        let wanted = &self.completer.page.wanted;
        let is_exact = self.trie.forward.trie.constraint.is_exact;
        Rank::of_partial(self.cost, least) <= *wanted.end()
            && (!is_exact || Rank::of_partial(self.cost, greatest) >= *wanted.start())
    }

    #[inline]
    fn visit(&mut self, key: usize) {
        self.offer(key, Covered::Prefix);
    }
}

impl SetIndex<'_> {
    /// Offers `page` the members of `set` that `input` may become. Inlined, so that for a set from the
    /// macro only what it uses is linked.
    #[inline(always)]
    pub fn each_completion(&self, set: &impl SetMachine, input: &[u8], page: &mut Page<'_>) {
        let confirm: &dyn Fn(usize) -> Option<Rank> = match self.is_exact {
            true => &|_| None,
            false => &|member| complete_member(set, member, input),
        };

        let codes = &mut InputCodes::new();
        if codes.read(&self.keys, input).is_none() {
            return;
        }
        let mut completer = Completer { index: self, input, codes, page, confirm };
        completer.try_each(self.others());
        match &self.candidates {
            Candidates::Trie(trie) => completer.walk(trie),
            Candidates::CostTrie(table) => {
                let walked = completer.walk_with_costs(&CostTrie::read(table));
                if let Err(Overflow) = walked {
                    (0..set.member_count()).filter_map(confirm).for_each(|rank| page.offer(rank));
                }
            }
            _ => {}
        }
    }
}
