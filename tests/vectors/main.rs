//! Every row of the vector files that has one pattern, on every engine.

#![cfg(feature = "alloc")]
#![allow(deprecated, reason = "generated patterns draw warnings")]

mod choices;
mod pattern_rows;
mod patterns;
mod rows;
mod tokens;

use rows::*;
