//! The keys of a set, and the codes in which they and a text are read.

use are_runtime::parts::{
    Assertion, Cells, Character, Fold, Form, Format, List, Neighbours, Reader, SymbolMap, Writer,
};

use super::constraint::{EditRate, KeyConstraint, KeyPart};

/// The code of the symbols that no word has.
pub const OTHER: u8 = 0;
/// The code of the symbols outside the alphabet.
pub const OUTSIDE: u8 = 126;
/// The code of the symbols that can come and go for free. Keys and texts are read without them.
pub const IGNORED: u8 = 127;
/// The most codes in a key, for every index but the trie.
pub const LONGEST_KEY: usize = 64;

/// Behind a pointer, so that a set that does not fold links no code for it.
type ReadCharacter = for<'t> fn(&'t Fold<'t>, &'t [u8], usize) -> Option<Character<'t>>;

/// The keys of all members. Each has its word as the key of its own number. A member may also have
/// *variants*: what rules over text can make of that word.
#[derive(Clone, Copy, Debug)]
pub struct Keys<'a> {
    pub members: u32,
    /// The member of each variant.
    pub owners: Cells<'a>,
    /// They are folded.
    pub words: List<'a>,
    /// The number of each key's constraint, which is empty if all are 0.
    pub constraint_numbers: Cells<'a>,
    pub constraints: &'a [[u8; KeyConstraint::BYTES]],
    pub edit_rate: EditRate,
    /// For each number of codes, the most edits of a key that is entire and can be near so many.
    pub edits_by_length: &'a [u8],
    /// Its classes are the codes, of which the words use those below `code_count`.
    pub codes: SymbolMap<'a>,
    pub code_count: u8,
    /// For the assertions of the constraints.
    pub neighbours: SymbolMap<'a>,
    /// For each byte of ASCII, the kind of neighbour that it is; or [`Self::NOT_PLAIN`], unless it is one
    /// code of the alphabet and reads as itself. It is empty where there is no index to read ahead for.
    pub ascii_kinds: &'a [u8],
    /// Whether each byte of each word is one code.
    pub is_narrow: bool,
    pub fold: Option<(Fold<'a>, ReadCharacter)>,
}

impl Format for Keys<'_> {
    /// The words, the two maps and the fold have tables of their own.
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.u32(self.members)
            .cells(self.owners)
            .cells(self.constraint_numbers)
            .records(self.constraints);
        out.u32(self.edit_rate.edits).u32(self.edit_rate.cost).bytes(self.edits_by_length);
        out.byte(self.code_count).flag(self.is_narrow).bytes(self.ascii_kinds);
    }
}

impl<'a> Keys<'a> {
    pub const NOT_PLAIN: u8 = 8;

