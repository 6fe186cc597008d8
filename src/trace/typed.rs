//! Where values meet types: inputs, constants, the way from a declared type and the way back to one.

use super::code::{At, Constant, Key, Number, Type, Typed};
use super::heap::{AS_LIST, AS_NUMBER, BAD, GOOD, Home, IS_GOOD, Id, Origin, VOID, Value};
use super::machine::Machine;
use super::merge::{merge, node_of, part};
use super::number::{apply, constant, home_of, note, with_known};
use super::paths::{TRUTH, WHOLE, step};
use super::record::{LAST, NONE, Node, Role, Stop};
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::layout::{Layout, Rounding};
use crate::graph::step::Step;
use crate::ops::discrete::Discrete;
use crate::ops::fault::Fault;
use crate::ops::limits::{Declared, Limits};
use crate::ops::near::Near;
use crate::ops::op::Op;

/// The limits of a whole number.
pub const fn whole_limits(span: IntInterval) -> Limits {
    Limits { declared: Declared::WHOLE, span, gaps: Interval::ZERO, fault: Fault::None }
}

pub const BOOL: &Type = &Type::Integer("bool", &whole_limits(TRUTH));
const ANY_INTEGER: &Type = &Type::Integer("", &whole_limits(IntInterval { lo: -(1 << 65), hi: 1 << 65 }));

const MISMATCH: &str = "has a type that cannot be followed here\nhelp: give each number a `let` of its own";

/// A new input: any value of a type.
pub const fn input(machine: &mut Machine, name: Id, origin: Origin, layout: Layout, limits: &Limits, home: Home) -> Id {
    let (mut limits, mut noise) = (*limits, Interval::ZERO);
    if let Some(budget) = limits.declared.budget() {
        noise = Interval::around(budget.hi);
    }
    match origin {
        Origin::Argument => {}
        Origin::Certified(Type::Certified(values, error), exact) if matches!(home, Home::Declared) => {
            limits.span = values.grid(layout.p).clamp(limits.span);
            noise = if exact { Interval::around(*error) } else { Interval::ALL };
        }
        Origin::Lost | Origin::Certified(..) => noise = Interval::ALL,
    }
    let (real, mut leaf) = (!matches!(home, Home::Whole), step(Op::Input(machine.inputs, limits), [0; 3], limits.span));
    (leaf.facts.layout, leaf.facts.noise, machine.inputs) = (layout, noise, machine.inputs + 1);
    let node = Node { role: Role::Input(name), real, rounded: !noise.is_zero(), ..Node::NIL };
    let node = machine.trace.push(leaf, node);
    machine.heap.add(Value::Number(node, home))
}

/// A value that the compiler says is a number of this type, as one.
pub const fn as_number(machine: &mut Machine, value: Id, of: &'static Type) -> Id {
    let known = match machine.value(value) {
        Value::Void | Value::Whole(_) | Value::Number(..) => return value,
        _ => machine.heap.recall(value, &AS_NUMBER),
    };
    let number = match (machine.value(value), of) {
        _ if known != NONE => {
            // A pattern may have tested it before its type was known.
            if let (Value::Unknown(..), Value::Number(node, _), Type::Integer(_, limits)) =
                (machine.value(value), machine.value(known), of)
                && let Step { op: Op::Input(_, own), facts, .. } = &mut machine.trace.steps[node as usize]
                && own.span.bits() > 64
            {
                (*own, facts.span) = (**limits, limits.span);
            }
            return known;
        }
        (_, Type::Fix(_, limits)) if !limits.fault.is_none() => {
            machine.trace.halt(Stop::Declared(of));
            VOID
        }
        (Value::Unknown(_, _, origin), Type::Fix(layout, limits)) => {
            input(machine, value, origin, *layout, limits, Home::Declared)
        }
        (Value::Unknown(_, _, origin), Type::Integer(_, limits)) => {
            input(machine, value, origin, WHOLE, limits, Home::Whole)
        }
        (Value::Unknown(_, _, origin), Type::Angle(p)) => input(
            machine,
            value,
            origin,
            Layout::word(0, *p),
            &Declared::WHOLE.on(Layout::word(0, *p)),
            Home::Angle(*p),
        ),
        (Value::Either(fork, [a, b]), _) if machine.descend() => {
            let (a, b) = (as_number(machine, a, of), as_number(machine, b, of));
            machine.depth -= 1;
            merge(machine, fork, a, b)
        }
        _ => machine.refuse(MISMATCH),
    };
    machine.heap.remember(value, AS_NUMBER, number)
}

