//! Keeps a member's program from reading one long stretch of text again for each occurrence of its key.

/// The classes into which the members fall, by their numbers.
const CLASSES: usize = if cfg!(target_pointer_width = "64") { 4096 } else { 256 };
/// Up to so many runs of a program are not worth remembering.
const FEW_RUNS: usize = 16;

/// Which members have been tried on all of a stretch. With no heap there is only a bit for each
/// class, so all the members of a class are tried together.
#[derive(Default)]
pub(crate) struct Tried {
    runs: usize,
    classes: Option<[u64; CLASSES / 64]>,
}

impl Tried {
    #[inline]
    pub fn count_run(&mut self) {
        self.runs += 1;
    }

    /// Whether there have been so many runs that each member should have only one more.
    #[inline]
    pub fn has_many_runs(&self) -> bool {
        self.runs >= FEW_RUNS
    }

    /// The members to try for the sake of `member`, out of `count`. None is given twice.
    #[inline]
    pub fn take(&mut self, member: usize, count: usize) -> impl Iterator<Item = usize> + use<> {
        let class = member % CLASSES;
        let bits = &mut self.classes.get_or_insert([0; _])[class / 64];
        let is_new = *bits >> (class % 64) & 1 == 0;
        *bits |= 1 << (class % 64);
        (class..if is_new { count } else { 0 }).step_by(CLASSES)
    }
}
