//! How matchers fit into the programs around them.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use are::{DynMatcher, Engine, Matcher, MatcherSet, Nearest, are};

#[test]
fn a_cost_that_panics_under_a_scanner_is_not_asked_again() {
    let asked = Cell::new(0);
    let matcher =
        are!(cost K = dyn |_, _| { asked.set(asked.get() + 1); panic!("no costs") }; x K<1>(ab));
    assert!(
        catch_unwind(AssertUnwindSafe(|| matcher.scanner().feed("xaxab xaxab").count())).is_err()
    );
    assert_eq!(asked.get(), 1);
}

/// To set a search up, and to filter a chunk, a `dyn` function is asked about every byte.
#[test]
fn a_trait_object_searches_on_from_its_last_match() {
    let asked = Cell::new(0);
    let cost = |_: Option<char>, _: Option<char>| {
        asked.set(asked.get() + 1);
        Some(1)
    };
    let (matcher, text) =
        (are!(cost K = dyn cost; K<1>(there)), format!("{:200}", "there").repeat(50));
    assert_eq!(matcher.find_iter(&text).count(), 50);
    let directly = asked.replace(0);
    assert_eq!((&matcher as &dyn DynMatcher).find_iter(&text).count(), 50);
    assert_eq!(asked.get(), directly);
}

#[test]
fn generic_code_can_send_a_stream_and_a_scanner() {
    fn on_a_thread<M: Matcher + Sync>(matcher: &M) -> (Option<u32>, usize) {
        let (mut stream, mut scanner) = (matcher.stream(), matcher.scanner());
        let read = move || {
            stream.feed("abd");
            (stream.distance(), scanner.feed("xabd").count())
        };
        std::thread::scope(|scope| scope.spawn(read).join().unwrap())
    }
    fn first_of<S: MatcherSet<Id = usize>>(set: &S) -> (Option<u32>, usize) {
        on_a_thread(&set.member(0))
    }
    assert_eq!(on_a_thread(&are!(H<1>(abc))), (Some(1), 1));
    assert_eq!(first_of(&are!(words = ["abc"]; H<1>(_))), (Some(1), 1));
}

#[cfg(feature = "alloc")]
#[test]
fn pointers_to_matchers_are_matchers() {
    let (matcher, measure) = (are!(H<1>(abc)), |matcher: &dyn DynMatcher| matcher.distance("abd"));
    assert_eq!(measure(&Box::new(matcher)), Some(1));
    assert_eq!(measure(&std::rc::Rc::new(matcher)), Some(1));
    assert_eq!(measure(&std::sync::Arc::new(matcher)), Some(1));
    let boxed: Box<dyn DynMatcher + Send + Sync> = Box::new(matcher);
    assert!(boxed.matches("abd") && format!("{boxed:?}").contains("DynMatcher"));
}

#[cfg(feature = "std")]
#[test]
fn a_reader_is_given_back() {
    let matcher = are!(abc);
    let mut ends = matcher.scan_reader(std::io::Cursor::new("xabc"));
    assert!(size_of_val(&ends) < 1024);
    assert_eq!(ends.next().unwrap().unwrap(), (4, 0));
    assert_eq!(ends.into_inner().position(), 4);
}

#[test]
#[allow(unused_parens)]
fn a_closure_keeps_its_parameter_types_when_it_is_wrapped() {
    macro_rules! forward {
        ($costs:expr) => {
            are!(cost K = dyn $costs; K<1>(a))
        };
    }
    assert_eq!(forward!(|seen, _| seen?.to_digit(10)).distance("1"), Some(1));
    assert_eq!(are!(cost K = dyn ((|seen, _| seen?.to_digit(10))); K<1>(a)).distance("1"), Some(1));
    assert_eq!(forward!(&|seen, _| seen?.to_digit(10)).distance("1"), Some(1));
    assert_eq!(forward!({ |seen, _| seen?.to_digit(10) }).distance("1"), Some(1));
    let with_a_local = forward!({
        let radix = 10;
        move |seen, _| seen?.to_digit(radix)
    });
    assert_eq!(with_a_local.distance("1"), Some(1));
}

#[test]
#[deny(deprecated)]
fn attributes_reach_the_code_beside_an_item() {
    are! {
        #[deprecated]
        struct Old = a;
        #[cfg_attr(all(), deprecated)]
        enum Older { A = a }
        enum Partly { #[deprecated] A = a, B = b }
        #[cfg_attr(all(), cfg(any()))]
        struct Absent = a;
        #[cfg_attr(all(), derive(Default), cfg_attr(all(), cfg(any())))]
        enum Missing { A = a }
    }
    assert_eq!(Partly::nearest("b"), Nearest::One(Partly::B, 0));
    #[allow(deprecated)]
    let _ = (Old, Older::A);
}

#[test]
fn a_dfa_needs_no_room_for_the_interpreter() {
    let (long, text) = (are!(require_dfa; a{1000}{13}), "a".repeat(13_000));
    assert_eq!(long.engine(), Engine::Dfa);
    assert!(long.matches(&text) && !long.matches(&text[1..]));
    assert_eq!(long.find(format!("b{text}")).unwrap().range(), 1..13_001);
}

#[test]
#[allow(clippy::upper_case_acronyms)]
fn an_enum_may_use_the_names_of_the_traits_items() {
    are! { enum Odd { ALL = a, SET = b, Set = c, Id = d } }
    impl Odd {
        fn len() -> usize {
            <Self as are::Choice>::ALL.len()
        }
    }
    assert_eq!((Odd::nearest("b").one(), Odd::len()), (Some(Odd::SET), 4));
}

#[cfg(feature = "dynamic")]
#[test]
fn what_is_compiled_at_run_time_is_shared_between_threads() {
    fn share<
        T: Clone + Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + 'static,
    >(
        value: T,
    ) -> T {
        std::thread::spawn(move || value.clone()).join().unwrap()
    }
    assert!(share(are::Pattern::new("L<1>(abc)").unwrap()).matches("ab"));
    assert_eq!(
        are::MatcherSet::nearest(&share(are::PatternSet::new(["a", "b"]).unwrap()), "b").one(),
        Some(1)
    );
}

#[test]
fn a_set_knows_its_size() {
    are! {
        enum Two { On = "on", Off = T<1>("off") }
        enum Three { On = "on", Off = T<1>("off"), Automatic = T<1>("automatic") }
    }
    assert!(!are!(words = ["on"]; T<1>(_)).is_empty() && are!(words = []; T<1>(_)).is_empty());
    assert!(Two::table_bytes() < Three::table_bytes());
}

#[test]
fn a_set_on_the_core_alone_completes() {
    let commands = are!(core_only; words = ["status", "stash", "show"]; T<1>(_));
    assert_eq!(commands.complete("stat").collect::<Vec<_>>(), [(0, 0), (1, 1)]);
}
