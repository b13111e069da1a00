//! Finds the names of a list by their parts.
//!
//! One set holds the parts of all names, and each word of a text is looked up in it. A run of words is a hit
//! if it accounts for enough of one name, where a part that few names have counts for more than a common one.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use are::{Matcher, MatcherSet, Pattern, PatternSet};

/// A word goes on past an apostrophe, and past a hyphen that breaks it over lines. Scripts that have no
/// spaces make words of their own, so that a name is found where it touches them.
const WORD: &str = r#"
    let unspaced = re!(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}]");
    let letter = re!(r"[\pL\pM\d--\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}]");
    letter!{1,} ((['\'' '’' '\u{AD}' '\u{200B}'] | "-\n") letter!{1,})* | unspaced!{1,}"#;
const SPELLING: &str =
    r#"ignore_case; ignore_accents; fold { ['\'' '’' '\u{AD}' '\u{200B}' '-' ' ' '\n'] -> () };"#;
/// A part may have one edit, and two from 7 letters on.
const PART: &str = "within!(2, T<29%>(_) | T<1>(_))";
/// The most letters of a hit for each of its edits.
const LETTERS_FOR_AN_EDIT: usize = 5;
/// With fewer letters, a name could be ordinary words, so it must be written with capitals and spaces.
const UNMISTAKABLE_LETTERS: usize = 10;
/// What an initial counts for, and what a missing part counts against a name, as shares of the part's weight.
const INITIAL_SHARE: f64 = 0.35;
const MISSING_SHARE: f64 = 0.5;
/// The weight of a part that one name in 200 has. Beside initials alone, a commoner part is no hit.
const RARE_WEIGHT: f64 = 5.3;
/// The share of a name that a hit must account for.
const LEAST_SHARE: f64 = 0.5;
/// Names that fit the same words nearly as well as the best are hits too.
const RIVAL_SHARE: f64 = 0.9;

pub struct NameList {
    word: Pattern,
    /// The parts of all names, and each two neighbours as one, as in `Abdul Rahman` and `Abdulrahman`.
    spellings: PatternSet,
    /// For each spelling, the names that have it, and which of their parts it is.
    owners: Vec<Vec<(usize, Range<usize>)>>,
    names: Vec<Vec<Part>>,
}

struct Part {
    spelling: usize,
    weight: f64,
}

pub struct Hit {
    pub name: usize,
    pub range: Range<usize>,
    pub edits: u32,
    /// The weight of what was found, less that of what was not.
    score: f64,
}

/// A word of the text.
struct Word<'t> {
    range: Range<usize>,
    text: &'t str,
    /// Whether it may be in one name with the word before.
    continues: bool,
}

/// One or two words, read as some parts of a name.
struct Reading {
    parts: Range<usize>,
    words: usize,
    edits: u32,
}

/// For each name that a word may belong to, the ways to read it.
type Readings = HashMap<usize, Vec<Reading>>;

impl NameList {
    pub fn new(listed: &[String]) -> Result<Self, are::Error> {
        let word = Pattern::new(WORD)?;
        let mut numbers: HashMap<String, usize> = HashMap::new();
        let mut spellings: Vec<String> = Vec::new();
        let mut owners: Vec<Vec<(usize, Range<usize>)>> = Vec::new();
        let mut own_spellings: Vec<Vec<usize>> = Vec::new();
        for (name, text) in listed.iter().enumerate() {
            let parts: Vec<&str> = word.find_iter(text).map(|found| &text[found.range()]).collect();
            let mut add = |range: Range<usize>| {
                let spelling = parts[range.clone()].concat().to_lowercase();
                let number = *numbers.entry(spelling.clone()).or_insert(spellings.len());
                if number == spellings.len() {
                    spellings.push(spelling);
                    owners.push(Vec::new());
                }
                owners[number].push((name, range));
                number
            };
            own_spellings.push((0..parts.len()).map(|part| add(part..part + 1)).collect());
            for second in 1..parts.len() {
                add(second - 1..second + 1);
            }
        }
        // A short list says little of what is common, so it counts as part of a longer one.
        let name_count = listed.len().max(1000) as f64;
        let part = |&spelling: &usize| Part {
            spelling,
            weight: (1.0 + name_count / owners[spelling].len() as f64).ln(),
        };
        let names = own_spellings.iter().map(|own| own.iter().map(part).collect()).collect();
        let spellings = PatternSet::from_words(&format!("{SPELLING} {PART}"), spellings)?;
        Ok(Self { word, spellings, owners, names })
    }

