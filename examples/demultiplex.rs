//! Assigns FASTQ reads to samples by a barcode on either strand, and finds each read's UMI and
//! the adapter at its end. For your own library, change the anchors and the adapter below.
//!
//! ```text
//! cargo run --release --example demultiplex --features dynamic -- examples/data/samples.csv examples/data/reads.fastq
//! ```

mod common;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use are::{Matcher, MatcherSet, Nearest, PatternSet, are};
use common::Lines;
use lexopt::prelude::*;
use needletail::Sequence;

const USAGE: &str = "usage: demultiplex [-k EDITS] SHEET FASTQ...
Prints READ, SAMPLE, EDITS, UMI and the LENGTH before the adapter, and then totals on standard error.
Each row of SHEET is a name and a barcode. FASTQ may be compressed with gzip; - is standard input.
  -k EDITS  the most edits in a barcode (2)";

are! {
    bytes;
    struct Umi = L<2>(dna!("GTCAGTTCACCAGTGTCACTGA")) (umi: .{12}) L<2>(dna!("TTTCTTATATGGGAGC"));
    struct Adapter = L<10%>(prefix!(3, dna!("AGATCGGAAGAGC"))) $ | L<1>(dna!("AGATCGGAAGAGC"));
}

/// The names and the barcodes.
fn read_sheet(mut lines: Lines) -> io::Result<(Vec<String>, Vec<String>)> {
    let is_separator = |symbol: char| ",;\t".contains(symbol);
    let trim = |field: &str| {
        field
            .trim_matches(|edge: char| edge.is_whitespace() || edge == '"' || is_separator(edge))
            .to_owned()
    };
    let mut rows: Vec<(String, String)> = Vec::new();
    while let Some(line) = lines.next_text()? {
        let is_header = rows.is_empty()
            && ["barcode", "index", "sequence"]
                .iter()
                .any(|title| trim(&line).to_lowercase().ends_with(title));
        match trim(&line).rsplit_once(is_separator).map(|(name, barcode)| (trim(name), trim(barcode))) {
            _ if is_header || trim(&line).is_empty() => {}
            Some(row) if !row.0.contains(is_separator) && row.1.bytes().all(|base| b"ACGTacgt".contains(&base)) => rows.push(row),
            _ => return Err(lines.error(&format!("expected a name and a barcode of `ACGT`, as in `liver,ACGTTGCA`, but found {line:?}"))),
        }
    }
    if rows.is_empty() {
        Err(lines.error("the sheet has no samples"))
    } else {
        Ok(rows.into_iter().unzip())
    }
}

fn umi(read: &[u8]) -> Option<String> {
    let range = Umi.groups_at(read, Umi.find_best(read)?.range())?.get("umi")?;
    Some(String::from_utf8_lossy(&read[range]).to_uppercase())
}

fn parse() -> Result<(u16, Vec<OsString>), lexopt::Error> {
    let (mut parser, mut edits, mut paths) = (lexopt::Parser::from_env(), 2, Vec::new());
    while let Some(argument) = parser.next()? {
        match argument {
            Short('k') => edits = parser.value()?.parse()?,
            Value(path) => paths.push(path),
            other => return Err(other.unexpected()),
        }
    }
    if paths.len() < 2 { Err("a sheet and reads are needed".into()) } else { Ok((edits, paths)) }
}

fn run() -> io::Result<ExitCode> {
    let (edits, paths) = parse().map_err(|error| common::misuse(error, USAGE))?;
    let (names, barcodes) = read_sheet(Lines::open(&paths[0])?)?;
    let samples =
        PatternSet::from_words(&format!("bytes; L<{edits}>(dna!(_) | revcomp!(_))"), barcodes)
            .map_err(io::Error::other)?;
    let (mut out, mut totals) = (BufWriter::new(io::stdout().lock()), BTreeMap::<&str, u64>::new());
    for path in &paths[1..] {
        let blame = |error| io::Error::other(format!("{}: {error}", path.display()));
        let mut reads = if path == "-" {
            needletail::parse_fastx_stdin()
        } else {
            needletail::parse_fastx_file(path)
        }
        .map_err(blame)?;
        while let Some(record) = reads.next().transpose().map_err(blame)? {
            let (read, title) = (record.seq(), String::from_utf8_lossy(record.id()));
            let (sample, edits) = match samples.nearest_in(&read) {
                Nearest::One((id, _), edits) => (&*names[id], edits.to_string()),
                Nearest::Tie(_, _, edits) => ("(tie)", edits.to_string()),
                Nearest::None => ("(none)", "-".into()),
            };
            *totals.entry(sample).or_default() += 1;
            let umi = umi(&read).or_else(|| umi(&read.reverse_complement())).unwrap_or("-".into());
            let length = Adapter.find(&read).map_or(read.len(), |adapter| adapter.start());
            writeln!(
                out,
                "{}\t{sample}\t{edits}\t{umi}\t{length}",
                title.split_whitespace().next().unwrap_or_default()
            )?;
        }
    }
    out.flush()?;
    totals.iter().for_each(|(sample, count)| eprintln!("{sample}\t{count}"));
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("demultiplex", run())
}
