//! A set on its way to tables.

use alloc::vec::Vec;

use are_accel::format::IndexTable;
use are_runtime::parts::SetTable;

use super::members::Members;
use super::shapes::WordShape;
use super::words::KeyWords;
use crate::base::error::Error;
use crate::expr::alphabet::Alphabet;
use crate::syntax::entry::Parsed;

pub(super) struct Draft<'a> {
    pub members: &'a Members<'a>,
    pub words: KeyWords<'a>,
    /// Every member's whole pattern, unless they are words.
    pub parsed: Vec<Parsed>,
    pub shapes: Vec<WordShape>,
    pub shape_numbers: Vec<u32>,
    pub tables: [Vec<u8>; SetTable::COUNT],
    pub index_tables: [Vec<u8>; IndexTable::COUNT],
}

impl<'a> Draft<'a> {
    pub fn set(&mut self, table: SetTable, bytes: Vec<u8>) {
        self.tables[table as usize] = bytes;
    }

    pub fn table(&self, table: SetTable) -> &[u8] {
        &self.tables[table as usize]
    }

    pub fn set_for_index(&mut self, table: IndexTable, bytes: Vec<u8>) {
        self.index_tables[table as usize] = bytes;
    }

    pub fn index_table(&self, table: IndexTable) -> &[u8] {
        &self.index_tables[table as usize]
    }

    /// Only its case may differ between members.
    pub fn alphabet(&self) -> &'a Alphabet {
        self.members.bodies[0].settings.alphabet()
    }

    pub fn shape_of(&self, member: usize) -> &WordShape {
        &self.shapes[self.shape_numbers[member] as usize]
    }

    pub fn too_complex(&self) -> Error {
        Error::too_complex(self.members.bodies[0].span.clone())
    }
}
