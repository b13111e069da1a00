//! The rows for overlapping spans and for corrections.

use are::{Choice, DynMatcher, Match, MatcherSet, are};
use serde_json::{Value, json};

use crate::{calls, list, rows, text};

/// The rows stop after so many corrections.
const LISTED: usize = 12;

fn correction_rows() -> Vec<Value> {
    rows(&[include_str!("../data/ranked_corrections.jsonl")])
}

fn overlap_rows() -> Vec<Value> {
    rows(&[include_str!("../data/overlaps.jsonl")])
}

fn check_corrections(matcher: &dyn DynMatcher, row: &Value) {
    for case in list(&row["corrections"]) {
        let words = matcher.corrections(text(&case[0])).take(LISTED);
        let words: Value = words.map(|word| json!([word.corrected(), word.distance()])).collect();
        assert_eq!(words, case[1], "{} on {}", row["pattern"], case[0]);
    }
}

fn key(found: Match) -> i64 {
    2 * i64::from(found.distance()) - found.range().len() as i64
}

fn hit(member: usize, found: Match) -> Value {
    json!([member, found.start(), found.end(), found.distance()])
}

fn check_overlaps<S: MatcherSet>(set: &S, number: fn(S::Id) -> usize, row: &Value) {
    for case in list(&row["answers"]) {
        let (text, hit) = (text(&case["text"]), |(id, found)| hit(number(id), found));
        let found = json!({
            "text": text,
            "overlapping": set.find_overlapping_iter(text).map(hit).collect::<Value>(),
            "by_key": set.find_iter_by_key(text, |_, found| key(found)).map(hit).collect::<Value>(),
        });
        assert_eq!(&found, case, "{}", row["patterns"]);
    }
}

#[test]
fn the_macro_calls_are_those_of_the_vectors() {
    let call = |row: &Value| format!("check!({});", text(&row["pattern"]));
    let expected: Vec<_> = correction_rows().iter().map(call).collect();
    assert_eq!(calls(include_str!("../data/ranked_corrections.rs")), expected);
    let call = |row: &Value| {
        let variants = ('A'..)
            .zip(list(&row["patterns"]))
            .map(|(name, pattern)| format!("{name} = {}", text(pattern)));
        format!("check!({});", variants.collect::<Vec<_>>().join(", "))
    };
    let expected: Vec<_> = overlap_rows().iter().map(call).collect();
    assert_eq!(calls(include_str!("../data/overlaps.rs")), expected);
}

#[test]
fn the_macro_gives_the_corrections() {
    let mut rows = correction_rows().into_iter();
    macro_rules! check {
        ($($pattern:tt)*) => { check_corrections(&are!($($pattern)*), &rows.next().unwrap()) };
    }
    include!("../data/ranked_corrections.rs");
}

#[test]
fn the_macro_gives_the_overlaps() {
    let mut rows = overlap_rows().into_iter();
    macro_rules! check {
        ($($variants:tt)*) => {{
            are! { enum Member { $($variants)* } }
            check_overlaps(&Member::SET, |member| member as usize, &rows.next().unwrap());
        }};
    }
    include!("../data/overlaps.rs");
}

#[cfg(feature = "dynamic")]
#[test]
fn patterns_and_sets_pass_on_every_engine() {
    use are::{Matcher, Pattern, PatternSet};
    for directive in crate::ENGINES {
        let source = |pattern: &Value| format!("{directive} {}", text(pattern));
        for row in correction_rows() {
            check_corrections(&Pattern::new(&source(&row["pattern"])).unwrap(), &row);
            check_corrections(&PatternSet::new([source(&row["pattern"])]).unwrap().member(0), &row);
        }
        for row in overlap_rows() {
            let sources: Vec<String> = list(&row["patterns"]).iter().map(source).collect();
            check_overlaps(&PatternSet::new(&sources).unwrap(), |member| member, &row);
            let [only] = &sources[..] else { continue };
            let (pattern, hit) = (Pattern::new(only).unwrap(), |found| hit(0, found));
            for case in list(&row["answers"]) {
                let text = text(&case["text"]);
                assert_eq!(
                    pattern.find_overlapping_iter(text).map(hit).collect::<Value>(),
                    case["overlapping"]
                );
                assert_eq!(
                    pattern.find_iter_by_key(text, key).map(hit).collect::<Value>(),
                    case["by_key"]
                );
            }
        }
    }
}
