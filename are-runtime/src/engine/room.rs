//! Scratch that is lent for the length of a call.

/// Calls the closure with at least this many words, all zero.
pub type Lend = fn(usize, &mut dyn FnMut(&mut [u64]));

/// Lends from the stack. The macro chooses `N`, so a call takes only what its pattern needs.
#[cfg_attr(target_pointer_width = "64", inline(never))]
pub fn on_stack<const N: usize>(_: usize, borrow: &mut dyn FnMut(&mut [u64])) {
    borrow(&mut [0; N]);
}

/// How much scratch a job needs, and where it comes from.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub words: usize,
    pub lend: Lend,
}

impl Room {
    /// So few words are quicker to make than to borrow.
    const SMALL: usize = 20;

    /// Room for fewer words, which are quicker to clear. It never takes more stack than this.
    #[inline]
    pub(crate) fn part(self, words: usize) -> Self {
        let (size, lend): (usize, Lend) = match words {
            ..=64 => (64, on_stack::<64>),
            65..=256 => (256, on_stack::<256>),
            257..=1024 => (1024, on_stack::<1024>),
            _ => (4096, on_stack::<4096>),
        };
        Self { words, lend: if (words..self.words).contains(&size) { lend } else { self.lend } }
    }

    #[inline(always)]
    pub(crate) fn with<R: Default>(self, mut run: impl FnMut(&mut [u64]) -> R) -> R {
        if self.words <= Self::SMALL {
            return run(&mut [0; Self::SMALL]);
        }
        self.borrow(run)
    }

    /// [`with`](Self::with), in less code.
    #[inline(always)]
    pub(crate) fn borrow<R: Default>(self, mut run: impl FnMut(&mut [u64]) -> R) -> R {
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
        (self.lend)(self.words, &mut borrow);
    }
}
