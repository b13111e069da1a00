//! Corrects the keywords of a scanned invoice, with costs and a limit read from a file.
//!
//! The words are compiled in, and the costs are not, so they can be calibrated without a rebuild.
//!
//! ```text
//! cargo run --example correct -- examples/data/ocr-costs.txt examples/data/scan.txt
//! ```

mod common;

use std::collections::HashMap;
use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use are::{Cost, DynMatcher, Matcher, are};
use clap::Parser;
use common::Lines;

type Pair = (Option<char>, Option<char>);

#[derive(Default)]
struct Calibration {
    listed: HashMap<Pair, u32>,
    /// The cost of every other edit. Without it they are forbidden.
    other: Option<u32>,
    limit: Option<u32>,
}

impl Cost for Calibration {
    fn cost(&self, seen: Option<char>, wanted: Option<char>) -> Option<u32> {
        self.listed.get(&(seen, wanted)).copied().or(self.other)
    }
}

impl Calibration {
    fn read(mut lines: Lines) -> io::Result<(Self, u32)> {
        let mut calibration = Self::default();
        while let Some(line) = lines.next_text()? {
            calibration.add(&line).map_err(|message| lines.error(&message))?;
        }
        let limit = calibration
            .limit
            .ok_or_else(|| lines.error("the file has no limit; add a line such as `limit 3`"))?;
        Ok((calibration, limit))
    }

    fn add(&mut self, line: &str) -> Result<(), String> {
        let number = |field: &str| {
            field.parse::<u32>().map_err(|_| format!("`{field}` is not a whole number from 0 up"))
        };
        let side = |field: &str| match field {
            "()" => Ok(None),
            _ => field
                .parse::<char>()
                .map(Some)
                .map_err(|_| format!("`{field}` is neither one character nor `()`")),
        };
        let earlier = match line.split_whitespace().collect::<Vec<&str>>()[..] {
            [] => None,
            [first, ..] if first.starts_with("//") => None,
            ["limit", limit] => self.limit.replace(number(limit)?),
            ["other", cost] => self.other.replace(number(cost)?),
            [seen, wanted, cost] => self.listed.insert((side(seen)?, side(wanted)?), number(cost)?),
            _ => return Err("expected `SEEN WANTED COST`, `other COST` or `limit COST`".into()),
        };
        earlier.map_or(Ok(()), |earlier| {
            Err(format!("an earlier line set this to {earlier}; remove one of the two"))
        })
    }
}

/// The nearest keyword, unless there is none or a tie.
fn nearest<'k>(keywords: &[(&'k str, &dyn DynMatcher)], word: &[u8]) -> Option<&'k str> {
    let mut near: Vec<(u32, &str)> = keywords
        .iter()
        .filter_map(|(keyword, matcher)| Some((matcher.distance(word)?, *keyword)))
        .collect();
    near.sort_unstable();
    match near[..] {
        [(least, _), (next, _), ..] if least == next => None,
        _ => near.first().map(|nearest| nearest.1),
    }
}

/// Prints the text of a scanned invoice with its keywords corrected.
#[derive(Parser)]
struct Options {
    /// A file whose lines are `SEEN WANTED COST`, `other COST` and `limit COST`
    costs: OsString,
    /// - is standard input
    #[arg(default_value = "-")]
    text: OsString,
}

fn run(options: &Options) -> io::Result<ExitCode> {
    let (costs, limit) = Calibration::read(Lines::open(&options.costs)?)?;
    macro_rules! keywords {
        ($($word:literal),*) => {(
            are!(cost Ocr = dyn &costs; word!(Ocr<{ limit }>($($word)|*))),
            [$(($word, &are!(cost Ocr = dyn &costs; Ocr<{ limit }>($word)) as &dyn DynMatcher)),*],
        )};
    }
    let (any_keyword, keywords) = keywords!["INVOICE", "TOTAL", "SUBTOTAL", "BALANCE", "DISCOUNT"];

    let mut lines = Lines::open(&options.text)?;
    let mut out = io::stdout().lock();
    while let Some(line) = lines.next_line()? {
        let mut done = 0;
        for found in any_keyword.find_iter(&line) {
            let word = &line[found.range()];
            out.write_all(&line[done..found.start()])?;
            out.write_all(nearest(&keywords, word).map_or(word, str::as_bytes))?;
            done = found.end();
        }
        out.write_all(&line[done..])?;
        writeln!(out)?;
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("correct", run(&Options::parse()))
}
