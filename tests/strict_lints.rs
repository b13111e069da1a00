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
