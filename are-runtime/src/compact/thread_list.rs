//! A thread of the compact machine, and a list of them in scratch.

/// A thread as it is stored: its key, where it is, and its tag.
pub(crate) type ThreadWords = [u64; SLOT_LEN];
pub(crate) const SLOT_LEN: usize = 3;

/// One way of matching the input so far.
#[derive(Clone, Copy, Default)]
pub(crate) struct CompactThread {
    pub total: u32,
    /// Its extra and missing symbols. They are counted only while groups are being found.
    pub gaps: u32,
    /// What it has spent of the current operator's budget.
    pub spent: u32,
    /// It counts from the first place of the member.
    pub place: u16,
    /// How many of its silent links have been followed.
    pub links_taken: u16,
    /// The one thing that it remembers for the caller, such as where it started.
    pub tag: u64,
}

impl CompactThread {
    pub const ALL_LINKS_TAKEN: u16 = u16::MAX;

    /// The lesser key is the better.
    #[inline(always)]
    fn key(&self) -> u64 {
        u64::from(self.total) << 32 | u64::from(self.gaps)
    }

    #[inline(always)]
    pub fn load(&[key, position, tag]: &ThreadWords) -> Self {
        Self {
            total: (key >> 32) as u32,
            gaps: key as u32,
            spent: (position >> 32) as u32,
            place: position as u16,
            links_taken: (position >> 16) as u16,
            tag,
        }
    }

    #[inline(always)]
    pub fn to_slot(self) -> ThreadWords {
        let place = u32::from(self.links_taken) << 16 | u32::from(self.place);
        [self.key(), u64::from(self.spent) << 32 | u64::from(place), self.tag]
    }
}

/// The threads whose slots are `words`.
///
/// Slots are found by their first word here and below. To cut the words into slots would take a
/// division, which a small chip does in software.
#[inline(always)]
pub(crate) fn threads_in(mut words: &[u64]) -> impl Iterator<Item = &ThreadWords> {
    core::iter::from_fn(move || {
        let (slot, rest) = words.split_first_chunk()?;
        words = rest;
        Some(slot)
    })
}

/// Threads in order of preference.
pub(crate) struct ThreadList<'s> {
    pub words: &'s mut [u64],
    /// How many of the words are in use.
    pub len: usize,
}

impl ThreadList<'_> {
    #[inline(always)]
    pub fn alive(&self) -> impl Iterator<Item = &ThreadWords> {
        threads_in(self.words.get(..self.len).unwrap_or_default())
    }

    /// The slot that starts at this word.
    #[inline(always)]
    pub fn slot_at(&mut self, word: usize) -> Option<&mut ThreadWords> {
        self.words.get_mut(word..)?.first_chunk_mut()
    }

    /// Adds a thread unless an earlier one is as good, and drops the threads that it beats. A thread
    /// that has more budget left is never beaten, as it may yet get further.
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub fn offer(&mut self, slot: &ThreadWords) {
        let mut word = 0;
        while word < self.len
            && let Some(rival) = self.slot_at(word)
        {
            let rival = CompactThread::load(rival);
            let thread = CompactThread::load(slot);
            if rival.place == thread.place {
                let is_better = thread.key() < rival.key();
                if !is_better && rival.spent <= thread.spent {
                    return;
                }
                if is_better && thread.spent <= rival.spent {
                    self.remove(word);
                    continue;
                }
            }
            word += SLOT_LEN;
        }
        debug_assert!(self.len < self.words.len(), "the compiler left too little room for threads");
        if let Some(room) = self.slot_at(self.len) {
            // Not a copy of the slot, which would link `memmove` and its 768 bytes of flash.
            *room = CompactThread::load(slot).to_slot();
            self.len += SLOT_LEN;
        }
    }

    #[inline(always)]
    fn remove(&mut self, first_word: usize) {
        self.len -= SLOT_LEN;
        for word in first_word..self.len {
            if let Some([own, _, _, next, ..]) = self.words.get_mut(word..) {
                *own = *next;
            }
        }
    }
}
