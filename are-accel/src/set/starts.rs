//! A search that looks the keys up at each place where a match may start.
//!
//! It allows one more edit at a time, and stops as soon as no more can give a better match. So a word of
//! the text that is in the set takes one look-up, however many edits its members allow.

use are_runtime::parts::{Best, Form, SpanQuery, Wanted, ones};

use super::band::{Band, Budget, KeyEnds, Lookahead, MOST_BAND_EDITS};
use super::constraint::KeyConstraint;
use super::key::Key;
use super::keys::LONGEST_KEY;
use super::search::Finder;
use super::symspell::{Probes, SymSpell, length_bit};
use super::trie::{KeyVisitor, Near, Trie};
use super::views::Candidates;

impl Finder<'_, '_> {
    /// Finds the matches of the index's keys that start in `query.starts`, before `until`. `all` holds
    /// for each of those keys.
    #[inline]
    pub(super) fn at_each_start(&mut self, all: &KeyConstraint, mut start: usize, until: usize) {
        let (index, SpanQuery { text, end, .. }) = (self.index, self.query.clone());
        let keys = &index.keys;
        // Without assertions there is no map of kinds, and any other will do to step by.
        let kinds = if keys.neighbours.direct.is_empty() { &keys.codes } else { &keys.neighbours };
        let mut ahead = Lookahead::new(keys, text, Some(all.closing));
        let (mut before, mut first_code, mut probes) =
            (kinds.before(text, start), 0, Probes::new());
        while start < self.query.starts.end.min(until).min(end)
            && let Some(symbol) = kinds.symbol_at(text, start)
        {
            let kind = kinds.neighbour(symbol.class);
            if all.opening.holds(before, kind.only())
                && keys.folded_at(text, start).is_none_or(|first| !first.folded.is_empty())
            {
                // The symbols that are ignored before the first code are passed once, not from each of them.
                if !keys.is_narrow && start > first_code {
                    let mut codes = keys.codes_of(text, start);
                    first_code = codes.next().map_or(text.len(), |_| codes.start);
                }
                ahead.restart(start.max(first_code), end);
                match &index.candidates {
                    Candidates::SymSpell(symspell) => {
                        self.look_up(symspell, &mut probes, &mut ahead, start)
                    }
                    Candidates::Trie(trie) => self.deepen(all.edits, start, |finder, edits| {
                        finder.walk(trie, &mut ahead, start, edits)
                    }),
                    _ => {}
                }
                if self.most_at(symbol.end).is_none() {
                    return;
                }
            }
            (before, start) = (kind, symbol.end);
        }
    }

    /// Calls `find` with one edit more each time, up to `most`, while that could give a match of interest.
    #[inline(always)]
    fn deepen(&mut self, most: u8, start: usize, mut find: impl FnMut(&mut Self, u8)) {
        let (mut edits, pace) = (0, self.index.keys.pace);
        while edits <= most
            && self.most_at(start).is_some_and(|most| pace.least_distance(edits) <= most)
        {
            find(self, edits);
            edits += 1;
        }
    }

