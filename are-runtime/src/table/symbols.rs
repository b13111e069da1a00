//! The map from input symbols to classes: the symbols that a pattern cannot tell apart.

use super::encoding::{Cells, Format, Reader, Writer};
use super::position::{Neighbour, Neighbours};
use super::utf8;

/// A look-up in the `phf` map of named characters. Behind a pointer, so that a pattern without
/// such a map links no hash code.
pub type Named = Option<fn(u32) -> Option<u16>>;

/// Gives the class of each symbol. Its tables are tried in the order of its fields, cheapest first.
#[derive(Clone, Copy, Debug)]
pub struct SymbolMap<'a> {
    /// The classes of the one-byte symbols: 256 under `bytes`, and otherwise ASCII's 128.
    pub direct: &'a [u8],
    /// The classes of one compact script, from the character `script_start` on.
    pub script: &'a [u8],
    pub script_start: u32,
    /// A small hash table of scattered characters, indexed by their low bits. Each entry is a
    /// [`spot`](Self::spot): a character and its class.
    pub spots: &'a [[u8; 4]],
    /// For each character `c` in the `phf` map, bit `c % 64` is set. Most other characters can then
    /// be turned away without hashing them.
    pub named_filter: u64,
    pub named: Named,
    /// The sorted first characters of every range but the first, and the classes of all ranges.
    pub range_starts: Cells<'a>,
    pub range_classes: Cells<'a>,
    /// The [`Neighbour`] that each class is. Empty if the pattern has no assertion.
    pub neighbours: &'a [u8],
}

/// One symbol of input.
#[derive(Clone, Copy)]
pub struct Symbol {
    pub value: u32,
    pub class: usize,
    /// The offset of the byte after it.
    pub end: usize,
}

impl Format for SymbolMap<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.bytes(self.direct).bytes(self.script).u32(self.script_start).u64(self.named_filter);
        out.cells(self.range_starts).cells(self.range_classes);
        if !self.neighbours.is_empty() || !self.spots.is_empty() {
            out.bytes(self.neighbours).records(self.spots);
        }
    }
}

impl<'a> SymbolMap<'a> {
    /// The classes that a spot can hold.
    pub const SPOT_CLASSES: u32 = 1 << 11;

    pub fn spot(symbol: u32, class: u32) -> [u8; 4] {
        (symbol * Self::SPOT_CLASSES + class).to_le_bytes()
    }

    #[inline(always)]
    pub const fn read(table: &'a [u8], named: Named) -> Self {
        let mut table = Reader(table);
        Self {
            direct: table.bytes(),
            script: table.bytes(),
            script_start: table.u32(),
            named_filter: table.u64(),
            named,
            range_starts: table.cells(),
            range_classes: table.cells(),
            neighbours: table.bytes(),
            spots: table.records(),
        }
    }

    #[inline(always)]
    pub const fn is_bytes(&self) -> bool {
        self.direct.len() == 256
    }

    /// The same map without [`neighbours`](Self::neighbours). Under folding an engine is told which
    /// assertions hold, and must not work that out from the symbols.
    #[inline(always)]
    pub const fn without_kinds(&self) -> Self {
        Self { neighbours: &[], ..*self }
    }

