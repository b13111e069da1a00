//! Puts a similarity operator around the graph of its operand.

use alloc::rc::Rc;
use alloc::vec::Vec;

use are_runtime::parts::Output;

use super::network::{Budget, Check, Move, Network, Test, Vertex, Writes};
use super::nfa_builder::{Built, CostedEdit, Failure, NfaBuilder, Worklist};
use crate::base::gather::Gather;
use crate::base::limits::ASKED_SYMBOLS;
use crate::derive::label::Label;
use crate::expr::cost::CostFunction;
use crate::expr::operator::{Function, Operator};
use crate::expr::tree::Expr;

/// How far the search for the end of an operand goes.
const LONGEST_LOOK: usize = 128;

/// Where an edit of several symbols has got to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Phase {
    Between,
    /// The second symbol of a swap was read first. The operand must now want that one, and the
    /// input must have the first.
    Swapping {
        first: Test,
        second: Test,
    },
    /// So many symbols of the text that a rule sees have been read.
    Seeing {
        rule: usize,
        symbols: usize,
    },
    /// All of that text has been read, and the operand has passed so many of the symbols that the
    /// rule wants.
    Wanting {
        rule: usize,
        symbols: usize,
    },
    /// A cost has been paid, and this move of the operand's vertex is next, to be swapped with `second`.
    Paid {
        number: usize,
        second: Test,
    },
}

/// A vertex of the operand, the budget that is spent, and the phase. Where a counter keeps the
/// budget, the second is always 0.
type EditState = (usize, u32, Phase);

struct Editor<'a, 'b> {
    builder: &'a mut NfaBuilder<'b>,
    operand: &'a Network,
    list: Worklist<EditState>,
    /// The number of a known function, with the function.
    known: Option<(u32, Rc<CostFunction>)>,
    bound: u32,
    is_counted: bool,
    /// The vertex that moves are being added to, the budget spent there, and its vertex of the operand.
    from: usize,
    spent: u32,
    inner: usize,
}

impl NfaBuilder<'_> {
    /// With a `budget`, the operator is outermost and a counter keeps what it has spent.
    #[inline(never)]
    pub(super) fn edit(
        &mut self,
        operator: &Operator,
        expr: &Expr,
        operand: &Network,
        budget: Option<Budget>,
    ) -> Built<Network> {
        let known = match &operator.function {
            Function::Known(function) => {
                Some((self.deriver.labels.number_of(function), function.clone()))
            }
            Function::Supplied { .. } => {
                self.check_askable(operator, expr, operand).map(|()| None)?
            }
        };
        let list = Worklist::new(operand.vertices.first().map(|_| (0, 0, Phase::Between)));
        let bound = operator.greatest_bound();
        let is_counted = budget.is_some();
        let mut editor = Editor {
            builder: self,
            operand,
            list,
            known,
            bound,
            is_counted,
            from: 0,
            spent: 0,
            inner: 0,
        };
        while let Some((from, (inner, spent, phase))) = editor.list.pop() {
            editor.from = from;
            editor.spent = spent;
            editor.inner = inner;
            editor.leave(operator, inner, phase)?;
            let vertex = &mut editor.list.network.vertices[from];
            vertex.budget = budget.unwrap_or_default();
            vertex.is_inside = phase != Phase::Between || operand.vertices[inner].is_inside;
            let work = 60 + 12 * vertex.moves.len() + 8 * vertex.budget.rivals as usize;
            editor.builder.deriver.fuel.spend(work)?;
        }
        Ok(editor.list.network)
    }

    /// An inner operator or `~` can want any symbol, though no class is written.
    fn check_askable(&self, operator: &Operator, expr: &Expr, operand: &Network) -> Built<()> {
        let classes = self.deriver.partition.classes.iter();
        let is_large: Vec<bool> = classes.map(|class| class.len() > ASKED_SYMBOLS).gather();
        let wants_many = |step: &Move| match step.test {
            Test::Symbols(label) => {
                self.deriver.labels.classes(label).iter().any(|&class| is_large[class as usize])
            }
            _ => false,
        };
        match operand.vertices.iter().any(|vertex| vertex.moves.iter().any(wants_many)) {
            true => Err(Failure::Refused(operator.too_many_symbols(expr.span.clone()))),
            false => Ok(()),
        }
    }
}

impl Editor<'_, '_> {
    /// Adds `step`, which pays `cost` and leads to a vertex of the operand, if the budget allows.
    fn add(&mut self, mut step: Move, cost: u32, inner: usize, phase: Phase) {
        if cost <= self.bound - self.spent {
            let spent = if self.is_counted { 0 } else { self.spent + cost };
            step.target = self.list.vertex((inner, spent, phase));
            if self.is_counted {
                step.cost = cost;
            } else {
                step.cost = 0;
                step.weight = step.weight.saturating_add(cost);
            }
            self.list.network.vertices[self.from].moves.push(step);
        }
    }

