//! Assigns FASTQ reads to samples by the barcode that each starts with, allowing two edits.
//!
//! It prints each read's name, sample and distance, and then the totals on standard error. For
//! your own run, put your barcodes in `Sample`.
//!
//! ```text
//! cargo run --release --example barcodes -- examples/data/reads.fastq
//! zcat reads.fastq.gz | cargo run --release --example barcodes -- -
//! ```

mod common;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use are::{Nearest, are};
use common::Lines;

are! {
    bytes;
    ignore_ascii_case;
    /// The `.*` takes the rest of the read, so an edit may move the barcode's end.
    #[derive(PartialOrd, Ord)]
    enum Sample {
        Bc1 = L<2>("ACGTACGTTGCA") .*,
        Bc2 = L<2>("ACGTTGCATGCA") .*,
        Bc3 = L<2>("GGATCCAAGTTC") .*,
        Bc4 = L<2>("TTCAGGCTAACG") .*,
    }
}

#[derive(Default)]
struct Totals {
    assigned: BTreeMap<Sample, u64>,
    ties: u64,
    misses: u64,
}

struct Read {
    name: String,
    bases: Vec<u8>,
}

/// Reads the four lines of a record.
fn next_read(lines: &mut Lines) -> io::Result<Option<Read>> {
    let header = loop {
        match lines.next_line()? {
            Some(line) if line.trim_ascii().is_empty() => {}
            Some(line) => break line,
            None => return Ok(None),
        }
    };
    let Some(title) = header.strip_prefix(b"@") else {
        let hint = if header.starts_with(b">") { "; this looks like FASTA, not FASTQ" } else { "" };
        return Err(lines.error(&format!("expected a header that starts with `@`{hint}")));
    };
    let name =
        String::from_utf8_lossy(title).split_whitespace().next().unwrap_or_default().to_owned();
    let next = |lines: &mut Lines, what: &str| match lines.next_line()? {
        Some(line) => Ok(line.trim_ascii().to_vec()),
        None => Err(lines
            .error(&format!("the file ends before the {what} of read `{name}`; is it cut short?"))),
    };
    let bases = next(lines, "bases")?;
    if !next(lines, "`+` line")?.starts_with(b"+") {
        return Err(lines.error(
            "expected a line that starts with `+`; the bases of a read must be on one line",
        ));
    }
    let qualities = next(lines, "qualities")?.len();
    if qualities != bases.len() {
        return Err(lines.error(&format!(
            "expected {} qualities, one for each base, but found {qualities}",
            bases.len()
        )));
    }
    Ok(Some(Read { name, bases }))
}

fn assign(paths: &[OsString], totals: &mut Totals) -> io::Result<ExitCode> {
    let mut out = BufWriter::new(io::stdout().lock());
    for path in paths {
        let mut lines = Lines::open(path)?;
        while let Some(Read { name, bases }) = next_read(&mut lines)? {
            match Sample::nearest(bases) {
                Nearest::One(sample, distance) => {
                    *totals.assigned.entry(sample).or_default() += 1;
                    writeln!(out, "{name}\t{sample:?}\t{distance}")?;
                }
                Nearest::Tie(first, second, distance) => {
                    totals.ties += 1;
                    writeln!(out, "{name}\ttie:{first:?},{second:?}\t{distance}")?;
                }
                Nearest::None => {
                    totals.misses += 1;
                    writeln!(out, "{name}\tmiss\t-")?;
                }
            }
        }
    }
    out.flush().map(|()| ExitCode::SUCCESS)
}

fn run(paths: &[OsString]) -> io::Result<ExitCode> {
    if paths.is_empty() {
        return Err(io::Error::other("usage: barcodes FASTQ...  (`-` is standard input)"));
    }
    let mut totals = Totals::default();
    let status = assign(paths, &mut totals)?;
    totals.assigned.iter().for_each(|(sample, count)| eprintln!("{sample:?}\t{count}"));
    eprintln!("ties\t{}\nmisses\t{}", totals.ties, totals.misses);
    Ok(status)
}

fn main() -> ExitCode {
    common::finish("barcodes", run(&std::env::args_os().skip(1).collect::<Vec<OsString>>()))
}
