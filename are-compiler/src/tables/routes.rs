//! The table for backtracking, from the tracer's graph.

use alloc::vec::Vec;

use are_accel::format::{GroupEnd, Options, Route, Routes};
use are_runtime::parts::{Boundary, LEAVE, Mark, Trace, WITHIN, field, ones};

use super::cells::encode;
use crate::base::map::Map;

/// These keep the table to 128 KiB, and the time to build it to a few milliseconds.
const MOST_OPTIONS: usize = 16_384;
const MOST_LINKS: usize = 4096;
/// The longest chain of free silent routes that leads against the order of the nodes.
const MOST_ROUNDS: usize = 32;

/// The one word of `L` or `T`, as the fields of [`Routes`] have it.
pub(crate) struct Word {
    pub matching: Vec<[u8; 8]>,
    pub length: u8,
    pub swaps: bool,
}

/// A route, with what decides whether it is among the [`Options`].
#[derive(Clone, Copy, Default)]
struct RouteDraft {
    route: Route,
    /// A node has room for only so many routes. The last then has no cost id, and leads on to a
    /// node with the rest.
    cost_id: Option<u32>,
    has_weight: bool,
    /// The first link of its own place, and whether it is that one and commits.
    place: Option<u32>,
    commits: bool,
}

struct RouteBuilder<'a> {
    trace: &'a Trace<'a>,
    has_rows: bool,
    /// For each node, its place and how many of that one's routes earlier nodes have.
    nodes: Map<(u32, usize)>,
    drafts: Vec<Vec<RouteDraft>>,
    /// The links of the trails, and the number of each by the one that it continues and its last link.
    trails: Vec<[u8; 4]>,
    trail_numbers: Map<(u8, [u8; 4]), u8>,
    /// How many more links may be looked at.
    work: usize,
}

/// It gives nothing for a graph that is large, has costs at run time, or has a free silent cycle.
pub(crate) fn table(trace: &Trace<'_>, classes: usize, word: Option<Word>) -> Option<Vec<u8>> {
    let graph = &trace.graph;
    let has_rows = word.is_some();
    let is_known = graph.questions.is_empty() && graph.supplied_bounds == 0;
    if !is_known || graph.links.len() > MOST_LINKS || trace.depth as usize > Routes::DEEPEST {
        return None;
    }
    let mut builder = RouteBuilder {
        trace,
        has_rows,
        nodes: Map::default(),
        drafts: Vec::new(),
        trails: vec![GroupEnd::NONE],
        trail_numbers: Map::default(),
        work: 4 * MOST_LINKS,
    };
    builder.nodes.number((0, 0), ());
    builder.nodes.number((graph.places.len().checked_sub(1)? as u32, 0), ());
    while let Some(&((place, given), ())) = builder.nodes.entries().get(builder.drafts.len()) {
        let mut drafts = builder.routes_from(place)?.split_off(given);
        if drafts.len() > Route::MOST {
            drafts.truncate(Route::MOST - 1);
            let target = builder.nodes.number((place, given + drafts.len()), ()) as u16;
            let route =
                Route { target, link: Route::NO_LINK, row: Route::NO_ROW, ..Route::default() };
            drafts.push(RouteDraft { route, ..RouteDraft::default() });
        }
        builder.drafts.push(drafts);
        if builder.drafts.len() * (classes + 1) > MOST_OPTIONS {
            return None;
        }
    }
    let mut nodes = Vec::new();
    let mut routes = Vec::new();
    for drafts in &builder.drafts {
        let gapless = |bits, draft: &RouteDraft| bits << 1 | u32::from(!draft.route.is(Route::GAP));
        nodes.push((routes.len() as u32 | drafts.iter().rfold(0, gapless) << 16).to_le_bytes());
        for draft in drafts {
            routes.push(draft.route.encode());
        }
    }
    let word = word.unwrap_or(Word { matching: Vec::new(), length: 0, swaps: false });
    Some(encode(&Routes {
        nodes: &nodes,
        routes: &routes,
        options: &builder.options(classes + 1)?,
        trails: &builder.trails,
        word: &word.matching,
        word_length: word.length,
        swaps: word.swaps,
    }))
}

