//! Says how a pattern is compiled, and writes the paper's two automata for Graphviz.
//!
//! ```text
//! cargo run --example explain --features dynamic -- 'PATTERN' [DIRECTORY]
//! dot -Tsvg -O brzozowski.dot antimirov.dot
//! ```

mod common;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use are::{Matcher, Pattern};

fn explain(text: &str, directory: &Path) -> io::Result<ExitCode> {
    let pattern = Pattern::new(text).map_err(io::Error::other)?;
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
    let mut arguments = std::env::args_os().skip(1);
    let text = arguments
        .next()
        .and_then(|text| text.into_string().ok())
        .filter(|text| !text.starts_with('-'));
    let directory = arguments.next().map(PathBuf::from).unwrap_or_default();
    let result = match (text, arguments.next()) {
        (Some(text), None) => explain(&text, &directory),
        _ => Err(io::Error::other("usage: explain 'PATTERN' [DIRECTORY]")),
    };
    common::finish("explain", result)
}
