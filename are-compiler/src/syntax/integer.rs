//! `integer!(0..=255)`: the integers of a range, in decimal.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::parser::Parser;
use crate::base::error::{Error, Result, Span};
use crate::base::symbol_set::SymbolSet;
use crate::expr::tree::{Expr, Kind};

const HELP: &str =
    "write a range of whole numbers in decimal, as in `integer!(0..=255)` or `integer!(-40..86)`";

/// One end of the range.
struct RangeEnd {
    value: i128,
    digits: usize,
    has_leading_zero: bool,
}

/// Numbers of one length, as the digits that each place may have.
type DigitRanges = Vec<RangeInclusive<u8>>;

/// Cuts the numbers from `low` to `high`, which have as many digits, into blocks. Each starts with `prefix`.
fn add_blocks(low: &[u8], high: &[u8], prefix: &DigitRanges, blocks: &mut Vec<DigitRanges>) {
    let ([first, low_rest @ ..], [last, high_rest @ ..]) = (low, high) else {
        return blocks.push(prefix.clone());
    };
    let with = |digits: RangeInclusive<u8>| [&prefix[..], &[digits]].concat();
    if first == last {
        return add_blocks(low_rest, high_rest, &with(*first..=*first), blocks);
    }
    let zeros = vec![b'0'; low_rest.len()];
    let nines = vec![b'9'; low_rest.len()];
    // The first digits after which any digits may follow.
    let free = first + u8::from(low_rest != zeros)..=last - u8::from(high_rest != nines);
    if low_rest != zeros {
        add_blocks(low_rest, &nines, &with(*first..=*first), blocks);
    }
    if !free.is_empty() {
        blocks.push([with(free), vec![b'0'..=b'9'; low_rest.len()]].concat());
    }
    if high_rest != nines {
        add_blocks(&zeros, high_rest, &with(*last..=*last), blocks);
    }
}

/// The blocks for these magnitudes, each written with at least `width` digits. The longest come first,
/// so that a group takes as many digits as it can.
fn blocks_of(magnitudes: RangeInclusive<u128>, width: usize) -> Vec<DigitRanges> {
    let low = format!("{:0width$}", magnitudes.start()).into_bytes();
    let high = format!("{:0width$}", magnitudes.end()).into_bytes();
    let mut blocks = Vec::new();
    for length in (low.len()..=high.len()).rev() {
        let least = if length == low.len() {
            low.clone()
        } else {
            [vec![b'1'], vec![b'0'; length - 1]].concat()
        };
        let greatest = if length == high.len() { high.clone() } else { vec![b'9'; length] };
        add_blocks(&least, &greatest, &Vec::new(), &mut blocks);
    }
    blocks
}

impl Parser<'_, '_> {
    /// Reads the parentheses after `integer!`, which starts at `start`.
    pub fn integer(&mut self, start: usize) -> Result<Expr> {
        self.tokens.expect('(', HELP)?;
        let range_start = self.tokens.span().start;
        let first = self.integer_bound()?;
        if !(self.tokens.eat('.') && self.tokens.eat('.')) {
            return Err(self.tokens.expected("`..` or `..=`", HELP));
        }
        let is_inclusive = self.tokens.eat('=');
        let end = self.integer_bound()?;
        let last = if is_inclusive { Some(end.value) } else { end.value.checked_sub(1) };
        let Some(last) = last.filter(|&last| first.value <= last) else {
            let help = "put the lower bound first; `a..b` leaves out `b`, and `a..=b` takes it";
            return Err(Error::new(self.tokens.since(range_start), "this range is empty", help));
        };
        self.tokens.expect(')', HELP)?;

        let span = self.tokens.since(start);
        let is_padded = first.has_leading_zero || end.has_leading_zero;
        let width = if is_padded { first.digits.max(end.digits) } else { 0 };
        let mut alternatives = Vec::new();
        if last >= 0 {
            let magnitudes = first.value.max(0).unsigned_abs()..=last.unsigned_abs();
            alternatives.push(self.numbers(&blocks_of(magnitudes, width), &span)?);
        }
        if first.value < 0 {
            let magnitudes = last.min(-1).unsigned_abs()..=first.value.unsigned_abs();
            let mut factors =
                self.symbols.written('-'.into(), self.symbols.alphabet.case, &span)?;
            factors.push(self.numbers(&blocks_of(magnitudes, width), &span)?);
            alternatives.push(self.joined(Kind::Concat, factors, start));
        }
        let sign = if first.value < 0 { "-" } else { "" };
        let shown = format!("{sign}{:0width$}", first.value.unsigned_abs());
        Ok(self.shown_as(self.joined(Kind::Union, alternatives, start), || shown))
    }

    fn numbers(&mut self, blocks: &[DigitRanges], span: &Span) -> Result<Expr> {
        let alphabet = self.symbols.alphabet;
        let mut alternatives = Vec::new();
        for block in blocks {
            self.symbols.fuel.spend_on(200 * block.len(), span)?;
            let mut factors = Vec::new();
            for digits in block {
                let digits = SymbolSet::range((*digits.start()).into(), (*digits.end()).into());
                factors.push(self.symbols.class_of(digits, span)?);
            }
            alternatives.push(Expr::joined(Kind::Concat, factors, span.clone(), alphabet));
        }
        Ok(Expr::joined(Kind::Union, alternatives, span.clone(), alphabet))
    }

    fn integer_bound(&mut self) -> Result<RangeEnd> {
        let start = self.tokens.span().start;
        let sign = if self.tokens.eat('-') { "-" } else { "" };
        let digits = self.tokens.word().map(|(word, _)| word.replace('_', ""));
        let is_decimal = |digits: &alloc::string::String| {
            !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
        };
        let Some(digits) = digits.filter(is_decimal) else {
            return Err(self.tokens.expected("a whole number", HELP));
        };
        self.tokens.take_word();
        let value = format!("{sign}{digits}").parse().ok().filter(|_| digits.len() <= MOST_DIGITS);
        let Some(value) = value else {
            let message = format!(
                "a bound of `integer!` must fit an `i128`, and have at most {MOST_DIGITS} digits"
            );
            let help = "for numbers of any size, write `[0-9]{1,}`";
            return Err(Error::new(self.tokens.since(start), message, help));
        };
        Ok(RangeEnd {
            value,
            digits: digits.len(),
            has_leading_zero: digits.len() > 1 && digits.starts_with('0'),
        })
    }
}

/// With its leading zeros. An `i128` has 39.
const MOST_DIGITS: usize = 64;
