//! Sets of classes, which label edges, and the cost functions over them.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use crate::base::gather::Gather;
use crate::base::interner::Interner;
use crate::base::limits::{Fuel, Fueled};
use crate::expr::cost::CostFunction;
use crate::expr::partition::Partition;

/// An interned, sorted list of classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Label(pub u32);

impl Label {
    pub const NONE: Self = Self(0);
}

pub(crate) struct Labels {
    lists: Interner,
    /// Every class of the alphabet.
    pub all: Label,
    pub functions: Vec<NamedFunction>,
}

pub(crate) struct NamedFunction {
    pub name: String,
    pub function: Rc<CostFunction>,
    /// The function's block for each class.
    pub blocks: Vec<u32>,
    pub(super) edit_costs: Vec<Option<Rc<EditCosts>>>,
}

/// What it costs to see something where a label is wanted.
pub(crate) struct EditCosts {
    /// Each cost that occurs, ascending, with the classes that can be seen at that cost.
    pub seen: Vec<(u32, Label)>,
    /// The least cost of seeing nothing.
    pub missing: Option<u32>,
}

impl NamedFunction {
    pub fn new(name: &str, function: &Rc<CostFunction>) -> Self {
        Self {
            name: name.into(),
            function: function.clone(),
            blocks: Vec::new(),
            edit_costs: Vec::new(),
        }
    }
}

impl Labels {
    pub(super) fn new(
        partition: &Partition,
        mut functions: Vec<NamedFunction>,
        fuel: &mut Fuel,
    ) -> Fueled<Self> {
        for known in &mut functions {
            fuel.spend(8 * partition.len())?;
            let block_of = |first: Option<u32>| known.function.blocks.class_of(first.unwrap_or(0));
            known.blocks = partition.classes.iter().map(|class| block_of(class.first())).gather();
        }
        let mut lists = Interner::new();
        lists.intern(&[]);
        let all = Label(lists.intern(&partition.inside().gather()));
        Ok(Self { lists, all, functions })
    }

    pub fn intern(&mut self, classes: &[u32]) -> Label {
        Label(self.lists.intern(classes))
    }

    #[inline(always)]
    pub fn classes(&self, label: Label) -> &[u32] {
        self.lists.get(label.0)
    }

    pub fn len(&self) -> usize {
        self.lists.len()
    }

    pub fn number_of(&self, function: &Rc<CostFunction>) -> u32 {
        let number = self.functions.iter().position(|known| Rc::ptr_eq(&known.function, function));
        number.expect("every function of the pattern was listed") as u32
    }
}
