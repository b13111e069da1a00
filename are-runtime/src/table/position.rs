//! What an assertion can see: the kind of symbol on each side of a place in the input.

/// The kind of a symbol, as far as any assertion cares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Neighbour(pub u8);

impl Neighbour {
    /// No symbol: the start or the end of the input.
    pub const EDGE: Self = Self(0);
    pub const OTHER: Self = Self(1);
    pub const LINE_FEED: Self = Self(2);
    pub const RETURN: Self = Self(3);
    pub const ASCII_WORD: Self = Self(4);
    /// A word character past ASCII.
    pub const WIDE_WORD: Self = Self(5);
    pub const COUNT: usize = 6;
    pub const ALL: [Self; Self::COUNT] = [Self(0), Self(1), Self(2), Self(3), Self(4), Self(5)];

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub const fn only(self) -> Neighbours {
        Neighbours(1 << (self.0 % 8))
    }
}

/// The kinds that the next symbol may be, a bit each. In a stream it may not have come yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Neighbours(pub u8);

impl Neighbours {
    pub const EDGE: Self = Neighbour::EDGE.only();
    pub const ANY: Self = Self((1 << Neighbour::COUNT) - 1);

    #[inline(always)]
    pub const fn first(self) -> Neighbour {
        Neighbour(self.0.trailing_zeros() as u8)
    }
}

/// Under folding, says which assertions hold at a place. The compiler numbers each such set of
/// assertions, and 0 is the empty set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature(pub u8);

impl Signature {
    /// As many as [`sides`](Self::sides) can tell apart.
    pub const COUNT: usize = (Neighbour::COUNT - 1) * Neighbour::COUNT;

    /// An [`Assertion`] is a table over the kinds before and after a place, so a signature is
    /// encoded as such a pair. The kind before is never the edge: that value means that the
    /// signature is not yet known.
    #[inline]
    pub const fn sides(self) -> (Neighbour, Neighbours) {
        const KINDS: u8 = Neighbour::COUNT as u8;
        (Neighbour(1 + self.0 / KINDS), Neighbour(self.0 % KINDS).only())
    }
}

/// For each kind of symbol before a place, the kinds after it with which the assertion holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Assertion(pub [u8; Neighbour::COUNT]);

impl Assertion {
    pub const ALWAYS: Self = Self([Neighbours::ANY.0; Neighbour::COUNT]);

    #[inline(always)]
    pub const fn is_always(&self) -> bool {
        const ANY: u8 = Neighbours::ANY.0;
        matches!(self.0, [ANY, ANY, ANY, ANY, ANY, ANY])
    }

    /// Whether it holds whichever of `after` comes.
    #[inline(always)]
    pub const fn holds(&self, before: Neighbour, after: Neighbours) -> bool {
        Self::row_holds(&self.0, before, after)
    }

    /// The same for an assertion that lies in a table.
    #[inline(always)]
    pub(crate) const fn row_holds(
        row: &[u8; Neighbour::COUNT],
        before: Neighbour,
        after: Neighbours,
    ) -> bool {
        before.index() < Neighbour::COUNT && row[before.index()] & after.0 == after.0
    }

    pub fn and(self, other: Self) -> Self {
        Self(core::array::from_fn(|before| self.0[before] & other.0[before]))
    }

    pub fn or(self, other: Self) -> Self {
        Self(core::array::from_fn(|before| self.0[before] | other.0[before]))
    }
}
