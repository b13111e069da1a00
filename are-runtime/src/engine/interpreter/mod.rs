//! Runs any graph, with a thread for each way of matching that may still be the best.

mod threads;
mod walk;

pub use threads::Interpreter;
pub(crate) use threads::load;
