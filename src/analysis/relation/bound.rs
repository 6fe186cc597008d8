//! Bounds the value or the error of a model's root, cheapest method first.

use super::affine::{SIDES, Sides};
use super::algebra;
use super::branch::{Branching, Objective};
use super::model::{Kind, Model, Term};
use super::structure::Shape;
use crate::arith::interval::Interval;

/// What is wanted of a range.
#[derive(Clone, Copy)]
pub enum Aim {
    /// To lie within the second of these. The first is a little narrower, and has the ends that the value may touch.
    Within(Interval, Interval),
    /// To pass the true range by no more than a part of its width. With `signed`, a range of one sign is also
    /// to stay well away from zero.
    Near { part: f64, signed: bool },
}

/// With less work than this, a search for a goal is a first try.
const QUICK: u32 = 6_500;

/// Takes some work from what is left.
const fn spend(work: &mut u32, done: u32) {
    *work = work.saturating_sub(done);
}

/// The first part of a model whose variables are used nowhere else, and the number of such parts.
/// With `proper`, a part that has all the variables does not count.
const fn parts(model: &Model, proper: bool) -> (usize, u32) {
    let (shapes, bits, mut first, mut count, mut at) = (model.shapes(), model.variables(), 0, 0, model.len - 1);
    while let Kind::Given = model.terms[at].kind {
        at = model.terms[at].a;
    }
    while at > 0 {
        at -= 1;
        let Term { a, b, range, .. } = model.terms[at];
        // One that only goes on from another has nothing of its own to find.
        if matches!(shapes[at], Shape::Closed)
            && a != b
            && bits[a] & bits[b] != 0
            && !(proper && bits[at] == bits[model.len - 1])
            && range.is_bounded()
        {
            (first, count) = (at, count + 1);
        }
    }
    (first, count)
}

/// Bounds each such part alone, and makes it one variable.
const fn divide(model: &mut Model, slack: f64, work: &mut u32) {
    loop {
        let (first, count) = parts(model, false);
        if count == 0 || count > 12 || *work < 20 * model.len as u32 {
            return;
        }
        let share = *work / (4 * count + 1) * 4;
        let mut left = share;
        model.terms[first].range = undivided(&model.behind(first), Aim::Near { part: slack, signed: true }, &mut left);
        spend(work, share - left + model.len as u32);
        model.cut(first, Kind::Free);
        *model = model.behind(model.len - 1);
    }
}

/// Begins a search in its place, and gives its first bound. The copies that this makes leave the stack with it.
const fn start<'a>(
    place: &mut Option<Branching<'a>>,
    model: &'a Model,
    sign: f64,
    [goal, slack]: [f64; 2],
    work: &mut u32,
) -> f64 {
    *place = Some(Branching::new(model, Objective::Value(sign), goal, slack));
    let Some(search) = place else { return f64::INFINITY };
    let bound = search.run(0, f64::INFINITY);
    spend(work, search.evaluator.work);
    bound
}

/// Each end is the upper bound of the root times a sign. Some boxes find a value to aim at, then algebra tries for
/// that, and then more boxes follow.
const fn undivided(model: &Model, aim: Aim, work: &mut u32) -> Interval {
    let (known, all) = (model.root().range, *work);
    let mut searches = [None, None];
    let (mut ends, mut tried, mut i) = ([-known.lo, known.hi], [false; 2], 0);
    while i < 2 {
        let (goal, slack) = match aim {
            Aim::Within(_, goal) => (if i == 0 { -goal.lo } else { goal.hi }, 0.0),
            Aim::Near { .. } => (f64::NEG_INFINITY, f64::MIN_POSITIVE),
        };
        if ends[i] > goal {
            ends[i] = ends[i].min(start(&mut searches[i], model, 2.0 * i as f64 - 1.0, [goal, slack], work));
        }
        i += 1;
    }
    // A first try for a goal leaves the long search to a later one.
    while i < if all < QUICK && matches!(aim, Aim::Within(..)) { 6 } else { 14 } && *work > 0 {
        let (side, stage) = (i % 2, i / 2);
        let seen = if let [Some(low), Some(high)] = &searches { (low.best + high.best).max(0.0) } else { 0.0 };
        let gaps =
            if let [Some(low), Some(high)] = &searches { [ends[0] - low.best, ends[1] - high.best] } else { [0.0; 2] };
        i += 1;
        let Some(search) = &mut searches[side] else { continue };
        let (limit, enough, hopeless) = match aim {
            Aim::Within(touched, _) => (if side == 0 { -touched.lo } else { touched.hi }, search.goal, search.goal),
            Aim::Near { part, signed } => {
                search.slack =
                    part * seen / 2.0 + if search.best.is_finite() { 1e-12 * search.best.abs() } else { 0.0 };
                if signed && search.best < 0.0 {
                    search.slack = search.slack.min(-0.5 * search.best);
                }
                (search.best, search.best + search.slack, f64::INFINITY)
            }
        };
        if search.best > hopeless {
            break;
        } else if ends[side] <= enough
            || matches!(aim, Aim::Near { signed: false, .. })
                && gaps[side] < 0.1 * gaps[1 - side]
                && gaps[1 - side] < 1e300
        {
            continue;
        }
        // Algebra is quick where it works at all, and the only way to a bound that is touched.
        let near = hopeless > f64::MAX;
        let (enough, most) = match stage {
            1 if !near => (enough, min(*work / 4, 600)),
            2 if near && all > 4_000 => (limit + (enough - limit) / 32.0, 400),
            2 if !near && !tried[side] => (enough, *work / 2),
            4 if near => (enough, all / 12),
            _ => (enough, 0),
        };
        let slack = Interval::point(enough).sub(Interval::point(limit)).lo;
        if most > 200 && limit.is_finite() && slack >= 0.0 {
            let (proved, done) = algebra::prove(model, 2.0 * side as f64 - 1.0, limit, slack, most);
            // It would end the same way with more work, unless that ran out.
            tried[side] |= done < most;
            spend(work, done);
            if proved {
                ends[side] = enough;
                continue;
            }
        }
        let (before, cost) = (search.evaluator.work, search.evaluator.cost + 10);
        let share = match stage {
            1..=3 => min(all / 12, cost * [0, 4, 16, 48][stage]),
            _ => *work / [4, 2, if gaps[1 - side] > 0.1 * gaps[side] && side == 0 { 2 } else { 1 }][stage - 4],
        };
        ends[side] = ends[side].min(search.run(before + share, hopeless));
        spend(work, search.evaluator.work - before);
    }
    Interval { lo: -ends[0], hi: ends[1] }
}

