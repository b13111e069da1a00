//! Which of an enum's patterns is nearest to the input.

use core::fmt;

use crate::compiled::{Compiled, Tables};
use crate::machine::{Machine, measuring};
use crate::stream::Progress;
use crate::walk::Automaton;

/// The verdict of an `enum` declared with `are!`. A tie is reported, never settled silently.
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
    /// One variant is nearer than all others, at this distance.
    One(E, u32),
    /// The first two, in declaration order, of the variants that share the least distance.
    Tie(E, E, u32),
    /// No variant matches.
    None,
}

/// An enum that `are!` declared.
pub trait Variants: Tables + Copy {
    /// In declaration order.
    const ALL: &'static [Self];
}

/// The body of an enum's `nearest`.
pub fn nearest<E: Variants>(input: &[u8]) -> Nearest<E> {
    let machine = &Compiled::<E>::NEW;
    if !machine.lengths().admit(input) {
        return Nearest::None;
    }
    let (walk, mut state) = (measuring(machine), machine.whole_state());
    walk.begin(state.as_mut());
    walk.feed(state.as_mut(), input);
    verdict(state.as_ref())
}

#[inline]
fn verdict<E: Variants>(state: &[u64]) -> Nearest<E> {
    let nearest = match Compiled::<E>::NEW.measurer() {
        Automaton::Dfa(dfa) => dfa.nearest(state[0] as u32),
        Automaton::Nfa(nfa) => (0..E::ALL.len()).fold(None, |nearest, variant| {
            match (nearest, nfa.distance(state, variant)) {
                (Some((first, second, least)), Some(distance)) if distance == least => {
                    Some((first, if first == second { variant } else { second }, least))
                }
                (Some((_, _, least)), Some(distance)) if distance > least => nearest,
                (_, Some(distance)) => Some((variant, variant, distance)),
                (_, None) => nearest,
            }
        }),
        Automaton::Bits(_) => unreachable!("an enum is never simulated bit-parallel"),
    };
    let Some((first, second, distance)) = nearest else { return Nearest::None };
    match (E::ALL.get(first), E::ALL.get(second)) {
        (Some(&one), _) if first == second => Nearest::One(one, distance),
        (Some(&first), Some(&second)) => Nearest::Tie(first, second, distance),
        _ => Nearest::None,
    }
}

/// An enum's `nearest` for input that arrives a byte at a time, from the enum's `stream()`.
///
/// It keeps no copy of the input, so a serial port needs no line buffer.
///
/// ```
/// use are::{Nearest, are};
///
/// are! { enum Command { Reboot = T<1>("reboot"), Status = T<1>("status") } }
///
/// let mut line = Command::stream();
/// for byte in *b"stauts" {
///     line.push(byte);
/// }
/// assert_eq!(line.nearest(), Nearest::One(Command::Status, 1));
/// line.reset();
/// assert_eq!(line.nearest(), Nearest::None);
/// ```
#[derive(Clone)]
#[must_use]
pub struct NearestStream<E: Variants>(Progress<E::WholeState>);

impl<E: Variants> Default for NearestStream<E> {
    fn default() -> Self {
        Self(Progress::new(&Compiled::<E>::NEW))
    }
}

impl<E: Variants> NearestStream<E> {
    /// Reads one byte, which may be part of a character.
    pub fn push(&mut self, byte: u8) {
        self.feed([byte]);
    }

    /// Reads the next piece.
    pub fn feed(&mut self, piece: impl AsRef<[u8]>) {
        self.0.feed(&Compiled::<E>::NEW, piece.as_ref());
    }

    /// The verdict on all that has been read, as if the input ended here.
    pub fn nearest(&self) -> Nearest<E> {
        self.0.at_end(&Compiled::<E>::NEW, verdict)
    }

    /// Whether no continuation can match any variant.
    #[must_use]
    pub fn is_dead(&self) -> bool {
        self.0.is_dead(&Compiled::<E>::NEW)
    }

    /// Forgets all that has been read.
    pub fn reset(&mut self) {
        self.0.reset(&Compiled::<E>::NEW);
    }
}

impl<E: Variants + fmt::Debug> fmt::Debug for NearestStream<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("NearestStream").field(&self.nearest()).finish()
    }
}
