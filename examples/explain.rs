//! Says how a pattern is compiled, and writes the paper's two automata for Graphviz.
//!
//! ```text
//! cargo run --example explain --features dynamic -- 'PATTERN' [DIRECTORY]
//! dot -Tsvg -O brzozowski.dot antimirov.dot
//! ```

mod common;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use are::{Matcher, Pattern};
use clap::Parser;

/// Prints the plan of a pattern, and writes brzozowski.dot and antimirov.dot.
#[derive(Parser)]
struct Options {
    /// Such as 'H<1>(b*(a+b)c*)'
    pattern: String,
    /// Where to write the two files
    #[arg(default_value = ".")]
    directory: PathBuf,
}

fn run(Options { pattern, directory }: &Options) -> io::Result<ExitCode> {
    let pattern = Pattern::new(pattern).map_err(io::Error::other)?;
    let mut out = io::stdout().lock();
    pattern.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    writeln!(out, "engine: {:?}", pattern.engine())?;
    writeln!(out, "classes: {}", pattern.class_count())?;
    writeln!(out, "table bytes: {}", pattern.table_bytes())?;
    writeln!(out, "\n{}\n", pattern.plan())?;
    for (name, automaton) in
        [("Brzozowski", pattern.brzozowski()), ("Antimirov", pattern.antimirov())]
    {
        let Ok(automaton) = automaton else {
            writeln!(out, "{name} states: too many to show")?;
            continue;
        };
        let path = directory.join(name.to_lowercase() + ".dot");
        std::fs::write(&path, automaton.to_dot())
            .map_err(|error| io::Error::other(format!("{}: {error}", path.display())))?;
        writeln!(
            out,
            "{name} states: {} (written to {})",
            automaton.state_count(),
            path.display()
        )?;
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("explain", run(&Options::parse()))
}
