//! The patterns and texts of the search benchmark.

use are::{Matcher, are};

use crate::report::is_wanted;
use crate::{Result, data};

pub struct Row<'a> {
    pub name: &'a str,
    pub texts: &'a [&'a [u8]],
    /// The pattern for `Pattern`, and for the peers if they can express it.
    pub source: &'a str,
    pub regex: Option<(&'a str, u32)>,
}

pub trait Visitor {
    fn visit(&mut self, row: &Row<'_>, matcher: &impl Matcher) -> Result<()>;
}

pub fn visit_all(visitor: &mut impl Visitor) -> Result<()> {
    let genome = data::genome()?;
    let bible = data::bible()?;
    let ukrainian = data::ukrainian()?;
    let near_misses =
        data::near_misses(&["Nebuchadnezzar"], data::LETTERS, 3..=4, 250_000).join(" ");
    let lines: Vec<&[u8]> = bible.lines().map(str::as_bytes).collect();
    let ukrainian = ukrainian.lines().step_by(8).collect::<Vec<&str>>().join(" ");
    let [genome, bible, ukrainian, near_misses] =
        [&genome, &bible, &ukrainian, &near_misses].map(|text| [text.as_bytes()]);

    macro_rules! row {
        ($name:expr, $texts:expr, $regex:expr, $($pattern:tt)*) => {
            let row = Row { name: $name, texts: &$texts, source: stringify!($($pattern)*), regex: $regex };
            if is_wanted(row.name) {
                visitor.visit(&row, &are!($($pattern)*))?;
            }
        };
    }
    macro_rules! rows {
        ($name:literal, $texts:expr, $regex:literal, $($edits:literal),*) => {$(
            row!(concat!($name, ", k=", $edits), $texts, Some(($regex, $edits)), L<$edits>(re!($regex)));
        )*};
    }
    rows!("primer", genome, "AGAGTTTGATCATGGCTCAG", 1, 2, 3);
    rows!("adapter", genome, "AGATCGGAAGAGCACACGTCTGAACTCCAGTCA", 6);
    rows!("rare name", bible, "Nebuchadnezzar", 1, 2);
    rows!("common phrase", bible, "the children of Israel", 2, 4);
    rows!("alternation", bible, "(king|prince)s? of (Babylon|Assyria|Egypt)", 1, 2);
    rows!("classes", bible, "[A-Z][a-z]+ the son of [A-Z][a-z]+", 1, 2);

    rows!("primer", genome, "AGAGTTTGATCATGGCTCAG", 4);
    rows!("another name", bible, "Methuselah", 1, 2);
    rows!("another phrase", bible, "and it came to pass", 2, 4);
    rows!("short name", bible, "Jerusalem", 1, 2);
    rows!("common word", bible, "therefore", 1, 2);
    rows!("short lines", lines, "Nebuchadnezzar", 1, 2);
    rows!("near misses", near_misses, "Nebuchadnezzar", 2);
    row!("Cyrillic, k=2", ukrainian, None, L<2>("необхідний"));
    row!("Cyrillic as bytes, k=2", ukrainian, Some(("необхідний", 2)), bytes; L<2>("необхідний"));
    row!("ignoring case, k=2", bible, None, ignore_case; L<2>("jehoshaphat king"));
    row!("cost table", bible, None, cost Ocr = { [lI] <-> 1: 1, c <-> e: 1, . -> .: 2, . <-> (): 2 }; Ocr<3>("Nebuchadnezzar"));
    Ok(())
}
