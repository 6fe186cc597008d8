//! Writes a step as the expression that the user wrote.

use super::step::Step;
use crate::arith::text::Text;
use crate::ops::about::{Notation, Precedence};
use crate::ops::op::Op;

/// A function's argument, which takes one input slot for each element.
#[derive(Clone, Copy, Debug)]
pub struct Argument<'a> {
    pub name: &'a str,
    pub rows: usize,
    pub columns: usize,
}

/// Writes the name of an input slot, such as `x`, `z[2]` or `gain[0][1]`.
pub const fn name(text: &mut Text, mut arguments: &[Argument], mut slot: usize) {
    while let [argument, rest @ ..] = arguments {
        let len = argument.rows * argument.columns;
        if slot < len {
            text.str(argument.name);
            if len > 1 {
                text.str("[").count(slot / argument.columns).str("]");
            }
            if argument.columns > 1 {
                text.str("[").count(slot % argument.columns).str("]");
            }
            return;
        }
        (arguments, slot) = (rest, slot - len);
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

const LOOSEST: u8 = Precedence::Comparison as u8;
const ATOM: u8 = Precedence::Atom as u8;

/// An expression longer than this is written again with less depth.
const LONGEST: usize = 110;

struct Writer<'a> {
    text: Text,
    steps: &'a [Step],
    arguments: &'a [Argument<'a>],
}

impl Writer<'_> {
    /// Writes a step, in brackets if it binds less tightly than `context`.
    const fn write(&mut self, at: usize, context: u8, depth: u32) {
        let step = &self.steps[at];
        let a = step.args[0];
        if self.text.len() > LONGEST || (depth == 0 && step.op.arity() > 0) {
            self.text.str("…");
            return;
        }
        let (notation, last) = (step.op.about().notation, step.args[step.op.arity().saturating_sub(1)]);
        let binding = match notation {
            Notation::Unseen => return self.write(a, context, depth),
            Notation::Infix(precedence, _) => precedence,
            Notation::Number(value) if value.over != 1 => Precedence::Product,
            Notation::Number(value) if value.digits < 0 => Precedence::Prefix,
            Notation::Prefix(_) => Precedence::Prefix,
            Notation::Name(_) | Notation::Range | Notation::Number(_) | Notation::Word(_) => Precedence::Atom,
            Notation::Method(_) | Notation::Call(_) | Notation::Shift(_) | Notation::Lookup => Precedence::Atom,
        } as u8;
        self.text.str(if binding < context { "(" } else { "" });
        match notation {
            Notation::Unseen => {}
            Notation::Name(slot) => name(&mut self.text, self.arguments, slot as usize),
            Notation::Range => _ = self.text.span(step.facts.span, step.facts.layout.p),
            Notation::Number(value) => _ = self.text.decimal(value),
            Notation::Word(word) => _ = self.text.str(word),
            Notation::Infix(_, sign) => {
                self.write(a, binding, depth - 1);
                self.text.str(" ").str(sign).str(" ");
                self.write(last, binding + 1, depth - 1);
            }
            Notation::Prefix(sign) => {
                self.text.str(sign);
                self.write(a, ATOM, depth - 1);
            }
            Notation::Call(function) => self.call(function, step, 0, depth - 1),
            Notation::Method(method) => {
                self.write(a, ATOM, depth - 1);
                self.text.str(".");
                self.call(method, step, 1, depth - 1);
            }
            Notation::Shift(by) => {
                self.write(a, ATOM, depth - 1);
                self.text
                    .str(if by > 0 { ".shl::<U" } else { ".shr::<U" })
                    .count(by.unsigned_abs() as usize)
                    .str(">()");
            }
            Notation::Lookup => {
                self.write(if let Some([x, ..]) = lookup(self.steps, step) { x } else { a }, ATOM, depth - 1);
                self.text.str(".lookup(…)");
            }
        }
        self.text.str(if binding < context { ")" } else { "" });
    }

    /// Writes a name, and the operands from `first` on in brackets.
    const fn call(&mut self, name: &str, step: &Step, first: usize, depth: u32) {
        self.text.str(name).str("(");
        let mut i = first;
        while i < step.op.arity() {
            self.text.str(if i > first { ", " } else { "" });
            self.write(step.args[i], LOOSEST, depth);
            i += 1;
        }
        self.text.str(")");
    }
}

/// Writes a step's expression, with `…` for the deepest parts of a long one. A value whose
/// history is lost is written as its range.
pub const fn write(text: &mut Text, steps: &[Step], at: usize, arguments: &[Argument]) {
    let mut depth = 12;
    loop {
        let mut writer = Writer { text: Text::new(), steps, arguments };
        writer.write(at, LOOSEST, depth);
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
