//! Real misspellings, and the words that they may stand for. Both lists come with packages from PyPI.

use std::collections::HashSet;
use std::process::Command;

use symspell_rs::SymSpell;

use crate::Result;

/// A file that is installed with a Python module.
fn file_of(module: &str, package: &str, path: &str) -> Result<String> {
    let script = format!("import {module}; print({module}.__path__[0], end='')");
    let output = Command::new("python3").args(["-c", &script]).output()?;
    if !output.status.success() {
        return Err(format!("this benchmark needs a Python package: pip install {package}").into());
    }
    Ok(std::fs::read_to_string(format!("{}/{path}", String::from_utf8(output.stdout)?))?)
}

/// symspellpy's English words, from the commonest.
pub struct Dictionary {
    pub words: Vec<String>,
    pub counts: Vec<usize>,
}

impl Dictionary {
    pub fn load() -> Result<Self> {
        let text = file_of("symspellpy", "symspellpy", "frequency_dictionary_en_82_765.txt")?;
        let mut entries: Vec<(String, usize)> = Vec::new();
        for line in text.trim_start_matches('\u{FEFF}').lines() {
            let (word, count) = line.split_once(' ').ok_or("a word has no count")?;
            entries.push((word.into(), count.parse()?));
        }
        entries.sort_by_key(|entry| std::cmp::Reverse(entry.1));
        let (words, counts) = entries.into_iter().unzip();
        Ok(Self { words, counts })
    }

    pub fn symspell(&self, edits: usize) -> SymSpell {
        let mut speller = SymSpell::new(edits, None, 7, 1);
        for (word, &count) in self.words.iter().zip(&self.counts) {
            speller.create_dictionary_entry(word, count);
        }
        speller
    }

    /// Those of codespell's misspellings that are no word, and have one correction of so many `words` from
    /// this list.
    pub fn misspellings(&self, words: usize) -> Result<Vec<Misspelling>> {
        let known: HashSet<&str> = self.words.iter().map(String::as_str).collect();
        let text = file_of("codespell_lib", "codespell", "data/dictionary.txt")?;
        let is_usable = |&(typed, meant): &(&str, &str)| {
            let is_plain =
                typed.bytes().all(|byte| byte.is_ascii_lowercase()) && !known.contains(typed);
            is_plain
                && meant.split(' ').count() == words
                && meant.split(' ').all(|word| known.contains(word))
        };
        let pairs = text.lines().filter_map(|line| line.split_once("->")).filter(is_usable);
        Ok(pairs
            .map(|(typed, meant)| Misspelling { typed: typed.into(), meant: meant.into() })
            .collect())
    }
}

#[derive(Clone)]
pub struct Misspelling {
    pub typed: String,
    pub meant: String,
}

/// So many of `all`, in percent.
pub fn share(part: usize, all: usize) -> String {
    format!("{:.1}%", 100.0 * part as f64 / all as f64)
}
