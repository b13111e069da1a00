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
        "a b c",
        r#""a" + "b""#,
        "[a b ' ']",
        r#"re!("<(?<x>.*?)>")"#,
        "(ab+ac)+d",
    ] {
        assert_eq!(Pattern::new(text).unwrap().warnings(), [], "{text}");
    }
}

#[test]
fn a_set_says_which_member() {
    assert_eq!(PatternSet::new(["a", "hello world"]).unwrap().warnings()[0].member(), Some(1));
}
