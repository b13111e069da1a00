//! The limits on a pattern, and the counter that bounds the work of compiling it.

/// A repetition count, length or distance with no limit.
pub(crate) const UNLIMITED: u32 = u32::MAX;

pub(crate) const TEXT_BYTES: usize = 64 * 1024;
pub(crate) const NESTING: u32 = 128;
pub(crate) const REPETITION: u32 = 1000;
/// The greatest literal bound or cost.
pub(crate) const COST: u32 = 65_535;
pub(crate) const DEFAULT_TABLE_BYTES: usize = 256 * 1024;
/// The most symbols in a class under a run-time cost or bound.
pub(crate) const ASKED_SYMBOLS: u32 = 256;
/// The most threads that a matcher from the macro keeps on the stack.
pub(crate) const STACK_SLOTS: usize = 12_800;
/// The most words of stack that such a matcher may take to find groups.
pub(crate) const GROUP_SCRATCH_LEN: usize = 64 * 1024;
/// The most symbols on one side of a rule.
pub(crate) const RULE_SYMBOLS: usize = 8;
pub(crate) const SET_WORDS: usize = 1_000_000;
pub(crate) const SET_PATTERNS: usize = 10_000;
/// The most bytes in the words of a set, and in its programs. Both are held twice while it is built.
pub(crate) const SET_WORD_BYTES: u64 = 128 << 20;
pub(crate) const SET_PROGRAM_BYTES: u64 = 512 << 20;
/// Up to this many members that must be searched for alone get a program of their own.
pub(crate) const MOST_UNINDEXED_IN_MACRO: usize = 128;

/// Work for each of: reading the text, the derivated-term automaton, a `disjoint` proof.
pub(crate) const WORK: u64 = 20_000_000;
/// Work for a DFA at the default table size. It grows with the size, up to one of the next two:
/// a build can wait longer than a running program.
pub(crate) const DFA_WORK: u64 = 20_000_000;
pub(crate) const MOST_DFA_WORK_AT_RUN_TIME: u64 = 40_000_000;
pub(crate) const MOST_DFA_WORK_IN_MACRO: u64 = 120_000_000;
/// A few milliseconds, for a DFA that another engine can stand in for. The benchmark `thresholds`
/// measures both sides.
pub(crate) const QUICK_DFA_WORK: u64 = 400_000;
pub(crate) const PREFILTER_WORK: u64 = 1_000_000;

/// Work is counted, never timed, so a pattern compiles the same way on every machine. A unit is
/// a few instructions' worth, and pays for no more than four bytes of memory.
pub(crate) struct Fuel(pub u64);

#[derive(Clone, Copy, Debug)]
pub(crate) struct OutOfFuel;

pub(crate) type Fueled<T> = Result<T, OutOfFuel>;

impl Fuel {
    #[inline(always)]
    pub fn spend(&mut self, units: usize) -> Fueled<()> {
        if units as u64 > self.0 {
            self.0 = 0;
            return Err(OutOfFuel);
        }
        self.0 -= units as u64;
        Ok(())
    }
}

/// The most warnings for one pattern or set. More would bury the first.
pub(crate) const MOST_WARNINGS: usize = 32;
