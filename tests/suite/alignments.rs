//! Groups and alignments.

use are::{Alignment, EditKind, Matcher, Pattern, are};
use fastrand::Rng;

use crate::definitions::on_both_engines;
use crate::generators::{COSTS, MIXED, placed_expression};
use crate::model::Model;
use crate::support::{mutate, rounds};

/// The edits must turn the input into the corrected word, and cost the distance.
fn check_edits(alignment: &Alignment, input: &str, context: &str) {
    let (mut edited, mut done) = (String::new(), 0);
    for edit in alignment.edits() {
        edited += &input[done..edit.range().start];
        edited += edit.wanted();
        done = edit.range().end;
    }
    assert_eq!(edited + &input[done..], alignment.corrected(), "{context}");
    // The second side of `&` adds to the distance, and has no edits.
    let cost: u32 = alignment.edits().iter().map(|edit| edit.cost()).sum();
    assert!(
        cost == alignment.distance() || cost < alignment.distance() && context.contains('&'),
        "{context}"
    );
    let cigar = alignment.cigar();
    let counted = |signs: &str| -> usize {
        let runs = cigar
            .split_inclusive(|sign: char| !sign.is_ascii_digit())
            .map(|run| run.split_at(run.len() - 1));
        runs.filter(|run| signs.contains(run.1)).map(|run| run.0.parse::<usize>().unwrap()).sum()
    };
    assert_eq!(
        (counted("=XD"), counted("=XI")),
        (input.chars().count(), alignment.corrected().chars().count()),
        "{context}"
    );
}

/// The same pattern with no edits that cost anything.
fn without_edits(text: &str) -> Pattern {
    Pattern::new(&text.replace("<1>", "<0>").replace("<2>", "<0>")).unwrap()
}

/// Whether some choice of `symbols` for the unknown ones gives a match.
fn can_match(pattern: &Pattern, corrected: &str, symbols: &str) -> bool {
    let Some(at) = corrected.find('\u{FFFD}') else {
        return pattern.matches(corrected.replace('\u{1}', "\u{FFFD}"));
    };
    symbols.chars().any(|symbol| {
        can_match(
            pattern,
            &format!("{}{symbol}{}", &corrected[..at], &corrected[at + 3..]),
            symbols,
        )
    })
}

#[test]
fn edits_turn_the_input_into_a_word_of_the_pattern() {
    let (mut rng, mut edited) = (Rng::with_seed(70), 0);
    for model in (0..rounds(500)).map(|_| Model::random(&mut rng)).collect::<Vec<_>>() {
        let text = model.text();
        if model.bytes || text.contains(['&', '~']) {
            continue;
        }
        let (pattern, exact) = (Pattern::new(&text).unwrap(), without_edits(&text));
        for _ in 0..12 {
            let input = String::from_utf8_lossy(&model.input(&mut rng, 4).0).into_owned();
            let (alignment, context) = (pattern.align(&input), format!("{pattern} on {input:?}"));
            assert_eq!(
                alignment.as_ref().map(Alignment::distance),
                pattern.distance(&input),
                "{context}"
            );
            if let Some(alignment) = alignment {
                check_edits(&alignment, &input, &context);
                assert!(
                    can_match(&exact, alignment.corrected(), "abABéÉz\u{1}"),
                    "{context}: {alignment:?}"
                );
                edited += usize::from(!alignment.edits().is_empty());
            }
        }
    }
    assert!(edited > 200, "{edited}");
}

#[test]
fn every_engine_gives_the_same_groups_and_edits() {
    let (mut rng, mut edited) = (Rng::with_seed(71), 0);
    for _ in 0..rounds(40) {
        let (body, sample) = placed_expression(&mut rng);
        let patterns = on_both_engines(&format!("{COSTS} {body}"));
        for _ in 0..10 {
            let input = mutate(&mut rng, sample.trim(), MIXED, 1);
            let (alignment, context) = (patterns[0].align(&input), format!("{body} on {input:?}"));
            assert_eq!(alignment, patterns[1].align(&input), "{context}");
            assert_eq!(
                alignment.as_ref().map(Alignment::distance),
                patterns[0].distance(&input),
                "{context}"
            );
            let Some(alignment) = alignment else { continue };
            check_edits(&alignment, &input, &context);
            let groups = patterns[1].groups(&input).unwrap();
            assert!(
                ["x", "y"].iter().all(|name| groups.get(name) == alignment.group(name)),
                "{context}"
            );
            edited += usize::from(!alignment.edits().is_empty());
        }
    }
    assert!(edited > 20, "{edited}");
}

