//! Which members take the whole input.

use are_runtime::parts::{Form, Lengths, SetMachine, VisitMember, member_distance};

use super::constraint::KeyConstraint;
use super::cost_trie::table::{CostTrie, Round};
use super::cost_trie::threads::{Overflow, Rows};
use super::index::{Candidates, SetIndex};
use super::key::Key;
use super::keys::{Keys, LONGEST_KEY, OUTSIDE};
use super::lookahead::{LONGEST_PATH, Lookahead};
use super::packed::Within;
use super::qgrams::QGram;
use super::symspell::{InputLengths, Probes, length_bit};
use super::trie::{LookingFor, Near, Trie};
use super::tried::Tried;

/// The codes of whole input.
pub(super) struct InputCodes {
    /// As many as can be near a key that Myers's method reads.
    first: [u8; 2 * LONGEST_KEY],
    pub count: usize,
    /// Where the character of the last one ends.
    pub end: usize,
}

impl InputCodes {
    #[inline(always)]
    pub fn new() -> Self {
        Self { first: [0; _], count: 0, end: 0 }
    }

    /// It gives nothing if a symbol is outside the alphabet, so that no member matches.
    #[inline(always)]
    pub fn read(&mut self, keys: &Keys<'_>, input: &[u8]) -> Option<()> {
        let mut codes = keys.codes_of(input, 0);
        for code in &mut codes {
            if code == OUTSIDE {
                return None;
            }
            if let Some(room) = self.first.get_mut(self.count) {
                *room = code;
            }
            self.count += 1;
        }
        self.end = codes.end;
        Some(())
    }

    #[inline(always)]
    pub fn all(&self) -> Option<&[u8]> {
        self.first.get(..self.count)
    }
}

/// Checks candidates against one input.
struct Verifier<'a> {
    index: &'a SetIndex<'a>,
    input: &'a [u8],
    codes: &'a InputCodes,
    /// A key is large. Borrowing it lets the other fields stay in registers, where the constants of
    /// a set from the macro can be folded.
    key: &'a mut Key,
    most: u32,
    /// Gives a member's distance by its program.
    confirm: &'a mut dyn FnMut(usize) -> Option<u32>,
    visit: VisitMember<'a>,
}

impl Verifier<'_> {
    #[inline]
    fn confirm(&mut self, member: usize) {
        if let Some(distance) = (self.confirm)(member) {
            self.most = (self.visit)(member, distance);
        }
    }

    /// Takes a key that is `edits` from the input.
    #[inline]
    fn accept(&mut self, key: usize, constraint: &KeyConstraint, edits: u32) {
        let keys = &self.index.keys;
        if edits <= constraint.edits.into()
            && keys.edit_rate.least_distance(edits as u8) <= self.most
        {
            self.report(key, constraint, edits);
        }
    }

    /// Shows the caller a key's member, which is at `distance` if the key decides.
    #[inline(always)]
    fn report(&mut self, key: usize, constraint: &KeyConstraint, distance: u32) {
        let keys = &self.index.keys;
        if !constraint.is_exact {
            self.confirm(keys.member(key));
        } else if keys.hold_around(constraint, self.input, self.codes.end) == [true; 2] {
            self.most = (self.visit)(keys.member(key), distance);
        }
    }

    /// In one form, or in each that the key has.
    #[inline]
    fn check(&mut self, key: usize, only: Option<Form>) {
        let keys = &self.index.keys;
        let constraint = &keys.constraint(key).shortened();
        if !constraint.is_entire {
            return self.confirm(keys.member(key));
        }
        let Some(codes) = self.codes.all() else { return };
        let most =
            u32::from(constraint.edits).min(if constraint.is_exact { self.most } else { u32::MAX });
        if keys.is_narrow && keys.words.get(key).len().abs_diff(codes.len()) > most as usize {
            return;
        }
        for form in constraint.forms().filter(|&form| only.is_none_or(|only| only == form)) {
            self.key.load(keys, key, form, constraint);
            if let Some(edits) = self.key.distance(codes).filter(|&edits| edits <= most) {
                self.accept(key, constraint, edits);
            }
        }
    }

    /// Calls `find` with one edit more each time, up to `most`, while that could give a match of interest.
    #[inline(always)]
    fn deepen(&mut self, most: u8, mut find: impl FnMut(&mut Self, u8)) {
        let mut edits = 0;
        while edits <= most && self.index.keys.edit_rate.least_distance(edits) <= self.most {
            find(self, edits);
            edits += 1;
        }
    }

    #[inline]
    fn walk_with_costs(&mut self, trie: &CostTrie<'_>) -> Result<(), Overflow> {
        let keys = &self.index.keys;
        let length =
            Some(self.codes.count).filter(|&count| count <= LONGEST_PATH).ok_or(Overflow)?;
        let text = &mut Lookahead::new(keys, self.input, None);
        let rows = &mut Rows::new();
        for round in trie.rounds(0) {
            if round.least > self.most {
                break;
            }
            let round = Round { budget: round.budget.min(self.most), ..round };
            trie.walk_both_ways(round, text, length, rows, &mut |near, cost| {
                // An earlier round has reported whatever costs less.
                if let Near::Key(key) = near
                    && (round.least..=trie.bound(keys, key)).contains(&cost)
                {
                    self.report(key, &keys.constraint(key), cost);
                }
                self.most
            })?;
        }
        Ok(())
    }

    #[inline]
    fn walk(&mut self, trie: &Trie<'_>) {
        let keys = &self.index.keys;
        let all = trie.constraint;
        let count = self.codes.count;
        let mut text = Lookahead::new(keys, self.input, trie.closing_in_whole());
        let is_by_length = all.is_entire && !all.takes_prefixes;
        self.deepen(
            if is_by_length { keys.most_edits(count).min(all.edits) } else { all.edits },
            |verifier, edits| {
                trie.walk(&mut text, edits, LookingFor::Keys, &mut |near, ends, _| {
                    let mut check = |key: usize| {
                        let Some(constraint) = near.constraint(keys.constraint(key), ends) else {
                            return;
                        };
                        // A key that needs fewer edits was reported in an earlier round.
                        if ends.edits(constraint.is_entire.then_some(count)) == Some(edits.into()) {
                            let is_exact = trie.decides(&constraint);
                            verifier.accept(
                                key,
                                &KeyConstraint { is_exact, ..constraint },
                                edits.into(),
                            );
                        }
                    };
                    match near {
                        Near::Key(key) => check(key),
                        Near::Prefix(node) if ends.edits(Some(count)) == Some(edits.into()) => {
                            trie.each_key(node, edits, &mut check)
                        }
                        Near::Prefix(_) => {}
                    }
                    true
                });
            },
        );
    }
}

