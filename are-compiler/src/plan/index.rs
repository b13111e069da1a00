//! Which index names the candidates of a set, by estimates of the time that each takes in
//! nanoseconds. All are exact, so a bad estimate costs only time.

use alloc::vec::Vec;

use are_accel::format::{GROUP_BYTES, Index, KeyConstraint, Keys, Metric, Prefix};
use are_runtime::parts::Form;

use super::trie::{TrieKeys, common};
use crate::base::limits::MOST_UNINDEXED_IN_MACRO;
use crate::base::map::Map;
use crate::syntax::settings::{FastPath, Settings};

/// The time to check one key, besides the time for each code that it is checked against.
const CHECK: f64 = 25.0;
const STEP: f64 = 1.5;
/// The time for one code in one group of lanes, and for one look-up of a hash.
const GROUP_STEP: f64 = 12.0;
const PROBE: f64 = 1.0;
/// The time to start a walk of the trie, and for one of its steps.
const WALK: f64 = 60.0;
const WALK_STEP: f64 = 4.0;
/// The time to start a search of whole input, and to run the programs of the members that it finds.
const SEARCH: f64 = 20_000.0;
/// The fewest codes that a search for occurrences reads together.
const PASSAGE: f64 = 160.0;
/// The time for each occurrence of a key, if the key decides and if its member's program does.
const OCCURRENCE: f64 = 700.0;
const OCCURRENCE_BY_PROGRAM: f64 = 5000.0;
/// Occurrences by chance overlap, so only one of so many is selected.
const OCCURRENCES_IN_A_MATCH: f64 = 8.0;
/// With more occurrences than this for each code, a search reads little at a time. The benchmark `set_sizes`
/// has sets on both sides.
const DENSE: f64 = 0.03;
/// The codes of prose for each start of a word, and the codes of DNA for each start of a read.
const WORD_LENGTH: f64 = 6.0;
const READ_LENGTH: f64 = 100.0;
/// The other words of a text are too short to be near any key, or are keys themselves.
const SHARE_LOOKED_UP: f64 = 0.4;
/// A key of more codes is taken to be a phrase.
const LONGEST_WORD: u8 = 24;
/// The codes of the keys that are taken as a sample of the text.
const SAMPLED_CODES: usize = 3000;
/// Up to so many keys, to try each takes no longer than a walk, so a microcontroller is spared the trie.
/// The benchmark `thresholds` measures both sides.
pub(crate) const MOST_WITHOUT_TRIE: usize = 32;

/// A key in one form.
pub(crate) struct SpelledKey {
    pub key: u32,
    pub member: u32,
    pub form: Form,
    pub constraint: u32,
    /// Its range in [`KeyList::codes`].
    pub start: u32,
    pub length: u8,
    /// Whether some position takes several codes, so that it cannot be hashed.
    pub is_ambiguous: bool,
}

/// The keys of a set, spelled out.
pub(crate) struct KeyList<'a> {
    pub keys: &'a Keys<'a>,
    pub constraints: &'a [KeyConstraint],
    pub entries: Vec<SpelledKey>,
    pub codes: Vec<u8>,
    /// The chance that two codes are the same.
    pub likeness: f64,
    /// The keys of the trie, if there is one.
    pub trie: Option<TrieKeys>,
}

pub(crate) struct IndexPlan {
    pub whole: Index,
    pub whole_by_search: bool,
    pub search: Index,
    pub has_dense_matches: bool,
    pub prefix: Prefix,
    /// The lengths of the grams, ascending. The second is 0 if there is just one.
    pub gram_lengths: [u8; 2],
    pub lane_bytes: usize,
}

/// What an index of deletions would come to.
struct DeletionEstimate {
    /// How the start of a key is filed.
    prefix: Prefix,
    entries: f64,
    /// The time for one input.
    time: f64,
}

/// What the walks of a trie would come to.
#[derive(Clone, Copy)]
struct WalkEstimate {
    /// What holds for all the keys in the trie.
    constraint: KeyConstraint,
    time: f64,
    keys_left_out: f64,
}

