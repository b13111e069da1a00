//! The rows by which the DFA for short words reads characters of several bytes.

use alloc::vec::Vec;

use crate::expr::partition::Partition;

pub(super) const MOST_ROWS: usize = 32;
/// The column after the one that changes nothing, and the first of those for classes.
pub(super) const GIVING_UP: usize = 1;
pub(super) const FIRST_CLASS: usize = 2;

/// For each byte, where a row or a column starts.
pub(super) type ByteRow = [[u8; 2]; 256];

pub(super) struct ByteRows<'a> {
    pub partition: &'a Partition,
    /// The length of a column.
    pub states: usize,
    pub rows: Vec<ByteRow>,
}

impl ByteRows<'_> {
    pub fn column(&self, number: usize) -> [u8; 2] {
        ((number * self.states) as u16).to_le_bytes()
    }

    /// Gives where the row starts.
    fn add(&mut self, row: &ByteRow) -> [u8; 2] {
        let number = self.rows.iter().position(|known| known == row).unwrap_or(self.rows.len());
        if number == self.rows.len() {
            self.rows.push(*row);
        }
        [0, number as u8]
    }

    /// Adds the row for the last byte of the 64 characters from `first` on.
    fn add_last(&mut self, first: u32) -> [u8; 2] {
        let mut row = [self.column(GIVING_UP); 256];
        self.fill(&mut row, first, 1, |decoder, symbol| {
            decoder.column(FIRST_CLASS + decoder.partition.class_of(symbol) as usize)
        });
        self.add(&row)
    }

    /// Fills in the continuation bytes, each of which stands for `each` characters. `entry` is asked
    /// only where the class may have changed.
    fn fill(
        &mut self,
        row: &mut ByteRow,
        first: u32,
        each: u32,
        entry: impl Fn(&mut Self, u32) -> [u8; 2],
    ) {
        let starts = &self.partition.starts;
        let mut at = 0;
        while at < 64 {
            let symbol = first + at * each;
            let next = starts.get(starts.partition_point(|&start| start <= symbol));
            let end = next.map_or(64, |next| ((next - first) / each).clamp(at + 1, 64));
            row[0x80 + at as usize..0x80 + end as usize].fill(entry(self, symbol));
            at = end;
        }
    }

    /// Turns the columns of one-byte symbols into the first row, and gives the rows of the leads.
    pub fn add_pairs(&mut self, columns: ByteRow) -> ByteRow {
        let mut leads = [self.add(&columns); 256];
        for (lead, row) in (0xC2..0xE0).zip(&mut leads[0xC2..]) {
            *row = self.add_last((lead & 0x1F) << 6);
            self.rows[0][lead as usize] = self.column(0);
        }
        leads
    }

    /// Gives the rows of the leads of three bytes.
    pub fn add_triples(&mut self) -> ByteRow {
        let mut leads = [self.add(&[[0; 2]; 256]); 256];
        for (lead, start) in (0xE0..0xF0).zip(&mut leads[0xE0..]) {
            let mut row = [[0; 2]; 256];
            if self.rows.len() <= MOST_ROWS {
                self.fill(&mut row, (lead & 0x0F) << 12, 64, Self::add_last);
            }
            // Overlong forms and surrogates.
            row[match lead {
                0xE0 => 0x80..0xA0,
                0xED => 0xA0..0xC0,
                _ => 0..0,
            }]
            .fill([0; 2]);
            *start = self.add(&row);
        }
        leads
    }
}
