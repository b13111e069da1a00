//! Exact pieces, one of which every match holds.
//!
//! `k` edits cannot touch all of `k + 1` pieces that do not overlap. A swap or a rule over text
//! could touch two that meet, so then some symbols are left between them.

use alloc::vec::Vec;

use are_accel::format::{PIECE_BYTES, Savings};

use super::frequency::{Frequencies, Nibbles};
use super::paths::{self, Operators, PathFinder, PathStep, Paths};
use crate::base::gather::Gather;
use crate::base::limits::Fueled;
use crate::base::map::{Map, sorted};
use crate::base::symbol_set::{REPLACEMENT, SymbolSet};
use crate::expr::tree::{Expr, Kind};

/// Offsets past its length allow any byte.
pub(super) type PieceBytes = [Nibbles; PIECE_BYTES];

#[derive(Default)]
struct Cover {
    pieces: Map<PieceBytes>,
    /// The share of places in a text at which a piece is expected.
    rate: f64,
    savings: Savings,
}

impl Cover {
    fn anywhere(self) -> Self {
        Self { savings: Savings::default(), ..self }
    }
}

pub(super) fn choose(
    finder: &mut PathFinder<'_>,
    frequencies: &Frequencies,
    expr: &Expr,
) -> Fueled<Option<(Vec<PieceBytes>, Savings)>> {
    let cover = Chooser { finder, frequencies, encodings: Vec::new() }.cover(expr)?;
    Ok(cover.map(|cover| {
        (sorted(cover.pieces.entries(), Ord::cmp).map(|entry| entry.0).gather(), cover.savings)
    }))
}

/// The bytes of one symbol from a set.
struct SetBytes {
    bytes: Vec<(Nibbles, f64)>,
    /// The members of another length, such as `ſ` beside `s` and `S`. Each is a piece by itself.
    exceptions: Vec<PieceBytes>,
}

struct Chooser<'a, 'b> {
    finder: &'a mut PathFinder<'b>,
    frequencies: &'a Frequencies,
    /// For each of the finder's sets, unless its members differ too much in length.
    encodings: Vec<Option<SetBytes>>,
}

impl Chooser<'_, '_> {
    fn cover(&mut self, expr: &Expr) -> Fueled<Option<Cover>> {
        let mut options = Vec::new();
        match &expr.kind {
            Kind::Union(alternatives) if expr.has_outer_operator => {
                let mut all = Cover::default();
                for alternative in alternatives {
                    let Some(cover) = self.cover(alternative)? else { return Ok(None) };
                    for &(piece, ()) in cover.pieces.entries() {
                        all.pieces.number(piece, ());
                    }
                    all.rate += cover.rate;
                }
                return Ok(Some(all));
            }
            Kind::Concat(parts) | Kind::Both(parts) => {
                let is_both = matches!(expr.kind, Kind::Both(_));
                for part in parts.iter().filter(|part| is_both || part.has_outer_operator) {
                    options.push(self.cover(part)?.map(|cover| Cover {
                        savings: paths::savings(expr, part, cover.savings),
                        ..cover
                    }));
                }
            }
            Kind::Repeat { body, min: 1.., .. } if body.has_outer_operator => {
                return Ok(self.cover(body)?.map(Cover::anywhere));
            }
            _ => {}
        }
        if let Kind::Within(_, body) = &expr.kind {
            options.push(self.cover(body)?.map(Cover::anywhere));
        }
        let operators = match expr.kind {
            Kind::Similar(..) | Kind::Within(..) => Operators::Followed,
            _ => Operators::AsGaps,
        };
        let paths = self.finder.trace(expr, operators)?;
        options.push(self.cover_paths(&paths)?);
        Ok(options.into_iter().flatten().min_by(|one, other| one.rate.total_cmp(&other.rate)))
    }

    fn cover_paths(&mut self, paths: &Paths) -> Fueled<Option<Cover>> {
        while let Some(set) = self.finder.sets.get(self.encodings.len()) {
            self.finder.fuel.spend(300)?;
            self.encodings.push(encode_set(set, self.finder.alphabet.bytes, self.frequencies));
        }
        let mut cover = Cover::default();
        for path in &paths.paths {
            let count = paths.edits.saturating_add(1) as usize;
            if count > path.len() {
                return Ok(None);
            }
            self.finder.fuel.spend(path.len() * PIECE_BYTES * (10 + count))?;
            if self.cover_path(path, count, paths.spacing, &mut cover).is_none() {
                return Ok(None);
            }
        }
        Ok(Some(cover))
    }

