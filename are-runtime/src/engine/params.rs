//! What a pattern learns only at run time: costs, bounds, and the word of a set's member.

use crate::table::graph::{FORBIDDEN, Graph, Question, SUPPLIED_BOUND, is_outside};
use crate::table::symbols::Symbol;

/// A pattern's `dyn` cost functions and `{ … }` bounds, each by its number.
pub trait RuntimeParams {
    fn cost(&self, function: u32, seen: Option<u32>, wanted: Option<u32>) -> Option<u32>;
    fn bounds(&self) -> &[u32];

    /// Which member to run, where all the members of a set are in one program.
    fn member(&self) -> usize {
        0
    }

    /// Writes the answers to a graph's questions about `seen`. It is a method so that one `dyn`
    /// call answers them all.
    fn answer(&self, graph: &Graph<'_>, seen: Option<Symbol>, answers: &mut [u64]) {
        for (question, answer) in (0..graph.questions.len()).zip(answers) {
            *answer = graph.ask(self, question, seen).map_or(FORBIDDEN, u64::from);
        }
    }

    /// Whether it runs none of the user's code, which might panic.
    #[cfg(feature = "std")]
    fn is_infallible(&self) -> bool {
        true
    }

    /// Whether `seen` is what is wanted, with no edit.
    #[cfg(feature = "alloc")]
    fn is_wanted(&self, seen: u32, wanted: u32) -> bool {
        seen == wanted
    }

    /// The symbol that a wanted one is written as, if there is just one.
    #[cfg(feature = "alloc")]
    fn spelling(&self, wanted: u32) -> Option<u32> {
        Some(wanted)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct NoParams;

impl RuntimeParams for NoParams {
    fn cost(&self, _: u32, _: Option<u32>, _: Option<u32>) -> Option<u32> {
        None
    }

    fn bounds(&self) -> &[u32] {
        &[]
    }

    fn answer(&self, _: &Graph<'_>, _: Option<Symbol>, _: &mut [u64]) {}
}

/// Tells a program that holds all the members of a set which one to run.
#[derive(Clone, Copy)]
pub(crate) struct MemberNumber(pub usize);

impl RuntimeParams for MemberNumber {
    fn cost(&self, _: u32, _: Option<u32>, _: Option<u32>) -> Option<u32> {
        None
    }

    fn bounds(&self) -> &[u32] {
        &[]
    }

    fn member(&self) -> usize {
        self.0
    }

    fn answer(&self, _: &Graph<'_>, _: Option<Symbol>, _: &mut [u64]) {}
}

/// The value of a bound as a table stores it.
#[inline(always)]
pub fn bound_of(params: &(impl RuntimeParams + ?Sized), stored: u32) -> u32 {
    match stored.checked_sub(SUPPLIED_BOUND) {
        Some(number) => params.bounds().get(number as usize).copied().unwrap_or(0),
        None => stored,
    }
}

impl Question {
    /// The cost of one pair, asked in each of the question's directions.
    #[inline]
    pub fn cost(
        &self,
        params: &(impl RuntimeParams + ?Sized),
        seen: Option<u32>,
        wanted: Option<u32>,
    ) -> Option<u32> {
        if seen == wanted {
            return Some(0);
        }
        let one_way = |direction: u32, seen, wanted| {
            if self.directions & direction == 0 {
                None
            } else {
                params.cost(self.function, seen, wanted)
            }
        };
        lesser(one_way(Self::FORWARD, seen, wanted), one_way(Self::BACKWARD, wanted, seen))
    }

    /// Its part of a table's wanted symbols.
    #[inline]
    pub fn wanted(&self, wanted: &[[u8; 4]]) -> impl Iterator<Item = u32> {
        let own = wanted.get(self.first as usize..self.end as usize).unwrap_or_default();
        own.iter().map(|&symbol| u32::from_le_bytes(symbol))
    }

    /// The least cost of `seen`, or of no symbol, against what the question wants.
    #[inline]
    pub fn ask(
        &self,
        params: &(impl RuntimeParams + ?Sized),
        wanted: &[[u8; 4]],
        seen: Option<u32>,
    ) -> Option<u32> {
        let mut wanted = self.wanted(wanted);
        let mut next = wanted.next();
        let mut least = None;
        loop {
            least = lesser(least, self.cost(params, seen, next));
            next = wanted.next();
            if next.is_none() {
                return least;
            }
        }
    }
}

impl Graph<'_> {
    /// The answer to the question of this number.
    #[inline]
    pub fn ask(
        &self,
        params: &(impl RuntimeParams + ?Sized),
        question: usize,
        seen: Option<Symbol>,
    ) -> Option<u32> {
        if seen.is_some_and(|seen| is_outside(self.outside, seen.class)) {
            return None;
        }
        Question::decode(self.questions.get(question)?).ask(
            params,
            self.wanted,
            seen.map(|seen| seen.value),
        )
    }
}

/// The minimum, with `None` as infinity.
#[inline(always)]
pub fn lesser(one: Option<u32>, other: Option<u32>) -> Option<u32> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.min(other)),
        _ => one.or(other),
    }
}
