//! Folding, held against folding the text by hand and mapping the offsets back.

use std::ops::Range;

use are::{CostTable, Matcher, MatcherSet, Nearest, Pattern, PatternSet, are};
use fastrand::Rng;

use crate::generators::{COSTS, MIXED, expression, placed_expression, text};
use crate::support::{
    Span, boundaries, check_spans, core_twin, mutate, rounds, scan_in_pieces, span, word,
};

const FOLDS: &str = r#"fold { ü -> "ab", [4 '@'] -> a, '-' -> () }; ignore_accents;"#;
const MARK: char = '\u{301}';

fn by_hand(character: char) -> String {
    match character {
        'ü' => "ab".into(),
        'ß' => "ss".into(),
        '4' | '@' => "a".into(),
        'é' => "e".into(),
        'É' => "E".into(),
        '-' | '\u{300}'..='\u{36F}' => String::new(),
        other => other.into(),
    }
}

fn folded(text: &[u8]) -> String {
    String::from_utf8_lossy(text).chars().map(by_hand).collect()
}

/// Another way to write `plain`.
fn disguised(rng: &mut Rng, plain: &str) -> String {
    let mut text = String::new();
    for character in
        plain.replacen("ss", "ß", rng.usize(..3)).replacen("ab", "ü", rng.usize(..3)).chars()
    {
        text.push(if character == 'a' && rng.u8(..3) == 0 { '4' } else { character });
        text.extend(["-", "\u{301}", "\u{301}\u{301}", "-\u{301}"].get(rng.usize(..20)).copied());
    }
    text
}

/// Each character of a text, with its part of the text and of the folded text.
fn characters(text: &[u8]) -> Vec<(Range<usize>, Range<usize>)> {
    let mut at = 0;
    let each = |pair: &[usize]| {
        let start = at;
        at += folded(&text[pair[0]..pair[1]]).len();
        (pair[0]..pair[1], start..at)
    };
    boundaries(text, false).windows(2).map(each).collect()
}

/// The kept characters, each with the marks after it.
fn kept(text: &[u8]) -> Vec<(Range<usize>, Range<usize>)> {
    let mut kept: Vec<(Range<usize>, Range<usize>)> = Vec::new();
    for (written, folded) in characters(text) {
        match kept.last_mut() {
            _ if !folded.is_empty() => kept.push((written, folded)),
            Some(last) if last.0.end == written.start && text[written.start] != b'-' => {
                last.0.end = written.end
            }
            _ => {}
        }
    }
    kept
}

fn spans_by_hand(plain: &Pattern, text: &[u8]) -> Vec<Span> {
    let (kept, folded) = (kept(text), folded(text));
    let span = |found: are::Match| {
        let first = kept.iter().find(|character| character.1.start == found.start())?;
        let last = kept.iter().find(|character| character.1.end == found.end())?;
        Some((first.0.start, last.0.end, found.distance()))
    };
    plain.find_overlapping_iter(&folded).filter_map(span).collect()
}

fn check_fields(pattern: &Pattern, plain: &Pattern, input: &[u8]) {
    let (context, kept) = (format!("{pattern} on b\"{}\"", input.escape_ascii()), kept(input));
    assert_eq!(pattern.distance(input), plain.distance(folded(input)), "{context}");
    let Some((aligned, expected)) = pattern.align(input).zip(plain.align(folded(input))) else {
        return assert_eq!(pattern.distance(input), None, "{context}");
    };
    assert_eq!(
        (folded(aligned.corrected_bytes()), aligned.cigar()),
        (expected.corrected().into(), expected.cigar()),
        "{context}"
    );
    let mut edited = input.to_vec();
    aligned
        .edits()
        .iter()
        .rev()
        .for_each(|edit| drop(edited.splice(edit.range(), edit.wanted_bytes().iter().copied())));
    assert_eq!(edited, aligned.corrected_bytes(), "{context}");
    let groups = pattern.groups(input).unwrap();
    for (name, range) in
        plain.groups(folded(input)).unwrap().iter().filter(|group| !group.1.is_empty())
    {
        let inside: Vec<_> =
            kept.iter().filter(|own| own.1.start < range.end && range.start < own.1.end).collect();
        assert_eq!(
            groups.get(name),
            Some(inside[0].0.start..inside[inside.len() - 1].0.end),
            "{name} of {context}"
        );
    }
}

