//! Scratch on the stack.

/// Lends from the stack. The macro chooses `N`, so a call takes only what its pattern needs. A much
/// shorter slice, as for one member of a set, is rounded up to a power of two, so that less is cleared.
#[cfg_attr(target_pointer_width = "64", inline(never))]
pub fn on_stack<const N: usize>(len: usize, borrow: &mut dyn FnMut(&mut [u64])) {
    let size = len.max(64).next_power_of_two();
    match size {
        _ if !cfg!(target_pointer_width = "64") || N < 256 || size > N / 2 => all::<N>(borrow),
        64 => all::<64>(borrow),
        128 => all::<128>(borrow),
        256 => all::<256>(borrow),
        512 => all::<512>(borrow),
        1024 => all::<1024>(borrow),
        2048 => all::<2048>(borrow),
        4096 => all::<4096>(borrow),
        _ => all::<N>(borrow),
    }
}

#[cfg_attr(target_pointer_width = "64", inline(never))]
#[cfg_attr(not(target_pointer_width = "64"), inline(always))]
fn all<const N: usize>(borrow: &mut dyn FnMut(&mut [u64])) {
    borrow(&mut [0; N]);
}
