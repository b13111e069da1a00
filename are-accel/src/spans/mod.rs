//! Quicker ways from an end to the best match near it.

pub(crate) mod any;
pub(crate) mod lockstep;
pub(crate) mod myers;
pub(crate) mod transposed;
