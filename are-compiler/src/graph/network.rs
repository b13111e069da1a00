//! A graph while it is being made.

use alloc::vec::Vec;

use are_runtime::parts::{Assertion, Boundary, Output, Placeholder};

use crate::derive::label::Label;

#[derive(Default)]
pub(crate) struct Network {
    /// The first is the start.
    pub vertices: Vec<Vertex>,
    /// The vertices of `.*`, if a filter needs to know them.
    pub gaps: Vec<u32>,
}

#[derive(Clone, Default)]
pub(crate) struct Vertex {
    /// In order of preference.
    pub moves: Vec<Move>,
    /// In a part that is yet to be joined to the rest: each cost at which it may end here, and where.
    pub exits: Vec<(u32, Assertion)>,
    pub budget: Budget,
    /// Whether it is in the middle of an edit of several symbols.
    pub is_inside: bool,
}

/// The counter of the outermost operator that a vertex is in.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Budget {
    /// As the tables store it.
    pub bound: u32,
    /// How many threads there can be besides the first, with none subsuming another.
    pub rivals: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub target: usize,
    pub test: Test,
    /// Counts against the budget and towards the total. A test that is asked has none.
    pub cost: u32,
    /// Counts towards the total alone.
    pub weight: u32,
    pub guard: Assertion,
    pub writes: Writes,
    pub boundary: Option<Boundary>,
    /// Whether it is half of a swap, and whether its weight is no edit's.
    pub swaps: bool,
    pub is_hidden: bool,
    /// For half of a swap, the number of the class that it stands for, if corrections go through that.
    pub swapped_class: Option<u32>,
    /// Whether no other move from its vertex can do better, where this one can be taken.
    pub commits: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Test {
    Silent,
    /// Silent, and ends the budget.
    Leave,
    /// Silent, for a total of at most the move's weight.
    Within,
    /// Reads one of these classes.
    Symbols(Label),
    /// Has its cost from a `dyn` function. [`Label::NONE`] stands for an extra symbol.
    Asked {
        function: u32,
        directions: u32,
        wanted: Label,
        reads: bool,
    },
    /// Has its cost from the word of a set's member.
    Placeholder {
        placeholder: Placeholder,
        check: Check,
        reads: bool,
    },
}

/// What is asked about a placeholder.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Check {
    /// Whether it is the symbol that is read.
    Same,
    /// What this function charges for it.
    Cost(u32),
    /// Whether it is in one of these classes.
    Among(Label),
}

/// What a move puts in the corrected word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Writes {
    Fixed(Output),
    /// The symbol that is read, if it is wanted. An edit takes its symbol from the spelling of
    /// this number.
    Wanted(usize),
    /// The same for a placeholder.
    Placeholder(Placeholder),
}

impl Test {
    pub fn reads(self) -> bool {
        matches!(
            self,
            Self::Symbols(_)
                | Self::Asked { reads: true, .. }
                | Self::Placeholder { reads: true, .. }
        )
    }
}

impl Move {
    pub const SILENT: Self = Self {
        target: 0,
        test: Test::Silent,
        cost: 0,
        weight: 0,
        guard: Assertion::ALWAYS,
        writes: Writes::Fixed(Output::Nothing),
        boundary: None,
        swaps: false,
        is_hidden: false,
        swapped_class: None,
        commits: false,
    };

    /// Whether it is an extra or a missing symbol, and no part of a longer edit.
    pub fn is_gap(&self, from: &Vertex, to: &Vertex) -> bool {
        let writes = self.writes != Writes::Fixed(Output::Nothing);
        self.test.reads() != writes && !from.is_inside && !to.is_inside
    }

    /// Whether it does nothing but lead on.
    pub fn is_plain(&self) -> bool {
        let is_free = self.test == Test::Silent && self.cost == 0 && self.weight == 0;
        is_free
            && self.guard == Assertion::ALWAYS
            && self.writes == Self::SILENT.writes
            && self.boundary.is_none()
    }
}

impl Network {
    pub fn add(&mut self) -> usize {
        self.vertices.push(Vertex::default());
        self.vertices.len() - 1
    }

    pub fn join(&mut self, from: usize, target: usize) {
        self.vertices[from].moves.push(Move { target, ..Move::SILENT });
    }

    /// Adds a move to a new vertex, and gives that.
    pub fn extend(&mut self, from: usize, step: Move) -> usize {
        let target = self.add();
        self.vertices[from].moves.push(Move { target, ..step });
        target
    }

    /// Adds `part` after `from`, and gives a new vertex that all its exits lead to by `test`.
    pub fn append(&mut self, from: usize, part: Self, test: Test) -> usize {
        let first = self.vertices.len();
        let to = self.vertices.len() + part.vertices.len();
        if !part.vertices.is_empty() {
            self.join(from, first);
        }
        for mut vertex in part.vertices {
            for step in &mut vertex.moves {
                step.target += first;
            }
            let exits = vertex.exits.drain(..).map(|(weight, guard)| Move {
                target: to,
                test,
                weight,
                guard,
                is_hidden: true,
                ..Move::SILENT
            });
            vertex.moves.extend(exits);
            self.vertices.push(vertex);
        }
        self.add()
    }

    /// Moves each guard of a move that reads to a silent move before it, where a signature can pass it.
    pub fn separate_guards(&mut self) {
        for from in 0..self.vertices.len() {
            for number in 0..self.vertices[from].moves.len() {
                let Vertex { ref moves, budget, is_inside, .. } = self.vertices[from];
                let step = moves[number];
                if step.test.reads() && step.guard != Assertion::ALWAYS {
                    let moves = vec![Move { guard: Assertion::ALWAYS, ..step }];
                    self.vertices[from].moves[number] =
                        Move { target: self.vertices.len(), guard: step.guard, ..Move::SILENT };
                    self.vertices.push(Vertex { moves, exits: Vec::new(), budget, is_inside });
                }
            }
        }
    }

    pub fn slots(&self) -> usize {
        self.vertices.iter().map(|vertex| 1 + vertex.budget.rivals as usize).sum()
    }
}
