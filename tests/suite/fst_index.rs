//! Matchers as `fst` automata.

use are::are;
use fst::{Automaton, IntoStreamer, Set};

fn search(automaton: impl Automaton) -> Vec<String> {
    let index =
        Set::from_iter(["cafe", "cafeteria", "café", "cafés", "care", "tea", "çafè"]).unwrap();
    index.search(automaton).into_stream().into_strs().unwrap()
}

#[test]
fn every_kind_of_matcher_searches_an_index() {
    are! { struct Cafe = L<1>("café"); }
    let (expected, limit) = (["cafe", "café", "cafés"], 1);
    assert_eq!(search(Cafe), expected);
    assert_eq!(search(are!(max_table_bytes = 0; L<1>("café"))), expected);
    assert_eq!(search(are!(cost K = dyn |_, _| Some(1); K<{ limit }>("café"))), expected);
    #[cfg(feature = "dynamic")]
    assert_eq!(search(are::Pattern::new("L<1>(café)").unwrap()), expected);
    assert!(!Cafe.can_match(&Cafe.accept(&Cafe.accept(&Cafe.start(), b'x'), b'x')));
}

#[test]
fn positions_hold_in_an_index() {
    let expected = ["cafe", "café", "cafés"];
    assert_eq!(search(are!(^ word!(L<1>("café")) $)), expected);
    assert_eq!(search(are!(max_table_bytes = 0; word!(L<1>("café")))), expected);
    assert!(search(are!("caf" re!(r"\b") .*)).is_empty());
    #[cfg(feature = "dynamic")]
    assert_eq!(
        search(are::Pattern::new("max_table_bytes = 0; word!(L<1>(café))").unwrap()),
        expected
    );
}

#[test]
fn half_a_character_is_read_only_at_the_end_of_a_key() {
    fn check(make: &impl Fn(&Set<Vec<u8>>, bool) -> Vec<Vec<u8>>) {
        let index =
            Set::from_iter([&b"caf-x"[..], b"caf\xC3", "café".as_bytes(), "caf€s".as_bytes()])
                .unwrap();
        assert_eq!(make(&index, false), [b"caf\xC3"]);
        assert_eq!(make(&index, true), ["caf-x".as_bytes(), "caf€s".as_bytes()]);
    }
    macro_rules! check {
        ($matcher:expr) => {
            check(&|index, is_prefix| match is_prefix {
                true => index.search($matcher.starts_with()).into_stream().into_bytes(),
                false => index.search($matcher).into_stream().into_bytes(),
            })
        };
    }
    check!(are!("caf" re!(r"\W")));
    check!(are!(max_table_bytes = 0; "caf" re!(r"\W")));
}
