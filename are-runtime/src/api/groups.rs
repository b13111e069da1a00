//! The named parts of a match.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::group_spans::GroupSpans;
use crate::compact::groups::{GroupSearch, TextSpan};
use crate::fold::span::FoldedSpan;
use crate::program::machine::{self, Machine};
use crate::table::text::Text;
use crate::trace::table::{GroupTrace, group_range};
use crate::trace::tracer::{Tracer, Tracing};

/// Where each `(name: …)` of a pattern matched, from `Matcher::groups` or `Matcher::groups_at`.
///
/// ```
/// use are::{Matcher, are};
///
/// let line = "ste 120";
/// let groups = are!(T<1>("set") ' ' (value: [0-9]{1,})).groups(line).unwrap();
/// assert_eq!(&line[groups.get("value").unwrap()], "120");
/// assert_eq!(groups.distance(), 1);
/// assert_eq!(groups.iter().collect::<Vec<_>>(), [("value", 4..7)]);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Groups<'m> {
    /// Each is followed by a space.
    names: &'m [u8],
    spans: GroupSpans,
    distance: u32,
}

/// The number of `name` among `names`, each of which is followed by a space.
#[inline]
pub(super) fn number_of(names: &[u8], name: &str) -> Option<usize> {
    names.split_last()?.1.split(|&byte| byte == b' ').position(|known| known == name.as_bytes())
}

/// The groups of a span of any text, which has this distance.
pub fn trace_groups<'m>(
    machine: &'m impl Machine,
    text: &impl Text,
    span: Range<usize>,
    distance: u32,
) -> Option<Groups<'m>> {
    let mut groups = Groups::empty(distance);
    match machine.group_finder() {
        Some(finder) => {
            let params = machine.params();
            groups.names = finder.names(params);
            let mut writer = groups.spans.writer();
            let search = GroupSearch { program: &finder.program, scratch: finder.scratch, params };
            let all = 0..finder.count(params);
            search.find(&(&finder.symbols, text, span), all, |number, range| {
                writer.add(number, range)
            })?;
        }
        None => groups.trace(&machine.tracing(), text, span, |span| span)?,
    }
    Some(groups)
}

/// The groups of `text[span]`, if that is a match.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn groups_of<'m>(
    machine: &'m impl Machine,
    text: &[u8],
    span: Range<usize>,
) -> Option<Groups<'m>> {
    if let Some(tracing) = machine.compact_tracing() {
        return Groups::by_finder(&tracing, text, span);
    }
    let distance = machine::distance_at(machine, text, span.clone())?;
    Groups::by_tracer(&machine.tracing(), text, span, distance)
}

