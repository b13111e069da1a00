//! Every row of the vector files, and every engine.
//!
//! Macro calls take most of the time to build the tests. So the rows are in eight parts, and each of the
//! macro's plans expands just one. `Pattern` runs them all, and so does the macro in `all_vectors.rs`.

#![cfg(feature = "alloc")]
#![allow(deprecated, reason = "generated patterns draw warnings")]

/// Here `Pattern` runs a row of one pattern on every third engine. The next row starts one further on.
#[cfg(feature = "dynamic")]
const ENGINE_STEP: usize = 3;

/// Expands the block only if a row's part is the wanted one.
macro_rules! if_in_part {
    (0 0 $block:block) => {
        $block
    };
    (1 1 $block:block) => {
        $block
    };
    (2 2 $block:block) => {
        $block
    };
    ($part:tt $wanted:tt $block:block) => {};
}

mod choices;
mod completions;
mod leaders;
mod pattern_rows;
mod patterns;
mod rows;
mod sets;
mod tokens;

use rows::*;