    #[inline]
    fn walk(&mut self, trie: &Trie<'_>, ahead: &mut Lookahead<'_>, start: usize, edits: u8) {
        trie.walk(ahead, edits, false, &mut |near, ends, ahead| {
            // What is nearer at every end was found with fewer edits.
            if ends.each().any(|(_, found)| found == edits.into()) {
                let mut found =
                    Found { finder: self, trie, near, ends, ahead, start, rivals: usize::MAX };
                match near {
                    Near::Key(key) => found.visit(key),
                    Near::Prefix(node) => trie.each_key(node, &mut found),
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
        let (keys, longest) =
            (&self.index.keys, self.index.longest_occurrence.min(LONGEST_KEY - 1));
        probes.restart();
        // A bit for each place before which a key may end, and for each at which a stretch must end
        // unless it has one more edit.
        let (mut codes, mut read, mut ends, mut obstacles) = ([0; LONGEST_KEY], 0, 0, 0u64);
        let (mut walls, mut earlier) = (0, 0);
        self.deepen(symspell.constraint.edits, start, |finder, edits| {
            while obstacles | walls == 0 && read <= longest {
                let block = ahead.block(read);
                codes[read..][..8].copy_from_slice(&block.codes);
                (ends, obstacles, walls) =
                    (ends | block.ends << read, block.others << read, block.outside << read);
                read += 8;
            }
            // The last bit stands for all the lengths that have not been read.
            let (stops, all) =
                (obstacles | walls, (ends & !1) | u64::from(read == LONGEST_KEY) << 63);
            let mut lengths = all & (stops ^ stops.wrapping_sub(1));
            obstacles &= obstacles.wrapping_sub(1);
            for length in ones(lengths & !length_bit(usize::MAX)) {
                lengths ^= u64::from(keys.most_edits(length) < edits) << length;
            }
            let lengths = [lengths, core::mem::replace(&mut earlier, lengths)];
            symspell.candidates(&codes, lengths, edits, probes, &mut |key| {
                _ = finder.follow(key, ahead, start)
            });
        });
    }

    /// Checks one key from the start of the text.
    #[inline(always)]
    fn follow(&mut self, key: usize, ahead: &mut Lookahead<'_>, start: usize) -> Option<()> {
        let (keys, most) = (&self.index.keys, self.most_at(start)?);
        let constraint = &Some(keys.constraint(key)).filter(KeyConstraint::is_delimited)?;
        let edits =
            (0..=constraint.edits).rfind(|&edits| keys.pace.least_distance(edits) <= most)?;
        if edits > MOST_BAND_EDITS {
            return self.follow_far(key, constraint, ahead, start);
        }
        let (budget, mut view, mut depth) =
            (Budget::new(edits, constraint.metric), ahead.view(0), 0);
        let mut band = Band::new(view, budget);
        for code in keys.key_codes(key) {
            (band, depth) = (band.step(code, view, budget)?, depth + 1);
            view = ahead.view(depth);
        }
        let ends = KeyEnds { cells: band.cells & view.ends, depth };
        self.check(key, constraint, &mut ends.each(), ahead, start)
    }

    /// The same by Myers's method, for more edits than a band has.
    #[inline(never)]
    fn follow_far(
        &mut self,
        number: usize,
        constraint: &KeyConstraint,
        ahead: &mut Lookahead<'_>,
        start: usize,
    ) -> Option<()> {
        let (mut key, mut codes, mut may_end) = (Key::new(), [0; 2 * LONGEST_KEY], 0u128);
        key.load(&self.index.keys, number, Form::Text, constraint);
        let longest = key.length + usize::from(constraint.edits);
        for (index, codes) in (0..=longest).step_by(8).zip(codes.as_chunks_mut().0) {
            let block = ahead.block(index);
            (*codes, may_end) = (block.codes, may_end | u128::from(block.ends) << index);
        }
        let mut distances = [u8::MAX; 2 * LONGEST_KEY];
        key.ends(codes.get(..longest)?, |length, distance| distances[length] = distance as u8);
        let lengths = (0..=longest).filter(|length| may_end >> length & 1 == 1);
        let mut ends = lengths.map(|length| (length, distances[length].into()));
        self.check(number, constraint, &mut ends, ahead, start)
    }

    /// Reports the best match from `start` of a key, given the lengths of text that are near it with their
    /// edits, ascending. It gives nothing unless the key decided that there is one.
    #[inline]
    fn check(
        &mut self,
        key: usize,
        constraint: &KeyConstraint,
        ends: &mut dyn Iterator<Item = (usize, u32)>,
        ahead: &Lookahead<'_>,
        start: usize,
    ) -> Option<()> {
        let (keys, text, most) = (&self.index.keys, self.query.text, self.most_at(start)?);
        let is_near = |&(_, edits): &(usize, u32)| {
            edits <= constraint.edits.into() && keys.pace.least_distance(edits as u8) <= most
        };
        let mut ends = ends.filter(is_near).peekable();
        ends.peek()
            .filter(|_| !constraint.is_unindexed && keys.holds(&constraint.opening, text, start))?;
        if !constraint.is_exact {
            self.confirm(keys.member(key), start..start + 1, most);
            return None;
        }
        let mut best = Best::within(most);
        for (length, distance) in ends.filter(|&(length, _)| length > 0) {
            let end =
                ahead.end_of(length).and_then(|at| keys.span_end(&constraint.closing, text, at));
            end.into_iter()
                .filter(|&end| end <= self.query.end)
                .for_each(|end| best.offer(start, end, distance));
        }
        best.found().map(|found| self.report(keys.member(key), found, start))
    }
}

/// Checks the keys that a walk has found near the text.
struct Found<'f, 'a, 'q, 't> {
    finder: &'f mut Finder<'a, 'q>,
    trie: &'f Trie<'f>,
    near: Near,
    ends: KeyEnds,
    ahead: &'f Lookahead<'t>,
    start: usize,
    /// Only the members before this one are still of interest.
    rivals: usize,
}

impl KeyVisitor for Found<'_, '_, '_, '_> {
    #[inline]
    fn wants(&self, least: usize, _: usize) -> bool {
        least < self.rivals
    }

    #[inline]
    fn visit(&mut self, key: usize) {
        let Self { trie, near, ends, ahead, start, .. } = *self;
        let (keys, all) = (&self.finder.index.keys, &trie.constraint);
        let Some(own) = near.constraint(keys.constraint(key), ends) else { return };
        let own = KeyConstraint { is_exact: trie.decides(&own), ..own };
        let has_matched = self.finder.check(key, &own, &mut ends.each(), ahead, start).is_some();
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
