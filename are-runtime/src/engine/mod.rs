//! The two plain engines, and the traits that every engine has.

mod any;
pub(crate) mod dfa;
pub(crate) mod interpreter;
pub(crate) mod params;
pub(crate) mod scratch;
pub(crate) mod traits;
