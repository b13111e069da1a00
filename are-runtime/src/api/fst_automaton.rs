//! Matchers as `fst` automata.
//!
//! The orphan rule forbids one `impl` for every matcher, so a macro writes one for each type.
//! Without the feature it writes nothing, which spares generated code from knowing the features.

/// Implements `fst::Automaton` for a matcher.
#[cfg(feature = "fst")]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_fst {
    ([$($generics:tt)*] $matcher:ty) => {
        impl<$($generics)*> $crate::support::fst::Automaton for $matcher {
            type State = $crate::support::FstState<Self>;

            fn start(&self) -> Self::State {
                $crate::support::FstState::start(self)
            }

            #[inline]
            fn is_match(&self, state: &Self::State) -> ::core::primitive::bool {
                state.is_match(self)
            }

            #[inline]
            fn can_match(&self, state: &Self::State) -> ::core::primitive::bool {
                state.can_match(self)
            }

            #[inline]
            fn accept(&self, state: &Self::State, byte: ::core::primitive::u8) -> Self::State {
                state.accept(self, byte)
            }
        }
    };
}

/// Implements nothing, as the feature `fst` is off.
#[cfg(not(feature = "fst"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_fst {
    ($($ignored:tt)*) => {};
}

#[cfg(feature = "fst")]
pub use {enabled::FstState, fst};

#[cfg(feature = "fst")]
mod enabled {
    use crate::api::matcher::Matcher;
    use crate::program::machine::{Machine, State};
    use crate::program::progress::Progress;

    pub struct FstState<M: Matcher>(Progress<<M::Machine as Machine>::IndexState>);

    impl<M: Matcher> Clone for FstState<M> {
        fn clone(&self) -> Self {
            Self(self.0.clone())
        }
    }

    impl<M: Matcher> FstState<M> {
        pub fn start(matcher: &M) -> Self {
            let mut progress = Progress::new(State::zeroed(matcher.__machine().whole().room.words));
            progress.reset(matcher.__machine());
            Self(progress)
        }

        #[inline]
        pub fn is_match(&self, matcher: &M) -> bool {
            self.0.distance(matcher.__machine()).is_some()
        }

        #[inline]
        pub fn can_match(&self, matcher: &M) -> bool {
            !self.0.is_dead(matcher.__machine())
        }

        #[inline]
        pub fn accept(&self, matcher: &M, byte: u8) -> Self {
            let mut next = self.clone();
            next.0.feed_to(matcher.__machine(), &[byte]);
            next
        }
    }
}
