//! The distance to one word under a `dyn` cost function.
//!
//! Such an automaton is a chain, so its threads are one column of the edit-distance table. It is
//! updated in place, and only over the band of cells that are still within the bound.

use super::{CLASS_MARK, FORBIDDEN, Nfa, SUPPLIED_BOUND};
use crate::cost::Supplies;
use crate::symbols::{Symbol, SymbolMap};

impl Nfa<'_> {
    /// The distance of `input`. The caller checks that `word` is not empty.
    #[inline(always)]
    pub(crate) fn word_distance(
        &self,
        symbols: &SymbolMap<'_>,
        supplies: &impl Supplies,
        scratch: &mut [u64],
        input: &[u8],
    ) -> Option<u32> {
        let bound = u64::from(match self.slot(self.start as usize).bound {
            SUPPLIED_BOUND => *supplies.bounds().first()?,
            literal => literal,
        });
        let cost = |seen, wanted| supplies.cost(0, seen, wanted).map_or(FORBIDDEN, u64::from);
        let price = |seen: Option<Symbol>, position: usize| {
            let wanted = u32::from_le_bytes(self.word[position]);
            match seen.map(|seen| seen.value) {
                _ if wanted >= CLASS_MARK => {
                    self.ask(supplies, (wanted - CLASS_MARK) as usize, seen)
                }
                seen if seen == Some(wanted) => 0,
                seen => cost(seen, Some(wanted)),
            }
        };
        let length = self.word.len();
        let column = scratch.get_mut(..=length)?;
        // Carries the band's last cell on through missing symbols.
        let extend = |column: &mut [u64], mut last: usize| {
            while last < length {
                let next = column[last] + price(None, last);
                if next > bound {
                    break;
                }
                last += 1;
                column[last] = next;
            }
            last
        };
        column[0] = 0;
        let (mut first, mut last, mut at) = (0, extend(column, 0), 0);
        while let Some(seen) = symbols.symbol_at(input, at) {
            if seen.class as u32 == self.outside {
                return None;
            }
            at = seen.end;
            let extra = cost(Some(seen.value), None);
            if last < length {
                last += 1;
                column[last] = FORBIDDEN;
            }
            let mut diagonal = column[first];
            let mut above = diagonal + extra;
            column[first] = above;
            let mut least = above;
            for position in first..last {
                let before = column[position + 1];
                above = (diagonal + price(Some(seen), position))
                    .min(before + extra)
                    .min(above + price(None, position))
                    .min(FORBIDDEN);
                (diagonal, column[position + 1]) = (before, above);
                least = least.min(above);
            }
            if least > bound {
                return None;
            }
            while column[first] > bound {
                first += 1;
            }
            if above <= bound {
                last = extend(column, last);
            }
            while column[last] > bound {
                last -= 1;
            }
        }
        (last == length).then(|| column[length] as u32)
    }
}
