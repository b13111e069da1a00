//! `integer!`, `protect`, `word_symbols` and `normalize`, and how case goes with folding.

use are::{Matcher, MatcherSet, Pattern, PatternSet};
use fastrand::Rng;
use unicode_normalization::UnicodeNormalization;

fn pattern(text: &str) -> Pattern {
    Pattern::new(text).unwrap()
}

fn refusal(text: &str) -> String {
    Pattern::new(text).unwrap_err().message().into()
}

#[test]
fn integer_takes_exactly_the_numbers_of_its_range() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..60 {
        let low = rng.i32(-1200..1200);
        let high = low + rng.i32(0..1500);
        let width = format!("{}", low.abs().max(high.abs())).len() + 1;
        let spell = |number: i32, width: usize| {
            format!("{}{:0width$}", if number < 0 { "-" } else { "" }, number.abs())
        };
        for width in [0, width] {
            let range = pattern(&format!("integer!({}..={})", spell(low, width), spell(high, 0)));
            for number in (low - 120..high + 120).step_by(3).chain([low - 1, low, high, high + 1]) {
                let text = spell(number, width);
                assert_eq!(
                    range.matches(&text),
                    (low..=high).contains(&number),
                    "{range:?} on {text}"
                );
                assert!(
                    !range.matches(spell(number, text.len() + 1)),
                    "{range:?} with a zero before {text}"
                );
            }
            assert!(!range.matches("-0") && !range.matches("") && !range.matches("-"));
        }
    }
}

#[test]
fn integer_has_the_bounds_of_an_i128() {
    let all = pattern(&format!("integer!({}..={})", i128::MIN, i128::MAX));
    assert!(all.matches(i128::MIN.to_string()) && all.matches(i128::MAX.to_string()));
    assert!(!all.matches(i128::MIN.unsigned_abs().to_string()));
    assert!(refusal(&format!("integer!(0..={})", u128::MAX)).contains("`i128`"));
    for empty in ["5..5", "6..=5", &format!("{0}..{0}", i128::MIN)] {
        assert_eq!(refusal(&format!("integer!({empty})")), "this range is empty");
    }
    assert!(
        refusal("integer!(1..)").contains("a whole number")
            && refusal("integer!(0x1..5)").contains("a whole number")
    );
    assert!(pattern("let integer = a; integer!").matches("a"));
}

#[test]
fn protect_reaches_the_functions_that_others_end_in() {
    assert_eq!(pattern("protect [0-9]; T<1>(baud)").distance("baud1"), None);
    assert_eq!(pattern("protect [0-9]; cost K = { ..L }; K<1>(baud)").distance("b4ud"), None);
    assert_eq!(
        pattern("protect [0-9]; cost K = { 4 -> a: 1, ..L }; K<1>(baud)").distance("b4ud"),
        Some(1)
    );
    assert_eq!(pattern("protect [0-9]; L<1>(a1)").distance("a"), Some(1));
    let steps = are::TokenPattern::new("tokens; protect [refund]; L<1>(pay ship)").unwrap();
    assert_eq!(are::TokenMatcher::distance(&steps, ["pay", "refund", "ship"]), None);
    assert_eq!(are::TokenMatcher::distance(&steps, ["pay", "call", "ship"]), Some(1));
}

