//! Bounds the value or the error of a model's root, cheapest method first.

use super::affine::{SIDES, Sides};
use super::algebra;
use super::branch::{Branching, Objective};
use super::model::{Kind, Model};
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

/// Takes some work from what is left.
const fn spend(work: &mut u32, done: u32) {
    *work = work.saturating_sub(done);
}

/// Bounds alone each part whose variables are used nowhere else, and makes it one variable.
const fn divided(mut model: Model, slack: f64, work: &mut u32) -> Model {
    loop {
        let (shapes, mut first, mut count, mut at) = (model.shapes(), 0, 1, model.len);
        let mut last = model.len - 1;
        while let Kind::Given = model.terms[last].kind {
            last = model.terms[last].a;
        }
        while at > 0 {
            at -= 1;
            if matches!(shapes[at], Shape::Closed) && at < last && model.terms[at].range.is_bounded() {
                (first, count) = (at, count + 1);
            }
        }
        if count == 1 || count > 12 || *work < 20 * model.len as u32 {
            return model;
        }
        let share = if count == 2 { *work / 4 * 3 } else { *work / (count - 1) / 2 };
        let mut left = share;
        model.terms[first].range = undivided(&model.behind(first), Aim::Near { part: slack, signed: true }, &mut left);
        spend(work, share - left + model.len as u32);
        model.cut(first, Kind::Free);
        model = model.behind(model.len - 1);
    }
}

/// Each end is the upper bound of the root times a sign.
const fn undivided(model: &Model, aim: Aim, work: &mut u32) -> Interval {
    let (known, all) = (model.root().range, *work);
    let (mut searches, mut ends) = ([None, None], [-known.lo, known.hi]);
    let (few, mut i) = (min(all / 8, 12 * model.len as u32), 0);
    while i < 2 {
        let (sign, goal) = match (aim, i) {
            (Aim::Within(_, goal), 0) => (-1.0, -goal.lo),
            (Aim::Within(_, goal), _) => (1.0, goal.hi),
            (Aim::Near { .. }, _) => (2.0 * i as f64 - 1.0, f64::NEG_INFINITY),
        };
        if ends[i] > goal {
            let mut search = Branching::new(model, Objective::Value(sign), goal, 0.0);
            ends[i] = ends[i].min(search.run(0, f64::INFINITY));
            spend(work, search.evaluator.work);
            searches[i] = Some(search);
        }
        i += 1;
    }
    // Some boxes find a value to aim at, then algebra tries for that, and then more boxes follow.
    while i < 10 {
        let seen = match &searches {
            [Some(low), Some(high)] => low.best + high.best,
            [_, _] => 0.0,
        };
        let (side, stage) = (i % 2, i / 2);
        i += 1;
        let Some(search) = &mut searches[side] else { continue };
        let sign = 2.0 * side as f64 - 1.0;
        let (limit, enough, hopeless) = match aim {
            Aim::Within(touched, _) => {
                let touched = if side == 0 { -touched.lo } else { touched.hi };
                (touched, search.goal, search.goal + 1e-9 * search.goal.abs())
            }
            Aim::Near { part, signed } => {
                search.slack = part * seen.max(0.0) / 2.0 + 1e-12 * search.best.abs().min(1e100);
                if signed && search.best < 0.0 {
                    search.slack = search.slack.min(-0.25 * search.best);
                }
                (search.best, search.best + search.slack, f64::INFINITY)
            }
        };
        if ends[side] <= enough || search.best > hopeless {
            continue;
        }
        if stage == 2 && limit.is_finite() {
            let slack = Interval::point(enough).sub(Interval::point(limit)).lo;
            let (proved, done) = if slack >= 0.0 { algebra::prove(model, sign, limit, slack, all / 5) } else { (false, 0) };
            spend(work, done);
            if proved {
                ends[side] = enough;
                continue;
            }
        }
        let (before, share) = (search.evaluator.work, if stage == 1 { few } else { *work / [0, 0, 6, 3, 2 - side as u32][stage] });
        ends[side] = ends[side].min(search.run(before + share, hopeless));
        spend(work, search.evaluator.work - before);
    }
    Interval { lo: -ends[0], hi: ends[1] }
}

const fn min(a: u32, b: u32) -> u32 {
    if a < b { a } else { b }
}

/// Encloses the root, in about so much work. The interval is empty if no run has it.
pub const fn range(model: Model, aim: Aim, work: &mut u32) -> Interval {
    let model = model.propagated().reduced();
    match aim {
        Aim::Near { part, .. } => undivided(&divided(model, part / 2.0, work), aim, work),
        Aim::Within(_, goal) => {
            let mut half = *work / 2;
            *work -= half;
            let whole = undivided(&model, aim, &mut half);
            *work += half;
            let (before, mut model) = (model.len, model);
            model.terms[before - 1].range = whole;
            if (goal.lo <= whole.lo && whole.hi <= goal.hi) || whole.lo > whole.hi {
                return whole;
            }
            let parts = divided(model, 1e-4, work);
            if parts.len < before { undivided(&parts, aim, work) } else { whole }
        }
    }
}

/// Bounds the size of the root's error, until that is below `goal` or within the part `slack` of the worst.
pub const fn error(model: &Model, goal: f64, slack: f64, work: &mut u32) -> f64 {
    let mut search = Branching::new(model, Objective::Error, goal, slack);
    let bound = search.run(*work, f64::INFINITY);
    spend(work, search.evaluator.work);
    bound.max(0.0)
}

/// A point where `sign` times the root is high, and the terms of its sides. It stops at any above `wanted`.
pub const fn highest(model: &Model, sign: f64, wanted: f64, work: u32) -> (Sides, [usize; SIDES], usize) {
    let mut search = Branching::new(model, Objective::Value(sign), f64::NEG_INFINITY, 0.0);
    search.run(work, wanted);
    (search.best_at, search.evaluator.free, search.evaluator.count)
}
