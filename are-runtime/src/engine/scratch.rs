//! Scratch that is lent for the length of a call.

/// Calls the closure with a zeroed slice of at least this length.
pub type ScratchSource = fn(usize, &mut dyn FnMut(&mut [u64]));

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
