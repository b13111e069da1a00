//! Scratch for what is compiled at run time, which needs no heap while it is small.

use alloc::vec;
use alloc::vec::Vec;

use are_runtime::support::{State, on_stack};

#[derive(Clone)]
pub enum Scratch<const N: usize> {
    /// The state of a DFA, which is quicker to clear.
    Few([u64; FEW]),
    Inline([u64; N]),
    Heap(Vec<u64>),
}

const FEW: usize = 1;

impl<const N: usize> State for Scratch<N> {
    #[inline(always)]
    fn zeroed(words: usize) -> Self {
        match words {
            ..=FEW => Self::Few([0; FEW]),
            _ if words <= N => Self::Inline([0; N]),
            _ => Self::Heap(vec![0; words]),
        }
    }
}

impl<const N: usize> AsRef<[u64]> for Scratch<N> {
    #[inline(always)]
    fn as_ref(&self) -> &[u64] {
        match self {
            Self::Few(words) => words,
            Self::Inline(words) => words,
            Self::Heap(words) => words,
        }
    }
}

impl<const N: usize> AsMut<[u64]> for Scratch<N> {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Few(words) => words,
            Self::Inline(words) => words,
            Self::Heap(words) => words,
        }
    }
}

pub(super) fn lend(words: usize, borrow: &mut dyn FnMut(&mut [u64])) {
    match words {
        ..=128 => on_stack::<128>(words, borrow),
        129..=1024 => on_stack::<1024>(words, borrow),
        _ => borrow(&mut vec![0; words]),
    }
}
