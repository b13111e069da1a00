//! Scratch that is lent for the length of a call.

/// Calls the closure with a zeroed slice of at least this length.
pub type ScratchSource = fn(usize, &mut dyn FnMut(&mut [u64]));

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

/// How much scratch a job needs, and where it comes from.
#[derive(Clone, Copy, Debug)]
pub struct Scratch {
    pub len: usize,
    pub lend: ScratchSource,
}

impl Scratch {
    /// Scratch this short is made in place, which saves two indirect calls. It holds the state of one
    /// block of Myers's method, or of Wu and Manber's with two edits.
    const SMALL: usize = 20;

    #[inline(always)]
    pub fn with<R: Default>(self, mut run: impl FnMut(&mut [u64]) -> R) -> R {
        if self.len <= Self::SMALL {
            return run(&mut [0; Self::SMALL]);
        }
        self.borrow(run)
    }

    /// [`with`](Self::with), in less code.
    #[inline(always)]
    pub fn borrow<R: Default>(self, mut run: impl FnMut(&mut [u64]) -> R) -> R {
        let mut result = R::default();
        self.lend_to(
            // Inlined, it would be in flash twice, as its vtable has two ways to call it.
            #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
            |scratch| result = run(scratch),
        );
        result
    }

    #[inline(always)]
    fn lend_to(self, mut borrow: impl FnMut(&mut [u64])) {
        (self.lend)(self.len, &mut borrow);
    }
}
