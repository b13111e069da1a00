//! The rows that have one pattern.

use are::{Engine, Matcher, are};
use serde_json::json;

use crate::pattern_rows::{cases, check, rows};
use crate::{calls_in_parts, text};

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

#[test]
fn the_macro_patterns_are_those_of_the_vectors() {
    let expected: Vec<_> =
        rows().iter().map(|row| format!("check!({});", text(&row["pattern"]))).collect();
    assert_eq!(calls_in_parts(include_str!("../data/patterns.rs")), expected);
}

#[test]
fn the_macro_passes_on_the_dfa_where_it_fits() {
    let (mut rows, mut without_dfa) = (rows().into_iter(), 0);
    macro_rules! check {
        ($part:tt $($pattern:tt)*) => {
            let _row = rows.next().unwrap();
            if_in_part!($part 0 {
                let matcher = are!($($pattern)*);
                without_dfa += usize::from(matcher.engine() != Engine::Dfa);
                check(&matcher, &_row);
            });
        };
    }
    include!("../data/patterns.rs");
    assert!(without_dfa <= 3, "{without_dfa} patterns have no DFA");
}

#[test]
fn the_macro_passes_without_a_dfa() {
    let mut rows = rows().into_iter();
    macro_rules! check {
        ($part:tt $($pattern:tt)*) => {
            let _row = rows.next().unwrap();
            if_in_part!($part 1 {
                let matcher = are!(max_table_bytes = 0; $($pattern)*);
                assert_eq!(matcher.engine(), Engine::Nfa);
                check(&matcher, &_row);
            });
        };
    }
    include!("../data/patterns.rs");
}

#[test]
fn the_macro_passes_when_it_optimizes_for_size() {
    let mut rows = rows().into_iter();
    macro_rules! check {
        ($part:tt $($pattern:tt)*) => {
            let _row = rows.next().unwrap();
            if_in_part!($part 2 {
                let matcher = are!(optimize_for = size; $($pattern)*);
                assert!(matcher.plan().to_string().contains("  compact machine: "), "{_row}");
                check(&matcher, &_row);
            });
        };
    }
    include!("../data/patterns.rs");
}

#[cfg(feature = "dynamic")]
#[test]
fn pattern_passes_on_every_engine() {
    for (first, row) in (0..crate::ENGINE_STEP).cycle().zip(rows()) {
        for directive in crate::ENGINES[first..].iter().step_by(crate::ENGINE_STEP) {
            let pattern =
                are::Pattern::new(&format!("{directive} {}", text(&row["pattern"]))).unwrap();
            check(&pattern, &row);
            for case in cases(&row, "search") {
                let (text, mut scanner, mut ends) =
                    (text(&case["text"]), pattern.scanner(), Vec::new());
                assert!(
                    pattern.find_iter(text).eq((&pattern as &dyn are::DynMatcher).find_iter(text))
                );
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
