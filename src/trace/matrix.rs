//! Vectors and matrices. Each element has steps of its own.

use super::code::{At, Primitive, Type};
use super::heap::{AS_LIST, Home, Id, VOID, Value};
use super::input::{as_list, input};
use super::machine::Machine;
use super::merge::merge;
use super::number::compute;
use super::record::{NONE, Role, Stop};
use super::typed::{Way, fit, lifted};
use crate::arith::layout::{Layout, Rounding};
use crate::ops::limits::{Limits, Ranges};

/// Where a matrix's elements start among the links, and its rows and columns.
const fn shape(machine: &Machine, value: Id) -> Option<(usize, u32, u32)> {
    match machine.value(value) {
        Value::Matrix(list, columns @ 1..) if let Value::List(start, count) = machine.value(list) => {
            Some((start as usize, count / columns, columns))
        }
        _ => None,
    }
}

/// The limits of the next element, unless its type has none that are valid.
const fn next_limits(
    machine: &mut Machine,
    of: &'static Type,
    ranges: &mut &'static Ranges,
    layout: Layout,
    count: u32,
    first: bool,
) -> Limits {
    let limits = if first { ranges.on(layout, count as usize) } else { ranges.first.on(layout) };
    if !limits.fault.is_none() {
        machine.trace.halt(Stop::Declared(of));
    }
    if let Some(rest) = ranges.rest {
        *ranges = rest;
    }
    limits
}

/// A value that the compiler says is a vector or a matrix, as one.
pub const fn as_matrix(machine: &mut Machine, value: Id, of: &'static Type) -> Id {
    let (Type::Matrix([rows, columns], declared), known) = (*of, machine.heap.recall(value, &AS_LIST)) else {
        return VOID;
    };
    let matrix = match (machine.value(value), declared) {
        (Value::Void | Value::Matrix(..), _) => return value,
        (Value::List(_, count), _) if count == rows * columns => {
            return machine.heap.add(Value::Matrix(value, columns));
        }
        (Value::Unknown(..) | Value::Either(..), _) if known != NONE => return known,
        (Value::Unknown(_, _, origin), Some((layout, mut ranges))) => {
            let names = as_list(machine, value, rows * columns, true);
            let (Value::List(start, count), mut i) = (machine.value(names), 0) else { return VOID };
            while i < count && !machine.stopped() {
                let (limits, at) = (next_limits(machine, of, &mut ranges, layout, count, i == 0), (start + i) as usize);
                (machine.heap.links[at], i) =
                    (input(machine, machine.heap.links[at], origin, layout, &limits, Home::Declared), i + 1);
            }
            machine.heap.add(Value::Matrix(names, columns))
        }
        (Value::Either(fork, [a, b]), _) if machine.descend() => {
            let (a, b) = (as_matrix(machine, a, of), as_matrix(machine, b, of));
            machine.depth -= 1;
            merge(machine, fork, a, b)
        }
        _ => machine.refuse("has mismatched lengths\nhelp: give one value for each element, row by row"),
    };
    machine.heap.remember(value, AS_LIST, matrix)
}

/// Takes each element across the matrix's type.
pub const fn cross(machine: &mut Machine, value: Id, of: &'static Type, way: Way, at: At) -> Id {
    machine.reach(at);
    let matrix = as_matrix(machine, value, of);
    let (Some((from, rows, columns)), Type::Matrix(_, Some((layout, mut ranges)))) = (shape(machine, matrix), *of)
    else {
        return matrix;
    };
    let ((list, start), mut i) = (machine.heap.list(rows * columns), 0);
    while i < (rows * columns) as usize && !machine.stopped() {
        let element = machine.heap.links[from + i];
        machine.heap.links[start + i] = match way {
            Way::Lift => lifted(machine, element, layout, at),
            Way::Store(state) => {
                let limits = next_limits(machine, of, &mut ranges, layout, rows * columns, i == 0);
                let rounding = if state { Rounding::NearestEven } else { Rounding::Nearest };
                fit(machine, element, layout.with_rounding(rounding), &limits, Role::Plain, at)
            }
        };
        i += 1;
    }
    machine.heap.add(Value::Matrix(list, columns))
}

/// The sum of `count` products, from two places among the links and by two strides. The site after `at` adds.
const fn products(machine: &mut Machine, [a, b]: [usize; 2], strides: [usize; 2], count: usize, at: At) -> Id {
    let (mut sum, mut k) = (VOID, 0);
    while k < count && !machine.stopped() {
        let term = compute(
            machine,
            Primitive::Mul,
            machine.heap.links[a + k * strides[0]],
            machine.heap.links[b + k * strides[1]],
            at,
        );
        (sum, k) = (if k == 0 { term } else { compute(machine, Primitive::Add, sum, term, at + 1) }, k + 1);
    }
    sum
}

pub const fn dot(machine: &mut Machine, a: Id, b: Id, at: At) -> Id {
    let (Some((a, count, _)), Some((b, ..))) = (shape(machine, a), shape(machine, b)) else { return VOID };
    products(machine, [a, b], [1, 1], count as usize, at)
}

/// Arithmetic of which one operand at least is a matrix. The compiler has checked the sizes.
pub const fn arithmetic(machine: &mut Machine, primitive: Primitive, a: Id, b: Id, at: At) -> Id {
    let (left, right) = (shape(machine, a), shape(machine, b));
    let (rows, columns) = match (left, right) {
        (Some((_, rows, _)), Some((_, _, columns)))
        | (Some((_, rows, columns)), None)
        | (None, Some((_, rows, columns))) => (rows, columns),
        (None, None) => return VOID,
    };
    let ((list, start), mut i, width) = (machine.heap.list(rows * columns), 0, columns as usize);
    while i < rows as usize * width && !machine.stopped() {
        machine.heap.links[start + i] =
            if let (Primitive::Mul, Some((x, _, inner)), Some((y, ..))) = (primitive, left, right) {
                products(machine, [x + i / width * inner as usize, y + i % width], [1, width], inner as usize, at)
            } else {
                let x = if let Some((from, ..)) = left { machine.heap.links[from + i] } else { a };
                compute(
                    machine,
                    primitive,
                    x,
                    if let Some((from, ..)) = right { machine.heap.links[from + i] } else { b },
                    at,
                )
            };
        i += 1;
    }
    machine.heap.add(Value::Matrix(list, columns))
}

pub const fn transpose(machine: &mut Machine, of: Id) -> Id {
    let Some((from, rows, columns)) = shape(machine, of) else { return VOID };
    let ((list, start), mut i) = (machine.heap.list(rows * columns), 0);
    while i < rows * columns && list != VOID {
        (machine.heap.links[start + i as usize], i) =
            (machine.heap.links[from + (i % rows * columns + i / rows) as usize], i + 1);
    }
    machine.heap.add(Value::Matrix(list, rows))
}

/// A row as a vector, or a vector's element. `index` is an array of that length.
pub const fn row(machine: &mut Machine, of: Id, index: &Type, element: bool) -> Id {
    let (Some((from, rows, columns)), Type::Array(index, _)) = (shape(machine, of), *index) else { return VOID };
    if index >= rows {
        return machine.refuse("is past the end of its vector or matrix\nhelp: indices start at U0");
    }
    let first = from + (index * columns) as usize;
    if element {
        return machine.heap.links[first];
    }
    let list = machine.heap.add(Value::List(first as u32, columns));
    machine.heap.add(Value::Matrix(list, 1))
}
