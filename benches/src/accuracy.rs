//! How often the examples are right on public data, beside the usual tool.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use crate::Result;
use crate::examples::{self, output_of};
use crate::report::header;
use crate::spelling::{Dictionary, Misspelling, share};

const READS: &str = "/usr/share/doc/qcat/examples/qcat/test/data";
const KIT: &str = "/usr/lib/python3/dist-packages/qcat/resources/kits/NBD104_5p.yml";
const NO_QCAT: &str =
    "this benchmark needs two Debian packages: apt-get install qcat qcat-examples";
const NO_CUTADAPT: &str = "this benchmark needs cutadapt: pip install cutadapt";
/// Part of the adapter of Oxford Nanopore's kits. Only the reads with a barcode still have it.
const ADAPTER: &str = "ACTTCGTTCAGTTACGTATTGCT";
/// The costs of `suggest` were chosen on other misspellings than every so many.
const SPACING: usize = 10;

type Speller<'a> = Box<dyn Fn(&str) -> Option<String> + 'a>;

fn spelling() -> Result<()> {
    let dictionary = Dictionary::load()?;
    let folder = examples::folder()?;
    fs::write(folder.join("words.txt"), dictionary.words.join("\n"))?;
    let speller = dictionary.symspell(3);
    let corrected = |typed: &str| {
        let best = speller.lookup(typed, symspell_rs::Verbosity::Top, 3, &None, None, false);
        best.first().map(|best| best.term.clone())
    };
    // Each of its two ways to split words is tried at each bound, and the best counts.
    let mut splitters: Vec<Speller<'_>> = Vec::new();
    for edits in 0..=2 {
        let speller = &speller;
        splitters.push(Box::new(move |typed| {
            Some(speller.word_segmentation(typed, edits).segmented_string)
        }));
        splitters.push(Box::new(move |typed| {
            Some(speller.lookup_compound(typed, edits, &None, false).first()?.term.clone())
        }));
    }
    let single: Vec<Misspelling> =
        dictionary.misspellings(1)?.into_iter().step_by(SPACING).collect();
    let jobs = [
        ("misspelled words", single, vec![Box::new(corrected) as Speller<'_>]),
        ("pairs of words run together", dictionary.misspellings(2)?, splitters),
    ];
    for (job, cases, peers) in jobs {
        let mut suggest = examples::command("suggest")?;
        let output = output_of(
            suggest.args(["--words", "words.txt"]).args(cases.iter().map(|case| &case.typed)),
            "`suggest` failed",
        )?;
        let is_right = |(line, case): &(&str, &Misspelling)| {
            line.split_once("mean ").and_then(|(_, hints)| hints.split([',', '?']).next())
                == Some(&case.meant)
        };
        let ours = output.lines().zip(&cases).filter(is_right).count();
        let right_by = |peer: &dyn Fn(&str) -> Option<String>| {
            cases.iter().filter(|case| peer(&case.typed).as_ref() == Some(&case.meant)).count()
        };
        let theirs = peers.iter().map(|peer| right_by(peer)).max().unwrap_or(0);
        let all = cases.len();
        println!(
            "| {all} {job}, corrected rightly | {} | {} | symspell_rs |",
            share(ours, all),
            share(theirs, all)
        );
    }
    Ok(())
}

/// Writes the kit's barcodes for both tools. Each is named for its number, as in the reads' titles.
fn write_barcodes() -> Result<()> {
    let kit = fs::read_to_string(KIT).map_err(|_| NO_QCAT)?;
    let mut sheet = String::new();
    let mut fasta = String::new();
    for (number, barcode) in
        (1..).zip(kit.lines().filter_map(|line| line.strip_prefix("  sequence: ")))
    {
        writeln!(sheet, "{number},{barcode}")?;
        writeln!(fasta, ">{number}\n{barcode}")?;
    }
    fs::write(examples::folder()?.join("kit.csv"), sheet)?;
    Ok(fs::write(examples::folder()?.join("kit.fasta"), fasta)?)
}

/// The sample of a read, and its length once trimmed.
type Call = (String, usize);

fn by_demultiplex(reads: &str) -> Result<Vec<Call>> {
    let mut command = examples::command("demultiplex")?;
    command.args(["-k", "6", "--within", "150", "--adapter", ADAPTER, "kit.csv", reads]);
    let call = |line: &str| {
        let fields: Vec<&str> = line.split('\t').collect();
        Ok((fields[1].to_owned(), fields[4].parse()?))
    };
    output_of(&mut command, "`demultiplex` failed")?.lines().map(call).collect()
}

fn by_cutadapt(reads: &str) -> Result<Vec<Call>> {
    let cutadapt = |options: &str| {
        let mut command = Command::new("cutadapt");
        command
            .args(["--quiet", "--rename", "{id} {adapter_name}", reads])
            .args(options.split(' '));
        output_of(command.current_dir(examples::folder()?), NO_CUTADAPT)
    };
    let named = cutadapt("-e 6 -O 24 --revcomp --action=none -g file:kit.fasta")?;
    let trimmed = cutadapt(&format!("-e 0.1 -O 3 -a {ADAPTER}"))?;
    let samples = named
        .lines()
        .step_by(4)
        .map(|title| title.rsplit(' ').next().unwrap_or_default().to_owned());
    Ok(samples.zip(trimmed.lines().skip(1).step_by(4).map(str::len)).collect())
}

fn reads(file: &str) -> Result<()> {
    let path = format!("{READS}/{file}");
    let fastq = output_of(Command::new("zcat").arg(&path), NO_QCAT)?;
    let true_sample = |title: &str| {
        title
            .split(' ')
            .find_map(|field| field.strip_prefix("truebc="))
            .unwrap_or("none")
            .to_owned()
    };
    let truth: Vec<Call> = fastq
        .lines()
        .step_by(4)
        .map(true_sample)
        .zip(fastq.lines().skip(1).step_by(4).map(str::len))
        .collect();
    let calls = [by_demultiplex(&path)?, by_cutadapt(&path)?];
    let row = |name: &str, holds: &dyn Fn(&Call, &Call) -> bool| {
        let [ours, peer] = calls
            .each_ref()
            .map(|calls| calls.iter().zip(&truth).filter(|(call, read)| holds(call, read)).count());
        println!("| {name} | {ours} | {peer} | cutadapt |");
    };
    let is_wrong = |call: &Call, read: &Call| call.0.parse::<u8>().is_ok() && call.0 != read.0;
    // A few bases at the end of a read match by chance.
    let has_adapter = |call: &Call, read: &Call| call.1 + 8 <= read.1;
    if file.starts_with("nobarcode") {
        row(&format!("{} reads with no barcode, given a sample", truth.len()), &is_wrong);
        row("the same, in which the adapter is found", &has_adapter);
        return Ok(());
    }
    row(&format!("{} reads with a barcode, given their sample", truth.len()), &|call, read| {
        call.0 == read.0
    });
    row("the same, given another", &is_wrong);
    row("the same, in which the adapter is found", &has_adapter);
    Ok(())
}

pub fn run() -> Result<()> {
    header(&["job", "the example", "the usual tool", "which is"]);
    spelling()?;
    write_barcodes()?;
    reads("barcode_1k.fastq.gz")?;
    reads("nobarcode_1k.fastq.gz")
}
