//! The encoding that every table shares.
//!
//! A table is one byte string, because long integer lists stall rustc. It is a run of
//! little-endian fields, which a `const fn` turns into borrowed slices without copying.

/// A table that can be written out. Each format keeps `write` beside the `read` that undoes it.
pub trait Format {
    /// Appends the encoded table.
    fn write(&self, out: &mut impl Extend<u8>);
}

/// An array of unsigned numbers, each as narrow as the largest allows.
#[derive(Clone, Copy, Debug)]
pub struct Cells<'a> {
    /// How many bytes each number takes: 1, 2 or 4.
    pub width: u8,
    pub bytes: &'a [u8],
}

impl Format for Cells<'_> {
    fn write(&self, out: &mut impl Extend<u8>) {
        Writer(out).cells(*self);
    }
}

impl<const N: usize> Format for &[[u8; N]] {
    fn write(&self, out: &mut impl Extend<u8>) {
        Writer(out).records(self);
    }
}

impl Cells<'_> {
    /// The number at `index`, or 0 past the end, so that no walk links a panic.
    #[inline(always)]
    pub const fn get(self, index: usize) -> u32 {
        match self.try_get(index) {
            Some(number) => number,
            None => {
                past_the_end();
                0
            }
        }
    }

    #[inline(always)]
    pub const fn try_get(self, index: usize) -> Option<u32> {
        Some(match self.width {
            1 if index < self.bytes.len() => self.bytes[index] as u32,
            2 if index < self.bytes.len() / 2 => {
                u16::from_le_bytes(self.bytes.as_chunks().0[index]) as u32
            }
            4 if index < self.bytes.len() / 4 => {
                u32::from_le_bytes(self.bytes.as_chunks().0[index])
            }
            _ => return None,
        })
    }

    /// [`get`](Self::get) for a caller that does not know the width. On a microcontroller it is not
    /// inlined, so all callers share its code.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub const fn get_shared(&self, index: usize) -> u32 {
        self.get(index)
    }

    pub fn iter(self) -> impl Iterator<Item = u32> {
        (0..self.len()).map(move |index| self.get(index))
    }

    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.bytes.is_empty()
    }

    #[inline(always)]
    pub const fn len(self) -> usize {
        self.bytes.len() >> (self.width / 2)
    }
}

/// Does nothing. Calling it marks a branch as cold, which tells the optimiser that a bounds check
/// passes.
#[cold]
#[inline(always)]
pub const fn past_the_end() {}

/// The record at `index`, or zeros past the end.
#[inline(always)]
pub const fn record_at<const N: usize>(records: &[[u8; N]], index: usize) -> &[u8; N] {
    if index < records.len() {
        return &records[index];
    }
    past_the_end();
    const { &[0; N] }
}

/// The `index`th 32-bit field of a record.
#[inline(always)]
pub const fn field<const N: usize>(record: &[u8; N], index: usize) -> u32 {
    /// A microcontroller may have to read it a byte at a time, which takes more code than a call.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    const fn load(bytes: &[u8; 4]) -> u32 {
        u32::from_le_bytes(*bytes)
    }
    // A debug build checks the alignment of chunks, which would take most of the interpreter's time.
    if cfg!(debug_assertions) {
        let at = 4 * index;
        return load(&[record[at], record[at + 1], record[at + 2], record[at + 3]]);
    }
    load(&record.as_chunks().0[index])
}

/// Reads the fields of a table in turn, and gives zeros past its end. So a table may leave out its
/// last fields where they are empty. It also cannot panic, which lets the optimiser drop the fields
/// that a caller ignores.
///
/// rustc interprets this code for every field of every pattern. There, calling a method of a slice
/// takes many times as long as matching a slice pattern, so the common fields are read with
/// patterns.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    #[inline(always)]
    pub const fn array<const N: usize>(&mut self) -> &'a [u8; N] {
        let Some((head, rest)) = self.0.split_first_chunk() else { return const { &[0; N] } };
        self.0 = rest;
        head
    }

    #[inline(always)]
    pub const fn byte(&mut self) -> u8 {
        let [byte, ref rest @ ..] = *self.0 else { return 0 };
        self.0 = rest;
        byte
    }

    #[inline(always)]
    pub const fn flag(&mut self) -> bool {
        self.byte() != 0
    }

    #[inline(always)]
    pub const fn u32(&mut self) -> u32 {
        let [a, b, c, d, ref rest @ ..] = *self.0 else { return 0 };
        self.0 = rest;
        a as u32 | (b as u32) << 8 | (c as u32) << 16 | (d as u32) << 24
    }

    pub const fn u32s<const N: usize>(&mut self) -> [u32; N] {
        let mut numbers = [0; N];
        let mut at = 0;
        while at < N {
            numbers[at] = self.u32();
            at += 1;
        }
        numbers
    }

    #[inline(always)]
    pub const fn u64(&mut self) -> u64 {
        self.u32() as u64 | (self.u32() as u64) << 32
    }

    #[inline(always)]
    pub const fn bytes(&mut self) -> &'a [u8] {
        let length = self.u32() as usize;
        if length == 0 {
            return &[];
        }
        let Some((head, rest)) = self.0.split_at_checked(length) else { return &[] };
        self.0 = rest;
        head
    }

    #[inline(always)]
    pub const fn records<const N: usize>(&mut self) -> &'a [[u8; N]] {
        match self.bytes() {
            [] => &[],
            bytes => bytes.as_chunks().0,
        }
    }

    #[inline(always)]
    pub const fn cells(&mut self) -> Cells<'a> {
        Cells { width: self.byte(), bytes: self.bytes() }
    }
}

pub struct Writer<'a, E>(pub &'a mut E);

impl<E: Extend<u8>> Writer<'_, E> {
    pub fn array(&mut self, bytes: &[u8]) -> &mut Self {
        self.0.extend(bytes.iter().copied());
        self
    }

    pub fn byte(&mut self, byte: u8) -> &mut Self {
        self.array(&[byte])
    }

    pub fn flag(&mut self, flag: bool) -> &mut Self {
        self.byte(flag.into())
    }

    pub fn u32(&mut self, number: u32) -> &mut Self {
        self.array(&number.to_le_bytes())
    }

    pub fn u64(&mut self, number: u64) -> &mut Self {
        self.array(&number.to_le_bytes())
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.u32(bytes.len() as u32).array(bytes)
    }

    pub fn records<const N: usize>(&mut self, records: &[[u8; N]]) -> &mut Self {
        self.bytes(records.as_flattened())
    }

    pub fn cells(&mut self, cells: Cells<'_>) -> &mut Self {
        self.byte(cells.width).bytes(cells.bytes)
    }
}

/// Packs 32-bit fields into a record that `field` reads.
pub fn record<const N: usize>(fields: &[u32]) -> [u8; N] {
    let mut record = [0; N];
    for (bytes, field) in record.as_chunks_mut().0.iter_mut().zip(fields) {
        *bytes = field.to_le_bytes();
    }
    record
}
