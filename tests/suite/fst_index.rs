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
