//! Each limit admits its value and refuses the next, and nothing overflows a test thread's stack.

use are::{Engine, Matcher, Pattern};

fn refusal(text: &str) -> String {
    Pattern::new(text).unwrap_err().message().into()
}

fn nested(opening: &str, closing: &str, depth: usize) -> String {
    format!("{}a{}", opening.repeat(depth), closing.repeat(depth))
}

#[test]
fn nesting() {
    for (opening, closing) in [
        ("(", ")"),
        ("(", ")*"),
        ("H<0>(", ")"),
        ("~", ""),
        ("(b|a&c?", ")?"),
        ("L<0>(b|a&c?", ")?"),
    ] {
        let pattern = Pattern::new(&nested(opening, closing, 128)).unwrap();
        assert!(pattern.matches("a"), "{opening}");
        assert!(pattern.derivative("a").is_ok());
        assert!(refusal(&nested(opening, closing, 129)).contains("nested more than 128"));
    }
    assert!(Pattern::new(&format!("re!({:?})", nested("(b|c?", ")?", 128))).unwrap().matches("a"));
    for deep in [
        nested("(", ")", 30_000),
        nested("", "*", 60_000),
        nested("~", "", 60_000),
        nested("(", ")****", 40),
    ] {
        assert!(refusal(&deep).contains("nested"));
    }
    for deep in [
        nested("(", ")", 129),
        nested("(", ")", 30_000),
        nested("[", "]", 30_000),
        nested("", "*", 60_000),
    ] {
        assert!(refusal(&format!("re!({deep:?})")).contains("nested"));
    }
}

#[test]
fn numbers_and_length() {
    assert!(Pattern::new("a{1000}").unwrap().matches("a".repeat(1000)));
    assert!(
        refusal("a{1001}").contains("at most 1000")
            && refusal(r#"re!("a{2,1001}")"#).contains("at most 1000")
    );
    assert!(refusal("L<65536>(a)").contains("at most 65535"));
    assert!(refusal("cost C = { a -> b: 65536 }; a").contains("at most 65535"));
    let longest = "ab".repeat(32 * 1024);
    assert!(Pattern::new(&longest).unwrap().matches(&longest));
    assert!(refusal(&(longest[1..].to_owned() + "é")).contains("64 KiB"));
}

#[test]
fn explosions_end_in_an_error() {
    let classes = format!("re!({:?})", r"\w".repeat(20_000));
    for text in [
        "~(.* a .{40})",
        "a{1000}{1000}{1000}",
        "L<1>(a){1000}{1000}",
        &"a?".repeat(30_000),
        &classes,
    ] {
        assert!(refusal(text).contains("too much work"));
    }
}

#[test]
fn a_dfa_that_cannot_fit_gives_way_unless_required() {
    assert_eq!(Pattern::new(".* a .{40}").unwrap().engine(), Engine::Nfa);
    assert!(refusal("require_dfa; .* a .{40}").contains("too large"));
    assert!(
        refusal("require_dfa; max_table_bytes = 100; abc").contains("`max_table_bytes` is 100")
    );
}

#[test]
fn more_than_256_classes_or_65536_states_widen_the_tables() {
    let word: String = ('一'..).step_by(300).take(60).chain(('가'..).take(240)).collect();
    let pattern = Pattern::new(&format!("require_dfa; {word}")).unwrap();
    assert!(pattern.matches(&word) && !pattern.matches(word.replace('각', "간")));
    let pattern = Pattern::new("max_table_bytes = 1000000; require_dfa; a{1000}{66}").unwrap();
    assert!(pattern.matches("a".repeat(66_000)) && !pattern.matches("a".repeat(66_000 - 65_536)));
}
