//! The indexes of a set. Each comes with the keys that it has.

use alloc::vec::Vec;

use are_accel::format::{
    GROUP_BYTES, KeyConstraint, Metric, PackedMyers, Prefix, QGram, QGrams, Remainder, SymSpell,
    Tag, fill_lane,
};

use super::cells::{Numbers, encode};
use crate::base::gather::Gather;
use crate::plan::index::{KeyList, SpelledKey, gram_bytes};

/// For each key, whether all of its forms are among those that `is_filed`.
fn coverage(key_list: &KeyList<'_>, is_filed: impl Fn(&SpelledKey) -> bool) -> Vec<bool> {
    let mut is_covered = vec![false; key_list.keys.len()];
    for entries in key_list.entries.chunk_by(|one, other| one.key == other.key) {
        is_covered[entries[0].key as usize] = entries.iter().all(&is_filed);
    }
    is_covered
}

/// Turns the size of each bucket into where it ends, so that filling it from there leaves its start.
fn accumulate(sizes: &mut [u32]) -> usize {
    let mut total = 0;
    for size in sizes {
        total += *size;
        *size = total;
    }
    total as usize
}

pub(crate) fn symspell(key_list: &KeyList<'_>, prefix: Prefix) -> (Vec<u8>, Vec<bool>) {
    let is_covered = coverage(key_list, |entry| !entry.is_ambiguous);
    let each = |visit: &mut dyn FnMut(&SpelledKey, Remainder)| {
        // Buckets fill from their ends, and a search can skip more if the earlier members come first.
        for entry in key_list.entries.iter().rev().filter(|entry| is_covered[entry.key as usize]) {
            let codes = key_list.codes_of(entry);
            let edits = key_list.constraint(entry).edits;
            prefix.each_deletion(codes, 0..=edits, &mut |hash| visit(entry, hash));
        }
    };
    let mut total: usize = 0;
    each(&mut |_, _| total += 1);
    let count = (total / 5).next_power_of_two();
    let mut buckets = vec![0; count + 1];
    let mut tags = vec![[0; 2]; total + Tag::AT_ONCE];
    let mut keys = vec![0; total];
    let ends = buckets.as_mut_slice();
    let tagged = tags.as_mut_slice();
    let filed = keys.as_mut_slice();
    let mut filter = vec![0u32; count];
    each(&mut |_, hash| {
        ends[hash.slot(count)] += 1;
        filter[hash.slot(count)] |= hash.filter_bits();
    });
    accumulate(ends);
    each(&mut |entry, hash| {
        let bucket = hash.slot(count);
        let tag = hash.tag();
        ends[bucket] -= 1;
        tagged[ends[bucket] as usize] = tag.with(hash.deleted(), entry.length).0.to_le_bytes();
        filed[ends[bucket] as usize] = entry.key;
    });
    let buckets = Numbers::new(&buckets);
    let keys = Numbers::new(&keys);
    (
        encode(&SymSpell {
            constraint: key_list.delimited().unwrap_or(KeyConstraint::NONE),
            prefix,
            filter: &filter.into_iter().map(u32::to_le_bytes).gather(),
            buckets: buckets.cells(),
            tags: tags.as_flattened(),
            keys: keys.cells(),
        }),
        is_covered,
    )
}

pub(crate) fn grams(key_list: &KeyList<'_>, lengths: [u8; 2]) -> (Vec<u8>, Vec<bool>) {
    let is_covered = coverage(key_list, |entry| {
        !key_list.constraint(entry).is_unindexed && key_list.piece_length(entry) >= lengths[0]
    });
    let entries = || key_list.entries.iter().filter(|entry| is_covered[entry.key as usize]);
    let pieces: usize =
        entries().map(|entry| usize::from(key_list.constraint(entry).edits) + 1).sum();
    let bytes = gram_bytes(pieces);
    let hash = |codes: &[u8]| {
        QGram::hash(
            codes.iter().fold(0, |window, &code| window << 8 | u64::from(code)),
            codes.len() as u8,
            bytes,
        )
    };
    let gram_length = |entry: &SpelledKey| {
        usize::from(if (1..=key_list.piece_length(entry)).contains(&lengths[1]) {
            lengths[1]
        } else {
            lengths[0]
        })
    };
    // What is common among the words is likely to be common in the text.
    let mut popularity = vec![0u8; 8 * bytes];
    for entry in entries() {
        for gram in key_list.codes_of(entry).windows(gram_length(entry)) {
            popularity[hash(gram)] = popularity[hash(gram)].saturating_add(1);
        }
    }
    let mut filed: Vec<(usize, QGram)> = Vec::with_capacity(pieces);
    for entry in entries() {
        let codes = key_list.codes_of(entry);
        let length = gram_length(entry);
        let constraint = key_list.constraint(entry);
        let count = usize::from(constraint.edits) + 1;
        let spacing = usize::from(constraint.metric == Metric::Swaps);
        let mut start = 0;
        for later in (0..count).rev() {
            // Each piece has its share of the codes that are to spare.
            let spare =
                (codes.len() - start - length - later * (length + spacing)).div_ceil(later + 1);
            let first = (start..=start + spare)
                .min_by_key(|&first| popularity[hash(&codes[first..][..length])])
                .unwrap_or(start);
            filed.push((
                hash(&codes[first..][..length]),
                QGram { key: entry.key as usize, form: entry.form, last: first + length - 1 },
            ));
            start = first + length + spacing;
        }
    }
    let mut present = vec![0; bytes];
    let mut buckets = vec![0; bytes + 1];
    for &(hash, _) in &filed {
        present[hash / 8] |= 1 << (hash % 8);
        buckets[hash / 8] += 1;
    }
    let mut encoded = vec![[0; 4]; accumulate(&mut buckets)];
    for &(hash, gram) in filed.iter().rev() {
        buckets[hash / 8] -= 1;
        encoded[buckets[hash / 8] as usize] = gram.encode(hash % 8);
    }
    (
        encode(&QGrams {
            lengths,
            present: &present,
            buckets: Numbers::new(&buckets).cells(),
            entries: &encoded,
        }),
        is_covered,
    )
}

/// Every key has a lane, so that one table serves whole input and search.
pub(crate) fn packed(key_list: &KeyList<'_>, width: usize) -> (Vec<u8>, Vec<bool>) {
    let entries = &key_list.entries;
    let codes = usize::from(key_list.keys.code_count);
    let lanes = (entries.len() * width).next_multiple_of(GROUP_BYTES) / width;
    let mut rows = vec![[0; GROUP_BYTES]; lanes * width / GROUP_BYTES * (2 + codes)];
    for (lane, entry) in entries.iter().enumerate() {
        let mut matching = vec![0; codes];
        let length = usize::from(entry.length).min(8 * width);
        let constraint = key_list.constraint(entry);
        key_list.keys.spell(
            entry.key as usize,
            entry.form,
            constraint.stretch(),
            |position, code| {
                matching[usize::from(code)] |= u64::from(position < length) << position;
            },
        );
        fill_lane(&mut rows, width, lane, length, constraint.edits, &matching);
    }
    let keys =
        Numbers::new(&entries.iter().map(|entry| 4 * entry.key + entry.form as u32).gather());
    let swaps = key_list.constraints.iter().any(|constraint| constraint.metric == Metric::Swaps);
    (
        encode(&PackedMyers {
            width: width as u8,
            swaps,
            rows: &rows,
            codes: codes as u8,
            keys: keys.cells(),
        }),
        coverage(key_list, |_| true),
    )
}
