//! A trie of the keys, walked with a [`Band`].
//!
//! It is a radix tree: a node's label is all the codes up to the next branch. Keys that share a prefix
//! share the work for it, and a walk gives up on a branch once it is out of edits. So its time depends
//! on the edits and hardly on the keys, however long or short they are. It is the one index that can
//! name the keys that *start* with something, which is what completion and `prefix!` need.

use core::ops::Range;

use are_runtime::parts::{Assertion, Cells, Format, Reader, Writer, field, record, record_at};

use super::band::{Band, EditBudget, KeyEnds};
use super::constraint::{KeyConstraint, Metric};
use super::lookahead::Lookahead;
use super::narrow_band::NarrowBand;
use super::wide_band::WideBand;

/// It has only keys that start their matches.
#[derive(Clone, Copy, Debug)]
pub struct Trie<'a> {
    /// What holds for all of its keys. `symbols` is the fewest in a prefix that will do.
    pub constraint: KeyConstraint,
    /// Breadth first, and one more for where the last one's parts end. Of a node's children, the one
    /// with the most keys comes last.
    pub nodes: &'a [[u8; 20]],
    /// The first code of each node's label, and the others of all labels.
    pub firsts: &'a [u8],
    pub labels: &'a [u8],
    /// The most edits of any key at each node or below it. It is empty if all have the same.
    pub edits: &'a [u8],
    /// Those that end at each node.
    pub keys: Cells<'a>,
}

/// Where a node's parts start, and the first and last member that has a key at it or below.
#[derive(Clone, Copy, Default)]
pub struct TrieNode {
    pub label: u32,
    pub children: u32,
    pub keys: u32,
    pub least: u32,
    pub greatest: u32,
}

impl TrieNode {
    /// The numbers of the fields in its record.
    const LABEL: usize = 0;
    const CHILDREN: usize = 1;
    const KEYS: usize = 2;
    const LEAST: usize = 3;
    const GREATEST: usize = 4;

    #[inline]
    pub fn encode(self) -> [u8; 20] {
        record(&[self.label, self.children, self.keys, self.least, self.greatest])
    }
}

impl Format for Trie<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        let mut out = Writer(out);
        out.array(&self.constraint.encode()).records(self.nodes);
        out.bytes(self.firsts).bytes(self.labels).bytes(self.edits).cells(self.keys);
    }
}

impl<'a> Trie<'a> {
    #[inline]
    pub const fn read(table: &mut Reader<'a>) -> Self {
        Self {
            constraint: KeyConstraint::decode(table.array()),
            nodes: table.records(),
            firsts: table.bytes(),
            labels: table.bytes(),
            edits: table.bytes(),
            keys: table.cells(),
        }
    }

    /// The range from a node's field of this number to the same field of the next node.
    #[inline(always)]
    fn part(&self, node: usize, index: usize) -> Range<usize> {
        let start = |node: usize| field(record_at(self.nodes, node), index) as usize;
        start(node)..start(node + 1)
    }

    /// A node's label, without its first code.
    #[inline(always)]
    pub(crate) fn label(&self, node: usize) -> &'a [u8] {
        self.labels.get(self.part(node, TrieNode::LABEL)).unwrap_or_default()
    }

    /// The number of a node's first child, and the first code of each child's label.
    #[inline(always)]
    pub(crate) fn children(&self, node: usize) -> (usize, &'a [u8]) {
        let children = self.part(node, TrieNode::CHILDREN);
        (children.start, self.firsts.get(children).unwrap_or_default())
    }

    #[inline(always)]
    pub(crate) fn keys_at(&self, node: usize) -> impl Iterator<Item = usize> {
        self.part(node, TrieNode::KEYS).map(|at| self.keys.get_shared(at) as usize)
    }

    /// Whether any key at a node or below it may have so many edits.
    #[inline(always)]
    pub(crate) fn allows(&self, node: usize, edits: u8) -> bool {
        self.edits.get(node).is_none_or(|&most| edits <= most)
    }

    /// Whether its bands give the distances of a key's member.
    #[inline(always)]
    pub(crate) fn decides(&self, constraint: &KeyConstraint) -> bool {
        constraint.is_exact
            && (constraint.metric == self.constraint.metric || constraint.edits == 0)
    }

    /// What must hold where one of its keys ends, in whole input. Only the end of the input will do
    /// if all are entire.
    #[inline(always)]
    pub(crate) fn closing_in_whole(&self) -> Option<Assertion> {
        (!self.constraint.is_entire).then_some(Assertion::ALWAYS)
    }

    /// Shows `visit` the keys at a node and below it, or at least those that may have so many edits.
    #[inline]
    pub(crate) fn each_key(&self, mut node: usize, edits: u8, visit: &mut dyn KeyVisitor) {
        while self.allows(node, edits) {
            let record = record_at(self.nodes, node);
            let least = field(record, TrieNode::LEAST) as usize;
            let greatest = field(record, TrieNode::GREATEST) as usize;
            if !visit.wants(least, greatest) {
                return;
            }
            self.keys_at(node).for_each(|key| visit.visit(key));
            let mut children = self.part(node, TrieNode::CHILDREN);
            let Some(last) = children.next_back() else { return };
            children.for_each(|child| self.each_key(child, edits, visit));
            node = last;
        }
    }
}

