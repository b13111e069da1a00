//! The rows that have a set, for each kind of set.

use are::{Choice, Match, MatcherSet, are};
use serde_json::{Value, json};

use crate::leaders::leaders;
use crate::rows::{calls_in_parts, list, text};

fn rows() -> Vec<Value> {
    crate::rows(&[include_str!("../data/sets.jsonl"), include_str!("../data/folded_sets.jsonl")])
}

/// `ids` lists the members in order.
fn check<S: MatcherSet<Id: PartialEq + std::fmt::Debug>>(set: S, ids: &[S::Id], row: &Value) {
    assert_eq!(set.len(), ids.len());
    let number = |id| ids.iter().position(|&known| known == id);
    let hit =
        |(id, found): (S::Id, Match)| (number(id), found.start(), found.end(), found.distance());
    for answer in list(&row["answers"]) {
        let text = text(&answer["text"]);
        let (ranked, ranked_in): (Vec<_>, Vec<_>) =
            (set.ranked(text).collect(), set.ranked_in(text).collect());
        let found = json!({
            "text": text,
            "ranked": ranked.iter().map(|&(id, distance)| (number(id), distance)).collect::<Vec<_>>(),
            "ranked_in": ranked_in.iter().copied().map(hit).collect::<Vec<_>>(),
            "find_iter": set.find_iter(text).map(hit).collect::<Vec<_>>(),
        });
        assert_eq!(&found, answer, "{} {} {}", row["template"], row["words"], row["patterns"]);
        assert_eq!(set.nearest(text), leaders(&ranked));
        assert_eq!(
            set.nearest_in(text),
            leaders(&ranked_in.iter().map(|&hit| (hit, hit.1.distance())).collect::<Vec<_>>())
        );
    }
}

fn check_numbered(set: impl MatcherSet<Id = usize>, row: &Value) {
    let labels = list(row.get("words").unwrap_or(&row["patterns"]));
    assert!(labels.iter().enumerate().all(|(id, label)| set.label(id).ends_with(text(label))));
    check(set, &Vec::from_iter(0..labels.len()), row);
}

#[test]
fn the_macro_sets_are_those_of_the_vectors() {
    let call = |row: &Value| match row["template"].as_str() {
        Some(template) => format!("words!({}; {template});", row["words"]),
        None => {
            let variants = list(&row["patterns"])
                .iter()
                .zip(0..)
                .map(|(pattern, number)| format!("V{number} = {}", text(pattern)));
            format!("variants!({});", variants.collect::<Vec<_>>().join(", "))
        }
    };
    assert_eq!(
        calls_in_parts(include_str!("../data/sets.rs")),
        rows().iter().map(call).collect::<Vec<_>>()
    );
}

#[test]
fn word_lists_and_enums_pass() {
    let mut rows = rows().into_iter();
    macro_rules! words {
        ($part:tt $words:tt; $($template:tt)*) => {
            let _row = rows.next().unwrap();
            if_in_part!($part 0 { check_numbered(are!(words = $words; $($template)*), &_row) });
            if_in_part!($part 1 { check_numbered(are!(max_table_bytes = 0; words = $words; $($template)*), &_row) });
            if_in_part!($part 2 { check_numbered(are!(optimize_for = size; words = $words; $($template)*), &_row) });
        };
    }
    macro_rules! variants {
        ($part:tt $($variants:tt)*) => {{
            let _row = rows.next().unwrap();
            if_in_part!($part 0 {
                are! { enum Tabled { $($variants)* } }
                check(Tabled::SET, Tabled::ALL, &_row);
            });
            if_in_part!($part 1 {
                are! { max_table_bytes = 0; enum Bare { $($variants)* } }
                check(Bare::SET, Bare::ALL, &_row);
            });
            if_in_part!($part 2 {
                are! { optimize_for = size; enum Small { $($variants)* } }
                check(Small::SET, Small::ALL, &_row);
            });
        }};
    }
    include!("../data/sets.rs");
}

#[cfg(feature = "dynamic")]
#[test]
fn pattern_sets_pass() {
    use are::PatternSet;

    for row in rows() {
        for directive in crate::ENGINES {
            let set = match row["template"].as_str() {
                Some(template) => PatternSet::from_words(
                    &format!("{directive}{template}"),
                    list(&row["words"]).iter().map(text),
                ),
                None => PatternSet::new(
                    list(&row["patterns"])
                        .iter()
                        .map(|pattern| format!("{directive}{}", text(pattern))),
                ),
            };
            check_numbered(set.unwrap(), &row);
        }
    }
}
