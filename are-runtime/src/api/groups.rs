//! The named parts of a match.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::fold::span::FoldedSpan;
use crate::program::machine::{self, Machine};
use crate::table::text::Text;
use crate::trace::table::{FEW_GROUPS, FewGroups, GroupTrace, MOST_GROUPS, Matched};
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
    /// The groups after the first few take longer to clear than most lines take to read.
    first: FewGroups,
    rest: Option<[FewGroups; MOST_GROUPS / FEW_GROUPS - 1]>,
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
    Groups::trace(&machine::tracing(machine), text, span, distance)
}

impl<'m> Groups<'m> {
    /// The groups of `text[span]`, which has this distance.
    #[inline(always)]
    pub(super) fn of_text(
        tracing: &Tracing<'m>,
        text: &[u8],
        span: Range<usize>,
        distance: u32,
    ) -> Option<Self> {
        let Tracing { groups: table, symbols, .. } = *tracing;
        let matched = Matched { table, symbols, text, span: span.clone(), distance };
        let (names, page) = (table.trace.names, |page| table.shortcut?.groups(&matched, page));
        if let Some(first) = page(0) {
            if table.trace.groups as usize <= FEW_GROUPS {
                return Some(Self { names, first, rest: None, distance });
            }
            let rest = Some([page(1)?, page(2)?, page(3)?]);
            return Some(Self { names, first, rest, distance });
        }
        match tracing.folding {
            Some(folding) => {
                Self::of_folded(tracing, &FoldedSpan { folding, text, span }, distance)
            }
            None => Self::trace(tracing, text, span, distance),
        }
    }

    #[inline]
    fn of_folded(tracing: &Tracing<'m>, span: &FoldedSpan<'_>, distance: u32) -> Option<Self> {
        let mut groups = Self::trace(tracing, span, 0..0, distance)?;
        for [start, end] in groups.spans_mut().filter(|[start, _]| *start > 0) {
            let covered = span.cover(*start - 1..*end);
            (*start, *end) = (covered.start + 1, covered.end);
        }
        Some(groups)
    }

    fn trace(
        &Tracing { groups: GroupTrace { trace, scratch, .. }, symbols, params, .. }: &Tracing<'m>,
        text: &(impl Text + ?Sized),
        span: Range<usize>,
        distance: u32,
    ) -> Option<Self> {
        let rest = (trace.groups as usize > FEW_GROUPS).then(Default::default);
        let mut groups = Self { names: trace.names, first: FewGroups::default(), rest, distance };
        // A pattern that is too large to trace has an empty graph, and no alignments either.
        if trace.graph.places.is_empty() {
            return None;
        }
        if trace.groups > 0 {
            scratch.borrow(|scratch| {
                let recorder = &mut trace.group_recorder();
                let registers = Tracer { trace, symbols, params, recorder, distance, scratch }
                    .run(text, span.clone())?;
                let offsets =
                    groups.spans_mut().flatten().zip(registers.get(trace.depth as usize..)?);
                offsets.for_each(|(offset, &register)| *offset = register as usize);
                Some(())
            })?;
        }
        Some(groups)
    }

    fn spans_mut(&mut self) -> impl Iterator<Item = &mut [usize; 2]> {
        self.first.iter_mut().chain(self.rest.iter_mut().flatten().flatten())
    }

    #[inline]
    fn span(&self, number: usize) -> Option<Range<usize>> {
        let [start, end] = *self
            .first
            .get(number)
            .or_else(|| self.rest.as_ref()?.as_flattened().get(number - FEW_GROUPS))?;
        Some(start.checked_sub(1)?..end)
    }

    /// The bytes of the text that the group matched. It is `None` if the match did not pass through
    /// the group, or the pattern has none of that name.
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
            (self.groups.names, self.number) = (&rest[1..], self.number + 1);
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
