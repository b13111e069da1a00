//! The same tests as `main.rs`, with every row run on each engine and expanded under each of the macro's plans.

#![cfg(feature = "alloc")]
#![allow(deprecated, reason = "generated patterns draw warnings")]

#[cfg(feature = "dynamic")]
const ENGINE_STEP: usize = 1;

macro_rules! if_in_part {
    ($part:tt $wanted:tt $block:block) => {
        $block
    };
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
