//! Groups and edits from the table of routes.

use are_runtime::parts::{FEW_GROUPS, FewGroups, Matched, Shortcut, VisitLink, ones};

use super::backtracker::{RouteEvent, find_way};
use super::routes::{Options, Route, Routes};

/// The shortcut of one pattern. It holds the encoded [`Routes`].
#[derive(Clone, Copy, Debug)]
pub struct ByRoutes<'a>(pub(crate) &'a [u8]);

impl ByRoutes<'_> {
    /// It gives nothing for a pattern that has no routes.
    #[inline]
    pub const fn as_dyn(&self) -> Option<&dyn Shortcut> {
        if self.0.is_empty() { None } else { Some(self) }
    }
}

impl Shortcut for ByRoutes<'_> {
    #[inline]
    fn groups(&self, matched: &Matched<'_>, page: usize) -> Option<FewGroups> {
        let first = page * FEW_GROUPS;
        if first >= matched.trace.groups as usize {
            return Some(FewGroups::default());
        }
        let table = &Routes::read(self.0);
        let mut recorder =
            GroupCollector { table, open: [0; _], first, groups: FewGroups::default() };
        if matched.distance > 0 || recorder.one_pass(matched).is_none() {
            recorder.groups = FewGroups::default();
            find_way(table, matched, &mut |way| {
                way.iter().for_each(|event| recorder.pass(event.trail, event.at as usize))
            })?;
        }
        Some(recorder.groups)
    }

    #[inline]
    fn links(&self, matched: &Matched<'_>, visit: VisitLink<'_>) -> Option<()> {
        let table = &Routes::read(self.0);
        find_way(table, matched, &mut |way| {
            for &RouteEvent { at, link, cost, trail } in way {
                let ends = table.trail(trail).filter(|end| end.link != Route::NO_LINK);
                ends.for_each(|end| visit(end.link.into(), 0, at as usize));
                if link != Route::NO_LINK {
                    visit(link.into(), cost.into(), at as usize);
                }
            }
        })
    }
}

/// The one free route from `node` that can get past both of the next two symbols, if there is just one.
/// So `on | off` is still read in one pass.
#[inline]
fn only_lasting_route(table: &Routes<'_>, node: u16, columns: [usize; 2]) -> Option<Route> {
    let mut lasting =
        free_routes(table, node, columns[0]).filter(|route| may_last(table, route, columns));
    lasting.next().filter(|_| lasting.next().is_none())
}

#[inline]
fn free_routes<'t>(
    table: &'t Routes<'_>,
    node: u16,
    column: usize,
) -> impl Iterator<Item = Route> + 't {
    ones(table.options(node, column).free.into())
        .map(move |number| table.route(node, number as u32))
}

/// It looks behind one silent route, and takes any further one to last.
#[inline]
fn may_last(table: &Routes<'_>, route: &Route, [column, next_column]: [usize; 2]) -> bool {
    let goes_on = |route: &Route| {
        !route.is(Route::READS)
            || route.target == Routes::ACCEPTING
            || table.options(route.target, next_column).free != 0
    };
    if route.is(Route::READS) || route.target == Routes::ACCEPTING {
        return goes_on(route);
    }
    free_routes(table, route.target, column).any(|route| goes_on(&route))
}

struct GroupCollector<'r> {
    table: &'r Routes<'r>,
    /// Where the group that is open at each depth starts.
    open: [usize; Routes::DEEPEST],
    /// The number of the first of `groups`.
    first: usize,
    groups: FewGroups,
}

impl GroupCollector<'_> {
    #[inline(always)]
    fn pass(&mut self, trail: u8, at: usize) {
        for end in self.table.trail(trail) {
            let start = &mut self.open[usize::from(end.depth) % Routes::DEEPEST];
            if end.opens {
                *start = at;
            } else if let Some(group) =
                self.groups.get_mut(usize::from(end.name).wrapping_sub(self.first))
            {
                *group = [*start + 1, at];
            }
        }
    }

    /// Reads a span that needs no edit, if each symbol leaves one free route: the pattern is then
    /// *one-pass* for it. As the span is known to match, that route needs no check.
    #[inline(always)]
    fn one_pass(&mut self, Matched { symbols, text, span, .. }: &Matched<'_>) -> Option<()> {
        let table = *self.table;
        let bytes = text.get(..span.end)?;
        let mut node = 0;
        let mut at = span.start;
        while node != Routes::ACCEPTING {
            let (column, end) = Routes::column(symbols, bytes, at);
            let options @ Options { free, plain, trail, next, .. } = table.options(node, column);
            if options.only_stays_at(node) {
                // Round a loop, no look-up need wait for the one before.
                let staying = *table.encoded_options(node, column);
                at = end;
                while let (column, end) = Routes::column(symbols, bytes, at)
                    && *table.encoded_options(node, column) == staying
                {
                    at = end;
                }
                continue;
            }
            let (trail, next, end) = match free {
                _ if !free.is_power_of_two() => {
                    let next_column = Routes::column(symbols, bytes, end).0;
                    let route = only_lasting_route(&table, node, [column, next_column])?;
                    (route.trail, route.target, if route.is(Route::READS) { end } else { at })
                }
                _ if plain != Options::NOT_PLAIN => (trail, next, end),
                _ => {
                    let route = table.route(node, free.trailing_zeros());
                    (route.trail, route.target, if route.is(Route::READS) { end } else { at })
                }
            };
            if trail != 0 {
                self.pass(trail, at);
            }
            node = next;
            at = end;
        }
        (at == span.end).then_some(())
    }
}
