//! The fields that need an alignment: those that an operator can edit, and those that are repeated.

use alloc::vec::Vec;
use core::ops::Range;

use super::error::ParseErrorKind;
use super::fields::{FieldResult, Fields};
use crate::api::alignment::{Alignment, trace_alignment};
use crate::api::corrections;
use crate::program::machine::Machine;
use crate::set::machine::{MemberMachine, SetMachine};

/// So many corrections that differ within a group are compared. The second settles it, unless they
/// differ only in what is no part of the field, such as an earlier pass through its group.
const MOST_COMPARED: usize = 64;

/// The match that is being read.
pub(super) struct Correcting {
    pub variant: usize,
    pub span: Range<usize>,
    pub distance: u32,
    /// Made when the first field needs it.
    pub alignment: Option<Alignment>,
}

/// How an operator can edit the group of a field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edited {
    Never,
    /// Only at a cost, so a match at distance 0 is as it should be.
    AtACost,
    PerhapsFreely,
}

/// One pass through a group: its range in the input, and its corrected text.
pub type CorrectedPass = (Range<usize>, Vec<u8>);

/// Which passes through a group make up a field.
#[derive(Clone, Copy)]
enum WhichPasses {
    Last,
    All,
}

fn passes_of(alignment: &Alignment, group: usize, wanted: WhichPasses) -> Vec<CorrectedPass> {
    let mut passes = alignment.passes(group).map(|(range, text)| (range, text.bytes().to_vec()));
    match wanted {
        WhichPasses::Last => passes.next_back().into_iter().collect(),
        WhichPasses::All => passes.collect(),
    }
}

fn has_unknown_symbol(text: &[u8]) -> bool {
    text.utf8_chunks().any(|chunk| chunk.valid().contains(char::REPLACEMENT_CHARACTER))
}

impl Fields<'_, '_> {
    /// The corrected text of a group.
    pub fn corrected(
        &mut self,
        set: &impl SetMachine,
        group: usize,
        edited: Edited,
    ) -> FieldResult<Vec<u8>> {
        let seen = self.bytes(group);
        if !self.may_differ(edited) {
            return Ok(seen.to_vec());
        }
        let mut passes = self.sure_passes(set, group, edited, WhichPasses::Last)?;
        Ok(passes.pop().unwrap_or_default().1)
    }

    /// Every pass through a group, in order.
    pub fn passes(
        &mut self,
        set: &impl SetMachine,
        group: usize,
        edited: Edited,
    ) -> FieldResult<Vec<CorrectedPass>> {
        self.bytes(group);
        self.sure_passes(set, group, edited, WhichPasses::All)
    }

    fn may_differ(&self, edited: Edited) -> bool {
        edited == Edited::PerhapsFreely || edited == Edited::AtACost && self.correcting.distance > 0
    }

    /// It is an error unless all the nearest corrections agree on them.
    fn sure_passes(
        &mut self,
        set: &impl SetMachine,
        group: usize,
        edited: Edited,
        wanted: WhichPasses,
    ) -> FieldResult<Vec<CorrectedPass>> {
        let Correcting { variant, ref span, distance, ref mut alignment } = self.correcting;
        let member = &MemberMachine::new(set, variant);
        if alignment.is_none() {
            *alignment = trace_alignment(member, self.text, span.clone(), distance);
        }
        let passes = passes_of(alignment.as_ref().ok_or(ParseErrorKind::Field)?, group, wanted);
        if !self.may_differ(edited) {
            return Ok(passes);
        }
        let unknown = passes.iter().position(|(_, text)| has_unknown_symbol(text));
        let Some(unsure) = unknown.or_else(|| self.disputed_pass(member, group, wanted)) else {
            return Ok(passes);
        };
        if let Some((range, _)) = passes.get(unsure).or(passes.last()) {
            self.bytes_at(group, range.clone());
        }
        Err(ParseErrorKind::Ambiguous)
    }

    /// The first pass on which two of the nearest corrections disagree.
    fn disputed_pass(
        &self,
        member: &impl Machine,
        group: usize,
        wanted: WhichPasses,
    ) -> Option<usize> {
        let Correcting { ref span, distance, .. } = self.correcting;
        let corrections = corrections::of_group(member, self.text, span.clone(), distance, group);
        let mut readings = corrections.take(MOST_COMPARED).map(|it| passes_of(&it, group, wanted));
        let first = readings.next()?;
        readings.find_map(|other| {
            (0..first.len().max(other.len())).find(|&pass| {
                first.get(pass).map(|(_, text)| text) != other.get(pass).map(|(_, text)| text)
            })
        })
    }
}