    /// Appends the bytes of a symbol.
    #[cfg(feature = "alloc")]
    pub(crate) fn push(&self, symbol: u32, bytes: &mut alloc::vec::Vec<u8>) {
        if self.is_bytes() {
            return bytes.push(symbol as u8);
        }
        let character = char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER);
        bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
    }

    /// The class of a byte that is a symbol by itself.
    #[inline(always)]
    pub fn class_of_byte(&self, byte: u8) -> Option<usize> {
        Some((*self.direct.get(usize::from(byte))?).into())
    }

    /// The symbol that starts at `text[at]`, if the text goes on. On a microcontroller all callers
    /// share its code.
    #[cfg_attr(all(target_pointer_width = "64", not(debug_assertions)), inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn symbol_at(&self, text: &[u8], at: usize) -> Option<Symbol> {
        self.read_symbol::<true>(text, at)
    }

    /// The same, but always inlined. If the caller's map is a constant, most of the code is
    /// optimised away.
    #[inline(always)]
    pub fn symbol_at_inline(&self, text: &[u8], at: usize) -> Option<Symbol> {
        self.read_symbol::<false>(text, at)
    }

    #[inline(always)]
    fn read_symbol<const SHARED: bool>(&self, text: &[u8], at: usize) -> Option<Symbol> {
        let lead = *text.get(at)?;
        if let Some(class) = self.class_of_byte(lead) {
            return Some(Symbol { value: lead.into(), class, end: at + 1 });
        }
        let (value, end) = match text.get(at + 1) {
            // Most compact scripts take two bytes, and the shortcut is not worth flash otherwise.
            Some(&second)
                if (cfg!(target_pointer_width = "64") || !SHARED && !self.script.is_empty())
                    && utf8::is_pair(lead, second) =>
            {
                (utf8::pair(lead, second), at + 2)
            }
            _ => utf8::decode(lead, text, at),
        };
        let class = match self.quick_class::<SHARED>(value) {
            Some(class) => class,
            None => self.rare_class::<SHARED>(value),
        };
        Some(Symbol { value, class, end })
    }

    #[cfg_attr(not(target_pointer_width = "64"), inline(always))]
    fn rare_class<const SHARED: bool>(&self, symbol: u32) -> usize {
        let named = self.named.filter(|_| self.named_filter >> (symbol % 64) & 1 == 1);
        named
            .and_then(|named| named(symbol))
            .map_or_else(|| self.class_by_range::<SHARED>(symbol), usize::from)
    }

    /// The class of the symbol that ends at the boundary `at`, and where that symbol starts.
    #[inline(always)]
    pub fn symbol_before(&self, text: &[u8], at: usize) -> Option<(usize, usize)> {
        let last = at.checked_sub(1)?;
        if let Some(class) = self.class_of_byte(*text.get(last)?) {
            return Some((class, last));
        }
        let start = utf8::symbol_start(text, last);
        Some((self.class_out_of_line(text, start), start))
    }

    #[inline(never)]
    fn class_out_of_line(&self, text: &[u8], at: usize) -> usize {
        self.symbol_at(text, at).map_or(0, |symbol| symbol.class)
    }

    /// The class of a symbol that is not in a text.
    pub fn class_of(&self, symbol: u32) -> usize {
        if let Some(&class) = usize::try_from(symbol).ok().and_then(|at| self.direct.get(at)) {
            return class.into();
        }
        let character = char::from_u32(symbol).unwrap_or_default();
        let mut bytes = [0; 4];
        self.class_out_of_line(character.encode_utf8(&mut bytes).as_bytes(), 0)
    }

    /// The number of symbols in `text`.
    pub fn count(&self, text: &[u8]) -> usize {
        let mut at = 0;
        let mut count = 0;
        while let Some(&lead) = text.get(at) {
            at = if usize::from(lead) < self.direct.len() {
                at + 1
            } else {
                utf8::decode(lead, text, at).1
            };
            count += 1;
        }
        count
    }

    /// Whether `at` is between two symbols of `text`, or at one of its ends.
    #[inline]
    pub fn is_boundary(&self, text: &[u8], at: usize) -> bool {
        at <= text.len()
            && (self.is_bytes()
                || text.get(at).is_none_or(u8::is_ascii)
                || utf8::symbol_start(text, at) == at)
    }

    #[inline(always)]
    pub const fn neighbour(&self, class: usize) -> Neighbour {
        if class < self.neighbours.len() {
            Neighbour(self.neighbours[class])
        } else {
            Neighbour::EDGE
        }
    }

    /// What precedes the boundary `at`, as far as the pattern cares.
    #[inline(always)]
    pub fn before(&self, text: &[u8], at: usize) -> Neighbour {
        if self.neighbours.is_empty() {
            return Neighbour::EDGE;
        }
        self.symbol_before(text, at).map_or(Neighbour::EDGE, |(class, _)| self.neighbour(class))
    }

    /// What follows the boundary `at`, given that `beyond` follows the text.
    #[inline(always)]
    pub fn after(&self, text: &[u8], at: usize, beyond: Neighbours) -> Neighbours {
        let Some(&lead) = text.get(at).filter(|_| !self.neighbours.is_empty()) else {
            return beyond;
        };
        let class = self.class_of_byte(lead).unwrap_or_else(|| self.class_out_of_line(text, at));
        self.neighbour(class).only()
    }

    /// The class of a character past ASCII, if one look-up gives it.
    #[inline(always)]
    pub const fn quick_class<const SHARED: bool>(&self, symbol: u32) -> Option<usize> {
        let letter = symbol.wrapping_sub(self.script_start);
        if letter < self.script.len() as u32 {
            return Some(self.script[letter as usize] as usize);
        }
        let at = symbol as usize & self.spots.len().wrapping_sub(1);
        let spot = if at < self.spots.len() { u32::from_le_bytes(self.spots[at]) } else { 0 };
        let is_named = !self.spots.is_empty() && spot / Self::SPOT_CLASSES == symbol;
        if cfg!(target_pointer_width = "64")
            && self.named_filter == 0
            && self.range_starts.is_empty()
        {
            // All other characters share one class. Indexing then saves a branch that the processor
            // would often mispredict.
            let classes = [cell::<SHARED>(&self.range_classes, 0), spot % Self::SPOT_CLASSES];
            return Some(classes[is_named as usize] as usize);
        }
        if is_named { Some((spot % Self::SPOT_CLASSES) as usize) } else { None }
    }

    /// The class of a character that is in no other table.
    #[inline(always)]
    pub const fn class_by_range<const SHARED: bool>(&self, symbol: u32) -> usize {
        let mut low = 0;
        let mut high = self.range_starts.len();
        while low < high {
            let middle = low + (high - low) / 2;
            if cell::<SHARED>(&self.range_starts, middle) <= symbol {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        cell::<SHARED>(&self.range_classes, low) as usize
    }
}

#[inline(always)]
const fn cell<const SHARED: bool>(cells: &Cells<'_>, index: usize) -> u32 {
    if SHARED { cells.get_shared(index) } else { cells.get(index) }
}
