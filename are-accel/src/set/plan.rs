//! The list of the tables that index a set, and the plan that says what each is used for.

use are_runtime::parts::{Format, Reader, Writer};

are_runtime::__tables! {
    /// The tables that a set's indexes may have.
    IndexTable {
        Plan: "choice of indexes",
        Keys: "keys",
        Codes: "codes",
        Neighbours: "neighbours",
        Trie: "trie",
        CostTrie: "trie with costs",
        SymSpell: "deletion index (SymSpell)",
        QGrams: "index of exact pieces (q-grams)",
        PackedMyers: "keys in lanes (packed Myers)",
        NotInTrie: "keys outside the trie",
        NotInWholeIndex: "keys outside the index for whole input",
        NotInSearchIndex: "keys outside the index for search",
        Unindexed: "members searched for alone",
        MaxLength: "greatest length",
    }
}

/// What names the candidates for a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Index {
    /// Every member is one.
    None,
    PackedMyers,
    QGrams,
    /// For search, it is asked at each start, after the trie.
    SymSpell,
    Trie,
    CostTrie,
}

impl Index {
    const ALL: [Self; 6] =
        [Self::None, Self::PackedMyers, Self::QGrams, Self::SymSpell, Self::Trie, Self::CostTrie];

    #[inline]
    pub(super) const fn table(self) -> Option<IndexTable> {
        match self {
            Self::None => None,
            Self::PackedMyers => Some(IndexTable::PackedMyers),
            Self::QGrams => Some(IndexTable::QGrams),
            Self::SymSpell => Some(IndexTable::SymSpell),
            Self::Trie => Some(IndexTable::Trie),
            Self::CostTrie => Some(IndexTable::CostTrie),
        }
    }

    /// Whether it allows one more edit at a time, and so is done sooner if only near members are wanted.
    #[inline]
    pub const fn finds_nearest_first(self) -> bool {
        matches!(self, Self::SymSpell | Self::Trie | Self::CostTrie)
    }
}

/// Which index does each job for a set. This is [`IndexTable::Plan`].
#[derive(Clone, Copy, Debug)]
pub struct IndexPlan {
    pub whole: Index,
    /// Whether that index is asked for parts of the input, as the keys are only parts of matches.
    pub whole_by_search: bool,
    pub search: Index,
    /// Whether a long text is searched for each member alone.
    pub splits_long_texts: bool,
    /// Whether some key is likely to be near any few words of a text.
    pub has_dense_matches: bool,
    /// Whether whole input never needs a member's program.
    pub keys_decide: bool,
    /// The most codes in an occurrence of a key.
    pub longest_occurrence: u32,
}

impl Format for IndexPlan {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.byte(self.whole as u8).flag(self.whole_by_search).byte(self.search as u8);
        out.flag(self.splits_long_texts).flag(self.has_dense_matches);
        out.flag(self.keys_decide).u32(self.longest_occurrence);
    }
}

impl IndexPlan {
    #[inline]
    pub(super) const fn read(table: &[u8]) -> Self {
        let mut table = Reader(table);
        Self {
            whole: Index::ALL[table.byte() as usize],
            whole_by_search: table.flag(),
            search: Index::ALL[table.byte() as usize],
            splits_long_texts: table.flag(),
            has_dense_matches: table.flag(),
            keys_decide: table.flag(),
            longest_occurrence: table.u32(),
        }
    }
}
