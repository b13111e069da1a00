//! The stretches of a pattern that Myers's method looks for in vector lanes.

use alloc::vec::Vec;

use are_accel::format::{Savings, Window, WindowEntry};

use super::frequency::{Frequencies, Nibbles};
use super::paths::{self, Operators, PathFinder, PathStep, Paths};
use crate::base::gather::Gather;
use crate::base::limits::{Fueled, UNLIMITED};
use crate::expr::tree::{Expr, Kind};

/// The time for a byte, for each 16 symbols of a window.
const LANE_COST: f64 = 0.06;
/// How much dearer than no filter a plan may seem. The rates are high guesses, and a filter that
/// proves worse is dropped during the search.
const MOST_COST: f64 = 1.5;
/// Each path takes a pass of its own.
const MOST_PATHS: usize = 6;

/// The fields of [`Windows`](are_accel::format::Windows).
#[derive(Default)]
pub(crate) struct WindowPlan {
    pub entries: Vec<WindowEntry>,
    pub blocks: Vec<[u8; 64]>,
    pub swaps: bool,
    pub savings: Savings,
    pub lead: u32,
    /// The time for a byte with the first tier.
    pub cost: Option<f64>,
}

impl WindowPlan {
    fn is_better_than(&self, other: &Self) -> bool {
        self.cost.is_some_and(|cost| other.cost.is_none_or(|other| cost < other))
    }

    /// The plan for the matches of either, unless one has no windows, or has them in tiers.
    fn or(mut self, other: Self) -> Self {
        let has_tiers =
            self.entries.iter().chain(&other.entries).any(|entry| entry.slack_per_edit > 0);
        let Some((one, another)) = self.cost.zip(other.cost).filter(|_| !has_tiers) else {
            return Self::default();
        };
        let moved = |entry: WindowEntry| WindowEntry {
            first_block: entry.first_block + self.blocks.len() as u32,
            ..entry
        };
        self.entries.extend(other.entries.into_iter().map(moved));
        self.blocks.extend(other.blocks);
        Self {
            swaps: self.swaps || other.swaps,
            savings: Savings {
                before: self.savings.before.min(other.savings.before),
                after: self.savings.after.min(other.savings.after),
            },
            lead: self.lead.min(other.lead),
            cost: Some(one + another),
            ..self
        }
    }
}

/// A stretch of one path.
struct WindowOption {
    nibbles: Vec<u16>,
    /// How many symbols of the path come up to the end of the stretch, and how many after it.
    symbols_up_to_end: u32,
    symbols_after: u32,
    /// For each number of edits, how often random text is within so many.
    rates: Vec<f64>,
}

/// `mark_cost` is the time to check one mark, and `unfiltered` the time for a byte without windows.
pub(super) fn choose(
    finder: &mut PathFinder<'_>,
    frequencies: &Frequencies,
    expr: &Expr,
    mark_cost: f64,
    unfiltered: f64,
) -> Fueled<WindowPlan> {
    let paths = finder.trace(expr, Operators::FollowedWithSlack)?;
    let mut best = plan(finder, frequencies, &paths, mark_cost, unfiltered)?;
    if let Kind::Union(alternatives) = &expr.kind
        && expr.has_outer_operator
        && alternatives.len() <= MOST_PATHS
    {
        // Each then has its own number of edits, and not the greatest of any.
        let plans =
            alternatives.iter().map(|one| choose(finder, frequencies, one, mark_cost, unfiltered));
        let all = plans.try_gather()?.into_iter().reduce(WindowPlan::or).unwrap_or_default();
        if all.is_better_than(&best) && all.cost <= Some(MOST_COST * unfiltered) {
            best = all;
        }
    }
    if !is_limited(expr) {
        best.savings = Savings::default();
        best.lead = 0;
    }
    let parts = match &expr.kind {
        Kind::Concat(parts) => parts,
        Kind::Within(..) | Kind::Repeat { min: 1.., .. } => expr.kind.children(),
        _ => &[],
    };
    for part in parts.iter().filter(|part| part.has_outer_operator) {
        let other = choose(finder, frequencies, part, mark_cost, unfiltered)?;
        if other.is_better_than(&best) {
            let lead = if is_limited(expr) { other.lead } else { 0 };
            best = WindowPlan { savings: paths::savings(expr, part, other.savings), lead, ..other };
        }
    }
    Ok(best)
}

/// Whether matches have a greatest length. If they have none, the bound on their length does not
/// count every symbol, so no symbol can be taken off it.
fn is_limited(expr: &Expr) -> bool {
    expr.extent.max_symbols != UNLIMITED
}

