//! Generated code passes the strictest lints. Clippy checks this file too.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused, unused_qualifications, unreachable_pub)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

use are::{Matcher, Nearest, are};

are! {
    /// A word with a `phf` map.
    pub struct Word = L<1>("naïve");
    enum Answer { Yes = T<1>("yes"), No = "no" }
}

#[test]
fn every_form_runs() {
    let (costs, limit) = (|seen: Option<char>, _: Option<char>| seen.map(|_| 1), 1);
    assert!(Word.matches("naive") && are!(H<1>(abc)).matches("abd"));
    assert!(are!(cost K = dyn costs; K<{ limit }>(abc)).matches("abd"));
    assert!(are!(L<{ limit }>(abc)).matches("ab"));
    assert_eq!(Answer::nearest("yse"), Nearest::One(Answer::Yes, 1));
}

are! {
    protect [0-9];
    /// Every kind of field that needs no heap.
    #[derive(Debug, PartialEq, Eq)]
    pub enum Line<'a> {
        /// A number, a flag and text.
        Say(u8, bool, Option<&'a str>) = T<1>("say") (count: [0-9]) (loud: '!')? (text: [a-z]{1,})?,
    }
    #[expect(deprecated, reason = "the pattern draws a warning")]
    struct Percent = [0-100];
    enum Level {
        #[cfg_attr(test, expect(deprecated))]
        Any = "on|off",
    }
}

#[test]
fn values_and_expected_warnings_pass_too() {
    use are::Parse;
    assert_eq!(Line::parse("sya2hi"), Ok(Line::Say(2, false, Some("hi"))));
    assert!(Percent.matches("1") && Level::parse("on|off") == Ok(Level::Any));
    assert!(are::TokenMatcher::matches(
        &are!(tokens; order . created),
        ["order", "was", "created"]
    ));
}
