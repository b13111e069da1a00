//! The compact machine: one small loop for every job, which `optimize_for = size` chooses.
//!
//! It is Pike's VM with costs. It runs the same graphs as the interpreter and the tracer, and so gives
//! their answers, but it trades their speed for memory in two ways:
//!
//! - The graph is compressed. A place is a *shape*, which many places share, and one letter.
//! - It keeps a list of the threads that are alive, not a slot for every place. The compiler works
//!   out how long that list can get.

pub(crate) mod groups;
pub(crate) mod program;
pub(crate) mod search;
pub(crate) mod thread_list;
pub(crate) mod threads;
pub(crate) mod whole;
