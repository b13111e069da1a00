//! Screens a document for the names of a list: in any case, with or without accents, with a typo or two,
//! with their parts in any order, with a middle name missing or added, or with initials.
//!
//! ```text
//! cargo run --release --example screen --features dynamic -- examples/data/names.txt examples/data/minutes.txt
//! ```

mod common;
#[path = "common/name_list.rs"]
mod name_list;

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::Parser;
use common::Lines;
use name_list::NameList;

/// Prints LINE:COLUMN, the NAME, its EDITS and the TEXT as it is written, for each listed name in a document.
#[derive(Parser)]
struct Options {
    /// A file with a name on each line
    names: OsString,
    /// - is standard input
    #[arg(default_value = "-")]
    document: OsString,
}

fn run(options: &Options) -> io::Result<ExitCode> {
    let mut names = Lines::open(&options.names)?.words()?;
    names.sort();
    names.dedup();
    let list = NameList::new(&names).map_err(io::Error::other)?;
    let text = Lines::open(&options.document)?.text()?;
    let mut out = BufWriter::new(io::stdout().lock());
    let mut line = 1;
    let mut column = 1;
    let mut counted = 0;
    for hit in list.hits(&text) {
        for character in text[counted..hit.range.start].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        counted = hit.range.start;
        let written = text[hit.range].replace('\n', "\\n").replace('\t', "\\t");
        writeln!(out, "{line}:{column}\t{}\t{}\t{written}", names[hit.name], hit.edits)?;
    }
    out.flush().map(|()| ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("screen", run(&Options::parse()))
}
