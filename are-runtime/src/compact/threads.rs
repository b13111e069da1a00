//! The loop of the compact machine.
//!
//! Between two symbols, the machine holds only the *kernel*: the threads that have just read the
//! earlier one. A step has two halves. It follows silent links, which gives the *closure*, and then
//! every thread of the closure reads the symbol, which gives the next kernel. The silent links wait
//! until the step because an assertion may depend on the symbol that follows.
//!
//! Both lists are in order of preference, and a thread joins one only if no earlier thread in its place
//! is as good. So the thread that accepts has taken the first of the cheapest ways, as in the tracer.

use super::program::{
    Action, Compact, CompactLink, GroupEdge, Outlook, Reading, Room, Shape, action,
};
use super::thread_list::{CompactThread, SLOT_LEN, ThreadList, ThreadWords, threads_in};
use crate::engine::params::{RuntimeParams, lesser};
use crate::table::position::{Assertion, Neighbour, Neighbours};
use crate::table::symbols::Symbol;

/// The kinds of symbol on both sides of a place in the input.
#[derive(Clone, Copy)]
pub(crate) struct Sides {
    pub before: Neighbour,
    pub after: Neighbours,
}

impl From<(Neighbour, Neighbours)> for Sides {
    fn from((before, after): (Neighbour, Neighbours)) -> Self {
        Self { before, after }
    }
}

/// Keeps track of a group in the tags of threads.
pub(crate) trait TagRecorder {
    /// Changes the tag of a thread that opens or closes a group at the offset `at`.
    fn record(&self, tag: &mut u64, edge: GroupEdge, opens: bool, at: usize);
}

/// Some thread cannot tell its least distance without a walk through the graph.
#[derive(PartialEq, Eq)]
pub(crate) struct UnknownOutlook;

/// The run of one member.
pub(crate) struct CompactRun<'t> {
    program: &'t Compact<'t>,
    params: &'t dyn RuntimeParams,
    supplied_bounds: &'t [u32],
    first_place: usize,
    place_count: usize,
    pub kernel: ThreadList<'t>,
    closure: ThreadList<'t>,
    /// What the assertions see. Without it, they are all taken to hold.
    sides: Option<Sides>,
    pub recorder: Option<&'t dyn TagRecorder>,
    /// The offset in the input that the recorder is told.
    pub at: usize,
}

impl Room {
    /// The length of the scratch that holds so many threads.
    pub const fn scratch_len(self) -> usize {
        SLOT_LEN * (self.kernel as usize + self.closure as usize)
    }
}

impl Compact<'_> {
    /// The least total that the threads of a member's kernel can end with.
    pub(crate) fn outlook(
        &self,
        member: usize,
        kernel: &[u64],
    ) -> Result<Option<u32>, UnknownOutlook> {
        let first_place = self.members.get_shared(member) as usize;
        let mut least = None;
        for thread in threads_in(kernel).map(CompactThread::load) {
            match self.shape(first_place + usize::from(thread.place)).outlook() {
                Outlook::FreeUpTo(most) if thread.total > most => {}
                Outlook::FreeUpTo(_) => least = lesser(least, Some(thread.total)),
                Outlook::Unknown => return Err(UnknownOutlook),
            }
        }
        Ok(least)
    }
}

impl<'t> CompactRun<'t> {
    /// `params` say which member it is. The kernel is the first `kernel_len` words of `scratch`.
    #[cfg_attr(target_pointer_width = "64", inline)]
    pub fn new(
        program: &'t Compact<'t>,
        params: &'t dyn RuntimeParams,
        room: &Room,
        scratch: &'t mut [u64],
        kernel_len: usize,
    ) -> Self {
        let member = params.member();
        let first_place = program.members.get_shared(member) as usize;
        let end_place = program.members.get_shared(member.saturating_add(1)) as usize;
        let kernel_room = SLOT_LEN * room.kernel as usize;
        let (kernel, closure) = scratch.split_at_mut_checked(kernel_room).unwrap_or_default();
        Self {
            program,
            params,
            supplied_bounds: params.bounds(),
            first_place,
            place_count: end_place.saturating_sub(first_place),
            kernel: ThreadList { words: kernel, len: kernel_len },
            closure: ThreadList { words: closure, len: 0 },
            sides: None,
            recorder: None,
            at: 0,
        }
    }

    /// Starts the one match of whole input. The kernel is empty.
    #[inline(always)]
    pub fn begin(&mut self) {
        if self.place_count > 0 {
            self.kernel.offer(&[0; SLOT_LEN]);
        }
    }

    /// Works out the closure of the kernel.
    #[inline(always)]
    pub fn close(&mut self, sides: Option<Sides>) {
        self.sides = sides;
        self.closure.len = 0;
        let mut word = 0;
        while word < self.kernel.len
            && let Some(slot) = self.kernel.slot_at(word)
        {
            self.closure.offer(slot);
            self.follow_silent_links();
            word += SLOT_LEN;
        }
    }

    /// Adds a match that starts here to the closure. It is preferred less than all that started earlier.
    pub fn spawn(&mut self, sides: Sides, tag: u64) {
        if self.place_count > 0 {
            self.sides = Some(sides);
            self.closure.offer(&CompactThread { tag, ..CompactThread::default() }.to_slot());
            self.follow_silent_links();
        }
    }

