//! A value that can leave its range, or the domain of a function.

use super::Message;
use crate::analysis::fault::Fault;
use crate::analysis::op::Op;
use crate::analysis::polynomial::Polynomials;
use crate::analysis::step::{Step, operands};
use crate::analysis::{counterexample, expression, range, refine, remedy};
use crate::arith::span::Span;

impl Message<'_> {
    /// The tightest range that can be shown for a step. `scratch` is overwritten.
    const fn reach(&self, at: usize, scratch: &mut [Step]) -> Span {
        scratch.copy_from_slice(self.steps);
        let mut polynomials = Polynomials::new();
        refine::expand(scratch, at, &mut polynomials);
        refine::reach(scratch, at, &polynomials, refine::NO_GOAL, refine::WORK / 2)
    }

    /// The inputs that `example` was evaluated at.
    const fn example(&mut self, example: &[Step]) {
        let (live, mut shown, mut i) = (refine::live(example, self.at), 0, 0);
        while i < self.at {
            if let (true, Op::Input(slot, _)) = (live[i], example[i].op) {
                if shown == 16 {
                    self.text.str(", …");
                    break;
                }
                self.text.str(if shown == 0 { "\nfor example when " } else { ", " });
                expression::name(&mut self.text, self.subject.ports, slot as usize);
                self.text.str(" = ").fixed(example[i].facts.span.lo, example[i].layout.p);
                shown += 1;
            }
            i += 1;
        }
    }

    pub(super) const fn of_range(&mut self, scratch: &mut [Step]) {
        let (step, fault) = (self.step, self.step.facts.fault);
        let table = if matches!(fault, Fault::OutsideTable) { expression::lookup(self.steps, step) } else { None };
        let culprit = match (table, fault.operand()) {
            (Some([argument, _, _]), _) => argument,
            (_, Some(operand)) => step.args[operand],
            _ => self.at,
        };
        let (mut reach, p) = (self.reach(culprit, scratch), self.steps[culprit].layout.p);
        // This search may get further than the check did. The message must show why the check failed.
        match fault {
            Fault::Overflow if reach.within(step.allowed()) => {
                reach = range::derive(&step.op, step.layout, operands(self.steps, self.at)).span;
            }
            Fault::ZeroDivisor if !reach.contains(0) => reach = self.steps[culprit].facts.span,
            Fault::NegativeRoot if reach.lo >= 0 => reach = self.steps[culprit].facts.span,
            _ => {}
        }
        scratch.copy_from_slice(self.steps);
        let real = self.subject.inputs.is_some() && counterexample::find(scratch, self.at);
        let claim = match fault {
            Fault::ZeroDivisor => "divide by zero",
            Fault::NegativeRoot => "take the root of a negative number",
            Fault::OutsideTable => "read outside its table",
            _ => "overflow",
        };
        self.headline(if real { "can " } else { "may " }, claim);
        self.text.line(match fault {
            Fault::ZeroDivisor => "the divisor",
            Fault::OutsideTable if table.is_none() => "the index",
            Fault::NegativeRoot | Fault::OutsideTable => "the argument",
            _ => "it",
        });
        self.text.str(if real { " reaches " } else { " is only known to lie in " }).span(reach, p);
        match (fault, &step.op) {
            _ if let Some([_, from, to]) = table => {
                self.text
                    .str(", but the table covers ")
                    .span(self.steps[from].facts.span.hull(self.steps[to].facts.span), p);
            }
            (Fault::OutsideTable, Op::Lookup(entries)) => {
                self.text.str(", but the entries are [0, ").count(entries.len() - 1).str("]");
            }
            (_, Op::Narrow(limits)) if limits.declared.ends.is_some() => {
                let kind = if self.is_result() { ", but the return type allows " } else { ", but the type allows " };
                self.text.str(kind).span(limits.span, p);
            }
            (Fault::Overflow, _) => {
                self.text.str(", but ");
                self.holds(step.layout);
            }
            _ => {}
        }
        if real {
            self.example(scratch);
        } else if self.subject.inputs.is_some() {
            self.text.line("safety is not proved, but no input that fails was found");
        }
        self.text.line("help: ");
        match (fault, &step.op) {
            (Fault::ZeroDivisor, _) => self.text.str("bound the divisor away from zero with `.max()` or `.min()`"),
            (Fault::NegativeRoot, _) => self.text.str("take `.max(k!(0))` or `.abs()` first"),
            (Fault::OutsideTable, _) => self.text.str("`.clamp()` the argument to the table's ends"),
            (_, Op::Narrow(limits)) if limits.declared.ends.is_some() && reach.within(step.layout.span()) => {
                self.text.str("widen the type's range, clamp with `.saturate()`")
            }
            _ => {
                if reach.lo > i128::MIN && reach.hi < i128::MAX {
                    self.text.str("use ").count(reach.bits().saturating_sub(p) as usize).str(" integer bits, ");
                }
                self.text.str(match step.op {
                    Op::Narrow(_) => "clamp with `.saturate()`",
                    Op::Exp | Op::Atan2 | Op::Sqrt => "which `.narrow()` can give to the argument",
                    _ => "compute it with `.wide()`",
                })
            }
        };
        scratch.copy_from_slice(self.steps);
        remedy::write(&mut self.text, scratch, self.subject);
    }
}
