//! Patterns that no fast peer runs. Their yardstick is sassy on one plain word of the pattern.

use std::hint::black_box;

use are::{DynMatcher, Matcher, MatcherSet, are};

use crate::report::{Unit, beside, header, versus};
use crate::timing::{Contender, contender};
use crate::{Result, data, sassy};

const PRIMER: &str = "AGAGTTTGATCATGGCTCAG";
const PHRASE: &str = "the children of Israel";

fn spans<'a>(matcher: impl Matcher + 'a, text: &'a str) -> Contender<'a> {
    contender(move || matcher.find_iter(text).count())
}

pub fn run() -> Result<()> {
    let genome = data::genome()?;
    let bible = data::bible()?;
    macro_rules! row {
        ($name:literal, $text:expr, $word:expr, $edits:literal, $($pattern:tt)*) => {
            let unit = Unit::MegabytesASecond($text.len());
            beside($name, unit, spans(are!($($pattern)*), &$text), sassy::ends(&[$text.as_bytes()], $word, $edits));
        };
    }
    header(&["`find_iter`, MB/s", "`are!`", "sassy on one word", "ratio"]);
    row!("`L<3>(primer) .{200,400} L<3>(primer)`", genome, PRIMER, 3, L<3>("AGAGTTTGATCATGGCTCAG") .{200,400} L<3>("ACTCCTACGGGAGGCAGCAG"));
    row!("`H<4>(20 bases) . \"GG\"`", genome, PRIMER, 4, H<4>("AGAGTTTGATCATGGCTCAG") . "GG");
    row!("`L<3>` of both strands", genome, PRIMER, 3, L<3>(dna!("AGAGTTTGATCATGGCTCAG") | revcomp!("AGAGTTTGATCATGGCTCAG")));
    row!("two words with a gap of up to 40", bible, "children", 1, L<1>("children") [^'\n']{0,40} L<1>("Israel"));
    row!("`T<4>` of a phrase", bible, PHRASE, 4, T<4>("the children of Israel"));
    row!("three declared weights, bound 6", genome, PRIMER, 3, cost K = { A <-> G: 1, C <-> T: 1, . -> .: 2, . <-> (): 3 }; K<6>("AGAGTTTGATCATGGCTCAG"));
    let cost = |seen: Option<char>, wanted: Option<char>| {
        Some(if seen.zip(wanted).is_some_and(|(seen, wanted)| seen.eq_ignore_ascii_case(&wanted)) {
            1
        } else {
            2
        })
    };
    row!("`dyn` weights, bound 4", bible, "Nebuchadnezzar", 2, cost K = dyn cost; K<4>("Nebuchadnezzar"));
    row!("two words with `.*` between", bible, "children", 2, L<2>("children") .* L<2>("Israel"));
    let limit = black_box(2);
    let unit = Unit::MegabytesASecond(bible.len());
    let ours = contender(|| are!(L<{ limit }>("the children of Israel")).find_ends(&bible).count());
    versus(
        "`find_ends` of `L<{ k }>` of a phrase, k=2",
        unit,
        ours,
        sassy::ends(&[bible.as_bytes()], PHRASE, 2),
    )?;

    header(&["`find_iter`, MB/s", "as named", "plain", "ratio"]);
    macro_rules! whole_words {
        ($($name:literal: $operator:ident<$edits:literal>($word:literal)),*) => {$(
            beside($name, unit, spans(are!(word!($operator<$edits>($word))), &bible), spans(are!($operator<$edits>($word)), &bible));
        )*};
    }
    whole_words!("`word!`, rare name": L<2>("Nebuchadnezzar"), "`word!`, common word": L<1>("therefore"), "`word!`, short word": T<1>("king"), "`word!`, phrase": L<4>("the children of Israel"));
    macro_rules! guarded {
        ($($name:literal: $operator:ident<$edits:literal>($word:literal)),*) => {$(
            let guarded = are!(require_dfa; cost K = { [0-9] -> .: never, [0-9] -> (): never, ..$operator }; K<$edits>($word));
            beside($name, unit, spans(guarded, &bible), spans(are!($operator<$edits>($word)), &bible));
        )*};
    }
    guarded!("`..L` with no edit of a digit, rare name": L<2>("Nebuchadnezzar"), "`..T` with no edit of a digit, common word": T<1>("therefore"));
    let name = are!(L<2>("Nebuchadnezzar"));
    let overlapping = contender(|| name.find_overlapping_iter(&bible).count());
    beside("`find_overlapping_iter`, rare name", unit, overlapping, spans(name, &bible));
    let names =
        are!(words = ["Nebuchadnezzar", "Mephibosheth", "Belteshazzar", "Artaxerxes"]; L<1>(_));
    let overlapping = contender(|| names.find_overlapping_iter(&bible).count());
    beside(
        "`find_overlapping_iter`, set of rare names",
        unit,
        overlapping,
        contender(|| names.find_iter(&bible).count()),
    );
    let there = are!(L<2>("there"));
    let erased = contender(|| black_box(&there as &dyn DynMatcher).find_iter(&bible).count());
    beside("`dyn DynMatcher`", unit, erased, spans(there, &bible));

    header(&["ns for each of the first 100 `corrections`", "of 10^12", "of 10^3", "ratio"]);
    let digits = are!(H<12>([0-9]{12}));
    let [many, few] =
        [&digits as &dyn DynMatcher, &are!(H<3>([0-9]{3} "456789012"))].map(|pattern| {
            let input =
                if pattern.matches("xxxxxxxxxxxx") { "xxxxxxxxxxxx" } else { "xxx456789012" };
            contender(move || pattern.corrections(input).take(100).count())
        });
    beside("12 symbols, all at one distance", Unit::NanosecondsEach(100), many, few);
    Ok(())
}
