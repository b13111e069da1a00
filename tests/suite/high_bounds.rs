//! Bounds so high that the interpreter first tries a trimmed graph, held against the tracer and the core.

use are::{Matcher, Pattern};
use fastrand::Rng;

use crate::support::{check_spans, core_twin, mutate, rounds, scan_in_pieces, traced_spans, word};

/// An extra symbol between the two words may be charged to either. It is dearer in the first, and
/// the second can afford only some. So a place keeps a thread for each, and many overfill a trimmed one.
#[test]
fn places_with_few_threads_and_with_many() {
    let mut rng = Rng::with_seed(60);
    let shapes =
        ["A B", r#"A B re!(r"\b")"#, r#"A re!(r"\b") B"#, "(A B)*", "A B .* 'z'", "^ A B", "A B A"];
    for round in 0..rounds(14) {
        let (first, second) = (word(&mut rng, "abcé", 9..12), word(&mut rng, "def", 5..7));
        let bound = rng.u32(260..330);
        let shape = shapes[round % shapes.len()].replace('A', "A!").replace('B', "B!");
        let source = format!(
            "max_table_bytes = 0;
             cost Dear = {{ . <-> .: 36, . <-> (): 35 }}; cost Cheap = {{ . <-> .: 31, . <-> (): 30 }};
             let A = Dear<2000>({first:?}); let B = Cheap<{bound}>({second:?}); {shape}"
        );
        let pattern = Pattern::new(&source).unwrap();
        assert!(pattern.plan().to_string().contains("trimmed graph"), "{source}");
        let between = word(&mut rng, "x ", if round % 2 == 0 { 0..3 } else { 8..22 });
        let text = mutate(&mut rng, &format!("{first}{between}{second}z"), "abdx", round % 3);
        let (name, bytes) = (format!("{source} in {text:?}"), text.as_bytes());

        let spans = traced_spans(&pattern, bytes, false);
        assert!(check_spans(&pattern, bytes, spans, &name) > 0, "{name}");
        let twin = core_twin(&source);
        assert!(pattern.find_iter(&text).eq(twin.find_iter(&text)), "{name}");
        let ends: Vec<_> = twin.find_ends(&text).collect();
        assert_eq!(scan_in_pieces(&pattern, bytes, || rng.usize(1..4)), ends, "{name}");
        let mut stream = pattern.stream();
        for end in 1..=bytes.len() {
            stream.feed(&bytes[end - 1..end]);
            let traced = pattern.align(&bytes[..end]).map(|aligned| aligned.distance());
            assert_eq!(pattern.distance(&bytes[..end]), traced, "{name} to {end}");
            assert_eq!(stream.distance(), traced, "{name} to {end}");
        }
    }
}

/// Only the last of a place's eleven threads can afford the `y`, and it would not fit a trimmed one.
#[test]
fn a_stream_keeps_the_threads_that_a_trimmed_state_has_no_room_for() {
    let pattern = Pattern::new(
        "max_table_bytes = 0;
         cost Dear = { x -> (): 35, z -> (): 1 }; cost Cheap = { x -> (): 30, y -> (): 290, z -> (): 1 };
         Dear<2000>(abcabcabc) Cheap<300>(defdefdefdef)",
    )
    .unwrap();
    let mut stream = pattern.stream();
    "abcabcabcxxxxxxxxxxxxydefdefdefdef".bytes().for_each(|byte| stream.feed([byte]));
    assert_eq!(stream.distance(), Some(12 * 35 + 290));
}
