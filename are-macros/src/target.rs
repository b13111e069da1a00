//! The kind of machine that the code is compiled for.

#[derive(Clone, Copy)]
pub struct Target {
    /// Whether it has no operating system.
    pub is_bare_metal: bool,
    pub has_alloc: bool,
}

impl Target {
    pub fn is_for_a_small_chip(self) -> bool {
        self.is_bare_metal && !self.has_alloc
    }
}
