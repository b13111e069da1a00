//! The rows whose symbols are tokens.

use are::{TokenMatcher, are};
use serde_json::{Value, json};

use crate::{calls_in_parts, list, text, triple};

fn rows() -> Vec<Value> {
    crate::rows(&[include_str!("../data/tokens.jsonl")])
}

fn tokens(value: &Value) -> Vec<&str> {
    list(value).iter().map(text).collect()
}

/// What a matcher says of some tokens. It is the only generic part, which keeps the build short.
fn answers(matcher: &impl TokenMatcher, tokens: &[&str]) -> ([Option<u32>; 3], Value) {
    let mut stream = matcher.stream();
    tokens.iter().for_each(|token| stream.feed(token));
    let distances = [
        matcher.distance(tokens),
        stream.distance(),
        matcher.align(tokens).map(|aligned| aligned.distance()),
    ];
    (distances, search(tokens, &mut matcher.find_iter(tokens), matcher.find_best(tokens)))
}

fn search(
    tokens: &[&str],
    all: &mut dyn Iterator<Item = are::Match>,
    best: Option<are::Match>,
) -> Value {
    json!({ "text": tokens, "find_iter": all.map(triple).collect::<Vec<_>>(), "find_best": best.map(triple) })
}

type Answers<'a> = &'a dyn Fn(&[&str]) -> ([Option<u32>; 3], Value);

fn check(answers: Answers<'_>, row: &Value) {
    for case in list(&row["distance"]) {
        assert_eq!(
            json!(answers(&tokens(&case[0])).0),
            json!([case[1], case[1], case[1]]),
            "{} on {case}",
            row["pattern"]
        );
    }
    for case in list(&row["search"]) {
        assert_eq!(&answers(&tokens(&case["text"])).1, case, "{}", row["pattern"]);
    }
}

#[test]
fn the_macro_calls_are_those_of_the_vectors() {
    let expected: Vec<_> =
        rows().iter().map(|row| format!("check!({});", text(&row["pattern"]))).collect();
    assert_eq!(calls_in_parts(include_str!("../data/tokens.rs")), expected);
}

#[test]
fn the_macro_passes_with_a_dfa_and_without() {
    let mut rows = rows().into_iter();
    macro_rules! check {
        ($part:tt $($pattern:tt)*) => {
            let _row = rows.next().unwrap();
            if_in_part!($part 0 { check(&|tokens| answers(&are!($($pattern)*), tokens), &_row) });
            if_in_part!($part 1 {
                check(&|tokens| answers(&are!(max_table_bytes = 0; $($pattern)*), tokens), &_row)
            });
        };
    }
    include!("../data/tokens.rs");
}

#[cfg(feature = "dynamic")]
#[test]
fn token_pattern_passes_with_a_dfa_and_without() {
    for row in rows() {
        for directive in ["", "max_table_bytes = 0;"] {
            let pattern =
                are::TokenPattern::new(&format!("{directive} {}", text(&row["pattern"]))).unwrap();
            check(&|tokens| answers(&pattern, tokens), &row);
        }
    }
}
