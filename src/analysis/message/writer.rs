//! The parts that all messages share.

use crate::arith::layout::Layout;
use crate::arith::text::Text;
use crate::graph::expression::{self, Argument};
use crate::graph::step::Step;
use crate::ops::op::Op;

/// Whose step it is.
#[derive(Clone, Copy, Debug)]
pub struct Subject<'a> {
    /// The function's name; empty outside `proved!`.
    pub name: &'a str,
    /// Their names and sizes.
    pub arguments: &'a [Argument<'a>],
    /// The graph is the whole function, and starts with this many inputs.
    pub inputs: Option<usize>,
}

impl Subject<'_> {
    pub(crate) const ANONYMOUS: Self = Self { name: "", arguments: &[], inputs: None };
}

pub struct Message<'a> {
    pub text: Text,
    pub subject: Subject<'a>,
    pub steps: &'a [Step],
    pub at: usize,
    pub step: &'a Step,
}

impl Message<'_> {
    pub const fn quote(&mut self, at: usize) -> &mut Text {
        expression::write(self.text.str("`"), self.steps, at, self.subject.arguments);
        self.text.str("`")
    }

    /// Whether the step is a conversion that nothing else uses.
    pub const fn is_result(&self) -> bool {
        let mut i = self.at + 1;
        while i < self.steps.len() {
            let [a, b, c] = self.steps[i].args;
            if a == self.at || b == self.at || c == self.at {
                return false;
            }
            i += 1;
        }
        self.subject.inputs.is_some() && matches!(self.step.op, Op::Narrow(_))
    }

    /// "`law` <claim> at step 2, `a * b`"
    pub const fn headline(&mut self, modal: &str, claim: &str) {
        if self.subject.name.is_empty() {
            self.text.str("this code ");
        } else {
            self.text.str("`").str(self.subject.name).str("` ");
        }
        self.text.str(modal).str(claim);
        if self.is_result() {
            self.text.str(" in its result, ");
        } else if self.subject.inputs.is_some() && self.step.op.arity() > 0 {
            self.text.str(" at step ").count(expression::number(self.steps, self.at)).str(", ");
        } else {
            self.text.str(" at ");
        }
        self.quote(self.at);
    }

    /// "in `law`, " before a fault that belongs to no step.
    pub const fn place(&mut self) -> &mut Text {
        if !self.subject.name.is_empty() {
            self.text.str("in `").str(self.subject.name).str("`, ");
        }
        &mut self.text
    }

    pub const fn holds(&mut self, layout: Layout) -> &mut Text {
        self.text.layout(layout).str(" holds ").span(layout.span(), layout.p)
    }
}
