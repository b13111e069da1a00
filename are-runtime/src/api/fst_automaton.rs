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
        impl<$($generics)*> $crate::parts::fst::Automaton for $matcher {
            type State = $crate::parts::FstState<Self>;

            fn start(&self) -> Self::State {
                $crate::parts::FstState::start(self)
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

            #[inline]
            fn accept_eof(&self, state: &Self::State) -> ::core::option::Option<Self::State> {
                state.accept_eof(self)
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
