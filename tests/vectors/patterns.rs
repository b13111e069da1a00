//! The rows that have one pattern.

use std::collections::BTreeMap;

use are::{DynMatcher, Engine, Matcher, are};
use serde_json::{Value, json};

use crate::{calls, list, text, triple};

fn rows() -> Vec<Value> {
    crate::rows(&[
        include_str!("../data/paper.jsonl"),
        include_str!("../data/random.jsonl"),
        include_str!("../data/reports.jsonl"),
        include_str!("../data/positions.jsonl"),
        include_str!("../data/language.jsonl"),
        include_str!("../data/groups.jsonl"),
        include_str!("../data/jobs.jsonl"),
        include_str!("../data/corrections.jsonl"),
    ])
}

fn check(matcher: &dyn DynMatcher, row: &Value) {
    let pattern = &row["pattern"];
    for case in list(&row["distance"]) {
        let input = text(&case[0]);
        assert_eq!(json!(matcher.distance(input)), case[1], "{pattern} on {input:?}");
        assert_eq!(matcher.matches(input), !case[1].is_null(), "{pattern} on {input:?}");
        assert_eq!(
            json!(matcher.groups(input).map(|groups| groups.distance())),
            case[1],
            "{pattern} on {input:?}"
        );
        assert_eq!(
            json!(matcher.align(input).map(|aligned| aligned.distance())),
            case[1],
            "{pattern} on {input:?}"
        );
    }
    for case in list(&row["search"]) {
        let text = text(&case["text"]);
        let mut ends = Vec::new();
        matcher.for_each_end(text, |end, distance| ends.push((end, distance)));
        let found = json!({
            "text": text,
            "find_iter": matcher.find_iter(text).map(triple).collect::<Vec<_>>(),
            "find_best": matcher.find_best(text).map(triple),
            "find_ends": ends,
        });
        assert_eq!(&found, case, "{pattern}");
        assert_eq!(matcher.occurs_in(text), !ends.is_empty(), "{pattern} in {text:?}");
    }
    if row["input"].is_string() {
        return check_correction(matcher, row);
    }
    for case in list(&row["groups"]) {
        let [start, end] = [0, 1].map(|edge| case["range"][edge].as_u64().unwrap() as usize);
        let groups = matcher.groups_at(text(&case["text"]), start..end).unwrap();
        let found: BTreeMap<_, _> =
            groups.iter().map(|(name, range)| (name, [range.start, range.end])).collect();
        assert!(list(&case["any_of"]).contains(&json!(found)), "{pattern}: {found:?} for {case}");
    }
}

fn check_correction(matcher: &dyn DynMatcher, row: &Value) {
    let Some(aligned) = matcher.align(text(&row["input"])) else {
        return assert!(row["corrected"].is_null(), "{row}");
    };
    assert_eq!(aligned.corrected(), row["corrected"], "{row}");
    let edits = aligned.edits().iter().map(|edit| {
        json!([
            format!("{:?}", edit.kind()),
            edit.range().start,
            edit.range().end,
            edit.wanted(),
            edit.cost()
        ])
    });
    assert_eq!(edits.collect::<Value>(), row["edits"], "{row}");
    for (name, corrected) in row["groups"].as_object().unwrap() {
        assert_eq!(aligned.corrected_group(name), corrected.as_str(), "{row}");
    }
    assert!(
        row["cigar"].is_null() || aligned.cigar() == row["cigar"],
        "{}: {row}",
        aligned.cigar()
    );
}

#[test]
fn the_macro_patterns_are_those_of_the_vectors() {
    let expected: Vec<_> =
        rows().iter().map(|row| format!("check!({});", text(&row["pattern"]))).collect();
    assert_eq!(calls(include_str!("../data/patterns.rs")), expected);
}

#[test]
fn the_macro_passes_on_the_dfa_where_it_fits() {
    let (mut rows, mut without_dfa) = (rows().into_iter(), 0);
    macro_rules! check {
        ($($pattern:tt)*) => {
            let matcher = are!($($pattern)*);
            without_dfa += usize::from(matcher.engine() != Engine::Dfa);
            check(&matcher, &rows.next().unwrap());
        };
    }
    include!("../data/patterns.rs");
    assert!(without_dfa <= 3, "{without_dfa} patterns have no DFA");
}

#[test]
fn the_macro_passes_without_a_dfa() {
    let mut rows = rows().into_iter();
    macro_rules! check {
        ($($pattern:tt)*) => {
            let matcher = are!(max_table_bytes = 0; $($pattern)*);
            assert_eq!(matcher.engine(), Engine::Nfa);
            check(&matcher, &rows.next().unwrap());
        };
    }
    include!("../data/patterns.rs");
}

#[cfg(feature = "dynamic")]
#[test]
fn pattern_passes_with_and_without_a_dfa() {
    for row in rows() {
        for directive in ["", "max_table_bytes = 0;"] {
            let pattern =
                are::Pattern::new(&format!("{directive} {}", text(&row["pattern"]))).unwrap();
            check(&pattern, &row);
            for case in list(&row["search"]) {
                let (text, mut scanner, mut ends) =
                    (text(&case["text"]), pattern.scanner(), Vec::new());
                assert!(pattern.find_iter(text).eq((&pattern as &dyn DynMatcher).find_iter(text)));
                text.bytes().for_each(|byte| ends.extend(scanner.feed(&[byte])));
                ends.extend(scanner.finish_all());
                assert_eq!(json!(ends), case["find_ends"], "{pattern:?} in {text:?}");
            }
            for case in list(&row["distance"]) {
                let mut stream = pattern.stream();
                text(&case[0]).bytes().for_each(|byte| stream.feed([byte]));
                assert_eq!(json!(stream.distance()), case[1], "{pattern:?} on {}", case[0]);
            }
        }
    }
}
