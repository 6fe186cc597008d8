//! Chooses a PID controller's scales, and proves the range of each of its terms.
//!
//! All three terms share the accumulator's fraction bits, which are enough for exact products. So
//! the only roundings are the derivative filter's and the output's, and the integral never drifts.

use super::design::PidDesign;
use crate::arith::dyadic::{Dyadic, exponent};
use crate::arith::int_interval::{IntInterval, some};
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::Rounding;
use crate::blocks::design::most;
use crate::blocks::signal::{Role, Signal};
use crate::kernel::{Lowering, Width};
use crate::ops::rounding;

const fn symmetric(span: IntInterval) -> Option<IntInterval> {
    Some(span.hull(some!(span.neg())))
}

/// Sets the scales and proves the ranges. Gain i has `places[i]` fraction bits.
pub const fn bound(
    design: &mut PidDesign,
    weights: [Dyadic; 3],
    mut places: [i32; 3],
    setpoint: IntInterval,
    measurement: IntInterval,
) -> Option<()> {
    let (input, output) = (design.input[0].step.facts.layout, design.output[0].step.facts.layout);
    // The filter stalls within 1 / (2 leak) of zero, which must be far below the output's step.
    design.p = output.p as i32
        + match design.leak {
            Some(leak) => 4 - exponent(leak.value().lo),
            None => 0,
        };
    let (mut errors, mut i) = ([IntInterval::ZERO; 3], 0);
    while i < 3 {
        let w = most(weights[i].p, 0);
        let scaled = some!(IntInterval { lo: weights[i].raw, hi: 0 }.shift(w - weights[i].p, Rounding::Floor));
        design.weights[i] = [scaled.lo, some!(IntInterval::point(1).shift(w, Rounding::Floor)).lo];
        let [wanted, measured] = design.weights[i];
        errors[i] = some!(
            some!(setpoint.mul(IntInterval::point(wanted))).sub(some!(measurement.mul(IntInterval::point(measured))))
        );
        errors[i] = errors[i].hull(IntInterval::ZERO);
        places[i] += input.p as i32 + w;
        design.p = if design.gains[i].factor != 0 { most(design.p, places[i]) } else { design.p };
        i += 1;
    }
    design.factors[0] = errors[0].hull(errors[1]).hull(errors[2]).bits();
    errors[2] = if design.gains[2].factor != 0 { some!(errors[2].sub(errors[2])) } else { IntInterval::ZERO };
    let (mut terms, mut all_errors, mut all_gains) = ([IntInterval::ZERO; 3], IntInterval::ZERO, IntInterval::ZERO);
    while i > 0 {
        i -= 1;
        let gain = &mut design.gains[i];
        gain.factor = some!(IntInterval::point(gain.factor).shift(design.p - places[i], Rounding::Floor)).lo;
        gain.span = some!(gain.span.mul(IntInterval::point(gain.factor)));
        (terms[i], all_errors, all_gains) =
            (some!(gain.span.mul(errors[i])), all_errors.hull(errors[i]), all_gains.hull(gain.span));
    }
    if let Some(leak) = design.leak {
        // |d'| <= (1 - leak) |d| + 1/2 + kick, so (kick + 1) / leak is never passed.
        let kick = IntInterval::point(some!(some!(terms[2].abs()).hi.checked_add(1)));
        terms[2] = some!(symmetric(IntInterval::point(some!(kick.shift(leak.p, Rounding::Floor)).hi / leak.raw + 1)));
        let lost = some!(some!(terms[2].mul(IntInterval::point(leak.raw))).shift(-leak.p, Rounding::Nearest));
        design.decay = Lowering::rounding(lost, leak.p as u32, Rounding::Nearest)
            .of_factors(terms[2].bits(), IntInterval::point(leak.raw).bits());
        if lost.bits() + leak.p as u32 > 126 {
            return None;
        }
    }
    let (down, range) = (design.p - output.p as i32, design.output[0].step.facts.span);
    design.limits = some!(range.shift(down, Rounding::Floor));
    // The integral moves only as far as takes the output to a limit.
    let rest = some!(terms[0].add(terms[2]));
    design.integral = some!(design.limits.sub(rest)).hull(IntInterval::ZERO);
    // A change of kp adds one proportional term and takes off another.
    let moved = some!(design.integral.add(terms[1].hull(some!(terms[0].sub(terms[0])))));
    let sums = some!(moved.add(rest)).hull(design.limits);
    if sums.bits() > 126 || all_gains.bits() > 126 || range.bits() + down as u32 > 126 {
        return None;
    }
    design.widths = [Width::holding(all_errors.bits()), Width::holding(all_gains.bits()), Width::holding(sums.bits())];
    design.factors[1] = some!(symmetric(all_gains.hull(some!(design.gains[0].span.add(design.gains[2].span))))).bits();
    design.sums = sums;
    design.bits = sums.hull(all_errors).hull(all_gains).bits();
    design.narrowing = Lowering::rounding(range, down as u32, output.rounding);
    let state = Signal { p: design.p, ..Signal::new(Role::State, "integral", 0, 1) };
    let noise = Interval::around(if design.leak.is_some() { pow2(-1 - design.p) } else { 0.0 });
    design.bounds.push(Signal { span: design.integral, ..state });
    if design.bounds.len > 2 {
        design.bounds.push(Signal { name: "derivative", span: terms[2], noise, ..state });
    }
    let noise = if down > 0 { rounding::noise(output, 0.0, IntInterval::ALL) } else { Interval::ZERO };
    design.bounds.push(Signal {
        clamps: [true; 2],
        noise,
        ..Signal::declared(Role::Output, "output", design.output, 0)
    });
    Some(())
}
