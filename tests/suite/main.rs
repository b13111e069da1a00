//! The behaviour of the public interface, in one program so that it links once.

#![allow(mixed_script_confusables, reason = "a bare `ε` is part of the syntax")]

mod api;
mod costs;
mod forwarding;
mod items;
mod macro_syntax;
mod manual;
mod positions;
mod stack;
mod streams;
mod support;
mod values;

#[cfg(feature = "dynamic")]
mod agreement;
#[cfg(feature = "dynamic")]
mod alignments;
#[cfg(feature = "dynamic")]
mod choices;
#[cfg(feature = "dynamic")]
mod corrections;
#[cfg(feature = "dynamic")]
mod cost_entries;
#[cfg(feature = "dynamic")]
mod cost_tries;
#[cfg(feature = "std")]
mod debug_output;
#[cfg(feature = "dynamic")]
mod definitions;
#[cfg(feature = "dynamic")]
mod fast_paths;
#[cfg(feature = "dynamic")]
mod fast_paths_traces;
#[cfg(feature = "dynamic")]
mod fast_paths_whole;
#[cfg(feature = "dynamic")]
mod folding;
#[cfg(feature = "dynamic")]
mod forms;
#[cfg(feature = "fst")]
mod fst_index;
#[cfg(feature = "dynamic")]
mod generators;
#[cfg(feature = "dynamic")]
mod high_bounds;
#[cfg(feature = "dynamic")]
mod inspection;
#[cfg(feature = "dynamic")]
mod language;
#[cfg(feature = "dynamic")]
mod large_sets;
#[cfg(feature = "dynamic")]
#[path = "../vectors/leaders.rs"]
mod leaders;
#[cfg(feature = "dynamic")]
mod limits;
#[cfg(feature = "dynamic")]
mod many_texts;
#[cfg(feature = "dynamic")]
mod model;
#[cfg(feature = "dynamic")]
mod plans;
#[cfg(feature = "dynamic")]
mod regexes;
#[cfg(feature = "dynamic")]
mod run_time_costs;
#[cfg(feature = "dynamic")]
mod search;
#[cfg(feature = "dynamic")]
mod sets;
#[cfg(feature = "dynamic")]
mod signs;
#[cfg(feature = "dynamic")]
mod small;
#[cfg(feature = "dynamic")]
mod text_syntax;
#[cfg(feature = "dynamic")]
mod tokens;
#[cfg(feature = "dynamic")]
mod warnings;