    #[inline]
    pub const fn read(
        table: &'a [u8],
        words: &'a [u8],
        [codes, neighbours]: [&'a [u8]; 2],
        fold: Option<Fold<'a>>,
    ) -> Self {
        let mut table = Reader(table);
        Self {
            members: table.u32(),
            owners: table.cells(),
            words: List::read(words),
            constraint_numbers: table.cells(),
            constraints: table.records(),
            edit_rate: EditRate { edits: table.u32(), cost: table.u32() },
            edits_by_length: table.bytes(),
            codes: SymbolMap::read(codes, None),
            code_count: table.byte(),
            neighbours: SymbolMap::read(neighbours, None),
            is_narrow: table.flag(),
            ascii_kinds: table.bytes(),
            fold: match fold {
                Some(fold) => Some((fold, |fold, text, at| fold.character_at(text, at))),
                None => None,
            },
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.words.ends.len()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.words.ends.is_empty()
    }

    #[inline(always)]
    pub fn member(&self, key: usize) -> usize {
        key.checked_sub(self.members as usize)
            .map_or(key, |variant| self.owners.get_shared(variant) as usize)
    }

    #[inline(always)]
    pub(crate) fn constraint_number(&self, key: usize) -> usize {
        self.constraint_numbers.try_get(key).unwrap_or(0) as usize
    }

    #[inline(always)]
    pub fn constraint(&self, key: usize) -> KeyConstraint {
        let record = self.constraints.get(self.constraint_number(key));
        record.map_or(KeyConstraint::NONE, KeyConstraint::decode)
    }

    /// The most edits between so many codes and all of a key.
    #[inline(always)]
    pub(crate) fn most_edits(&self, length: usize) -> u8 {
        self.edits_by_length.get(length).or(self.edits_by_length.last()).copied().unwrap_or(0)
    }

    /// The codes of `text` from the boundary `at` on.
    #[inline(always)]
    pub(crate) fn codes_of<'t>(&'t self, text: &'t [u8], at: usize) -> TextCodes<'t> {
        TextCodes { keys: self, text, start: at, end: at, rest: &[] }
    }

    /// The character at `at`, if the set folds.
    #[inline(always)]
    pub(crate) fn folded_at<'t>(&'t self, text: &'t [u8], at: usize) -> Option<Character<'t>> {
        self.fold.as_ref().and_then(|(fold, read)| read(fold, text, at))
    }

    /// The same, unless its first byte shows that it reads as itself.
    #[inline(always)]
    pub(crate) fn changed_at<'t>(&'t self, text: &'t [u8], at: usize) -> Option<Character<'t>> {
        let (fold, read) = self.fold.as_ref()?;
        let &lead = text.get(at)?;
        fold.changed.contains(lead).then(|| read(fold, text, at))?
    }

    #[inline(always)]
    pub(crate) fn holds(&self, assertion: &Assertion, text: &[u8], at: usize) -> bool {
        assertion.holds(
            self.neighbours.before(text, at),
            self.neighbours.after(text, at, Neighbours::EDGE),
        )
    }

    /// Whether an assertion holds at `at`, or at a place among the characters after it that `is_passed`.
    /// It also gives where those end.
    #[inline(always)]
    fn holds_among(
        &self,
        assertion: &Assertion,
        text: &[u8],
        mut at: usize,
        is_passed: fn(&Character<'_>) -> bool,
    ) -> (bool, usize) {
        let mut holds = self.holds(assertion, text, at);
        while let Some(next) = self.changed_at(text, at).filter(is_passed) {
            at = next.end;
            holds |= self.holds(assertion, text, at);
        }
        (holds, at)
    }

    /// The end of a span whose last kept character ends at `at`, if `closing` lets it end there.
    #[inline(always)]
    pub(crate) fn span_end(&self, closing: &Assertion, text: &[u8], at: usize) -> Option<usize> {
        let (holds, end) = self.holds_among(closing, text, at, |next| next.is_mark);
        holds.then_some(end)
    }

    /// Whether each of a constraint's assertions holds at its edge of whole input, whose last kept
    /// character ends at `kept`.
    #[inline(always)]
    pub(crate) fn hold_around(
        &self,
        constraint: &KeyConstraint,
        input: &[u8],
        kept: usize,
    ) -> [bool; 2] {
        let is_dropped = |next: &Character<'_>| next.folded.is_empty();
        [
            self.holds_among(&constraint.opening, input, 0, is_dropped).0,
            self.holds_among(&constraint.closing, input, kept, is_dropped).0,
        ]
    }

    #[inline(always)]
    fn last_symbols<'w>(&self, word: &'w [u8], symbols: usize) -> &'w [u8] {
        let starts = (0..word.len()).rev().filter(|&at| self.is_narrow || word[at] & 0xC0 != 0x80);
        let start = starts.take(symbols).last().unwrap_or(word.len());
        word.get(start..).unwrap_or_default()
    }

    /// Shows `visit` each position of a key with each code that it takes, and gives their number.
    #[inline(always)]
    pub fn spell(
        &self,
        key: usize,
        form: Form,
        KeyPart { symbols, is_trailing }: KeyPart,
        mut visit: impl FnMut(usize, u8),
    ) -> usize {
        let mut word = self.words.get(key);
        if is_trailing {
            word = self.last_symbols(word, symbols);
        }
        let mut length = 0;
        let narrow_code =
            |byte: u8| self.codes.direct.get(usize::from(byte)).copied().unwrap_or(OTHER);
        if form != Form::Text {
            // No base is ignored where there is a key.
            for length in 0..word.len().min(symbols) {
                let letter = word[if form == Form::Dna { length } else { word.len() - 1 - length }];
                form.bases(letter.into()).iter().for_each(|&base| visit(length, narrow_code(base)));
            }
            return word.len().min(symbols);
        } else if self.is_narrow {
            word.iter()
                .take(symbols)
                .enumerate()
                .for_each(|(position, &byte)| visit(position, narrow_code(byte)));
            return word.len().min(symbols);
        }
        let mut at = 0;
        for _ in 0..symbols {
            let Some(symbol) = self.codes.symbol_at(word, at) else { break };
            if symbol.class != IGNORED.into() {
                visit(length, symbol.class as u8);
                length += 1;
            }
            at = symbol.end;
        }
        length
    }
}

/// The codes of a text, without those that are ignored.
pub(crate) struct TextCodes<'t> {
    keys: &'t Keys<'t>,
    text: &'t [u8],
    /// Where the character of the last code starts and ends.
    pub start: usize,
    pub end: usize,
    /// What is left of the symbols that it reads as.
    rest: &'t [u8],
}

impl TextCodes<'_> {
    /// Whether the last code is the last of its character.
    #[inline(always)]
    pub fn is_between_characters(&self) -> bool {
        self.rest.is_empty()
    }

    #[inline]
    fn next_folded(&mut self) -> Option<usize> {
        let mut at = self.end;
        while self.rest.is_empty() {
            let character = self.keys.folded_at(self.text, at)?;
            self.rest = character.folded;
            if !self.rest.is_empty() {
                self.start = at;
                self.end = character.end;
            }
            at = character.end;
        }
        let symbol = self.keys.codes.symbol_at(self.rest, 0)?;
        self.rest = self.rest.get(symbol.end..)?;
        Some(symbol.class)
    }
}

impl Iterator for TextCodes<'_> {
    type Item = u8;

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    fn next(&mut self) -> Option<u8> {
        loop {
            let is_changed = |(fold, _): &(Fold<'_>, _)| {
                !self.rest.is_empty()
                    || self.text.get(self.end).is_some_and(|&lead| fold.changed.contains(lead))
            };
            let code = if self.keys.fold.as_ref().is_some_and(is_changed) {
                self.next_folded()?
            } else {
                let symbol = self.keys.codes.symbol_at(self.text, self.end)?;
                self.start = self.end;
                self.end = symbol.end;
                symbol.class
            };
            if code != IGNORED.into() {
                return Some(code as u8);
            }
        }
    }
}
