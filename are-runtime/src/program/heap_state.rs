//! A state on the heap, which is quick to pass by value.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use super::machine::State;

/// One thin pointer, unless it is empty.
#[derive(Clone)]
#[allow(clippy::box_collection, reason = "the pointer must be thin")]
pub struct HeapState(ManuallyDrop<Option<Box<Vec<u64>>>>);

/// The compiler's own drop would take the state's address. An `fst` would then copy each frame of its
/// walk through memory, which takes up to twice as long.
impl Drop for HeapState {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free<T>(_: T) {}
        if let Some(cells) = self.0.take() {
            free(cells);
        }
    }
}

impl State for HeapState {
    #[inline(always)]
    fn zeroed(len: usize) -> Self {
        Self(ManuallyDrop::new((len > 0).then(|| Box::new(vec![0; len]))))
    }
}

impl AsRef<[u64]> for HeapState {
    #[inline(always)]
    fn as_ref(&self) -> &[u64] {
        self.0.as_deref().map_or(&[], Vec::as_slice)
    }
}

impl AsMut<[u64]> for HeapState {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [u64] {
        self.0.as_deref_mut().map_or(&mut [], Vec::as_mut_slice)
    }
}