    /// Adds every move from a vertex.
    fn leave(&mut self, operator: &Operator, inner: usize, phase: Phase) -> Built<()> {
        let vertex = &self.operand.vertices[inner];
        match phase {
            Phase::Seeing { rule, symbols } => return self.see(inner, rule, symbols),
            Phase::Paid { number, second } => {
                self.start_swap(&vertex.moves[number], second, 0);
                return Ok(());
            }
            _ => {}
        }
        for step in &vertex.moves {
            match phase {
                _ if !step.test.reads() => self.add(*step, 0, step.target, phase),
                Phase::Swapping { first, second } if step.test == second => {
                    self.add(self.swapped(step, first), 0, step.target, Phase::Between);
                }
                Phase::Wanting { rule, symbols } => self.want(step, rule, symbols)?,
                Phase::Between => self.edit_one(operator, step)?,
                _ => {}
            }
        }
        // An extra symbol, or an edit that starts by reading, can wait for the next wanted symbol.
        if phase == Phase::Between
            && (!vertex.exits.is_empty() || vertex.moves.iter().any(|step| step.test.reads()))
        {
            self.list.network.vertices[self.from].exits.clone_from(&vertex.exits);
            self.start_rewrites(inner)?;
            self.edit_one(
                operator,
                &Move { target: inner, test: Test::Symbols(Label::NONE), ..Move::SILENT },
            )?;
            self.start_swaps(inner)?;
        }
        Ok(())
    }

    /// Adds the moves on which the symbol that `step` wants is matched, substituted or missing. If
    /// `step` wants no symbol, it adds those for an extra one.
    fn edit_one(&mut self, operator: &Operator, step: &Move) -> Built<()> {
        let is_extra = step.test == Test::Symbols(Label::NONE);
        let is_swapped = step.writes == Writes::Fixed(Output::Swapped);
        let writes = if is_swapped { Writes::Fixed(Output::Unknown) } else { step.writes };
        let edited = Move { swaps: false, writes, ..*step };
        let mut asked = |test: &dyn Fn(bool) -> Test| {
            self.add(Move { test: test(true), ..edited }, 0, step.target, Phase::Between);
            if !is_extra {
                self.add(Move { test: test(false), ..edited }, 0, step.target, Phase::Between);
            }
        };
        let (function, wanted) = match (&operator.function, step.test) {
            (&Function::Supplied { number, directions }, Test::Symbols(wanted)) => {
                asked(&|reads| Test::Asked { function: number, directions, wanted, reads });
                return Ok(());
            }
            (Function::Known(costs), Test::Placeholder { placeholder, .. })
                if !costs.is_uniform() =>
            {
                let check = Check::Cost(self.known.as_ref().map_or(0, |known| known.0));
                let is_counted = self.is_counted;
                for reads in [true, false] {
                    let next =
                        Move { test: Test::Placeholder { placeholder, check, reads }, ..edited };
                    self.add(next, 0, step.target, Phase::Between);
                }
                return if is_counted { Ok(()) } else { Err(Failure::NeedsWord) };
            }
            (Function::Known(costs), Test::Symbols(wanted)) => {
                (self.builder.deriver.labels.number_of(costs), wanted)
            }
            (Function::Known(costs), _) => {
                (self.builder.deriver.labels.number_of(costs), self.builder.deriver.labels.all)
            }
            _ => return Err(Failure::NeedsWord),
        };
        if !is_extra {
            let next = Move { commits: self.is_safe_match(step), ..*step };
            self.add(next, 0, step.target, Phase::Between);
        }
        for &CostedEdit { cost, seen, output } in
            self.builder.edits_of(function, wanted, step.writes)?.iter()
        {
            let test = seen.map_or(Test::Silent, Test::Symbols);
            let next = Move { test, writes: Writes::Fixed(output), ..edited };
            self.add(next, cost, step.target, Phase::Between);
        }
        Ok(())
    }

    /// Under unit costs it never hurts to take a symbol that matches, unless the operand could end
    /// without reading it, and leave it to what follows.
    fn is_safe_match(&self, step: &Move) -> bool {
        let is_unit = self
            .known
            .as_ref()
            .and_then(|known| known.1.unit_edits())
            .is_some_and(|edits| edits.substitute && edits.extra && edits.missing);
        let sole = |vertex: usize| match &self.operand.vertices[vertex] {
            Vertex { moves, exits, .. }
                if exits.is_empty() && moves.len() == 1 && moves[0].weight == 0 =>
            {
                Some(&moves[0])
            }
            _ => None,
        };
        let chain =
            core::iter::successors(sole(self.inner), |step| sole(step.target)).take(LONGEST_LOOK);
        is_unit
            && self.is_counted
            && matches!(step.test, Test::Symbols(_))
            && chain.filter(|step| step.test.reads()).nth(self.bound as usize).is_some()
    }

