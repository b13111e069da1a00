//! What `{:?}` shows of the public types.

use std::fmt::Debug;

use are::{Choice, DynMatcher, Matcher, MatcherSet, Parse, TokenMatcher, are};

are! { enum Switch { On = "on", Off = T<1>("off") } }

#[track_caller]
fn shows(value: impl Debug, part: &str) {
    let shown = format!("{value:?}");
    assert!(shown.contains(part), "{shown}");
}

#[test]
fn a_matcher_and_its_results_say_what_they_are() {
    let matcher = are!(L<1>("set") ' ' (value: [0-9]));
    shows(matcher, "are!");
    shows(&matcher as &dyn DynMatcher, "DynMatcher");
    shows(matcher.plan(), "whole input");
    shows(matcher.groups("set 1"), "value");
    shows(matcher.groups("set 1").unwrap().iter(), "value");
    shows(matcher.find_iter("set 1"), "FindIter");
    shows(matcher.find_ends("set 1"), "FindEnds");
    shows(matcher.stream(), "Stream");
    shows(matcher.scanner(), "Scanner");
    shows(matcher.scanner().feed("set"), "ScannerEnds");
    shows(matcher.scan_reader(&b"set 1"[..]), "ReaderEnds");
}

#[test]
fn a_set_and_its_results_say_what_they_are() {
    shows(Switch::SET, "are!");
    shows(Switch::SET.plan(), "members");
    shows(Switch::SET.member(Switch::Off), "Member");
    shows(Switch::stream(), "NearestStream");
    shows(Switch::variants().next(), "On");
    shows(Switch::parse("neither"), "NoMatch");
}

#[test]
fn a_matcher_of_tokens_and_its_results_say_what_they_are() {
    let session = are!(tokens; L<1>(open close));
    shows(session, "tokens");
    shows(session.stream(), "TokenStream");
    let aligned = session.align(&["open"]).unwrap();
    shows(&aligned, "Missing");
    shows(&aligned.edits()[0], "TokenEdit");
}
