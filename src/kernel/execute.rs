//! Runs the kernel that a plan names.

use super::plan::{Kind, Plan};
use super::{arctan, divide, exp, ring};

/// Computes one step.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn execute(plan: &Plan, a: i128, b: i128, c: i128) -> i128 {
    let (a, b, c) = (plan.operands[0].hint(a), plan.operands[1].hint(b), plan.operands[2].hint(c));
    match plan.kind {
        Kind::Div | Kind::DivBy(_) => divide::quotient(plan, a, b),
        Kind::Sqrt => divide::root(plan, a),
        Kind::Sin(wave) => wave.at(a, false),
        Kind::Cos(wave) => wave.at(a, true),
        Kind::Exp { p, short } => exp::exp(a, p, short),
        Kind::Atan2 { p } => arctan::atan2(plan.lane, a << plan.align[0], b << plan.align[1], p),
        _ => ring::compute(plan, a, b, c),
    }
}