impl SetIndex<'_> {
    /// Inlined, so that for a set from the macro only its own index is linked.
    #[inline(always)]
    fn verify_whole(
        &self,
        input: &[u8],
        confirm: &mut dyn FnMut(usize) -> Option<u32>,
        visit: VisitMember<'_>,
    ) {
        let codes = &mut InputCodes::new();
        if codes.read(&self.keys, input).is_none() {
            return;
        }
        let mut verifier = Verifier {
            index: self,
            input,
            codes,
            key: &mut Key::new(),
            most: u32::MAX,
            confirm,
            visit,
        };
        if self.searches {
            self.unindexed.iter().for_each(|member| verifier.confirm(member as usize));
            return self.verify_by_search(&mut verifier);
        }
        self.others().for_each(|key| verifier.check(key, None));
        match (&self.candidates, codes.all()) {
            (Candidates::PackedMyers(packed), Some(codes)) => {
                packed.candidates(codes, Within::All, &mut |key, form| {
                    verifier.check(key, Some(form));
                    codes.len()
                })
            }
            (Candidates::QGrams(qgrams), Some(codes)) => {
                let mut last = None;
                qgrams.candidates(codes, |at, QGram { key, form, last: position }| {
                    let is_in_place =
                        || at.abs_diff(position) <= self.keys.constraint(key).edits.into();
                    if last != Some((key, form)) && is_in_place() {
                        last = Some((key, form));
                        verifier.check(key, Some(form));
                    }
                    true
                });
            }
            (Candidates::SymSpell(symspell), Some(codes)) => {
                let lengths = length_bit(codes.len());
                let probes = &mut Probes::new();
                verifier.deepen(self.keys.most_edits(codes.len()), |verifier, edits| {
                    symspell.candidates(
                        codes,
                        InputLengths { now: lengths, earlier: lengths },
                        edits,
                        probes,
                        &mut |key, _| {
                            verifier.check(key, None);
                            true
                        },
                    );
                });
            }
            (Candidates::Trie(trie), _) => verifier.walk(trie),
            (Candidates::CostTrie(table), _) => {
                let walked = verifier.walk_with_costs(&CostTrie::read(table));
                if let Err(Overflow) = walked {
                    (0..self.keys.members as usize).for_each(|member| verifier.confirm(member));
                }
            }
            _ => {}
        }
    }

    #[inline]
    fn verify_by_search(&self, verifier: &mut Verifier<'_>) {
        let mut tried = Tried::default();
        let mut last = None;
        let members = self.keys.members as usize;
        if verifier.codes.count == 0 {
            // A search finds nothing in it, though a key that is no longer than its edits matches it.
            return (0..members).for_each(|member| verifier.confirm(member));
        }
        self.occurrences(verifier.input, 0..verifier.input.len(), &mut |found| {
            let mut occurs = false;
            if last != Some(found.member) {
                found.starts(found.constraint.edits.into(), |_, _| occurs = true);
            }
            if occurs && tried.has_many_runs() {
                tried.take(found.member, members).for_each(|member| verifier.confirm(member));
            } else if occurs {
                tried.count_run();
                last = Some(found.member);
                verifier.confirm(found.member);
            }
            usize::MAX
        });
    }

    /// Shows `visit` the members of `set` that take all of `input`. Their matches have these `lengths`.
    #[inline(always)]
    pub fn each_match(
        &self,
        set: &impl SetMachine,
        lengths: Lengths,
        input: &[u8],
        visit: VisitMember<'_>,
    ) {
        // Where the keys decide, the members' programs are not linked.
        let confirm: &mut dyn FnMut(usize) -> Option<u32> = match self.is_exact && !self.searches {
            true => &mut |_| None,
            false => &mut |member| member_distance(set, member, input),
        };
        if lengths.admit(input) {
            self.verify_whole(input, confirm, visit);
        }
    }
}