/// A value that the compiler says is an array or a tuple, as a list.
pub const fn as_list(machine: &mut Machine, value: Id, count: u32, array: bool) -> Id {
    let known = match machine.value(value) {
        Value::List(_, own) if own == count => return value,
        Value::Void => return VOID,
        _ => machine.heap.recall(value, &AS_LIST),
    };
    if known != NONE {
        return known;
    }
    let ((list, start), mut i) = (machine.heap.list(count), 0);
    while i < count as usize && !machine.stopped() {
        machine.heap.links[start + i] = match machine.value(value) {
            // Asking for each would take time that grows with the square of the count.
            Value::Unknown(_, _, origin) if array && machine.heap.memos[value as usize] == VOID => {
                machine.heap.add(Value::Unknown(value, Key(i as u64, "["), origin))
            }
            Value::Either(fork, [a, b]) if machine.heap.memos[value as usize] == VOID && machine.descend() => {
                let (a, b) = (as_list(machine, a, count, array), as_list(machine, b, count, array));
                machine.depth -= 1;
                let merged = merge(machine, fork, a, b);
                return machine.heap.remember(value, AS_LIST, merged);
            }
            _ => part(machine, value, Key(i as u64, "")),
        };
        i += 1;
    }
    machine.heap.shared = machine.heap.len as Id;
    machine.heap.remember(value, AS_LIST, list)
}

/// Which way a value crosses a declared type.
#[derive(Clone, Copy)]
pub enum Way {
    Lift,
    /// With `true`, into state: a tie then goes to the even value, so that no bias feeds back.
    Store(bool),
}

/// A number of a declared format as an inner one.
pub const fn lifted(machine: &mut Machine, number: Id, layout: Layout, at: At) -> Id {
    let (site, Value::Number(node, Home::Declared)) = (machine.reach(at).0, machine.value(number)) else {
        return machine.refuse(MISMATCH);
    };
    if site != NONE && machine.trace.visits[site as usize].lifts < layout.p {
        machine.trace.visits[site as usize].lifts = layout.p;
    }
    machine.heap.add(Value::Number(node, Home::Inner(site)))
}

const fn lift(machine: &mut Machine, value: Id, of: &'static Type, at: At) -> Id {
    machine.reach(at);
    let number = as_number(machine, value, of);
    match (machine.value(number), of) {
        (Value::Number(..), Type::Fix(layout, _)) => lifted(machine, number, *layout, at),
        (Value::Number(_, Home::Angle(_)), Type::Angle(_)) => number,
        (Value::Void, _) | (Value::Number(_, Home::Inner(_)), Type::Real) => number,
        (Value::Whole(_) | Value::Number(_, Home::Whole), Type::Int | Type::Integer(..)) => number,
        _ => machine.refuse(MISMATCH),
    }
}

/// Requires a number to fit some limits, and gives it in their format.
pub const fn fit(machine: &mut Machine, value: Id, layout: Layout, limits: &Limits, role: Role, at: At) -> Id {
    let (site, frozen) = machine.reach(at);
    if let Value::Whole(known) = machine.value(value)
        && limits.span.contains(known)
    {
        note(machine, site, 1, known);
        return value;
    }
    let ((home, real), from) = (home_of(machine, value), node_of(machine, value));
    if machine.stopped() {
        return VOID;
    }
    let (given, rounded) = (machine.trace.steps[from as usize].facts.span, machine.trace.nodes[from as usize].rounded);
    // A cast that changes nothing is no step, so that a test of either value narrows both.
    if !real && !rounded && given.within(limits.span) && given.bits() <= 32 {
        note(machine, site, 1, given.lo);
        note(machine, site, 1, given.hi);
        return value;
    }
    // The exact value need not fit where the stored one does.
    let span = if rounded { given } else { given.clamp(limits.span) };
    let mut stored = step(if real { Op::Store(*limits) } else { Op::Narrow(*limits) }, [from, from, 0], span);
    stored.facts.layout = layout;
    let node =
        Node { role, path: machine.path, site, frozen, homes: [home; 2], real, rounded: rounded || real, ..Node::NIL };
    let node = machine.trace.push(stored, node);
    if site != NONE {
        let home = machine.trace.unite(machine.trace.visits[site as usize].homes[0], home);
        machine.trace.visits[site as usize].homes = [home; 2];
    }
    machine.heap.add(if real { Value::Number(node, Home::Declared) } else { Value::Number(node, Home::Whole) })
}

