//! The forms of the macro, and the values that it makes.

use are::{DynMatcher, Matcher, are};

#[test]
fn every_bracket_makes_the_same_zero_sized_matcher() {
    let round = are!(L<1>(b*(a+b)c*));
    assert_eq!(size_of_val(&round), 0);
    assert_eq!(round.distance("bbxcc"), Some(1));
    assert_eq!(are![L<1>(b*(a+b)c*)].distance("bbxcc"), Some(1));
    assert_eq!(are! { L<1>(b*(a+b)c*) }.distance("bbxcc"), Some(1));
    assert_eq!(are!(< L<1>(b*(a+b)c*) >).distance("bbxcc"), Some(1));
}

/// Characters that share their low bits cannot all have a spot in the table before the `phf` map.
#[test]
fn characters_that_collide_are_told_apart() {
    let matcher = are!("\u{4E00}" "\u{5E00}"* "\u{6E00}"{2});
    assert!(matcher.matches("\u{4E00}\u{5E00}\u{6E00}\u{6E00}"));
    assert!(
        !matcher.matches("\u{5E00}\u{6E00}\u{6E00}")
            && !matcher.matches("\u{4E00}\u{7E00}\u{6E00}\u{6E00}")
    );
}

#[test]
#[allow(deprecated, reason = "bare words with spaces draw a warning")]
fn rust_tokens_are_read_as_symbols() {
    assert!(are!(ab*).matches("abbb") && !are!(ab*).matches("abab"));
    assert!(are!("ab"*).matches("abab"));
    assert!(are!(0x1f 007 1e5 if true 1.5).matches("0x1f0071e5iftrue1-5"));
    assert!(are!("a"b 'c' r#"\"#).matches(r"abc\"));
    assert!(are!(b 'x' r "y").matches("bxry"));
    assert!(are!(a ε () b).matches("ab") && are!('ε').matches("ε"));
    assert!(are!(bytes).matches("bytes") && are!(struct x).matches("structx"));
    assert!(are!(a L<1>(b) [0-9]{2,} [^a-z]?).matches("ax123Z"));
    assert!(
        are!(
            "\n\t\u{1F980}\x41\
                  z"
        )
        .matches("\n\t🦀Az")
    );
    assert!(!are!([]).matches(""));
}

#[test]
fn any_bytes_are_input() {
    let one = are!(L<1>("a\0"));
    assert_eq!(one.distance(b"a\0"), Some(0));
    assert_eq!(one.distance(b"\xF0\x9F\xA6\0"), Some(1));
    assert_eq!(one.distance(b"\xFF\xFF\0"), None);
    assert_eq!(one.distance(""), None);
    assert_eq!(one.distance(String::from("a")), Some(1));
    assert!(are!('\u{FFFD}').matches(b"\x80"));
    assert_eq!(are!(bytes; L<2>("é" b'\xFF')).distance(b"e\xFF"), Some(2));
}

#[test]
fn named_characters_are_found_in_every_part_of_the_symbol_map() {
    let mixed = are!(H<1>("é привет 語€🦀") re!(r"\p{Greek}") ['\u{2000}'-'\u{3000}']);
    assert_eq!(mixed.distance("é привет 語€🦀λ€"), Some(0));
    for wrong in ["ĩ привет 語€🦀λ€", "é прuвет 語€🦀λ€", "é привет 誟€🦀λ€", "é привет 語€🦁λ€"]
    {
        assert_eq!(mixed.distance(wrong), Some(1), "{wrong}");
    }
    assert_eq!(mixed.distance("é привет 語€🦀п€"), None);
}

#[test]
fn case_is_folded_before_negation() {
    assert!(are!(ignore_case; "straße k").matches("STRAẞE \u{212A}"));
    assert!(!are!(ignore_ascii_case; é).matches("É"));
    assert!(!are!(ignore_case; [^é]).matches("É"));
    assert!(!are!(ignore_ascii_case; re!("[^a]")).matches("A"));
    assert_eq!(are!(ignore_case; cost C = { a -> b: 2 }; C<2>(b)).distance("A"), Some(2));
}

#[test]
fn forwarded_fragments_act_as_if_in_parentheses() {
    macro_rules! repeated {
        ($part:expr) => { are!($part *) };
    }
    macro_rules! near {
        ($name:ident, $bound:literal, $word:literal, $count:expr, $regex:literal) => {
            are!(cost C = { . -> .: $bound }; $name<$bound>($word){$count} re!($regex))
        };
    }
    macro_rules! limited {
        ($costs:expr, $limit:expr) => { are!(cost K = dyn $costs; K<{ $limit }>(ab)) };
    }
    assert!(repeated!(a + b).matches("abba"));
    assert_eq!(near!(C, 3, "ab", 2, r"\d+").distance("axab12"), Some(3));
    let bounds = 1;
    assert_eq!(limited!(|_, _| Some(2), bounds + 1).distance("a"), Some(2));
}

#[test]
fn matchers_share_a_static_slice() {
    static FIELDS: [&(dyn DynMatcher + Sync); 2] = [&are!(L<1>("total")), &are!([0-9]{1,})];
    assert_eq!(FIELDS.map(|field| field.distance("totl")), [Some(1), None]);
    assert_eq!(
        FIELDS[1].find_iter("1 and 23").map(|found| found.range()).collect::<Vec<_>>(),
        [0..1, 6..8]
    );
}
