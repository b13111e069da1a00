//! The input is a pattern, and after its first line break a text to match.
//!
//! A bad pattern must give an error inside its text, and a good one the same answers on both
//! engines, with and without the search filters.

#![no_main]

use are::{Matcher, Pattern};

/// Enough copies of the text to reach the lane filters.
const LONG_TEXT: usize = 1500;
/// Larger automata are only compiled, or the interpreter would take all the fuzzer's time.
const SMALL_TABLES: usize = 4000;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (source, text) =
        data.split_at(data.iter().position(|&byte| byte == b'\n').unwrap_or(data.len()));
    let (source, text) = (String::from_utf8_lossy(source), text.get(1..).unwrap_or_default());
    match Pattern::new(&source) {
        Ok(pattern) => compare(&pattern, &text[..text.len().min(64)]),
        Err(error) => {
            assert!(source.get(error.range()).is_some() && error.to_string().contains('^'))
        }
    }
});

fn compare(pattern: &Pattern, text: &[u8]) {
    let Ok(interpreted) = Pattern::new(&format!("max_table_bytes = 0; {pattern}")) else { return };
    if interpreted.table_bytes() > SMALL_TABLES {
        return;
    }
    assert_eq!(pattern.distance(text), interpreted.distance(text));
    assert_eq!(pattern.matches(text), interpreted.distance(text).is_some());
    assert!(pattern.find_iter(text).eq(interpreted.find_iter(text)));
    for found in pattern.find_iter(text).chain(pattern.find_best(text)) {
        assert_eq!(pattern.distance(&text[found.range()]), Some(found.distance()));
    }
    let long = [text, &[b'~'; 70]].concat().repeat(LONG_TEXT / (text.len() + 70));
    let (mut scanner, mut unfiltered): (_, Vec<(u64, u32)>) = (interpreted.scanner(), Vec::new());
    long.chunks(7).for_each(|piece| unfiltered.extend(scanner.feed(piece)));
    assert!(pattern.find_ends(&long).map(|(end, distance)| (end as u64, distance)).eq(unfiltered));
}
