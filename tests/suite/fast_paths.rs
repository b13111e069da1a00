//! The fast code, held against the core on texts long enough to reach it.

use are::{Matcher, Pattern};
use fastrand::Rng;

use crate::generators::{COSTS, MIXED, PROSE, expression, placed_expression, text};
use crate::support::{
    IS_CORE_ONLY, check_search, check_spans, core_twin, mutate, rounds, scan_in_pieces,
    traced_spans, word,
};

fn check(rng: &mut Rng, source: &str, background: &str, samples: &[String], edits: usize) -> usize {
    let builder = Pattern::builder().optimize(source.len().is_multiple_of(2));
    let (pattern, mut found) = (builder.build(source).unwrap(), 0);
    let twin = core_twin(source);
    for (spacing, length) in [(20, 100), (60, 300), (100, 1500), (10, 6000), (1500, 40_000)] {
        let text = text(rng, background, samples, edits, spacing, length);
        let plain: Vec<_> = twin.find_ends(&text).collect();
        assert_eq!(pattern.find_ends(&text).collect::<Vec<_>>(), plain, "{source}");
        assert_eq!(scan_in_pieces(&pattern, &text, || rng.usize(..length / 2)), plain, "{source}");
        if length == 1500 {
            assert!(pattern.find_iter(&text).eq(twin.find_iter(&text)), "{source}");
            check_search(&pattern, &text, source.starts_with("bytes"), source);
        }
        found += plain.len();
    }
    found
}

