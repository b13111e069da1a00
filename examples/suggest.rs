//! "Did you mean": ranks the subcommands that are near each word, or the words of a list.
//!
//! ```text
//! cargo run --example suggest --features dynamic -- comit stauts
//! cargo run --release --example suggest --features dynamic -- --words /usr/share/dict/words recieve thequik
//! ```

mod common;
#[path = "common/speller.rs"]
mod speller;

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::process::ExitCode;

use are::{MatcherSet, are};
use clap::Parser;
use common::Lines;
use speller::Speller;

/// Prints what each word may have been meant as.
#[derive(Parser)]
struct Options {
    /// Correct English by this list, which has a word on each line and perhaps its count. Put the commonest
    /// first. Without it, the words are taken as subcommands of git
    #[arg(long, value_name = "FILE")]
    words: Option<OsString>,
    /// With none, reads a word from each line of standard input
    #[arg(value_name = "WORD")]
    typed: Vec<String>,
}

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

/// Each of these gives nothing for a word that is known.
fn subcommands_near(word: &str) -> Option<Vec<String>> {
    let ranked: Vec<(usize, u32)> = Subcommands.ranked(word).take(MOST_SUGGESTIONS).collect();
    let is_known = ranked.first().is_some_and(|&(_, edits)| edits == 0);
    (!is_known).then(|| ranked.iter().map(|&(id, _)| Subcommands.label(id).into()).collect())
}

fn words_near(speller: &Speller, word: &str) -> Option<Vec<String>> {
    (!speller.knows(word))
        .then(|| speller.suggestions(word).into_iter().take(MOST_SUGGESTIONS).collect())
}

fn read_speller(path: &OsStr) -> io::Result<Speller> {
    let lines = Lines::open(path)?.words()?;
    let words: Vec<&str> = lines.iter().map(|line| without_count(line)).collect();
    Speller::new(&words).map_err(io::Error::other)
}

fn without_count(line: &str) -> &str {
    match line.rsplit_once([' ', '\t', ',', ';']) {
        Some((word, count)) if count.parse::<u64>().is_ok() => word.trim_end(),
        _ => line,
    }
}

fn run(options: &Options) -> io::Result<ExitCode> {
    let speller = options.words.as_deref().map(read_speller).transpose()?;
    let typed = if options.typed.is_empty() {
        &Lines::open("-".as_ref())?.words()?
    } else {
        &options.typed
    };
    let mut out = io::stdout().lock();
    for word in typed {
        match speller
            .as_ref()
            .map_or_else(|| subcommands_near(word), |speller| words_near(speller, word))
        {
            None => writeln!(out, "{word}: known")?,
            Some(hints) if hints.is_empty() => writeln!(out, "{word}: nothing is near")?,
            Some(hints) => writeln!(out, "{word}: did you mean {}?", hints.join(", "))?,
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("suggest", run(&Options::parse()))
}