    /// The hits in `text`, in order.
    pub fn hits(&self, text: &str) -> Vec<Hit> {
        let mut hits: Vec<Hit> = Vec::new();
        for run in self.words(text).chunk_by(|_, next| next.continues) {
            let readings: Vec<Readings> =
                (0..run.len()).map(|at| self.readings(&run[at..])).collect();
            let mut found: Vec<Hit> = Vec::new();
            for start in 0..run.len() {
                // A name may start with initials, which are too short to look up.
                let initials =
                    run[start..].iter().take(3).take_while(|word| word.is_initial()).count();
                let names: BTreeSet<&usize> =
                    readings.get(start + initials).into_iter().flat_map(HashMap::keys).collect();
                found.extend(
                    names
                        .into_iter()
                        .filter_map(|&name| self.hit(name, &run[start..], &readings[start..])),
                );
            }
            hits.extend(best_of(found));
        }
        hits.sort_by_key(|hit| (hit.range.start, hit.name));
        hits
    }

    fn words<'t>(&self, text: &'t str) -> Vec<Word<'t>> {
        let mut words: Vec<Word<'t>> = Vec::new();
        for found in self.word.find_iter(text) {
            let continues = words.last().is_some_and(|last| {
                let gap = &text[last.range.end..found.start()];
                let may_separate = |sign: char| {
                    sign.is_whitespace()
                        || "-‐‑–,\"'“”".contains(sign)
                        || sign == '.' && last.is_initial()
                };
                gap.chars().all(may_separate) && gap.matches('\n').count() < 2
            });
            words.push(Word { range: found.range(), text: &text[found.range()], continues });
        }
        words
    }

    /// Of the first of `words`, alone and joined to the next.
    fn readings(&self, words: &[Word<'_>]) -> Readings {
        let mut readings = Readings::new();
        for count in 1..=words.len().min(2) {
            let written: String = words[..count].iter().map(|word| word.text).collect();
            let most_edits =
                if words[..count].iter().all(|word| word.letters() > 2) { u32::MAX } else { 0 };
            for (spelling, edits) in
                self.spellings.ranked(&written).take_while(|near| near.1 <= most_edits)
            {
                for (name, parts) in
                    self.owners[spelling].iter().filter(|owner| count == 1 || owner.1.len() == 1)
                {
                    readings.entry(*name).or_default().push(Reading {
                        parts: parts.clone(),
                        words: count,
                        edits,
                    });
                }
            }
        }
        readings
    }

    /// The best hit of one name that starts with the first of `words`.
    fn hit(&self, name: usize, words: &[Word<'_>], readings: &[Readings]) -> Option<Hit> {
        let parts = &self.names[name];
        let mut evidence = Evidence { shares: vec![0.0; parts.len()], ..Evidence::default() };
        let mut may_skip = parts.len() > 1;
        let mut best: Option<Hit> = None;
        let mut at = 0;
        while let Some(word) = words.get(at) {
            let is_free = |part: &usize| evidence.shares[*part] == 0.0;
            let own = readings[at].get(&name).into_iter().flatten();
            let own = own.filter(|reading| reading.parts.clone().all(|part| is_free(&part)));
            let is_initial_of = |part: &usize| {
                word.is_initial() && self.starts_with(parts[*part].spelling, word.text)
            };
            if let Some(reading) =
                own.min_by_key(|reading| (reading.edits, usize::MAX - reading.parts.len()))
            {
                evidence.add(reading, &words[at..at + reading.words]);
                at += reading.words;
            } else if let Some(part) = (0..parts.len()).filter(is_free).find(is_initial_of) {
                evidence.shares[part] = INITIAL_SHARE;
                at += 1;
            } else if at > 0 && word.is_capitalised() && std::mem::take(&mut may_skip) {
                // The text may have a middle name that the list lacks.
                evidence.extra_words += 1;
                at += 1;
                continue;
            } else {
                break;
            }
            if let Some(score) = evidence
                .score(parts)
                .filter(|&score| best.as_ref().is_none_or(|best| score > best.score))
            {
                let range = words[0].range.start..words[at - 1].range.end;
                best = Some(Hit { name, range, edits: evidence.edits, score });
            }
        }
        best
    }

    fn starts_with(&self, spelling: usize, initial: &str) -> bool {
        let part = self.spellings.member(spelling);
        let mut stream = part.stream();
        stream.feed(initial);
        stream.least_distance() == Some(0)
    }
}

impl Word<'_> {
    fn letters(&self) -> usize {
        self.text.chars().filter(|letter| letter.is_alphanumeric()).count()
    }

    fn is_capitalised(&self) -> bool {
        !self.text.starts_with(char::is_lowercase)
    }

    fn is_initial(&self) -> bool {
        self.letters() == 1 && self.text.starts_with(char::is_uppercase)
    }
}