#[test]
fn words_of_every_kind() {
    let mut rng = Rng::with_seed(30);
    for round in 0..rounds(42) {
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
        let ends: Vec<_> = core_twin(source).find_ends(&framed).collect();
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

#[test]
fn random_expressions() {
    let (mut rng, mut matched) = (Rng::with_seed(34), 0);
    for _ in 0..rounds(60) {
        let (body, sample) = expression(&mut rng, 4, 2);
        let source = format!(
            "{} max_table_bytes = 8000; {COSTS} {body}",
            ["", "", "ignore_case;"][rng.usize(..3)]
        );
        let (pattern, samples) = (Pattern::new(&source).unwrap(), [sample]);
        let long = text(&mut rng, "mnopqrstuvw", &samples, 1, 150, 3000);
        let twin = core_twin(&source);
        let plain: Vec<_> = twin.find_ends(&long).collect();
        assert_eq!(pattern.find_ends(&long).collect::<Vec<_>>(), plain, "{source}");
        check_search(&pattern, &text(&mut rng, MIXED, &samples, 0, 10, 60), false, &source);
        for _ in 0..20 {
            let input = mutate(&mut rng, &samples[0], MIXED, 2);
            assert_eq!(pattern.distance(&input), twin.distance(&input), "{source} on {input:?}");
        }
        matched += usize::from(!plain.is_empty());
    }
    assert!(matched > 40);
}

#[test]
fn random_expressions_with_positions() {
    let (mut rng, mut matched) = (Rng::with_seed(35), 0);
    for _ in 0..rounds(60) {
        let (body, sample) = placed_expression(&mut rng);
        let source = format!(
            "{} max_table_bytes = {}; {COSTS} {body}",
            ["", "", "ignore_case;"][rng.usize(..3)],
            [0, 8000][rng.usize(..2)]
        );
        let (pattern, samples) = (Pattern::new(&source).unwrap(), [sample]);
        let long = text(&mut rng, "mnopqrstuvw ", &samples, 0, 150, 1500);
        let twin = core_twin(&source);
        let plain: Vec<_> = twin.find_ends(&long).collect();
        assert_eq!(scan_in_pieces(&pattern, &long, || 1), plain, "{source}");
        assert_eq!(pattern.find_ends(&long).collect::<Vec<_>>(), plain, "{source}");
        assert_eq!(scan_in_pieces(&pattern, &long, || rng.usize(..700)), plain, "{source}");
        #[cfg(feature = "std")]
        assert!(
            pattern
                .scan_reader(&long[..])
                .map(|end| end.unwrap())
                .eq(plain.iter().map(|&(end, distance)| (end as u64, distance)))
        );
        for text in [&long[..], &long[..long.len().min(400)]] {
            assert!(pattern.find_iter(text).eq(twin.find_iter(text)), "{source}");
            assert_eq!(pattern.find_best(text), twin.find_best(text), "{source}");
        }
        let short = text(&mut rng, MIXED, &samples, 0, 4, 25);
        check_spans(&pattern, &short, traced_spans(&pattern, &short, false), &source);
        matched += usize::from(!plain.is_empty());
    }
    assert!(matched > 25);
}

/// The lengths lie on both sides of the seams of the bit-parallel blocks and of the lanes.
#[test]
fn long_words() {
    let mut rng = Rng::with_seed(36);
    let lengths = [15, 16, 17, 31, 32, 33, 63, 64, 65, 100, 127, 128, 129, 200, 300];
    for round in 0..rounds(lengths.len()) {
        let (length, symbols) =
            (lengths[round % lengths.len()], ["ACGT", PROSE, "ACGT", "абвг"][rng.usize(..4)]);
        let (target, edits) =
            (word(&mut rng, symbols, length..length + 1), rng.usize(3..=length / 4));
        let name = ["L", "L", "T", "H"][rng.usize(..4)];
        let pattern = Pattern::new(&format!("{name}<{edits}>({target:?})")).unwrap();
        let plain = core_twin(pattern.as_str());
        for (spacing, length) in [(20, 150), (600, 5000)] {
            let text =
                text(&mut rng, symbols, std::slice::from_ref(&target), edits, spacing, length);
            assert_eq!(
                pattern.find_ends(&text).collect::<Vec<_>>(),
                scan_in_pieces(&plain, &text, || 7),
                "{pattern}"
            );
            assert!(pattern.find_iter(&text).eq(plain.find_iter(&text)), "{pattern}");
            assert_eq!(pattern.find_best(&text), plain.find_best(&text), "{pattern}");
        }
    }
}

#[test]
fn weights_declared_and_asked() {
    let mut rng = Rng::with_seed(37);
    let cost = |seen: Option<char>, wanted: Option<char>| match seen.zip(wanted) {
        Some(('A', 'G') | ('G', 'A') | ('C', 'T') | ('T', 'C')) => Some(1),
        Some(_) => Some(2),
        None => Some(3),
    };
    let samples = ["AGAGTTTGATCCTGGCTCAG".to_owned()];
    for bound in 0..10 {
        let source = format!(
            "cost K = {{ A <-> G: 1, C <-> T: 1, . -> .: 2, . <-> (): 3 }}; K<{bound}>({})",
            samples[0]
        );
        assert!(check(&mut rng, &source, "ACGT", &samples, 2) > 0, "{source}");
        let (declared, text) =
            (Pattern::new(&source).unwrap(), text(&mut rng, "ACGT", &samples, 2, 500, 20_000));
        let asked = are::are!(cost K = dyn cost; K<{ bound }>(AGAGTTTGATCCTGGCTCAG));
        assert!(
            asked.find_ends(&text).eq(declared.find_ends(&text))
                && asked.find_iter(&text).eq(declared.find_iter(&text)),
            "{bound}"
        );
        let unit = Pattern::new(&format!("L<{bound}>({})", samples[0])).unwrap();
        assert!(
            are::are!(L<{ bound }>(AGAGTTTGATCCTGGCTCAG))
                .find_iter(&text)
                .eq(unit.find_iter(&text)),
            "{bound}"
        );
    }
}

#[test]
fn parts_with_anything_between_them() {
    let mut rng = Rng::with_seed(38);
    let samples = ["Nebuchadnezzar", " Jerusalem ", "Babylon"].map(String::from);
    let shapes = [
        "L<2>(Nebuchadnezzar) .* L<1>(Jerusalem)",
        "word!(T<1>(Jerusalem)) .* \"Babylon\" .* H<1>(Nebuchadnezzar)",
        "\"Babylon\" .* word!(L<2>(Jerusalem))",
    ];
    for round in 0..rounds(12) {
        let shape = shapes[round % shapes.len()];
        let hopping = Pattern::new(&format!("max_table_bytes = 0; {shape}")).unwrap();
        assert!(hopping.plan().to_string().contains("filters: exact pieces"), "{}", hopping.plan());
        let plain = core_twin(hopping.as_str());
        let text = text(&mut rng, PROSE, &samples, 1, 400, 6000);
        for pattern in [&hopping, &Pattern::new(shape).unwrap()] {
            assert!(pattern.find_ends(&text).eq(plain.find_ends(&text)), "{pattern}");
            assert!(
                plain.find_ends(&text).eq(scan_in_pieces(pattern, &text, || rng.usize(..1500))),
                "{pattern}"
            );
            assert!(pattern.find_iter(&text).eq(plain.find_iter(&text)), "{pattern}");
            assert_eq!(pattern.find_best(&text), plain.find_best(&text), "{pattern}");
        }
    }
}

/// Lanes leave characters past ASCII to a filter that reads symbols, and the two take turns.
#[test]
fn slow_patterns_in_any_script() {
    let mut rng = Rng::with_seed(39);
    let shapes = ["X | H<1>(Y)", "word!(X) | Y", "X .{0,9} Y | X", "X{1,}", "K<3>(W) | Y"];
    for round in 0..rounds(15) {
        let symbols = ["абвгдеклмнор ", "中华人民共和国a𝒳", "acgtacgtacgtacgté"][round % 3];
        let target = word(&mut rng, symbols, 14..80);
        let (other, edits) = (word(&mut rng, symbols, 20..24), target.chars().count() / 5);
        let piece = |letter| match letter {
            'X' => format!("{}<{edits}>({target:?})", ["L", "T"][round % 2]),
            'W' => format!("{target:?}"),
            'Y' => format!("{other:?}"),
            other => other.to_string(),
        };
        let costs = r#"cost K = { "аб" <-> "в": 1, "cc" <-> c: 1, "ac" -> "ga": 2, . -> .: 1, . <-> (): 1 };"#;
        let shape: String = shapes[round % shapes.len()].chars().map(piece).collect();
        let pattern = Pattern::new(&format!("max_table_bytes = 0; {costs} {shape}")).unwrap();
        assert!(pattern.plan().to_string().contains("edits in lanes"), "{pattern}");
        let samples = [format!(" {target} "), other];
        let mut mixed = Vec::new();
        for background in [symbols, "mnopq", symbols, "mnopq"] {
            let length = rng.usize(100..2500);
            mixed.extend(text(&mut rng, background, &samples, edits, 300, length));
        }
        let plain: Vec<_> = core_twin(pattern.as_str()).find_ends(&mixed).collect();
        assert!(!plain.is_empty() && pattern.find_ends(&mixed).eq(plain.clone()), "{pattern}");
        assert_eq!(scan_in_pieces(&pattern, &mixed, || rng.usize(..3000)), plain, "{pattern}");
    }
}

/// The bounds lie on both sides of each further bit of a counter.
#[test]
fn substitutions_in_long_words() {
    let (mut rng, mut found) = (Rng::with_seed(43), 0);
    for round in 0..rounds(10) {
        let (length, bound) =
            ([64, 65, 128, 129, 200][round % 5], rng.choice([0, 1, 7, 8, 31, 32, 70]).unwrap());
        let (directive, symbols) = rng
            .choice([
                ("", "ab"),
                ("", "aбc"),
                ("alphabet [ab];", "ab"),
                ("fold { c -> a };", "abc"),
            ])
            .unwrap();
        let target = word(&mut rng, symbols, length..length + 1);
        let source = format!("max_table_bytes = 0; {directive} H<{bound}>({target:?})");
        let (pattern, twin) = (Pattern::new(&source).unwrap(), core_twin(&source));
        assert!(IS_CORE_ONLY || pattern.plan().to_string().contains("ends: bit-parallel counters"));
        let mut text = String::new();
        for errors in [bound + 1, bound / 2, bound, 0] {
            let mut copy: Vec<char> = target.chars().collect();
            (0..errors).for_each(|_| copy[rng.usize(..length)] = rng.choice(['a', 'b']).unwrap());
            text.extend(copy);
            text += &word(&mut rng, "aabb#", 0..40);
        }
        let ends: Vec<_> = twin.find_ends(&text).collect();
        assert_eq!(scan_in_pieces(&pattern, text.as_bytes(), || 50), ends, "{source}");
        assert!(pattern.find_iter(&text).eq(twin.find_iter(&text)), "{source}");
        assert_eq!(pattern.find_best(&text), twin.find_best(&text), "{source}");
        found += ends.len();
    }
    assert!(found > 25, "{found}");
}

/// The lengths of the texts lie on both sides of each lane of a strip, and of a strip's own end.
#[test]
fn words_in_short_reads() {
    let (mut rng, mut found) = (Rng::with_seed(40), 0);
    let lengths = [20, 63, 64, 65, 128, 150, 193, 256, 257, 512, 513, 1000, 2048, 2049];
    for round in 0..rounds(4 * lengths.len()) {
        let target = word(&mut rng, "ACGT", 4..66);
        let operator =
            format!("{}<{}>", ["L", "T"][rng.usize(..2)], rng.usize(1..=target.len() / 3));
        let (directive, after) =
            [("", ""), ("ignore_case;", ""), ("alphabet [ACGT];", ""), ("bytes;", " $")]
                [rng.usize(..4)];
        let source = format!("max_table_bytes = 0; {directive} {operator}({target}){after}");
        let mut read = word(&mut rng, ["ACGT", "ACGT", "ACGTACGTa\0é"][round % 3], 2100..2101);
        for _ in 0..2 {
            let at =
                read.char_indices().nth(rng.usize(..lengths[round % lengths.len()])).unwrap().0;
            read.insert_str(at, &mutate(&mut rng, &target, "ACGT", target.len() / 4));
        }
        let (pattern, read) =
            (Pattern::new(&source).unwrap(), &read.as_bytes()[..lengths[round % lengths.len()]]);
        let plain = core_twin(&source);
        assert!(pattern.find_iter(read).eq(plain.find_iter(read)), "{source}");
        assert!(pattern.find_ends(read).eq(plain.find_ends(read)), "{source}");
        assert_eq!(pattern.find_best(read), plain.find_best(read), "{source}");
        found += usize::from(plain.occurs_in(read));
    }
    assert!(found > 25, "{found}");
}

/// The filters come from one side of the `&`, and the greatest length of a match from the other.
#[test]
#[allow(deprecated, reason = "it matches nothing")]
fn an_intersection_that_shortens_its_other_side() {
    assert_eq!(are::are!(word!(T<1>("international") & .{2,8})).find("an international"), None);
    let mut rng = Rng::with_seed(43);
    for most in [3, 8, 11, 12, 13, 14] {
        for shape in ["X", "(X) ' ' H<1>(the)", "within!(1, X) | L<2>(considerations)"] {
            let source = shape.replace('X', &format!("T<1>(international) & .{{2,{most}}}"));
            let samples = [" international the ".into()];
            assert!(check(&mut rng, &source, PROSE, &samples, 1) == 0 || most >= 12, "{source}");
        }
    }
}

/// The repeats lie on both sides of the most walks that go in lockstep.
#[test]
fn long_matches_of_a_dfa() {
    let (mut rng, mut found) = (Rng::with_seed(44), 0);
    for count in [1, 5, 30, 31, 32, 33, 70] {
        for shape in
            ["([ab]{N})* c", "a [ab]* H<1>(cc) | b{N}", "word!([ab]{N,} | L<1>(cab) [ab]*)"]
        {
            let source = shape.replace('N', &count.to_string());
            let (pattern, twin) = (Pattern::new(&source).unwrap(), core_twin(&source));
            assert!(pattern.plan().to_string().contains("spans: DFA, from every"), "{source}");
            for _ in 0..rounds(6) {
                let run =
                    |rng: &mut Rng| word(rng, "ab", 0..150) + ["c", " ", "cc"][rng.usize(..3)];
                let text: String = (0..5).map(|_| run(&mut rng)).collect();
                assert!(pattern.find_iter(&text).eq(twin.find_iter(&text)), "{source} in {text}");
                assert_eq!(pattern.find_best(&text), twin.find_best(&text), "{source} in {text}");
                found += twin.find_iter(&text).count();
            }
        }
    }
    assert!(found > 200, "{found}");
}
