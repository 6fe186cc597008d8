//! The bits that a step gets beyond those that it needs, and the quickest rounding that will do for it.

use super::afford::{long_product, tier};
use super::analysis::Analysis;
use super::direct::Grid;
use super::generous::{ENDLESS, least, most};
use super::weights::Class;
use crate::arith::dyadic::exponent;
use crate::arith::interval::{floor, pow2};
use crate::arith::layout::Rounding;
use crate::graph::step::Step;
use crate::ops::op::Op;

/// What a value gets beyond the bits that it needs.
#[derive(Clone, Copy)]
pub enum Extra {
    /// Only the site that stands for a class is given its bits.
    Nothing,
    /// A sum keeps its operands' bits if they take no wider integer.
    Sums,
    /// All that its class has room for.
    Room,
}

/// A value may be rounded down, which saves an addition, if it has this many more bits than it needs. The bias is then
/// at most a 64th of a result's unit.
const SPARE: i32 = 4;

/// Whether one rounding, to the grid of a store, is quicker than a finer one and then the store's.
const fn is_better_direct(op: &Op, class: &Class, grid: Grid, needed: i32) -> bool {
    if let Op::Elementary(_) = op {
        return tier(op, class.size, grid.p) < needed;
    }
    let saves = grid.limited || class.size + needed > 31 || (matches!(op, Op::Mul) && class.exact == ENDLESS);
    matches!(op, Op::Div | Op::Sqrt)
        || (matches!(op, Op::Mul | Op::Square | Op::Add | Op::Sub) && class.size + grid.p <= 31 && saves)
}

/// The fraction bits of a step that rounds, and how it rounds.
pub const fn economical(analysis: &Analysis, at: usize, class: &Class, needed: i32, extra: Extra) -> (i32, Rounding) {
    let (op, fills) = (&analysis.trace.steps[at].op, matches!(extra, Extra::Room));
    let enough = if class.tested || class.fed || class.weights[0] == 0.0 {
        ENDLESS
    } else {
        most(exponent(class.weights[0]) + SPARE, needed)
    };
    let grid = class.direct.granted();
    if let (Op::Div, true) = (op, fills)
        && least(class.free, class.room) >= enough
        && !matches!(grid, Some(Grid { limited: true, .. }))
    {
        return (least(class.free, class.room), Rounding::TowardZero);
    }
    if let Some(grid) = grid
        && grid.p < needed
        && is_better_direct(op, class, grid, needed)
    {
        return (grid.p, Rounding::Nearest);
    }
    let bits = if fills { most(needed, least(roomy(analysis, at, class, needed), class.ceiling)) } else { needed };
    let down = bits >= enough && matches!(op, Op::Mul | Op::Square | Op::Add | Op::Sub);
    (bits, if down { Rounding::Floor } else { Rounding::Nearest })
}

/// The most bits that cost neither a step nor its readers anything.
const fn roomy(analysis: &Analysis, at: usize, class: &Class, needed: i32) -> i32 {
    let (op, [a, b, _]) = (&analysis.trace.steps[at].op, analysis.trace.steps[at].args);
    let room = if class.room == ENDLESS { needed } else { class.room };
    #[expect(clippy::wildcard_enum_match_arm, reason = "any number of bits is sound")]
    match op {
        Op::Mul | Op::Square => {
            let exact =
                analysis.known[a].bits as i32 + analysis.known[if let Op::Mul = op { b } else { a }].bits as i32;
            if exact > room && class.size + exact > 31 {
                long_product(class.size, exact, needed + SPARE, room)
            } else {
                room
            }
        }
        Op::Near(_) if !class.scales => needed,
        Op::Div | Op::Sqrt | Op::Elementary(_) => least(room, tier(op, class.size, needed)),
        _ => room,
    }
}

/// How a step rounds to nearest. Ties that all go up are a bias of half the last of the `dropped` bits.
pub const fn nearest(op: &Op, class: &Class, bits: i32, dropped: i32) -> Rounding {
    // A quotient can have ties however long it is.
    let biased = matches!(op, Op::Div) || (dropped > 0 && dropped + bits < exponent(class.weights[0]) + 10);
    if class.fed && biased { Rounding::NearestEven } else { Rounding::Nearest }
}

/// The bits from `needed` on with which a constant's error is under a 32nd of a unit. On the way to an assignment, all
/// of that error is a bias. With `fresh`, the step has the facts of the first pass, and so shows the error.
pub const fn without_bias(step: &Step, class: &Class, mut needed: i32, fresh: bool) -> i32 {
    let enough = least(exponent(class.weights[0]) + 3, class.ceiling);
    while class.fed && needed < enough {
        let raw = step.facts.span.lo as f64 * pow2(needed - step.facts.layout.p as i32);
        if fresh && raw.abs() < 1e13 && (raw - floor(raw + 0.5)).abs() * class.weights[0] * pow2(4 - needed) <= 1.0 {
            break;
        }
        needed += 1;
    }
    needed
}
