//! The same tests as `main.rs`, with every row expanded under each of the macro's plans.

#![cfg(feature = "alloc")]
#![allow(deprecated, reason = "generated patterns draw warnings")]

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
