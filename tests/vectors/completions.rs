//! The rows of completions, for each kind of set.

use are::{Choice, MatcherSet, are};
use serde_json::{Value, json};

use crate::rows::{calls_in_parts, list, text};

fn rows() -> Vec<Value> {
    crate::rows(&[include_str!("../data/completions.jsonl")])
}

fn check(complete: &dyn Fn(&str) -> Vec<(usize, u32)>, row: &Value) {
    for case in list(&row["complete"]) {
        assert_eq!(
            json!(complete(text(&case[0]))),
            case[1],
            "{} {} on {}",
            row["template"],
            row["words"],
            case[0]
        );
    }
}

#[test]
fn the_macro_sets_are_those_of_the_vectors() {
    let call = |row: &Value| {
        let whole = text(&row["template"]);
        let (directives, template) = whole.split_at(whole.rfind(';').map_or(0, |at| at + 1));
        let (words, template) = (&row["words"], template.trim());
        let variant = |(word, number): (&Value, u32)| {
            format!("V{number} = {}", template.replace('_', &word.to_string()))
        };
        let variants = list(words).iter().zip(0..).map(variant).collect::<Vec<_>>().join(", ");
        format!("complete!([{directives}] {words} [{template}] {{{variants}}});")
    };
    assert_eq!(
        calls_in_parts(include_str!("../data/completions.rs")),
        rows().iter().map(call).collect::<Vec<_>>()
    );
}

#[test]
fn word_lists_and_enums_pass() {
    let mut rows = rows().into_iter();
    macro_rules! both_kinds {
        ($row:ident [$($directives:tt)*] $words:tt [$($template:tt)*] $variants:tt) => {{
            // Completion has no use for the DFA of all members, which takes long to build.
            let words = are!(max_table_bytes = 0; $($directives)* words = $words; $($template)*);
            are! { max_table_bytes = 0; $($directives)* enum Members $variants }
            check(&|input| words.complete(input).collect(), &$row);
            check(&|input| Members::SET.complete(input).map(|(id, distance)| (id as usize, distance)).collect(), &$row);
        }};
    }
    macro_rules! complete {
        ($part:tt [$($directives:tt)*] $($rest:tt)*) => {
            let _row = rows.next().unwrap();
            if_in_part!($part 0 { both_kinds!(_row [$($directives)*] $($rest)*) });
            if_in_part!($part 1 { both_kinds!(_row [optimize_for = size; $($directives)*] $($rest)*) });
        };
    }
    include!("../data/completions.rs");
}

#[cfg(feature = "dynamic")]
#[test]
fn pattern_sets_pass() {
    for row in rows() {
        let words: Vec<&str> = list(&row["words"]).iter().map(text).collect();
        // With copies of the words, there are enough for a trie.
        for (directive, copies) in crate::ENGINES
            .map(|directive| (directive, 1))
            .into_iter()
            .chain([("", 1 + 32 / words.len())])
        {
            let set = are::PatternSet::from_words(
                &format!("{directive}{}", text(&row["template"])),
                words.repeat(copies),
            )
            .unwrap();
            check(&|input| set.complete(input).filter(|hit| hit.0 < words.len()).collect(), &row);
        }
    }
}
