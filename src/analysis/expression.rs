//! Writes a step as the expression that the user wrote.

use super::op::Op;
use super::step::Step;
use crate::arith::text::Text;

/// A function's argument, which takes one input slot for each element.
#[derive(Clone, Copy, Debug)]
pub struct Port<'a> {
    pub name: &'a str,
    pub rows: usize,
    pub columns: usize,
}

/// Writes the name of an input slot, such as `x`, `z[2]` or `gain[0][1]`.
pub const fn name(text: &mut Text, mut ports: &[Port], mut slot: usize) {
    while let [port, rest @ ..] = ports {
        let len = port.rows * port.columns;
        if slot < len {
            text.str(port.name);
            if len > 1 {
                text.str("[").count(slot / port.columns).str("]");
            }
            if port.columns > 1 {
                text.str("[").count(slot % port.columns).str("]");
            }
            return;
        }
        (ports, slot) = (rest, slot - len);
    }
    text.str("input ").count(slot);
}

/// The steps of a table's argument and of its two ends, taken from its index,
/// `(x - from) * intervals / (to - from)`.
pub const fn lookup(steps: &[Step], step: &Step) -> Option<[usize; 3]> {
    let index = &steps[step.args[0]];
    let (stretched, length) = (&steps[index.args[0]], &steps[index.args[1]]);
    let offset = &steps[stretched.args[0]];
    match (&step.op, &index.op, &stretched.op, &offset.op, &length.op) {
        (Op::Lookup(_), Op::Div, Op::Mul, Op::Sub, Op::Sub) => Some([offset.args[0], offset.args[1], length.args[0]]),
        _ => None,
    }
}

const COMPARISON: u8 = 0;
const SUM: u8 = 1;
const PRODUCT: u8 = 2;
const PREFIX: u8 = 3;
const ATOM: u8 = 4;

/// An expression longer than this is written again with less depth.
const LONGEST: usize = 110;

struct Writer<'a> {
    text: Text,
    steps: &'a [Step],
    ports: &'a [Port<'a>],
}

impl Writer<'_> {
    /// Writes a step, in brackets if it binds less tightly than `context`.
    const fn write(&mut self, at: usize, context: u8, depth: u32) {
        let step = &self.steps[at];
        let [a, b, c] = step.args;
        if self.text.len() > LONGEST || (depth == 0 && step.op.arity() > 0) {
            self.text.str("…");
            return;
        }
        let (binding, sign) = match step.op {
            Op::Less => (COMPARISON, " < "),
            Op::LessEq => (COMPARISON, " <= "),
            Op::Add => (SUM, " + "),
            Op::Sub => (SUM, " - "),
            Op::Mul | Op::Square => (PRODUCT, " * "),
            Op::Div => (PRODUCT, " / "),
            Op::Const(value) if value.over != 1 => (PRODUCT, ""),
            Op::Const(value) if value.digits < 0 => (PREFIX, ""),
            Op::Neg => (PREFIX, ""),
            Op::Scale(0) | Op::Narrow(_) | Op::Unwrap => return self.write(a, context, depth),
            _ => (ATOM, ""),
        };
        if binding < context {
            self.text.str("(");
        }
        match step.op {
            _ if !sign.is_empty() => {
                self.write(a, binding, depth - 1);
                self.text.str(sign);
                self.write(if matches!(step.op, Op::Square) { a } else { b }, binding + 1, depth - 1);
            }
            Op::Input(slot, _) => name(&mut self.text, self.ports, slot as usize),
            Op::Opaque(_) => _ = self.text.span(step.facts.span, step.layout.p),
            Op::Const(value) => _ = self.text.decimal(value),
            Op::Pi { inverse } => _ = self.text.str(if inverse { "(1/π)" } else { "π" }),
            Op::Neg => {
                self.text.str("-");
                self.write(a, ATOM, depth - 1);
            }
            Op::Select => {
                self.text.str("select(");
                self.write(a, COMPARISON, depth - 1);
                self.text.str(", ");
                self.write(b, COMPARISON, depth - 1);
                self.text.str(", ");
                self.write(c, COMPARISON, depth - 1);
                self.text.str(")");
            }
            _ => self.method(step, depth - 1),
        }
        if binding < context {
            self.text.str(")");
        }
    }

    const fn method(&mut self, step: &Step, depth: u32) {
        let receiver = match lookup(self.steps, step) {
            Some([argument, _, _]) => argument,
            None => step.args[0],
        };
        self.write(receiver, ATOM, depth);
        if let Op::Scale(by) = step.op {
            self.text.str(if by > 0 { ".shl::<U" } else { ".shr::<U" }).count(by.unsigned_abs() as usize).str(">()");
            return;
        }
        self.text.str(match step.op {
            Op::Abs => ".abs(",
            Op::Min => ".min(",
            Op::Max => ".max(",
            Op::Saturate(_) => ".saturate(",
            Op::Sqrt => ".sqrt(",
            Op::Sin { .. } => ".sin(",
            Op::Cos { .. } => ".cos(",
            Op::Exp => ".exp(",
            Op::Atan2 => ".atan2(",
            Op::Lookup(_) => ".lookup(…",
            _ => ".wrap(",
        });
        if step.op.arity() == 2 {
            self.write(step.args[1], COMPARISON, depth);
        }
        self.text.str(")");
    }
}

/// Writes a step's expression, with `…` for the deepest parts of a long one. A value whose
/// history is lost is written as its range.
pub const fn write(text: &mut Text, steps: &[Step], at: usize, ports: &[Port]) {
    let mut depth = 12;
    loop {
        let mut writer = Writer { text: Text::new(), steps, ports };
        writer.write(at, COMPARISON, depth);
        if writer.text.len() <= LONGEST || depth == 1 {
            text.str(writer.text.as_str());
            return;
        }
        depth = depth * 2 / 3;
    }
}

/// A step's number: its place among the operations, from 1.
pub const fn number(steps: &[Step], at: usize) -> usize {
    let (mut count, mut i) = (0, 0);
    while i <= at {
        (count, i) = (count + (steps[i].op.arity() > 0) as usize, i + 1);
    }
    count
}