    /// Goes depth first, which is the order of preference. It needs no stack: the thread to go on
    /// with is always the last of the closure that still has a link to take.
    #[inline]
    fn follow_silent_links(&mut self) {
        let mut end = self.closure.len;
        while let Some(slot) = self.closure.slot_at(end.wrapping_sub(SLOT_LEN)) {
            let mut thread = CompactThread::load(slot);
            if thread.links_taken == CompactThread::ALL_LINKS_TAKEN {
                end -= SLOT_LEN;
                continue;
            }
            let shape = self.program.shape(self.first_place + usize::from(thread.place));
            // To look ahead, a thread takes the links that read a symbol as if they were silent.
            let first =
                if self.sides.is_some() { shape.first_silent() } else { shape.first_reading() };
            let link = first + usize::from(thread.links_taken);
            let is_last = link + 1 >= shape.end_of_links();
            thread.links_taken =
                if is_last { CompactThread::ALL_LINKS_TAKEN } else { thread.links_taken + 1 };
            *slot = thread.to_slot();

            let reading =
                if link < shape.first_silent() { Reading::AnySymbol } else { Reading::Nothing };
            let next = &mut thread.to_slot();
            if link < shape.end_of_links() && self.take(next, shape, link, &reading).is_some() {
                self.closure.offer(next);
                end = self.closure.len;
            }
        }
    }

    /// Lets the closure read a symbol, which gives the next kernel.
    #[inline]
    pub fn read(&mut self, symbol: &Symbol) {
        self.kernel.len = 0;
        let reading = Reading::Symbol(symbol);
        for slot in self.closure.alive() {
            let shape =
                self.program.shape(self.first_place + usize::from(CompactThread::load(slot).place));
            let mut next = CompactThread::load(slot).to_slot();
            for link in shape.first_reading()..shape.first_silent() {
                if self.take(&mut next, shape, link, &reading).is_some() {
                    self.kernel.offer(&next);
                    next = CompactThread::load(slot).to_slot();
                }
            }
        }
    }

    /// The thread of the closure that is in the accepting place. No operator is open there, so there
    /// is at most one.
    #[inline(always)]
    pub fn accepted(&self) -> Option<CompactThread> {
        let mut threads = self.closure.alive().map(CompactThread::load);
        threads.find(|thread| usize::from(thread.place) + 1 == self.place_count)
    }

    /// The least total that the kernel can end with. It may overwrite the closure.
    #[inline(always)]
    pub fn least_total(&mut self) -> Option<u32> {
        let kernel = self.kernel.words.get(..self.kernel.len)?;
        self.program.outlook(self.params.member(), kernel).unwrap_or_else(|UnknownOutlook| {
            self.close(None);
            Some(self.accepted()?.total)
        })
    }

    /// Whether some thread of the kernel has a total and a start that are no worse than these.
    pub fn has_thread_within(&self, worst: (u32, usize)) -> bool {
        let mut threads = self.kernel.alive().map(CompactThread::load);
        threads.any(|thread| (thread.total, thread.tag as usize) <= worst)
    }

    /// Moves a thread along a link of its shape. If it cannot take that link, it is left as it is.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn take(
        &self,
        slot: &mut ThreadWords,
        shape: Shape<'_>,
        link: usize,
        reading: &Reading<'_>,
    ) -> Option<()> {
        // Each field is read where it is needed. A small chip has no registers to keep them in.
        let link = self.program.links.get(link)?;
        let action = self.program.actions.get(usize::from(CompactLink::decode(link).action))?;
        let kind = Action::decode(action).kind % action::GAP;

        let cost = match kind {
            action::ASK => {
                let question = Action::decode(action).operand.into();
                (self.program.ask?)(self.program.questions, self.params, question, *reading)?
            }
            _ => Action::decode(action).cost.into(),
        };
        if cost > shape.bound(self.supplied_bounds) - CompactThread::load(slot).spent
            || !self.lets_pass(
                kind,
                Action::decode(action).operand,
                &CompactThread::load(slot),
                reading,
            )
            || !self.holds(Action::decode(action).guard)
        {
            return None;
        }
        if let Some(recorder) = self.recorder.filter(|_| kind >= action::OPEN) {
            let [.., tag] = slot;
            let edge = GroupEdge::decode(Action::decode(action).operand);
            recorder.record(tag, edge, kind == action::OPEN, self.at);
        }

        let action = Action::decode(action);
        let mut thread = CompactThread::load(slot);
        thread.spent = if kind == action::LEAVE { 0 } else { thread.spent + cost };
        thread.total = thread.total.saturating_add(cost).saturating_add(action.weight.into());
        if self.recorder.is_some() && action.kind >= action::GAP {
            thread.gaps = thread.gaps.saturating_add(1);
        }
        // Totals that have saturated cannot be told apart, so the budget alone must decide.
        if thread.total == u32::MAX {
            thread.gaps = thread.spent;
        }
        thread.place = thread.place.wrapping_add(CompactLink::decode(link).offset);
        thread.links_taken = 0;
        *slot = thread.to_slot();
        Some(())
    }

    /// Whether a thread passes the test of an action.
    #[inline(always)]
    fn lets_pass(
        &self,
        kind: u8,
        operand: u16,
        thread: &CompactThread,
        reading: &Reading<'_>,
    ) -> bool {
        let Reading::Symbol(&Symbol { class, .. }) = *reading else {
            return kind != action::WITHIN || thread.total <= operand.into();
        };
        match kind {
            action::LETTER => {
                let place = self.first_place + usize::from(thread.place.wrapping_add(operand));
                self.program.letter(place) == class
            }
            action::CLASS => usize::from(operand) == class,
            action::CLASS_SET => {
                let bits = self.program.class_sets.get(usize::from(operand) + class / 8);
                bits.is_some_and(|bits| bits >> (class % 8) & 1 == 1)
            }
            _ => true,
        }
    }

    #[inline(always)]
    fn holds(&self, guard: u8) -> bool {
        match (self.program.guards.get(usize::from(guard).wrapping_sub(1)), self.sides) {
            (Some(assertion), Some(sides)) => {
                Assertion::row_holds(assertion, sides.before, sides.after)
            }
            _ => true,
        }
    }
}
