//! What the matches of a member have in common with a key.

use are_runtime::parts::{Assertion, Form, Reader};

/// The most edits that a band can follow, and so the most that a key in a trie may have.
pub const MOST_BAND_EDITS: u8 = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Metric {
    Levenshtein,
    Swaps,
    Hamming,
}

impl Metric {
    #[inline(always)]
    pub(super) const fn decode(byte: u8) -> Self {
        match byte {
            0 => Self::Levenshtein,
            1 => Self::Swaps,
            _ => Self::Hamming,
        }
    }
}

/// Each match of a member has a part that is within some edits of one of the member's keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct KeyConstraint {
    /// A bit for each [`Form`] in which a match may hold the key, and none if there is no key.
    pub forms: u8,
    /// Every index but the trie has only this many of the first symbols, once the word is in its form.
    pub symbols: u8,
    /// Whether the word has more symbols than that.
    pub is_cut: bool,
    /// Whether they are the word's last symbols and not its first, as under `suffix!`.
    pub is_trailing: bool,
    /// Whether a prefix of the key will do, if it has at least that many symbols.
    pub takes_prefixes: bool,
    /// The most edits that a prefix has for each 100 symbols, or [`Self::ANY_PERCENT`].
    pub percent: u8,
    pub edits: u8,
    pub metric: Metric,
    /// Whether that part starts the match. More of the word may come before a key that is trailing.
    pub is_leading: bool,
    /// Whether that part is all of the match.
    pub is_entire: bool,
    /// Whether the key decides by itself: any text within `edits` of it is a match at that
    /// distance, if the assertions hold.
    pub is_exact: bool,
    /// The assertions that hold before that part and after it.
    pub opening: Assertion,
    pub closing: Assertion,
    /// Whether a search is better left to the member's own program.
    pub is_unindexed: bool,
}

impl KeyConstraint {
    pub const BYTES: usize = 24;
    pub const ANY_PERCENT: u8 = u8::MAX;
    pub const NONE: Self = Self {
        forms: 0,
        symbols: 0,
        is_cut: false,
        is_trailing: false,
        takes_prefixes: false,
        percent: Self::ANY_PERCENT,
        edits: 0,
        metric: Metric::Levenshtein,
        is_leading: false,
        is_entire: false,
        is_exact: false,
        opening: Assertion::ALWAYS,
        closing: Assertion::ALWAYS,
        is_unindexed: true,
    };

    pub fn encode(self) -> [u8; Self::BYTES] {
        let mut record = [0; _];
        let flags = [
            self.is_cut,
            self.is_trailing,
            self.takes_prefixes,
            self.is_leading,
            self.is_entire,
            self.is_exact,
            self.is_unindexed,
        ];
        let fields = [
            &[self.forms, self.symbols, self.percent, self.edits, self.metric as u8][..],
            &flags.map(u8::from),
            &self.opening.0,
            &self.closing.0,
        ];
        record
            .iter_mut()
            .zip(fields.into_iter().flatten())
            .for_each(|(byte, field)| *byte = *field);
        record
    }

    #[inline(always)]
    pub(super) const fn decode(record: &[u8; Self::BYTES]) -> Self {
        let mut record = Reader(record);
        Self {
            forms: record.byte(),
            symbols: record.byte(),
            percent: record.byte(),
            edits: record.byte(),
            metric: Metric::decode(record.byte()),
            is_cut: record.flag(),
            is_trailing: record.flag(),
            takes_prefixes: record.flag(),
            is_leading: record.flag(),
            is_entire: record.flag(),
            is_exact: record.flag(),
            is_unindexed: record.flag(),
            opening: Assertion(*record.array()),
            closing: Assertion(*record.array()),
        }
    }

    #[inline(always)]
    pub fn stretch(&self) -> KeyPart {
        KeyPart { symbols: self.symbols.into(), is_trailing: self.is_trailing }
    }

    /// Whether each match starts with a suffix of the word. A search then checks all of the word,
    /// which has at most [`LONGEST_KEY`](super::keys::LONGEST_KEY) symbols, and not only the key.
    #[inline(always)]
    pub fn starts_with_suffix(&self) -> bool {
        self.is_trailing && self.is_leading
    }

    /// What holds for the first `symbols` of the key, if so few will do.
    #[inline(always)]
    pub fn of_prefix(self, symbols: usize) -> Option<Self> {
        let is_earned = |&edits: &u8| self.fewest_symbols(edits) <= symbols;
        let edits = (0..=self.edits).rfind(is_earned).filter(|_| self.takes_prefixes)?;
        Some(Self { edits, ..self })
    }

    /// The shortest prefix that may have so many edits.
    #[inline(always)]
    pub fn fewest_symbols(&self, edits: u8) -> usize {
        let by_percent = match self.percent {
            0 | Self::ANY_PERCENT => 0,
            percent => (100 * usize::from(edits)).div_ceil(percent.into()),
        };
        by_percent.max(self.symbols.into())
    }

    /// Whether the key is all of each match, a band can follow it, and an assertion says where in a text
    /// it may end.
    #[inline(always)]
    pub fn is_delimited(&self) -> bool {
        self.forms == 1 << Form::Text as u8
            && self.is_entire
            && self.edits <= MOST_BAND_EDITS
            && !(self.is_cut || self.is_unindexed || self.closing.is_always())
    }

    /// What is left of it for an index that has only the first [`symbols`](Self::symbols).
    #[inline(always)]
    pub fn shortened(self) -> Self {
        Self {
            is_entire: self.is_entire && !self.is_cut,
            is_exact: self.is_exact && !self.is_cut,
            ..self
        }
    }

    #[inline(always)]
    pub fn forms(&self) -> impl Iterator<Item = Form> + use<> {
        let forms = self.forms;
        Form::ALL.into_iter().filter(move |&form| forms >> form as u8 & 1 == 1)
    }
}

/// How much of a word is its key.
#[derive(Clone, Copy)]
pub struct KeyPart {
    pub symbols: usize,
    /// Whether those are its last symbols, and not its first.
    pub is_trailing: bool,
}

/// The most edits of a key that a distance can pay for: `edits` for each `cost`.
#[derive(Clone, Copy, Debug)]
pub struct EditRate {
    pub edits: u32,
    /// At least 1.
    pub cost: u32,
}

impl EditRate {
    /// The least distance of a match that is so many edits from its key.
    #[inline(always)]
    pub(crate) fn least_distance(self, edits: u8) -> u32 {
        // A division takes long, or a routine on a microcontroller, and most sets need none.
        let paid = u32::from(edits).saturating_mul(self.cost);
        if self.edits == 1 { paid } else { paid.div_ceil(self.edits.max(1)) }
    }
}
