//! `find_best_each`, held against `find_best`.

use std::cell::Cell;

use are::{Matcher, Pattern, are};
use fastrand::Rng;

use crate::generators::text;
use crate::support::{rounds, word};

const ADAPTER: &str = "AGATCGGAAGAGCACACGTCTGAACTCCAGTCA";

fn check(matcher: &impl Matcher, texts: &[Vec<u8>], name: &str) -> usize {
    let expected: Vec<_> = texts.iter().map(|text| matcher.find_best(text)).collect();
    assert_eq!(matcher.find_best_each(texts).collect::<Vec<_>>(), expected, "{name}");
    expected.iter().flatten().count()
}

#[test]
fn each_answer_is_that_of_find_best() {
    let mut rng = Rng::with_seed(310);
    let sources = [
        "L<3>(W)",
        "L<6>(W)",
        "T<9>(W)",
        "H<4>(W)",
        "L<2>(W) $",
        "^ L<2>(W)",
        "word!(L<2>(W))",
        r#"(^ | "GG") L<1>("AGATCG") ("CC" | $)"#,
        r#"L<1>("AGATCGGA") .* L<1>("TCCAGTCA")"#,
        r#"L<1>("AGAT\nCGGA")"#,
        r#"L<1>("AGATCGGAAG") [é '\u{FFFD}']"#,
        "ignore_accents; L<2>(W)",
        "bytes; L<4>(W)",
        "cost C = { A <-> G: 1, . -> .: 2, . <-> (): 3 }; C<7>(W)",
    ];
    let mut hits = 0;
    for source in sources.iter().cycle().take(rounds(sources.len())) {
        let pattern = Pattern::new(&source.replace('W', &format!("{ADAPTER:?}"))).unwrap();
        // One text, cut anywhere, so that matches and characters lie across the cuts.
        let spacing = [10, 300][rng.usize(..2)];
        let mut rest = &text(&mut rng, "ACGTACGT ", &[ADAPTER.into()], 3, spacing, 14_000)[..];
        let mut texts = Vec::new();
        while !rest.is_empty() {
            let longest = [1, 40, 150, 600][rng.usize(..4)];
            texts.push(rest.split_off(..rng.usize(..longest).min(rest.len())).unwrap().to_vec());
        }
        hits += check(&pattern, &texts, source);
    }
    assert!(hits > 300, "{hits}");
}

#[test]
fn long_texts_and_full_blocks_keep_their_order() {
    let mut rng = Rng::with_seed(311);
    let read = |number: usize| {
        let length = if number % 400 == 7 { 9000 } else { 150 };
        let adapter = if number % 3 == 1 { &ADAPTER[number % 4..] } else { "" };
        (word(&mut rng, "ACGT", 0..length) + adapter).into_bytes()
    };
    let reads: Vec<Vec<u8>> = (0..1500).map(read).collect();
    assert_eq!(check(&are!(L<3>("AGATCGGAAGAGCACACGTCTGAACTCCAGTCA")), &reads, "reads"), 500);
    assert_eq!(check(&are!(L<1>("AGATCGGAAG")), &[], "no reads"), 0);
}

#[test]
fn the_shortest_match_is_found_between_the_matches_of_other_texts() {
    let shortest = &ADAPTER[3..];
    let texts: Vec<Vec<u8>> = (0..40)
        .flat_map(|padding| {
            let padding = "C".repeat(padding);
            [ADAPTER.into(), shortest.into(), format!("{padding}{shortest}{padding}"), padding]
        })
        .map(String::into_bytes)
        .collect();
    let pattern = Pattern::new(&format!("L<3>({ADAPTER:?})")).unwrap();
    assert_eq!(check(&pattern, &texts, "shortest"), 120);
}

#[test]
fn it_reads_only_some_texts_ahead() {
    let taken = Cell::new(0);
    let endless = std::iter::repeat_with(|| taken.update(|count| count + 1)).map(|()| "");
    assert_eq!(
        are!(L<1>("adapter")).find_best_each(endless).take(3).collect::<Vec<_>>(),
        [None; 3]
    );
    assert!(taken.get() < 100_000);
}
