//! Patterns that keep their meaning, and draw a warning.

use are::{Matcher, Pattern, PatternSet};

#[test]
fn each_trap_is_named_and_keeps_its_meaning() {
    let cases = [
        (r#"L("abc")"#, "L", "Labc"),
        (r#"L2("abc")"#, "L2", "L2abc"),
        (r#"L(1)("abc")"#, "L", "L1abc"),
        (r#"cost Ocr = { O -> 0: 1 }; Ocr("10")"#, "Ocr", "Ocr10"),
        (r#"' '+ "x""#, "+", "x"),
        (r#""ab"+ "c""#, "+", "c"),
        (r#"([0-9])+ "px""#, "+", "px"),
        ("hello world", "hello world", "helloworld"),
        ("[^ ]", "[^ ]", " "),
        ("[a-z ]", "[a-z ]", "a"),
        (r#""hello"~2"#, "~2", "hello3"),
        (r#"re!("<.*?>")"#, "?", "<a><b>"),
        (r#"c"abc""#, "c", "cabc"),
        (r#"T<1>("set ") (v: [0-9]{1,})"#, "T<1>", "set1 200"),
        (r#"(k: H<1>("ab") | x) (v: L<1>([0-9]{1,3}))"#, "H<1>", "a12"),
        (r#"word("a")"#, "word", "worda"),
        (r#"suffix(a)"#, "suffix", "suffixa"),
        (r#"r"\w+\s\d{2}""#, r"\w+", r"\w+\s\d{2}"),
        ("L<1>(Open (Send|Receive)* Close)", "L<1>", "OpenClos"),
        ("[0-100]", "[0-100]", "1"),
        ("[9600 19200]", "[9600 19200]", "6"),
        ("[1-31]", "[1-31]", "2"),
        ("1..255", "..", "1ab255"),
        ("fold { '.' -> () }; [0-9] ('.' [0-9])?", "'.'", "12"),
        (r#""on|off""#, "on|off", "on|off"),
        (r#""[0-9]+""#, "[0-9]+", "[0-9]+"),
        ("T<2>()", "T<2>", "xy"),
    ];
    for (text, fault, input) in cases {
        let pattern = Pattern::new(text).unwrap();
        let [warning] = pattern.warnings() else { panic!("{text}: {:?}", pattern.warnings()) };
        assert!(text[warning.range()].contains(fault) && pattern.matches(input), "{warning}");
    }
}

#[test]
fn the_papers_notation_and_plain_patterns_draw_none() {
    for text in [
        "L<1>((aba+abb)aa*)",
        "L<2>(necessary)",
        "b*(a+b)c*",
        "[01] [0-9a-f] [0-46-9] [1248] a..b T<2>(())",
        r#""a | b" "|" "[ok]" "[ok]+""#,
        r#"fold { '.' -> () }; "1.5""#,
        "a b c",
        r#""a" + "b""#,
        "[a b ' ']",
        r#"re!("<(?<x>.*?)>")"#,
        "(ab+ac)+d",
        r#"cost K = { [0-9] -> .: never, [0-9] -> (): never, ..T }; K<1>("set ") (v: [0-9]{1,})"#,
        r#"T<1>("set ") (v: L<1>([0-9]{3}))"#,
        r#"T<1>("set ") (v: .*)"#,
        r#"D<1>("set ") (v: [0-9]{1,})"#,
        r#"r"C:\data\bin""#,
        "[]",
        "L<1>(GATTACA (CAT|TAG)*)",
        "L<1>(cat | dog)",
    ] {
        assert_eq!(Pattern::new(text).unwrap().warnings(), [], "{text}");
    }
}

#[test]
fn a_set_says_which_member() {
    assert_eq!(PatternSet::new(["a", "hello world"]).unwrap().warnings()[0].member(), Some(1));
}

#[test]
fn a_pattern_or_member_that_matches_nothing_is_named() {
    for directive in ["", "max_table_bytes = 0;"] {
        let pattern = Pattern::new(&format!(r#"{directive} L<1>("abcdefgh") & .{{0,3}}"#)).unwrap();
        assert!(pattern.warnings()[0].message().contains("matches nothing"));
    }
    let set = PatternSet::from_words("L<1>(prefix!(3, _))", ["long", "no", "more", "ok"]).unwrap();
    assert_eq!(
        set.warnings().iter().map(|warning| warning.member()).collect::<Vec<_>>(),
        [Some(1), Some(3)]
    );
}

#[test]
fn the_papers_patterns_draw_none() {
    for line in include_str!("../data/paper.jsonl").lines() {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        assert_eq!(
            Pattern::new(row["pattern"].as_str().unwrap()).unwrap().warnings(),
            [],
            "{}",
            row["pattern"]
        );
    }
}

#[test]
fn a_dot_between_tokens_needs_spaces() {
    let warnings = |text: &str| are::TokenPattern::new(text).unwrap().warnings().len();
    assert_eq!(warnings("tokens; order.created"), 1);
    assert_eq!(warnings(r#"tokens; order . created "order.paid" pay .* ship"#), 0);
}
