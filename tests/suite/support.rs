//! Random input, and search worked out from its definition.

use are::{Match, Matcher};
use fastrand::Rng;

/// Whether every pattern is built for the core alone, so that no plan names the fast code.
#[cfg(feature = "dynamic")]
pub const IS_CORE_ONLY: bool =
    matches!(option_env!("ARE_CORE_ONLY"), Some(value) if matches!(value.as_bytes(), b"1"));

pub type Span = (usize, usize, u32);

/// `usual`, times `ARE_ROUNDS` if that is set for a longer run.
#[cfg(feature = "dynamic")]
pub fn rounds(usual: usize) -> usize {
    usual * std::env::var("ARE_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

pub fn span(found: Match) -> Span {
    (found.start(), found.end(), found.distance())
}

pub fn word(rng: &mut Rng, symbols: &str, lengths: std::ops::Range<usize>) -> String {
    let symbols: Vec<char> = symbols.chars().collect();
    (0..rng.usize(lengths)).map(|_| symbols[rng.usize(..symbols.len())]).collect()
}

/// Applies up to `edits` random edits, swaps included.
pub fn mutate(rng: &mut Rng, original: &str, symbols: &str, edits: usize) -> String {
    let mut characters: Vec<char> = original.chars().collect();
    for _ in 0..rng.usize(..=edits) {
        let (at, new) =
            (rng.usize(..=characters.len()), word(rng, symbols, 1..2).chars().next().unwrap());
        match rng.u8(..4) {
            0 if at < characters.len() => characters[at] = new,
            1 if at < characters.len() => drop(characters.remove(at)),
            2 if at + 1 < characters.len() => characters.swap(at, at + 1),
            _ => characters.insert(at, new),
        }
    }
    characters.into_iter().collect()
}

/// The offsets between the symbols of `text`, read as lossy UTF-8 or as bytes.
pub fn boundaries(text: &[u8], bytes: bool) -> Vec<usize> {
    if bytes {
        return (0..=text.len()).collect();
    }
    let mut offsets = vec![0];
    for chunk in text.utf8_chunks() {
        let lengths = chunk.valid().chars().map(char::len_utf8).chain([chunk.invalid().len()]);
        for length in lengths.filter(|&length| length > 0) {
            offsets.push(offsets.last().unwrap() + length);
        }
    }
    offsets
}

/// Every non-empty matching span, found by reading on from each start.
fn all_spans(matcher: &impl Matcher, text: &[u8], bytes: bool) -> Vec<Span> {
    let (offsets, mut spans, mut stream) = (boundaries(text, bytes), Vec::new(), matcher.stream());
    for first in 0..offsets.len() {
        stream.reset();
        for symbol in offsets[first..].windows(2) {
            stream.feed(&text[symbol[0]..symbol[1]]);
            spans.extend(stream.distance().map(|distance| (offsets[first], symbol[1], distance)));
            if stream.is_dead() {
                break;
            }
        }
    }
    spans
}

/// Holds every search method against its definition, and gives the number of ends.
pub fn check_search(matcher: &impl Matcher, text: &[u8], bytes: bool, name: &str) -> usize {
    check_spans(matcher, text, all_spans(matcher, text, bytes), name)
}

/// Every non-empty matching span, by the tracer, which sees the text around it.
#[cfg(feature = "dynamic")]
pub fn traced_spans(matcher: &impl Matcher, text: &[u8], bytes: bool) -> Vec<Span> {
    let offsets = boundaries(text, bytes);
    let ranges = offsets.iter().flat_map(|&start| offsets.iter().map(move |&end| (start, end)));
    let traced = |(start, end)| Some((start, end, matcher.align_at(text, start..end)?.distance()));
    ranges.filter(|(start, end)| start < end).filter_map(traced).collect()
}

/// [`check_search`], given all the spans.
pub fn check_spans(matcher: &impl Matcher, text: &[u8], mut spans: Vec<Span>, name: &str) -> usize {
    let context = format!("{name} in b\"{}\"", text[..text.len().min(200)].escape_ascii());
    let mut ends: Vec<_> = spans.iter().map(|&(_, end, distance)| (end, distance)).collect();
    ends.sort();
    ends.dedup_by_key(|end| end.0);
    assert_eq!(matcher.find_ends(text).collect::<Vec<_>>(), ends, "{context}");
    assert_eq!(matcher.occurs_in(text), !ends.is_empty(), "{context}");

    // These read on from each start again, which takes long where spans are many.
    #[cfg(feature = "alloc")]
    if spans.len() < 300 && text.len() < 1000 {
        spans.sort();
        assert_eq!(
            matcher.find_overlapping_iter(text).map(span).collect::<Vec<_>>(),
            spans,
            "{context}"
        );
        assert!(matcher.find_iter_by_key(text, |_| 0).eq(matcher.find_iter(text)), "{context}");
    }

    spans.sort_by_key(|&(start, end, distance)| (distance, start, usize::MAX - end));
    assert_eq!(matcher.find_best(text).map(span), spans.first().copied(), "{context}");
    let mut is_taken = vec![false; text.len()];
    spans.retain(|&(start, end, _)| {
        let is_free = !is_taken[start..end].contains(&true);
        if is_free {
            is_taken[start..end].fill(true);
        }
        is_free
    });
    spans.sort();
    assert_eq!(matcher.find_iter(text).map(span).collect::<Vec<_>>(), spans, "{context}");
    assert_eq!(matcher.find(text).map(span), spans.first().copied(), "{context}");
    ends.len()
}

/// The ends that a scanner reports when `text` is cut into pieces of these lengths.
pub fn scan_in_pieces(
    matcher: &impl Matcher,
    mut text: &[u8],
    mut length: impl FnMut() -> usize,
) -> Vec<(usize, u32)> {
    let (mut scanner, mut ends) = (matcher.scanner(), Vec::new());
    while !text.is_empty() {
        let (piece, rest) = text.split_at(length().min(text.len()));
        ends.extend(scanner.feed(piece));
        text = rest;
    }
    ends.extend(scanner.finish_all());
    ends.into_iter().map(|(end, distance)| (end as usize, distance)).collect()
}

/// The same pattern on the plain ways of `are-runtime` alone.
#[cfg(feature = "dynamic")]
pub fn core_twin(source: &str) -> are::Pattern {
    let twin = are::Pattern::new(&format!("core_only; {source}")).unwrap();
    let plan = twin.plan().to_string();
    let fast = ["bit-parallel", "every start", "weighted", "for short", "trimmed", "  filters"];
    assert!(
        plan.contains("filters: none") && !fast.iter().any(|name| plan.contains(name)),
        "{plan}"
    );
    twin
}
