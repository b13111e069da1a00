//! What a match should have read.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::diagram;
use super::groups::number_of;
use crate::fold::span::FoldedSpan;
use crate::program::machine::Machine;
use crate::trace::aligner::{Aligner, GroupPass, Script};
use crate::trace::edit::{Corrected, Edit};
use crate::trace::table::{Spelling, Trace};
use crate::trace::tracer::Tracing;
use crate::trace::unfolding::FoldedText;

/// The word of the pattern that some input stands for, and the edits between the two. It comes
/// from `Matcher::align`, `Matcher::corrections` and their like.
///
/// Nothing is invented: where a class leaves several symbols at the same cost, the word has U+FFFD,
/// or `?` under `bytes`.
///
/// ```
/// use are::{Matcher, are};
///
/// let year = are!(cost Ocr = { O -> 0: 1, . -> .: 2 }; Ocr<3>((century: [0-9]{2}) [0-9]{2}));
/// let alignment = year.align("2Ox6").unwrap();
/// assert_eq!(alignment.corrected(), "20\u{FFFD}6");
/// assert_eq!(alignment.corrected_group("century"), Some("20"));
/// assert_eq!(alignment.cigar(), "1=2X1=");
/// ```
///
/// It prints as three lines: the input, a mark for each symbol as in the CIGAR, and the word.
///
/// ```
/// use are::{Matcher, are};
///
/// assert_eq!(are!(L<2>("colour")).align("kolor").unwrap().to_string(), "kolo-r\nX|||I|\ncolour");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alignment {
    input: Vec<u8>,
    start: usize,
    corrected: Corrected,
    edits: Vec<Edit>,
    /// Each is followed by a space.
    names: Vec<u8>,
    passes: Vec<AlignedPass>,
    distance: u32,
    is_bytes: bool,
    /// Under folding, the folded input and its edits, which the CIGAR and the diagram show.
    folded: Option<(Vec<u8>, Vec<Edit>)>,
}

/// One pass through a group.
#[derive(Clone, Debug, PartialEq, Eq)]
struct AlignedPass {
    /// The number of the group's name.
    group: u8,
    range: Range<usize>,
    corrected: Corrected,
}

/// A span, as the text that an [`Aligner`] reads.
pub(super) struct AlignedSpan<'a> {
    tracing: Tracing<'a>,
    span: Range<usize>,
    folded: Option<FoldedText>,
}

impl<'a> AlignedSpan<'a> {
    #[inline]
    pub fn new(tracing: Tracing<'a>, text: &[u8], span: Range<usize>) -> Self {
        let fold = |folding| {
            FoldedText::new(&FoldedSpan { folding, text, span: span.clone() }, tracing.symbols)
        };
        Self { tracing, folded: tracing.folding.map(fold), span }
    }

    /// The aligner, and the span in its text.
    #[inline]
    pub fn aligner<'s>(
        &'s self,
        trace: &'s Trace<'s>,
        spelling: &'s Spelling<'s>,
        text: &'s [u8],
    ) -> (Aligner<'s>, Range<usize>) {
        let Tracing { symbols, params, .. } = self.tracing;
        let plain = Aligner { trace, spelling, symbols, params, text, sides: &[] };
        match &self.folded {
            Some(FoldedText { bytes, sides, .. }) => {
                (Aligner { text: bytes, sides, ..plain }, 0..bytes.len())
            }
            None => (plain, self.span.clone()),
        }
    }

    /// The alignment for a script of that aligner.
    #[inline]
    pub fn alignment(&self, mut script: Script, text: &[u8], distance: u32) -> Alignment {
        let folded = self.folded.as_ref().map(|folded| {
            let unfolded = folded.unfolded(&script, text, self.span.clone());
            (folded.bytes.clone(), core::mem::replace(&mut script, unfolded).edits)
        });
        let Script { word, edits, passes } = script;
        let with_text = |pass: GroupPass| AlignedPass {
            group: pass.name,
            range: pass.in_text,
            corrected: Corrected::new(word[pass.in_word].into()),
        };
        Alignment {
            passes: passes.into_iter().map(with_text).collect(),
            input: text[self.span.clone()].into(),
            start: self.span.start,
            corrected: Corrected::new(word),
            edits,
            names: self.tracing.groups.trace.names.into(),
            distance,
            is_bytes: self.tracing.symbols.is_bytes(),
            folded,
        }
    }
}

