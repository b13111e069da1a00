//! The verdict of a set.

/// Which member of a set, or which correction, is nearest. It reports a tie, and does not settle it.
///
/// ```
/// use are::{Nearest, are};
///
/// are! { enum Pet { Cat = L<1>("cat"), Rat = L<1>("rat") } }
///
/// assert_eq!(Pet::nearest("cart"), Nearest::One(Pet::Cat, 1));
/// assert_eq!(Pet::nearest("bat"), Nearest::Tie(Pet::Cat, Pet::Rat, 1));
/// assert_eq!(Pet::nearest("dog"), Nearest::None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Nearest<E> {
    /// One member is nearer than all others, at this distance.
    One(E, u32),
    /// The first two, in order, of the members that share the least distance.
    Tie(E, E, u32),
    /// No member matches.
    None,
}

impl<E> Nearest<E> {
    /// The nearest member, unless there is none or a tie.
    ///
    /// ```
    /// use are::are;
    ///
    /// are! { enum Pet { Cat = L<1>("cat"), Rat = L<1>("rat") } }
    ///
    /// assert_eq!(Pet::nearest("cart").one(), Some(Pet::Cat));
    /// assert_eq!(Pet::nearest("bat").one(), None);
    /// ```
    #[must_use]
    pub fn one(self) -> Option<E> {
        if let Self::One(one, _) = self { Some(one) } else { None }
    }

    /// `rival` is the second of a tie. `with_id` turns what the set found into what the user is given.
    #[inline]
    pub(super) fn new<T>(
        first: T,
        rival: Option<T>,
        distance: u32,
        with_id: impl Fn(T) -> Option<E>,
    ) -> Self {
        match (with_id(first), rival.map(with_id)) {
            (Some(one), None) => Self::One(one, distance),
            (Some(first), Some(Some(second))) => Self::Tie(first, second, distance),
            _ => Self::None,
        }
    }
}
