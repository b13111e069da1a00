//! The largest patterns that the macro accepts run on a small stack.

use are::{DynMatcher, Matcher, are};

fn call_everything(matcher: impl Matcher + Send + 'static, input: String) {
    let calls = move || {
        assert!(
            matcher.matches(&input)
                && matcher.distance(&input).is_some()
                && matcher.occurs_in(&input)
        );
        assert!(matcher.find(&input).is_some() && matcher.find_best(&input).is_some());
        assert!(!matcher.find_iter(&input).collect::<Vec<_>>().is_empty());
        assert!(!(&matcher as &dyn DynMatcher).find_iter(&input).collect::<Vec<_>>().is_empty());
        assert!(matcher.groups(&input).is_some());
        ends(&matcher, &input);
        stream(&matcher, &input);
        scan(&matcher, &input);
        #[cfg(feature = "std")]
        read(&matcher, &input);
    };
    std::thread::Builder::new().stack_size(768 * 1024).spawn(calls).unwrap().join().unwrap();
}

// A debug build keeps every temporary of a function, so each state gets a function of its own.
fn ends(matcher: &impl Matcher, input: &str) {
    assert!(!matcher.find_ends(input).collect::<Vec<_>>().is_empty());
}

fn stream(matcher: &impl Matcher, input: &str) {
    let mut stream = matcher.stream();
    stream.feed(input);
    assert!(stream.distance().is_some());
}

fn scan(matcher: &impl Matcher, input: &str) {
    let mut scanner = matcher.scanner();
    assert!(scanner.feed(input).count() + scanner.finish_all().count() > 0);
}

#[cfg(feature = "std")]
fn read(matcher: &impl Matcher, input: &str) {
    assert!(!matcher.scan_reader(input.as_bytes()).collect::<Vec<_>>().is_empty());
}

#[test]
fn every_call_fits_768_kib() {
    call_everything(are!(L<4000>(ab)*), "abab".into());
    call_everything(are!(max_table_bytes = 0; L<1>(b | a{1000}{12} a{790}) c*), "b".into());
}
