//! Every row of the vector files, on every engine.

use are::{DynMatcher, Engine, Match, Matcher, are};
use serde_json::{Value, json};

fn rows() -> Vec<Value> {
    let files = [
        include_str!("data/paper.jsonl"),
        include_str!("data/random.jsonl"),
        include_str!("data/reports.jsonl"),
    ];
    files
        .iter()
        .flat_map(|file| file.lines())
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn check(matcher: &dyn DynMatcher, row: &Value) {
    let pattern = &row["pattern"];
    for case in row["distance"].as_array().unwrap() {
        let input = case[0].as_str().unwrap();
        assert_eq!(json!(matcher.distance(input)), case[1], "{pattern} on {input:?}");
        assert_eq!(matcher.matches(input), !case[1].is_null(), "{pattern} on {input:?}");
    }
    for case in row["search"].as_array().unwrap() {
        let text = case["text"].as_str().unwrap();
        let triple = |found: Match| (found.start(), found.end(), found.distance());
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
}

#[test]
fn the_macro_patterns_are_those_of_the_vectors() {
    let lines = include_str!("data/patterns.rs").lines().filter(|line| line.len() > 1);
    let expected: Vec<_> =
        rows().iter().map(|row| format!("check!({});", row["pattern"].as_str().unwrap())).collect();
    assert_eq!(lines.collect::<Vec<_>>(), expected);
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
    include!("data/patterns.rs");
    assert!(without_dfa <= 3, "{without_dfa} patterns have no DFA");
}

#[test]
fn the_macro_passes_on_the_nfa() {
    let mut rows = rows().into_iter();
    macro_rules! check {
        ($($pattern:tt)*) => {
            let matcher = are!(max_table_bytes = 0; $($pattern)*);
            assert_eq!(matcher.engine(), Engine::Nfa);
            check(&matcher, &rows.next().unwrap());
        };
    }
    include!("data/patterns.rs");
}

#[cfg(feature = "dynamic")]
#[test]
fn pattern_passes_on_both_engines() {
    for row in rows() {
        for directive in ["", "max_table_bytes = 0;"] {
            let text = format!("{directive} {}", row["pattern"].as_str().unwrap());
            let pattern = are::Pattern::new(&text).unwrap();
            check(&pattern, &row);
            for case in row["search"].as_array().unwrap() {
                let text = case["text"].as_str().unwrap();
                assert!(pattern.find_iter(text).eq((&pattern as &dyn DynMatcher).find_iter(text)));
            }
        }
    }
}
