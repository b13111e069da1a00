//! The words that input can stand for.

use are::{Alignment, Matcher, MatcherSet, Nearest, Pattern, PatternSet, are};
use fastrand::Rng;

use crate::support::{mutate, rounds, word};

fn words(matcher: &impl Matcher, input: &str, most: usize) -> Vec<(String, u32)> {
    matcher
        .corrections(input)
        .take(most)
        .map(|word| (word.corrected().into(), word.distance()))
        .collect()
}

fn listed(source: &str, input: &str) -> String {
    let words = words(&Pattern::new(source).unwrap(), input, 12);
    words.iter().map(|(word, distance)| format!("{word}:{distance}")).collect::<Vec<_>>().join(" ")
}

/// The edits turn the input into the word, and cost its distance.
fn check_edits(input: &str, word: &Alignment) {
    let mut text = input.to_owned();
    word.edits().iter().rev().for_each(|edit| text.replace_range(edit.range(), edit.wanted()));
    assert_eq!(text, word.corrected(), "{input}: {word:?}");
    assert_eq!(word.edits().iter().map(|edit| edit.cost()).sum::<u32>(), word.distance());
}

#[test]
fn they_are_the_words_that_brute_force_finds() {
    const COSTS: &str = r#"cost K = { a -> b: 0, c -> [a é]: 2, b -> (): never, swap: 2, ..L };
        cost R = { "ab" -> [c é]: 1, c -> "bb": 1, () -> a: 1, . -> .: 2 };"#;
    const PARTS: [&str; 9] = [
        "a",
        "b",
        "[ab]",
        "[a-c é]",
        "[cé]?",
        "(ab | c)",
        "[bé]",
        "suffix!(1, a [bc])",
        "(~a & [abc])",
    ];
    const OPERATORS: [&str; 9] = [
        "L<2>(_)",
        "T<2>(_)",
        "K<3>(_)",
        "R<2>(_)",
        "H<1>(R<2>(_))",
        "K<1>(H<1>(_))",
        "within!(1, L<3>(_))",
        "T<2>(_) & .{1,9}",
        "T<2>(_) & ~(b .*)",
    ];
    let (mut rng, mut count) = (Rng::with_seed(21), 0);
    let mut all = vec![String::new()];
    for number in 0.. {
        let Some(stem) = all.get(number).filter(|stem| stem.chars().count() < 6).cloned() else {
            break;
        };
        all.extend("abcé".chars().map(|letter| format!("{stem}{letter}")));
    }
    for round in 0..rounds(90) {
        let operand: Vec<_> =
            (0..rng.usize(1..4)).map(|_| PARTS[rng.usize(..PARTS.len())]).collect();
        let (operand, operator) = (operand.join(" "), OPERATORS[round % OPERATORS.len()]);
        let around = |operand: &str| {
            Pattern::new(&format!("{COSTS} {}", operator.replace('_', operand))).unwrap()
        };
        let exact = Pattern::new(&format!(
            "{operand} & {}",
            operator.split_once('&').map_or(".*", |sides| sides.1)
        ))
        .unwrap();
        let own: Vec<_> = all
            .iter()
            .filter(|word| exact.matches(word))
            .map(|word| (word, around(&format!("{word:?}"))))
            .collect();
        let pattern = around(&operand);
        for _ in 0..6 {
            let sample = word(&mut rng, "abcé", 1..5);
            let input = mutate(&mut rng, &sample, "abcx", 1);
            let mut expected: Vec<_> = own
                .iter()
                .filter_map(|(word, alone)| Some((word.to_string(), alone.distance(&input)?)))
                .collect();
            expected
                .sort_by_key(|(word, distance)| (*distance, word.chars().count(), word.clone()));
            assert_eq!(
                words(&pattern, &input, 9999),
                expected,
                "{operator} of {operand} on {input}"
            );
            pattern.corrections(&input).for_each(|word| check_edits(&input, &word));
            count += expected.len();
        }
    }
    assert!(count > 600, "{count}");
}

