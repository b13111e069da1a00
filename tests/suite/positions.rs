//! Assertions in each kind of call from the macro.

use are::{Choice, DynMatcher, Engine, Matcher, MatcherSet, Nearest, are};

use crate::support::{scan_in_pieces, span};

are! {
    struct Cat = word!(L<1>("cat")) ' '*;
    enum Line { Start = ^ L<1>("begin"), End = L<1>("end") $ }
}
are! { max_table_bytes = 0; struct Interpreted = word!(L<1>("cat")) ' '*; }

const _: () = assert!(Cat.matches_const("cot ") && !Cat.matches_const(" at"));
const _: () = assert!(Interpreted.matches_const("cot ") && !Interpreted.matches_const(" at"));

#[test]
fn a_whole_word_has_a_dfa_and_sees_the_text_around_it() {
    let (total, text) = (are!(word!(L<2>("TOTAL"))), "SUBTOTAL éTOTALéé T0TAL.");
    assert_eq!(total.engine(), Engine::Dfa);
    assert_eq!(total.find_iter(text).map(span).collect::<Vec<_>>(), [(21, 26, 1)]);
    assert!(total.find_iter(text).eq((&total as &dyn DynMatcher).find_iter(text)));
    assert!(total.groups_at(text, 3..8).is_none());
}

#[test]
fn run_time_costs_keep_positions() {
    let (cost, limit) = (|seen: Option<char>, _: Option<char>| (seen == Some('0')).then_some(1), 1);
    let (total, text) = (are!(cost K = dyn cost; word!(K<{ limit }>("TOTAL"))), "SUBTOTAL T0TAL");
    assert_eq!(total.find_iter(text).map(span).collect::<Vec<_>>(), [(9, 14, 1)]);
    assert_eq!(scan_in_pieces(&total, text.as_bytes(), || 1), [(14, 1)]);
}

#[test]
fn a_scanner_waits_for_what_follows_an_end() {
    let word = are!(word!("ab"));
    let mut scanner = word.scanner();
    assert_eq!(scanner.feed(b"ab\xC3").count(), 0);
    assert_eq!(scanner.feed(b"\xA9 ab").count(), 0);
    assert_eq!(scanner.feed("!").collect::<Vec<_>>(), [(7, 0)]);
    let any = are!(. re!(r"\b{end-half}"));
    let mut scanner = any.scanner();
    assert_eq!(scanner.feed(b"a\xC3").count(), 0);
    assert_eq!(scanner.finish_all().collect::<Vec<_>>(), [(1, 0), (2, 0)]);
}

#[test]
fn variants_have_positions() {
    assert_eq!(Line::nearest("begn"), Nearest::One(Line::Start, 1));
    let found: Vec<_> = Line::SET
        .find_iter("begin end begin end")
        .map(|(line, found)| (line, found.start()))
        .collect();
    assert_eq!(found, [(Line::Start, 0), (Line::End, 16)]);
    assert_eq!(Line::SET.label(Line::End), "End");
}
