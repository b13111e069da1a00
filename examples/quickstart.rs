//! Checks words against "necessary", allowing two edits.
//!
//! ```text
//! cargo run --release --example quickstart             # built-in words
//! cargo run --release --example quickstart -- FILE...  # each line; `-` is standard input
//! ```

mod common;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use are::{Matcher, are};
use common::Lines;

fn check(word: &[u8], out: &mut impl Write) -> io::Result<()> {
    match are!(L<2>("necessary")).distance(word) {
        Some(distance) => write!(out, "match\t{distance}\t")?,
        None => write!(out, "no match\t-\t")?,
    }
    out.write_all(word)?;
    writeln!(out)
}

fn run(paths: &[OsString]) -> io::Result<ExitCode> {
    let mut out = io::stdout().lock();
    if paths.is_empty() {
        eprintln!(
            "Words within two edits of \"necessary\". To check your own, name a file, or `-` for standard input."
        );
        for word in ["necessary", "necesary", "neccesary", "nécessary", "accessory"] {
            check(word.as_bytes(), &mut out)?;
        }
    }
    for path in paths {
        let (mut lines, mut has_warned) = (Lines::open(path)?, false);
        while let Some(line) = lines.next_line()? {
            let text = str::from_utf8(&line);
            if text.is_err() && !std::mem::replace(&mut has_warned, true) {
                eprintln!(
                    "quickstart: {}",
                    lines.error(
                        "this is not UTF-8, so its accents are misread; save the file as UTF-8"
                    )
                );
            }
            check(text.map_or(line.trim_ascii(), |text| text.trim().as_bytes()), &mut out)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("quickstart", run(&std::env::args_os().skip(1).collect::<Vec<OsString>>()))
}