const fn store(machine: &mut Machine, value: Id, to: &'static Type, state: bool, at: At) -> Id {
    match to {
        _ if value == VOID => VOID,
        Type::Fix(_, limits) if !limits.fault.is_none() => {
            machine.reach(at);
            machine.trace.halt(Stop::Declared(to));
            VOID
        }
        Type::Fix(layout, limits) => {
            let rounding = if state { Rounding::NearestEven } else { Rounding::Nearest };
            fit(machine, value, layout.with_rounding(rounding), limits, Role::Plain, at)
        }
        Type::Integer(name, _) if name.len() == "bool".len() && matches!(name.as_bytes(), b"bool") => value,
        Type::Integer(_, limits) => fit(machine, value, WHOLE, limits, Role::Plain, at),
        _ => value,
    }
}

/// Takes each number in a value across its type.
pub const fn cross(machine: &mut Machine, value: Id, of: &'static Type, way: Way, at: At) -> Id {
    match (of, way) {
        _ if value == VOID => VOID,
        (Type::Other | Type::Function(_) | Type::Certified(..) | Type::Dot | Type::ToRaw(_) | Type::FromRaw(_), _) => {
            value
        }
        (Type::Angle(_), Way::Lift) => lift(machine, value, of, at),
        (Type::Angle(_), Way::Store(_)) => value,
        (Type::Matrix(..), _) => super::matrix::cross(machine, value, of, way, at),
        (Type::Float, _) => {
            machine.reach(at);
            machine.refuse("is a float at run time\nhelp: declare it with `fix!`, as in `fix!(i32, -10, 10)`")
        }
        (Type::Real | Type::Int | Type::Fix(..) | Type::Integer(..), Way::Lift) => lift(machine, value, of, at),
        (Type::Real | Type::Int | Type::Fix(..) | Type::Integer(..), Way::Store(state)) => {
            store(machine, value, of, state, at)
        }
        (Type::Maybe(inner), _) => {
            let (good, content, bad) =
                (part(machine, value, IS_GOOD), part(machine, value, GOOD), part(machine, value, BAD));
            let good = as_number(machine, good, BOOL);
            // What is inside must fit only on the runs on which it is there.
            let outer = machine.path;
            if let (Value::Number(node, _), Way::Store(_)) = (machine.value(good), way) {
                machine.path = super::paths::child(&mut machine.trace, outer, node, true);
            }
            let content = cross(machine, content, inner, way, at);
            machine.path = outer;
            machine.heap.add(Value::Maybe([good, content, bad]))
        }
        (Type::Array(..) | Type::Tuple(_), _) => {
            let count = if let Type::Tuple(parts) = of {
                parts.len() as u32
            } else if let Type::Array(count, _) = of {
                *count
            } else {
                0
            };
            let list = as_list(machine, value, count, matches!(of, Type::Array(..)));
            let Value::List(from, _) = machine.value(list) else { return VOID };
            let ((list, start), mut i) = (machine.heap.list(count), 0);
            while i < count as usize && !machine.stopped() {
                let inner = if let Type::Tuple(parts) = of {
                    &parts[i]
                } else if let Type::Array(_, inner) = of {
                    inner
                } else {
                    of
                };
                machine.heap.links[start + i] = cross(machine, machine.heap.links[from as usize + i], inner, way, at);
                i += 1;
            }
            list
        }
    }
}

/// An operation at the declared width of an integer.
pub const fn at_width(machine: &mut Machine, what: Typed, value: Id, of: &Type, at: At) -> Id {
    let Type::Integer(_, Limits { span, .. }) = of else { return machine.refuse(MISMATCH) };
    let (op, known) = match what {
        Typed::Not => (Op::Discrete(Discrete::Xor), if span.lo < 0 { -1 } else { span.hi }),
        Typed::Wrap if span.lo < 0 => (Op::Discrete(Discrete::Wrap), span.bits() as i128 + 1),
        Typed::Wrap => (Op::Discrete(Discrete::And), span.hi),
        Typed::Count => (Op::Discrete(Discrete::And), span.bits() as i128 - (span.lo == 0) as i128),
        Typed::AtLeastMin => (Op::Max, span.lo),
        Typed::AtMostMax => (Op::Min, span.hi),
    };
    with_known(machine, op, value, known, at)
}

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
        let inner = if let Type::Tuple(parts) = of {
            &parts[i]
        } else if let Type::Array(_, inner) = of {
            inner
        } else {
            of
        };
        machine.heap.links[start + i] = leaves(machine, inner, numbers, next, at);
        i += 1;
    }
    list
}

