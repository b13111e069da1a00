//! Where a `Groups` keeps its ranges.
//!
//! A pattern may have 64 groups, and room for that many ranges would be a quarter of the RAM of a small
//! chip. So a microcontroller packs them, and a larger computer, which has more stack than time, does not.

#[cfg(any(feature = "std", target_pointer_width = "64"))]
pub(super) use arrays::GroupSpans;
#[cfg(not(any(feature = "std", target_pointer_width = "64")))]
pub(super) use packed::GroupSpans;

/// On a microcontroller without a heap, so many groups fit in any text of under 500 KB. More fit
/// unless they are long or far apart.
pub const GROUPS_THAT_ALWAYS_FIT: usize = 16;

#[cfg(any(feature = "std", target_pointer_width = "64"))]
mod arrays {
    use core::ops::Range;

    use crate::trace::table::{FEW_GROUPS, FewGroups, MOST_GROUPS, group_range};

    #[derive(Clone, Default, PartialEq, Eq)]
    pub struct GroupSpans {
        pub first: FewGroups,
        /// The groups after the first few take longer to clear than most lines take to read.
        pub rest: Option<[FewGroups; MOST_GROUPS / FEW_GROUPS - 1]>,
    }

    pub struct SpanWriter<'w>(&'w mut GroupSpans);

    impl SpanWriter<'_> {
        /// Groups are added in the order of their numbers. It gives nothing if there is no room.
        #[inline]
        pub fn add(&mut self, number: usize, span: Option<Range<usize>>) -> Option<()> {
            let room = match number.checked_sub(FEW_GROUPS) {
                None => self.0.first.get_mut(number),
                Some(later) => {
                    self.0.rest.get_or_insert_default().as_flattened_mut().get_mut(later)
                }
            };
            *room? = span.map_or([0; 2], |span| [span.start + 1, span.end]);
            Some(())
        }
    }

    impl GroupSpans {
        #[inline(always)]
        pub fn writer(&mut self) -> SpanWriter<'_> {
            SpanWriter(self)
        }

        #[inline]
        pub fn get(&self, number: usize) -> Option<Range<usize>> {
            let later = || self.rest.as_ref()?.as_flattened().get(number - FEW_GROUPS);
            group_range(*self.first.get(number).or_else(later)?)
        }
    }
}

#[cfg(any(test, not(any(feature = "std", target_pointer_width = "64"))))]
mod packed {
    use core::ops::Range;

    /// LEB128 takes three bytes for a number of 21 bits.
    const INLINE_BYTES: usize = 2 * 3 * super::GROUPS_THAT_ALWAYS_FIT;

    /// A group's *step* leads from the end of the last group that is set to its own start. Most are
    /// a separator or nothing. This stands for any step from it on, and for any that leads back.
    const FAR_STEP: usize = 3;
    const STEP_BITS: u32 = 2;

    /// Numbers in LEB128. A group that is not set has 0. Any other has its length plus 1, above two bits
    /// for its step. A far step follows as a number of its own, in zigzag encoding.
    #[derive(Clone, PartialEq, Eq)]
    pub struct GroupSpans {
        inline: [u8; INLINE_BYTES],
        #[cfg(feature = "alloc")]
        overflow: alloc::vec::Vec<u8>,
    }

