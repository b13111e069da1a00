//! Which engine and filter does each job.

use are::{Matcher, Pattern, are};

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
