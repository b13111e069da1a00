//! The search filters, held against the plain walk on texts long enough to reach them.
//!
//! A scanner that is fed a few bytes at a time never filters, so it is the plain walk.

use are::{Matcher, Pattern};
use fastrand::Rng;

use crate::support::{check_search, mutate, scan_in_pieces, word};

const PROSE: &str = "eeettaaooiinnsshrdlucmfwy   ";

/// A text of `background`, with edited `samples` every `spacing` bytes or so, and now and then a
/// wide character or invalid UTF-8.
fn text(
    rng: &mut Rng,
    background: &str,
    samples: &[String],
    edits: usize,
    spacing: usize,
    length: usize,
) -> Vec<u8> {
    let oddities: [&[u8]; 6] =
        ["é".as_bytes(), "🦀".as_bytes(), b"\xFF", b"\xE2\x82", b"\x80\x80\x80", b"\0"];
    let mut text = Vec::new();
    loop {
        let sample = &samples[rng.usize(..samples.len())];
        let mut sample = mutate(rng, sample, background, edits + 1).into_bytes();
        if rng.u8(..5) == 0 {
            let at = rng.usize(..=sample.len());
            sample.splice(at..at, oddities[rng.usize(..6)].iter().copied());
        }
        text.extend(sample);
        if text.len() >= length {
            return text;
        }
        text.extend(word(rng, background, 0..2 * spacing).bytes());
    }
}

fn check(rng: &mut Rng, source: &str, background: &str, samples: &[String], edits: usize) -> usize {
    let (pattern, mut found) = (Pattern::new(source).unwrap(), 0);
    for (spacing, length) in [(20, 100), (100, 1500), (10, 6000), (1500, 40_000)] {
        let text = text(rng, background, samples, edits, spacing, length);
        let plain = scan_in_pieces(&pattern, &text, || 7);
        assert_eq!(pattern.find_ends(&text).collect::<Vec<_>>(), plain, "{source}");
        assert_eq!(scan_in_pieces(&pattern, &text, || rng.usize(..length / 2)), plain, "{source}");
        if length == 1500 {
            check_search(&pattern, &text, source.starts_with("bytes"), source);
        }
        found += plain.len();
    }
    found
}

#[test]
fn words_of_every_kind() {
    let mut rng = Rng::with_seed(30);
    for round in 0..42 {
        let symbols = ["ACGT", PROSE, "абвгдеклмнор "][round % 3];
        let target = word(&mut rng, symbols, 6..45);
        let edits = rng.usize(..=target.chars().count() / 5);
        let directive =
            ["", "bytes; ", "ignore_case; ", "max_table_bytes = 20000; "][rng.usize(..4)];
        let engine =
            if edits > 2 && !directive.starts_with("max") { "max_table_bytes = 0; " } else { "" };
        let name = ["L", "L", "T", "H", "D", "I", "L"][round % 7];
        let source = format!("{directive}{engine}{name}<{edits}>({target:?})");
        assert!(check(&mut rng, &source, symbols, &[target], edits) > 0, "{source}");
    }
}

