//! Holds a matcher against a row that has one pattern.

use std::collections::BTreeMap;

use are::DynMatcher;
use serde_json::{Value, json};

use crate::{list, text, triple};

pub fn rows() -> Vec<Value> {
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
        include_str!("../data/folds.jsonl"),
        include_str!("../data/forms.jsonl"),
    ])
}

/// The cases of one kind. A row need not have every kind.
pub fn cases<'r>(row: &'r Value, kind: &str) -> &'r [Value] {
    row.get(kind).map_or(&[], list)
}

pub fn check(matcher: &dyn DynMatcher, row: &Value) {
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
