//! What kind of computer the code is built for.

/// Whether code and tables that only save time are worth their size. On a microcontroller they are not.
pub const SPEED_BEFORE_SIZE: bool = cfg!(any(feature = "std", target_pointer_width = "64"));