    pub struct SpanWriter<'w> {
        spans: &'w mut GroupSpans,
        len: usize,
        last_end: usize,
    }

    impl Default for GroupSpans {
        #[inline(always)]
        fn default() -> Self {
            Self {
                inline: [0; INLINE_BYTES],
                #[cfg(feature = "alloc")]
                overflow: alloc::vec::Vec::new(),
            }
        }
    }

    impl SpanWriter<'_> {
        /// Groups are added in the order of their numbers. It gives nothing if there is no room.
        #[inline]
        pub fn add(&mut self, _number: usize, span: Option<Range<usize>>) -> Option<()> {
            let Some(Range { start, end }) = span else { return self.write(0) };
            let step = start.wrapping_sub(self.last_end);
            self.last_end = end;
            let length = (end - start) as u32;
            if length >= u32::MAX >> STEP_BITS {
                return None;
            }
            self.write((length + 1) << STEP_BITS | step.min(FAR_STEP) as u32)?;
            if step >= FAR_STEP {
                let step = step as isize as i32;
                self.write((step << 1 ^ step >> 31) as u32)?;
            }
            Some(())
        }

        #[inline(never)]
        fn write(&mut self, mut number: u32) -> Option<()> {
            loop {
                let is_last = number < 0x80;
                let byte = number as u8 & 0x7F | u8::from(!is_last) << 7;
                match self.spans.inline.get_mut(self.len) {
                    Some(room) => *room = byte,
                    #[cfg(feature = "alloc")]
                    None => self.spans.overflow.push(byte),
                    #[cfg(not(feature = "alloc"))]
                    None => return None,
                }
                self.len += 1;
                if is_last {
                    return Some(());
                }
                number >>= 7;
            }
        }
    }

    impl GroupSpans {
        #[inline(always)]
        pub fn writer(&mut self) -> SpanWriter<'_> {
            SpanWriter { spans: self, len: 0, last_end: 0 }
        }

        #[inline]
        pub fn get(&self, mut number: usize) -> Option<Range<usize>> {
            let mut at = 0;
            let mut last_end: usize = 0;
            loop {
                let first = self.read(&mut at);
                let span = (first >> STEP_BITS).checked_sub(1).map(|length| {
                    let mut step = (first % (1 << STEP_BITS)) as usize;
                    if step == FAR_STEP {
                        let zigzag = self.read(&mut at);
                        step = (zigzag >> 1 ^ (zigzag & 1).wrapping_neg()) as i32 as usize;
                    }
                    let start = last_end.wrapping_add(step);
                    last_end = start + length as usize;
                    start..last_end
                });
                if number == 0 {
                    return span;
                }
                number -= 1;
            }
        }

        /// It reads 0 past the end.
        #[inline(never)]
        fn read(&self, at: &mut usize) -> u32 {
            let mut number = 0;
            let mut shift = 0;
            loop {
                let byte = self.inline.get(*at);
                #[cfg(feature = "alloc")]
                let byte = byte.or_else(|| self.overflow.get(*at - INLINE_BYTES));
                let byte = byte.copied().unwrap_or(0);
                *at += 1;
                number |= u32::from(byte & 0x7F) << shift;
                if byte < 0x80 {
                    return number;
                }
                shift += 7;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use core::ops::Range;
    use std::vec::Vec;

    use super::{GROUPS_THAT_ALWAYS_FIT, packed};

    fn round_trip(spans: &[Option<Range<usize>>]) -> Option<Vec<Option<Range<usize>>>> {
        let mut packed = packed::GroupSpans::default();
        let mut writer = packed.writer();
        for (number, span) in spans.iter().enumerate() {
            writer.add(number, span.clone())?;
        }
        assert_eq!(packed.get(spans.len()), None);
        Some((0..spans.len()).map(|number| packed.get(number)).collect())
    }

    #[test]
    fn a_few_groups_fit_at_any_offsets_below_500_kb() {
        let spans: Vec<_> = (0..GROUPS_THAT_ALWAYS_FIT).map(|n| Some(n..500_000 - n)).collect();
        assert_eq!(round_trip(&spans), Some(spans));
    }

    #[test]
    fn all_groups_fit_if_they_are_fields_of_a_line() {
        let field = |n: usize| (n % 9 != 4).then_some(1_000_000 + 30 * n..1_000_029 + 30 * n);
        let spans: Vec<_> = (0..64).map(field).collect();
        assert_eq!(round_trip(&spans), Some(spans));
    }

    #[test]
    fn many_long_groups_need_a_heap() {
        let spans: Vec<_> = (0..64).map(|n| Some(n..1_000_000)).collect();
        assert_eq!(round_trip(&spans), cfg!(feature = "alloc").then_some(spans));
    }
}
