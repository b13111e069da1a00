//! What the directives say.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use super::costs::Costs;
use super::item_text::VariantSource;
use crate::base::error::{Result, Span};
use crate::base::limits::DEFAULT_TABLE_BYTES;
use crate::expr::alphabet::Alphabet;

pub(super) const DIRECTIVES: [&str; 18] = [
    "bytes",
    "tokens",
    "ignore_case",
    "ignore_ascii_case",
    "ignore_accents",
    "normalize",
    "fold",
    "disjoint",
    "require_dfa",
    "max_table_bytes",
    "optimize_for",
    "max_scratch_bytes",
    "alphabet",
    "word_symbols",
    "protect",
    "cost",
    "let",
    "words",
];

/// The directive that leaves out all of `are-accel`. It is for tests, and not a stable interface.
pub(super) const CORE_ONLY: &str = "core_only";

/// The directive that gives a `Pattern` the plan of `optimize_for = size`. It too is only for tests.
pub(super) const SMALL_PLAN: &str = "small_plan";

/// The directive that forbids one filter or index, as in `without = trie;`. It lets the benchmarks check the
/// planner's choices, and is not a stable interface.
pub(super) const WITHOUT: &str = "without";

/// A filter or an index that a plan may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FastPath {
    Pieces,
    Windows,
    Weights,
    Slices,
    PackedKeys,
    QGrams,
    Deletions,
    Trie,
    CostTrie,
    /// A search of a long text for each member of a set alone.
    MembersAlone,
}

impl FastPath {
    pub(super) const NAMES: [(&str, Self); 10] = [
        ("pieces", Self::Pieces),
        ("windows", Self::Windows),
        ("weights", Self::Weights),
        ("slices", Self::Slices),
        ("packed_keys", Self::PackedKeys),
        ("q_grams", Self::QGrams),
        ("deletions", Self::Deletions),
        ("trie", Self::Trie),
        ("cost_trie", Self::CostTrie),
        ("members_alone", Self::MembersAlone),
    ];
}

/// What the compiler chooses tables and engines for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OptimizeFor {
    /// The least time.
    Speed,
    /// The least flash and stack.
    Size,
}

/// The names before `!` that the grammar has.
pub(super) const FORMS: [&str; 6] = ["re", "word", "within", "prefix", "dna", "revcomp"];
/// More of them. A `let` may take one of these names, and then hides the form.
pub(super) const HIDEABLE_FORMS: [&str; 3] = ["suffix", "interleave", "integer"];

/// What the directives before a pattern, or before the macro's items, say.
pub struct Settings {
    pub(crate) costs: Costs,
    pub(crate) max_table_bytes: Option<usize>,
    pub(crate) require_dfa: Option<Span>,
    pub(crate) disjoint: Option<Span>,
    /// Whether only the plain ways of `are-runtime` may be used.
    pub(crate) is_core_only: bool,
    pub(super) without: Option<FastPath>,
    pub(super) optimize_for: Cell<OptimizeFor>,
    pub(crate) max_scratch_bytes: Option<(u32, Span)>,
    /// Each `let`, with the text that it stands for, which is read again for every use.
    pub(super) definitions: Vec<(String, Span)>,
    /// Where each `{ … }` bound starts, by its number.
    pub(super) supplied_bounds: RefCell<Vec<usize>>,
    /// The macro's items.
    pub(super) items: Vec<String>,
    /// Those that have been compiled, and so may be used in later ones.
    pub(super) declared: Vec<(String, Vec<VariantSource>)>,
    /// Whether the target has neither an operating system nor a heap.
    pub(crate) is_for_a_small_chip: bool,
}

impl Settings {
    /// Lets later items use the patterns of this one.
    pub fn declare(&mut self, item: String, variants: Vec<VariantSource>) {
        self.declared.push((item, variants));
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.costs.alphabet
    }

    /// Whether a symbol is a whole string.
    pub(crate) fn has_tokens(&self) -> bool {
        self.alphabet().names.is_some()
    }

    pub(crate) fn folds(&self) -> bool {
        !self.alphabet().folds.is_empty()
    }

    pub(crate) fn is_small(&self) -> bool {
        self.optimize_for.get() == OptimizeFor::Size
    }

    /// Whether a pattern may have the bit-parallel engines, prefilters and shortcuts.
    pub(crate) fn has_fast_paths(&self) -> bool {
        !self.is_core_only && !self.is_small()
    }

    pub(crate) fn may_use(&self, path: FastPath) -> bool {
        self.has_fast_paths() && self.without != Some(path)
    }

    /// Gives what `compile` makes. A pattern that is too large for the compact machine must still work,
    /// so if that fails under `size`, it is tried again under `speed`.
    pub(crate) fn or_for_speed<T>(&self, compile: impl Fn() -> Result<T>) -> Result<T> {
        let compiled = compile();
        if compiled.is_ok() || !self.is_small() {
            return compiled;
        }
        self.optimize_for.set(OptimizeFor::Speed);
        let compiled = compile();
        self.optimize_for.set(OptimizeFor::Size);
        compiled
    }

    pub(crate) fn table_limit(&self) -> usize {
        self.max_table_bytes.unwrap_or(DEFAULT_TABLE_BYTES)
    }
}
