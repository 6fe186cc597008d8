//! Checks that the ranges of a PID controller or a rate limiter are invariant, and that its numbers are those written.

use super::claims::{Checked, as_written, bits, declared, fits, in_range, ports, proved, require, rounded};
use super::flow::ends::{Ends, real};
use super::written::number;
use crate::arith::layout::Rounding;
use crate::blocks::design::pid::design::PidDesign;
use crate::blocks::design::rate_limiter::RateLimiterDesign;
use crate::exact::fraction::Fraction;
use alloc::format;

/// A term's setpoint weight, and the value of its gain for each unit of the tuned integer.
pub fn weight_and_gain(design: &PidDesign, term: usize) -> (Fraction, Fraction) {
    let [wanted, measured] = design.weights[term].map(Fraction::integer);
    (&wanted / &measured, &real(design.gains[term].factor, design.p - design.bounds.signals[0].p) * &measured)
}

/// The part of the derivative that decays in each step.
pub fn leak(design: &PidDesign) -> Fraction {
    design.leak.map_or(Fraction::integer(1), |leak| real(leak.raw, leak.p))
}

/// Each number keeps 17 significant bits, or is rounded to the format that the user gave.
fn check_gains(design: &PidDesign) -> Checked {
    let keys = &design.bounds.keys;
    let (period, one) = (number(keys, "period", 1), Fraction::integer(1));
    let lag = &period + &number(keys, "filter", 0);
    let near = |what: &str, shipped: &Fraction, written: &Fraction| {
        as_written(what, shipped, written, &written.abs().scale(-17))
    };
    let terms = [
        ("kp", one.clone(), "setpoint_weight"),
        (if keys.has("gain") { "gain" } else { "ki" }, period.clone(), ""),
        ("kd", &one / &lag, "derivative_weight"),
    ];
    for (term, (key, scale, weight_key)) in terms.into_iter().enumerate() {
        let ((weight, gain), written) = (weight_and_gain(design, term), number(keys, key, 0));
        let what = format!("`{key}`, for one step,");
        near(&format!("the setpoint's weight for `{key}`"), &weight, &number(keys, weight_key, 1))?;
        match (design.gains[term].tuned, keys.format("coefficients")) {
            (Some(node), _) => {
                let p = node.step.facts.layout.p as i32;
                near(&what, &gain.scale(p), &scale)?;
                as_written(&format!("`{key}`"), &real(design.gains[term].first, p), &written, &real(1, p))?;
            }
            (None, Ok(Some(layout))) => as_written(&what, &gain, &(&written * &scale), &real(1, layout.p as i32 + 1))?,
            (None, _) => near(&what, &gain, &(&written * &scale))?,
        }
    }
    if design.gains[2].factor == 0 { Ok(()) } else { near("the derivative's decay", &leak(design), &(&period / &lag)) }
}

pub fn check_pid(design: &PidDesign) -> Checked {
    let (signals, p) = (design.bounds.signals(), design.p);
    let (inputs, output) = (signals.len() / 2, &signals[signals.len() - 1]);
    ports(signals, &[design.input[0]; 2][..inputs], design.output)?;
    check_gains(design)?;
    // The errors and the gains are integers, and their products have the accumulator's fraction bits.
    let raws = |at: usize| if at < inputs { Ends::of(signals[at].span, 0) } else { Ends::zero() };
    let errors = design.weights.map(|[r, y]| (&(&raws(0) * &real(r, 0)) - &(&raws(1) * &real(y, 0))).with_zero());
    let gains = design.gains.map(|gain| {
        let tuned = gain.tuned.map(|node| &declared(node) * &real(1, -(node.step.facts.layout.p as i32)));
        &tuned.unwrap_or(Ends::point(real(1, 0))) * &real(gain.factor, 0)
    });
    errors.iter().try_for_each(|error| fits("an error", error, 0, design.factors[0]))?;
    gains.iter().try_for_each(|gain| fits("a gain", gain, 0, design.factors[1].min(design.bits)))?;
    let times = |term: usize, error: &Ends| &(&gains[term] * error) * &real(1, p);
    let (proportional, kick) = (times(0, &errors[0]), times(2, &errors[2].spread()));

    let derivative = if inputs == 2 { proved(&signals[3]) } else { Ends::zero() };
    if inputs == 2 {
        // With a leak of at most 1, what is left of the derivative never falls as the derivative rises.
        let leak = leak(design);
        require(!leak.is_negative() && leak <= Fraction::integer(1), || "the derivative does not decay".into())?;
        let left = derivative.map(|old| old - &rounded(&(old * &leak), p, Rounding::Nearest));
        in_range(&signals[3], &(&left + &kick).with_zero())?;
    }
    // The integral rises only up to the high limit less the other terms, and falls only down to the low one less them.
    // `track` sets it within those too, and `set_kp` clamps it.
    let (limits, rest) = (Ends::of(design.limits, p), &proportional + &derivative);
    let integral = (&limits - &rest).with_zero().hull(&Ends::of(design.integral, p));
    in_range(&signals[inputs], &integral)?;
    in_range(output, &limits.map(|x| rounded(x, output.p, output.rounding())))?;
    let moved = &integral + &times(1, &errors[1]).hull(&proportional.spread());
    fits("a sum of the terms", &(&moved + &rest).hull(&limits), p, bits(design.widths[2]).min(design.bits))
}

pub fn check_ramp(design: &RateLimiterDesign) -> Checked {
    let ([input, state, output], keys) = ([0, 1, 2].map(|at| &design.bounds.signals[at]), &design.bounds.keys);
    ports(design.bounds.signals(), design.input, design.output)?;
    // The state moves toward the input and never past it, so it stays between its start and the inputs.
    let change = Ends::of(design.change, state.p);
    require(Ends::zero().within(&change), || "the state cannot stay where it is".into())?;
    let values = Ends::of(input.span, state.p - design.lift as i32).hull(&Ends::point(real(design.start[0], state.p)));
    in_range(state, &values)?;
    in_range(output, &values.map(|x| rounded(x, output.p, output.rounding())))?;
    let widest = values.spread();
    fits("the state, or a difference", &widest.hull(&values), state.p, design.bits)?;
    for (key, shipped) in [("rise", change.hi), (if keys.has("fall") { "fall" } else { "rise" }, -&change.lo)] {
        // A rate keeps 17 significant bits, rounded down. No change is wider than the range.
        let written = (&number(keys, key, 0) * &number(keys, "period", 1)).min(widest.hi.clone());
        as_written(&format!("`{key}`, for one step,"), &shipped, &written, &written.scale(-16))?;
    }
    Ok(())
}
