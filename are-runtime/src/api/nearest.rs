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
    #[must_use]
    pub fn one(self) -> Option<E> {
        if let Self::One(one, _) = self { Some(one) } else { None }
    }

    #[inline]
    pub(super) fn new(first: Option<E>, tied: Option<Option<E>>, distance: u32) -> Self {
        match (first, tied) {
            (Some(one), None) => Self::One(one, distance),
            (Some(first), Some(Some(second))) => Self::Tie(first, second, distance),
            _ => Self::None,
        }
    }
}
