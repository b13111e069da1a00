//! The tokens that a pattern names under `tokens`, each of which becomes a symbol.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use are_runtime::parts::FIRST_NAMED;

use crate::base::gather::Gather;
use crate::base::map::Map;

#[derive(Default)]
pub(crate) struct Names {
    /// Whether `A` to `Z` are looked up as `a` to `z`.
    pub ignores_case: bool,
    /// What each is looked up by, and its first spelling.
    known: RefCell<Map<String, String>>,
    /// How many of them the directives name.
    declared: Cell<Option<usize>>,
}

impl Names {
    pub fn new(ignores_case: bool) -> Self {
        Self { ignores_case, ..Self::default() }
    }

    pub fn symbol(&self, name: &str) -> u32 {
        let key = if self.ignores_case { name.to_ascii_lowercase() } else { name.into() };
        FIRST_NAMED + self.known.borrow_mut().number(key, name.into()) as u32
    }

    /// Forgets the tokens of the pattern before, as the items of one macro share their directives.
    pub fn start_pattern(&self) {
        let all = self.known.take();
        let declared = self.declared.get().unwrap_or(all.entries().len());
        self.declared.set(Some(declared));
        for (_, name) in &all.entries()[..declared] {
            self.symbol(name);
        }
    }

    /// In the order of their symbols.
    pub fn spellings(&self) -> Vec<String> {
        self.known.borrow().entries().iter().map(|(_, name)| name.clone()).gather()
    }
}
