//! Runs any graph, with a thread for each way of matching that may still be the best.

mod narrow;
mod sweep;
mod threads;
mod walk;

pub(crate) use sweep::load;
pub use threads::Interpreter;
