//! Assigns FASTQ reads to samples by a barcode on either strand, and finds each read's UMI and
//! the adapter at its end. For your own library, change the anchors and the adapter below.
//!
//! ```text
//! cargo run --release --example demultiplex --features dynamic -- examples/data/samples.csv examples/data/reads.fastq
//! ```

mod common;
#[path = "common/sequencing.rs"]
mod sequencing;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use are::{Match, Matcher, MatcherSet, Nearest, PatternSet, are};
use common::Lines;
use lexopt::prelude::*;
use needletail::Sequence;

const USAGE: &str = "usage: demultiplex [-k EDITS] [-b] SHEET FASTQ...
Prints READ, SAMPLE, EDITS, UMI and the LENGTH before the adapter, and then totals on standard error.
Each row of SHEET is a name and a barcode. FASTQ may be compressed with gzip; - is standard input.
  -k EDITS  the most edits in a barcode (2)
  -b        trim both ends: LENGTH leaves out the rest of an adapter that the read starts in,
            and one more column gives the START of what is left";

are! {
    bytes;
    struct Umi = L<2>(dna!("GTCAGTTCACCAGTGTCACTGA")) (umi: .{12}) L<2>(dna!("TTTCTTATATGGGAGC"));
    struct Adapter = L<10%>(prefix!(3, dna!("AGATCGGAAGAGC"))) $ | L<1>(dna!("AGATCGGAAGAGC"));
    struct LeadingAdapter = ^ L<10%>(suffix!(3, dna!("AGATCGGAAGAGC")));
}

fn umi(read: &[u8]) -> Option<String> {
    let range = Umi.groups_at(read, Umi.find_best(read)?.range())?.get("umi")?;
    // One molecule gets one UMI, whichever strand was read.
    Some(String::from_utf8_lossy(&read[range]).to_uppercase().replace('U', "T"))
}

/// The other strand of DNA or RNA. needletail knows only the complements of DNA.
fn other_strand(read: &[u8]) -> Vec<u8> {
    let as_dna = |base: &u8| if base.eq_ignore_ascii_case(&b'U') { b'T' } else { *base };
    read.iter().map(as_dna).collect::<Vec<u8>>().reverse_complement()
}

/// The length of the adapter that the read starts in. A long match with an error beats a short one.
fn leading_adapter(read: &[u8]) -> usize {
    let score = |found: Match| 2 * i64::from(found.distance()) - found.range().len() as i64;
    LeadingAdapter.find_iter_by_key(read, score).next().map_or(0, |found| found.end())
}

fn parse() -> Result<(u16, bool, Vec<OsString>), lexopt::Error> {
    let mut both_ends = false;
    let (mut parser, mut edits, mut paths) = (lexopt::Parser::from_env(), 2, Vec::new());
    while let Some(argument) = parser.next()? {
        match argument {
            Short('k') => edits = parser.value()?.parse()?,
            Short('b') => both_ends = true,
            Value(path) => paths.push(path),
            other => return Err(other.unexpected()),
        }
    }
    if paths.len() < 2 {
        Err("a sheet and reads are needed".into())
    } else {
        Ok((edits, both_ends, paths))
    }
}

fn run() -> io::Result<ExitCode> {
    let (edits, both_ends, paths) = parse().map_err(|error| common::misuse(error, USAGE))?;
    let (names, barcodes) = sequencing::read_sheet(Lines::open(&paths[0])?)?;
    let samples =
        PatternSet::from_words(&format!("bytes; L<{edits}>(dna!(_) | revcomp!(_))"), barcodes)
            .map_err(io::Error::other)?;
    let (mut out, mut totals) = (BufWriter::new(io::stdout().lock()), BTreeMap::<&str, u64>::new());
    for path in &paths[1..] {
        let blame = |error| io::Error::other(format!("{}: {error}", path.display()));
        let mut reads = sequencing::open_reads(path)?;
        while let Some(record) = reads.next().transpose().map_err(blame)? {
            let (bases, title) = (record.seq(), String::from_utf8_lossy(record.id()));
            let read = bases.trim_ascii_end();
            let (sample, edits) = match samples.nearest_in(read) {
                Nearest::One((id, _), edits) => (&*names[id], edits.to_string()),
                Nearest::Tie(_, _, edits) => ("(tie)", edits.to_string()),
                Nearest::None => ("(none)", "-".into()),
            };
            *totals.entry(sample).or_default() += 1;
            let umi = umi(read).or_else(|| umi(&other_strand(read))).unwrap_or("-".into());
            let start = if both_ends { leading_adapter(read) } else { 0 };
            let rest = &read[start..];
            let length = Adapter.find(rest).map_or(rest.len(), |adapter| adapter.start());
            let name = title.split_whitespace().next().unwrap_or_default();
            write!(out, "{name}\t{sample}\t{edits}\t{umi}\t{length}")?;
            if both_ends { writeln!(out, "\t{start}") } else { writeln!(out) }?;
        }
    }
    out.flush()?;
    totals.iter().for_each(|(sample, count)| eprintln!("{sample}\t{count}"));
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("demultiplex", run())
}
