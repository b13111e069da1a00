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
