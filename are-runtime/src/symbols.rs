//! The map from input symbols to classes: the symbols that a pattern cannot tell apart.

use crate::table::{Cells, Format, Reader, Writer};
use crate::utf8;

/// A look-up in the `phf` map of named characters. Behind a pointer, so that a pattern without
/// such a map links no hash code.
pub type Named = Option<fn(u32) -> Option<u16>>;

/// Tried in the order of its fields, cheapest first.
#[derive(Clone, Copy, Debug)]
pub struct SymbolMap<'a> {
    /// The classes of the one-byte symbols: 256 under `bytes`, and otherwise ASCII's 128.
    pub direct: &'a [u8],
    /// The classes of one compact script, from the character `script_start` on.
    pub script: Cells<'a>,
    pub script_start: u32,
    /// Bit `c % 64` is set for each named `c`, which spares most other characters a hash.
    pub named_filter: u64,
    pub named: Named,
    /// The sorted first characters of every range but the first, and the classes of all ranges.
    pub range_starts: Cells<'a>,
    pub range_classes: Cells<'a>,
}

/// One symbol of input.
#[derive(Clone, Copy)]
pub(crate) struct Symbol {
    pub value: u32,
    pub class: usize,
    /// The offset of the byte after it.
    pub end: usize,
}

impl Format for SymbolMap<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.bytes(self.direct).cells(self.script).word(self.script_start).wide(self.named_filter);
        out.cells(self.range_starts).cells(self.range_classes);
    }
}

impl<'a> SymbolMap<'a> {
    #[inline(always)]
    pub const fn read(table: &'a [u8], named: Named) -> Self {
        let mut table = Reader(table);
        Self {
            direct: table.bytes(),
            script: table.cells(),
            script_start: table.word(),
            named_filter: table.wide(),
            named,
            range_starts: table.cells(),
            range_classes: table.cells(),
        }
    }

    #[inline(always)]
    pub(crate) const fn is_bytes(&self) -> bool {
        self.direct.len() == 256
    }

    /// The symbol that starts at `text[at]`, if the text goes on.
    #[inline(always)]
    pub(crate) fn symbol_at(&self, text: &[u8], at: usize) -> Option<Symbol> {
        let lead = *text.get(at)?;
        if let Some(&class) = self.direct.get(usize::from(lead)) {
            return Some(Symbol { value: lead.into(), class: class.into(), end: at + 1 });
        }
        let (value, end) = match text.get(at + 1) {
            // Most compact scripts take two bytes, and the shortcut is not worth flash otherwise.
            Some(&second)
                if self.script.len() > 0
                    && matches!(lead, 0xC2..=0xDF)
                    && utf8::is_continuation(second) =>
            {
                (u32::from(lead & 0x1F) << 6 | u32::from(second & 0x3F), at + 2)
            }
            _ => utf8::decode(lead, text, at),
        };
        let class = match self.named {
            Some(named) if !self.in_script(value) && self.named_filter >> (value % 64) & 1 == 1 => {
                named(value).map_or_else(|| self.class_without_hash(value), usize::from)
            }
            _ => self.class_without_hash(value),
        };
        Some(Symbol { value, class, end })
    }

    /// [`symbol_at`](Self::symbol_at) for a map with no `named` part, which `const` cannot call.
    pub(crate) const fn symbol_at_const(&self, text: &[u8], at: usize) -> Symbol {
        let lead = text[at];
        if (lead as usize) < self.direct.len() {
            let class = self.direct[lead as usize] as usize;
            return Symbol { value: lead as u32, class, end: at + 1 };
        }
        let (value, end) = utf8::decode(lead, text, at);
        Symbol { value, class: self.class_without_hash(value), end }
    }

    #[inline(always)]
    const fn in_script(&self, symbol: u32) -> bool {
        symbol.wrapping_sub(self.script_start) < self.script.len() as u32
    }

    #[inline(always)]
    const fn class_without_hash(&self, symbol: u32) -> usize {
        if self.in_script(symbol) {
            return self.script.get((symbol - self.script_start) as usize) as usize;
        }
        let (mut low, mut high) = (0, self.range_starts.len());
        while low < high {
            let middle = low + (high - low) / 2;
            if self.range_starts.get(middle) <= symbol {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        self.range_classes.get(low) as usize
    }
}