/// Any value, under the name of a place in the source.
pub const fn unknown(machine: &mut Machine, origin: Origin, at: At) -> Id {
    let name = machine.frame.function.code.sources[at as usize].0;
    machine.heap.add(Value::Unknown(VOID, Key(0, name), origin))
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

/// Whether a value is the variant with a name. An empty name could be any variant's.
pub const fn is_variant(machine: &mut Machine, value: Id, name: Key) -> Id {
    match machine.value(value) {
        Value::Patched(base, _) => is_variant(machine, base, name),
        Value::Built(own) if !own.1.is_empty() && !name.1.is_empty() => {
            machine.heap.add(Value::Whole(own.same(&name) as i128))
        }
        Value::Either(fork, [a, b]) => {
            let known = if name.1.is_empty() { NONE } else { machine.heap.recall(value, &name) };
            if known != NONE || !machine.descend() {
                return if known == NONE { VOID } else { known };
            }
            let (a, b) = (is_variant(machine, a, name), is_variant(machine, b, name));
            machine.depth -= 1;
            let test = merge(machine, fork, a, b);
            if name.1.is_empty() { test } else { machine.heap.remember(value, name, test) }
        }
        Value::Unknown(..) if !name.1.is_empty() => {
            let test = part(machine, value, name);
            as_number(machine, test, BOOL)
        }
        Value::Void => VOID,
        _ => guess(machine, value, VOID),
    }
}

/// Whether rounding may have made a value another than the exact one.
const fn is_rounded(machine: &Machine, mut value: Id, depth: u32) -> bool {
    loop {
        value = match machine.value(value) {
            Value::Void | Value::Whole(_) | Value::Built(_) | Value::Unknown(_, _, Origin::Argument) => return false,
            Value::Number(node, _) => return machine.trace.nodes[node as usize].rounded,
            Value::Either(fork, [a, b]) if depth < 8 => {
                if machine.trace.nodes[fork.condition as usize].rounded || is_rounded(machine, a, depth + 1) {
                    return true;
                }
                return is_rounded(machine, b, depth + 1);
            }
            Value::Patched(a, b) | Value::Entry(_, a, b) if depth < 8 && !is_rounded(machine, a, depth + 1) => b,
            _ => return true,
        };
    }
}

/// The outcome of a test that is not followed, such as the user's own `==`. It may be either.
const fn guess(machine: &mut Machine, a: Id, b: Id) -> Id {
    let origin = if is_rounded(machine, a, 0) || is_rounded(machine, b, 0) { Origin::Lost } else { Origin::Argument };
    let name = if machine.frame.frozen {
        "a test"
    } else {
        machine.frame.function.code.sources[machine.trace.blame as usize].0
    };
    let test = machine.heap.add(Value::Unknown(VOID, Key(0, name), origin));
    as_number(machine, test, BOOL)
}

pub const fn equal(machine: &mut Machine, a: Id, b: Id, at: At) -> Id {
    machine.reach(at);
    match (machine.value(a), machine.value(b)) {
        (Value::Number(_, Home::Angle(p)), _) => super::angle::equal(machine, [a, b], p, at),
        (Value::Whole(_) | Value::Number(..), Value::Whole(_) | Value::Number(..)) => {
            apply(machine, Op::Discrete(Discrete::Equal), a, b, at)
        }
        _ => guess(machine, a, b),
    }
}

/// Whether a value matches a constant in a pattern.
pub const fn matches(machine: &mut Machine, value: Id, constant: Id, at: At) -> Id {
    machine.reach(at);
    if !matches!(machine.value(constant), Value::Whole(_)) {
        return guess(machine, value, VOID);
    }
    match as_number(machine, value, ANY_INTEGER) {
        VOID => VOID,
        number => apply(machine, Op::Discrete(Discrete::Equal), number, constant, NONE),
    }
}

/// Whether a value matches a range in a pattern. An end that is left out is void.
pub const fn between(machine: &mut Machine, value: Id, [low, high]: [Id; 2], closed: bool) -> Id {
    let (number, yes) = (as_number(machine, value, ANY_INTEGER), machine.heap.add(Value::Whole(1)));
    if number == VOID {
        return VOID;
    }
    let above = if low == VOID { yes } else { apply(machine, Op::LESS_OR_EQUAL, low, number, NONE) };
    let below = if high == VOID {
        yes
    } else {
        apply(machine, if closed { Op::LESS_OR_EQUAL } else { Op::LESS }, number, high, NONE)
    };
    apply(machine, Op::Discrete(Discrete::And), above, below, NONE)
}