#[test]
fn a_bad_range_or_name_gives_none() {
    let (matcher, text) = (are!((all: .*)), "aéb");
    for (start, end) in [(0, 5), (3, 1), (2, 3), (1, 2), (9, 9), (usize::MAX, usize::MAX)] {
        assert!(
            matcher.groups_at(text, start..end).is_none()
                && matcher.align_at(text, start..end).is_none(),
            "{start}..{end}"
        );
    }
    assert_eq!(matcher.groups(text).unwrap().get("other"), None);
    assert_eq!(matcher.align(text).unwrap().corrected_group("other"), None);
    assert_eq!(matcher.groups(b"a\xFF\xC3").unwrap().get("all"), Some(0..3));
}

#[test]
fn groups_under_a_complement_or_a_second_side_are_never_set() {
    let groups = are!((first: a .) & (second: . b) & ~(third: cc));
    assert_eq!(groups.groups("ab").unwrap().iter().collect::<Vec<_>>(), [("first", 0..2)]);
    assert_eq!(are!((last: .)*).groups("abc").unwrap().get("last"), Some(2..3));
}

#[test]
fn nested_edits_of_one_symbol_are_one_edit() {
    let matcher = are!(cost A = { x -> y: 1 }; cost B = { y -> z: 2 }; A<1>(B<2>(az)));
    let alignment = matcher.align("ax").unwrap();
    let edits: Vec<_> = alignment
        .edits()
        .iter()
        .map(|edit| (edit.kind(), edit.range(), edit.wanted(), edit.cost()))
        .collect();
    assert_eq!(edits, [(EditKind::Substitute, 1..2, "z", 3)]);
}

#[test]
fn an_alignment_is_shown_in_three_lines() {
    assert_eq!(are!(L<3>("colour")).align("kolorr!").unwrap().to_string().lines().count(), 3);
    let shown = are!(L<1>("color")).align("colr").unwrap().to_string();
    assert!(shown.starts_with("col-r\n") && shown.ends_with("\ncolor"), "{shown}");
}

#[test]
fn replace_all_keeps_the_text_between_matches() {
    let starred = are!(word!(L<1>("darn")))
        .replace_all("Oh, darm! é darning", |found| "*".repeat(found.range().len()));
    assert_eq!(starred, "Oh, ****! é darning");
}

#[test]
fn a_long_span_is_aligned() {
    let alignment =
        are!(L<1>(ab)*).align("ab".repeat(20_000) + "xb" + &"ab".repeat(20_000)).unwrap();
    assert_eq!(alignment.cigar(), "40000=1X40001=");
}

/// Each of the 10,000 places is reached by thousands of ways, and most are better than the last.
#[test]
fn a_long_chain_of_free_omissions_is_aligned() {
    let costs = "cost Pad = { () -> ' ': 0, [lI] -> 1: 1 };";
    for (body, corrected) in [
        ("Pad<1>(([0-9 ' ']{0,40}){250})", "41 07"),
        ("Pad<1>(((x: [0-9 ' ']{0,40}){50} '-'?)*)", "41 07"),
        ("Pad<1>(([0-9 ' ']{0,40}){50} ' ' 7)", "41 0 7"),
    ] {
        let pattern = Pattern::new(&format!("max_table_bytes = 0; {costs} {body}")).unwrap();
        let aligned = pattern.align("4l 07").unwrap();
        assert_eq!((aligned.distance(), aligned.corrected()), (1, corrected), "{body}");
        assert_eq!(pattern.groups("4l 07").unwrap().get("x"), aligned.group("x"), "{body}");
    }
}

#[test]
fn a_pattern_too_large_to_trace_has_neither_groups_nor_alignments() {
    let pattern = Pattern::new(&format!("{}a{}", "H<1>(".repeat(20), ")".repeat(20))).unwrap();
    assert!(pattern.warnings()[0].message().contains("no groups or alignments"));
    assert_eq!(
        (pattern.distance("b"), pattern.groups("b"), pattern.align("b")),
        (Some(1), None, None)
    );
}

#[test]
fn the_diagram_of_a_span_lines_up_wide_characters_and_bytes() {
    let aligned = are!(H<1>("日本x")).align_at("in 日ax", 3..8).unwrap();
    assert_eq!(aligned.to_string(), "日a x\n| X |\n日本x");
    let aligned = are!(bytes; H<1>(ab)).align(b"a\xFF").unwrap();
    assert_eq!(aligned.to_string(), "a\\xff\n|X\nab   ");
}

#[test]
fn a_range_with_either_end_inside_a_character_has_no_groups() {
    let any = are!((all: .*));
    assert!(any.groups_at("éé", 0..2).is_some());
    assert!(any.groups_at("éé", 1..2).is_none() && any.groups_at("éé", 2..3).is_none());
}

#[test]
fn an_alignment_keeps_thousands_of_edits() {
    let input = "abax".repeat(3000);
    for pattern in on_both_engines("L<1>(ab)*") {
        let aligned = pattern.align(&input).unwrap();
        assert_eq!(aligned.corrected(), "ab".repeat(6000));
        let starts = aligned.edits().iter().map(|edit| edit.range().start);
        assert!(starts.eq((0..3000).map(|copy| 4 * copy + 3)));
    }
}
