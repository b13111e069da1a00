//! Which engine and filter does each job.

use std::ops::Range;

use are::{Matcher, MatcherSet, Pattern, PatternSet, are};

use crate::generators::PROSE;
use crate::support::word;

#[test]
fn each_shape_has_its_engine() {
    let long = format!("L<20>({})", "ACGGTCATTGCA".repeat(9));
    let cases = [
        ("L<1>(cat | dog)", ["whole input: DFA", "ends: DFA", "spans: DFA"]),
        (
            &long,
            [
                "whole input: bit-parallel word",
                "ends: bit-parallel word",
                "spans: bit-parallel word",
            ],
        ),
        (
            "max_table_bytes = 0; L<1>(cat | dog)",
            ["whole input: bit-parallel rows", "ends: bit-parallel rows", "spans: interpreter"],
        ),
        (
            "max_table_bytes = 0; L<1>(cat) H<1>(dog)",
            ["whole input: interpreter", "ends: interpreter", "spans: interpreter"],
        ),
        ("^ L<1>(cat)", ["whole input: DFA", "at the start of the text only", "filters: none"]),
    ];
    for (text, lines) in cases {
        let plan = Pattern::new(text).unwrap().plan().to_string();
        assert!(lines.iter().all(|line| plan.contains(line)), "{text}: {plan}");
    }
}

#[test]
fn a_plan_lists_filters_and_table_sizes() {
    let plan = are!(word!(L<1>("Nebuchadnezzar"))).plan().to_string();
    assert!(
        plan.contains("filters: exact pieces") && plan.contains("\n  DFA for search: "),
        "{plan}"
    );
}

#[test]
fn each_special_path_is_chosen_for_its_job() {
    let plan_of = |text: &str| Pattern::new(text).unwrap().plan().to_string();
    let weights = "max_table_bytes = 0; cost K = { [ae] <-> [ae]: 1, . -> .: 4, . <-> (): 4 };";
    assert!(plan_of(&format!("{weights} K<12>(temperatures)")).contains("costs in lanes"));
    assert!(plan_of("L<3>(AGATCGGAAGAGCACACGTCTGAACTCCAGTCA)").contains("word for short texts"));
    assert!(are!(L<1>("status")).plan().to_string().contains("DFA for short words"));
    let cost = |_: Option<char>, _: Option<char>| Some(1);
    let supplied = are!(cost K = dyn cost; K<2>("status" | "reboot")).plan().to_string();
    assert!(supplied.contains("whole input: weighted words"), "{supplied}");
}

#[test]
fn filters_that_read_bytes_are_not_chosen_for_another_script() {
    let plan = Pattern::builder()
        .optimize(true)
        .build(r#"L<2>("необхідний")"#)
        .unwrap()
        .plan()
        .to_string();
    assert!(!plan.contains("costs in lanes") && !plan.contains("DFA in slices"), "{plan}");
}

/// The plan of a set of so many random words.
fn plan_of_set(template: &str, seed: u64, count: usize, lengths: Range<usize>) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let words = (0..count).map(|_| word(&mut rng, PROSE.trim(), lengths.clone()));
    PatternSet::from_words(template, words).unwrap().plan().to_string()
}

#[test]
fn whole_words_are_looked_up_and_not_all_tried_in_lanes() {
    let plan = plan_of_set("word!(T<2>(_))", 30, 200, 10..15);
    assert!(!plan.contains("ends: keys in lanes"), "{plan}");
}

#[test]
fn a_set_has_one_budget_for_its_dfas() {
    let plan = plan_of_set("T<20%>(prefix!(3, _))", 31, 96, 20..21);
    assert!(!plan.contains("all in a long text"), "{plan}");
}

#[test]
fn many_long_words_are_left_to_their_index() {
    let plan = plan_of_set("word!(L<5>(_))", 33, 200, 65..66);
    assert!(!plan.contains("all in a long text"), "{plan}");
}

#[test]
fn a_key_that_is_near_any_text_is_not_searched_for() {
    let plan_of = |count: usize| plan_of_set("word!(L<3>(prefix!(4, _)))", 32, count, 10..15);
    assert!(plan_of(6000).starts_with("whole input: trie\nends: trie"), "{}", plan_of(6000));
    assert!(plan_of(12).contains("searched for alone: 12"), "{}", plan_of(12));
}

#[test]
fn the_ends_of_words_are_keys() {
    let words = (0..1000).map(|number| format!("member{number:04}"));
    let plan = PatternSet::from_words("L<1>(suffix!(6, _))", words).unwrap().plan().to_string();
    assert!(plan.contains("searched for alone: 0\n"), "{plan}");
}

#[test]
fn a_slow_dfa_is_built_only_when_asked_for() {
    let has_dfa = |pattern: Pattern| pattern.plan().to_string().starts_with("whole input: DFA");
    for text in [r#"word!(T<3>("terms and conditions"))"#, "L<1>(GATTACA) .{2,30} L<1>(CATCATG)"] {
        assert!(!has_dfa(Pattern::new(text).unwrap()), "{text}");
        assert!(has_dfa(Pattern::builder().optimize(true).build(text).unwrap()), "{text}");
        assert!(has_dfa(Pattern::new(&format!("require_dfa; {text}")).unwrap()), "{text}");
    }
    // Only the interpreter could stand in for this one.
    assert!(has_dfa(Pattern::new(r#"T<2>("temperature") ' ' T<2>("thermostat")"#).unwrap()));
}
