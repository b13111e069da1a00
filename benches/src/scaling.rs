//! How time grows with the text and with a run-time bound.

use std::hint::black_box;

use are::{Matcher, are};

use crate::Result;
use crate::timing::{contender, header, race_all};

fn row(name: &str, unit: &str, run: impl Fn(&str) -> usize) {
    let texts = [1_000_000, 10_000_000].map(|bytes| unit.repeat(bytes / unit.len()));
    let [short, long] = race_all(texts.each_ref().map(|text| contender(|| run(black_box(text)))))
        .map(|timed| timed.seconds);
    println!("| {name} | {:.1} | {:.1} | {:.1}x |", short * 1e3, long * 1e3, long / short);
}

pub fn run() -> Result<()> {
    header(&["ms", "1 MB", "10 MB", "growth"]);
    row("`find_iter`, `L<1>(\"AAAA\")` in `A…`", "A", |text| {
        are!(L<1>("AAAA")).find_iter(text).count()
    });
    let open_ended = are!(L<1>("ab" .* "cdef") | "xyz");
    row("`find`, `L<1>(\"ab\" .* \"cdef\")` in `ab…cdxf`", "ab", |text| {
        open_ended.find(format!("{text}cdxf")).map_or(0, |found| found.end())
    });
    row("`find_best`, `L<1>(ab)*` in `ax…`", "ax", |text| {
        are!(L<1>(ab)*).find_best(text).map_or(0, |found| found.end())
    });
    for limit in [10, u32::MAX] {
        let matcher = are!(cost K = dyn |_, _| Some(1); K<{ black_box(limit) }>("abc"*));
        row(&format!("`distance`, `dyn` costs, `\"abc\"*`, k={limit}"), "abc", |text| {
            matcher.distance(text).is_some().into()
        });
    }
    Ok(())
}
