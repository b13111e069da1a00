//! Scratch for what is compiled at run time, which needs no heap while it is small.

use alloc::vec::Vec;

use are_runtime::parts::{State, on_stack};

#[derive(Clone)]
pub enum InlineState<const N: usize> {
    Inline([u64; N]),
    Heap(Vec<u64>),
}

impl<const N: usize> State for InlineState<N> {
    #[inline(always)]
    fn zeroed(len: usize) -> Self {
        if len <= N { Self::Inline([0; N]) } else { Self::Heap(vec![0; len]) }
    }
}

impl<const N: usize> AsRef<[u64]> for InlineState<N> {
    #[inline(always)]
    fn as_ref(&self) -> &[u64] {
        match self {
            Self::Inline(state) => state,
            Self::Heap(state) => state,
        }
    }
}

impl<const N: usize> AsMut<[u64]> for InlineState<N> {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Inline(state) => state,
            Self::Heap(state) => state,
        }
    }
}

pub(super) fn lend(len: usize, borrow: &mut dyn FnMut(&mut [u64])) {
    match len {
        ..=128 => on_stack::<128>(len, borrow),
        129..=1024 => on_stack::<1024>(len, borrow),
        _ => borrow(&mut vec![0; len]),
    }
}