const fn min(a: u32, b: u32) -> u32 {
    if a < b { a } else { b }
}

const fn prepare(model: &mut Model) {
    *model = model.propagated().reduced();
}

/// Encloses the root, in about so much work. The interval is empty if no run has it.
pub const fn range(mut model: Model, aim: Aim, work: &mut u32) -> Interval {
    prepare(&mut model);
    match aim {
        Aim::Near { part, .. } => {
            divide(&mut model, part / 2.0, work);
            undivided(&model, aim, work)
        }
        // Where the goal is touched, each part would need its exact range. So the whole gets the first try.
        Aim::Within(_, goal) if parts(&model, true).1 > 0 => {
            let mut some = *work / 4;
            *work -= some;
            let whole = undivided(&model, aim, &mut some);
            *work += some;
            if (goal.lo <= whole.lo && whole.hi <= goal.hi) || whole.lo > whole.hi {
                return whole;
            }
            divide(&mut model, 0.005, work);
            whole.meet(undivided(&model, aim, work))
        }
        Aim::Within(..) => undivided(&model, aim, work),
    }
}

/// Encloses a root that is thought to be about as small as the ranges of its tests are narrow.
pub const fn small(mut model: Model, work: &mut u32) -> Interval {
    prepare(&mut model);
    let (mut narrowest, mut at, mut some) = (f64::INFINITY, 0, *work / 2);
    while at < model.len {
        if let (Kind::Test, size @ 1e-300..) = (model.terms[at].kind, model.terms[at].range.magnitude()) {
            narrowest = narrowest.min(size);
        }
        at += 1;
    }
    *work -= some;
    let (mut found, mut size) =
        (undivided(&model, Aim::Near { part: 0.5, signed: false }, &mut some), 16.0 * narrowest);
    *work += some;
    if 4.0 * size < found.magnitude()
        && let Some(equated) = model.equated()
    {
        some = *work / 2;
        *work -= some;
        found = found.meet(undivided(&equated, Aim::Near { part: 0.5, signed: false }, &mut some));
        *work += some;
    }
    while 4.0 * size < found.magnitude() && size < 1e4 * narrowest && *work > 200 {
        let (above, done) = algebra::prove(&model, 1.0, 0.0, size, 600);
        let (below, more) = if above { algebra::prove(&model, -1.0, 0.0, size, 600) } else { (false, 0) };
        spend(work, done + more);
        if below {
            return found.meet(Interval::around(size));
        }
        size *= 16.0;
    }
    found
}

/// Bounds the size of the root's error, until that is below `goal` or within the part `slack` of the worst.
pub const fn error(model: &Model, goal: f64, slack: f64, work: &mut u32) -> f64 {
    let mut search = Branching::new(model, Objective::Error, goal, slack);
    let bound = search.run(*work, f64::INFINITY);
    spend(work, search.evaluator.work);
    bound.max(0.0)
}

/// The same, but only if some boxes suggest that a `known` bound is several times too high.
pub const fn far_error(model: &Model, known: f64, work: u32) -> f64 {
    let mut search = Branching::new(model, Objective::Error, 0.0, 0.15);
    let first = search.run(work / 24, known / 3.0);
    if search.best > known / 3.0 { first } else { search.run(work, f64::INFINITY) }.max(0.0)
}

/// A point where `sign` times the root is high, and the terms of its sides. It works longer if it finds none above `wanted`.
pub const fn highest(model: &Model, sign: f64, wanted: f64, work: u32) -> (Sides, [usize; SIDES], usize) {
    let mut search = Branching::new(model, Objective::Value(sign), f64::NEG_INFINITY, 0.0);
    search.run(work / 6, f64::INFINITY);
    search.run(work, wanted);
    (search.best_at, search.evaluator.free, search.evaluator.count)
}
