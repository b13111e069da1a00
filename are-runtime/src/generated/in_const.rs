//! Matching in `const` code, which cannot call the engines through their traits.

use super::engines::Tables;
use super::matcher::Compiled;
use crate::engine::dfa::Dfa;
use crate::engine::interpreter::{Interpreter, Threads};
use crate::fold::gap::{Folding, Gap};
use crate::program::tables::Table;
use crate::table::position::{Neighbour, Neighbours, Signature};
use crate::table::symbols::{Symbol, SymbolMap};
use crate::table::utf8::decode;

/// Whole-input membership in `const` code. `symbols` has no `phf` part, and `LEN` is the size of
/// the interpreter's state, which stands in where there is no DFA.
pub const fn matches_const<T: Tables, const LEN: usize>(symbols: &[u8], input: &str) -> bool {
    let (dfa, graph, folding) = const {
        let dfa = if Compiled::<T>::PLAN.has(Table::Dfa) { Some(T::ENCODED.dfa()) } else { None };
        let folding = Folding::new(Compiled::<T>::FOLD.as_ref(), T::ENCODED.signatures());
        (dfa, if dfa.is_some() { &[] } else { T::ENCODED.table(Table::Graph) }, folding)
    };
    let interpreter = Interpreter::read(graph);
    let state = &mut [0; LEN];
    let spare = &mut [0; LEN];
    let mut run = match dfa {
        Some(dfa) => ConstRun::Dfa(dfa, dfa.start),
        None => {
            let mut threads = interpreter.threads::<false>(state, spare);
            threads.spawn(0);
            ConstRun::Interpreter(threads)
        }
    };
    let symbols = &SymbolMap::read(symbols, None);
    match folding {
        Some(folding) => run.read_folded(&folding, symbols, input.as_bytes()),
        None => run.read(symbols, input.as_bytes()),
    }
    run.accepts()
}

/// [`SymbolMap::symbol_at`] for a map with no `phf` part, which `const` code cannot call.
#[inline]
const fn symbol_at(symbols: &SymbolMap<'_>, text: &[u8], at: usize) -> Symbol {
    let lead = text[at];
    if (lead as usize) < symbols.direct.len() {
        let class = symbols.direct[lead as usize] as usize;
        return Symbol { value: lead as u32, class, end: at + 1 };
    }
    let (value, end) = decode(lead, text, at);
    let class = match symbols.quick_class::<false>(value) {
        Some(class) => class,
        None => symbols.class_by_range::<false>(value),
    };
    Symbol { value, class, end }
}

/// An engine with its state.
enum ConstRun<'a> {
    Dfa(Dfa<'a>, u32),
    Interpreter(Threads<'a, false>),
}

impl ConstRun<'_> {
    #[inline]
    const fn step(&mut self, class: usize, kind: Neighbour) {
        match self {
            Self::Dfa(dfa, state) => *state = dfa.next(*state, class),
            Self::Interpreter(threads) => {
                threads.look_ahead(kind.only());
                threads.step(class, kind);
            }
        }
    }

    #[inline]
    const fn pass(&mut self, folding: &Folding<'_>, signature: Signature) {
        match self {
            _ if !folding.has_assertions() => {}
            Self::Dfa(..) => self.step(
                folding.signatures.first_class as usize + signature.0 as usize,
                Neighbour::EDGE,
            ),
            Self::Interpreter(threads) => threads.pass(signature),
        }
    }

    #[inline]
    const fn read(&mut self, symbols: &SymbolMap<'_>, input: &[u8]) {
        let mut at = 0;
        while at < input.len() {
            let symbol = symbol_at(symbols, input, at);
            self.step(symbol.class, symbols.neighbour(symbol.class));
            at = symbol.end;
        }
    }

    #[inline]
    const fn read_folded(&mut self, folding: &Folding<'_>, symbols: &SymbolMap<'_>, input: &[u8]) {
        let mut at = 0;
        let mut gap = Gap::after(Neighbour::EDGE);
        while let Some(character) = folding.fold.character_at(input, at) {
            let kind = symbols.neighbour(symbol_at(symbols, input, at).class);
            let mut before = gap;
            let mut offset = 0;
            at = character.end;
            gap = folding.gap_after(gap, &character, kind);
            while offset < character.folded.len() {
                let symbol = symbol_at(symbols, character.folded, offset);
                self.pass(folding, folding.signature(before, kind));
                self.step(symbol.class, Neighbour::EDGE);
                before = gap;
                offset = symbol.end;
            }
        }
        self.pass(folding, folding.signature(gap, Neighbour::EDGE));
    }

    #[inline]
    const fn accepts(&mut self) -> bool {
        match self {
            Self::Dfa(dfa, state) => dfa.accepts(*state),
            Self::Interpreter(threads) => {
                threads.look_ahead(Neighbours::EDGE);
                threads.accepted().is_some()
            }
        }
    }
}
