//! The input is a pattern, and after its first line break a text to match.
//!
//! A bad pattern must give an error inside its text, and a good one the same answers as the
//! interpreter of the core, and edits that lead to the corrected word. A
//! pattern with `_` is a template, whose words are cut from the text.

#![no_main]

use are::{Matcher, MatcherSet, Pattern, PatternSet};

/// Enough copies of the text to reach the lane filters.
const LONG_TEXT: usize = 1500;
/// Larger automata are only compiled, or the interpreter would take all the fuzzer's time.
const SMALL_TABLES: usize = 4000;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut parts = data.splitn(2, |&byte| byte == b'\n');
    let source = String::from_utf8_lossy(parts.next().unwrap_or_default());
    let text = parts.next().unwrap_or_default();
    match Pattern::new(&source) {
        Ok(pattern) => compare(&pattern, &text[..text.len().min(64)]),
        Err(_) if source.contains('_') => {
            compare_set(&source, &String::from_utf8_lossy(&text[..text.len().min(64)]))
        }
        Err(error) => {
            assert!(source.get(error.range()).is_some() && error.to_string().contains('^'))
        }
    }
});

fn compare(pattern: &Pattern, text: &[u8]) {
    let Ok(interpreted) = Pattern::new(&format!("core_only; max_table_bytes = 0; {pattern}"))
    else {
        return;
    };
    if interpreted.table_bytes() > SMALL_TABLES {
        return;
    }
    assert_eq!(pattern.distance(text), interpreted.distance(text));
    assert_eq!(pattern.matches(text), interpreted.distance(text).is_some());
    assert!(pattern.find_iter(text).eq(interpreted.find_iter(text)));
    assert_eq!(pattern.align(text), interpreted.align(text));
    for found in
        pattern.find_iter(text).chain(pattern.find_best(text)).filter(|_| has_tracer(pattern))
    {
        let groups = pattern.groups_at(text, found.range()).unwrap();
        let alignment = pattern.align_at(text, found.range()).unwrap();
        assert_eq!([groups.distance(), alignment.distance()], [found.distance(); 2]);
        assert!(groups.iter().all(|(name, range)| alignment.group(name) == Some(range)));
        let mut edited = Vec::new();
        let mut done = found.start();
        for edit in alignment.edits() {
            edited.extend([&text[done..edit.range().start], edit.wanted_bytes()].concat());
            done = edit.range().end;
        }
        assert_eq!([&edited, &text[done..found.end()]].concat(), alignment.corrected_bytes());
    }
    let long = [text, &[b'~'; 70]].concat().repeat(LONG_TEXT / (text.len() + 70));
    assert!(pattern.find_ends(&long).eq(interpreted.find_ends(&long)));
}

fn has_tracer(pattern: &Pattern) -> bool {
    pattern.warnings().iter().all(|warning| !warning.message().contains("no groups or alignments"))
}

/// Holds the set against one set for each of its words, which has no index.
fn compare_set(template: &str, text: &str) {
    let characters: Vec<char> = text.chars().collect();
    let words: Vec<String> = characters.windows(7).step_by(4).map(String::from_iter).collect();
    let template = format!("max_table_bytes = {SMALL_TABLES}; {template}");
    let Ok(set) = PatternSet::from_words(&template, &words) else { return };
    let text = text.replace(['a', 'A'], "b");
    let ranked: Vec<(usize, are::Match)> = set.ranked_in(&text).collect();
    for (id, word) in words.iter().enumerate().take(4) {
        let Ok(alone) = PatternSet::from_words(&template, [word]) else { return };
        assert_eq!(
            ranked.iter().find(|hit| hit.0 == id).map(|hit| hit.1),
            alone.member(0).find_best(&text)
        );
        assert_eq!(
            set.ranked(&words[0]).find(|hit| hit.0 == id).map(|hit| hit.1),
            alone.member(0).distance(&words[0])
        );
    }
}
