//! Streams, scanners and readers.

use are::{Matcher, are};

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
