//! The `demultiplex` example beside cutadapt, on simulated reads whose samples are known.

use std::fmt::Write;
use std::fs;

use std::process::Command;
use std::time::Instant;

use crate::data::{self, BASES};
use crate::report::{header, tally};
use crate::{Result, examples};

const READS: usize = 200_000;
const SAMPLES: usize = 96;

fn reverse_complement(bases: &str) -> String {
    bases.bytes().rev().map(|base| ['T', 'G', 'A', 'C'][usize::from(base >> 1 & 3)]).collect()
}

/// Each read is named for its sample. One in ten has none, half are reversed, and a barcode has up
/// to three edits.
fn simulate(barcodes: &[String]) -> Result<String> {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut fastq = String::new();
    for number in 0..READS {
        let sample = rng.usize(..SAMPLES);
        let edits = rng.usize(..=3);
        let [lead, umi, insert] =
            [rng.usize(..10), 12, 150].map(|length| data::random_word(&mut rng, BASES, length));
        let (name, barcode) = match number % 10 {
            0 => ("none".into(), String::new()),
            _ => (format!("s{sample}"), data::edited(&mut rng, &barcodes[sample], BASES, edits, 3)),
        };
        let read =
            &format!("{lead}{barcode}GTCAGTTCACCAGTGTCACTGA{umi}TTTCTTATATGGGAGC{insert}")[..150];
        writeln!(
            fastq,
            "@{name}\n{}\n+\n{}",
            if rng.bool() { reverse_complement(read) } else { read.into() },
            "I".repeat(150)
        )?;
    }
    Ok(fastq)
}

/// The seconds that it takes, and the reads that it assigns rightly and wrongly.
fn score(command: &mut Command, remedy: &str) -> Result<(f64, usize, usize)> {
    let start = Instant::now();
    let output = examples::output_of(command, remedy)?;
    let seconds = start.elapsed().as_secs_f64();
    let fields = output.lines().filter_map(|line| {
        let mut fields = line.trim_start_matches('@').split_whitespace();
        fields.next().zip(fields.next().filter(|sample| sample.starts_with('s')))
    });
    let are_right: Vec<bool> = fields.map(|(truth, sample)| truth == sample).collect();
    let right = are_right.iter().filter(|&&is_right| is_right).count();
    Ok((seconds, right, are_right.len() - right))
}

pub fn run() -> Result<()> {
    let folder = examples::folder()?;
    let barcodes = data::barcodes(SAMPLES, 24);
    let list = |row: fn(usize, &String) -> String| {
        barcodes
            .iter()
            .enumerate()
            .map(|(number, barcode)| row(number, barcode))
            .collect::<String>()
    };

    fs::write(
        folder.join("samples.csv"),
        list(|number, barcode| format!("s{number},{barcode}\n")),
    )?;
    fs::write(
        folder.join("samples.fasta"),
        list(|number, barcode| format!(">s{number}\n{barcode}\n")),
    )?;
    fs::write(folder.join("reads.fastq"), simulate(&barcodes)?)?;

    let mut ours = examples::command("demultiplex")?;
    let ours = score(
        ours.args(["samples.csv", "reads.fastq"]).current_dir(&folder),
        "the example did not run",
    )?;
    let options = "--quiet -j 1 -e 2 -O 24 --revcomp --action=none -g file:samples.fasta reads.fastq --rename";
    let mut peer = Command::new("cutadapt");
    let peer = score(
        peer.args(options.split(' ')).arg("{id} {adapter_name}").current_dir(&folder),
        "this benchmark needs cutadapt: pip install cutadapt",
    )?;
    header(&["200,000 reads, 96 barcodes, k=2", "seconds", "right", "wrong", "ratio"]);
    println!(
        "| `demultiplex` | {:.1} | {} | {} | {} |",
        ours.0,
        ours.1,
        ours.2,
        tally("demultiplex", peer.0 / ours.0)
    );
    println!("| cutadapt | {:.1} | {} | {} | |", peer.0, peer.1, peer.2);
    Ok(())
}