/// The most members for which their own prefilters do better than an index.
pub(crate) struct MostUnindexed {
    pub in_any_text: usize,
    pub in_long_texts: usize,
}

/// Prefilters rule out less where there are few letters, as in DNA. The benchmarks `thresholds` and
/// `sets` measure both sides for prose.
pub(crate) fn most_unindexed(code_count: u8) -> MostUnindexed {
    if code_count <= 6 {
        MostUnindexed { in_any_text: 4, in_long_texts: 24 }
    } else {
        MostUnindexed { in_any_text: 8, in_long_texts: 96 }
    }
}

/// Whether a long word is better left to its own filters. An index has only the start of the word,
/// and with many edits even random text is near that. In a large set the members get no filters of
/// their own, so there the index is kept.
pub(crate) fn is_key_weak(members: usize, code_count: u8, symbols: usize, edits: u8) -> bool {
    members <= MOST_UNINDEXED_IN_MACRO
        && symbols > 32
        && edits > if code_count <= 6 { 10 } else { 24 }
}

/// The size of the bit table of an index of exact pieces. While it is small, it can be sparse.
pub(crate) fn gram_bytes(pieces: usize) -> usize {
    (4 * pieces).max((32 * pieces).min(8192)).next_power_of_two().min(1 << 22)
}

impl<'a> KeyList<'a> {
    pub fn new(keys: &'a Keys<'a>, constraints: &'a [KeyConstraint], numbers: &[u32]) -> Self {
        let mut entries = Vec::with_capacity(numbers.len());
        let mut codes = Vec::new();
        let mut counts = [0u64; 128];
        for (key, &number) in (0..).zip(numbers) {
            let constraint = &constraints[number as usize];
            for form in constraint.forms() {
                let start = codes.len();
                let mut is_ambiguous = false;
                let length =
                    keys.spell(key as usize, form, constraint.stretch(), |position, code| {
                        is_ambiguous |= start + position < codes.len();
                        codes.resize(start + position + 1, code);
                        counts[usize::from(code)] += 1;
                    });
                entries.push(SpelledKey {
                    key,
                    member: keys.member(key as usize) as u32,
                    form,
                    constraint: number,
                    start: start as u32,
                    length: length as u8,
                    is_ambiguous,
                });
            }
        }
        let total = counts.iter().sum::<u64>().max(1) as f64;
        let likeness = counts
            .iter()
            .map(|&count| (count as f64 / total) * (count as f64 / total))
            .sum::<f64>();
        Self { keys, constraints, entries, codes, likeness, trie: None }
    }

    pub fn constraint(&self, entry: &SpelledKey) -> &KeyConstraint {
        &self.constraints[entry.constraint as usize]
    }

    pub fn codes_of(&self, entry: &SpelledKey) -> &[u8] {
        &self.codes[entry.start as usize..][..entry.length.into()]
    }

    /// The entries that a search looks for.
    pub fn searched(&self) -> impl Iterator<Item = &SpelledKey> + Clone {
        self.entries.iter().filter(|entry| !self.constraint(entry).is_unindexed)
    }

    /// The codes in each of a key's pieces. A swap could touch two that meet, so one is left between them.
    pub fn piece_length(&self, entry: &SpelledKey) -> u8 {
        let KeyConstraint { edits, metric, .. } = *self.constraint(entry);
        let spare = if metric == Metric::Swaps { edits } else { 0 };
        if entry.is_ambiguous { 0 } else { entry.length.saturating_sub(spare) / (edits + 1) }
    }

    fn crowd(&self, depth: u8) -> f64 {
        self.trie.as_ref().map_or(0.0, |trie| trie.crowd(depth))
    }

    fn chance(&self, codes: u8) -> f64 {
        // In a real text, a code makes the next one likelier.
        let likeness = if self.likeness < 0.2 { 1.3 * self.likeness } else { self.likeness };
        (0..codes).map(|_| likeness).product()
    }