    /// Adds the `count` pieces of `path` that raise the rate of `cover` least.
    fn cover_path(
        &self,
        path: &[PathStep],
        count: usize,
        spacing: u32,
        cover: &mut Cover,
    ) -> Option<()> {
        let after = |end: usize| {
            let symbols = (end..path.len()).filter(|&at| path[at].is_some());
            symbols.take(spacing as usize).last().map_or(end, |last| last + 1)
        };
        // For `n` pieces from `start` on: the least rate, and the steps of the first piece.
        let mut best = vec![vec![None; count + 1]; path.len() + 1];
        for row in &mut best {
            row[0] = Some((0.0, 0..0));
        }
        for start in (0..path.len()).rev() {
            best[start] = best[start + 1].clone();
            for (end, piece, rate) in self.pieces_from(path, start) {
                let rate = if cover.pieces.get(&piece).is_some() { 0.0 } else { rate };
                let next = after(end);
                for pieces in 1..=count {
                    if let Some((rest, _)) = best[next][pieces - 1]
                        && best[start][pieces].as_ref().is_none_or(|known| rate + rest <= known.0)
                    {
                        best[start][pieces] = Some((rate + rest, start..end));
                    }
                }
            }
        }
        let mut next = 0;
        cover.rate += best[0][count].as_ref()?.0;
        for pieces in (1..=count).rev() {
            let (_, steps) = best[next][pieces].clone()?;
            cover.pieces.number(self.pieces_from(path, steps.start).nth(steps.len() - 1)?.1, ());
            for &set in path[steps.clone()].iter().flatten() {
                if let Some(encoding) = &self.encodings[set] {
                    for &piece in &encoding.exceptions {
                        cover.pieces.number(piece, ());
                    }
                }
            }
            next = after(steps.end);
        }
        Some(())
    }

    /// Each piece that starts at `start`, with where it ends and its rate.
    fn pieces_from(
        &self,
        path: &[PathStep],
        start: usize,
    ) -> impl Iterator<Item = (usize, PieceBytes, f64)> {
        let mut piece = [Nibbles::ANY; PIECE_BYTES];
        let mut length = 0;
        let mut rate = 1.0;
        (start..path.len()).map_while(move |at| {
            let encoding = self.encodings[path[at]?].as_ref().filter(|_| length < PIECE_BYTES)?;
            for &(nibbles, share) in encoding.bytes.iter().take(PIECE_BYTES - length) {
                piece[length] = nibbles;
                rate *= share;
                length += 1;
            }
            Some((at + 1, piece, rate))
        })
    }
}

fn encode_set(set: &SymbolSet, is_bytes: bool, frequencies: &Frequencies) -> Option<SetBytes> {
    const MOST_MEMBERS: u32 = 256;
    const MOST_EXCEPTIONS: usize = 4;
    // U+FFFD stands for invalid bytes too.
    if set.len() > MOST_MEMBERS || set.contains(REPLACEMENT) {
        return None;
    }
    let encode = |symbol: char| {
        let mut piece = [Nibbles::ANY; PIECE_BYTES];
        let mut buffer = [symbol as u8; 4];
        let length = if is_bytes { 1 } else { symbol.encode_utf8(&mut buffer).len() };
        for at in 0..length {
            piece[at] = Nibbles::of(buffer[at]);
        }
        (piece, length)
    };
    let mut members = set.symbols().filter_map(char::from_u32).map(encode).peekable();
    let mut bytes = vec![Nibbles::NONE; members.peek()?.1];
    let mut exceptions = Vec::new();
    for (piece, length) in members {
        if length == bytes.len() {
            for (known, byte) in bytes.iter_mut().zip(piece) {
                *known = known.union(byte);
            }
        } else {
            exceptions.push(piece);
        }
    }
    let with_share = |nibbles| (nibbles, frequencies.share_in_run(nibbles));
    (exceptions.len() <= MOST_EXCEPTIONS)
        .then(|| SetBytes { bytes: bytes.into_iter().map(with_share).gather(), exceptions })
}
