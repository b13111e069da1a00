//! The table of the automaton that the interpreter runs.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use are_runtime::format::{CLASS_MARK, Edge, LEAVE, Nfa, Question, Slot};

use super::nfa_graph::{Graph, Place, Price};
use super::{Packed, encode};
use crate::derive::{Deriver, Label, number_useful};
use crate::error::{Error, Result, Span};
use crate::expr::{Expr, Function, Kind};
use crate::limits::Fueled;

/// `patterns` are one pattern, or the variants of an enum.
pub(crate) fn table(deriver: &mut Deriver, patterns: &[Expr], span: &Span) -> Result<Vec<u8>> {
    let mut graph = Graph { deriver, places: Vec::new(), supplied_bounds: 0 };
    let accepting: Vec<usize> = patterns.iter().map(|_| graph.junction()).collect();
    let start = graph.junction();
    for (pattern, &end) in patterns.iter().zip(&accepting) {
        graph.lay(pattern, start, end, 0)?;
    }
    encode_graph(graph, start, patterns).map_err(|_| Error::too_complex(span.clone()))
}

fn encode_graph(graph: Graph<'_>, mut start: usize, patterns: &[Expr]) -> Fueled<Vec<u8>> {
    let Graph { deriver, places, supplied_bounds } = graph;
    if let [only] = places[start].silent[..] {
        start = only.target;
    }
    let order = useful_in_order(&places, start, patterns.len());
    let (mut first_slots, mut slot_count) = (vec![None; places.len()], 0);
    for &place in &order {
        first_slots[place] = Some(slot_count);
        slot_count += places[place].width;
    }
    // Sorted, the prices run from `Leave` through the known ones to those that are asked.
    let links = places.iter().flat_map(|place| place.reading.iter().chain(&place.silent));
    let mut labels: BTreeMap<Price, u32> = BTreeMap::from([(Price::Leave, LEAVE)]);
    labels.extend(links.map(|link| (link.price, 0)));
    labels.values_mut().zip(0..).for_each(|(label, number)| *label = number);
    let prices: Vec<Price> = labels.keys().copied().collect();
    let (known, asked) =
        prices.split_at(prices.partition_point(|price| !matches!(price, Price::Asked { .. })));

    let (mut slots, mut edges) = (Vec::new(), Vec::new());
    for Place { reading, silent, bound, width } in order.iter().map(|&place| &places[place]) {
        let [reading, silent, end] = [&[][..], reading, silent].map(|links| {
            edges.extend(links.iter().filter_map(|link| {
                Some(
                    Edge {
                        target: first_slots[link.target]?,
                        label: labels[&link.price],
                        weight: link.weight,
                    }
                    .encode(),
                )
            }));
            edges.len() as u32
        });
        let slot = Slot { reading, silent, end, bound: *bound, width: *width };
        slots.extend(core::iter::repeat_n(slot.encode(), *width as usize));
    }
    let (questions, wanted) = questions(deriver, asked)?;
    let words = words(deriver, patterns, asked)?;
    let word_ends: Vec<u32> = words
        .iter()
        .scan(0, |end, word| {
            *end += word.len() as u32;
            Some(*end)
        })
        .collect();
    let words = words.concat();
    Ok(encode(&Nfa {
        start: first_slots[start].unwrap_or(slot_count),
        accepting: patterns.len() as u32,
        outside: deriver.partition.outside.unwrap_or(u32::MAX),
        labels: known.len() as u32,
        supplied_bounds,
        slots: &slots,
        edges: &edges,
        prices: Packed::new(&price_rows(deriver, known)?).cells(),
        questions: &questions,
        wanted: &wanted,
        words: &words,
        word_ends: Packed::new(&word_ends).cells(),
        words_have_classes: words.iter().any(|&cell| u32::from_le_bytes(cell) >= CLASS_MARK),
    }))
}

