//! The list of the engines. A new one is added here.

use super::dfa::Dfa;
use super::every_start::EveryStart;
use super::interpreter::Interpreter;
use super::room::Room;
use super::rows::Rows;
use super::supplies::Supplies;
use super::walk::{Run, Scan, Walk};
use super::word::Word;
use crate::table::position::{Neighbour, Neighbours};
use crate::table::symbols::SymbolMap;

/// The calls that search makes, behind pointers. So one copy of the search serves every pattern,
/// and yet a program links only the engines of its own patterns.
#[derive(Debug)]
pub(crate) struct Searcher {
    pub begin: fn(&Walker<'_>, &mut Run<'_>, Neighbour),
    pub skip: fn(&Walker<'_>, &mut Run<'_>, Neighbour),
    pub scan: fn(&Walker<'_>, &mut Run<'_>, &mut Scan<'_>) -> Option<u32>,
    pub distance: fn(&Walker<'_>, &mut Run<'_>, Neighbours) -> Option<u32>,
    pub is_dead: fn(&Walker<'_>, &dyn Supplies, &[u64]) -> bool,
}

macro_rules! engines {
    ($($name:ident: $description:literal),* $(,)?) => {
        /// An engine, as a plan names it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Method {
            $($name),*
        }

        impl Method {
            pub(crate) const ALL: &[Self] = &[$(Self::$name),*];

            pub(crate) fn description(self) -> &'static str {
                match self {
                    $(Self::$name => $description),*
                }
            }
        }

        /// An engine with its table. For a matcher from the macro this is a constant, so once
        /// these methods are inlined the other engines are not linked.
        #[derive(Clone, Copy, Debug)]
        pub enum Walker<'a> {
            $($name($name<'a>)),*
        }

        impl Walker<'_> {
            pub(crate) const fn method(&self) -> Method {
                match self {
                    $(Self::$name(_) => Method::$name),*
                }
            }

            pub(crate) const fn searcher(&self) -> &'static Searcher {
                match self {
                    $(Self::$name(_) => {
                        static SEARCHER: Searcher = Searcher {
                            begin: |walker, run, before| {
                                if let Walker::$name(engine) = walker {
                                    engine.begin_search(run, before);
                                }
                            },
                            skip: |walker, run, before| {
                                if let Walker::$name(engine) = walker {
                                    engine.skip(run, before);
                                }
                            },
                            scan: |walker, run, scan| {
                                let Walker::$name(engine) = walker else { return None };
                                engine.scan(run, scan)
                            },
                            distance: |walker, run, after| {
                                let Walker::$name(engine) = walker else { return None };
                                engine.distance(run, after)
                            },
                            is_dead: |walker, supplies, state| {
                                matches!(walker, Walker::$name(engine) if engine.is_dead(supplies, state))
                            },
                        };
                        &SEARCHER
                    })*
                }
            }

            /// The words of state that a run needs.
            pub fn state_words(&self) -> usize {
                match self {
                    $(Self::$name(engine) => engine.state_words()),*
                }
            }

            /// The distance of `input` between these neighbours.
            #[inline(always)]
            pub(crate) fn measure(
                &self,
                symbols: &SymbolMap<'_>,
                supplies: &dyn Supplies,
                room: Room,
                before: Neighbour,
                input: &[u8],
                after: Neighbours,
            ) -> Option<u32> {
                match self {
                    $(Self::$name(engine) => {
                        // Not generic, so that it is compiled here and not for each pattern.
                        #[cfg_attr(target_pointer_width = "64", inline(never))]
                        fn measure(
                            engine: &$name<'_>,
                            (symbols, supplies, room): (&SymbolMap<'_>, &dyn Supplies, Room),
                            (before, input, after): (Neighbour, &[u8], Neighbours),
                        ) -> Option<u32> {
                            if let Some(distance) = engine.shortcut(symbols, supplies, input) {
                                return distance;
                            }
                            engine.lend_state(room, |state| {
                                let run = &mut Run { symbols, supplies, state, room };
                                engine.begin(run, before);
                                engine.feed(run, input);
                                engine.distance(run, after)
                            })
                        }
                        measure(engine, (symbols, supplies, room), (before, input, after))
                    })*
                }
            }

            #[inline(always)]
            pub(crate) fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
                match self {
                    $(Self::$name(engine) => engine.begin(run, before)),*
                }
            }

            #[inline(always)]
            pub(crate) fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
                match self {
                    $(Self::$name(engine) => engine.feed(run, input)),*
                }
            }

            #[inline(always)]
            pub(crate) fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
                match self {
                    $(Self::$name(engine) => engine.distance(run, after)),*
                }
            }

            #[inline(always)]
            pub(crate) fn is_dead(&self, supplies: &dyn Supplies, state: &[u64]) -> bool {
                match self {
                    $(Self::$name(engine) => engine.is_dead(supplies, state)),*
                }
            }
        }
    };
}

impl Method {
    /// The slowness from which a filter pays even if it reads a symbol at a time.
    pub const SLOW: u32 = 3;

    /// Roughly how many times it doubles the time of a DFA's step, for matches of so many symbols.
    pub fn slowness(self, symbols: u32) -> u32 {
        match self {
            Self::Dfa => 0,
            Self::Word => (symbols > 80).into(),
            Self::Rows => 2,
            Self::EveryStart => 3,
            Self::Interpreter => 5,
        }
    }
}

impl Walker<'_> {
    /// As [`Walk::lend_state`], with one copy of `act` for all engines that do not care.
    #[inline(always)]
    pub(crate) fn lend_state<R: Default>(&self, room: Room, act: impl FnMut(&mut [u64]) -> R) -> R {
        match self {
            Self::Interpreter(engine) if cfg!(target_pointer_width = "64") => {
                engine.lend_state(room, act)
            }
            _ => room.with(act),
        }
    }

    /// Copies a state into one that was lent.
    #[inline(always)]
    pub(crate) fn copy(&self, state: &[u64], lent: &mut [u64]) {
        match self {
            Self::Interpreter(engine) if cfg!(target_pointer_width = "64") => {
                engine.copy(state, lent)
            }
            _ => lent.iter_mut().zip(state).for_each(|(copy, word)| *copy = *word),
        }
    }
}

engines! {
    Dfa: "DFA",
    EveryStart: "DFA, from every start at once",
    Word: "bit-parallel word",
    Rows: "bit-parallel rows",
    Interpreter: "interpreter",
}