#[test]
fn spellings_count_as_one_word() {
    assert_eq!(listed("ignore_case; H<1>([aé] b)", "ÉB"), "ÉB:0 aB:1");
    assert_eq!(listed("ignore_ascii_case; H<1>([aAbB])", "a"), "a:0 B:1");
    assert_eq!(listed(r#"ignore_case; L<1>("on" | "ON")"#, "oN"), "oN:0");
    assert_eq!(listed(r#"H<1>(dna!("AY"))"#, "au"), "au:0 aC:1");
    assert_eq!(listed(r#"H<1>(re!("(?i)[a-b]"))"#, "A"), "A:0 b:1");
    let set = PatternSet::from_words("H<1>(dna!(_))", ["AY"]).unwrap();
    assert_eq!(words(&set.member(0), "aG", 9), [("aC".into(), 1), ("aT".into(), 1)]);
}

#[test]
fn a_large_class_stays_unknown_unless_another_side_narrows_it() {
    assert_eq!(listed("H<1>(a .)", "ab"), "ab:0 a\u{FFFD}:1");
    assert_eq!(listed("L<1>(a .) & [ab]*", "a"), "aa:1 ab:1");
    assert_eq!(listed(r#".{3} & L<1>("cat" | "cot" | "coat")"#, "cxt"), "cat:1 cot:1");
    assert_eq!(Pattern::new("bytes; H<1>(.)").unwrap().corrections("a").count(), 256);
}

#[test]
fn they_may_have_no_end() {
    assert_eq!(listed("cost K = { () -> a: 0 }; K<0>(a*)", "").len(), 12 * 3 + 66 - 1);
    assert!(listed("(L<1>([ab]))*", "a").starts_with("a:0 b:1 aa:1 ab:1 ba:1 bb:2 aaa:2"));
    assert_eq!(listed("within!(1, (L<1>(a))*)", "a"), "a:0 aa:1");
    let digits = are!(H<60>([0-9]{60}));
    assert_eq!(words(&digits, &"x".repeat(60), 2)[1], (format!("{:060}", 1), 60));
    let long = "ab".repeat(10_000);
    assert_eq!(words(&are!(H<1>([abc]*)), &long, 2)[1], (format!("aa{}", &long[2..]), 1));
}

#[test]
fn run_time_costs_go_through_classes() {
    let cost =
        |seen: Option<char>, wanted: Option<char>| Some((seen? as u32).abs_diff(wanted? as u32));
    let expected = [("5", 0), ("4", 1), ("6", 1), ("3", 2), ("7", 2)]
        .map(|(word, cost)| (word.to_owned(), cost));
    assert_eq!(words(&are!(cost K = dyn cost; K<{ 2 }>([0-9])), "5", 9), expected);
}

#[test]
fn a_span_keeps_its_offsets_and_groups() {
    let (pattern, text) = (are!(word!(H<1>(n (digit: [01])))), "a n7 n7x");
    let words: Vec<_> = pattern.corrections_at(text, 2..4).collect();
    assert_eq!(
        (words[1].group("digit"), words[1].corrected_group("digit")),
        (Some(3..4), Some("1"))
    );
    assert_eq!([5..7, 7..99].map(|range| pattern.corrections_at(text, range).count()), [0, 0]);
}

#[test]
fn nearest_reads_at_most_two() {
    let (switch, mut read) = (are!(T<2>("ON" | "OFF" | "OX")), 0);
    assert!(matches!(
        switch.corrections("OF").inspect(|_| read += 1).collect(),
        Nearest::Tie(_, _, 1)
    ));
    assert_eq!(read, 2);
    assert!(matches!(switch.corrections("OFF").collect(), Nearest::One(_, 0)));
    assert!(matches!(switch.corrections("STANDBY").collect(), Nearest::None));
}

#[test]
fn either_operand_of_an_interleaving_may_be_put_in() {
    let pattern = Pattern::new(r#"L<1>(interleave!("b", "ca" | "ba"))"#).unwrap();
    let words: Vec<_> = pattern.corrections("ba").map(|word| word.corrected().to_owned()).collect();
    assert_eq!(words, ["bab", "bba", "bca", "cba"]);
}