#[test]
fn word_symbols_says_where_words_end() {
    let sum = pattern("word_symbols [0-9 ',' '.']; word!([0-9]{1,} '.' [0-9]{2})");
    assert_eq!(sum.find("31,400.00"), None);
    assert_eq!(
        pattern(r#"word_symbols [^' ']; word!(L<1>("TOTAL"))"#).find("TOTA!\n1").unwrap().range(),
        0..5
    );
    assert!(pattern(r#"word_symbols [a-z '-']; re!(r"(?-u:\b)in\b")"#).find("log-in").is_none());

    // With enough names for an index, too.
    for count in [1, 600] {
        let names = (0..count)
            .map(|number| if number == 0 { "Smith".into() } else { format!("name{number}x") });
        let names =
            PatternSet::from_words(r#"word_symbols re!(r"[\p{Latin}\d]"); word!(L<1>(_))"#, names)
                .unwrap();
        let found: Vec<_> = names
            .find_iter("我是Smyth先生_Smith_")
            .map(|(id, found)| (id, found.range()))
            .collect();
        assert_eq!(found, [(0, 6..11), (0, 18..23)]);
    }
    assert!(refusal("word_symbols [a] [b]; a").contains("single symbols"));
    assert!(
        PatternSet::new(["word_symbols [a]; a", "a"]).unwrap_err().message().contains("disagree")
    );
}

#[test]
fn the_new_forms_are_refused_where_they_mean_nothing() {
    for text in ["normalize; a", "word_symbols [a]; a", "integer!(0..9)"] {
        assert!(
            are::TokenPattern::new(&format!("tokens; {text}"))
                .unwrap_err()
                .message()
                .contains("`tokens`")
        );
    }
    assert!(refusal("bytes; normalize; a").contains("cannot go with `bytes`"));
    for directive in ["optimize_for = size", "max_scratch_bytes = 512"] {
        assert!(refusal(&format!("{directive}; a")).contains("works only in the `are!` macro"));
    }
}

#[test]
fn normalize_reads_every_character_as_its_nfkd_form() {
    let ignorable = pattern(r#"re!(r"\p{Default_Ignorable_Code_Point}")"#);
    // The only way to match is to take every folded symbol as extra, so the diagram lists them.
    let nothing = pattern("normalize; I<8>(())");
    let plain = pattern("I<8>(())");
    let is_one_symbol = pattern("normalize; .");
    let mut unchanged = String::new();
    for character in '\0'..=char::MAX {
        let text = character.to_string();
        let form: String =
            if ignorable.matches(&text) { String::new() } else { text.nfkd().collect() };
        if form == text || form.chars().count() > 8 {
            assert!(is_one_symbol.matches(&text), "{character:?}");
            unchanged.push(character);
            continue;
        }
        let shown = nothing.align(&text).unwrap().to_string();
        let expected = plain.align(&form).unwrap().to_string();
        assert_eq!(shown, expected, "{character:?}");
    }
    // A `dyn` function is asked about the folded symbols, so it sees that the rest are kept.
    let seen = std::cell::RefCell::new(String::new());
    let note = |symbol: Option<char>, _: Option<char>| {
        symbol.map(|symbol| seen.borrow_mut().push(symbol)).map(|()| 0)
    };
    assert!(are::are!(normalize; cost Note = dyn note; Note<0>(())).matches(&unchanged));
    assert!(*seen.borrow() == unchanged);
}

#[test]
fn normalize_comes_after_the_rules_and_before_the_accents() {
    assert!(pattern(r#"normalize; "10 ガ ❤""#).matches("１０ ｶﾞ ❤\u{FE0F}"));
    assert!(pattern(r#"normalize; ignore_accents; "Dz""#).matches("ǅ"));
    assert!(pattern(r#"normalize; fold { '½' -> h }; h"#).matches("½"));
    let words = PatternSet::from_words("normalize; _", ["한글", "학교"]).unwrap();
    assert_eq!(words.complete("한그").collect::<Vec<_>>(), [(0, 0)]);
}

#[test]
fn case_does_not_widen_a_rule_past_what_it_means() {
    let turkish = pattern("ignore_case; fold { I -> ı, İ -> i, i -> i }; ılık");
    assert!(turkish.matches("ILIK") && !turkish.matches("ilik") && !turkish.matches("İLİK"));
    let ascii_only = pattern(r#"ignore_case; fold { ['\u{80}'-'\u{10FFFF}'] -> () }; "desk""#);
    assert!(ascii_only.matches("DéESK") && !ascii_only.matches("de"));
    let no_marks = pattern(r#"ignore_case; fold { ['\u{300}'-'\u{36F}'] -> () }; "και""#);
    assert!(no_marks.matches("ΚΑΙ\u{301}") && !no_marks.matches("κα"));
    assert!(pattern("ignore_case; fold { a -> x, [c-e] -> y, c -> z }; xy").matches("Ac"));
    assert!(pattern(r#"ignore_accents; "\u{5E9}\u{5D1}""#).matches("\u{FB2A}\u{FB31}"));
}
