//! Packs pieces into the filter's eight buckets, and picks the vector loop that suits them.

use alloc::vec::Vec;

use are_runtime::format::{PIECE_BYTES, PieceKernel};

use super::frequency::{Frequencies, Nibbles};
use super::pieces::Piece;
use crate::limits::{Fuel, Fueled};

const BUCKETS: usize = 8;

pub(super) struct Buckets {
    pub nibbles: [u8; 32 * PIECE_BYTES],
    pub kernel: PieceKernel,
    /// The share of places in a text that are expected to be marked.
    pub rate: f64,
}

pub(super) fn fill(
    pieces: Vec<Piece>,
    frequencies: &Frequencies,
    fuel: &mut Fuel,
) -> Fueled<Buckets> {
    let rate = |piece: &Piece| {
        piece.iter().map(|&nibbles| frequencies.share_in_run(nibbles)).product::<f64>()
    };
    let merged = |one: &Piece, other: &Piece| -> Piece {
        core::array::from_fn(|at| one[at].union(other[at]))
    };
    let mut buckets: Vec<Piece> = Vec::new();
    for piece in pieces {
        buckets.push(piece);
        if buckets.len() > BUCKETS {
            fuel.spend(4000)?;
            let rates: Vec<f64> = buckets.iter().map(rate).collect();
            let pairs = (0..buckets.len())
                .flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
            let harm = |(one, other): (usize, usize)| {
                (
                    rate(&merged(&buckets[one], &buckets[other])) - rates[one] - rates[other],
                    one,
                    other,
                )
            };
            if let Some((_, one, other)) =
                pairs.map(harm).min_by(|one, other| one.0.total_cmp(&other.0))
            {
                let removed = buckets.swap_remove(other);
                buckets[one] = merged(&buckets[one], &removed);
            }
        }
    }
    let mut nibbles = [0; 32 * PIECE_BYTES];
    for (bucket, piece) in buckets.iter().enumerate() {
        for (table, allowed) in nibbles.chunks_mut(32).zip(piece) {
            let bits = u32::from(allowed.low) | u32::from(allowed.high) << 16;
            (0..32).for_each(|nibble| table[nibble] |= ((bits >> nibble & 1) as u8) << bucket);
        }
    }
    // In cycles for a block of 64 bytes: the instructions, and a missed branch where they pass.
    let cost = |kernel: &PieceKernel| {
        let (low, high) = kernel.offsets();
        let tested = |piece: &Piece| -> Piece {
            core::array::from_fn(|at| Nibbles {
                low: if at < low { piece[at].low } else { u16::MAX },
                high: if at < high { piece[at].high } else { u16::MAX },
            })
        };
        let passing: f64 = buckets.iter().map(|piece| rate(&tested(piece))).sum();
        1.5 * low as f64 + 2.0 * high as f64 + 45.0 * f64::min(64.0 * passing, 1.0)
    };
    let kernel =
        PieceKernel::ALL.into_iter().min_by(|one, other| cost(one).total_cmp(&cost(other)));
    Ok(Buckets {
        nibbles,
        kernel: kernel.unwrap_or(PieceKernel::Low8),
        rate: buckets.iter().map(rate).sum(),
    })
}