impl RouteBuilder<'_> {
    /// Depth first, which is the order of preference.
    fn routes_from(&mut self, first: u32) -> Option<Vec<RouteDraft>> {
        let Trace { graph, marks, lengths, .. } = *self.trace;
        let mut drafts = Vec::new();
        let mut seen = vec![first];
        let place = graph.place(first as usize);
        let mut stack = vec![(place, place.reading, 0)];
        while let Some((place, number, trail)) = stack.pop() {
            if number == place.end {
                continue;
            }
            stack.push((place, number + 1, trail));
            self.work = self.work.checked_sub(1 + seen.len() / 16)?;
            let link = graph.link(number);
            let mark = Mark::decode(marks.get(number as usize));
            let flag = |is_set: bool, flag: u8| if is_set { flag } else { 0 };
            let flags = flag(mark.reads, Route::READS)
                | flag(mark.is_gap, Route::GAP)
                | flag(mark.is_notable, Route::NOTED)
                | flag(link.guard != 0 || matches!(link.cost_id, LEAVE | WITHIN), Route::CHECKED);
            let only_leads_on =
                flags == 0 && link.weight == 0 && graph.cost(0, link.cost_id) == Some(0);
            let own = if only_leads_on { number as u16 } else { Route::NO_LINK };
            let trail = mark.boundary.map_or(Some(trail), |end| self.continued(trail, own, end))?;
            if only_leads_on && link.target as usize + 1 < graph.places.len() {
                if !seen.contains(&link.target) {
                    let target = graph.place(link.target as usize);
                    seen.push(link.target);
                    stack.push((target, target.reading, trail));
                }
                continue;
            }
            // In the middle of a swap, the word's own distances do not hold.
            let row = field(&lengths[link.target as usize], 0) as u8;
            let route = Route {
                target: self.nodes.number((link.target, 0), ()) as u16,
                link: number as u16,
                flags: flags | flag(mark.boundary.is_some() && !only_leads_on, Route::NOTED),
                trail,
                bound: place.bound.min(u8::MAX.into()) as u8,
                row: if self.has_rows && !mark.is_notable { row } else { Route::NO_ROW },
            };
            drafts.push(RouteDraft {
                route,
                cost_id: Some(link.cost_id),
                has_weight: link.weight > 0 && link.cost_id != WITHIN,
                place: Some(place.reading),
                commits: mark.commits && number == place.reading,
            });
        }
        Some(drafts)
    }

    /// The number of `trail` followed by `link`, unless there are too many.
    fn continued(
        &mut self,
        trail: u8,
        link: u16,
        Boundary { opens, name, depth }: Boundary,
    ) -> Option<u8> {
        let end = GroupEnd { link, name, depth, opens }.encode();
        let number = self.trail_numbers.entry((trail, end), 0);
        if *number == 0 {
            *number = u8::try_from(self.trails.len()).ok()?;
            let length =
                self.trails[trail.into()..].iter().position(|&end| end == GroupEnd::NONE)?;
            self.trails.extend_from_within(usize::from(trail)..usize::from(trail) + length);
            self.trails.extend([end, GroupEnd::NONE]);
        }
        Some(*number)
    }

    /// Whether a route is free, if it can be taken at all. `column` is as in the table.
    #[inline(always)]
    fn is_free(&self, draft: &RouteDraft, column: usize) -> Option<bool> {
        let Some(cost_id) = draft.cost_id else { return Some(true) };
        let row = match draft.route.is(Route::READS) {
            true if column == 0 => return None,
            true => column,
            false => 0,
        };
        Some(self.trace.graph.cost(row, cost_id)? == 0 && !draft.has_weight)
    }

    /// The nodes, each after those that its free silent routes lead to.
    fn order(&self) -> Option<Vec<usize>> {
        let mut order = Vec::new();
        let mut is_done = vec![false; self.drafts.len()];
        for _ in 0..MOST_ROUNDS {
            for (node, drafts) in self.drafts.iter().enumerate().rev() {
                let waits = |draft: &RouteDraft| {
                    !is_done[usize::from(draft.route.target)]
                        && self.is_free(draft, 0) == Some(true)
                };
                if !is_done[node] && !drafts.iter().any(waits) {
                    is_done[node] = true;
                    order.push(node);
                }
            }
            if order.len() == self.drafts.len() {
                return Some(order);
            }
        }
        None
    }

    fn options(&self, columns: usize) -> Option<Vec<[u8; 8]>> {
        let order = self.order()?;
        let count = self.drafts.len();
        let mut all = vec![[0; 8]; columns * count];
        let mut goes_on = vec![false; count];
        for (column, all) in all.chunks_mut(count).enumerate() {
            for &node in &order {
                let options = self.options_of(&self.drafts[node], column, &goes_on);
                goes_on[node] =
                    options.free != 0 || column == 0 && node == Routes::ACCEPTING.into();
                all[node] = options.encode();
            }
        }
        Some(all)
    }

    /// `goes_on` says which nodes may get past the symbol at no cost.
    fn options_of(&self, drafts: &[RouteDraft], column: usize, goes_on: &[bool]) -> Options {
        let mut options = Options { plain: Options::NOT_PLAIN, ..Options::default() };
        let mut number = 0;
        while let Some(draft @ RouteDraft { route, .. }) = drafts.get(number) {
            let is_free = self.is_free(draft, column);
            let bit = 1 << number;
            options.open |= if is_free.is_some() { bit } else { 0 };
            if is_free == Some(true)
                && (route.is(Route::READS) || goes_on[usize::from(route.target)])
            {
                options.free |= bit;
                let is_barred = |later: &&RouteDraft| draft.commits && later.place == draft.place;
                number += drafts[number + 1..].iter().take_while(is_barred).count();
            }
            number += 1;
        }
        if let Some(first) = ones(options.free.into()).next()
            && drafts[first].route.flags == Route::READS
        {
            let Route { target, trail, .. } = drafts[first].route;
            options.plain = first as u8;
            options.trail = trail;
            options.next = target;
        }
        options
    }
}
