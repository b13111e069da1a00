//! Screens a document for the names of a list: in any case, with or without accents, with a typo or
//! two, broken over lines, and with their parts in either order.
//!
//! ```text
//! cargo run --release --example screen --features dynamic -- examples/data/names.txt examples/data/minutes.txt
//! ```

mod common;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use are::{MatcherSet, PatternSet};
use common::Lines;

const USAGE: &str = "usage: screen NAMES [DOCUMENT]  (without DOCUMENT, reads standard input)
NAMES has a name on each line. Prints LINE:COLUMN, the NAME, its EDITS and the TEXT as it is written.";

/// What lies between the parts of a name is dropped. A name may have an edit from 7 letters on, and two from 14.
const TEMPLATE: &str = r#"ignore_case; ignore_accents;
    fold { [' ' '\t' '\n' '\u{A0}' '\u{202F}' '\u{AD}' '\u{200B}' '-' '‐'-'–' ',' '.' '\'' '’' '"'] -> () };
    word!(within!(2, T<15%>(_)))"#;

/// The name with each of its parts in front, and backwards.
fn orders(name: &str) -> BTreeSet<String> {
    let mut parts: Vec<&str> = name
        .split(|sign: char| sign.is_whitespace() || sign == ',')
        .filter(|part| !part.is_empty())
        .collect();
    let rotations =
        (0..parts.len()).map(|first| [&parts[first..], &parts[..first]].concat().join(" "));
    let mut orders: BTreeSet<String> = rotations.collect();
    parts.reverse();
    orders.insert(parts.join(" "));
    orders
}

fn run(arguments: &[OsString]) -> io::Result<ExitCode> {
    let (list, document) = match arguments {
        [list] => (list, "-".as_ref()),
        [list, document] => (list, document.as_os_str()),
        _ => return Err(io::Error::other(USAGE)),
    };
    let (names, text) = (Lines::open(list)?.words()?, Lines::open(document)?.text()?);
    let spellings =
        names.iter().flat_map(|name| orders(name).into_iter().map(move |order| (order, name)));
    let (spellings, owners): (Vec<String>, Vec<&String>) = spellings.unzip();
    let set = PatternSet::from_words(TEMPLATE, spellings).map_err(io::Error::other)?;
    let (mut out, mut line, mut column, mut done) = (BufWriter::new(io::stdout().lock()), 1, 1, 0);
    for (_, found) in set.find_iter(&text) {
        for character in text[done..found.start()].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        done = found.start();
        // `find_iter` gives one member, and others may be as near to the same text.
        let (written, edits) = (&text[found.range()], found.distance());
        let tied = set.ranked(written).take_while(|hit| hit.1 <= edits).map(|(id, _)| owners[id]);
        for name in tied.collect::<BTreeSet<&String>>() {
            writeln!(
                out,
                "{line}:{column}\t{name}\t{edits}\t{}",
                written.replace('\n', "\\n").replace('\t', "\\t")
            )?;
        }
    }
    out.flush().map(|()| ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("screen", run(&std::env::args_os().skip(1).collect::<Vec<OsString>>()))
}