    /// A swap ranks after the other moves that read, and before those that do not. So a member of
    /// a set, whose swaps start silently, prefers the same way as the pattern alone.
    fn start_swaps(&mut self, inner: usize) -> Built<()> {
        let swap = self.known.as_ref().and_then(|known| known.1.swap);
        let Some(cost) = swap.filter(|&cost| cost <= self.bound - self.spent) else {
            return Ok(());
        };
        let moves = self.operand.vertices[inner].moves.iter().enumerate();
        let mut silent = 0;
        for (number, step) in moves.filter(|step| step.1.test.reads()) {
            for second in self.next_tests(step.target)? {
                if let Test::Placeholder { .. } = second {
                    // A test that is asked cannot carry a cost of its own.
                    self.add(Move::SILENT, cost, inner, Phase::Paid { number, second });
                    self.list.network.vertices[self.from].moves[silent..].rotate_right(1);
                    silent += 1;
                } else {
                    self.start_swap(step, second, cost);
                }
            }
        }
        Ok(())
    }

    fn start_rewrites(&mut self, inner: usize) -> Built<()> {
        let Some((_, costs)) = self.known.clone() else { return Ok(()) };
        let moves = self.operand.vertices[inner].moves.iter().filter(|step| step.test.reads());
        for (rule, rewrite) in costs.rewrites.iter().enumerate() {
            let mut is_wanted = rewrite.wanted.is_empty();
            for step in moves.clone().filter(|_| !rewrite.wanted.is_empty()) {
                let first = self.builder.deriver.label_of(&rewrite.wanted[0])?;
                is_wanted |= match step.test {
                    Test::Symbols(label) => {
                        self.builder.deriver.shared_classes(first, label)? != Label::NONE
                    }
                    _ => true,
                };
            }
            if is_wanted {
                self.see(inner, rule, 0)?;
            }
        }
        Ok(())
    }

    /// The tests of the moves that read first from a vertex of the operand.
    fn next_tests(&mut self, inner: usize) -> Built<Vec<Test>> {
        let mut reached = Worklist::new(Some(inner));
        let mut tests = Vec::new();
        while let Some((_, inner)) = reached.pop() {
            for step in &self.operand.vertices[inner].moves {
                self.builder.deriver.fuel.spend(20 + tests.len())?;
                if !step.test.reads() {
                    reached.vertex(step.target);
                } else if !tests.contains(&step.test) {
                    tests.push(step.test);
                }
            }
        }
        Ok(tests)
    }

    fn start_swap(&mut self, step: &Move, second: Test, cost: u32) {
        let phase = Phase::Swapping { first: step.test, second };
        self.add(self.swapped(step, second), cost, step.target, phase);
    }

    /// Half of a swap: `step`, but reading what the other half wants.
    fn swapped(&self, step: &Move, test: Test) -> Move {
        let output = match (step.writes, self.builder.spelled(step.writes)) {
            (Writes::Wanted(_), Output::Unknown | Output::Class(_)) => Output::Swapped,
            (_, output) => output,
        };
        let is_unedited = !matches!(step.writes, Writes::Fixed(_));
        let swapped_class = match self.builder.spelled(step.writes) {
            Output::Class(class) => Some(class),
            _ => None,
        };
        Move { test, writes: Writes::Fixed(output), swaps: is_unedited, swapped_class, ..*step }
    }

    /// Reads the next symbol of a rule's text. The first pays for the rule.
    fn see(&mut self, inner: usize, rule: usize, symbols: usize) -> Built<()> {
        let Some((_, costs)) = self.known.clone() else { return Ok(()) };
        let rewrite = &costs.rewrites[rule];
        let test = rewrite
            .seen
            .get(symbols)
            .map(|set| self.builder.deriver.label_of(set))
            .transpose()?
            .map_or(Test::Silent, Test::Symbols);
        let phase = match symbols + 1 {
            symbols if symbols < rewrite.seen.len() => Phase::Seeing { rule, symbols },
            _ if rewrite.wanted.is_empty() => Phase::Between,
            _ => Phase::Wanting { rule, symbols: 0 },
        };
        let cost = if symbols == 0 { rewrite.cost } else { 0 };
        self.add(Move { test, ..Move::SILENT }, cost, inner, phase);
        Ok(())
    }

    /// Passes `step` as the next symbol that a rule wants, if it can be.
    fn want(&mut self, step: &Move, rule: usize, symbols: usize) -> Built<()> {
        let Some((_, costs)) = self.known.clone() else { return Ok(()) };
        let wanted = &costs.rewrites[rule].wanted;
        let among = self.builder.deriver.label_of(&wanted[symbols])?;
        let test = match step.test {
            Test::Placeholder { placeholder, .. } => {
                Test::Placeholder { placeholder, check: Check::Among(among), reads: false }
            }
            Test::Symbols(label)
                if self.builder.deriver.shared_classes(among, label)? != Label::NONE =>
            {
                Test::Silent
            }
            _ => return Ok(()),
        };
        let output = match (step.writes, self.builder.spelled(step.writes)) {
            (Writes::Wanted(spelling), Output::Unknown | Output::Class(_)) => {
                let set = wanted[symbols].intersection(&self.builder.spellings[spelling]);
                self.builder.output_of(set)
            }
            (_, output) => output,
        };
        let phase = if symbols + 1 < wanted.len() {
            Phase::Wanting { rule, symbols: symbols + 1 }
        } else {
            Phase::Between
        };
        let next = Move { test, writes: Writes::Fixed(output), swaps: false, ..*step };
        self.add(next, 0, step.target, phase);
        Ok(())
    }
}
