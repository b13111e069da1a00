//! What only run-time text can hold, and where its errors point.

use are::{Matcher, Pattern};
use fastrand::Rng;

#[test]
fn text_forms() {
    let cases: [(&str, &[u8], bool); 20] = [
        ("a | ∅", b"a", true),
        ("\u{FEFF}a\r\n  b\r\n", b"ab", true),
        ("L<0x1>(a) L<1_u32>(b)", b"xy", true),
        ("cost C = { ε -> a: 1, }; C<1>(a)", b"", true),
        ("cost C = { a -> b: 1 }; alphabet [ab]; C<1>(b) .", b"ac", false),
        ("~a*", b"aa", false),
        ("a | b & c", b"a", true),
        ("alphabet [acgt]; [a-z]", b"b", false),
        (r#"re!("a+?(?:b|c){2}")"#, b"aabc", true),
        (r#"re!(".")"#, b"\n", false),
        (r#"re!("(?s:.)(?i)a(?-i)b")"#, b"\nAb", true),
        (r#"re!("((?i)a)b")"#, b"AB", false),
        (r#"re!(r"(?x) [\w&&[^\d]] # letters")"#, "é".as_bytes(), true),
        (r#"re!(r"(?i)\P{Lu}")"#, b"a", false),
        (r#"re!("[[:^alpha:]--0]")"#, b"0", false),
        (r#"bytes; re!(r"\xFF.é")"#, b"\xFF\x80\xC3\xA9", true),
        (r#"bytes; re!(r"(?u)\p{Greek}+")"#, "λέ".as_bytes(), true),
        (r#"bytes; re!(r"\w")"#, b"\xE9", false),
        (r#"bytes; ignore_case; br"\a" é"#, "\\Aé".as_bytes(), true),
        (r"['\u{D7FF}'-'\u{E000}'] & [^'\u{D7FF}']", "\u{E000}".as_bytes(), true),
    ];
    for (text, input, expected) in cases {
        assert_eq!(text.parse::<Pattern>().unwrap().matches(input), expected, "{text}");
    }
}

#[test]
fn errors_point_at_their_cause() {
    let cases = [
        ("", "", "the pattern ends"),
        ("L<1>(ab", "(", "never closed"),
        ("ab)", ")", "expected the end"),
        ("[ab", "[", "never closed"),
        ("\"ab", "\"", "never closed"),
        ("'ab'", "'ab'", "exactly one"),
        (r#""a\qé""#, r"\q", "invalid escape"),
        (r#""\u{D800}""#, r"\u{D800", "invalid escape"),
        (r#"bytes; b"é""#, "é", "only ASCII"),
        (r#"bytes; re!("é(?u:\\b)")"#, r"\\b", "Unicode"),
        (r#"bytes; re!(r"\pL")"#, r"\pL", "a symbol is a byte"),
        (r#"re!(r"(?-u)\xFF")"#, r"\xFF", "not a character"),
        ("cost K = dyn f; K<1>(a)", "dyn", "only in the `are!` macro"),
        ("L<{ n }>(a)", "{", "only in the `are!` macro"),
        ("L<99999999999999999999999>(a)", "99999999999999999999999", "at most 65535"),
        ("a\\d", "\\", "expected the end"),
    ];
    for (text, fault, message) in cases {
        let error = Pattern::new(text).unwrap_err();
        assert_eq!(&text[error.range()], fault, "{error}");
        assert!(error.message().contains(message), "{error}");
    }
}

#[test]
fn the_caret_lines_up_under_wide_characters_and_in_long_text() {
    let shown = Pattern::new("a\n\t語 @ b\nc").unwrap_err().to_string();
    assert!(shown.contains("\n   語 @ b\n      ^\nhelp: "), "{shown}");
    let shown = Pattern::new(&format!("{0}@{0}", "a".repeat(5000))).unwrap_err().to_string();
    assert!(shown.len() < 400 && shown.contains("a@a"), "{shown}");
}

#[test]
fn scrambled_patterns_compile_or_point_inside_the_text() {
    let tokens = r#"( ) ( ) [ ] { } < > a é 1 , ; - * ? + | & ~ . ^ " ' \ r# b L<1>( T<2>( re!( "a|" cost C = -> : bytes alphabet meet ε ∅"#;
    let (tokens, mut rng, mut compiled) =
        (tokens.split(' ').collect::<Vec<_>>(), Rng::with_seed(80), 0);
    for _ in 0..20_000 {
        let text: String = (0..rng.usize(..8)).map(|_| tokens[rng.usize(..tokens.len())]).collect();
        match Pattern::new(&text) {
            Ok(_) => compiled += 1,
            Err(error) => assert!(
                text.get(error.range()).is_some() && error.to_string().contains('^'),
                "{text}"
            ),
        }
    }
    assert!(compiled > 300);
}

#[test]
fn a_pattern_can_be_shared_between_threads() {
    let pattern = std::sync::Arc::new(Pattern::new("L<1>(abc)").unwrap());
    assert_eq!(std::thread::spawn(move || pattern.distance("ab")).join().unwrap(), Some(1));
}
