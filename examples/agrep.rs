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
use clap::{ColorChoice, Parser};
use common::Lines;

/// Prints [FILE:]LINE:DISTANCE:TEXT for each line in which a pattern occurs.
///
/// The exit status is 0 if a line matched, 1 if none did, and 2 after an error.
#[derive(Parser)]
struct Options {
    /// Print lines even from a binary file
    #[arg(short = 'a')]
    is_text: bool,
    /// Print only how many lines match
    #[arg(short = 'c')]
    counts: bool,
    /// Ignore case
    #[arg(short = 'i')]
    ignores_case: bool,
    /// Take PATTERN as plain text, and allow so many edits
    #[arg(short = 'k')]
    edits: Option<u16>,
    /// When to highlight the matches
    #[arg(long, default_value_t)]
    color: ColorChoice,
    /// Such as 'L<1>("word")'
    pattern: String,
    /// - is standard input
    #[arg(default_value = "-")]
    files: Vec<OsString>,
}

impl Options {
    fn pattern(&self) -> Result<Pattern, are::Error> {
        let directives = if self.ignores_case { "ignore_case; " } else { "" };
        Pattern::new(&match self.edits {
            Some(edits) => format!("{directives}L<{edits}>({:?})", self.pattern),
            None => format!("{directives}{}", self.pattern),
        })
    }

    fn highlights(&self) -> bool {
        match self.color {
            ColorChoice::Auto => {
                io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none()
            }
            choice => choice == ColorChoice::Always,
        }
    }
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
fn search(
    mut lines: Lines,
    pattern: &Pattern,
    options: &Options,
    out: &mut impl Write,
) -> io::Result<bool> {
    let prefix = if options.files.len() > 1 { format!("{}:", lines.name) } else { String::new() };
    let highlights = options.highlights();
    let mut matching: u64 = 0;
    let mut is_binary = false;
    while let Some(line) = lines.next_line()? {
        is_binary |= line.contains(&0) && !options.is_text;
        let Some(best) = pattern.find_best(&line) else { continue };
        matching += 1;
        if options.counts {
            continue;
        } else if is_binary {
            writeln!(out, "{}: binary file matches; -a prints its lines", lines.name)?;
            break;
        }
        let highlighted: Vec<Match> =
            if highlights { pattern.find_iter(&line).collect() } else { Vec::new() };
        write!(out, "{prefix}{}:{}:", lines.number, best.distance())?;
        print_line(out, &line, &highlighted)?;
    }
    if options.counts {
        writeln!(out, "{prefix}{matching}")?;
    }
    Ok(matching > 0)
}

fn run(options: &Options) -> io::Result<ExitCode> {
    let pattern = options.pattern().map_err(io::Error::other)?;
    pattern.warnings().iter().for_each(|warning| eprintln!("agrep: warning: {warning}"));
    let mut out = io::stdout().lock();
    let mut matched = false;
    let mut failed = false;
    for path in &options.files {
        match Lines::open(path).and_then(|lines| search(lines, &pattern, options, &mut out)) {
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
    common::finish("agrep", run(&Options::parse()))
}
