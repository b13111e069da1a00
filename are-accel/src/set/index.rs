//! The index that does one job for a set.

use are_runtime::parts::{Cells, MaxMatchLength};

use super::keys::Keys;
use super::packed::PackedMyers;
use super::qgrams::QGrams;
use super::symspell::SymSpell;
use super::trie::Trie;

/// What names the keys that are worth checking.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Candidates<'a> {
    All,
    PackedMyers(PackedMyers<'a>),
    QGrams(QGrams<'a>),
    SymSpell(SymSpell<'a>),
    Trie(Trie<'a>),
    /// The table is read only when it is walked, which keeps this enum small.
    CostTrie(&'a [u8]),
}

/// The tables that name the candidates for one job, and check their keys.
#[derive(Clone, Copy, Debug)]
pub struct SetIndex<'a> {
    pub(crate) keys: Keys<'a>,
    pub(crate) candidates: Candidates<'a>,
    /// The keys that the index leaves out.
    pub(crate) others: Cells<'a>,
    /// Whether the index is for search.
    pub(crate) searches: bool,
    /// Whether whole input never needs a member's program.
    pub(crate) is_exact: bool,
    /// The members that are searched for alone.
    pub(crate) unindexed: Cells<'a>,

    /// The most codes in an occurrence of a key.
    pub(crate) longest_occurrence: usize,
    /// The greatest length of a match of any member that has a key.
    pub(crate) max_length: MaxMatchLength,
}

impl SetIndex<'_> {
    /// The keys that are not in the index.
    #[inline(always)]
    pub(crate) fn others(&self) -> impl Iterator<Item = usize> {
        let is_all = matches!(self.candidates, Candidates::All);
        let count = if is_all { self.keys.len() } else { self.others.len() };
        (0..count).map(
            move |number| if is_all { number } else { self.others.get_shared(number) as usize },
        )
    }
}
