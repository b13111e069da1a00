//! The fast code for whole input, held against the core.

use are::{Matcher, Pattern};
use fastrand::Rng;

use crate::support::{core_twin, mutate, rounds, word};

/// The bounds lie on both sides of the limits of diagonals, of the diagonal band and of blocks.
#[test]
fn distances_of_words_of_any_length() {
    let (mut rng, mut found) = (Rng::with_seed(41), 0);
    for round in 0..rounds(90) {
        let symbols = ["ACGT", "ab", "аб中c"][rng.usize(..3)];
        let (length, bound) = (
            [1, 7, 56, 63, 64, 65, 128, 129, 300][round % 9],
            [0, 1, 3, 11, 12, 25, 53, 54, 55, 70][round % 10],
        );
        let (target, swaps) = (word(&mut rng, symbols, length..length + 1), rng.bool());
        let directive = ["", "alphabet [ACGTabcаб中];"][rng.usize(..2)];
        let source = format!(
            "max_table_bytes = 0; {directive} {}<{bound}>({target:?})",
            if swaps { "T" } else { "L" }
        );
        let pattern = Pattern::new(&source).unwrap();
        for _ in 0..12 {
            let (cut, extra) =
                (rng.usize(..=bound) * rng.usize(..2), word(&mut rng, symbols, 0..bound + 2));
            let input = match rng.u8(..4) {
                0 => target.chars().skip(cut).collect(),
                1 => extra + &target,
                _ => mutate(&mut rng, &target, symbols, 2 * bound + 1),
            };
            let distance =
                if swaps { strsim::osa_distance } else { strsim::levenshtein }(&input, &target);
            assert_eq!(
                pattern.distance(&input),
                (distance <= bound).then_some(distance as u32),
                "{source} on {input}"
            );
            assert!(directive.is_empty() || !pattern.matches(input + "#"), "{source}");
            found += usize::from(distance <= bound);
        }
    }
    assert!(found > 500, "{found}");
}

#[test]
fn short_words_in_any_script() {
    let (mut rng, mut found) = (Rng::with_seed(42), 0);
    let scripts = [
        "abcd",
        "cafeéè",
        "złóćab",
        "абвгдеклмнор",
        "中华人民共和",
        "กขคง",
        "한국어힣",
        "ab中",
        "\u{FFFD}中é",
    ];
    for round in 0..rounds(54) {
        let symbols = scripts[round % scripts.len()];
        let target = word(&mut rng, symbols, 2..14);
        let pattern = Pattern::new(&format!(
            "{}<{}>({target:?})",
            ["L", "T", "H"][rng.usize(..3)],
            rng.usize(1..3)
        ))
        .unwrap();
        let twin = core_twin(pattern.as_str());
        for _ in 0..200 {
            let others = if rng.bool() { symbols } else { "xñя丁ࠀ\u{D7FF}𝒳" };
            let mut input = mutate(&mut rng, &target, others, 3).into_bytes();
            if rng.u8(..3) == 0 && !input.is_empty() {
                let at = rng.usize(..input.len());
                input[at] = [0x80, 0x9F, 0xA0, 0xC0, 0xC3, 0xE0, 0xE4, 0xED, b'x'][rng.usize(..9)];
            }
            assert_eq!(pattern.distance(&input), twin.distance(&input), "{pattern} on {input:x?}");
            found += usize::from(twin.matches(&input));
        }
    }
    assert!(found > 3000, "{found}");
}

/// A script's direct table has a byte for each class, so past 255 classes it must do without.
#[test]
fn a_script_with_many_classes() {
    for count in [200, 254, 255, 256, 300] {
        let letters: String = ('\u{4E10}'..).take(count).collect();
        let pattern = Pattern::new(&format!("H<1>({letters:?})")).unwrap();
        assert_eq!(pattern.distance(&letters), Some(0), "{count}");
        let others = letters.chars().rev().skip(1).chain(['\u{4E0F}']);
        for (letter, other) in letters.chars().rev().zip(others).step_by(23) {
            assert_eq!(pattern.distance(letters.replace(letter, &other.to_string())), Some(1));
        }
    }
}
