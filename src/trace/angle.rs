//! Angles: half turns in their declared bits, which wrap after each step.

use super::code::{At, Primitive, Type};
use super::heap::{Home, Id, VOID, Value};
use super::machine::Machine;
use super::merge::node_of;
use super::number::{VAST, apply, operation};
use super::paths::step;
use super::record::{LAST, Node, Role};
use super::typed::fit;
use crate::arith::layout::Layout;
use crate::ops::discrete::Discrete;
use crate::ops::elementary::Elementary;
use crate::ops::limits::{Declared, Limits};
use crate::ops::op::Op;

/// The format in which half turns are rounded before they wrap, and its limits.
pub const fn unwrapped(p: u32) -> (Layout, Limits) {
    let layout = Layout::word(48, p);
    (layout, Declared::WHOLE.on(layout))
}

/// The shipped code wraps by keeping the lowest bits, so this step has no site.
const fn wrap(machine: &mut Machine, value: Id, p: u32) -> Id {
    let from = node_of(machine, value);
    let mut wrapped = step(Op::Wrap, [from, from, 0], VAST);
    wrapped.facts.layout = Layout::word(0, p);
    let node = machine.trace.push(wrapped, Node { path: machine.path, real: true, rounded: true, ..Node::NIL });
    machine.heap.add(Value::Number(node, Home::Angle(p)))
}

pub const fn from_half_turns(machine: &mut Machine, value: Id, of: &Type, at: At) -> Id {
    let Type::Angle(p) = *of else { return VOID };
    let (layout, limits) = unwrapped(p);
    let stored = fit(machine, value, layout, &limits, Role::Plain, at);
    wrap(machine, stored, p)
}

/// Notes that a site's operands are angles, which have their own format.
const fn note(machine: &mut Machine, p: u32, keeps: bool, at: At) {
    if let (site @ ..=LAST, _) = machine.reach(at) {
        machine.trace.visits[site as usize].angle = p;
        machine.trace.visits[site as usize].lifts = if keeps { p } else { 0 };
    }
}

pub const fn compute(machine: &mut Machine, primitive: Primitive, [a, b]: [Id; 2], p: u32, at: At) -> Id {
    let keeps = matches!(primitive, Primitive::Add | Primitive::Sub | Primitive::Neg);
    note(machine, p, keeps, at);
    let op = match primitive {
        Primitive::IsAngle => return machine.heap.add(Value::Whole(1)),
        Primitive::Sin => Op::Elementary(Elementary::SinPi),
        Primitive::Cos => Op::Elementary(Elementary::CosPi),
        Primitive::Add | Primitive::Sub | Primitive::Neg | Primitive::Unwrap => operation(primitive, true),
        _ => return machine.refuse("has no meaning for an angle, which wraps\nhelp: take `.to_radians()` first"),
    };
    let result = apply(machine, op, a, b, at);
    if keeps { wrap(machine, result, p) } else { result }
}

pub const fn equal(machine: &mut Machine, [a, b]: [Id; 2], p: u32, at: At) -> Id {
    note(machine, p, false, at);
    apply(machine, Op::Discrete(Discrete::Equal), a, b, at)
}
