//! Prints the lines in which a pattern occurs, with their numbers and least distances.
//!
//! ```text
//! cargo run --release --example agrep --features dynamic -- 'L<2>("Nebuchadnezzar")' FILE...
//! ```

mod common;

use std::error::Error;
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use are::{Match, Matcher, Pattern};
use common::Lines;
use lexopt::prelude::*;

const USAGE: &str =
    "usage: agrep [-aci] [-k EDITS] [--color=always|never|auto] [--] PATTERN [FILE...]
Prints [FILE:]LINE:DISTANCE:TEXT for each line in which PATTERN, such as 'L<1>(\"word\")', occurs.
With no FILE, or with -, reads standard input.
  -a        print lines even from a binary file
  -c        print only how many lines match
  -i        ignore case
  -k EDITS  take PATTERN as plain text, and allow that many edits
The exit status is 0 if a line matched, 1 if none did, and 2 after an error.";

struct Options {
    pattern: Pattern,
    paths: Vec<OsString>,
    counts: bool,
    is_text: bool,
    highlights: bool,
}

/// Gives nothing if help was asked for.
fn parse() -> Result<Option<Options>, Box<dyn Error + Send + Sync>> {
    let is_terminal = io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let (mut directives, mut counts, mut is_text, mut highlights) = ("", false, false, is_terminal);
    let (mut edits, mut text, mut paths): (Option<u16>, Option<String>, Vec<OsString>) =
        (None, None, Vec::new());
    let (mut parser, misuse) =
        (lexopt::Parser::from_env(), |error: lexopt::Error| common::misuse(error, USAGE));
    while let Some(argument) = parser.next().map_err(misuse)? {
        match argument {
            Short('h') | Long("help") => return Ok(None),
            Short('a') => is_text = true,
            Short('c') => counts = true,
            Short('i') => directives = "ignore_case; ",
            Short('k') => {
                edits = Some(parser.value().and_then(|number| number.parse()).map_err(misuse)?)
            }
            Long("color") => {
                highlights = match parser.value().map_err(misuse)?.to_str() {
                    Some("always") => true,
                    Some("never") => false,
                    Some("auto") => is_terminal,
                    _ => return Err(misuse("--color takes always, never or auto".into()).into()),
                }
            }
            Value(pattern) if text.is_none() => text = Some(pattern.string().map_err(misuse)?),
            Value(path) => paths.push(path),
            other => return Err(misuse(other.unexpected()).into()),
        }
    }
    let text = text.ok_or_else(|| misuse("no pattern".into()))?;
    let text = edits.map_or(text.clone(), |edits| format!("L<{edits}>({text:?})"));
    let pattern = Pattern::new(&format!("{directives}{text}"))?;
    pattern.warnings().iter().for_each(|warning| eprintln!("agrep: warning: {warning}"));
    paths.extend(paths.is_empty().then(|| "-".into()));
    Ok(Some(Options { pattern, paths, counts, is_text, highlights }))
}

fn print_line(out: &mut impl Write, line: &[u8], highlighted: &[Match]) -> io::Result<()> {
    let mut printed = 0;
    for found in highlighted {
        for part in [&line[printed..found.start()], b"\x1B[1;31m", &line[found.range()], b"\x1B[0m"]
        {
            out.write_all(part)?;
        }
        printed = found.end();
    }
    out.write_all(&line[printed..])?;
    writeln!(out)
}

/// Whether any line matched.
fn search(mut lines: Lines, options: &Options, out: &mut impl Write) -> io::Result<bool> {
    let prefix = if options.paths.len() > 1 { format!("{}:", lines.name) } else { String::new() };
    let (mut matching, mut is_binary, mut is_utf8): (u64, bool, bool) = (0, false, true);
    while let Some(line) = lines.next_line()? {
        is_binary |= line.contains(&0) && !options.is_text;
        if is_utf8 && !is_binary && str::from_utf8(&line).is_err() {
            is_utf8 = false;
            let advice = "this is not UTF-8, so an accented letter may count as an edit; convert the file, as with `iconv -f cp1252`";
            eprintln!("agrep: warning: {}", lines.error(advice));
        }
        let Some(least) = options.pattern.find_ends(&line).map(|(_, distance)| distance).min()
        else {
            continue;
        };
        matching += 1;
        if is_binary && !options.counts {
            return writeln!(out, "{}: binary file matches; -a prints its lines", lines.name)
                .map(|()| true);
        } else if !options.counts {
            let highlighted: Vec<Match> = if options.highlights {
                options.pattern.find_iter(&line).collect()
            } else {
                Vec::new()
            };
            write!(out, "{prefix}{}:{least}:", lines.number)?;
            print_line(out, &line, &highlighted)?;
        }
    }
    if options.counts {
        writeln!(out, "{prefix}{matching}")?;
    }
    Ok(matching > 0)
}

fn run() -> io::Result<ExitCode> {
    let mut out = io::stdout().lock();
    let Some(options) = parse().map_err(io::Error::other)? else {
        return writeln!(out, "{USAGE}").map(|()| ExitCode::SUCCESS);
    };
    let (mut matched, mut failed) = (false, false);
    for path in &options.paths {
        match Lines::open(path).and_then(|lines| search(lines, &options, &mut out)) {
            Ok(found) => matched |= found,
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Err(error),
            // As in grep, one bad file does not stop the others.
            Err(error) => {
                eprintln!("agrep: {error}");
                failed = true;
            }
        }
    }
    Ok(ExitCode::from(if failed { 2 } else { u8::from(!matched) }))
}

fn main() -> ExitCode {
    common::finish("agrep", run())
}
