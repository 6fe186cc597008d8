//! A script while it is being written.

use super::refusal::Refusal;
use super::script::{Line, Rule, Script};
use crate::Layout;
use crate::arith::decimal::Decimal;
use crate::arith::literal;
use crate::ops::limits::{Declared, Limits};
use crate::ops::op::Op;
use alloc::{format, string::ToString};
use core::cell::{OnceCell, RefCell};
use core::fmt::Display;

#[derive(Debug, Default)]
pub struct Draft {
    pub script: RefCell<Script>,
    /// The first mistake.
    pub flaw: OnceCell<Refusal>,
}

/// A range for [`Analysis`](super::analyse::Analysis) to snap to a format.
pub fn limits(ends: Option<[Decimal; 2]>) -> Limits {
    Declared { ends, ..Declared::WHOLE }.on(Layout::word(0, 0))
}

impl Draft {
    pub fn number(&self, value: impl Display) -> Decimal {
        let text = value.to_string();
        literal::parse(&text).unwrap_or_else(|flaw| {
            self.flaw.get_or_init(|| Refusal::new(format!("malformed number `{text}`: {flaw}")));
            Decimal::ZERO
        })
    }

    pub fn push(&self, op: Op, operands: &[usize], rule: Rule) -> usize {
        self.script.borrow_mut().push(Line::new(op, operands, rule))
    }

    pub fn line(&self, at: usize) -> Line {
        self.script.borrow().lines[at]
    }
}
