//! Matching in `const` code, which cannot call the engines through their traits.

use are_runtime::parts::{Dfa, Interpreter, Neighbours, SymbolMap};

use super::matcher::{Compiled, Tables};
use crate::program::plan::Table;

/// Whole-input membership in `const` code. `symbols` has no `phf` part, and `LEN` is the size of
/// the interpreter's state, which stands in where there is no DFA.
pub const fn matches_const<T: Tables, const LEN: usize>(symbols: &[u8], input: &str) -> bool {
    let (dfa, graph) = const {
        let dfa = Compiled::<T>::WHOLE.plain.dfa;
        (dfa, if dfa.is_some() { &[] } else { T::ENCODED.table(Table::Graph) })
    };
    matches_in_const(
        &SymbolMap::read(symbols, None),
        dfa,
        graph,
        [&mut [0; LEN], &mut [0; LEN]],
        input.as_bytes(),
    )
}

/// Membership in `const` code. `symbols` has no `phf` part, and the scratch is zeroed.
const fn matches_in_const(
    symbols: &SymbolMap<'_>,
    dfa: Option<Dfa<'_>>,
    graph: &[u8],
    [state, spare]: [&mut [u64]; 2],
    input: &[u8],
) -> bool {
    let mut at = 0;
    if let Some(dfa) = dfa {
        let mut state = dfa.start;
        while at < input.len() {
            let symbol = symbols.symbol_at_const(input, at);
            (state, at) = (dfa.next(state, symbol.class), symbol.end);
        }
        return dfa.accepts(state);
    }
    let interpreter = Interpreter::read(graph);
    let mut threads = interpreter.threads::<false>(state, spare);
    threads.spawn(0);
    while at < input.len() && !threads.is_dead() {
        let symbol = symbols.symbol_at_const(input, at);
        threads.look_ahead(symbols.neighbour(symbol.class).only());
        threads.step(symbol.class, symbols.neighbour(symbol.class));
        at = symbol.end;
    }
    threads.look_ahead(Neighbours::EDGE);
    threads.accepted().is_some()
}
