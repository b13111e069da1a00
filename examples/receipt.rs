//! Reads the OCR text of a receipt into a struct, with its digits corrected.
//!
//! ```text
//! cargo run --example receipt -- examples/data/receipt.txt
//! ```

mod common;

use std::ffi::OsString;
use std::fmt;
use std::io::{self, Write};
use std::num::ParseIntError;
use std::process::ExitCode;

use are::{Parse, ParseError, ParseErrorKind, are};
use clap::Parser;
use common::Lines;

are! {
    ignore_ascii_case;
    // What the scanner saw, what it should have been, and how unlikely that is. Any other symbol
    // may stand for a digit too, but then nothing says which, and `parse` refuses to guess.
    cost Ocr = {
        [OQ] -> 0: 1, [lI '|'] -> 1: 1, Z -> 2: 1, S -> 5: 1, B -> 8: 1, ',' -> '.': 1,
        [^' ' '\t' '\n' '.' ',' '-'] -> [0-9]: 3,
    };
    // In a word, a digit may stand for a letter that looks like it, but is never taken as a stray mark.
    cost Word = { 0 -> O: 1, 1 -> [IL]: 1, 5 -> S: 1, ..L };
    protect [0-9 '\n'];
    let blank = [' ' '\t'];
    let gap = [' ' '\t' ':' '#' '$' '€' '£']{1,};
    let line_end = blank!* '\n' [' ' '\t' '\n']*;
    let term = [^' ' '\t' '\n' ':' '$' '€' '£']{1,};
    let subtotal_word = Word<2>("SUBTOTAL");

    struct Price { #[are(with = in_cents)] cents: u64 } =
        (cents: Ocr<6>([0-9]{1,} (',' [0-9]{3})* '.' [0-9]{2}));

    struct Item { name: String, price: Price } = (name: term! (' ' term!)* & ~subtotal_word!) gap! price!;

    /// Change this to the layout of your own receipts.
    struct Receipt { invoice: u32, date: String, items: Vec<Item>, total: Price } =
        (.* '\n')? blank!*
        Word<2>("INVOICE") gap! (invoice: Ocr<6>([0-9]{4,})) line_end!
        (Word<1>("DATE") gap!)? (date: Ocr<6>([0-9]{4} '-' [0-9]{2} '-' [0-9]{2})) line_end!
        (items! line_end!)*
        (subtotal_word! gap! Price! line_end!)?
        Word<1>("TOTAL") gap! total! line_end!
        [^0-9]*;
}

fn in_cents(price: &str) -> Result<u64, ParseIntError> {
    price.replace([',', '.'], "").parse()
}

impl fmt::Display for Price {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{:02}", self.cents / 100, self.cents % 100)
    }
}

/// Says which line is at fault, and why.
fn explain(error: ParseError, text: &str) -> String {
    let line = 1 + text[..error.range().start].matches('\n').count();
    let seen = &text[error.range()];
    match (error.kind(), error.field()) {
        (ParseErrorKind::Ambiguous, Some(field)) => {
            format!(
                "line {line}: `{seen}` in the {field} has a digit that cannot be read; look at the scan"
            )
        }
        (_, Some(field)) => format!("line {line}: `{seen}` is too large for the {field}"),
        _ => "expected an invoice number, a date, a line for each item, and then the total".into(),
    }
}

/// Prints the fields of a scanned receipt. The status is 1 if its items do not add up.
#[derive(Parser)]
struct Options {
    /// - is standard input
    text: OsString,
}

fn run(options: &Options) -> io::Result<ExitCode> {
    let text = Lines::open(&options.text)?.text()?;
    let receipt = Receipt::parse(&text).map_err(|error| io::Error::other(explain(error, &text)))?;

    let out = &mut io::stdout().lock();
    writeln!(out, "invoice\t{}\ndate\t{}", receipt.invoice, receipt.date)?;
    for Item { name, price } in &receipt.items {
        writeln!(out, "item\t{price}\t{name}")?;
    }
    writeln!(out, "total\t{}", receipt.total)?;
    let sum = Price {
        cents: receipt.items.iter().map(|item| item.price.cents).fold(0, u64::saturating_add),
    };
    if sum.cents != receipt.total.cents {
        eprintln!("receipt: the items add up to {sum}, which is not the total");
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("receipt", run(&Options::parse()))
}