    /// The chance that two stretches of so many codes are the same, going by stretches of different keys.
    /// Phrases repeat whole words, which [`chance`](Self::chance) knows nothing of.
    fn sampled_chance(&self, length: u8) -> f64 {
        let mut counts: Map<&[u8], f64> = Map::default();
        let mut grams: f64 = 0.0;
        let mut equal_pairs = 0.0;
        for entry in self.entries.iter().step_by(1 + self.codes.len() / SAMPLED_CODES) {
            for gram in self.codes_of(entry).windows(length.into()) {
                let earlier = counts.entry(gram, 0.0);
                equal_pairs += *earlier;
                *earlier += 1.0;
                grams += 1.0;
            }
        }
        2.0 * equal_pairs / (grams * grams).max(1.0)
    }

    /// About how many keys occur at each code of a text, by chance.
    fn density(&self) -> f64 {
        let mut counts: Map<(u8, u8), f64> = Map::default();
        for entry in self.searched() {
            *counts.entry((entry.length, self.constraint(entry).edits), 0.0) += 1.0;
        }
        let each = |&((length, edits), keys): &((u8, u8), f64)| {
            let ways: f64 = (0..edits.min(length))
                .map(|edit| 2.0 * f64::from(length - edit) / f64::from(edit + 1))
                .product();
            keys * (ways * self.chance(length.saturating_sub(edits))).min(1.0)
        };
        counts.entries().iter().map(each).sum()
    }

    /// The gram lengths that take the least time for a code of text, and that time.
    fn grams(&self) -> ([u8; 2], f64) {
        // For each length of piece, how many keys and how many pieces have it.
        let mut keys = [0.0; 9];
        let mut pieces = [0.0; 9];
        let mut check = 0.0;
        for entry in self.searched() {
            let length = usize::from(self.piece_length(entry).min(8));
            keys[length] += 1.0;
            pieces[length] += f64::from(self.constraint(entry).edits + 1);
            check = f64::max(check, CHECK + STEP * f64::from(entry.length));
        }
        let has_phrases = self.entries.iter().any(|entry| entry.length > LONGEST_WORD);
        let chances: [f64; 9] = core::array::from_fn(|length| {
            let sampled =
                if has_phrases && length > 1 { self.sampled_chance(length as u8) } else { 0.0 };
            self.chance(length as u8).max(sampled)
        });
        let time = |lengths: [u8; 2]| -> f64 {
            let each = (0..).zip(keys).zip(pieces).map(|((length, keys), pieces)| {
                match lengths.into_iter().rfind(|&gram| (1..=length).contains(&gram)) {
                    Some(gram) => pieces * chances[usize::from(gram)] * check,
                    None => keys * STEP,
                }
            });
            each.sum::<f64>() + PROBE * f64::from(1 + u8::from(lengths[1] > 0))
        };
        let mut quickest = ([8, 0], f64::INFINITY);
        for short in 1..=8 {
            for long in short..=8 {
                let lengths = [short, if long == short { 0 } else { long }];
                let own = time(lengths);
                if own < quickest.1 {
                    quickest = (lengths, own);
                }
            }
        }
        quickest
    }

    /// Tries each length of prefix, and takes the quickest.
    fn symspell(&self) -> DeletionEstimate {
        let bits = u32::from(self.keys.code_count).next_power_of_two().ilog2().max(1) as u8;
        let mut by_edits: Map<u8, f64> = Map::default();
        for entry in &self.entries {
            *by_edits.entry(self.constraint(entry).edits, 0.0) += 1.0;
        }
        let longest = self.entries.iter().map(|entry| entry.length).max().unwrap_or(0);
        let options = (1..=(63 / bits).min(longest.max(1))).map(|codes| {
            let mut entries = 0.0;
            let mut checks = self.crowd(codes);
            let mut probes = 0.0;
            for &(edits, count) in by_edits.entries() {
                let ways = (0..edits.min(codes)).scan(1.0, |ways, deleted| {
                    *ways *= f64::from(codes - deleted) / f64::from(deleted + 1);
                    Some(*ways)
                });
                let ways = 1.0 + ways.sum::<f64>();
                checks += count * ways * ways * self.chance(codes.saturating_sub(edits));
                entries += count * ways;
                probes = ways.max(probes);
            }
            // A larger index misses the cache, and takes longer to build.
            let time = probes * 10.0
                + entries / 1000.0
                + checks.min(entries) * (CHECK + STEP * f64::from(longest));
            DeletionEstimate { prefix: Prefix { codes, bits }, entries, time }
        });
        let best = options.min_by(|one, other| one.time.total_cmp(&other.time)).unwrap_or(
            DeletionEstimate { prefix: Prefix { codes: 1, bits }, entries: 0.0, time: 0.0 },
        );
        let unhashed = self.entries.iter().filter(|entry| entry.is_ambiguous).count() as f64;
        DeletionEstimate { time: best.time - best.entries / 1000.0 + unhashed * CHECK, ..best }
    }

