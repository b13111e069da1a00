//! Runs any pattern: also one with no DFA, as its costs come at run time or its DFA is too large.
//!
//! The method is Thompson's simulation of an NFA, as in Pike's VM, with a cost on each thread. The
//! NFA is a [`Graph`](crate::table::graph::Graph). After each symbol, each place of the graph holds
//! the threads that no other thread there beats in both total cost and budget spent. So the thread in
//! the accepting place has the true least distance.

mod run;
mod sweep;
mod threads;

pub use sweep::{SET_BITS, load};
pub use threads::{Interpreter, Threads};
