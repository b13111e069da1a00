//! The texts, which come from Debian packages.

use std::process::Command;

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

/// Copies of an ASCII `word`, each with a number of random edits in `edits`.
pub fn near_misses(
    word: &str,
    edits: std::ops::RangeInclusive<usize>,
    count: usize,
) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut edited = || {
        let mut copy = String::from(word);
        for _ in 0..rng.usize(edits.clone()) {
            let (at, letter) = (rng.usize(..copy.len()), rng.lowercase().to_string());
            match rng.u8(..3) {
                0 => copy.replace_range(at..=at, &letter),
                1 => copy.replace_range(at..=at, ""),
                _ => copy.insert_str(at, &letter),
            }
        }
        copy
    };
    (0..count).map(|_| edited()).collect()
}
