//! The table of the compact machine: graphs, with each distinct shape and action written once.

use alloc::string::String;
use alloc::vec::Vec;

use are_runtime::parts::{
    Action, Assertion, Compact, CompactLink, GroupEdge, Outlook, Packing, Room, Shape, action,
};

use super::cells::{Numbers, encode, list};
use super::graph::GraphTables;
use crate::base::gather::Gather;
use crate::base::limits::{Fueled, OutOfFuel};
use crate::base::map::Map;
use crate::derive::deriver::Deriver;
use crate::graph::network::{Move, Network, Test};
use crate::graph::nfa_builder::NfaBuilder;
use crate::graph::room::{MatchStarts, RoomFinder};

#[derive(PartialEq, Eq, Hash)]
struct OwnedShape {
    reading: Vec<CompactLink>,
    silent: Vec<CompactLink>,
    bound: u32,
    outlook: Outlook,
}

/// One member, as it is given to [`CompactTables::add`].
pub(crate) struct MemberGraph<'a> {
    pub network: &'a Network,
    /// The names of its groups, each followed by a space.
    pub names: String,
    /// The most that any of its threads can have paid.
    pub greatest_total: u32,
    /// What may be spent on working out how many threads it needs room for.
    pub room_work: u64,
}

#[derive(Default)]
pub(crate) struct CompactTables {
    /// Where the places of each member end.
    ends: Vec<u32>,
    names: Vec<String>,
    places: Vec<u32>,
    /// Pairs of a shape and a letter.
    kinds: Map<[u32; 2]>,
    shapes: Map<OwnedShape>,
    encoded_shapes: Vec<u8>,
    links: Vec<[u8; 4]>,
    actions: Map<Action>,
    class_sets: Map<Vec<u8>>,
    guards: Map<Assertion>,
    /// It has the questions. Only a pattern that is alone in its table can have any.
    asking: GraphTables,
    /// What each member needs for whole input.
    pub whole_rooms: Vec<Room>,
    search_room: Room,
    /// Whether some thread can tell its least distance only by a walk through the graph.
    pub has_unknown_outlook: bool,
    packing: Packing,
}

/// The bits that it takes to write every number up to this one.
fn bits_for(greatest: u32) -> u8 {
    (u32::BITS - greatest.leading_zeros()) as u8
}

/// The machine has narrow fields. A pattern that they cannot hold counts as too much work.
fn narrow<Wide, Narrow: TryFrom<Wide>>(number: Wide) -> Fueled<Narrow> {
    Narrow::try_from(number).map_err(|_| OutOfFuel)
}

/// What leads from one place to another, by a sum that wraps.
fn offset(from: usize, to: usize) -> u16 {
    to.wrapping_sub(from) as u16
}

/// The class that a move reads, if it reads just one.
fn only_class(deriver: &Deriver, step: &Move) -> Option<u32> {
    let Test::Symbols(label) = step.test else { return None };
    if let &[only] = deriver.labels.classes(label) { Some(only) } else { None }
}

impl CompactTables {
    pub fn add(&mut self, builder: &mut NfaBuilder<'_>, member: MemberGraph<'_>) -> Fueled<()> {
        let network = member.network;
        if network.vertices.len() > Compact::MOST_PLACES {
            return Err(OutOfFuel);
        }
        let is_asked =
            |step: &Move| matches!(step.test, Test::Asked { .. } | Test::Placeholder { .. });
        if network.vertices.iter().any(|vertex| vertex.moves.iter().any(is_asked)) {
            self.asking = GraphTables::new(builder, network)?;
        }
        let letters = network.vertices.iter().map(|vertex| {
            vertex.moves.iter().find_map(|step| only_class(builder.deriver, step)).unwrap_or(0)
        });
        let letters: Vec<u32> = letters.gather();
        let outlooks = network.outlooks();
        for (place, outlook) in outlooks.iter().enumerate() {
            let shape = self.shape(builder, network, &letters, place, *outlook)?;
            let kind = [self.intern(shape)?, letters[place]];
            self.places.push(self.kinds.number(kind, ()) as u32);
        }
        self.ends.push(self.places.len() as u32);

        let finder = RoomFinder::new(network, builder.deriver)?;
        let mut whole_room = finder.room(MatchStarts::AtTheStart, member.room_work);
        if outlooks.contains(&Outlook::Unknown) {
            whole_room.closure = finder.room_for_all().closure;
            self.has_unknown_outlook = true;
        }
        self.whole_rooms.push(whole_room);
        // A search has many more subsets, and they differ little in size.
        self.search_room =
            self.search_room.max(finder.room(MatchStarts::Anywhere, member.room_work / 8));

        let greatest_bound = network.vertices.iter().map(|vertex| vertex.budget.bound).max();
        let Packing { place_bits, spent_bits, total_bits } = self.packing;
        self.packing = Packing {
            place_bits: place_bits.max(bits_for(network.vertices.len() as u32)),
            spent_bits: spent_bits.max(bits_for(greatest_bound.unwrap_or(0))),
            total_bits: total_bits.max(bits_for(member.greatest_total)),
        };
        self.names.push(member.names);
        Ok(())
    }