/// What some words have shown of one name.
#[derive(Default)]
struct Evidence {
    /// For each part, how well it was found, from 0 to 1.
    shares: Vec<f64>,
    /// These count the words that spell parts out.
    words: usize,
    small_words: usize,
    letters: usize,
    edits: u32,
    extra_words: usize,
}

impl Evidence {
    fn add(&mut self, reading: &Reading, words: &[Word<'_>]) {
        let letters: usize = words.iter().map(Word::letters).sum();
        self.shares[reading.parts.clone()]
            .fill((1.0 - f64::from(reading.edits) / letters as f64).max(INITIAL_SHARE));
        self.words += 1;
        self.small_words += usize::from(!words[0].is_capitalised());
        self.letters += letters;
        self.edits += reading.edits;
    }

    /// It gives nothing unless this is a hit.
    fn score(&self, parts: &[Part]) -> Option<f64> {
        let found_parts = self.shares.iter().filter(|&&share| share > 0.0).count();
        let is_rare_and_spelled =
            |(part, &share): (&Part, &f64)| share > INITIAL_SHARE && part.weight >= RARE_WEIGHT;
        let has_initial_and_rare_part = self.shares.contains(&INITIAL_SHARE)
            && parts.iter().zip(&self.shares).any(is_rare_and_spelled);
        let is_whole_name = parts.len() == 1 && self.edits == 0;
        let is_long = self.letters >= UNMISTAKABLE_LETTERS;
        let looks_like_a_name = match self.words {
            0 => false,
            1 => {
                self.small_words == 0
                    && (has_initial_and_rare_part
                        || is_whole_name
                        || is_long && !self.shares.contains(&INITIAL_SHARE))
            }
            _ => {
                self.small_words == 0
                    || is_long && (self.edits == 0 || self.edits == 1 && found_parts == parts.len())
            }
        };
        let has_few_edits = self.edits as usize * LETTERS_FOR_AN_EDIT <= self.letters;

        let weighted = || parts.iter().zip(&self.shares).map(|(part, &share)| (part.weight, share));
        let found: f64 = weighted().map(|(weight, share)| weight * share).sum();
        let expected: f64 = weighted()
            .map(|(weight, share)| if share > 0.0 { weight } else { weight * MISSING_SHARE })
            .sum();
        let share = found / expected;
        let is_enough = found_parts >= parts.len().min(2) && share >= LEAST_SHARE;
        (looks_like_a_name && has_few_edits && is_enough)
            .then_some(found * share / (1 + self.extra_words) as f64)
    }
}

/// Drops each hit that overlaps a better one, unless it has the same words and is nearly as good.
fn best_of(mut found: Vec<Hit>) -> Vec<Hit> {
    found.sort_by(|one, other| other.score.total_cmp(&one.score));
    let mut kept: Vec<Hit> = Vec::new();
    // For the start of each range that is taken, its end and the best score in it.
    let mut taken: BTreeMap<usize, (usize, f64)> = BTreeMap::new();
    for hit in found {
        match taken.range(..hit.range.end).next_back() {
            Some((&start, &(end, best))) if end > hit.range.start => {
                if hit.range == (start..end) && hit.score >= RIVAL_SHARE * best {
                    kept.push(hit);
                }
            }
            _ => {
                taken.insert(hit.range.start, (hit.range.end, hit.score));
                kept.push(hit);
            }
        }
    }
    kept
}
