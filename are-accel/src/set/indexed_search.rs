//! The search of a set by its index.

use are_runtime::parts::{Cells, SearchIndex, SetSearch, SpanQuery, VisitMatch, Wanted};

use super::index::{Candidates, SetIndex};
use super::search::Finder;
use super::starts::SearchByCosts;
use super::symspell::SymSpell;
use super::trie::Trie;

/// From this many bytes on, the members' own prefilters make up for the time that they take to
/// start. The benchmark `thresholds` measures both sides.
const LONG_TEXT: usize = 2048;
/// Where some keys are in the index and some are not, the two kinds take turns, so that neither reads far
/// past a match that the other finds. This many starts make the first turn, and each later one is twice as long.
const FIRST_STRIDE: usize = 256;
/// Where matches are dense, the turns start shorter, as the work on all that lies past the first match is lost.
const FIRST_DENSE_STRIDE: usize = 8;

/// The index for search, as the core calls it.
#[derive(Clone, Copy, Debug)]
pub struct IndexedSearch<'a> {
    pub(super) index: SetIndex<'a>,
    /// Whether each member is searched for alone in a long text.
    pub(super) splits_long_texts: bool,
    pub(super) has_dense_matches: bool,
    /// The search of a trie with costs. It is behind a pointer so that other sets link no code for it.
    pub(super) by_costs: Option<SearchByCosts>,
}

impl IndexedSearch<'_> {
    /// This, unless each member should be searched for alone in `text`.
    #[inline]
    pub fn for_text(&self, text: &[u8]) -> Option<&dyn SearchIndex> {
        let is_split = self.splits_long_texts && text.len() >= LONG_TEXT;
        let indexes_no_member = self.index.unindexed.len() == self.index.keys.members as usize;
        if is_split || indexes_no_member { None } else { Some(self) }
    }
}

impl SearchIndex for IndexedSearch<'_> {
    #[inline]
    fn unindexed(&self) -> Cells<'_> {
        self.index.unindexed
    }

    #[inline]
    fn finds_nearest_first(&self) -> bool {
        matches!(
            self.index.candidates,
            Candidates::SymSpell(_) | Candidates::Trie(_) | Candidates::CostTrie(_)
        )
    }

    #[inline]
    fn each_indexed(
        &self,
        search: &SetSearch<'_>,
        query: &mut SpanQuery<'_>,
        wanted: Wanted,
        visit: VisitMatch<'_>,
    ) {
        let index = &self.index;
        let mut from = query.starts.start;
        let mut finder = Finder::new(index, search, query, wanted, visit);
        let at_each_start = match (&index.candidates, self.by_costs) {
            (Candidates::CostTrie(table), Some(by_costs)) => {
                return by_costs(&mut finder, table, from..usize::MAX);
            }
            (
                Candidates::Trie(Trie { constraint, .. })
                | Candidates::SymSpell(SymSpell { constraint, .. }),
                _,
            ) => Some(constraint),
            _ => None,
        };
        let by_occurrences = at_each_start.is_none() || !index.others.is_empty();
        let mut stride = if !by_occurrences {
            usize::MAX
        } else if self.has_dense_matches && wanted == Wanted::Best && index.max_length.is_limited()
        {
            FIRST_DENSE_STRIDE
        } else if at_each_start.is_some() {
            FIRST_STRIDE
        } else {
            usize::MAX
        };
        while from < finder.query.starts.end.min(finder.query.end) {
            let until = finder.boundary_from(from.saturating_add(stride));
            if let Some(constraint) = at_each_start {
                finder.at_each_start(constraint, from, until);
            }
            if by_occurrences {
                finder.at_occurrences(from, until);
            }
            from = until;
            stride = stride.saturating_mul(2);
        }
    }
}
