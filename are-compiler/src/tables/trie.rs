//! The trie of a set's keys.

use alloc::vec::Vec;

use are_accel::format::{KeyConstraint, Keys, Trie, TrieNode};

use super::cells::Numbers;
use crate::base::gather::Gather;
use crate::plan::trie::TrieKeys;

/// The owned parts of a [`Trie`].
pub(crate) struct TrieTable {
    constraint: KeyConstraint,
    nodes: Vec<[u8; 20]>,
    firsts: Vec<u8>,
    labels: Vec<u8>,
    edits: Vec<u8>,
    keys: Numbers,
}

impl TrieTable {
    pub fn view(&self) -> Trie<'_> {
        let Self { constraint, nodes, firsts, labels, edits, keys } = self;
        Trie { constraint: *constraint, nodes, firsts, labels, edits, keys: keys.cells() }
    }

    pub fn new(sorted: &TrieKeys, keys: &Keys<'_>) -> Self {
        // For each node, the sorted keys at it and below it, and the codes that lead to its label.
        let mut parts = vec![(0..sorted.len(), 0)];
        let mut nodes = Vec::new();
        let mut firsts = vec![0];
        let mut labels = Vec::new();
        let mut ending = Vec::new();
        let mut edits = Vec::new();
        while let Some((mut below, start)) = parts.get(nodes.len()).cloned() {
            let depth = sorted.shared(below.start, below.end - 1);
            let mut node = TrieNode {
                label: labels.len() as u32,
                children: parts.len() as u32,
                keys: ending.len() as u32,
                least: u32::MAX,
                greatest: 0,
            };
            labels.extend_from_slice(&sorted.codes(below.start)[start..depth]);
            edits.push(0);
            while !below.is_empty() && sorted.codes(below.start).len() == depth {
                let member = keys.member(sorted.key(below.start) as usize) as u32;
                node.least = node.least.min(member);
                node.greatest = node.greatest.max(member);
                edits[nodes.len()] = sorted.edits(below.start).max(edits[nodes.len()]);
                ending.push(sorted.key(below.start));
                below.start += 1;
            }
            while !below.is_empty() {
                let code = sorted.codes(below.start)[depth];
                let end = below
                    .clone()
                    .find(|&number| sorted.codes(number)[depth] != code)
                    .unwrap_or(below.end);
                parts.push((core::mem::replace(&mut below.start, end)..end, depth + 1));
            }
            let children = &mut parts[node.children as usize..];
            if let Some(heaviest) = (0..children.len()).max_by_key(|&child| children[child].0.len())
            {
                children[heaviest..].rotate_left(1);
            }
            for child in children.iter() {
                firsts.push(sorted.codes(child.0.start)[depth]);
            }
            nodes.push(node);
        }
        nodes.push(TrieNode {
            label: labels.len() as u32,
            children: parts.len() as u32,
            keys: ending.len() as u32,
            ..TrieNode::default()
        });
        for number in (0..parts.len()).rev() {
            for child in nodes[number].children..nodes[number + 1].children {
                edits[number] = edits[number].max(edits[child as usize]);
                let TrieNode { least, greatest, .. } = nodes[child as usize];
                let node = &mut nodes[number];
                node.least = node.least.min(least);
                node.greatest = node.greatest.max(greatest);
            }
        }
        if edits.iter().all(|&most| most == edits[0]) {
            edits.clear();
        }
        let nodes = nodes.iter().map(|node| node.encode()).gather();
        Self {
            constraint: sorted.constraint,
            nodes,
            firsts,
            labels,
            edits,
            keys: Numbers::new(&ending),
        }
    }
}
