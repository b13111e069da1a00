//! Members in order of their distance.

use core::cmp::Ordering;

use crate::search::found::Match;

/// Shows its visitor matches of members in any order, the best of each among them. The visitor
/// gives the greatest distance that is still of interest.
pub trait Hits: Fn(&mut dyn FnMut(usize, Match) -> u32) {}

impl<F: Fn(&mut dyn FnMut(usize, Match) -> u32)> Hits for F {}

/// The first two members at the least distance so far, which are the same if there is no tie.
#[derive(Default)]
pub struct Leaders(pub Option<[(usize, Match); 2]>);

impl Leaders {
    /// Gives the least distance.
    #[inline]
    pub fn offer(&mut self, member: usize, found: Match) -> u32 {
        let offered = (member, found);
        let [first, second] = self.0.get_or_insert([offered; 2]);
        if found.distance < first.1.distance {
            (*first, *second) = (offered, offered);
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
}

/// A member and its match.
type Hit = (usize, Match);

/// One sort for every order here, as each closure's own would add to the build and to flash.
fn sort(hits: &mut [Hit], compare: &dyn Fn(&Hit, &Hit) -> Ordering) {
    hits.sort_unstable_by(compare);
}

fn by_distance(one: &(usize, Match), other: &(usize, Match)) -> Ordering {
    (one.1.distance, one.0).cmp(&(other.1.distance, other.0))
}

const PAGE: usize = 32;

/// Ranks without a heap. A pass over the source finds the best match of each of the first few
/// members from some number on. If that is all of them, they are sorted. Otherwise all the pages
/// are gone through again for each distance.
pub struct Pages {
    page: [(usize, Match); PAGE],
    length: usize,
    /// How many of the page have been given out.
    taken: usize,
    /// The member with which the next page starts, and the distance that it is for; and the least
    /// distance above that one that has been seen.
    next: Option<(usize, u32)>,
    further: Option<u32>,
}

impl Pages {
    pub fn new() -> Self {
        let blank = (0, Match { start: 0, end: 0, distance: 0 });
        Self { page: [blank; PAGE], length: 0, taken: 0, next: Some((0, 0)), further: None }
    }

    pub fn next(&mut self, source: &dyn Hits) -> Option<(usize, Match)> {
        while self.taken == self.length {
            let (first, distance) = self.next?;
            let is_cut = self.fill(source, first);
            let page = &mut self.page[..self.length];
            if first == 0 && !is_cut {
                sort(page, &by_distance);
                self.next = None;
                continue;
            }
            let further =
                page.iter().map(|entry| entry.1.distance).filter(|&other| other > distance);
            self.further = further.chain(self.further).min();
            self.next = match page.last() {
                Some(last) if is_cut => Some((last.0 + 1, distance)),
                _ => self.further.take().map(|further| (0, further)),
            };
            let key = |(member, found): &(usize, Match)| (found.distance != distance, *member);
            sort(page, &|one, other| key(one).cmp(&key(other)));
            self.length = page.partition_point(|entry| entry.1.distance == distance);
        }
        self.taken += 1;
        Some(self.page[self.taken - 1])
    }

    /// Tells whether any member was left out.
    fn fill(&mut self, source: &dyn Hits, first: usize) -> bool {
        let mut is_cut = false;
        (self.length, self.taken) = (0, 0);
        source(&mut |member, found| {
            match self.page[..self.length].binary_search_by_key(&member, |entry| entry.0) {
                Ok(at) if found.rank() < self.page[at].1.rank() => self.page[at].1 = found,
                Err(at) if member >= first => {
                    is_cut |= self.length == PAGE;
                    if at < PAGE {
                        self.length = PAGE.min(self.length + 1);
                        self.page.copy_within(at..self.length - 1, at + 1);
                        self.page[at] = (member, found);
                    }
                }
                _ => {}
            }
            u32::MAX
        });
        is_cut
    }
}

/// Ranks in one pass.
#[cfg(feature = "alloc")]
pub fn on_heap(source: &dyn Hits) -> alloc::vec::IntoIter<(usize, Match)> {
    let mut all = alloc::vec::Vec::new();
    let compact = |all: &mut alloc::vec::Vec<(usize, Match)>| {
        sort(all, &|one, other| (one.0, one.1.rank()).cmp(&(other.0, other.1.rank())));
        all.dedup_by_key(|entry| entry.0);
    };
    let mut compact_at = 1024;
    source(&mut |member, found| {
        all.push((member, found));
        if all.len() == compact_at {
            compact(&mut all);
            compact_at = 2 * all.len() + 1024;
        }
        u32::MAX
    });
    compact(&mut all);
    sort(&mut all, &by_distance);
    all.into_iter()
}
