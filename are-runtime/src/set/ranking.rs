//! Members in order of their distance.

use core::ops::{Range, RangeInclusive};

use crate::program::machine::State;
use crate::search::found::{Hit, Match};

/// A source of hits. It calls its visitor with members and their matches, in any order. A member
/// may come several times, and one of those is its best match. The visitor answers with the last
/// rank that is still of interest.
pub(crate) trait Hits: Fn(&mut dyn FnMut(usize, Match) -> Rank) {}

impl<F: Fn(&mut dyn FnMut(usize, Match) -> Rank)> Hits for F {}

/// The first two members at the least distance so far, which are the same if there is no tie.
#[derive(Default)]
pub(crate) struct Leaders(pub Option<[(usize, Match); 2]>);

impl Leaders {
    /// Gives the least distance.
    #[inline]
    pub fn offer(&mut self, member: usize, found: Match) -> u32 {
        let offered = (member, found);
        let [first, second] = self.0.get_or_insert([offered; 2]);
        if found.distance < first.1.distance {
            *first = offered;
            *second = offered;
        } else if found.distance == first.1.distance {
            if member < first.0 {
                *second = core::mem::replace(first, offered);
            } else if member > first.0 && (member < second.0 || second.0 == first.0) {
                *second = offered;
            }
            for leader in [&mut *first, second] {
                if leader.0 == member && found.rank() < leader.1.rank() {
                    leader.1 = found;
                }
            }
        }
        first.1.distance
    }

    /// The last rank that could still change them.
    #[inline]
    pub fn last_wanted(&self) -> Rank {
        match self.0 {
            Some([first, second]) if first.0 != second.0 => {
                Rank::of_match(first.1.distance, second.0)
            }
            Some([first, _]) => Rank::last_at(first.1.distance),
            None => Rank::LAST,
        }
    }
}

/// Where a member comes in a ranking: by its distance, then before those that are *partial*, as they
/// need more input, and then by its number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(u64);

impl Rank {
    const PARTIAL: u64 = 1 << 31;
    /// It comes after that of any member.
    pub(crate) const LAST: Self = Self(u64::MAX);

    #[inline(always)]
    pub const fn new(distance: u32, is_partial: bool, member: usize) -> Self {
        Self((distance as u64) << 32 | if is_partial { Self::PARTIAL } else { 0 } | member as u64)
    }

    /// The rank of a member that matches as the input stands.
    #[inline(always)]
    pub const fn of_match(distance: u32, member: usize) -> Self {
        Self::new(distance, false, member)
    }

    /// The rank of a member that needs more input.
    #[inline(always)]
    pub const fn of_partial(distance: u32, member: usize) -> Self {
        Self::new(distance, true, member)
    }

    #[inline(always)]
    const fn last_at(distance: u32) -> Self {
        Self((distance as u64) << 32 | u32::MAX as u64)
    }

    #[inline(always)]
    pub const fn distance(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(crate) const fn member(self) -> usize {
        (self.0 % Self::PARTIAL) as usize
    }
}

/// A rank, the start of its match, and its end with every bit flipped, so that the best match
/// compares least. It is an array because a page borrows its room as `u64`s.
type Entry = [u64; ENTRY_LEN];
pub const ENTRY_LEN: usize = 3;

fn entry(member: usize, found: Match) -> Entry {
    [Rank::of_match(found.distance, member).0, found.start as u64, !(found.end as u64)]
}

fn hit(&[rank, start, end]: &Entry) -> Hit {
    let found =
        Match { start: start as usize, end: !end as usize, distance: Rank(rank).distance() };
    (Rank(rank).member(), found)
}

/// Keeps the best entry of each member, sorts those, and gives their number.
fn keep_best_of_each(entries: &mut [Entry]) -> usize {
    sort(entries, &|one, other| (Rank(one[0]).member(), one) < (Rank(other[0]).member(), other));
    let mut kept = 0;
    for at in 0..entries.len() {
        if kept == 0 || Rank(entries[kept - 1][0]).member() != Rank(entries[at][0]).member() {
            entries[kept] = entries[at];
            kept += 1;
        }
    }
    sort(&mut entries[..kept], &|one, other| one[0] < other[0]);
    kept
}

/// One sort for both orders, as each closure's own would add to the build. A microcontroller's pages
/// are short, and there sorting by insertion saves kilobytes of flash.
fn sort(entries: &mut [Entry], is_less: &dyn Fn(&Entry, &Entry) -> bool) {
    if cfg!(any(feature = "alloc", target_pointer_width = "64")) {
        return entries
            .sort_unstable_by(|one, other| is_less(other, one).cmp(&is_less(one, other)));
    }
    for end in 1..entries.len() {
        for at in (1..=end).rev() {
            match entries.get_mut(at - 1..=at) {
                Some([before, own]) if is_less(own, before) => core::mem::swap(own, before),
                _ => break,
            }
        }
    }
}

/// Collects the best members that have not been given out yet, as many as it has room for.
pub struct Page<'a> {
    entries: &'a mut [Entry],
    length: usize,
    /// A bit for each member that has been given out.
    given: &'a [u64],
    /// Only these ranks are of interest. The last falls once the page has been full.
    pub wanted: RangeInclusive<Rank>,
}

