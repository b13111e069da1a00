//! Packs pieces into the filter's eight buckets, and picks the quick test that suits them.

use alloc::vec::Vec;

use are_accel::format::{PIECE_BYTES, QuickTest, TestedNibbles};

use super::frequency::{Frequencies, Nibbles};
use super::pieces::PieceBytes;
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, Fueled};
use crate::base::map::sorted;

const BUCKETS: usize = 8;

pub(crate) struct Buckets {
    pub offsets: [u8; PIECE_BYTES],
    pub nibbles: [u8; 32 * PIECE_BYTES],
    pub test: QuickTest,
    /// The share of places in a text that are expected to be marked.
    pub rate: f64,
}

pub(super) fn fill(
    pieces: Vec<PieceBytes>,
    frequencies: &Frequencies,
    fuel: &mut Fuel,
) -> Fueled<Buckets> {
    let rate = |piece: &PieceBytes| {
        piece.iter().map(|&nibbles| frequencies.share_in_run(nibbles)).product::<f64>()
    };
    let merged = |one: &PieceBytes, other: &PieceBytes| -> PieceBytes {
        core::array::from_fn(|at| one[at].union(other[at]))
    };
    let mut buckets: Vec<PieceBytes> = Vec::new();
    for piece in pieces {
        buckets.push(piece);
        if buckets.len() > BUCKETS {
            fuel.spend(4000)?;
            let rates: Vec<f64> = buckets.iter().map(rate).gather();
            let mut least_harm = f64::INFINITY;
            let mut best_pair = None;
            for other in 0..buckets.len() {
                for one in 0..other {
                    let harm =
                        rate(&merged(&buckets[one], &buckets[other])) - rates[one] - rates[other];
                    if best_pair.is_none() || harm < least_harm {
                        least_harm = harm;
                        best_pair = Some((one, other));
                    }
                }
            }
            if let Some((one, other)) = best_pair {
                let removed = buckets.swap_remove(other);
                buckets[one] = merged(&buckets[one], &removed);
            }
        }
    }
    let offsets = most_telling_first(&buckets, frequencies);
    for piece in &mut buckets {
        *piece = offsets.map(|offset| piece[usize::from(offset)]);
    }
    let mut nibbles = [u8::MAX; 32 * PIECE_BYTES];
    for (bucket, piece) in buckets.iter().enumerate() {
        for (table, allowed) in nibbles.chunks_mut(32).zip(piece) {
            let bits = u32::from(allowed.low) | u32::from(allowed.high) << 16;
            for (nibble, entry) in table.iter_mut().enumerate() {
                *entry ^= ((bits >> nibble & 1) as u8) << bucket;
            }
        }
    }
    // In cycles for a block of 64 bytes: the instructions, and a missed branch where they pass.
    let cost = |test: &QuickTest| {
        let TestedNibbles { low, high, passes_non_ascii } = test.nibbles();
        if passes_non_ascii && frequencies.is_foreign {
            return f64::INFINITY;
        }
        let tested = |piece: &PieceBytes| -> PieceBytes {
            core::array::from_fn(|at| Nibbles {
                low: if at < low { piece[at].low } else { u16::MAX },
                high: if at < high { piece[at].high } else { u16::MAX },
            })
        };
        let passing: f64 = buckets.iter().map(|piece| rate(&tested(piece))).sum();
        (if passes_non_ascii { 1.2 } else { 1.4 }) * low as f64
            + 1.5 * high as f64
            + 70.0 * f64::min(64.0 * passing, 1.0)
    };
    let test = QuickTest::ALL.into_iter().min_by(|one, other| cost(one).total_cmp(&cost(other)));
    Ok(Buckets {
        offsets,
        nibbles,
        test: test.unwrap_or(QuickTest::Low6),
        rate: buckets.iter().map(rate).sum(),
    })
}

/// Orders the offsets so that each in turn lets the least through by its low nibbles.
fn most_telling_first(buckets: &[PieceBytes], frequencies: &Frequencies) -> [u8; PIECE_BYTES] {
    let shares = |piece: &PieceBytes| {
        piece.map(|nibbles| frequencies.share(Nibbles { high: u16::MAX, ..nibbles }))
    };
    let shares: Vec<[f64; PIECE_BYTES]> = buckets.iter().map(shares).gather();
    let mut offsets: [u8; PIECE_BYTES] = core::array::from_fn(|offset| offset as u8);
    for place in 0..PIECE_BYTES {
        let (chosen, rest) = offsets.split_at_mut(place);
        let passing = |next: &u8| -> f64 {
            shares
                .iter()
                .map(|shares| {
                    chosen
                        .iter()
                        .chain([next])
                        .map(|&offset| shares[usize::from(offset)])
                        .product::<f64>()
                })
                .sum()
        };
        let order: Vec<u8> =
            sorted(rest, |one, other| passing(one).total_cmp(&passing(other))).copied().gather();
        rest.copy_from_slice(&order);
    }
    offsets
}
