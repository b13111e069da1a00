//! A guess at how common each byte is in the text that a pattern will search.

use crate::expr::tree::Expr;

/// Parts in a thousand of English prose, for `a` to `z`.
const LETTERS: [u8; 26] = [
    64, 12, 21, 35, 100, 18, 16, 52, 54, 1, 6, 32, 19, 54, 59, 14, 1, 46, 50, 72, 22, 8, 18, 1, 16,
    1,
];

/// The low nibbles and the high nibbles that a byte may have, a bit each.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Nibbles {
    pub low: u16,
    pub high: u16,
}

impl Nibbles {
    pub const NONE: Self = Self { low: 0, high: 0 };
    pub const ANY: Self = Self { low: u16::MAX, high: u16::MAX };

    pub fn of(byte: u8) -> Self {
        Self { low: 1 << (byte % 16), high: 1 << (byte / 16) }
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low | other.low, high: self.high | other.high }
    }
}

pub(super) struct Frequencies {
    bytes: [f64; 256],
    /// How much likelier a byte is after the bytes that precede it in a word than it is alone.
    cohesion: f64,
    /// Whether the text is in a script past ASCII.
    pub is_foreign: bool,
    /// Whether most of its symbols are, and not just a few accented letters.
    pub is_mostly_foreign: bool,
}

impl Frequencies {
    /// A pattern of bases will search a genome, and any other something like prose.
    pub fn guess(expr: &Expr) -> Self {
        let small_sets = expr.walk().filter_map(Expr::symbols).filter(|set| set.len() <= 10);
        let mut named = [false; 256];
        let mut count = 0;
        for set in small_sets {
            let characters = set.symbols().filter_map(char::from_u32);
            for symbol in characters {
                named[usize::from(symbol.encode_utf8(&mut [0; 4]).as_bytes()[0])] = true;
            }
            count += 1;
        }
        let mut first_bytes = (0..=u8::MAX).filter(|&byte| named[usize::from(byte)]);
        let mut bytes = [0.0001; 256];
        if count >= 6
            && first_bytes.clone().all(|byte| b"ACGTUN".contains(&byte.to_ascii_uppercase()))
        {
            let is_named = |base: u8| named[usize::from(base)];
            let bases = if is_named(b'T') || is_named(b't') { *b"ACGT" } else { *b"ACGU" };
            let upper = first_bytes.any(|byte| byte.is_ascii_uppercase());
            for base in &bases {
                bytes[usize::from(if upper { *base } else { base.to_ascii_lowercase() })] = 0.25;
            }
            return Self { bytes, cohesion: 1.0, is_foreign: false, is_mostly_foreign: false };
        }
        // Bytes past ASCII matter only to a pattern in another script, whose text is full of them.
        let sets = || expr.walk().filter_map(Expr::symbols);
        let foreign_sets = sets().filter(|set| set.first() > Some(0x7F)).count();
        let is_foreign = foreign_sets > 0;
        for (byte, share) in (0..=u8::MAX).zip(&mut bytes) {
            *share = match byte {
                b' ' => 0.17,
                b'a'..=b'z' => f64::from(LETTERS[usize::from(byte - b'a')]) / 1000.0,
                b'A'..=b'Z' => 0.001 + f64::from(LETTERS[usize::from(byte - b'A')]) / 30_000.0,
                b'0'..=b'9' | b',' | b'.' | b'\n' => 0.01,
                b'!'..=b'~' => 0.001,
                0x80..=0xBF if is_foreign => 0.02,
                0xC2..=0xF4 if is_foreign && named[usize::from(byte)] => 0.4,
                _ => 0.0001,
            };
        }
        Self {
            bytes,
            cohesion: 1.5,
            is_foreign,
            is_mostly_foreign: 2 * foreign_sets > sets().count(),
        }
    }

    /// [`share`](Self::share), given that the bytes before have passed.
    pub fn share_in_run(&self, nibbles: Nibbles) -> f64 {
        f64::min(self.share(nibbles) * self.cohesion, 1.0)
    }

    /// The share of bytes that `nibbles` let through.
    pub fn share(&self, nibbles: Nibbles) -> f64 {
        if nibbles == Nibbles::ANY {
            return 1.0;
        }
        let mut share = 0.0;
        let mut highs = nibbles.high;
        while highs != 0 {
            let row = 16 * highs.trailing_zeros();
            let mut lows = nibbles.low;
            while lows != 0 {
                share += self.bytes[(row + lows.trailing_zeros()) as usize];
                lows &= lows - 1;
            }
            highs &= highs - 1;
        }
        f64::min(share, 1.0)
    }
}
