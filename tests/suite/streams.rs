//! Streams, scanners and readers.

use are::{Matcher, Nearest, are};

use crate::support::{check_search, scan_in_pieces};

#[test]
fn a_clone_of_a_stream_goes_its_own_way() {
    let mut stream = are!(L<1>("naïve")).stream();
    stream.feed(b"na\xC3");
    let mut other = stream.clone();
    stream.feed(b"\xAFve");
    other.feed(b"ve");
    assert_eq!((stream.distance(), other.distance()), (Some(0), Some(1)));
}

#[test]
fn a_stream_that_ends_inside_a_character_reads_a_replacement() {
    let matcher = are!(a '\u{FFFD}');
    let mut stream = matcher.stream();
    stream.feed(b"a\xE2\x82");
    assert_eq!(stream.distance(), Some(0));
    assert_eq!(scan_in_pieces(&matcher, b"a\xE2\x82a\xF0", || 1), [(3, 0), (5, 0)]);
}

#[test]
fn a_piece_is_read_even_if_its_ends_are_not() {
    let mut scanner = are!("abab").scanner();
    assert_eq!(scanner.feed("ababab").next(), Some((4, 0)));
    scanner.feed("a");
    assert_eq!(scanner.feed("b").collect::<Vec<_>>(), [(8, 0)]);
}

#[test]
fn dense_matches_are_all_found() {
    let (matcher, text) = (are!(L<1>("AAAA")), "A".repeat(100_003));
    assert_eq!(matcher.find_iter(&text).count(), 25_001);
    assert_eq!(matcher.find_ends(&text).count(), 100_001);
    check_search(&matcher, &text.as_bytes()[..50], false, "AAAA");
}

#[cfg(feature = "std")]
#[test]
fn a_reader_loses_nothing_to_short_or_failed_reads() {
    use std::io::{Error, ErrorKind, Read};

    struct Flaky<'a>(&'a [u8], fastrand::Rng);
    impl Read for Flaky<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            match self.1.u8(..6) {
                0 => Err(ErrorKind::Interrupted.into()),
                1 => Err(Error::other("try again")),
                _ => self.0.read(&mut buffer[..self.1.usize(1..100)]),
            }
        }
    }
    let (matcher, text) = (are!(L<1>("привет")), "привет, прівет и всё такое. ".repeat(200));
    let results: Vec<_> =
        matcher.scan_reader(Flaky(text.as_bytes(), fastrand::Rng::with_seed(60))).collect();
    assert!(results.iter().any(Result::is_err));
    assert!(
        results.iter().all(|result| !result
            .as_ref()
            .is_err_and(|error| error.kind() == ErrorKind::Interrupted))
    );
    let expected = matcher.find_ends(&text).map(|(end, distance)| (end as u64, distance));
    assert!(results.into_iter().flatten().eq(expected));
}

#[test]
fn finish_gives_the_end_that_waited_for_the_next_symbol() {
    let word = are!(word!(L<1>("cat")));
    let mut scanner = word.scanner();
    assert_eq!(scanner.feed("a big cut").count(), 0);
    assert_eq!(scanner.finish(), Some((9, 1)));
    assert_eq!(word.scanner().finish(), None);
}

#[test]
#[cfg(feature = "std")]
fn a_reader_gives_all_the_ends_of_one_read_in_order() {
    let text = "ab ".repeat(100);
    let ends: Vec<_> = are!(ab).scan_reader(text.as_bytes()).map(Result::unwrap).collect();
    assert_eq!(ends, (0..100).map(|copy| (3 * copy + 2, 0)).collect::<Vec<_>>());
}

/// Feeds the stream of an enum a byte at a time. It must agree with `nearest` after each.
macro_rules! check_enum_stream {
    ($name:ident, $input:expr, $last:expr) => {{
        let input = $input.as_bytes();
        let mut stream = $name::stream();
        for (at, &byte) in input.iter().enumerate() {
            stream.push(byte);
            assert_eq!(stream.nearest(), $name::nearest(&input[..=at]), "{at}");
            assert!(!stream.is_dead(), "{at}");
        }
        assert_eq!(stream.nearest(), $last);
        for _ in 0..100 {
            stream.push(b'#');
        }
        assert!(stream.is_dead());
        assert_eq!(stream.nearest(), Nearest::None);
    }};
}

#[test]
fn the_stream_of_an_enum_without_a_dfa_agrees_with_nearest() {
    // A stream keeps the input if matches are short, and else the state of each variant.
    are! { max_table_bytes = 0; enum Short { Heat = T<1>("température"), Stop = "stop" [0-9] } }
    are! { max_table_bytes = 0; enum Long { Heat = T<1>("température") [0-9]*, Stop = "stop" } }
    check_enum_stream!(Short, "tempréature", Nearest::One(Short::Heat, 1));
    check_enum_stream!(Long, "tempréature25", Nearest::One(Long::Heat, 1));
}

#[test]
fn a_stream_that_folds_knows_what_it_can_still_reach() {
    let name = are!(ignore_accents; L<1>("Muñoz"));
    let mut stream = name.stream();
    stream.feed("Mún");
    assert_eq!(stream.least_distance(), Some(0));
    stream.feed("x");
    assert_eq!((stream.least_distance(), stream.is_dead()), (Some(1), false));
    stream.feed("xx");
    assert_eq!((stream.least_distance(), stream.is_dead()), (None, true));
}
