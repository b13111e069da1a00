//! Best matches, alignments and groups in reads of 150 bases.

use std::io::Write;
use std::process::{Command, Stdio};

use are::{Matcher, are};

use crate::data::{BASES, near_misses, reads};
use crate::report::{Unit, header, versus};
use crate::timing::{Contender, Timed, distances};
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
    let reads = reads(&near_misses(&[ADAPTER], BASES, 0..=edits as usize, 4000), 2, 150);
    let unit = Unit::NanosecondsEach(reads.len());
    let best = distances(&reads, |read| Some(matcher.find_best(read)?.distance() as usize));
    versus(
        &format!("`find_best` of an adapter, k={edits}; sassy"),
        unit,
        best,
        sassy::best(&reads, ADAPTER, edits, false),
    )?;
    let aligned = distances(&reads, |read| {
        Some(matcher.align_at(read, matcher.find_best(read)?.range())?.edits().len())
    });
    versus(
        &format!("the same with its alignment, k={edits}"),
        unit,
        aligned,
        sassy::best(&reads, ADAPTER, edits, true),
    )
}

pub fn run() -> Result<()> {
    header(&["ns a read", "`are!`", "peer", "ratio"]);
    macro_rules! adapters {
        ($($edits:literal),*) => {$(
            adapter($edits, are!(L<$edits>("AGATCGGAAGAGCACACGTCTGAACTCCAGTCA")))?;
        )*};
    }
    adapters!(3, 4, 5, 6);
    // Past 512 bytes, a search finds ends first.
    for length in [512, 513] {
        let reads = reads(&near_misses(&[ADAPTER], BASES, 0..=6, 2000), 2, length);
        let matcher = are!(L<6>("AGATCGGAAGAGCACACGTCTGAACTCCAGTCA"));
        versus(
            &format!("`find_best` in {length} bases, k=6; sassy"),
            Unit::NanosecondsEach(reads.len()),
            distances(&reads, |read| Some(matcher.find_best(read)?.distance() as usize)),
            sassy::best(&reads, ADAPTER, 6, false),
        )?;
    }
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
    let (ours, reads) = (distances(&agreed, distance), &agreed);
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
