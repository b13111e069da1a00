//! Prints the lines in which a pattern occurs, with their numbers and least distances.
//!
//! ```text
//! cargo run --release --example agrep --features dynamic -- 'L<2>("Nebuchadnezzar")' FILE...
//! ```

mod common;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use are::{Match, Matcher, Pattern};
use common::Lines;

const USAGE: &str =
    "usage: agrep [-i] [-c] [-k EDITS] [--color=always|never|auto] [--] PATTERN [FILE...]
Prints [FILE:]LINE:DISTANCE:TEXT for each line in which PATTERN, such as 'L<1>(\"word\")', occurs.
With no FILE, or with -, reads standard input.
  -i        ignore case
  -c        print only how many lines match
  -k EDITS  take PATTERN as plain text, and allow that many edits
The exit status is 0 if a line matched, 1 if none did, and 2 after an error.";

struct Options {
    pattern: Pattern,
    paths: Vec<OsString>,
    counts: bool,
    highlights: bool,
}

/// Gives nothing if help was asked for.
fn parse(mut arguments: impl Iterator<Item = OsString>) -> io::Result<Option<Options>> {
    let usage = |problem: &str| io::Error::other(format!("{problem}\n{USAGE}"));
    let is_terminal = io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let (mut directives, mut counts, mut highlights) = ("", false, is_terminal);
    let (mut edits, mut operands): (Option<u16>, Vec<OsString>) = (None, Vec::new());
    while let Some(argument) = arguments.next() {
        match argument.to_str().unwrap_or_default() {
            "-h" | "--help" => return Ok(None),
            "-i" => directives = "ignore_case; ",
            "-c" => counts = true,
            "-k" => {
                let number = arguments.next().and_then(|number| number.to_str()?.parse().ok());
                edits = Some(number.ok_or_else(|| usage("-k takes a number up to 65535"))?);
            }
            "--color=always" => highlights = true,
            "--color=never" => highlights = false,
            "--color=auto" => highlights = is_terminal,
            "--" => operands.extend(arguments.by_ref()),
            option if option.len() > 1 && option.starts_with('-') => {
                return Err(usage(&format!("unknown option {option}")));
            }
            _ => operands.push(argument),
        }
    }
    let (text, paths) = operands.split_first().ok_or_else(|| usage("no pattern"))?;
    let text = text.to_str().ok_or_else(|| usage("the pattern is not UTF-8"))?;
    let text = edits.map_or_else(|| text.into(), |edits| format!("L<{edits}>({text:?})"));
    let pattern = Pattern::new(&format!("{directives}{text}")).map_err(io::Error::other)?;
    let paths = if paths.is_empty() { vec!["-".into()] } else { paths.to_vec() };
    Ok(Some(Options { pattern, paths, counts, highlights }))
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
    let mut matching: u64 = 0;
    while let Some(line) = lines.next_line()? {
        let Some(least) = options.pattern.find_ends(&line).map(|(_, distance)| distance).min()
        else {
            continue;
        };
        matching += 1;
        if !options.counts {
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
    let Some(options) = parse(std::env::args_os().skip(1))? else {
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
