//! Stars out the words of a list: whole words only, in any case, with digits for letters and dots
//! between them.
//!
//! ```text
//! echo 'Oh, D.4.r.n! (h3ck) darning' | cargo run --example censor --features dynamic -- examples/data/blocked.txt
//! ```

mod common;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use are::{MatcherSet, PatternSet};
use common::Lines;

/// Every disguise is free, so the bound is 0. A word starts and ends with a letter or digit, which
/// leaves the dots around it alone.
const TEMPLATE: &str = "ignore_case;
    cost Disguise = { 0 -> o: 0, 1 -> [il]: 0, 3 -> e: 0, 4 -> a: 0, 5 -> s: 0, 7 -> t: 0, 8 -> b: 0, '.' -> (): 0 };
    word!(Disguise<0>(_))";

fn run(arguments: &[OsString]) -> io::Result<ExitCode> {
    let (list, text) = match arguments {
        [list] => (list, "-".as_ref()),
        [list, text] => (list, text.as_os_str()),
        _ => {
            return Err(io::Error::other(
                "usage: censor WORDS [TEXT]  (without TEXT, reads standard input)",
            ));
        }
    };
    let blocked =
        PatternSet::from_words(TEMPLATE, Lines::open(list)?.words()?).map_err(io::Error::other)?;
    let (mut lines, mut out) = (Lines::open(text)?, io::stdout().lock());
    while let Some(line) = lines.next_text()? {
        let mut done = 0;
        for (_, found) in blocked.find_iter(&line) {
            write!(
                out,
                "{}{}",
                &line[done..found.start()],
                "*".repeat(line[found.range()].chars().count())
            )?;
            done = found.end();
        }
        writeln!(out, "{}", &line[done..])?;
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("censor", run(&std::env::args_os().skip(1).collect::<Vec<OsString>>()))
}
