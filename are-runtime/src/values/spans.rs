//! The ranges of the fields' groups, without a `Groups` to hold them.

use core::ops::Range;

use crate::compact::groups::{GroupSearch, TextSpan};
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
    let mut found = None;
    let keep = |_, range| {
        found = range;
        Some(())
    };
    let span = TextSpan { symbols, folding, text, span: span.clone() };
    GroupSearch { program, scratch, params }.find_in_text(span, group..group + 1, keep)?;
    found
}