/// The places on a path from `start` to one of the first `accepting`, which come last. They are
/// in reverse postorder, so that silent edges lead forwards except round a loop.
fn useful_in_order(places: &[Place], start: usize, accepting: usize) -> Vec<usize> {
    let targets = |place: usize| {
        places[place].silent.iter().chain(&places[place].reading).map(|link| link.target)
    };
    let arcs =
        (0..places.len()).flat_map(|place| targets(place).map(move |target| (place, target)));
    let mut unvisited = number_useful(places.len(), arcs, 0..accepting);
    unvisited[..accepting].fill(None);
    let mut order = Vec::new();
    let mut stack = Vec::from_iter(unvisited[start].take().map(|_| (start, targets(start))));
    while let Some((place, rest)) = stack.last_mut() {
        match rest.find(|&target| unvisited[target].take().is_some()) {
            Some(target) => stack.push((target, targets(target))),
            None => {
                order.push(*place);
                stack.pop();
            }
        }
    }
    order.into_iter().rev().chain(0..accepting).collect()
}

fn price_rows(deriver: &mut Deriver, known: &[Price]) -> Fueled<Vec<u32>> {
    let size = (deriver.partition.len() + 1).saturating_mul(known.len());
    deriver.fuel.spend(size.saturating_mul(3))?;
    let mut rows = vec![0; size];
    for (column, &price) in known.iter().enumerate() {
        let (missing, seen) = match price {
            Price::Only(label, cost) => (None, vec![(cost, label)]),
            Price::Known { function, wanted } => {
                let prices = deriver.prices(function, wanted)?;
                (prices.missing, prices.seen.clone())
            }
            _ => (Some(0), Vec::new()),
        };
        rows[column] = missing.map_or(0, |cost| cost + 1);
        // The least cost is written last.
        for &(cost, label) in seen.iter().rev() {
            for &class in deriver.labels.classes(label) {
                rows[(class as usize + 1) * known.len() + column] = cost + 1;
            }
        }
    }
    Ok(rows)
}

/// Encoded questions, and the symbols that they ask about.
type Questions = (Vec<[u8; 16]>, Vec<[u8; 4]>);

fn questions(deriver: &mut Deriver, asked: &[Price]) -> Fueled<Questions> {
    let (mut questions, mut symbols) = (Vec::new(), Vec::new());
    for &price in asked {
        if let Price::Asked { function, directions, wanted } = price {
            let (first, set) = (
                symbols.len() as u32,
                deriver.partition.symbols_of(deriver.labels.classes(wanted)),
            );
            deriver.fuel.spend(10 + 4 * set.len() as usize)?;
            symbols.extend(set.symbols().map(u32::to_le_bytes));
            questions
                .push(Question { function, directions, first, end: symbols.len() as u32 }.encode());
        }
    }
    Ok((questions, symbols))
}

/// The cells of each of [`Nfa::words`].
fn words(deriver: &mut Deriver, patterns: &[Expr], asked: &[Price]) -> Fueled<Vec<Vec<[u8; 4]>>> {
    // Past this, the interpreter gains more by sharing what the words have in common.
    const MOST_WORDS: usize = 16;
    let [Expr { kind: Kind::Similar(operator, operand), .. }] = patterns else {
        return Ok(Vec::new());
    };
    let Function::Supplied { number: function @ 0, directions: directions @ Question::FORWARD } =
        operator.function
    else {
        return Ok(Vec::new());
    };
    let start = deriver.lower(operand)?;
    let cell = |deriver: &Deriver, wanted: Label| {
        let set = deriver.partition.symbols_of(deriver.labels.classes(wanted));
        let question =
            asked.partition_point(|&price| price < Price::Asked { function, directions, wanted });
        set.first().filter(|_| set.len() == 1).unwrap_or(CLASS_MARK + question as u32).to_le_bytes()
    };
    let words = deriver.antimirov(start)?.words(MOST_WORDS).unwrap_or_default();
    Ok(words.iter().map(|word| word.iter().map(|&label| cell(deriver, label)).collect()).collect())
}
