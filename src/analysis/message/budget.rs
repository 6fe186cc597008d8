//! An error bound that exceeds its budget.

use super::Message;
use crate::analysis::error;
use crate::analysis::graph::CAPACITY;
use crate::analysis::op::Op;
use crate::analysis::step::Step;
use crate::arith::decimal::Decimal;
use crate::arith::layout::Layout;
use crate::arith::real::Real;

impl Message<'_> {
    /// The step whose own rounding is more than half of the error, if there is one.
    const fn main_source(&self) -> Option<Step> {
        if self.at >= CAPACITY {
            return None;
        }
        let (mut shares, mut i) = ([Real::ZERO; CAPACITY], 0);
        let total = error::by_source(self.steps, self.at, &mut shares).magnitude();
        while i <= self.at {
            if shares[i].magnitude() > 0.5 * total {
                return Some(self.steps[i]);
            }
            i += 1;
        }
        None
    }

    pub(super) const fn budget(&mut self, budget: Decimal) {
        self.headline("may ", "exceed its error budget");
        let error = self.step.facts.error;
        if !error.is_bounded() {
            self.text.line("its error is unknown, and the budget is ").decimal(budget);
            self.text.line("it depends on a value whose history is lost, or on a choice that rounding could flip");
            self.text.line("help: compute it in one `proved!` body, `select` on exact values only, or drop the budget");
            return;
        }
        self.text
            .line("its error bound is ")
            .float(error.magnitude(), 4, true)
            .str(", but the budget is ")
            .decimal(budget);
        match self.main_source() {
            Some(Step { op: Op::Const(value), layout, facts, .. })
                if layout.p + facts.span.bits().saturating_sub(layout.p) + 8 <= 63 =>
            {
                let q = facts.span.bits().saturating_sub(layout.p);
                let finer = Layout::word(q, if q + layout.p + 8 <= 31 { 31 - q } else { 63 - q });
                self.text
                    .line("most of it comes from storing ")
                    .decimal(value)
                    .str(" as ")
                    .fixed(facts.span.lo, layout.p);
                self.text.line("help: give the constant a finer format, as in `k!(").decimal(value).str(", ");
                self.text.layout(finer).str(")`")
            }
            _ => self.text.line("help: use more fraction bits, round less often with `.wide()`"),
        };
        self.text.str(", or raise the budget to ").float(error.magnitude(), 3, true);
    }
}
