//! Stars out the words of a list: whole words only, in any case, with any accents, with digits for
//! letters and dots between them.
//!
//! ```text
//! echo 'Oh, D.4.r.n! (h3ck) darning' | cargo run --example censor --features dynamic -- examples/data/blocked.txt
//! ```

mod common;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use are::{MatcherSet, PatternSet};
use clap::Parser;
use common::Lines;

/// Folding reads each disguise as one thing. `1` may be either of two letters, so it is an edit that is free.
const TEMPLATE: &str = "ignore_case; ignore_accents;
    fold { 0 -> o, 3 -> e, [4 '@'] -> a, 5 -> s, 7 -> t, 8 -> b, '.' -> () };
    cost One = { 1 -> [il]: 0 };
    word!(One<0>(_))";

/// Prints a text with the words of a list starred out.
#[derive(Parser)]
struct Options {
    /// A file with a word on each line
    words: OsString,
    /// - is standard input
    #[arg(default_value = "-")]
    text: OsString,
}

fn run(options: &Options) -> io::Result<ExitCode> {
    let words = Lines::open(&options.words)?.words()?;
    let blocked = PatternSet::from_words(TEMPLATE, words).map_err(io::Error::other)?;
    let mut lines = Lines::open(&options.text)?;
    let mut out = io::stdout().lock();
    while let Some(line) = lines.next_text()? {
        let starred =
            blocked.replace_all(&line, |_, found| "*".repeat(line[found.range()].chars().count()));
        writeln!(out, "{starred}")?;
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("censor", run(&Options::parse()))
}
