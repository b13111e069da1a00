//! The interpreter's state in a few bits a slot, for a stream that keeps many between its pieces.
//!
//! A packed state is the kind of the last symbol, and then for each slot 0, or 1 more than its
//! thread's total and budget spent as one number. The compiler has made sure that this fits.

use are_runtime::parts::{Interpreter, Neighbour, RuntimeParams, Thread};

/// The length of a state that is packed in `bits` a slot, which divides 64.
#[inline]
pub const fn packed_len(interpreter: &Interpreter<'_>, bits: u8) -> usize {
    1 + (interpreter.graph.slots as usize * bits as usize).div_ceil(64)
}

#[inline]
pub(crate) fn pack(interpreter: &Interpreter<'_>, state: &mut [u64], bits: u8, packed: &mut [u64]) {
    let Some((kind, slots)) = packed.split_first_mut() else { return };
    *kind = state.first().copied().unwrap_or(0);
    slots.fill(0);
    let mut last = (usize::MAX, 0);
    interpreter.threads::<false>(state, &mut []).each(&mut |number, thread| {
        let place = interpreter.graph.place(number);
        last = (number, if last.0 == number { last.1 + 1 } else { place.slot as usize });
        let (at, value) =
            (last.1 * usize::from(bits), 1 + thread.total * (place.bound + 1) + thread.spent);
        slots
            .iter_mut()
            .skip(at / 64)
            .take(1)
            .for_each(|block| *block |= u64::from(value) << (at % 64));
    });
}

#[inline]
pub(crate) fn unpack(
    interpreter: &Interpreter<'_>,
    params: &dyn RuntimeParams,
    packed: &[u64],
    bits: u8,
    state: &mut [u64],
) {
    let Some((&kind, slots)) = packed.split_first() else { return };
    let mut threads = interpreter.threads::<false>(state, &mut []);
    threads.begin(params, Neighbour(kind as u8));
    for number in 0..interpreter.graph.places.len() {
        let place = interpreter.graph.place(number);
        for at in
            (place.slot..place.slot + place.width).map(|slot| slot as usize * usize::from(bits))
        {
            let block = slots.get(at / 64).map_or(0, |block| block >> (at % 64));
            let Some(value) = (block as u32 & ((1 << bits) - 1)).checked_sub(1) else { break };
            let budgets = place.bound.saturating_add(1);
            threads
                .put(number, Thread { total: value / budgets, spent: value % budgets, start: 0 });
        }
    }
}
