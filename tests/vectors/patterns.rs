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
        include_str!("../data/costs.jsonl"),
    ])
}

/// The cases of one kind. A row need not have every kind.
fn cases<'r>(row: &'r Value, kind: &str) -> &'r [Value] {
    row.get(kind).map_or(&[], list)
}

/// So no case is passed over because its key is misspelt, and no row is without one.
#[test]
fn every_key_of_every_row_is_read() {
    const KINDS: [&str; 4] = ["distance", "search", "groups", "input"];
    const OTHERS: [&str; 5] = ["pattern", "source", "corrected", "edits", "cigar"];
    for row in rows() {
        let mut keys = row.as_object().unwrap().keys().map(String::as_str);
        assert!(keys.clone().any(|key| KINDS.contains(&key) && row[key] != json!([])), "{row}");
        assert_eq!(keys.find(|key| !KINDS.contains(key) && !OTHERS.contains(key)), None, "{row}");
    }
}

fn check(matcher: &dyn DynMatcher, row: &Value) {
    let pattern = &row["pattern"];
    if row["input"].is_string() {
        return check_correction(matcher, row);
    }
    for case in cases(row, "distance") {
        let input = text(&case[0]);
        assert_eq!(json!(matcher.distance(input)), case[1], "{pattern} on {input:?}");
        assert_eq!(matcher.matches(input), !case[1].is_null(), "{pattern} on {input:?}");
        assert_eq!(matcher.groups(input).is_some(), !case[1].is_null(), "{pattern} on {input:?}");
        assert_eq!(
            json!(matcher.align(input).map(|aligned| aligned.distance())),
            case[1],
            "{pattern} on {input:?}"
        );
    }
    for case in cases(row, "search") {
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
    for case in cases(row, "groups") {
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
fn pattern_passes_on_every_engine() {
    for row in rows() {
        for directive in crate::ENGINES {
            let pattern =
                are::Pattern::new(&format!("{directive} {}", text(&row["pattern"]))).unwrap();
            check(&pattern, &row);
            for case in cases(&row, "search") {
                let (text, mut scanner, mut ends) =
                    (text(&case["text"]), pattern.scanner(), Vec::new());
                assert!(pattern.find_iter(text).eq((&pattern as &dyn DynMatcher).find_iter(text)));
                text.bytes().for_each(|byte| ends.extend(scanner.feed(&[byte])));
                ends.extend(scanner.finish_all());
                assert_eq!(json!(ends), case["find_ends"], "{pattern:?} in {text:?}");
            }
            for case in cases(&row, "distance") {
                let mut stream = pattern.stream();
                text(&case[0]).bytes().for_each(|byte| stream.feed([byte]));
                assert_eq!(json!(stream.distance()), case[1], "{pattern:?} on {}", case[0]);
            }
        }
    }
}
