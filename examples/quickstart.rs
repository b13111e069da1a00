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
use clap::Parser;
use common::Lines;

fn check(word: &[u8], out: &mut impl Write) -> io::Result<()> {
    match are!(L<2>("necessary")).distance(word) {
        Some(distance) => write!(out, "match\t{distance}\t")?,
        None => write!(out, "no match\t-\t")?,
    }
    out.write_all(word)?;
    writeln!(out)
}

/// Says how far each line is from "necessary", allowing two edits.
#[derive(Parser)]
struct Options {
    /// Files with a word on each line; - is standard input. With none, it checks a few words of its own
    paths: Vec<OsString>,
}

fn run(Options { paths }: &Options) -> io::Result<ExitCode> {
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
        let mut lines = Lines::open(path)?;
        while let Some(line) = lines.next_line()? {
            let text = str::from_utf8(&line);
            check(text.map_or(line.trim_ascii(), |text| text.trim().as_bytes()), &mut out)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("quickstart", run(&Options::parse()))
}
