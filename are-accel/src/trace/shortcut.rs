//! Groups and edits from the table of routes.

use are_runtime::parts::{FEW_GROUPS, FewGroups, Matched, Shortcut, VisitLink};

use super::backtracker::{Event, find_way};
use super::routes::{Options, Route, Routes};

#[derive(Debug)]
pub(crate) struct ByRoutes;

impl Shortcut for ByRoutes {
    #[inline]
    fn groups(&self, matched: &Matched<'_>, page: usize) -> Option<FewGroups> {
        let first = page * FEW_GROUPS;
        if first >= matched.table.trace.groups as usize {
            return Some(FewGroups::default());
        }
        let table = &Routes::read(matched.table.routes);
        let mut recorder = Recorder { table, open: [0; _], first, groups: FewGroups::default() };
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
        let table = &Routes::read(matched.table.routes);
        find_way(table, matched, &mut |way| {
            for &Event { at, link, cost, trail } in way {
                let ends = table.trail(trail).filter(|end| end.link != Route::NO_LINK);
                ends.for_each(|end| visit(end.link.into(), 0, at as usize));
                if link != Route::NO_LINK {
                    visit(link.into(), cost.into(), at as usize);
                }
            }
        })
    }
}

struct Recorder<'r> {
    table: &'r Routes<'r>,
    /// Where the group that is open at each depth starts.
    open: [usize; Routes::DEEPEST],
    /// The number of the first of `groups`.
    first: usize,
    groups: FewGroups,
}

impl Recorder<'_> {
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
        let (table, bytes, mut node, mut at) = (*self.table, text.get(..span.end)?, 0, span.start);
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
                _ if !free.is_power_of_two() => return None,
                _ if plain != Options::NOT_PLAIN => (trail, next, end),
                _ => {
                    let route = table.route(node, free.trailing_zeros());
                    (route.trail, route.target, if route.is(Route::READS) { end } else { at })
                }
            };
            if trail != 0 {
                self.pass(trail, at);
            }
            (node, at) = (next, end);
        }
        (at == span.end).then_some(())
    }
}
