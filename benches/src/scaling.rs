//! How time grows with the text and with a run-time bound.

use std::hint::black_box;

use are::{Matcher, are};

use crate::Result;
use crate::report::{header, is_wanted};
use crate::timing::{Contender, contender, race_all};

fn row(name: &str, unit: &str, run: impl Fn(&str) -> usize) {
    if !is_wanted(name) {
        return;
    }
    let texts = [1_000_000, 10_000_000].map(|bytes| unit.repeat(bytes / unit.len()));
    let [short, long] = race_all(texts.each_ref().map(|text| contender(|| run(black_box(text)))))
        .map(|timed| timed.seconds);
    println!("| {name} | {:.1} | {:.1} | {:.1}x |", short * 1e3, long * 1e3, long / short);
}

fn bytewise(matcher: &impl Matcher, input: &str) -> usize {
    let mut stream = matcher.stream();
    let matches_after = |byte: &u8| {
        stream.feed([*byte]);
        stream.distance().is_some()
    };
    input.bytes().filter(matches_after).count()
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
    row("`align`, `L<1>(ab)*` in `abax…`", "abax", |text| {
        are!(L<1>(ab)*).align(text).map_or(0, |aligned| aligned.edits().len())
    });
    for limit in [10, u32::MAX] {
        let matcher = are!(cost K = dyn |_, _| Some(1); K<{ black_box(limit) }>("abc"*));
        row(&format!("`distance`, `dyn` costs, `\"abc\"*`, k={limit}"), "abc", |text| {
            matcher.distance(text).is_some().into()
        });
    }
    let [_, peak] = crate::memory::megabytes(|| are!(L<1>(ab)*).align("ax".repeat(500_000)));
    println!("\nAligning 1 MB in which every second symbol is an edit takes {peak:.0} MB.");
    header(&["ns", "small", "large", "growth"]);
    let pair = |name: &str, [small, large]: [Contender<'_>; 2], calls: f64| {
        let [small, large] = race_all([small, large]).map(|timed| timed.seconds * 1e9 / calls);
        println!("| {name} | {small:.1} | {large:.1} | {:.1}x |", large / small);
    };
    let anchored = are!(^ L<1>("needle"));
    let text = "nedle ".repeat(100_000_000 / 6);
    let search = |text| {
        contender(move || (0..1000).map(|_| anchored.find_iter(black_box(text)).count()).sum())
    };
    pair(
        "`find_iter` of `^ L<1>(\"needle\")` in 1 KB and 100 MB",
        [&text[..1000], &text].map(search),
        1e3,
    );
    let exact = "ab".repeat(50_000);
    let low = are!(L<2>(ab)*);
    let high = are!(L<4000>(ab)*);
    let measure = [
        contender(|| low.distance(&exact).is_some().into()),
        contender(|| high.distance(&exact).is_some().into()),
    ];
    pair("a symbol of exact input to `L<2>(ab)*` and `L<4000>(ab)*`", measure, 1e5);
    let ends =
        [contender(|| low.find_ends(&exact).count()), contender(|| high.find_ends(&exact).count())];
    pair("the same with `find_ends`, where each symbol is an end", ends, 1e5);
    let streams = [contender(|| bytewise(&low, &exact)), contender(|| bytewise(&high, &exact))];
    pair("the same in a stream, with `distance` after each", streams, 1e5);
    Ok(())
}
