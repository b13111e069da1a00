//! A list of byte strings.

use super::encoding::{Cells, Format, Reader, Writer};

#[derive(Clone, Copy, Debug)]
pub struct List<'a> {
    /// The strings one after another, and where each ends.
    pub bytes: &'a [u8],
    pub ends: Cells<'a>,
}

impl Format for List<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        Writer(out).bytes(self.bytes).cells(self.ends);
    }
}

impl<'a> List<'a> {
    /// The entry of this number in each of some encoded lists.
    #[inline]
    pub const fn entry_of_each<const N: usize>(
        lists: &[&'a [u8]; N],
        number: usize,
    ) -> [&'a [u8]; N] {
        let mut entries = *lists;
        let mut list = 0;
        while list < N {
            entries[list] = Self::read(lists[list]).get(number);
            list += 1;
        }
        entries
    }

    pub const fn read(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self { bytes: table.bytes(), ends: table.cells() }
    }

    /// The string of this number, which is empty past the end.
    #[inline(always)]
    pub const fn get(&self, number: usize) -> &'a [u8] {
        let Some(end) = self.ends.try_get(number) else { return &[] };
        let start = if number == 0 { 0 } else { self.ends.get(number - 1) };
        let Some((head, _)) = self.bytes.split_at_checked(end as usize) else { return &[] };
        let Some((_, string)) = head.split_at_checked(start as usize) else { return &[] };
        string
    }
}
