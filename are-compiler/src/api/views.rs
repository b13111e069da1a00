//! The views of a program that was compiled at run time.

use alloc::boxed::Box;

use are_accel::support::{AnySpanEngine, ByRoutes, EndsView, FastEncoded, FoldedSearch};
use are_runtime::parts::{
    Cells, CompactGroups, Ends, GroupTrace, Lexicon, PlanFields, RuntimeParams, Signatures,
    SpanEngine, Spelling,
};

/// Those for every job but whole input, which a pattern and a member of a set read in different ways.
pub(super) struct Views<'a> {
    ends: EndsView<'a>,
    spans: AnySpanEngine<'a>,
    /// It stands in for those two if the pattern folds.
    folded: Option<Box<FoldedSearch<'a>>>,
    pub groups: GroupTrace<'a>,
    pub shortcut: ByRoutes<'a>,
    pub compact_groups: Option<Box<CompactGroups<'a>>>,
    pub spelling: Spelling<'a>,
    pub lexicon: Lexicon<'a>,
    pub signatures: Signatures<'a>,
    pub ahead: Cells<'a>,
}

impl<'a> Views<'a> {
    pub fn read(encoded: &FastEncoded<'a>, plan: &PlanFields) -> Self {
        Self {
            ends: encoded.ends(plan),
            spans: encoded.spans(plan),
            folded: encoded.folded_search().map(Box::new),
            groups: encoded.core.groups(plan),
            shortcut: encoded.shortcut(),
            compact_groups: encoded.core.compact_groups(plan).map(Box::new),
            spelling: encoded.core.spelling(),
            lexicon: encoded.core.lexicon(),
            signatures: encoded.core.signatures(),
            ahead: encoded.core.ahead(),
        }
    }

    #[inline(always)]
    pub fn ends<'e>(&'e self, params: &'e dyn RuntimeParams) -> Ends<'e> {
        match &self.folded {
            Some(folded) => folded.ends(params),
            None => self.ends.ends(params),
        }
    }

    #[inline(always)]
    pub fn spans(&self) -> &dyn SpanEngine {
        match &self.folded {
            Some(folded) => folded.spans(),
            None => self.spans.as_dyn(),
        }
    }
}
