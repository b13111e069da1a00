//! A `collect` into a `Vec` that is quick to compile.
//!
//! Every user of the macro builds this crate, and `collect` makes a dozen functions for each type of
//! iterator. Without them it has a sixteenth less code.

use alloc::vec::Vec;

pub(crate) trait Gather: Iterator + Sized {
    fn gather(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }

    /// The values, or the first error.
    fn try_gather<T, E>(self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        let mut items = Vec::new();
        for item in self {
            items.push(item?);
        }
        Ok(items)
    }
}

impl<I: Iterator> Gather for I {}