#[test]
fn alternations_classes_loops_and_costs() {
    let mut rng = Rng::with_seed(31);
    let cases: [(&str, &[&str]); 14] = [
        (
            r#"L<2>(re!("(king|prince)s? of (Babylon|Assyria|Egypt)"))"#,
            &["kings of Egypt", "prince of Assyria"],
        ),
        (
            r#"L<1>(re!("[A-Z][a-z]+ the son of [A-Z][a-z]+"))"#,
            &["Joshua the son of Nun", "Aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa the son of Bb"],
        ),
        (r#"ignore_case; L<1>("kiss the sky")"#, &["\u{212A}iſs THE ſ\u{212A}y", "KISS the sky"]),
        (
            r#"cost O = { O <-> 0: 0, [lI] <-> 1: 1, . -> .: 3 }; "INV-" O<3>("10" [0-9]{4})"#,
            &["INV-lO2345", "INV-1O0O99"],
        ),
        (r#"cost O = { ' ' -> (): 0, . -> .: 1 }; O<1>("watermark")"#, &["w a t e r    mark"]),
        (
            r#"cost V = { () -> [aeiou]: 0, . <-> .: 1 }; V<1>("strengthening")"#,
            &["strngthnng", "strengthning"],
        ),
        (r#"I<1>(D<1>(H<1>("misunderstanding")))"#, &["misunderstanding"]),
        (r#"T<1>(T<1>("transposition"))"#, &["rtansopsition", "transposition"]),
        (
            r#"L<1>("alpha-one") | H<2>("bravo-twenty") | "xyz""#,
            &["alpha-one", "bravo-twenty", "xyz"],
        ),
        (r#"L<1>("start") [^'\n']{0,30} L<1>("finish")"#, &["start and then finish"]),
        (r#"L<1>("category") & ~"category""#, &["category"]),
        (r#"(L<1>("abracadabra") ' '){2,3}"#, &["abracadabra abracadabra "]),
        (
            r#"alphabet [a-z]; L<2>("alphabetical" s*)"#,
            &["alphabeticalsssssssssssssssssssssssssssss"],
        ),
        (r#"H<1>("bad\u{FFFD}bytes")"#, &["bad\u{FFFD}bytes", "badbytes"]),
    ];
    for (source, samples) in cases {
        let samples: Vec<String> = samples.iter().map(|&sample| sample.into()).collect();
        assert!(check(&mut rng, source, PROSE, &samples, 1) > 0, "{source}");
    }
}

/// The seams of blocks, cells, slices and chunks are at multiples of 32 bytes.
#[test]
fn a_match_is_found_across_every_seam() {
    let mut rng = Rng::with_seed(32);
    let cases = [
        ("L<1>(Nebuchadnezzar)", "Nebuchaénezzar"),
        (
            "max_table_bytes = 0; L<6>(AGATCGGAAGAGCACACGTCTGAACTCCAGTCA)",
            "AGTTCGAAGAGCTCACGTCGAACTCCTGTCA",
        ),
        ("L<1>([a-f][0-9]){3}", "a1b2c3"),
        ("H<1>([a-p]{9})", "abcdXfghi"),
    ];
    for (source, sample) in cases {
        let pattern = Pattern::new(source).unwrap();
        let framed = format!("{0}{sample}{0}", "-".repeat(40));
        let ends: Vec<_> = scan_in_pieces(&pattern, framed.as_bytes(), || 1);
        assert!(!ends.is_empty());
        for seam in [64, 128, 1088, 4096, 32_768, 32_832] {
            for _ in 0..8 {
                let start = seam - 40 - rng.usize(..=sample.len().min(seam - 40));
                let text = format!("{}{framed}{}", "-".repeat(start), "-".repeat(35_000 - start));
                let expected = ends.iter().map(|&(end, distance)| (start + end, distance));
                assert!(pattern.find_ends(&text).eq(expected), "{source} at {start}");
            }
        }
    }
}

/// The first piece is common at first, so that filter rests for a while. Later matches have only
/// that piece, and in some of the texts one lies across the place where the filter comes back.
#[test]
fn a_filter_that_is_dropped_and_taken_up_again_loses_nothing() {
    let pattern = Pattern::new("L<1>(abcdefghijklmnop)").unwrap();
    for shift in (0..64).step_by(4) {
        let (noise, near) = ("abcdefghijkl".repeat(500), format!("{:64}", "abcdefghijkl-nop"));
        let text = noise + &" ".repeat(shift) + &near.repeat(5000);
        assert_eq!(pattern.find_ends(&text).count(), 5000, "shifted by {shift}");
    }
}

const MIXED: &str = "abcdksABK éÉ語";

/// A random expression that is long enough to have filters, and a word that is in or near it.
fn expression(rng: &mut Rng, depth: u32, operators: u32) -> (String, String) {
    let part = |rng: &mut Rng| expression(rng, depth - 1, operators);
    match if depth == 0 { 0 } else { rng.u8(..16) } {
        0..=2 => {
            let text = word(rng, [MIXED, "abcdefgh"][depth as usize % 2], 2..12);
            (format!("{text:?}"), text)
        }
        3 => {
            [("[a-d]", "c"), (".", "語"), ("[aé]{1,}", "aéaaaé"), ("[^' ']*", "kk"), ("[sk]?", "")]
                .map(|(text, sample)| (text.into(), sample.into()))[rng.usize(..5)]
            .clone()
        }
        4..=7 => {
            let (first, second) = (part(rng), part(rng));
            (format!("{} {}", first.0, second.0), first.1 + &second.1)
        }
        8 => {
            let (first, second) = (part(rng), part(rng));
            (format!("({} | {})", first.0, second.0), if rng.bool() { first.1 } else { second.1 })
        }
        9 => {
            let ((text, sample), (sign, copies)) =
                (part(rng), [("?", 1), ("{2}", 2), ("{1,3}", 3), ("*", 2)][rng.usize(..4)]);
            (format!("({text}){sign}"), sample.repeat(copies))
        }
        10 => {
            Some(part(rng)).map(|(text, sample)| (format!("(~(a .*) & {text})"), sample)).unwrap()
        }
        _ if operators == 0 => part(rng),
        _ => {
            let (text, sample) = expression(rng, depth - 1, operators - 1);
            let name = ["L", "L", "T", "H", "D", "I", "Twins", "Spaces", "Drops"][rng.usize(..9)];
            let sample = match name {
                "Twins" => sample.replace('a', "é").replace('語', "b"),
                "Spaces" => sample.replace('b', "b   "),
                "Drops" => sample.replace('c', ""),
                _ => mutate(rng, &sample, MIXED, 1),
            };
            (format!("{name}<{}>({text})", rng.u32(1..=operators)), sample)
        }
    }
}

#[test]
fn random_expressions() {
    let costs = "cost Twins = { é <-> a: 0, b -> '語': 0, . -> .: 1 }; cost Spaces = { ' ' -> (): 0, () -> .: 1 };
        cost Drops = { () -> c: 0, . <-> (): 2, . -> .: 1 };";
    let (mut rng, mut matched) = (Rng::with_seed(34), 0);
    for _ in 0..60 {
        let (body, sample) = expression(&mut rng, 4, 2);
        let source = format!(
            "{} max_table_bytes = 8000; {costs} {body}",
            ["", "", "ignore_case;"][rng.usize(..3)]
        );
        let (pattern, samples) = (Pattern::new(&source).unwrap(), [sample]);
        let long = text(&mut rng, "mnopqrstuvw", &samples, 1, 150, 3000);
        let plain = scan_in_pieces(&pattern, &long, || 7);
        assert_eq!(pattern.find_ends(&long).collect::<Vec<_>>(), plain, "{source}");
        check_search(&pattern, &text(&mut rng, MIXED, &samples, 0, 10, 60), false, &source);
        // A stream has neither the length check nor the walk for short words.
        for _ in 0..20 {
            let (input, mut stream) = (mutate(&mut rng, &samples[0], MIXED, 2), pattern.stream());
            stream.feed(&input);
            assert_eq!(pattern.distance(&input), stream.distance(), "{source} on {input:?}");
        }
        matched += usize::from(!plain.is_empty());
    }
    assert!(matched > 40);
}
