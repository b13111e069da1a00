//! `word!` around symbols that are no word symbols.

use are::{Choice, Matcher, MatcherSet, Pattern, PatternSet, are};

fn found<'t>(source: &str, text: &'t str) -> Vec<&'t str> {
    let [dfa, other] = ["", "max_table_bytes = 0;"].map(|directive| {
        let pattern = Pattern::new(&format!("{directive} {source}")).unwrap();
        pattern.find_iter(text).map(|found| &text[found.range()]).collect::<Vec<_>>()
    });
    assert_eq!(dfa, other, "{source}");
    dfa
}

#[test]
fn a_side_with_a_sign_asks_only_that_no_word_symbol_is_next_to_it() {
    assert_eq!(are!(word!("c++")).find("c++ and c").unwrap().range(), 0..3);
    assert_eq!(are!(word!(L<1>("Acme Inc."))).distance("Acme Inc."), Some(0));
    assert_eq!(found(r#"word!("c++")"#, "abc++ c++x c+++"), ["c++"]);
    assert_eq!(found(r#"word!(".net")"#, "a.net .nets (.net)"), [".net"]);
    assert_eq!(found(r#"word!(re!(r"[#@]\w+"))"#, "a#b #tag @me"), ["#tag", "@me"]);
    assert_eq!(found(r#"word!("€5") | word!("é")"#, "é€5 €5"), ["é", "€5"]);
    assert_eq!(found(r#"bytes; word!("é")"#, "aé é"), ["é"]);
    assert_eq!(found(r#"word!(prefix!(2, "c++"))"#, "c c+ c++"), ["c+", "c++"]);
    assert_eq!(found(r#"word!(. '+' & c .)"#, "c+ d+"), ["c+"]);
}

#[test]
fn each_alternative_decides_for_itself() {
    assert_eq!(found(r#"word!("c++" | "go")"#, "c++ go"), ["c++", "go"]);
    assert_eq!(found("word!(a | '+' | b)", "a + b"), ["a", "+", "b"]);
    assert_eq!(found(r#"word!((x: H<1>("c++" | "java")))"#, "c+- jav. jaba"), ["c+-", "jaba"]);
    assert_eq!(found(r#"word!(within!(1, H<34%>("c++" | "java")))"#, "c+- jav. "), ["c+-"]);
    let named = are!(word!((sign: "c+") | (word: c .) | (last: . '+')));
    assert_eq!(named.groups("c+").unwrap().iter().collect::<Vec<_>>(), [("sign", 0..2)]);
}

#[test]
#[allow(deprecated, reason = "one pattern matches nothing")]
fn a_side_that_may_have_a_word_symbol_asks_for_the_edge_of_a_word() {
    for source in
        ["word!(c ['+' x])", "word!(c '+'*)", "word!(c ('+' | x))", r#"word!(prefix!(1, "c+"))"#]
    {
        assert!(!Pattern::new(source).unwrap().matches("c+"), "{source}");
    }
    assert!(!are!(word!('+'?)).matches("+"));
}

#[test]
fn each_member_of_a_set_decides_for_itself() {
    const TEXT: &str = "c++ abc ab. .ab c+x";
    fn spans(set: impl MatcherSet) -> Vec<(&'static str, u32)> {
        set.find_iter(TEXT).map(|(_, found)| (&TEXT[found.range()], found.distance())).collect()
    }
    let expected = [("c++", 0), ("abc", 0), (".ab", 0), ("c+x", 1)];
    are! { enum Language { A = word!(H<1>("abc")), B = word!(H<1>("c++")), C = word!(H<1>(".ab")) } }
    assert_eq!(spans(Language::SET), expected);
    assert_eq!(spans(are!(words = ["abc", "c++", ".ab"]; word!(H<1>(_)))), expected);
    let fillers = (0..200).map(|number| format!("{number:03}"));
    let words = ["abc", "c++", ".ab"].map(String::from).into_iter().chain(fillers);
    assert_eq!(spans(PatternSet::from_words("word!(H<1>(_))", words).unwrap()), expected);
}
