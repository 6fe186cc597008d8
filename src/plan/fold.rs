//! Works out arithmetic on constants while compiling.
//!
//! The shipped code has one instruction for each place in the source. So a step is folded only if it
//! is the one step that its place ever gives.

use crate::arith::int_interval::some;
use crate::arith::interval::Interval;
use crate::ops::elementary::Elementary;
use crate::ops::near::Near;
use crate::ops::op::Op;
use crate::trace::paths::WHOLE;
use crate::trace::record::{NONE, Trace};

/// The exact result, where it is a ratio of short integers.
const fn exactly(op: &Op, a: &Near, b: &Near) -> Option<Near> {
    let ((n, d), (m, e)) = (some!(a.fraction()), some!(b.fraction()));
    if matches!(op, Op::Mul | Op::Square) {
        return Near::ratio(some!(n.checked_mul(m)), some!(d.checked_mul(e)));
    }
    let (left, right) = (some!(n.checked_mul(e)), some!(m.checked_mul(d)));
    if matches!(op, Op::Add | Op::Sub) {
        let sum = if matches!(op, Op::Add) { left.checked_add(right) } else { left.checked_sub(right) };
        return Near::ratio(some!(sum), some!(d.checked_mul(e)));
    }
    if matches!(op, Op::Min | Op::Max) {
        return Some(if (left < right) == matches!(op, Op::Min) { *a } else { *b });
    }
    if matches!(op, Op::Div) { Near::ratio(left, right) } else { None }
}

/// The result of an operation on constants, if it is known to about 40 bits or exactly.
pub const fn value(op: &Op, a: &Near, b: &Near) -> Option<Near> {
    if matches!(op, Op::Neg | Op::Abs) {
        let mut near = *a;
        near.value.digits = if matches!(op, Op::Neg) { -a.value.digits } else { a.value.digits.abs() };
        return Some(near);
    }
    if let exact @ Some(_) = exactly(op, a, b) {
        return exact;
    }
    // These enclosures are wide, or hide an operand that is outside its domain.
    if matches!(op, Op::Discrete(_) | Op::Elementary(Elementary::Atan2))
        || (matches!(op, Op::Sqrt | Op::Elementary(Elementary::Ln)) && a.values().lo <= 0.0)
    {
        return None;
    }
    let values: Interval = op.image(WHOLE, a.values(), b.values());
    if values.is_bounded() && values.hi - values.lo <= 1e-12 * values.magnitude() + 1e-15 {
        Near::within(values)
    } else {
        None
    }
}

pub const fn fold(trace: &mut Trace) {
    let mut at = 0;
    while at < trace.len {
        let (node, [a, b, _]) = (&trace.nodes[at], trace.steps[at].args);
        if node.constant
            && node.site != NONE
            && !trace.visits[node.site as usize].varies
            && trace.steps[at].op.arity() > 0
            && let (Op::Near(a), Op::Near(b)) = (&trace.steps[a].op, &trace.steps[b].op)
            && let Some(near) = value(&trace.steps[at].op, a, b)
        {
            (trace.steps[at].op, trace.steps[at].args) = (Op::Near(near), [0; 3]);
            trace.visits[node.site as usize].op = Some(Op::Near(near));
        }
        at += 1;
    }
}