pub(crate) trait KeyVisitor {
    /// Whether any key of the members from `least` to `greatest` is of interest.
    fn wants(&self, _least: usize, _greatest: usize) -> bool {
        true
    }

    fn visit(&mut self, key: usize);
}

impl<F: FnMut(usize)> KeyVisitor for F {
    #[inline]
    fn visit(&mut self, key: usize) {
        self(key);
    }
}

/// What a walk looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LookingFor {
    /// The keys that are near the text, up to a place where it may end.
    Keys,
    /// Those, and the prefixes of keys that are near all of the text.
    Completions,
}

/// What a walk has found near the text.
#[derive(Clone, Copy)]
pub(crate) enum Near {
    Key(usize),
    /// A prefix of the keys at this node and below it.
    Prefix(usize),
}

impl Near {
    /// What holds for this much of a key whose constraint is `own`, if so much will do.
    #[inline(always)]
    pub fn constraint(self, own: KeyConstraint, ends: &KeyEnds) -> Option<KeyConstraint> {
        match self {
            Self::Key(_) => Some(own),
            Self::Prefix(_) => own.of_prefix(ends.depth),
        }
    }
}

/// Is told what is near, and tells whether the walk should go on below it.
pub(crate) type VisitNear<'v> = &'v mut dyn FnMut(Near, &KeyEnds, &Lookahead<'_>) -> bool;

/// One walk of a trie.
pub(crate) struct TrieWalk<'w, 't> {
    trie: &'w Trie<'w>,
    text: &'w mut Lookahead<'t>,
    budget: EditBudget,
    /// The fewest codes in a prefix that is of interest.
    shortest: usize,
    visit: VisitNear<'w>,
}

impl Trie<'_> {
    /// Shows `visit` what is within `edits` of the start of `text`, but not all the keys that allow fewer.
    /// For completions, that includes prefixes that no constraint takes.
    #[inline]
    pub(crate) fn walk(
        &self,
        text: &mut Lookahead<'_>,
        edits: u8,
        looking_for: LookingFor,
        visit: VisitNear<'_>,
    ) {
        let KeyConstraint { takes_prefixes, metric, .. } = self.constraint;
        let shortest = if looking_for == LookingFor::Completions {
            0
        } else if takes_prefixes {
            self.constraint.fewest_symbols(edits)
        } else {
            usize::MAX
        };
        let budget = EditBudget::new(edits, if edits == 0 { Metric::Hamming } else { metric });
        let mut walk = TrieWalk { trie: self, text, budget, shortest, visit };
        match edits <= NarrowBand::MOST_EDITS {
            true => walk.at_root::<NarrowBand>(),
            false => walk.at_root::<WideBand>(),
        }
    }
}

impl TrieWalk<'_, '_> {
    #[inline]
    fn at_root<B: Band>(&mut self) {
        let band = B::new(B::view(self.text, 0), self.budget);
        self.below(0, band, 0);
    }

    /// Goes on from a node, after the first code of its label. It calls itself only for a child that has
    /// at most half of the keys, so it needs little stack.
    #[inline]
    fn below<B: Band>(&mut self, mut node: usize, mut band: B, mut depth: usize) -> Option<()> {
        let trie = self.trie;
        let budget = self.budget;
        while trie.allows(node, budget.edits) {
            let mut label = trie.labels.get(trie.part(node, TrieNode::LABEL))?.iter();
            let view = loop {
                let view = B::view(self.text, depth);
                if depth >= self.shortest
                    && let Some(ends) = band.ends(view, depth, budget)
                    && !(self.visit)(Near::Prefix(node), &ends, self.text)
                {
                    return None;
                }
                let Some(&code) = label.next() else { break view };
                band = band.step(code, view, budget)?;
                depth += 1;
            };
            if !trie.part(node, TrieNode::KEYS).is_empty()
                && let Some(ends) = band.ends(view, depth, budget)
            {
                trie.keys_at(node)
                    .for_each(|key| _ = (self.visit)(Near::Key(key), &ends, self.text));
            }
            let children = trie.part(node, TrieNode::CHILDREN);
            let firsts = trie.firsts.get(children.clone())?;
            if let Some(code) = band.only_code(view, budget) {
                node = children.start + firsts.iter().position(|&first| first == code)?;
                band = band.step(code, view, budget)?;
                depth += 1;
                continue;
            }
            let (&last, others) = firsts.split_last()?;
            for (child, &code) in (children.start..).zip(others) {
                if let Some(next) = band.step(code, view, budget) {
                    self.below(child, next, depth + 1);
                }
            }
            node = children.end - 1;
            band = band.step(last, view, budget)?;
            depth += 1;
        }
        None
    }
}
