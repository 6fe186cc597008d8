//! Looks for an input at which a step really fails. The search only proposes one; the exact
//! integer rules then run the algorithm on it.

use super::refine::{WORK, live};
use super::search::Search;
use crate::arith::int_interval::IntInterval;
use crate::graph::numbering::CAPACITY;
use crate::graph::step::{Step, rederive, restrict, unmet};
use crate::ops::op::Op;

type Point = [i128; CAPACITY];

/// Runs the steps up to `at` on one input, and tells whether `at` is the first to fail.
const fn fails(steps: &mut [Step], at: usize, point: &Point) -> bool {
    let (live, mut i) = (live(steps, at), 0);
    while i <= at {
        if live[i] {
            restrict(&mut steps[i], IntInterval::point(point[i]));
            rederive(steps, i);
            if matches!(steps[i].op, Op::Opaque(_)) || steps[i].facts.fault.is_of_range() {
                return i == at;
            }
        }
        i += 1;
    }
    false
}

/// Walks from an input at which a divisor is negative to one at which it is positive, one
/// coordinate at a time, and bisects the coordinate on which the sign changes.
const fn crosses_zero(steps: &mut [Step], at: usize, mut point: Point, to: &Point) -> bool {
    let (divisor, mut i) = (steps[at].args[1], 0);
    while i < at {
        let (mut below, mut above) = (point[i], to[i]);
        point[i] = above;
        let mut changed = false;
        while below != above {
            if fails(steps, at, &point) {
                return true;
            }
            if steps[divisor].facts.span.lo < 0 {
                below = point[i];
            } else {
                (above, changed) = (point[i], true);
            }
            if changed && below.abs_diff(above) == 1 {
                return false;
            }
            point[i] = IntInterval { lo: below, hi: above }.middle();
        }
        i += 1;
    }
    false
}

/// If it finds a failing input, leaves the steps that `at` depends on evaluated there.
/// Either way, their facts are overwritten.
pub const fn find(steps: &mut [Step], at: usize) -> bool {
    let (target, divides) = match unmet(steps, at) {
        Some(needed) => (steps[at].args[needed.operand], needed.nonzero),
        None => (at, false),
    };
    let (mut high, mut i) = ([0; CAPACITY], 0);
    while i <= at {
        (high[i], i) = (steps[i].facts.span.nearest(0), i + 1);
    }
    let (quiet, mut low) = (high, high);
    let mut search = Search::new(steps, target);
    search.highest(false, f64::INFINITY, f64::MIN, WORK / 2);
    search.best_point(&mut high);
    search.highest(true, f64::INFINITY, f64::MIN, WORK / 2);
    search.best_point(&mut low);
    fails(steps, at, &high)
        || fails(steps, at, &low)
        || (divides && (fails(steps, at, &quiet) || crosses_zero(steps, at, low, &high)))
}
