//! A search that looks the keys up at each place where a match may start.
//!
//! It allows one more edit at a time, and stops as soon as no more can give a better match. So a word of
//! the text that is in the set takes one look-up, however many edits its members allow.

use core::ops::Range;

use are_runtime::Match;
use are_runtime::parts::{Best, SpanQuery, Wanted, ones};

use super::band::{Band, EditBudget, KeyEnds};
use super::constraint::KeyConstraint;
use super::cost_trie::table::{CostTrie, Round};
use super::cost_trie::threads::{Overflow, Rows};
use super::index::Candidates;
use super::keys::{LONGEST_KEY, OTHER, OUTSIDE};
use super::lookahead::Lookahead;
use super::narrow_band::NarrowBand;
use super::search::Finder;
use super::symspell::{InputLengths, Probes, SymSpell, length_bit};
use super::trie::{KeyVisitor, LookingFor, Near, Trie};
use super::wide_band::WideBand;

/// Finds the matches that start in a range, given the table of a trie with costs.
pub(super) type SearchByCosts = fn(&mut Finder<'_, '_>, &[u8], Range<usize>);

/// The starts that are left to the members' programs when a walk first overflows. It doubles, as each
/// program may read far past them.
const FIRST_OVERFLOW_STRIDE: usize = 16;

#[inline]
pub(super) fn search_by_costs(finder: &mut Finder<'_, '_>, table: &[u8], starts: Range<usize>) {
    let trie = &CostTrie::read(table);
    let mut rows = Rows::new();
    let mut stride = FIRST_OVERFLOW_STRIDE;
    let mut checked_until = 0;
    finder.each_start(&trie.forward.trie.constraint, starts, |finder, ahead, start| {
        if start < checked_until || finder.walk_with_costs(trie, ahead, &mut rows, start).is_ok() {
            return;
        }
        rows = Rows::new();
        checked_until = finder.boundary_from(start.saturating_add(stride));
        stride = stride.saturating_mul(2);
        for member in 0..finder.index.keys.members as usize {
            finder.confirm(member, start..checked_until, finder.query.most);
        }
    });
}

impl Finder<'_, '_> {
    /// Finds the matches of the index's keys that start in `query.starts`, from `from` on and before `until`.
    /// `all` holds for each of those keys.
    #[inline]
    pub(super) fn at_each_start(&mut self, all: &KeyConstraint, from: usize, until: usize) {
        let probes = &mut Probes::new();
        self.each_start(all, from..until, |finder, ahead, start| match &finder.index.candidates {
            Candidates::SymSpell(symspell) => finder.look_up(symspell, probes, ahead, start),
            Candidates::Trie(trie) => finder
                .deepen(all.edits, start, |finder, edits| finder.walk(trie, ahead, start, edits)),
            _ => {}
        });
    }

