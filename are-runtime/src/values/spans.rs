//! The ranges of the fields' groups, without a `Groups` to hold them.

use core::ops::Range;

use crate::engine::traits::Input;
use crate::fold::span::FoldedSpan;
use crate::program::machine::{CompactTracing, Machine};
use crate::set::machine::{MemberMachine, SetMachine, shared_reader};

/// Finds one group of `text[span]`, which is known to match the variant, with the compact machine.
///
/// It is never inlined, so that its scratch is off the stack again when the field is converted.
#[inline(never)]
pub(super) fn find_group(
    set: &impl SetMachine,
    variant: usize,
    text: &[u8],
    span: &Range<usize>,
    group: usize,
) -> Option<Range<usize>> {
    let own = MemberMachine::new(set, variant);
    let CompactTracing { finder, params, member, folding } = own.compact_tracing()?;
    let params = member.as_ref().map_or(params, |member| member);
    // The finder has the same program, but a second description of it, which would take flash.
    let (program, symbols, scratch) = match shared_reader(set) {
        Some(set) => (&set.shared.program, &set.shared.symbols, set.shared.scratch),
        None => (&finder.program, &finder.symbols, finder.scratch),
    };
    let groups = group..group + 1;
    let mut found = None;
    let keep = |_, range| {
        found = range;
        Some(())
    };
    if let Some(folding) = folding {
        let text = &FoldedSpan { folding, text, span: span.clone() };
        program.find_groups(
            scratch,
            params,
            &(&finder.symbols, text, 0..usize::MAX),
            groups,
            keep,
        )?;
        return Some(text.cover(found?));
    }
    let input = Input::within(symbols, text, span.clone())?;
    program.find_groups(scratch, params, &(symbols, input), groups, keep)?;
    found.map(|found| span.start + found.start..span.start + found.end)
}

/// All groups by the tracer's shortcut, if it finds them and they are few.
#[cfg(any(feature = "std", target_pointer_width = "64"))]
#[inline(always)]
pub(super) fn few_groups(
    &crate::trace::tracer::Tracing { groups: table, symbols, .. }: &crate::trace::tracer::Tracing<
        '_,
    >,
    text: &[u8],
    span: Range<usize>,
    distance: u32,
) -> Option<crate::trace::table::FewGroups> {
    use crate::trace::table::{FEW_GROUPS, Matched};

    let shortcut = table.shortcut.filter(|_| table.trace.groups as usize <= FEW_GROUPS)?;
    shortcut.groups(&Matched { table, symbols, text, span, distance }, 0)
}