    /// For walks with up to `most` edits. It is `None` unless most keys are in the trie.
    fn walk(&self, most: u8) -> Option<WalkEstimate> {
        let trie = self.trie.as_ref().filter(|trie| 2 * trie.len() > self.keys.len())?;
        Some(WalkEstimate {
            constraint: trie.constraint,
            time: WALK + WALK_STEP * trie.steps(most, self.chance(1)),
            keys_left_out: (self.keys.len() - trie.len()) as f64,
        })
    }

    /// What holds for all the keys that are delimited, if any is.
    pub fn delimited(&self) -> Option<KeyConstraint> {
        common(self.constraints.iter().copied().filter(KeyConstraint::is_delimited))
    }

    /// The time for a code of text, if each place where a match may start is looked up: first in
    /// the trie, and then in the index of deletions. With `needs_starts`, the latter must have
    /// every key.
    fn at_each_start(&self, deletion_time: f64, needs_starts: bool) -> [f64; 2] {
        let time = |all: KeyConstraint, each_start: f64, others: f64| {
            let word_length = if self.likeness < 0.2 { WORD_LENGTH } else { READ_LENGTH };
            each_start / if all.opening.is_always() { 1.0 } else { word_length } + others * STEP
        };
        let others = self.searched().filter(|entry| !self.constraint(entry).is_delimited()).count();
        let may_delete = self.keys.len() > MOST_WITHOUT_TRIE && (others == 0 || !needs_starts);
        // A key that is no longer than its edits matches anywhere, and no walk goes on past a match.
        let anywhere = self.searched().filter(|entry| {
            let own = self.constraint(entry);
            entry.length <= own.edits && own.closing.is_always()
        });
        [
            self.walk(anywhere.map(|entry| entry.length).min().unwrap_or(u8::MAX))
                .map(|walk| time(walk.constraint, walk.time, walk.keys_left_out)),
            self.delimited()
                .filter(|_| may_delete)
                .map(|all| time(all, SHARE_LOOKED_UP * (WALK + deletion_time), others as f64)),
        ]
        .map(|time| time.unwrap_or(f64::MAX))
    }

