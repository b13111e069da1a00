//! The paper's similarity operator.

use alloc::rc::Rc;
use alloc::string::String;

use are_runtime::parts::SUPPLIED_BOUND;

use super::cost::CostFunction;
use crate::base::error::{Error, Span};
use crate::base::limits::{ASKED_SYMBOLS, UNLIMITED};

#[derive(Clone)]
pub(crate) struct Operator {
    pub name: String,
    pub function: Function,
    pub bound: Bound,
    /// Of the name and the bound.
    pub span: Span,
}

#[derive(Clone)]
pub(crate) enum Function {
    Known(Rc<CostFunction>),
    /// The `dyn` function of this number, asked in the directions of a `Question`.
    Supplied {
        number: u32,
        directions: u32,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum Bound {
    Literal(u32),
    /// The `{ … }` bound of this number.
    Supplied(u32),
}

impl Bound {
    /// As the tables store it.
    pub fn encode(self) -> u32 {
        match self {
            Self::Literal(bound) => bound,
            Self::Supplied(number) => SUPPLIED_BOUND + number,
        }
    }
}

impl Operator {
    /// The function and the bound, unless either comes at run time.
    pub fn known(&self) -> Option<(&Rc<CostFunction>, u32)> {
        match (&self.function, self.bound) {
            (Function::Known(function), Bound::Literal(bound)) => Some((function, bound)),
            _ => None,
        }
    }

    pub fn greatest_bound(&self) -> u32 {
        match self.bound {
            Bound::Literal(bound) => bound,
            Bound::Supplied(_) => UNLIMITED,
        }
    }

    pub fn supplied_part(&self) -> &'static str {
        match (&self.function, self.bound) {
            (Function::Known(_), Bound::Supplied(_)) => "a `{ … }` bound",
            _ => "a `dyn` cost function",
        }
    }

    pub fn too_many_symbols(&self, span: Span) -> Error {
        Error::new(
            span,
            format!(
                "this stands for more than {ASKED_SYMBOLS} symbols at once, too many under {}",
                self.supplied_part()
            ),
            "narrow the symbols with `alphabet […];` or `bytes;`, or use `Pattern`",
        )
    }
}
