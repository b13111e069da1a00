//! Which members take the whole input.

use are_runtime::parts::{
    Form, Lengths, Machine, MemberMachine, Neighbour, Neighbours, SetMachine, VisitMember,
    try_each_member,
};

use super::key::{IGNORED, Key, LONGEST_KEY, OUTSIDE};
use super::qgrams::QGram;
use super::views::{Candidates, SetIndex};

/// The most codes in input that is near a whole key.
const LONGEST_INPUT: usize = 2 * LONGEST_KEY;

/// Checks candidates against one input.
struct Verifier<'a> {
    index: &'a SetIndex<'a>,
    input: &'a [u8],
    /// `None` if the input is too long for any whole key.
    codes: Option<&'a [u8]>,
    key: Key,
    most: u32,
    /// Gives a member's distance by its program.
    confirm: &'a mut dyn FnMut(usize) -> Option<u32>,
    visit: VisitMember<'a>,
}

impl Verifier<'_> {
    fn confirm(&mut self, member: usize) {
        if let Some(distance) = (self.confirm)(member) {
            self.most = (self.visit)(member, distance);
        }
    }

    /// In one form, or in each that the member has.
    fn check(&mut self, member: usize, only: Option<Form>) {
        let (keys, input) = (&self.index.keys, self.input);
        let constraint = keys.constraint(member);
        if !constraint.is_entire {
            return self.confirm(member);
        }
        let Some(codes) = self.codes else { return };
        let most = if constraint.is_exact {
            self.most.min(constraint.edits.into())
        } else {
            constraint.edits.into()
        };
        if keys.is_narrow && keys.words.get(member).len().abs_diff(codes.len()) > most as usize {
            return;
        }
        for form in constraint.forms().filter(|&form| only.is_none_or(|only| only == form)) {
            self.key.load(keys, member, form, &constraint);
            let Some(distance) = self.key.distance(codes).filter(|&distance| distance <= most)
            else {
                continue;
            };
            if !constraint.is_exact {
                return self.confirm(member);
            }
            let first = keys.neighbours.after(input, 0, Neighbours::EDGE);
            let last = keys.neighbours.before(input, input.len());
            if constraint.opening.holds(Neighbour::EDGE, first)
                && constraint.closing.holds(last, Neighbours::EDGE)
            {
                self.most = (self.visit)(member, distance);
            }
        }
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
        let (mut codes, mut length, mut at) = ([0; LONGEST_INPUT], 0, 0);
        while let Some(symbol) = self
            .keys
            .codes
            .symbol_at(input, at)
            .filter(|_| length <= LONGEST_INPUT && !self.searches)
        {
            if symbol.class == OUTSIDE.into() {
                return;
            }
            if let Some(code) = codes.get_mut(length) {
                *code = symbol.class as u8;
            }
            (length, at) = (length + usize::from(symbol.class != IGNORED.into()), symbol.end);
        }
        let codes = codes.get(..length);
        let mut verifier =
            Verifier { index: self, input, codes, key: Key::new(), most: u32::MAX, confirm, visit };
        if self.searches {
            self.unindexed.iter().for_each(|member| verifier.confirm(member as usize));
            return self.verify_by_search(&mut verifier);
        }
        self.others().for_each(|member| verifier.check(member, None));
        match (&self.candidates, codes) {
            (Candidates::PackedMyers(packed), Some(codes)) => {
                packed.candidates(codes, false, &mut |member, form| {
                    verifier.check(member, Some(form))
                })
            }
            (Candidates::QGrams(qgrams), Some(codes)) => {
                let mut last = None;
                qgrams.candidates(codes, |at, QGram { member, form, last: position }| {
                    let is_in_place =
                        || at.abs_diff(position) <= self.keys.constraint(member).edits.into();
                    if last != Some((member, form)) && is_in_place() {
                        last = Some((member, form));
                        verifier.check(member, Some(form));
                    }
                    true
                });
            }
            (Candidates::SymSpell(symspell), Some(codes)) => {
                // Where a key does not decide, fewer edits of it may still be the greater distance.
                let mut count = 0;
                while count <= symspell.edits
                    && (u32::from(count) <= verifier.most || !self.is_exact)
                {
                    symspell.candidates(codes, count, |member| verifier.check(member, None));
                    count += 1;
                }
            }
            _ => {}
        }
    }

    fn verify_by_search(&self, verifier: &mut Verifier<'_>) {
        // Each member need be tried only once, and these are the last that were.
        let mut tried = [usize::MAX; 32];
        if verifier.input.is_empty() {
            // A search finds nothing in it, though a key that is no longer than its edits matches it.
            return (0..self.keys.members as usize).for_each(|member| verifier.confirm(member));
        }
        self.occurrences(verifier.input, 0..verifier.input.len(), &mut |found| {
            let mut occurs = false;
            if tried[found.member % 32] != found.member {
                found.key.starts(
                    found.passage.codes(),
                    found.region,
                    found.constraint.edits.into(),
                    |_, _| occurs = true,
                );
            }
            if occurs {
                tried[found.member % 32] = found.member;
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
        if self.is_core_only {
            return try_each_member(set, input, visit);
        }
        // Where the keys decide, the members' programs are not linked.
        let confirm: &mut dyn FnMut(usize) -> Option<u32> = match self.is_exact && !self.searches {
            true => &mut |_| None,
            false => &mut |member| MemberMachine::new(set, member).whole_distance(input),
        };
        if lengths.admit(input) {
            self.verify_whole(input, confirm, visit);
        }
    }
}