fn plan(
    finder: &mut PathFinder<'_>,
    frequencies: &Frequencies,
    paths: &Paths,
    mark_cost: f64,
    unfiltered: f64,
) -> Fueled<WindowPlan> {
    let mut plan = WindowPlan { swaps: paths.swaps, ..WindowPlan::default() };
    let fixed = paths.distance as usize;
    let per_edit = paths.slack_per_edit;
    if paths.paths.len() > MOST_PATHS || fixed >= Window::LONGEST {
        return Ok(plan);
    }
    let most_edits = if per_edit == 0 { fixed } else { Window::LONGEST / 2 };
    let options: Vec<Vec<WindowOption>> = paths
        .paths
        .iter()
        .map(|path| stretches(finder, frequencies, path, most_edits))
        .try_gather()?;
    let mut tiers: Vec<(usize, Vec<usize>)> = Vec::new();
    for edits in fixed..=most_edits {
        let cheapest = |stretches: &Vec<WindowOption>| {
            let cost = |stretch: &WindowOption| {
                Some(
                    LANE_COST * lanes(stretch.nibbles.len()) as f64
                        + mark_cost * stretch.rates.get(edits)?,
                )
            };
            stretches
                .iter()
                .enumerate()
                .filter_map(|(number, stretch)| Some((cost(stretch)?, number)))
                .min_by(|one, other| one.0.total_cmp(&other.0))
        };
        let mut cost = 0.0;
        let mut chosen = Vec::new();
        for (own_cost, number) in options.iter().map_while(cheapest) {
            cost += own_cost;
            chosen.push(number);
        }
        if chosen.len() < options.len() || cost > MOST_COST * unfiltered {
            break;
        }
        plan.cost.get_or_insert(cost);
        tiers.pop_if(|tier| tier.1 == chosen);
        tiers.push((edits, chosen));
    }
    if let ([(_, chosen)], 0) = (&tiers[..], per_edit) {
        // Each edit takes at most one symbol away.
        let fewest = |symbols: fn(&WindowOption) -> u32| {
            let each =
                options.iter().zip(chosen).map(|(stretches, &number)| symbols(&stretches[number]));
            each.min().unwrap_or(0).saturating_sub(paths.distance)
        };
        plan.lead = fewest(|stretch| stretch.symbols_up_to_end);
        plan.savings = Savings { before: fewest(|stretch| stretch.symbols_after), after: 0 };
    }
    for (edits, chosen) in tiers {
        let most_slack = if per_edit == 0 {
            u32::MAX
        } else {
            ((edits - fixed + 1) as u32).saturating_mul(per_edit) - 1
        };
        for WindowOption { nibbles, .. } in
            options.iter().zip(chosen).map(|(stretches, number)| &stretches[number])
        {
            plan.entries.push(WindowEntry {
                most_slack,
                slack_per_edit: per_edit,
                length: nibbles.len() as u32,
                edits: paths.distance,
                first_block: plan.blocks.len() as u32,
            });
            plan.blocks.extend(nibbles.rchunks(Window::WIDE).rev().map(Window::block));
        }
    }
    Ok(plan)
}

/// The narrow lanes that a window takes.
fn lanes(length: usize) -> usize {
    if length <= Window::NARROW { 1 } else { 2 * length.div_ceil(Window::WIDE) }
}

/// The rarest stretch of `path` for each size of window.
fn stretches(
    finder: &mut PathFinder<'_>,
    frequencies: &Frequencies,
    path: &[PathStep],
    most_edits: usize,
) -> Fueled<Vec<WindowOption>> {
    finder.fuel.spend(200 * path.len())?;
    let last = match finder.alphabet.bytes {
        _ if finder.reads_symbols => u32::MAX,
        true => 0xFF,
        false => 0x7F,
    };
    let low_nibbles = |set: usize| {
        let mut low = 0;
        for &(first, end) in finder.sets[set].ranges() {
            for symbol in (first..=end.min(last)).take(16) {
                low |= 1 << (symbol % 16);
            }
        }
        low
    };
    let nibbles = path.iter().map(|step| step.map_or(0, low_nibbles));
    let steps: Vec<(u16, f64)> =
        nibbles.map(|low| (low, frequencies.share(Nibbles { low, high: u16::MAX }))).gather();
    let longest = steps.split(|step| step.0 == 0).map(<[_]>::len).max().unwrap_or(0);
    let mut stretches = Vec::new();
    let mut length = 0;
    // Past three symbols for each edit, a longer window would only cost more.
    while length < longest.min(Window::LONGEST).min(Window::WIDE + 3 * most_edits) {
        length = longest.min(if length == 0 {
            Window::NARROW
        } else {
            (length + 1).next_multiple_of(Window::WIDE)
        });
        let mut windows = Vec::new();
        let mut first = 0;
        for run in steps.split(|step| step.0 == 0) {
            windows.extend(
                run.windows(length).zip(first + length..).step_by(1 + length / Window::WIDE * 4),
            );
            first += run.len() + 1;
        }
        let shares = windows
            .into_iter()
            .map(|window| (window.0.iter().map(|step| step.1).product::<f64>(), window));
        let Some((_, (window, end))) = shares.min_by(|one, other| one.0.total_cmp(&other.0)) else {
            break;
        };
        let edits = most_edits.min(length * 2 / 3);
        finder.fuel.spend(4 * length * edits)?;
        stretches.push(WindowOption {
            nibbles: window.iter().map(|step| step.0).gather(),
            symbols_up_to_end: path[..end].iter().flatten().count() as u32,
            symbols_after: path[end..].iter().flatten().count() as u32,
            rates: rates(window, edits),
        });
    }
    Ok(stretches)
}

/// Roughly how often random text is within each number of edits of the window: the chance of that
/// many mismatches, each counted more than once for the extra and missing symbols that could stand in.
fn rates(window: &[(u16, f64)], edits: usize) -> Vec<f64> {
    const ALIGNMENTS: f64 = 2.0;
    let mut by_edits = vec![0.0; edits + 1];
    let rates = by_edits.as_mut_slice();
    rates[0] = 1.0;
    for &(_, share) in window {
        let mut spent = edits;
        while spent > 0 {
            rates[spent] = rates[spent] * share + rates[spent - 1] * (1.0 - share) * ALIGNMENTS;
            spent -= 1;
        }
        rates[0] *= share;
    }
    for spent in 1..=edits {
        rates[spent] += rates[spent - 1];
    }
    by_edits
}