    /// Calls `look_up` for each of `starts` at which a match of interest may start, with the codes from there.
    #[inline(always)]
    fn each_start(
        &mut self,
        all: &KeyConstraint,
        starts: Range<usize>,
        mut look_up: impl FnMut(&mut Self, &mut Lookahead<'_>, usize),
    ) {
        let SpanQuery { text, end, .. } = *self.query;
        let keys = &self.index.keys;
        // Without assertions there is no map of kinds, and any other will do to step by.
        let kinds = if keys.neighbours.direct.is_empty() { &keys.codes } else { &keys.neighbours };
        let mut ahead = Lookahead::new(keys, text, Some(all.closing));
        let mut start = starts.start;
        let mut before = kinds.before(text, start);
        let mut first_code = 0;
        while start < self.query.starts.end.min(starts.end).min(end)
            && let Some(symbol) = kinds.symbol_at(text, start)
        {
            let kind = kinds.neighbour(symbol.class);
            if all.opening.holds(before, kind.only())
                && keys.changed_at(text, start).is_none_or(|first| !first.folded.is_empty())
            {
                // The symbols that are ignored before the first code are passed once, not from each of them.
                if !keys.is_narrow && start > first_code {
                    let mut codes = keys.codes_of(text, start);
                    first_code = codes.next().map_or(text.len(), |_| codes.start);
                }
                ahead.restart(start.max(first_code), end);
                look_up(self, &mut ahead, start);
                if self.most_at(symbol.end).is_none() {
                    return;
                }
            }
            before = kind;
            start = symbol.end;
        }
    }

    /// Has each member's program check the keys that a trie with costs finds from `start`.
    #[inline]
    fn walk_with_costs(
        &mut self,
        trie: &CostTrie<'_>,
        ahead: &mut Lookahead<'_>,
        rows: &mut Rows,
        start: usize,
    ) -> Result<(), Overflow> {
        let keys = &self.index.keys;
        for round in trie.rounds(0) {
            let Some(most) = self.most_at(start).filter(|&most| round.least <= most) else { break };
            let round = Round { budget: round.budget.min(most), ..round };
            trie.walk_forward(round, LookingFor::Keys, ahead, rows, &mut |near, cost| {
                // A key that costs less has been checked in an earlier round.
                if let Near::Key(key) = near
                    && (round.least..=trie.bound(keys, key)).contains(&cost)
                    && let Some(most) = self.most_at(start)
                {
                    self.confirm(keys.member(key), start..start + 1, most);
                }
                self.most_at(start).unwrap_or(0)
            })?;
        }
        Ok(())
    }

    /// Calls `find` with one edit more each time, up to `most`, while that could give a match of interest.
    #[inline(always)]
    fn deepen(&mut self, most: u8, start: usize, mut find: impl FnMut(&mut Self, u8)) {
        let mut edits = 0;
        let edit_rate = self.index.keys.edit_rate;
        while edits <= most
            && self.most_at(start).is_some_and(|most| edit_rate.least_distance(edits) <= most)
        {
            find(self, edits);
            edits += 1;
        }
    }

    #[inline]
    fn walk(&mut self, trie: &Trie<'_>, ahead: &mut Lookahead<'_>, start: usize, edits: u8) {
        trie.walk(ahead, edits, LookingFor::Keys, &mut |near, ends, ahead| {
            // Skip a key that needs fewer than `edits` edits at all of its ends. An earlier round
            // has already reported it.
            if ends.each().any(|(_, found)| found == edits.into()) {
                let mut found =
                    KeyChecker { finder: self, trie, near, ends, ahead, start, rivals: usize::MAX };
                match near {
                    Near::Key(key) => found.visit(key),
                    Near::Prefix(node) => trie.each_key(node, edits, &mut found),
                }
            }
            true
        });
    }

    /// Checks the keys that deletions lead to, from each stretch of the text that one may match.
    #[inline]
    fn look_up(
        &mut self,
        symspell: &SymSpell<'_>,
        probes: &mut Probes,
        ahead: &mut Lookahead<'_>,
        start: usize,
    ) {
        let keys = &self.index.keys;
        let longest = self.index.longest_occurrence.min(LONGEST_KEY - 1);
        probes.restart();
        let mut codes = [0; LONGEST_KEY];
        let mut read = 0;
        // The next three have a bit for each code of the text. A key may end before these codes:
        let mut ends = 0;
        // No key has these, so passing one takes an edit:
        let mut obstacles = 0u64;
        // These are outside the alphabet, so no match passes one:
        let mut walls = 0;
        let mut earlier = 0;
        self.deepen(symspell.constraint.edits, start, |finder, edits| {
            while obstacles | walls == 0 && read <= longest {
                let block = ahead.block(read, 0);
                codes[read..][..8].copy_from_slice(&block.codes());
                ends |= block.ends() << read;
                obstacles = block.equal(OTHER) << read;
                walls = block.equal(OUTSIDE) << read;
                read += 8;
            }
            // The last bit stands for all the lengths that have not been read.
            let stops = obstacles | walls;
            let all = (ends & !1) | u64::from(read == LONGEST_KEY) << 63;
            let mut lengths = all & (stops ^ stops.wrapping_sub(1));
            obstacles &= obstacles.wrapping_sub(1);
            for length in ones(lengths & !length_bit(usize::MAX)) {
                lengths ^= u64::from(keys.most_edits(length) < edits) << length;
            }
            let lengths =
                InputLengths { now: lengths, earlier: core::mem::replace(&mut earlier, lengths) };
            // Every nearer match has been found already. So once a key matches in this round, only
            // a longer match or an earlier member can beat it.
            let has_leader = finder.wanted == Wanted::Best && symspell.constraint.is_exact;
            let mut leader = None::<(usize, usize)>;
            symspell.candidates(&codes, lengths, edits, probes, &mut |key, length| {
                let member = keys.member(key);
                let is_beaten = leader.is_some_and(|(first, end)| {
                    first < member
                        && length < LONGEST_KEY - 1
                        && ahead.end_of(length).is_some_and(|own| own <= end)
                });
                if !is_beaten
                    && let Some(found) = finder.follow(key, ahead, start)
                    && has_leader
                    && found.distance() <= edits.into()
                {
                    leader = Some((member, found.end()));
                }
                !is_beaten
            });
        });
    }

    /// Checks one key from the start of the text.
    #[inline(always)]
    fn follow(&mut self, key: usize, ahead: &mut Lookahead<'_>, start: usize) -> Option<Match> {
        let keys = &self.index.keys;
        let most = self.most_at(start)?;
        let constraint = &Some(keys.constraint(key)).filter(KeyConstraint::is_delimited)?;
        let edits =
            (0..=constraint.edits).rfind(|&edits| keys.edit_rate.least_distance(edits) <= most)?;
        let budget = EditBudget::new(edits, constraint.metric);
        let ends = match edits <= NarrowBand::MOST_EDITS {
            true => NarrowBand::follow(keys, key, ahead, budget),
            false => WideBand::follow(keys, key, ahead, budget),
        };
        self.check(key, constraint, &ends?, ahead, start)
    }

    /// Reports the best match from `start` of a key, given the lengths of text that are near it.
    /// It gives nothing unless the key decided that there is one.
    #[inline]
    fn check(
        &mut self,
        key: usize,
        constraint: &KeyConstraint,
        ends: &KeyEnds,
        ahead: &Lookahead<'_>,
        start: usize,
    ) -> Option<Match> {
        let keys = &self.index.keys;
        let text = self.query.text;
        let most = self.most_at(start)?;
        let is_near = |&(_, edits): &(usize, u32)| {
            edits <= constraint.edits.into() && keys.edit_rate.least_distance(edits as u8) <= most
        };
        let mut ends = ends.each().filter(is_near).peekable();
        if ends.peek().is_none()
            || constraint.is_unindexed
            || !keys.holds(&constraint.opening, text, start)
        {
            return None;
        }
        if !constraint.is_exact {
            self.confirm(keys.member(key), start..start + 1, most);
            return None;
        }
        let mut best = Best::within(most);
        for (length, distance) in ends.filter(|&(length, _)| length > 0) {
            let end =
                ahead.end_of(length).and_then(|at| keys.span_end(&constraint.closing, text, at));
            if let Some(end) = end.filter(|&end| end <= self.query.end) {
                best.offer(start, end, distance);
            }
        }
        best.found().inspect(|&found| self.report(keys.member(key), found, start))
    }
}

/// Checks the keys that a walk has found near the text.
struct KeyChecker<'f, 'a, 'q, 't> {
    finder: &'f mut Finder<'a, 'q>,
    trie: &'f Trie<'f>,
    near: Near,
    ends: &'f KeyEnds,
    ahead: &'f Lookahead<'t>,
    start: usize,
    /// Only the members before this one are still of interest.
    rivals: usize,
}

impl KeyVisitor for KeyChecker<'_, '_, '_, '_> {
    #[inline]
    fn wants(&self, least: usize, _: usize) -> bool {
        least < self.rivals
    }

    #[inline]
    fn visit(&mut self, key: usize) {
        let Self { trie, near, ends, ahead, start, .. } = *self;
        let keys = &self.finder.index.keys;
        let all = &trie.constraint;
        let Some(own) = near.constraint(keys.constraint(key), ends) else { return };
        let own = KeyConstraint { is_exact: trie.decides(&own), ..own };
        let has_matched = self.finder.check(key, &own, ends, ahead, start).is_some();
        // No key with this prefix matches better, and a tie goes to the earlier member.
        if has_matched
            && self.finder.wanted == Wanted::Best
            && all.is_exact
            && own.closing == all.closing
        {
            self.rivals = self.rivals.min(keys.member(key));
        }
    }
}
