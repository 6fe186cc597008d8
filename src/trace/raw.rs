//! A `Fix` as its stored integer, and back. Neither needs a site, since the shipped code changes no bit.

use super::code::Type;
use super::heap::{Home, Id, VOID, Value};
use super::input::as_number;
use super::machine::Machine;
use super::merge::node_of;
use super::number::VAST;
use super::paths::{WHOLE, step};
use super::record::{Node, Stop};
use crate::arith::layout::Layout;
use crate::ops::op::Op;

const fn push(machine: &mut Machine, op: Op, from: u32, layout: Layout, real: bool) -> u32 {
    let mut step = step(op, [from, from, 0], VAST);
    step.facts.layout = layout;
    let rounded = real || machine.trace.nodes[from as usize].rounded;
    machine.trace.push(step, Node { path: machine.path, real, rounded, ..Node::NIL })
}

pub const fn to_raw(machine: &mut Machine, value: Id, of: &'static Type) -> Id {
    let (Type::Fix(layout, _), number @ 1..) = (of, as_number(machine, value, of)) else { return VOID };
    let from = node_of(machine, number);
    let node = push(machine, Op::Scale(layout.p as i32), from, WHOLE, false);
    machine.heap.add(Value::Number(node, Home::Whole))
}

pub const fn from_raw(machine: &mut Machine, raw: Id, of: &'static Type) -> Id {
    let (Type::Fix(layout, limits), 1..) = (of, raw) else { return VOID };
    if !limits.fault.is_none() {
        machine.trace.halt(Stop::Declared(of));
    }
    let from = node_of(machine, raw);
    let scaled = push(machine, Op::Scale(-(layout.p as i32)), from, *layout, true);
    let node = push(machine, Op::Saturate(**limits), scaled, *layout, true);
    machine.heap.add(Value::Number(node, Home::Declared))
}
