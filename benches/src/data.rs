//! The texts, which are generated or come from Debian packages.

use std::ops::RangeInclusive;
use std::process::Command;

use fastrand::Rng;

use crate::Result;

fn output(package: &str, program: &str, arguments: &[&str]) -> Result<String> {
    match Command::new(program).args(arguments).output() {
        Ok(output) if output.status.success() => Ok(String::from_utf8(output.stdout)?),
        _ => {
            Err(format!("this benchmark needs a Debian package: apt-get install {package}").into())
        }
    }
}

pub fn english_words() -> Result<Vec<String>> {
    Ok(output("wamerican", "cat", &["/usr/share/dict/american-english"])?
        .lines()
        .map(String::from)
        .collect())
}

/// Every fifteenth, which makes about as many as there are English ones.
pub fn ukrainian_words() -> Result<Vec<String>> {
    Ok(ukrainian()?.lines().step_by(15).map(String::from).collect())
}

pub fn ukrainian() -> Result<String> {
    output("wukrainian", "cat", &["/usr/share/dict/ukrainian"])
}

pub fn bible() -> Result<String> {
    output("bible-kjv", "bible", &["-l10000", "gen1:1-rev22:21"])
}

pub fn genome() -> Result<String> {
    let fasta = output(
        "bowtie-examples",
        "zcat",
        &["/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz"],
    )?;
    Ok(fasta.lines().skip(1).collect())
}

pub const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";
pub const BASES: &str = "ACGT";

pub fn random_word(rng: &mut Rng, symbols: &str, length: usize) -> String {
    let symbols: Vec<char> = symbols.chars().collect();
    (0..length).map(|_| symbols[rng.usize(..symbols.len())]).collect()
}

/// `word` with so many random edits, of the first `kinds` of substitution, omission and insertion.
pub fn edited(rng: &mut Rng, word: &str, symbols: &str, edits: usize, kinds: u8) -> String {
    let mut copy: Vec<char> = word.chars().collect();
    let symbols: Vec<char> = symbols.chars().collect();
    for _ in 0..edits {
        let at = rng.usize(..copy.len().max(1));
        let symbol = symbols[rng.usize(..symbols.len())];
        match rng.u8(..kinds) {
            0 if !copy.is_empty() => copy[at] = symbol,
            1 if !copy.is_empty() => _ = copy.remove(at),
            _ => copy.insert(at, symbol),
        }
    }
    copy.into_iter().collect()
}

/// Copies of `words` in random order, each with a number of random edits in `edits`.
pub fn near_misses(
    words: &[impl AsRef<str>],
    symbols: &str,
    edits: RangeInclusive<usize>,
    count: usize,
) -> Vec<String> {
    let mut rng = Rng::with_seed(1);
    let copy = |_| {
        let word = words[rng.usize(..words.len())].as_ref();
        let edits = rng.usize(edits.clone());
        edited(&mut rng, word, symbols, edits, 3)
    };
    (0..count).map(copy).collect()
}

/// Reads of `length` bases. Every `spacing`th has one of `inserts` somewhere.
pub fn reads(inserts: &[String], spacing: usize, length: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(2);
    let read = |(number, insert): (usize, &String)| {
        let mut read = random_word(&mut rng, BASES, length);
        if number % spacing == 0 {
            let at = rng.usize(..=length - insert.len());
            read.replace_range(at..at + insert.len(), insert);
        }
        read
    };
    inserts.iter().enumerate().map(read).collect()
}

/// The words of the dictionary that have only small ASCII letters.
pub fn plain_words() -> Result<Vec<String>> {
    Ok(english_words()?
        .into_iter()
        .filter(|word| word.bytes().all(|byte| byte.is_ascii_lowercase()))
        .collect())
}

/// `count` of `words`, evenly spread.
pub fn spread(words: &[String], count: usize) -> Vec<String> {
    (0..count).map(|number| words[number * words.len() / count].clone()).collect()
}

pub fn barcodes(count: usize, length: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(3);
    (0..count).map(|_| random_word(&mut rng, BASES, length)).collect()
}
