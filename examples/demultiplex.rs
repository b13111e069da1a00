//! Assigns FASTQ reads to samples by a barcode on either strand, and finds each read's UMI and
//! the adapter at its end. For your own library, change the anchors of the UMI below.
//!
//! ```text
//! cargo run --release --example demultiplex --features dynamic -- examples/data/samples.csv examples/data/reads.fastq
//! ```

mod common;
#[path = "common/sample_files.rs"]
mod sample_files;
#[path = "common/sequencing.rs"]
mod sequencing;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::ops::Range;
use std::path::PathBuf;
use std::process::ExitCode;

use are::{Match, Matcher, MatcherSet, Nearest, Pattern, PatternSet, are};
use clap::Parser;
use common::Lines;
use needletail::Sequence;
use sample_files::SampleFiles;

/// Prints READ, SAMPLE, EDITS, UMI and the LENGTH before the adapter, and then totals on standard error.
#[derive(Parser)]
struct Options {
    /// The most edits in a barcode
    #[arg(short = 'k', default_value_t = 2)]
    edits: u16,
    /// Trim both ends: LENGTH leaves out the rest of an adapter that the read starts in, and one more
    /// column gives the START of what is left
    #[arg(short = 'b')]
    both_ends: bool,
    /// Look for a barcode only in the first and the last N bases
    #[arg(long, value_name = "N")]
    within: Option<usize>,
    /// The adapter, in IUPAC codes
    #[arg(long, default_value = "AGATCGGAAGAGC")]
    adapter: String,
    /// Write the trimmed reads of each sample to FOLDER/SAMPLE.fastq
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// A name and a barcode on each row
    sheet: OsString,
    /// They may be compressed with gzip; - is standard input
    #[arg(required = true)]
    fastq: Vec<OsString>,
}

const TIE: &str = "(tie)";
const NO_SAMPLE: &str = "(none)";
const READS_BETWEEN_REPORTS: u64 = 10_000;

are! {
    bytes;
    struct Umi = L<2>(dna!("GTCAGTTCACCAGTGTCACTGA")) (umi: .{12}) L<2>(dna!("TTTCTTATATGGGAGC"));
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

struct Trimmer {
    /// The adapter, whole or cut off by the end of the read.
    trailing: Pattern,
    /// The rest of an adapter that the read starts in.
    leading: Option<Pattern>,
}

impl Trimmer {
    fn new(Options { adapter, both_ends, .. }: &Options) -> Result<Self, are::Error> {
        let pattern = |text: &str| {
            Pattern::builder()
                .optimize(true)
                .build(&format!("bytes; let adapter = dna!({adapter:?}); {text}"))
        };
        Ok(Self {
            trailing: pattern("L<10%>(prefix!(3, adapter!)) $ | L<10%>(adapter!)")?,
            leading: both_ends.then(|| pattern("^ L<10%>(suffix!(3, adapter!))")).transpose()?,
        })
    }

    /// The part of a read that is left. A long match with an error beats a short one with none.
    fn kept(&self, read: &[u8]) -> Range<usize> {
        let score = |found: Match| 2 * i64::from(found.distance()) - found.range().len() as i64;
        let leading =
            self.leading.as_ref().and_then(|adapter| adapter.find_iter_by_key(read, score).next());
        let start = leading.map_or(0, |found| found.end());
        start..self.trailing.find(&read[start..]).map_or(read.len(), |found| start + found.start())
    }
}

/// Where a barcode may be. The two ends have more signs between them than a barcode has edits.
fn barcode_window<'r>(read: &'r [u8], options: &Options) -> Cow<'r, [u8]> {
    match options.within {
        Some(bases) if bases < read.len().div_ceil(2) => {
            let gap = vec![b'-'; usize::from(options.edits) + 1];
            [&read[..bases], &gap, &read[read.len() - bases..]].concat().into()
        }
        _ => read.into(),
    }
}

fn run(options: &Options) -> io::Result<ExitCode> {
    let (names, barcodes) = sequencing::read_sheet(Lines::open(&options.sheet)?)?;
    let template = format!("bytes; L<{}>(dna!(_) | revcomp!(_))", options.edits);
    let samples = PatternSet::from_words(&template, barcodes).map_err(io::Error::other)?;
    let trimmer = Trimmer::new(options).map_err(io::Error::other)?;
    let all_samples = names.iter().map(String::as_str).chain([TIE, NO_SAMPLE]);
    let mut files =
        options.out.as_ref().map(|folder| SampleFiles::create(folder, all_samples)).transpose()?;

    let mut out = BufWriter::new(io::stdout().lock());
    // Where the rows go to the terminal too, they show the progress themselves.
    let shows_progress = io::stderr().is_terminal() && !io::stdout().is_terminal();
    let mut totals: BTreeMap<&str, u64> = BTreeMap::new();
    let mut done: u64 = 0;
    for path in &options.fastq {
        let Some(mut reads) = sequencing::open_reads(path)? else { continue };
        while let Some(record) =
            reads.next().transpose().map_err(|error| sequencing::malformed(path, &error))?
        {
            if record.id().contains(&b'\r') {
                return Err(sequencing::malformed(path, &"a title has a CR in it"));
            }
            let bases = record.seq();
            let read = bases.trim_ascii_end();
            let (sample, edits) = match samples.nearest_in(barcode_window(read, options)) {
                Nearest::One((id, _), edits) => (&*names[id], edits.to_string()),
                Nearest::Tie(_, _, edits) => (TIE, edits.to_string()),
                Nearest::None => (NO_SAMPLE, "-".into()),
            };
            *totals.entry(sample).or_default() += 1;
            let umi = umi(read).or_else(|| umi(&other_strand(read))).unwrap_or("-".into());
            let kept = trimmer.kept(read);
            let title = String::from_utf8_lossy(record.id());
            let name = title.split_whitespace().next().unwrap_or_default();
            write!(out, "{name}\t{sample}\t{edits}\t{umi}\t{}", kept.len())?;
            if options.both_ends { writeln!(out, "\t{}", kept.start) } else { writeln!(out) }?;
            if let Some(files) = &mut files {
                let qualities = record.qual().ok_or_else(|| {
                    io::Error::other(format!(
                        "`--out` needs FASTQ, and {} is FASTA",
                        path.display()
                    ))
                })?;
                files.write(sample, record.id(), &read[kept.clone()], &qualities[kept])?;
            }
            done += 1;
            if shows_progress && done.is_multiple_of(READS_BETWEEN_REPORTS) {
                eprint!("{done} reads\r");
            }
        }
    }
    out.flush()?;
    files.map_or(Ok(()), SampleFiles::finish)?;
    if shows_progress {
        eprintln!("{done} reads");
    }
    totals.iter().for_each(|(sample, count)| eprintln!("{sample}\t{count}"));
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    common::finish("demultiplex", run(&Options::parse()))
}
