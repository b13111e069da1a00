//! Best matches, alignments and groups in short reads.

use std::io::Write;
use std::process::{Command, Stdio};

use are::{Matcher, are};

use crate::data::{BASES, near_misses, reads};
use crate::report::{Unit, header, versus};
use crate::timing::{Contender, Timed, contender, distances};
use crate::{Result, sassy};

const ADAPTER: &str = "AGATCGGAAGAGCACACGTCTGAACTCCAGTCA";
const ANCHORS: [&str; 2] = ["CTACACGACGCTCTTCCGATCT", "TTTCTTATATGGGAGC"];

/// Reads the reads, and prints the seconds, and then for each its distance plus 1, or 0.
const PYTHON: &str = r#"
import sys, time, regex
search = regex.compile("(?b)(?:%s){e<=2}(?P<umi>.{12})(?:%s){e<=2}" % tuple(sys.argv[1:])).search
reads = sys.stdin.read().split()
start = time.perf_counter()
found = [match and (match.span("umi"), sum(match.fuzzy_counts)) for match in map(search, reads)]
print(time.perf_counter() - start, *(hit[1] + 1 if hit else 0 for hit in found))
"#;

fn python(reads: &[String]) -> Result<(f64, Vec<usize>)> {
    let mut child = Command::new("python3")
        .args(["-c", PYTHON])
        .args(ANCHORS)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    child.stdin.take().ok_or("no input")?.write_all(reads.join("\n").as_bytes())?;
    let output = String::from_utf8(child.wait_with_output()?.stdout)?;
    let (seconds, hits) = output
        .trim()
        .split_once(' ')
        .ok_or("this benchmark needs Python's `regex`: apt-get install python3-regex")?;
    Ok((seconds.parse()?, hits.split(' ').map(str::parse).collect::<std::result::Result<_, _>>()?))
}

fn adapter(edits: u32, matcher: impl Matcher) -> Result<()> {
    let adapters = near_misses(&[ADAPTER], BASES, 0..=edits as usize, 4000);
    for (spacing, share) in [(2, "half"), (20, "a twentieth")] {
        for length in [75, 150, 250, 1000] {
            let reads = reads(&adapters, spacing, length);
            let each = contender(|| {
                matcher
                    .find_best_each(&reads)
                    .flatten()
                    .map(|best| best.distance() as usize + 1)
                    .sum()
            });
            let row = format!("`find_best_each`, {length} bases, k={edits}, in {share}; sassy");
            versus(
                &row,
                Unit::NanosecondsEach(reads.len()),
                each,
                sassy::best(&reads, ADAPTER, edits, false),
            )?;
        }
    }
    for length in [100, 250, 1000] {
        let reads = reads(&adapters, 2, length);
        let aligned = contender(|| {
            let found = reads.iter().zip(matcher.find_best_each(&reads));
            found
                .filter_map(|(read, best)| {
                    Some(matcher.align_at(read, best?.range())?.edits().len() + 1)
                })
                .sum()
        });
        let row = format!("and `align_at`, {length} bases, k={edits}, in half");
        versus(
            &row,
            Unit::NanosecondsEach(reads.len()),
            aligned,
            sassy::best(&reads, ADAPTER, edits, true),
        )?;
    }
    Ok(())
}

pub fn run() -> Result<()> {
    header(&["ns a read", "`are!`", "peer", "ratio"]);
    adapter(3, are!(L<3>("AGATCGGAAGAGCACACGTCTGAACTCCAGTCA")))?;
    adapter(6, are!(L<6>("AGATCGGAAGAGCACACGTCTGAACTCCAGTCA")))?;
    let tagged = are!(L<2>("CTACACGACGCTCTTCCGATCT") (umi: .{12}) L<2>("TTTCTTATATGGGAGC"));
    let [first, second] = ANCHORS.map(|anchor| near_misses(&[anchor], BASES, 0..=2, 400));
    let inserts = first
        .iter()
        .zip(crate::data::barcodes(400, 12))
        .zip(second)
        .map(|((first, umi), second)| format!("{first}{umi}{second}"));
    let reads = reads(&inserts.collect::<Vec<String>>(), 2, 150);
    let distance = |read: &str| {
        let found = tagged.find_best(read)?;
        tagged.groups_at(read, found.range())?.get("umi").map(|_| found.distance() as usize)
    };
    // The peer does not always find the least distance. Such reads are left out, but it may never
    // find a nearer match than ours.
    let mut agreed: Vec<String> = Vec::new();
    for (read, theirs) in reads.iter().zip(python(&reads)?.1) {
        match (distance(read), theirs.checked_sub(1)) {
            (ours, theirs) if ours == theirs => agreed.push(read.clone()),
            (Some(ours), theirs) if theirs.is_none_or(|theirs| theirs > ours) => {}
            (ours, theirs) => {
                return Err(format!("{read}: are gives {ours:?}, but Python {theirs:?}").into());
            }
        }
    }
    let ours = distances(&agreed, distance);
    let reads = &agreed;
    let peer: Contender<'_> = Box::new(|| {
        let (seconds, hits) = python(reads).expect("it ran before");
        Timed { seconds, hits: hits.iter().sum() }
    });
    versus(
        "a group between two anchors; Python's `regex`",
        Unit::NanosecondsEach(reads.len()),
        ours,
        peer,
    )
}
