//! Gives out the members of a set in order, and does little more work than the caller takes.

use super::machine::SetMachine;
use super::ranking::{Hits, Page, Pages};
use crate::program::machine::State;
use crate::search::found::Hit;

/// The room of the first pages. It holds the ten or so that a menu shows, and is still quick to sort.
pub(crate) const FIRST_PAGE: usize = 16;
/// A caller that has taken so many members is likely to want them all.
const MOST_TAKEN_SLOWLY: usize = 12;

/// The first members come from short pages, so that the source can skip whatever is further away. The rest
/// are all sorted at once if the set has a heap, and else come from pages that are as long as can be.
pub(crate) struct Ranking<S: SetMachine, Entries> {
    pages: Pages<Entries, S::MemberBits>,
    taken: usize,
    /// Whether the source finds near members so much sooner that it should have a pass for each distance.
    is_by_distance: bool,
    #[cfg(feature = "alloc")]
    rest: Option<core::iter::Skip<alloc::vec::IntoIter<Hit>>>,
}

impl<S: SetMachine, Entries: State> Ranking<S, Entries> {
    pub fn new(is_by_distance: bool) -> Self {
        Self {
            pages: Pages::new(),
            taken: 0,
            is_by_distance,
            #[cfg(feature = "alloc")]
            rest: None,
        }
    }

    pub fn next(&mut self, set: &S, source: &dyn Hits) -> Option<Hit> {
        if self.pages.next_page().is_some_and(|first| first.distance() <= set.greatest_distance()) {
            let is_early = self.taken < MOST_TAKEN_SLOWLY;
            #[cfg(feature = "alloc")]
            if S::HAS_HEAP && !is_early {
                let sort = || super::ranking::on_heap(source).into_iter().skip(self.taken);
                return self.rest.get_or_insert_with(sort).next();
            }
            let keeps_one_distance = is_early && self.is_by_distance;
            let fill = |page: &mut Page<'_>| {
                source(&mut |member, found| {
                    page.offer_match(member, found);
                    if keeps_one_distance {
                        page.close_after(found.distance);
                    }
                    *page.wanted.end()
                })
            };
            self.pages.fill(
                set.member_count(),
                if is_early { FIRST_PAGE } else { usize::MAX },
                &fill,
            )?;
        }
        self.pages.pop().inspect(|_| self.taken += 1)
    }
}
