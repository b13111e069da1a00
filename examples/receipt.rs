//! Reads the date, total and invoice number from the OCR text of a receipt, and corrects them.
//!
//! ```text
//! cargo run --example receipt -- examples/data/receipt.txt
//! ```

mod common;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use are::{Matcher, are};
use common::Lines;

are! {
    ignore_ascii_case;
    // What the scanner saw, what it should have been, and how unlikely that is. Any other symbol
    // may stand for a digit too, but then nothing says which.
    cost Ocr = { [OQ] -> 0: 1, [lI '|'] -> 1: 1, Z -> 2: 1, S -> 5: 1, B -> 8: 1, ',' -> '.': 1, [^' ' '\t' '\n' '.' ',' '-'] -> [0-9]: 3 };
    let gap = [':' '#' '$' '€' '£' ' ' '\t']{1,};

    struct Date = word!((value: Ocr<6>([0-9]{4} '-' [0-9]{2} '-' [0-9]{2})));
    struct Total = word!(L<2>("TOTAL")) gap! (value: Ocr<6>([0-9]{1,} (',' [0-9]{3})* '.' [0-9]{2})) re!(r"\b{end-half}");
    struct Invoice = word!(L<3>("INVOICE")) gap! (value: Ocr<6>([0-9]{4,})) re!(r"\b{end-half}");
}

/// Prints the field's name, its corrected value, and how far to trust it. Tells whether it is whole.
fn report(name: &str, field: impl Matcher, text: &[u8], out: &mut impl Write) -> io::Result<bool> {
    let alignment = field.find_best(text).and_then(|found| field.align_at(text, found.range()));
    let Some((value, seen)) = alignment
        .as_ref()
        .and_then(|found| found.corrected_group("value").zip(found.group("value")))
    else {
        return writeln!(out, "{name}\t-\tnot found").map(|()| false);
    };
    let (seen, unknown) =
        (String::from_utf8_lossy(&text[seen]), value.matches(char::REPLACEMENT_CHARACTER).count());
    let verdict = match unknown {
        0 if seen == value => "as printed".into(),
        0 => format!("corrected from {seen}"),
        _ => format!("unknown digits in {seen}: {unknown}"),
    };
    writeln!(out, "{name}\t{}\t{verdict}", value.replace(char::REPLACEMENT_CHARACTER, "?"))
        .map(|()| unknown == 0)
}

fn run(arguments: &[OsString]) -> io::Result<ExitCode> {
    let [path] = arguments else {
        return Err(io::Error::other(
            "usage: receipt TEXT  (`-` is standard input; the status is 1 if a field is not whole)",
        ));
    };
    let (mut lines, mut text, out) = (Lines::open(path)?, Vec::new(), &mut io::stdout().lock());
    while let Some(line) = lines.next_text()? {
        writeln!(text, "{line}")?;
    }
    let are_whole = [
        report("date", Date, &text, out)?,
        report("total", Total, &text, out)?,
        report("invoice", Invoice, &text, out)?,
    ];
    Ok(ExitCode::from(u8::from(are_whole.contains(&false))))
}

fn main() -> ExitCode {
    common::finish("receipt", run(&std::env::args_os().skip(1).collect::<Vec<OsString>>()))
}
