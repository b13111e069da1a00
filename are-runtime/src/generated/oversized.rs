//! Scratch that is too large for a small stack. It is on the heap, if there is one.

#[cfg(not(feature = "alloc"))]
pub use crate::program::on_stack::on_stack as lend_oversized;

#[cfg(feature = "alloc")]
pub type Oversized<const N: usize> = crate::program::heap_state::HeapState;
#[cfg(not(feature = "alloc"))]
pub type Oversized<const N: usize> = [u64; N];

#[cfg(feature = "alloc")]
pub fn lend_oversized<const N: usize>(len: usize, borrow: &mut dyn FnMut(&mut [u64])) {
    borrow(&mut alloc::vec![0; len]);
}