impl<'m> Groups<'m> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn empty(distance: u32) -> Self {
        Self { names: &[], spans: GroupSpans::default(), distance }
    }

    /// The groups of `text[span]`, if that is a match, by the compact machine.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn by_finder(
        &machine::CompactTracing { finder, params, member, folding }: &machine::CompactTracing<'m>,
        text: &[u8],
        span: Range<usize>,
    ) -> Option<Self> {
        let symbols = &finder.symbols;
        let params = member.as_ref().map_or(params, |member| member);
        if !(symbols.is_boundary(text, span.start) && symbols.is_boundary(text, span.end)) {
            return None;
        }
        let mut groups = Self::empty(0);
        groups.names = finder.names(params);
        let mut writer = groups.spans.writer();
        let search = GroupSearch { program: &finder.program, scratch: finder.scratch, params };
        let all = 0..finder.count(params);
        let add = |number, range| writer.add(number, range);
        groups.distance =
            search.find_in_text(TextSpan { symbols, folding, text, span }, all, add)?;
        Some(groups)
    }

    /// The groups of `text[span]`, which has this distance, by the tracer or its shortcut.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn by_tracer(
        tracing: &Tracing<'m>,
        text: &[u8],
        span: Range<usize>,
        distance: u32,
    ) -> Option<Self> {
        #[cfg(any(feature = "std", target_pointer_width = "64"))]
        {
            let trace = &tracing.groups.trace;
            let page = |page| tracing.groups_by_shortcut(text, span.clone(), distance, page);
            if let Some(first) = page(0) {
                let names = trace.names;
                if trace.groups as usize <= crate::trace::table::FEW_GROUPS {
                    return Some(Self { names, spans: GroupSpans { first, rest: None }, distance });
                }
                let rest = Some([page(1)?, page(2)?, page(3)?]);
                return Some(Self { names, spans: GroupSpans { first, rest }, distance });
            }
        }
        let mut groups = Self::empty(distance);
        match tracing.folding {
            Some(folding) => {
                let text = &FoldedSpan { folding, text, span };
                groups.trace(tracing, text, 0..0, |positions| text.cover(positions))?;
            }
            None => groups.trace(tracing, text, span, |span| span)?,
        }
        Some(groups)
    }

    fn trace(
        &mut self,
        &Tracing { groups: GroupTrace { trace, scratch, .. }, symbols, params, .. }: &Tracing<'m>,
        text: &(impl Text + ?Sized),
        span: Range<usize>,
        in_text: impl Fn(Range<usize>) -> Range<usize>,
    ) -> Option<()> {
        self.names = trace.names;
        // A pattern that is too large to trace has an empty graph, and no alignments either.
        if trace.graph.places.is_empty() {
            return None;
        } else if trace.groups == 0 {
            return Some(());
        }
        let distance = self.distance;
        scratch.borrow(|scratch| {
            let recorder = &mut trace.group_recorder();
            let tracer = Tracer { trace, symbols, params, recorder, distance, scratch };
            let ranges = tracer.run(text, span.clone())?.get(trace.depth as usize..)?;
            let mut writer = self.spans.writer();
            for (number, &[start, end]) in ranges.as_chunks().0.iter().enumerate() {
                writer.add(number, group_range([start as usize, end as usize]).map(&in_text))?;
            }
            Some(())
        })
    }

    /// The range of the group of this number.
    #[inline]
    pub(crate) fn span(&self, number: usize) -> Option<Range<usize>> {
        self.spans.get(number)
    }

    /// The bytes of the text that the group matched. It is `None` if the match did not pass through
    /// the group, or the pattern has none of that name.
    ///
    /// ```
    /// use are::{Matcher, are};
    ///
    /// let groups = are!((sign: '-')? (digits: [0-9]{1,})).groups("42").unwrap();
    /// assert_eq!(groups.get("digits"), Some(0..2));
    /// assert_eq!(groups.get("sign"), None);
    /// ```
    #[inline]
    #[must_use]
    pub fn get(&self, name: &str) -> Option<Range<usize>> {
        self.span(number_of(self.names, name)?)
    }

    /// The distance of the whole match.
    #[must_use]
    pub fn distance(&self) -> u32 {
        self.distance
    }

    /// The name and range of each group that is set, in the order of the pattern.
    pub fn iter(&self) -> GroupsIter<'m> {
        self.clone().into_iter()
    }
}

impl fmt::Debug for Groups<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self).finish()
    }
}

/// The name and range of each group that is set, from [`Groups::iter`].
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct GroupsIter<'m> {
    /// Without the names that have been passed.
    groups: Groups<'m>,
    number: usize,
}

impl<'m> Iterator for GroupsIter<'m> {
    type Item = (&'m str, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (name, rest) = self
                .groups
                .names
                .split_at(self.groups.names.iter().position(|&byte| byte == b' ')?);
            self.groups.names = &rest[1..];
            self.number += 1;
            if let Some(span) = self.groups.span(self.number - 1) {
                return Some((str::from_utf8(name).unwrap_or_default(), span));
            }
        }
    }
}

impl fmt::Debug for GroupsIter<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.clone()).finish()
    }
}

impl FusedIterator for GroupsIter<'_> {}

impl<'m> IntoIterator for Groups<'m> {
    type Item = (&'m str, Range<usize>);
    type IntoIter = GroupsIter<'m>;

    fn into_iter(self) -> GroupsIter<'m> {
        GroupsIter { groups: self, number: 0 }
    }
}

impl<'m> IntoIterator for &Groups<'m> {
    type Item = (&'m str, Range<usize>);
    type IntoIter = GroupsIter<'m>;

    fn into_iter(self) -> GroupsIter<'m> {
        self.iter()
    }
}