impl Page<'_> {
    /// Whether to offer this would change anything.
    #[inline]
    pub fn wants(&self, rank: Rank) -> bool {
        let bits = self.given.get(rank.member() / 64).copied().unwrap_or(0);
        rank <= *self.wanted.end() && bits >> (rank.member() % 64) & 1 == 0
    }

    /// A member may be offered more than once, and then has the least of its ranks.
    #[inline]
    pub fn offer(&mut self, rank: Rank) {
        self.add([rank.0, 0, !0]);
    }

    /// Ends the page after this distance, if it has anything up to there, and tells whether it has.
    /// So the work for greater distances waits until they are asked for.
    #[inline]
    pub fn close_after(&mut self, distance: u32) -> bool {
        let last = Rank::last_at(distance);
        let has_any = self.entries.iter().take(self.length).any(|entry| entry[0] <= last.0);
        if has_any && last < *self.wanted.end() {
            self.wanted = *self.wanted.start()..=last;
        }
        has_any
    }

    /// The same as [`offer`](Self::offer) for a match.
    pub(crate) fn offer_match(&mut self, member: usize, found: Match) {
        self.add(entry(member, found));
    }

    fn add(&mut self, entry: Entry) {
        if self.wants(Rank(entry[0]))
            && let Some(room) = self.entries.get_mut(self.length)
        {
            *room = entry;
            self.length += 1;
        }
        if self.length == self.entries.len() {
            self.length = keep_best_of_each(self.entries);
            // A quarter is left free, so that sorting takes only a few steps for each entry.
            let kept = self.entries.len() - self.entries.len().div_ceil(4);
            if let Some(last) = self.entries.get(kept - 1).filter(|_| self.length > kept) {
                self.length = kept;
                self.wanted = *self.wanted.start()..=Rank(last[0]);
            }
        }
    }
}

/// Ranks without a heap: each pass over the source fills a [`Page`].
pub(crate) struct Pages<Entries, Given> {
    /// Made by the first pass, in place, as they may be large.
    entries: Option<Entries>,
    /// A bit for each member of the earlier pages. It is made by the second pass.
    given: Option<Given>,
    /// The entries of this page that are still to be given out.
    ready: Range<usize>,
    /// The first rank of the next page, if there is one.
    next: Option<Rank>,
}

impl<Entries: State, Given: State> Pages<Entries, Given> {
    pub fn new() -> Self {
        Self { entries: None, given: None, ready: 0..0, next: Some(Rank(0)) }
    }

    /// The first rank of the next page, if this one is used up and is not the last.
    pub fn next_page(&self) -> Option<Rank> {
        self.next.filter(|_| self.ready.is_empty())
    }

    /// Has `source` fill the next page, with `room` for so many entries or as many as `Entries` holds.
    pub fn fill(
        &mut self,
        members: usize,
        room: usize,
        source: &dyn Fn(&mut Page<'_>),
    ) -> Option<()> {
        let first = self.next?;
        if let Some(entries) = &self.entries {
            let given = self.given.get_or_insert_with(|| Given::zeroed(members.div_ceil(64)));
            for entry in entries.as_ref().as_chunks::<ENTRY_LEN>().0.iter().take(self.ready.end) {
                let member = Rank(entry[0]).member();
                *given.as_mut().get_mut(member / 64)? |= 1 << (member % 64);
            }
        }
        let len = room.saturating_mul(ENTRY_LEN);
        let state = self.entries.insert(Entries::zeroed(len)).as_mut();
        let len = len.min(state.len());
        let given = self.given.as_ref().map_or(&[][..], AsRef::as_ref);
        let entries = state[..len].as_chunks_mut().0;
        let mut page = Page { entries, length: 0, given, wanted: first..=Rank::LAST };
        source(&mut page);
        let Page { entries, length, wanted, .. } = page;
        let kept = keep_best_of_each(entries.get_mut(..length)?);
        let last = wanted.end().0;
        self.ready = 0..entries.iter().take(kept).take_while(|entry| entry[0] <= last).count();
        self.next = last.checked_add(1).map(Rank);
        Some(())
    }

    /// The next member of this page.
    pub fn pop(&mut self) -> Option<Hit> {
        Some(hit(self.entries.as_ref()?.as_ref().as_chunks().0.get(self.ready.next()?)?))
    }
}

/// Ranks with no memory but the last rank that it gave. It goes through the members twice for each
/// *level*: the ranks that differ only in their member.
#[derive(Default)]
pub(crate) struct Levels {
    /// Every rank before this one has been given.
    least: Rank,
}

impl Levels {
    pub fn next(
        &mut self,
        members: usize,
        rank_of: &dyn Fn(usize) -> Option<Rank>,
    ) -> Option<Rank> {
        let Self { least } = *self;
        let mut best = Rank::LAST;
        let mut member = least.member();
        for _ in 0..members {
            if member >= members {
                member = 0;
            }
            if let Some(rank) = rank_of(member).filter(|&rank| least <= rank && rank < best) {
                best = rank;
                let is_on_the_same_level = (rank.0 ^ least.0) < Rank::PARTIAL;
                if is_on_the_same_level {
                    break;
                }
            }
            member += 1;
        }
        self.least = Rank(best.0.saturating_add(1));
        (best != Rank::LAST).then_some(best)
    }
}

/// Ranks in one pass.
#[cfg(feature = "alloc")]
pub(crate) fn on_heap(source: &dyn Hits) -> alloc::vec::Vec<Hit> {
    let mut all = alloc::vec::Vec::new();
    let mut tidy_at = 1024;
    source(&mut |member, found| {
        all.push(entry(member, found));
        if all.len() == tidy_at {
            let kept = keep_best_of_each(&mut all);
            all.truncate(kept);
            tidy_at = 2 * kept + 1024;
        }
        Rank::LAST
    });
    let kept = keep_best_of_each(&mut all);
    all.into_iter().take(kept).map(|entry| hit(&entry)).collect()
}
