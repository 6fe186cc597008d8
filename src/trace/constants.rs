//! Named constants and tables.

use super::code::{At, Constant, Number, Type};
use super::heap::{Home, Id, Origin, Value};
use super::input::{MISMATCH, unknown};
use super::machine::Machine;
use super::number::constant;
use super::paths::step;
use super::record::{LAST, Node};
use crate::arith::int_interval::IntInterval;
use crate::ops::near::Near;
use crate::ops::op::Op;

/// The leaves of a constant from `numbers[*next]` on, in the shape of their type.
const fn leaves(machine: &mut Machine, of: &'static Type, numbers: &[Number], next: &mut usize, at: At) -> Id {
    let count = match of {
        Type::Array(count, _) => *count,
        Type::Tuple(parts) => parts.len() as u32,
        _ => {
            *next += 1;
            return match (numbers[*next - 1], of) {
                (Number::Raw(raw), Type::Fix(layout, _)) => {
                    let Some(near) = Near::dyadic(raw, layout.p) else { return machine.refuse(MISMATCH) };
                    let mut leaf = step(Op::Near(near), [0; 3], IntInterval::point(raw));
                    leaf.facts.layout = *layout;
                    let node = machine.trace.push(leaf, Node { real: true, constant: true, ..Node::NIL });
                    machine.heap.add(Value::Number(node, Home::Declared))
                }
                (Number::Raw(whole), _) => machine.heap.add(Value::Whole(whole)),
                (Number::Float(x), _) => match Near::float(x) {
                    Some(near) => constant(machine, near, at),
                    None => machine.refuse("is too large for any format\nhelp: use a limit that the values can reach, such as the `MAX` of their type"),
                },
            };
        }
    };
    let ((list, start), mut i) = (machine.heap.list(count), 0);
    while i < count as usize && !machine.stopped() {
        let inner = of.member(i);
        machine.heap.links[start + i] = leaves(machine, inner, numbers, next, at);
        i += 1;
    }
    list
}

pub const fn named(machine: &mut Machine, constant: Constant, at: At) -> Id {
    let Constant::Numbers(of, numbers) = constant else { return unknown(machine, Origin::Argument, at) };
    if let (site @ ..=LAST, _) = machine.reach(at) {
        machine.trace.visits[site as usize].table = true;
    }
    let value = leaves(machine, of, numbers, &mut 0, at);
    machine.heap.shared = machine.heap.len as Id;
    value
}
