//! Which members take the whole input.

use super::grams::Gram;
use super::holes::Form;
use super::key::{IGNORED, Key, LONGEST_KEY, OUTSIDE};
use super::machine::{MemberMachine, SetMachine};
use super::views::{Candidates, Finder};
use crate::program::machine;
use crate::table::position::{Neighbour, Neighbours};

/// The most codes in input that is near a whole key.
const LONGEST_INPUT: usize = 2 * LONGEST_KEY;

/// Is told of a member and its distance, perhaps more than once, and gives the greatest distance
/// that is still of interest.
pub(crate) type Visit<'v> = &'v mut dyn FnMut(usize, u32) -> u32;

/// Checks candidates against one input.
struct Judge<'a> {
    finder: &'a Finder<'a>,
    input: &'a [u8],
    /// `None` if the input is too long for any whole key.
    codes: Option<&'a [u8]>,
    key: Key,
    most: u32,
    /// Gives a member's distance by its program.
    confirm: &'a mut dyn FnMut(usize) -> Option<u32>,
    visit: Visit<'a>,
}

impl Judge<'_> {
    fn confirm(&mut self, member: usize) {
        if let Some(distance) = (self.confirm)(member) {
            self.most = (self.visit)(member, distance);
        }
    }

    /// In one form, or in each that the member has.
    fn check(&mut self, member: usize, only: Option<Form>) {
        let (keys, input) = (&self.finder.keys, self.input);
        let promise = keys.promise(member);
        if !promise.is_entire {
            return self.confirm(member);
        }
        let Some(codes) = self.codes else { return };
        let most = if promise.is_exact {
            self.most.min(promise.edits.into())
        } else {
            promise.edits.into()
        };
        if keys.is_narrow && keys.words.get(member).len().abs_diff(codes.len()) > most as usize {
            return;
        }
        for form in promise.forms().filter(|&form| only.is_none_or(|only| only == form)) {
            self.key.load(keys, member, form, &promise);
            let Some(distance) = self.key.distance(codes).filter(|&distance| distance <= most)
            else {
                continue;
            };
            if !promise.is_exact {
                return self.confirm(member);
            }
            let (first, last) = (
                keys.neighbours.after(input, 0, Neighbours::EDGE),
                keys.neighbours.before(input, input.len()),
            );
            if promise.opening.holds(Neighbour::EDGE, first)
                && promise.closing.holds(last, Neighbours::EDGE)
            {
                self.most = (self.visit)(member, distance);
            }
        }
    }
}

impl Finder<'_> {
    /// Inlined, so that for a set from the macro only its own index is linked.
    #[inline(always)]
    fn judge_whole(
        &self,
        input: &[u8],
        confirm: &mut dyn FnMut(usize) -> Option<u32>,
        visit: Visit<'_>,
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
        let mut judge =
            Judge { finder: self, input, codes, key: Key::new(), most: u32::MAX, confirm, visit };
        if self.searches {
            self.loners().for_each(|member| judge.confirm(member));
            return self.judge_by_search(&mut judge);
        }
        self.others().for_each(|member| judge.check(member, None));
        match (&self.candidates, codes) {
            (Candidates::Team(team), Some(codes)) => {
                team.candidates(codes, false, &mut |member, form| judge.check(member, Some(form)))
            }
            (Candidates::Grams(grams), Some(codes)) => {
                let mut last = None;
                grams.candidates(codes, |at, Gram { member, form, last: position }| {
                    let is_in_place =
                        || at.abs_diff(position) <= self.keys.promise(member).edits.into();
                    if last != Some((member, form)) && is_in_place() {
                        last = Some((member, form));
                        judge.check(member, Some(form));
                    }
                    true
                });
            }
            (Candidates::Deletions(deletions), Some(codes)) => {
                // Where a key does not decide, fewer edits of it may still be the greater distance.
                let mut count = 0;
                while count <= deletions.edits && (u32::from(count) <= judge.most || !self.is_exact)
                {
                    deletions.candidates(codes, count, |member| judge.check(member, None));
                    count += 1;
                }
            }
            _ => {}
        }
    }

    fn judge_by_search(&self, judge: &mut Judge<'_>) {
        // Each member need be tried only once, and these are the last that were.
        let mut tried = [usize::MAX; 32];
        if judge.input.is_empty() {
            // A search finds nothing in it, though a key that is no longer than its edits matches it.
            return (0..self.keys.members as usize).for_each(|member| judge.confirm(member));
        }
        self.occurrences(judge.input, 0..judge.input.len(), &mut |found| {
            let mut occurs = false;
            if tried[found.member % 32] != found.member {
                found.key.starts(
                    found.passage.codes(),
                    found.region,
                    found.promise.edits.into(),
                    |_, _| occurs = true,
                );
            }
            if occurs {
                tried[found.member % 32] = found.member;
                judge.confirm(found.member);
            }
            usize::MAX
        });
    }
}

/// Shows `visit` the members that take all of `input`.
#[inline(always)]
pub(crate) fn each_match<S: SetMachine>(set: &S, input: &[u8], visit: Visit<'_>) {
    let finder = set.whole_finder();
    let confirm: &mut dyn FnMut(usize) -> Option<u32> = match finder.is_exact && !finder.searches {
        true => &mut |_| None,
        false => &mut |member| machine::distance(&MemberMachine::new(set, member), input),
    };
    if finder.lengths.admit(input) {
        finder.judge_whole(input, confirm, visit);
    }
}
