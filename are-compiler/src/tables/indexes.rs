//! The indexes of a set. Each comes with the members that it leaves out.

use alloc::vec::Vec;

use are_accel::format::{
    GROUP_BYTES, Metric, PackedMyers, Prefix, QGram, QGrams, SymSpell, bucket_of, fill_lane,
};

use super::cells::{Numbers, encode};
use crate::plan::index::{KeyList, SpelledKey, gram_bytes};

/// For each member, whether all of its keys are among those that `is_filed`.
fn coverage(key_list: &KeyList<'_>, is_filed: impl Fn(&SpelledKey) -> bool) -> Vec<bool> {
    let mut is_covered = vec![false; key_list.keys.members as usize];
    for entries in key_list.entries.chunk_by(|one, other| one.member == other.member) {
        is_covered[entries[0].member as usize] = entries.iter().all(&is_filed);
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
    let each = |visit: &mut dyn FnMut(u32, u64)| {
        for entry in key_list.entries.iter().filter(|entry| is_covered[entry.member as usize]) {
            for count in 0..=key_list.constraint(entry).edits {
                prefix.each_deletion(key_list.codes_of(entry), count, &mut |packed| {
                    visit(entry.member, packed)
                });
            }
        }
    };
    let mut total: usize = 0;
    each(&mut |_, _| total += 1);
    let count = (total / 6).next_power_of_two();
    let (mut buckets, mut tags, mut members) = (vec![0; count + 1], vec![0; total], vec![0; total]);
    let (ends, tagged, filed) =
        (buckets.as_mut_slice(), tags.as_mut_slice(), members.as_mut_slice());
    each(&mut |_, packed| ends[bucket_of(packed, count).0] += 1);
    accumulate(ends);
    each(&mut |member, packed| {
        let (bucket, tag) = bucket_of(packed, count);
        ends[bucket] -= 1;
        (tagged[ends[bucket] as usize], filed[ends[bucket] as usize]) = (tag, member);
    });
    let edits = key_list.constraints.iter().map(|constraint| constraint.edits).max().unwrap_or(0);
    let (buckets, members) = (Numbers::new(&buckets), Numbers::new(&members));
    (
        encode(&SymSpell {
            prefix,
            edits,
            buckets: buckets.cells(),
            tags: &tags,
            members: members.cells(),
        }),
        is_covered,
    )
}

pub(crate) fn grams(key_list: &KeyList<'_>, lengths: [u8; 2]) -> (Vec<u8>, Vec<bool>) {
    let is_covered = coverage(key_list, |entry| {
        !key_list.constraint(entry).is_unindexed && key_list.piece_length(entry) >= lengths[0]
    });
    let entries = || key_list.entries.iter().filter(|entry| is_covered[entry.member as usize]);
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
    for gram in entries().flat_map(|entry| key_list.codes_of(entry).windows(gram_length(entry))) {
        popularity[hash(gram)] = popularity[hash(gram)].saturating_add(1);
    }
    let mut filed: Vec<(usize, QGram)> = Vec::with_capacity(pieces);
    for entry in entries() {
        let (codes, length, constraint) =
            (key_list.codes_of(entry), gram_length(entry), key_list.constraint(entry));
        let (count, spacing, mut start) =
            (usize::from(constraint.edits) + 1, usize::from(constraint.metric == Metric::Swaps), 0);
        for later in (0..count).rev() {
            // Each piece has its share of the codes that are to spare.
            let spare =
                (codes.len() - start - length - later * (length + spacing)).div_ceil(later + 1);
            let first = (start..=start + spare)
                .min_by_key(|&first| popularity[hash(&codes[first..][..length])])
                .unwrap_or(start);
            filed.push((
                hash(&codes[first..][..length]),
                QGram { member: entry.member as usize, form: entry.form, last: first + length - 1 },
            ));
            start = first + length + spacing;
        }
    }
    let (mut present, mut buckets) = (vec![0; bytes], vec![0; bytes + 1]);
    filed.iter().for_each(|&(hash, _)| {
        (present[hash / 8], buckets[hash / 8]) =
            (present[hash / 8] | 1 << (hash % 8), buckets[hash / 8] + 1)
    });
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
    let (entries, codes) = (&key_list.entries, usize::from(key_list.keys.code_count));
    let lanes = (entries.len() * width).next_multiple_of(GROUP_BYTES) / width;
    let mut rows = vec![[0; GROUP_BYTES]; lanes * width / GROUP_BYTES * (2 + codes)];
    for (lane, entry) in entries.iter().enumerate() {
        let (mut matching, length, constraint) =
            (vec![0; codes], usize::from(entry.length).min(8 * width), key_list.constraint(entry));
        key_list.keys.spell(
            entry.member as usize,
            entry.form,
            constraint.symbols,
            |position, code| {
                matching[usize::from(code)] |= u64::from(position < length) << position;
            },
        );
        fill_lane(&mut rows, width, lane, length, constraint.edits, &matching);
    }
    let keys = Numbers::new(
        &entries.iter().map(|entry| 4 * entry.member + entry.form as u32).collect::<Vec<_>>(),
    );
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