    fn intern(&mut self, shape: OwnedShape) -> Fueled<u32> {
        if self.shapes.get(&shape).is_none() {
            let first_silent = self.links.len() + shape.reading.len();
            let encoded = Shape::encode(self.links.len(), first_silent, shape.bound, shape.outlook);
            self.encoded_shapes.extend(encoded.ok_or(OutOfFuel)?);
            for link in shape.reading.iter().chain(&shape.silent) {
                self.links.push(link.encode());
            }
            narrow::<usize, u16>(self.links.len())?;
        }
        Ok(self.shapes.number(shape, ()) as u32)
    }

    fn shape(
        &mut self,
        builder: &mut NfaBuilder<'_>,
        network: &Network,
        letters: &[u32],
        place: usize,
        outlook: Outlook,
    ) -> Fueled<OwnedShape> {
        let vertex = &network.vertices[place];
        let mut shape = OwnedShape {
            reading: Vec::new(),
            silent: Vec::new(),
            bound: vertex.budget.bound,
            outlook,
        };
        for (number, step) in vertex.moves.iter().enumerate() {
            builder.deriver.fuel.spend(20 + number + builder.deriver.partition.len())?;
            let (kind, operand) = match (step.test, step.boundary) {
                (Test::Symbols(_), _) => {
                    self.reading(builder.deriver, network, letters, place, number)
                }
                (Test::Asked { .. } | Test::Placeholder { .. }, _) => {
                    (action::ASK, self.asking.question_number(step.test))
                }
                (Test::Leave, _) => (action::LEAVE, 0),
                (Test::Within, _) => (action::WITHIN, step.weight),
                (Test::Silent, None) => (action::SILENT, 0),
                (Test::Silent, Some(boundary)) => {
                    let edge = GroupEdge { name: boundary.name, depth: boundary.depth };
                    (
                        if boundary.opens { action::OPEN } else { action::CLOSE },
                        edge.encode().into(),
                    )
                }
            };
            let is_gap = builder.is_ordered && step.is_gap(vertex, &network.vertices[step.target]);
            let guard =
                if step.guard.is_always() { 0 } else { 1 + self.guards.number(step.guard, ()) };
            let action = Action {
                kind: kind + if is_gap { action::GAP } else { 0 },
                guard: narrow(guard)?,
                operand: narrow(operand)?,
                cost: narrow(step.cost)?,
                weight: if step.test == Test::Within { 0 } else { narrow(step.weight)? },
            };
            let link = CompactLink {
                action: narrow(self.actions.number(action, ()))?,
                offset: offset(place, step.target),
            };
            if step.test.reads() { shape.reading.push(link) } else { shape.silent.push(link) }
        }
        Ok(shape)
    }

    /// The kind and the operand for the move of this number, which reads a label. They are chosen so
    /// that they stay the same from one letter of a word to the next.
    fn reading(
        &mut self,
        deriver: &Deriver,
        network: &Network,
        letters: &[u32],
        place: usize,
        number: usize,
    ) -> (u8, u32) {
        let moves = &network.vertices[place].moves;
        let step = &moves[number];
        if let Some(class) = only_class(deriver, step) {
            let mut nearby = [place].into_iter().chain(moves.iter().map(|step| step.target));
            return match nearby.find(|&near| letters[near] == class) {
                Some(near) => (action::LETTER, offset(place, near).into()),
                None => (action::CLASS, class),
            };
        }
        // A substitution takes any symbol but the wanted one. It may as well take that too, as the
        // earlier move which matches it then wins.
        let always_wins = |earlier: &&Move| {
            (earlier.target, earlier.guard, earlier.weight)
                == (step.target, step.guard, step.weight)
                && earlier.cost < step.cost
        };
        let mut set = vec![0u8; deriver.partition.len().div_ceil(8)];
        for taken in moves[..number].iter().filter(always_wins).chain([step]) {
            let Test::Symbols(label) = taken.test else { continue };
            for &class in deriver.labels.classes(label) {
                set[class as usize / 8] |= 1 << (class % 8);
            }
        }
        let set_bytes = set.len();
        (action::CLASS_SET, (set_bytes * self.class_sets.number(set, ())) as u32)
    }

    pub fn table(&self) -> Vec<u8> {
        let end_of_links = (self.links.len() as u16).to_le_bytes();
        let mut class_sets = Vec::new();
        for (set, _) in self.class_sets.entries() {
            class_sets.extend_from_slice(set);
        }
        let mut kinds = Vec::new();
        for (kind, _) in self.kinds.entries() {
            kinds.extend_from_slice(kind);
        }
        let program = encode(&Compact {
            members: Numbers::new(&[&[0], &self.ends[..]].concat()).cells(),
            places: Numbers::new(&self.places).cells(),
            kinds: Numbers::new(&kinds).cells(),
            shapes: &[&self.encoded_shapes[..], &end_of_links].concat(),
            links: &self.links,
            actions: &self.actions.entries().iter().map(|entry| entry.0.encode()).gather(),
            class_sets: &class_sets,
            guards: &self.guards.entries().iter().map(|entry| entry.0.0).gather(),

            whole_room: self.whole_rooms.iter().copied().fold(Room::default(), Room::max),
            search_room: self.search_room,
            packing: self.packing,
            questions: &encode(&self.asking.questions()),
            ask: None,
        });
        [program, list(self.names.iter().map(String::as_bytes))].concat()
    }
}
