//! An enum of engines as an engine.

/// Implements `WholeEngine` for an enum whose variants each hold one.
///
/// For a matcher from the macro the enum is a constant. So once these methods are inlined, the other
/// engines are not linked.
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_whole_engine {
    ($name:ident { $($variant:ident),* }) => {
        const _: () = {
            use $crate::parts::{
                BaseEngine, Cells, Context, Input, Neighbour, Neighbours, Run, RuntimeParams,
                Signature, WholeEngine,
            };

            impl BaseEngine for $name<'_> {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn state_len(&self) -> usize {
                    match self {
                        $(Self::$variant(engine) => engine.state_len()),*
                    }
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn distance(&self, run: &mut Run<'_>, after: Neighbours) -> Option<u32> {
                    match self {
                        $(Self::$variant(engine) => engine.distance(run, after)),*
                    }
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn is_dead(&self, params: &dyn RuntimeParams, state: &[u64]) -> bool {
                    match self {
                        $(Self::$variant(engine) => engine.is_dead(params, state)),*
                    }
                }
            }

            impl WholeEngine for $name<'_> {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn begin(&self, run: &mut Run<'_>, before: Neighbour) {
                    match self {
                        $(Self::$variant(engine) => engine.begin(run, before)),*
                    }
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn feed(&self, run: &mut Run<'_>, input: &[u8]) {
                    match self {
                        $(Self::$variant(engine) => engine.feed(run, input)),*
                    }
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn least_distance(&self, context: Context<'_>, state: &[u64], ahead: Cells<'_>) -> Option<u32> {
                    match self {
                        $(Self::$variant(engine) => engine.least_distance(context, state, ahead)),*
                    }
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn pass(&self, run: &mut Run<'_>, signature: Signature, first_class: u32) {
                    match self {
                        $(Self::$variant(engine) => engine.pass(run, signature, first_class)),*
                    }
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn measure(&self, context: Context<'_>, input: Input<'_>) -> Option<u32> {
                    match self {
                        $(Self::$variant(engine) => engine.measure(context, input)),*
                    }
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn distance_after(&self, context: Context<'_>, state: &[u64], rest: &[u8]) -> Option<u32> {
                    match self {
                        $(Self::$variant(engine) => engine.distance_after(context, state, rest)),*
                    }
                }
            }
        };
    };
}