#[test]
fn folding_agrees_with_folding_by_hand() {
    let (mut rng, mut ends) = (Rng::with_seed(200), 0);
    for round in 0..rounds(40) {
        let ((first, head), (second, tail)) =
            (expression(&mut rng, 2, 2), expression(&mut rng, 1, 1));
        let (written, by_hand, sample) = match round % 4 {
            0 => (r#"re!("(?<r>ß[é4]+|[ü-])")"#, r#"re!("(?<r>ss[ea]+|ab|)")"#, "ssea"),
            1 => (r#"L<1>(re!("(?i)É[^é]s"))"#, r#"L<1>(re!("(?i)E[^e]s"))"#, "Eks"),
            2 => ("[4ß]", "(a | ss)", "ss"),
            _ => ("()", "()", ""),
        };
        let source = |middle: &str| format!("{COSTS} (x: {first}) {middle} (y: {second})");
        let engine = ["", "max_table_bytes = 0;", "core_only;"][rng.usize(..3)];
        let pattern = Pattern::new(&format!(
            "{engine} {FOLDS} {}",
            source(written).replace("\"ss\"", "\"ß\"")
        ))
        .unwrap();
        let plain = Pattern::new(&source(by_hand).replace('é', "e").replace('É', "E")).unwrap();
        let samples = [(); 3].map(|()| disguised(&mut rng, &format!("{head}{sample}{tail}")));
        for sample in &samples {
            check_fields(&pattern, &plain, mutate(&mut rng, sample, "abß-\u{301}", 1).as_bytes());
        }
        let text = text(&mut rng, "abs ü-\u{301}", &samples, 0, 4, 50);
        ends += check_spans(&pattern, &text, spans_by_hand(&plain, &text), pattern.as_str());
        assert_eq!(
            scan_in_pieces(&pattern, &text, || rng.usize(1..6)),
            pattern.find_ends(&text).collect::<Vec<_>>(),
            "{pattern}"
        );
    }
    assert!(ends > 40, "{ends}");
}

/// The fast code reads plain stretches and others in different ways, a block at a time.
#[test]
fn long_texts_agree_with_the_core() {
    let (mut rng, mut matches) = (Rng::with_seed(201), 0);
    for round in 0..rounds(10) {
        let (body, sample) = match round % 3 {
            0 => placed_expression(&mut rng),
            shape => {
                let target = word(&mut rng, "abcdess", 8..14);
                (format!("{}(T<1>({target:?}))", ["", "word!"][shape - 1]), format!(" {target} "))
            }
        };
        let source = format!("{} {COSTS} {body}", [FOLDS, "ignore_accents;"][rng.usize(..2)]);
        let (pattern, twin) = (Pattern::new(&source).unwrap(), core_twin(&source));
        let mut whole = Vec::new();
        for _ in 0..3 {
            let (samples, length) =
                ([sample.clone(), disguised(&mut rng, &sample)], [300, 3000, 9000][rng.usize(..3)]);
            whole.extend(text(&mut rng, "mnopqr ", &[folded(sample.as_bytes())], 1, 200, length));
            whole.extend(text(
                &mut rng,
                &format!("{MIXED}-\u{301}ü"),
                &samples,
                0,
                100,
                length / 4,
            ));
        }
        let found: Vec<Span> = twin.find_iter(&whole).map(span).collect();
        assert_eq!(pattern.find_iter(&whole).map(span).collect::<Vec<_>>(), found, "{source}");
        let ends: Vec<_> = twin.find_ends(&whole).collect();
        assert_eq!(pattern.find_ends(&whole).collect::<Vec<_>>(), ends, "{source}");
        assert_eq!(scan_in_pieces(&pattern, &whole, || rng.usize(1..5000)), ends, "{source}");
        matches += found.len();
    }
    assert!(matches > 100, "{matches}");
}

#[test]
fn dropped_characters_and_marks_in_any_number_are_read_once() {
    let name = are!(fold { '-' -> () }; ignore_accents; word!(L<1>("Muñoz")));
    let marks = MARK.to_string().repeat(20_000);
    assert_eq!(name.find_iter("-".repeat(50_000) + &marks).count(), 0);
    let text = format!("-Mun{marks}oz{marks}-");
    assert_eq!(name.find_iter(&text).map(span).collect::<Vec<_>>(), [(1, text.len() - 1, 0)]);
    assert_eq!(name.align(&text).unwrap().corrected(), text);
    // These two halves of `ñ` are invalid, even once the sign between them is dropped.
    assert_eq!(
        [&b"Mu\xC3-\xB1oz"[..], b"Mu\xC3oz"].map(|input| name.distance(input)),
        [None, Some(1)]
    );
}

#[test]
fn an_edit_gives_the_patterns_own_spelling() {
    let corrected = |matcher: &dyn are::DynMatcher| {
        ["Munos", "Mu\u{301}xoz"].map(|typed| matcher.align(typed).unwrap().corrected().to_owned())
    };
    let expected = ["Munoz", "Mu\u{301}ñoz"];
    assert_eq!(corrected(&are!(ignore_accents; L<1>("Muñoz"))), expected);
    let names = PatternSet::from_words("ignore_accents; L<1>(_)", ["Muñoz"; 200]).unwrap();
    assert_eq!(
        (corrected(&names.member(0)), names.label(0)),
        (expected.map(String::from), "Muñoz")
    );
    let words: Vec<_> = are!(ignore_accents; L<1>("sé" | "se" | "sa"))
        .corrections("sx")
        .map(|it| it.corrected().to_owned())
        .collect();
    assert_eq!(words, ["sa", "sé"]);
}

#[test]
fn every_form_folds() {
    are! {
        ignore_case;
        fold { ä -> "ae", '\u{308}' -> e, ' ' -> () };
        struct Bear = word!("Bär");
        enum Animal { Bear = word!(L<1>("Bär")), Beetle = word!(L<1>("Käfer")) }
    }
    const { assert!(Bear.matches_const(" BA\u{308}R") && !Bear.matches_const("bar")) };
    let mut stream = Animal::stream();
    "k Ä fr".bytes().for_each(|byte| stream.push(byte));
    assert_eq!([stream.nearest(), Animal::nearest("KAEFR")], [Nearest::One(Animal::Beetle, 1); 2]);
    let latin = are!(bytes; fold { b'\xE9' -> e }; cost K = dyn |_, _| Some(2); K<{ 2 }>("cafe"));
    assert_eq!(latin.find(b"un kaf\xE9").map(span), Some((3, 7, 2)));
    let costs = CostTable::new().rule(['ß', 'x'], 'é', 1).rule('é', 'e', 3);
    let table = Pattern::builder()
        .cost("K", costs)
        .build("ignore_accents; alphabet [a-z]; K<1>(be)")
        .unwrap();
    assert_eq!(
        ["bé", "bss", "bß", "bs"].map(|input| table.distance(input)),
        [Some(0), Some(1), Some(1), None]
    );
}

#[cfg(feature = "fst")]
#[test]
fn an_fst_is_searched_through_the_folding() {
    use fst::IntoStreamer;

    let index = fst::Set::from_iter(["Munch", "Munoz", "Mun\u{303}os", "Muñoz"]).unwrap();
    let found =
        index.search(are!(ignore_accents; word!(L<1>("Muñoz")))).into_stream().into_strs().unwrap();
    assert_eq!(found, ["Munoz", "Mun\u{303}os", "Muñoz"]);
}

#[test]
fn mistakes_get_a_remedy() {
    for (source, message, help) in [
        (r#"fold { a -> "123456789" }; a"#, "at most 8 others", "shorten it"),
        ("bytes; ignore_accents; a", "cannot go with `bytes`", "remove `bytes`"),
        ("tokens; fold { a -> b }; a", "cannot go with `tokens`", "in a class"),
        (r#"fold { "ph" -> f }; a"#, "sees one symbol", "cost rule"),
        ("fold { ü -> ue }; a", "expected `}`", "quote text"),
    ] {
        let error = Pattern::new(source).unwrap_err();
        assert!(error.message().contains(message) && error.help().contains(help), "{error}");
    }
    let error = PatternSet::new(["ignore_accents; a", "b"]).unwrap_err();
    assert!(
        error.member() == Some(1)
            && error.message().contains("disagree on folding")
            && error.help().contains("separate sets"),
        "{error}"
    );
}