/// The alignment of `text[span]`, which has this distance.
pub fn trace_alignment(
    machine: &impl Machine,
    text: &[u8],
    span: Range<usize>,
    distance: u32,
) -> Option<Alignment> {
    Alignment::trace(&machine.tracing(), machine.spelling(), text, span, distance)
}

impl Alignment {
    /// The alignment of `text[span]`, which has this distance.
    #[inline]
    pub(super) fn trace(
        tracing: &Tracing<'_>,
        spelling: &Spelling<'_>,
        text: &[u8],
        span: Range<usize>,
        distance: u32,
    ) -> Option<Self> {
        let source = AlignedSpan::new(*tracing, text, span);
        let (aligner, span) = source.aligner(&tracing.groups.trace, spelling, text);
        Some(source.alignment(aligner.align(tracing.shortcut, span, distance)?, text, distance))
    }

    fn pairs(&self) -> impl Iterator<Item = diagram::Pair> {
        match &self.folded {
            Some((input, edits)) => diagram::pairs(input, 0, edits, self.is_bytes),
            None => diagram::pairs(&self.input, self.start, &self.edits, self.is_bytes),
        }
    }

    /// The word of the pattern. Under `bytes`, what is not UTF-8 reads as U+FFFD here.
    #[must_use]
    pub fn corrected(&self) -> &str {
        self.corrected.text()
    }

    /// The word of the pattern, as it is.
    #[must_use]
    pub fn corrected_bytes(&self) -> &[u8] {
        self.corrected.bytes()
    }

    /// Each pass through the group of this number.
    pub(crate) fn passes(
        &self,
        group: usize,
    ) -> impl DoubleEndedIterator<Item = (Range<usize>, &Corrected)> {
        let own = self.passes.iter().filter(move |pass| usize::from(pass.group) == group);
        own.map(|pass| (pass.range.clone(), &pass.corrected))
    }

    fn named(&self, name: &str) -> Option<(Range<usize>, &Corrected)> {
        self.passes(number_of(&self.names, name)?).next_back()
    }

    /// The bytes of the text that a group matched, as `Groups::get` gives them.
    #[must_use]
    pub fn group(&self, name: &str) -> Option<Range<usize>> {
        Some(self.named(name)?.0)
    }

    /// A group's part of the corrected word.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let price = are!(cost Ocr = { O -> 0: 1 }; "EUR " (sum: Ocr<1>([0-9]{2})));
    /// let alignment = price.align("EUR 2O").unwrap();
    /// assert_eq!(alignment.group("sum"), Some(4..6));
    /// assert_eq!(alignment.corrected_group("sum"), Some("20"));
    /// ```
    #[must_use]
    pub fn corrected_group(&self, name: &str) -> Option<&str> {
        Some(self.named(name)?.1.text())
    }

    /// The range and the corrected text of each pass through a group, in order. [`group`](Self::group)
    /// gives only the last.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let list = are!(cost Ocr = { O -> 0: 1 }; ((item: Ocr<1>([0-9]{2})) ';')*);
    /// let alignment = list.align("1O;25;").unwrap();
    /// assert_eq!(alignment.group_iter("item").collect::<Vec<_>>(), [(0..2, "10"), (3..5, "25")]);
    /// ```
    pub fn group_iter<'s>(
        &'s self,
        name: &str,
    ) -> impl Iterator<Item = (Range<usize>, &'s str)> + use<'s> {
        let group = number_of(&self.names, name).unwrap_or(usize::MAX);
        self.passes(group).map(|(range, text)| (range, text.text()))
    }

    /// The edits in text order, free ones included.
    ///
    /// ```
    /// use are::{EditKind, Matcher, are};
    ///
    /// let alignment = are!(L<1>("colour")).align("color").unwrap();
    /// let [edit] = alignment.edits() else { panic!() };
    /// assert_eq!((edit.kind(), edit.range(), edit.wanted()), (EditKind::Missing, 4..4, "u"));
    /// ```
    #[must_use]
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The distance: the cost of the edits, and of the other sides of any `&`.
    #[must_use]
    pub fn distance(&self) -> u32 {
        self.distance
    }

    /// Runs of symbols, as sassy and edlib write them: `=` for the same, `X` for substituted, `I`
    /// for missing and `D` for extra.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// assert_eq!(are!(L<1>("colour")).align("color").unwrap().cigar(), "4=1I1=");
    /// ```
    #[must_use]
    pub fn cigar(&self) -> String {
        diagram::cigar(self.pairs())
    }
}

impl fmt::Display for Alignment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        diagram::display(self.pairs(), self.is_bytes, formatter)
    }
}
