//! Chooses the message for a fault, and writes the short ones.

use super::Message;
use crate::analysis::fault::Fault;
use crate::analysis::op::Op;
use crate::analysis::step::{Step, operands};

impl Message<'_> {
    const fn size(&mut self, [rows, columns]: [u32; 2]) {
        if columns == 1 {
            self.text.count(rows as usize).str(if rows == 1 { " element" } else { " elements" });
        } else {
            self.text.count(rows as usize).str(" rows of ").count(columns as usize);
        }
    }

    pub(super) const fn write(&mut self, scratch: &mut [Step]) {
        let (step, [a, b, c]) = (self.step, operands(self.steps, self.at));
        let (ends, budget) = match step.op.limits() {
            Some(limits) => (limits.declared.ends, limits.declared.budget),
            None => (None, None),
        };
        match step.facts.fault {
            Fault::Overflow if let (Op::Narrow(_), Op::Const(value), Some([lo, hi])) = (step.op, a.op, ends) => {
                self.place().str("the constant ").decimal(value).str(" is outside the range of its type");
                self.text
                    .line("the range is [")
                    .decimal(lo)
                    .str(", ")
                    .decimal(hi)
                    .str("], of which ")
                    .layout(step.layout);
                self.text.str(" holds ").span(step.allowed(), step.layout.p);
                self.text.line("help: use a value in that range, or widen the range");
            }
            fault if fault.is_of_range() => self.of_range(scratch),
            Fault::Budget if let Some(budget) = budget => self.budget(budget),
            Fault::ConstantTooLarge | Fault::ConstantVanishes if let Op::Const(value) = step.op => self.constant(value),
            Fault::EmptyRange | Fault::RangeOutsideFormat if let Some(ends) = ends => self.declaration(ends),
            Fault::MixedFormats => {
                let (a, b) = if matches!(step.op, Op::Select) { (b, c) } else { (a, b) };
                self.headline("", "mixes formats");
                self.text.line("one operand is in ").layout(a.layout).str(" and the other in ").layout(b.layout);
                self.text.line("help: `.narrow()` one to the other's format, or compute exactly with `.wide()`");
            }
            Fault::Sizes(left, right) if step.op.arity() < 2 => {
                self.place().str("mismatched lengths: a value has ");
                self.size(left);
                self.text.str(", but its type or range list has ");
                self.size(right);
                self.text.line("help: give one value and one range for each element");
            }
            Fault::Sizes(left, right) => {
                let (what, rule) = match step.op {
                    Op::Mul if left[1] == 1 && right[1] == 1 => ("product", "`.dot()` takes two vectors of one length"),
                    Op::Mul => ("product", "the left needs as many columns as the right has rows"),
                    Op::Add => ("sum", "both sides need the same size"),
                    _ => ("difference", "both sides need the same size"),
                };
                self.place().str("mismatched lengths in a ").str(what).line("the left has ");
                self.size(left);
                self.text.str(", and the right has ");
                self.size(right);
                self.text.line("help: ").str(rule);
            }
            Fault::NegativeBudget if let Some(budget) = budget => {
                self.place().str("the error budget ").decimal(budget).str(" is negative");
                self.text.line("help: give the greatest distance from the exact result, without a sign");
            }
            Fault::ShortTable => {
                self.place().str("a table has only one entry").line("help: give at least one for each of its ends");
            }
            Fault::EmptyClamp => {
                self.headline("", "clamps to an empty range");
                self.text.line("help: put the lower limit first");
            }
            Fault::Index(index, rows) => {
                self.place().str("index ").count(index as usize).str(" is past the end of a vector or matrix with ");
                self.text.count(rows as usize).str(" rows").line("help: indices start at U0");
            }
            Fault::FormatTooWide => {
                self.headline("", "needs a format too wide for any integer");
                self.text.line("").layout(step.layout).str(" takes ").count(step.layout.bits() as usize);
                self.text.str(" bits with its sign, but the widest integer has 128").line("help: use fewer bits");
                if step.layout.wide && step.op.arity() > 0 {
                    self.text.str(", or `.narrow()` an earlier result");
                }
            }
            Fault::TooPrecise => {
                self.headline("", "asks a function for too many bits");
                self.text.line("the result is in ").layout(step.layout).str(match step.op {
                    _ if step.layout.p > 48 => ", but sin, cos, exp and atan2 give at most 48 fraction bits",
                    Op::Exp => ", but exp gives at most 48 significant bits",
                    _ => ", but sin and cos of radians need Q + 2 P <= 123",
                });
                self.text.line("help: `.narrow()` the argument to a format with fewer bits");
            }
            _ => {
                self.headline("", "needs an intermediate too wide for any integer");
                self.text
                    .line("before it is rounded to ")
                    .layout(step.layout)
                    .str(", the exact result takes more than 128 bits");
                self.text.line("help: declare smaller ranges, or `.narrow()` the operands to fewer bits");
            }
        }
    }
}
