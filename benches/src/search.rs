//! `find_ends` beside Hyperscan, sassy and TRE.

mod default_build;
mod rows;

use std::hint::black_box;

use are::{Matcher, Pattern};

pub use default_build::{SERVE, serve};

use crate::Result;
use crate::hyperscan::Hyperscan;
use crate::report::{header, same_hits, tally};
use crate::timing::{Contender, Timed, contender, race};
use crate::tre::Tre;
use default_build::DefaultBuild;
use rows::{Row, Visitor};

/// TRE is slow, and reports one match a call, so it reads only the start of a text, in records.
const TRE_RECORDS: usize = 200;
const TRE_RECORD_BYTES: usize = 1000;

const COLUMNS: [&str; 8] = [
    "`find_ends`",
    "no `target-cpu`",
    "`Pattern`",
    "no `target-cpu`",
    "`find_iter`",
    "Hyperscan",
    "sassy",
    "TRE",
];

fn counting<'a>(texts: &'a [&[u8]], mut count: impl FnMut(&[u8]) -> usize + 'a) -> Contender<'a> {
    contender(move || black_box(texts).iter().map(|text| count(text)).sum())
}

fn ends<'a>(row: &Row<'a>, matcher: &'a impl Matcher) -> Contender<'a> {
    counting(row.texts, |text| matcher.find_ends(text).count())
}

/// sassy takes one word.
fn sassy<'a>(row: &Row<'a>) -> Option<Contender<'a>> {
    let (word, edits) = row.regex.filter(|(regex, _)| !regex.contains(['(', '[']))?;
    Some(crate::sassy::ends(row.texts, word, edits))
}

struct Comparison {
    /// For the macro, and for `Pattern`.
    default_builds: [Option<DefaultBuild>; 2],
}

impl Visitor for Comparison {
    fn visit(&mut self, row: &Row<'_>, matcher: &impl Matcher) -> Result<()> {
        let pattern = Pattern::new(row.source)?;
        let hyperscan =
            row.regex.map(|(regex, edits)| Hyperscan::new(&[regex], edits)).transpose()?;
        let tre = row.regex.map(|(regex, edits)| Tre::new(regex, [1; 3], edits)).transpose()?;
        let records: Vec<&[u8]> = row
            .texts
            .iter()
            .flat_map(|text| text.chunks(TRE_RECORD_BYTES))
            .take(TRE_RECORDS)
            .collect();
        let [default_macro, default_pattern] =
            self.default_builds.each_mut().map(|build| build.as_mut().map(DefaultBuild::next_row));
        let times = race([
            Some(ends(row, matcher)),
            default_macro,
            Some(ends(row, &pattern)),
            default_pattern,
            Some(counting(row.texts, |text| matcher.find_iter(text).count())),
            hyperscan
                .map(|mut hyperscan| counting(row.texts, move |text| hyperscan.count_ends(text))),
            sassy(row),
            tre.map(|tre| counting(&records, move |record| tre.distance(record).is_some().into())),
        ]);
        let hits = times[0].map_or(0, |timed| timed.hits);
        let mut speeds: [Option<f64>; 8] = [None; 8];
        for ((name, timed), speed) in COLUMNS.into_iter().zip(times).zip(&mut speeds) {
            let Some(Timed { seconds, hits: theirs }) = timed else { continue };
            let texts = if name == "TRE" { &records } else { row.texts };
            match name {
                "TRE" => same_hits(
                    row.name,
                    name,
                    records.iter().filter(|record| matcher.occurs_in(record)).count(),
                    theirs,
                )?,
                "`find_iter`" => {}
                _ => same_hits(row.name, name, hits, theirs)?,
            }
            *speed =
                Some(texts.iter().map(|text| text.len()).sum::<usize>() as f64 / seconds / 1e6);
        }
        let best_peer = speeds[5..].iter().flatten().copied().reduce(f64::max);
        let ratio = speeds[0].zip(best_peer).map(|(ours, theirs)| ours / theirs);
        let cells = speeds.map(|speed| speed.map_or(String::new(), |speed| format!("{speed:.0}")));
        let ratio = ratio.map_or(String::new(), |ratio| tally(row.name, ratio));
        println!("| {} | {hits} | {} | {ratio} |", row.name, cells.join(" | "));
        Ok(())
    }
}

pub fn run() -> Result<()> {
    header(&[&["MB/s", "ends"], &COLUMNS[..], &["over best peer"]].concat());
    rows::visit_all(&mut Comparison {
        default_builds: [DefaultBuild::start(false)?, DefaultBuild::start(true)?],
    })
}
