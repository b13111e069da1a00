//! Runs in a small state, where a high bound has made the full one large.
//!
//! A place needs a slot for each unit of a bound at worst, but seldom holds more than a few threads.
//! To clear or copy all those slots would take far longer than to read a symbol. So a call first
//! runs in a narrow state, and again in the full one only if a place fills up.

use super::sweep::{CROWDED, HAS_NARROW, SET_BITS};
use super::threads::Interpreter;
use crate::engine::room::Room;
use crate::table::bits::ones;
use crate::table::graph::{NARROW_WIDTH, is_far_smaller};

fn is_crowded(state: &[u64]) -> bool {
    state.first().is_some_and(|&note| note >= CROWDED)
}

impl Interpreter<'_> {
    /// Where a narrow state comes from, if one pays. For spans it holds the spare words too.
    #[inline(always)]
    pub(super) fn narrow_room(&self, room: Room, spans: bool) -> Option<Room> {
        let slots = u32::from_le_bytes(*self.graph.narrow_slots.last().filter(|_| HAS_NARROW)?);
        let stride = 1 + usize::from(spans);
        let words = stride * (self.note_words + self.set_words + stride * slots as usize);
        is_far_smaller(words, room.words).then_some(Room { words, ..room })
    }

    /// What `act` gives in a narrow state, unless none pays or the threads outgrow it.
    #[inline(always)]
    fn narrowly<R: Default>(
        &self,
        room: Room,
        spans: bool,
        mut act: impl FnMut(&mut [u64]) -> R,
    ) -> Option<R> {
        let room = self.narrow_room(room, spans)?;
        room.borrow(|state| Some(act(&mut state[..room.words])).filter(|_| !is_crowded(state)))
    }

    /// Lends `act` a zeroed state. It may run twice, and then its first result is void.
    #[inline(always)]
    pub(crate) fn with_state<R: Default>(
        &self,
        room: Room,
        spans: bool,
        mut act: impl FnMut(&mut [u64]) -> R,
    ) -> R {
        self.narrowly(room, spans, &mut act).unwrap_or_else(|| room.borrow(act))
    }

    /// Lets `act` go on with a narrow copy of a full `state`, which stays as it was if that fails.
    #[inline(always)]
    pub(super) fn in_narrow_copy<R: Default>(
        &self,
        room: Room,
        state: &mut [u64],
        mut act: impl FnMut(&mut [u64]) -> R,
    ) -> Option<R> {
        self.narrowly(room, false, |copy| {
            self.copy(state, copy);
            let result = (!is_crowded(copy)).then(|| act(copy)).filter(|_| !is_crowded(copy))?;
            self.copy(copy, state);
            Some(result)
        })?
    }

    /// Copies the live threads of a state without spans. Either may be narrow.
    pub(crate) fn copy(&self, from: &[u64], to: &mut [u64]) {
        let (header, to_is_narrow) = (self.note_words + self.set_words, self.is_narrow(to, false));
        let slots = |number: usize, is_narrow: bool| {
            let place =
                if is_narrow { self.graph.narrow_place(number) } else { self.graph.place(number) };
            header + place.slot as usize..header + (place.slot + place.width) as usize
        };
        to[..header].copy_from_slice(&from[..header]);
        for (word, &set) in from[self.note_words..header].iter().enumerate() {
            for number in ones((set as u32).into()).map(|bit| word * SET_BITS + bit) {
                let threads = &from[slots(number, self.is_narrow(from, false))];
                let count = 1 + threads.windows(2).take_while(|pair| pair[0] != pair[1]).count();
                if to_is_narrow && count >= NARROW_WIDTH as usize {
                    to[0] |= CROWDED;
                }
                // The repeat of the last thread ends the list.
                let list = threads[..count].iter().chain(&threads[count - 1..count]);
                to[slots(number, to_is_narrow)]
                    .iter_mut()
                    .zip(list)
                    .for_each(|(slot, thread)| *slot = *thread);
            }
        }
    }
}
