//! "Did you mean": ranks the subcommands that are near each word, or the words of a list.
//!
//! ```text
//! cargo run --example suggest --features dynamic -- comit stauts
//! cargo run --release --example suggest --features dynamic -- --words /usr/share/dict/words recieve
//! ```

mod common;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use are::{MatcherSet, PatternSet, are};
use common::Lines;
use lexopt::prelude::*;

const USAGE: &str = "usage: suggest [--words FILE] WORD...";
const MOST_SUGGESTIONS: usize = 5;

are! {
    ignore_case;
    words = [
        "add", "am", "apply", "archive", "bisect", "blame", "branch", "bundle", "checkout", "cherry-pick",
        "clean", "clone", "commit", "config", "describe", "diff", "fetch", "gc", "grep", "help",
        "init", "log", "merge", "mv", "notes", "prune", "pull", "push", "rebase", "reflog",
        "remote", "reset", "restore", "revert", "rm", "show", "stash", "status", "switch", "tag",
    ];
    // The bound grows with the word, or `rm` would be near everything short.
    struct Subcommands = T<40%>(_) | T<1>(_);
}

fn suggest(known: &impl MatcherSet<Id = usize>, typed: &[String]) -> io::Result<ExitCode> {
    let mut out = io::stdout().lock();
    for word in typed {
        let ranked: Vec<(usize, u32)> = known.ranked(word).take(MOST_SUGGESTIONS).collect();
        let labels: Vec<&str> = ranked.iter().map(|&(id, _)| known.label(id)).collect();
        match ranked.first() {
            Some((_, 0)) => writeln!(out, "{word}: known")?,
            Some(_) => writeln!(out, "{word}: did you mean {}?", labels.join(", "))?,
            None => writeln!(out, "{word}: nothing is near")?,
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn parse() -> Result<(Option<OsString>, Vec<String>), lexopt::Error> {
    let (mut parser, mut list, mut typed) = (lexopt::Parser::from_env(), None, Vec::new());
    while let Some(argument) = parser.next()? {
        match argument {
            Long("words") => list = Some(parser.value()?),
            Value(word) => typed.push(word.string()?),
            other => return Err(other.unexpected()),
        }
    }
    if typed.is_empty() { Err("no word".into()) } else { Ok((list, typed)) }
}

fn run() -> io::Result<ExitCode> {
    let (list, typed) = parse().map_err(|error| common::misuse(error, USAGE))?;
    let Some(path) = list else { return suggest(&Subcommands, &typed) };
    let words = Lines::open(&path)?.words()?;
    suggest(
        &PatternSet::from_words("ignore_case; T<2>(_)", words).map_err(io::Error::other)?,
        &typed,
    )
}

fn main() -> ExitCode {
    common::finish("suggest", run())
}