    /// Each index may take `room` bytes. With `needs_starts`, a search must look at each start.
    pub fn decide(&self, settings: &Settings, room: usize, needs_starts: bool) -> IndexPlan {
        let longest = self.entries.iter().map(|entry| usize::from(entry.length)).max().unwrap_or(0);
        let edits = self.constraints.iter().map(|constraint| constraint.edits).max().unwrap_or(0);
        let keys = self.entries.len() as f64;
        let fits = |path: FastPath, bytes: f64, time: f64| {
            if bytes <= room as f64 && settings.may_use(path) { time } else { f64::MAX }
        };
        let lanes = |lane_bytes: usize| {
            let groups = (self.entries.len() * lane_bytes).div_ceil(GROUP_BYTES);
            fits(
                FastPath::PackedKeys,
                (groups * GROUP_BYTES * (2 + usize::from(self.keys.code_count))) as f64,
                groups as f64 * GROUP_STEP,
            )
        };
        let cheapest = |options: &[(Index, f64)]| {
            options
                .iter()
                .min_by(|one, other| one.1.total_cmp(&other.1))
                .map_or(Index::None, |best| best.0)
        };

        let (gram_lengths, gram_time) = self.grams();
        let pieces: f64 =
            self.searched().map(|entry| f64::from(self.constraint(entry).edits + 1)).sum();
        let grams = fits(
            FastPath::QGrams,
            4.0 * pieces + 4.0 * gram_bytes(pieces as usize) as f64,
            gram_time,
        );
        let has_grams = |entry: &SpelledKey| {
            !self.constraint(entry).is_unindexed && self.piece_length(entry) >= gram_lengths[0]
        };
        // In whole input, a piece can be in only so many places.
        let whole_grams = CHECK
            + 2.0 * longest as f64 * PROBE
            + grams * f64::from(2 * u32::from(edits) + 1)
            + CHECK * self.crowd(longest as u8 / (edits + 1));
        let DeletionEstimate { prefix, entries, time } = self.symspell();
        let deletion_time = fits(FastPath::Deletions, 9.0 * entries + 96.0, time);
        let has_parts = self
            .constraints
            .iter()
            .any(|constraint| constraint.forms != 0 && !constraint.shortened().is_entire);
        let walks = self.walk(u8::MAX);
        let walk_time = walks.map_or(f64::MAX, |walk| walk.time + walk.keys_left_out * CHECK);
        // Whole input can also be looked up by searching it. That is better in two cases. Many keys
        // may be outside the trie, and each would need its member's program. Or there are so many
        // edits that a walk visits most of the trie, while the pieces of long keys are still rare.
        let density = self.density();
        let search_time = SEARCH + (grams + density * OCCURRENCE_BY_PROGRAM) * longest as f64;
        let is_slower = |walk: WalkEstimate| {
            walk.keys_left_out > MOST_WITHOUT_TRIE as f64 || walk.time > search_time
        };
        let whole_by_search = has_parts && !needs_starts && walks.is_none_or(is_slower);
        let whole_lane_bytes = if longest <= 16 { 2 } else { 4 };
        let whole = cheapest(&[
            (Index::None, keys * CHECK),
            (
                Index::PackedMyers,
                if longest <= 32 {
                    lanes(whole_lane_bytes) * longest as f64 + CHECK
                } else {
                    f64::MAX
                },
            ),
            (
                Index::QGrams,
                if self.entries.iter().all(has_grams) { whole_grams } else { f64::MAX },
            ),
            (Index::SymSpell, deletion_time),
            (Index::Trie, walk_time),
        ]);
        let whole = if has_parts { Index::Trie } else { whole };

        // A search can go by the first 16 codes of each key, if they still tell it from random text.
        let is_telling = edits <= if self.likeness < 0.2 { 5 } else { 2 };
        let lane_bytes =
            if is_telling && whole != Index::PackedMyers { 2 } else { whole_lane_bytes };
        let scan = self.searched().count() as f64 * STEP;
        let [by_trie, by_deletions] = self.at_each_start(deletion_time, needs_starts);
        let by_occurrences =
            [(Index::None, scan), (Index::QGrams, grams), (Index::PackedMyers, lanes(lane_bytes))];
        // Each occurrence is checked, and after each match a passage is read again.
        let is_exact = self.constraints.iter().all(|own| own.is_exact);
        let matches = (density / OCCURRENCES_IN_A_MATCH).min(1.0 / WORD_LENGTH);
        let checks = density * if is_exact { OCCURRENCE } else { OCCURRENCE_BY_PROGRAM };
        let by_occurrences =
            by_occurrences.map(|(index, time)| (index, time * (1.0 + PASSAGE * matches) + checks));
        let by_starts = [(Index::Trie, by_trie), (Index::SymSpell, by_deletions)];
        let search = match (needs_starts, whole_by_search) {
            (true, _) => cheapest(&by_starts),
            (_, true) => cheapest(&by_occurrences),
            _ => cheapest(&[&by_occurrences[..], &by_starts].concat()),
        };
        IndexPlan {
            whole: if whole_by_search { search } else { whole },
            whole_by_search,
            search,
            has_dense_matches: density > DENSE,
            prefix,
            gram_lengths,
            lane_bytes,
        }
    }
}
